"""Place knots along an axis, closer together where the solution changes fast."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from platebook.mechanics.arrays import Array


@dataclass(frozen=True)
class Focus:
    """Cells are `size` long at `position`, and longer by `growth` times the distance from it."""

    position: float
    size: float
    growth: float


_SMALLEST = 3e-5  # of the axis; the beam functions of a finer mesh are lost in round-off

# Within a stretch the cell size is sampled ever closer to both ends, where it changes fastest.
_STEPS = np.concatenate([[0], np.geomspace(1e-6, 0.1, 40), np.linspace(0.125, 0.5, 16)])
_FRACTIONS = np.concatenate([_STEPS, 1 - _STEPS[-2::-1]])


def cell_size(s: Array, foci: Sequence[Focus]) -> Array:
    position, size, growth = np.array([(f.position, f.size, f.growth) for f in foci]).T
    return np.min(size + growth * np.abs(s[:, None] - position), axis=1)


def knots(
    length: float, foci: Sequence[Focus], fixed: Iterable[float] = (), repeat: int = 1
) -> tuple[float, ...]:
    """Return knots from 0 to `length`, with each inner `fixed` position `repeat` times."""
    result = [0.0]
    for start, end in pairwise([0.0, *sorted(fixed), length]):
        stops = sorted({start, end, *(f.position for f in foci if start < f.position < end)})
        s = np.concatenate([low + (high - low) * _FRACTIONS for low, high in pairwise(stops)])
        density = 1 / np.maximum(cell_size(s, foci), _SMALLEST * length)
        count = np.concatenate([[0], np.cumsum(np.diff(s) * (density[1:] + density[:-1]) / 2)])
        cells = max(1, int(count[-1] + 0.7))
        result += np.interp(np.arange(1, cells) * count[-1] / cells, count, s).tolist()
        result += [end] * (repeat if end < length else 1)
    return tuple(result)
