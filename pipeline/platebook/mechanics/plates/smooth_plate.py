"""The short way to single points of a plate whose loads cover it: shared bases, and symmetry."""

from collections.abc import Sequence
from math import hypot

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.plates.plate_solution import edge_zeros
from platebook.mechanics.plates.resolution import DEFAULT_LEVEL, LEVELS, shared_axis, sharp_ends
from platebook.mechanics.plates.sharpening import NEAR, ORDERS, resultants
from platebook.mechanics.splines.ritz import Space
from platebook.structure.loads import Load
from platebook.structure.plate import Plate

_TOLERANCE = 1e-7
"""As `modal_stiffness.TOLERANCE`, but no point is read from the cells at a corner."""

_CLEAR = 0.09
_CLEAR_OF_SINGULAR = 0.3
"""Of the short side. This far from a corner, the default level is known to meet ACCURACY with no
second solve. tests/mechanics/test_smooth_plate.py checks that, and shows by how much."""

_ORDERS = [4 * i + j for i, j in ORDERS]
_MIRRORED = np.array([[1.0], [-1], [1], [-1]])


class SmoothPlate:
    def __init__(self, plate: Plate, loads: Sequence[Load]) -> None:
        """Where both the edges and the loads are symmetric, only half of a side is solved."""
        self.plate = plate
        lengths, ends = (1.0, plate.aspect), [plate.x_ends, plate.y_ends]
        pressures = [load.fills((0, 0, *lengths)) or () for load in loads]
        q, qx, qy = map(sum, zip((0, 0, 0), *pressures, strict=True))
        axes = []
        for k, (slope, sharp) in enumerate(zip((qx, qy), sharp_ends(plate.edges), strict=True)):
            if half := ends[k][0] == ends[k][1] and not slope:
                ends[k] = ends[k][0] + "G"
            axes.append(shared_axis(lengths[k], plate.short, sharp, LEVELS[DEFAULT_LEVEL], half))
        self._space = space = Space(axes[0], axes[1], plate.poisson)
        work = space.pressure_work(q, qx, qy)[None]
        self._coefficients = space.solve(ends[0], ends[1], work, _TOLERANCE)[0]
        self._resultants = resultants(plate.poisson)

    def point(self, x: float, y: float) -> Array:
        """Return the quantities of FIELD."""
        along_x, along_y = (
            axis.value(s) if s <= axis.length else axis.value(2 * axis.length - s) * _MIRRORED
            for axis, s in ((self._space.x, x), (self._space.y, y))
        )
        derivatives = along_x.dot(self._coefficients).dot(along_y.T)
        values = self._resultants.dot(derivatives.take(_ORDERS))
        for side, distance in enumerate((y, 1 - x, self.plate.aspect - y, x)):
            if distance < NEAR:
                values.put(edge_zeros(self.plate.edges[side], side), 0)
        return values


def is_clear(plate: Plate, x: float, y: float) -> bool:
    """Whether `SmoothPlate.point` is good at this place. Only the nearest corner can matter."""
    kinds = plate.x_ends[int(2 * x > 1)] + plate.y_ends[int(2 * y > plate.aspect)]
    distance = hypot(min(x, 1 - x), min(y, plate.aspect - y))
    return distance > plate.short * (_CLEAR_OF_SINGULAR if kinds in ("CF", "FC", "FF") else _CLEAR)
