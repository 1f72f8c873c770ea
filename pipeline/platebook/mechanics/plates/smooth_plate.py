"""The short way to single points of a plate whose loads cover it: shared bases, and symmetry."""

from collections.abc import Sequence
from functools import lru_cache
from math import hypot

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.plates.plate_solution import edge_zeros
from platebook.mechanics.plates.resolution import DEFAULT_LEVEL, LEVELS, shared_basis, sharp_ends
from platebook.mechanics.plates.sharpening import NEAR, ORDERS, resultants
from platebook.mechanics.splines.basis import Basis
from platebook.mechanics.splines.modal_stiffness import Stiffness
from platebook.structure.loads import Load
from platebook.structure.plate import Plate

_TOLERANCE = 1e-7
"""As `modal_stiffness.TOLERANCE`, but no point is read from the cells at a corner. At 1e-6 the
shears of a plate with two free edges begin to move."""

_CLEAR = 0.09
_CLEAR_OF_SINGULAR = 0.3
"""Of the short side. This far from a corner, the default level is known to meet ACCURACY with no
second solve. tests/mechanics/test_smooth_plate.py checks that, and shows by how much."""

_PLACES = np.array([4 * i + j for i, j in ORDERS])
_ACROSS, _DOWN = np.array(ORDERS, dtype=float).T
_MIRRORED = np.array([[1.0], [-1], [1], [-1]])


class SmoothPlate:
    """It works on the bases' unit square, since every call to numpy counts here."""

    def __init__(self, plate: Plate, loads: Sequence[Load]) -> None:
        """Where both the edges and the loads are symmetric, only half of a side is solved."""
        self.plate = plate
        sides, ends = [1.0, plate.aspect], [plate.x_ends, plate.y_ends]
        pressures = [load.fills((0, 0, 1, plate.aspect)) or () for load in loads]
        q, qx, qy = map(sum, zip((0, 0, 0), *pressures, strict=True))
        bases = []
        for k, (slope, sharp) in enumerate(zip((qx, qy), sharp_ends(plate.edges), strict=True)):
            half = ends[k][0] == ends[k][1] and not slope
            bases.append(shared_basis(sides[k] / plate.short, sharp, LEVELS[DEFAULT_LEVEL], half))
            if half:
                sides[k], ends[k] = sides[k] / 2, ends[k][0] + "G"
        (a, b), (x, y) = sides, (basis.modes(e) for basis, e in zip(bases, ends, strict=True))
        across, down = bases[0].integrals.dot(x.shapes), bases[1].integrals.dot(y.shapes)
        work = across.T.dot([[q, qy * b], [qx * a, 0]]).dot(down)
        self._modal = Stiffness(x, y, plate.poisson, a, b).solve(work, _TOLERANCE)
        self._axes = (bases[0], x.shapes, a), (bases[1], y.shapes, b)
        self._resultants = _resultants(plate.poisson) / (a**_ACROSS * b**_DOWN)

    def point(self, x: float, y: float) -> Array:
        """Return the quantities of FIELD."""
        derivatives = (
            _modes_at(*self._axes[0], x).dot(self._modal).dot(_modes_at(*self._axes[1], y).T)
        )
        values = self._resultants.dot(derivatives.take(_PLACES))
        for side, distance in enumerate((y, 1 - x, self.plate.aspect - y, x)):
            if distance < NEAR:
                values.put(edge_zeros(self.plate.edges[side], side), 0)
        return values


_resultants = lru_cache(maxsize=8)(resultants)


def _modes_at(basis: Basis, shapes: Array, length: float, s: float) -> Array:
    """Return [order, mode]. Beyond the end of a half lies its mirror image."""
    values = basis.value(s / length) if s <= length else basis.value(2 - s / length) * _MIRRORED
    return values.dot(shapes)


def is_clear(plate: Plate, x: float, y: float) -> bool:
    """Whether `SmoothPlate.point` is good at this place. Only the nearest corner can matter."""
    kinds = plate.x_ends[int(2 * x > 1)] + plate.y_ends[int(2 * y > plate.aspect)]
    distance = hypot(min(x, 1 - x), min(y, plate.aspect - y))
    return distance > plate.short * (_CLEAR_OF_SINGULAR if kinds in ("CF", "FC", "FF") else _CLEAR)
