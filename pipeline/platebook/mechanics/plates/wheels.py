"""The values under a central patch, over a range of both its sides."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.plates.design_cases import MIDDLES, side_rows
from platebook.mechanics.plates.resolution import (
    DEFAULT_LEVEL,
    ERROR_FLOOR,
    LEVELS,
    Level,
)
from platebook.mechanics.plates.sharpening import ORDERS, resultants
from platebook.mechanics.plates.summary import Key
from platebook.mechanics.splines.axis import cached_axis
from platebook.mechanics.splines.mesh import Focus, knots
from platebook.mechanics.splines.ritz import Space
from platebook.structure.named_loads import central_patch
from platebook.structure.plate import Plate
from platebook.structure.quantities import ACCURACY, ROWS

_TOLERANCE = 1e-11
"""Of the iteration. Nearly all of a moment's influence surface's energy lies in its spike."""


@dataclass(frozen=True)
class WheelValues:
    """Each array is [v, u], for a unit force spread over u along x and v along y."""

    values: dict[Key, Array]
    error: dict[str, float]  # of each kind
    scale: dict[str, float]


def wheel_values(plate: Plate, sides: Sequence[float]) -> WheelValues:
    """Return w and the moments at the centre, and the moment at the middle of each clamped edge."""
    keys = [Key(name, "centre") for name in ("Mx", "My", "w")]
    for side, kind in enumerate(plate.edges):
        if kind == "C" and (side < 2 or plate.edges[side - 2] != "C"):  # or it repeats the opposite
            keys.append(Key(side_rows(side)["across"][0], "mid", side))
    alike = {key.kind: [other.kind == key.kind for other in keys] for key in keys}
    coarse = _read(plate, sides, keys, DEFAULT_LEVEL - 1)
    for level in range(DEFAULT_LEVEL, len(LEVELS)):
        fine = _read(plate, sides, keys, level)
        scale = {kind: float(np.abs(fine[rows]).max()) for kind, rows in alike.items()}
        error = {
            kind: max(float(np.abs(fine - coarse)[rows].max()), ERROR_FLOOR * scale[kind])
            for kind, rows in alike.items()
        }
        if all(error[kind] <= ACCURACY[kind] * scale[kind] for kind in alike):
            break
        coarse = fine
    return WheelValues(dict(zip(keys, fine, strict=True)), error, scale)


def _read(plate: Plate, sides: Sequence[float], keys: Sequence[Key], level: int) -> Array:
    """By reciprocity, each value is a patch's work on that value's influence surface."""
    b, space = plate.aspect, _space(plate, sides, LEVELS[level])
    readings = []
    for key in keys:
        x, y = (0.5, 0.5) if key.where is None else MIDDLES[key.where]
        along_x, along_y = space.x.value(x), space.y.value(y * b)
        derivatives = [np.outer(along_x[i], along_y[j]) for i, j in ORDERS]
        weights = resultants(plate.poisson)[ROWS.index(key.quantity)]
        readings.append(np.tensordot(weights, derivatives, 1))
    surfaces = space.solve(plate.x_ends, plate.y_ends, np.stack(readings), _TOLERANCE)
    work = [[space.work([central_patch(b, u, v * b)]) for u in sides] for v in sides]
    return np.einsum("kij,vuij->kvu", surfaces, np.array(work))


def _space(plate: Plate, sides: Sequence[float], level: Level) -> Space:
    """One mesh has repeated knots along every patch's border, and so needs no closed forms."""
    axes, smallest = [], 2 * level.cell * min(sides) * plate.short
    for length in (1.0, plate.aspect):
        foci = [Focus(end, level.corner * plate.short, level.growth) for end in (0, length)]
        foci.append(Focus(length / 2, smallest, level.growth))
        borders = {length * (1 + sign * s) / 2 for s in sides if s < 1 for sign in (-1, 1)}
        axes.append(cached_axis(knots(length, foci, borders, level.degree - 3), level.degree))
    return Space(axes[0], axes[1], plate.poisson)
