"""Where the calculators draw a named load, on a plate of any proportions."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from platebook.structure.named_loads import NamedLoad

DOTS = 120
_SCATTER = np.array([0.8191725134, 0.6710436067, 0.5497004779])  # its multiples fill a cube evenly


class Mark(NamedTuple):
    """One part of a load. A place (x, y, u, v) is at (x a + u s, y b + v s), for short side s."""

    places: list[list[float]]  # one is a point, two are a line, and more are an outline
    intensities: list[float]  # as shares of the part's greatest


def marks(load: NamedLoad, aspects: Sequence[float]) -> list[Mark]:
    """A part that does not stretch with the plate, such as a circle, keeps its shape."""
    other, found = max(aspects, key=lambda aspect: abs(np.log(aspect))), []
    for part, stretched in zip(load.on(1.0), load.on(other), strict=True):
        places, sizes = map(np.array, part.sketch())
        stretches = np.allclose(places * (1, other), stretched.sketch().places)
        anchors = places if stretches else np.broadcast_to(part.centre, places.shape)
        shares = sizes / (np.abs(sizes).max() or 1)
        found.append(
            Mark(np.hstack([anchors, places - anchors]).round(4).tolist(), shares.tolist())
        )
    return found


def dots(parts: Sequence[Mark]) -> list[list[float]]:
    """Return DOTS places, which lie thickest where the load is greatest."""
    stipples = [_stipple(part) for part in parts]
    return [stipples[k % len(parts)][k // len(parts)] for k in range(DOTS)]


def _stipple(mark: Mark) -> list[list[float]]:
    s, t, chance = (np.arange(1, 8 * DOTS)[:, None] * _SCATTER % 1).T[..., None]
    rows = np.column_stack(mark)
    if len(rows) == 4:
        rows = (1 - t) * ((1 - s) * rows[0] + s * rows[1]) + t * (s * rows[2] + (1 - s) * rows[3])
    else:
        along = s[:, 0] * (len(rows) - 1)
        rows = np.column_stack([np.interp(along, range(len(rows)), column) for column in rows.T])
    kept = rows[np.argsort(np.abs(rows[:, 4]) < chance[:, 0], kind="stable")]
    return kept[:DOTS, :4].round(3).tolist()


def mean_size(load: NamedLoad) -> float:
    """Return the force of a unit load on a unit square, whatever its signs."""
    return sum(abs(part.total) for part in load.on(1.0))
