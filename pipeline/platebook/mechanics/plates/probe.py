"""Values at any point of one plate, each refined until it meets its accuracy."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.plates.design_cases import Levels, levels_of, refined_summary
from platebook.mechanics.plates.plate_solution import bending_loads
from platebook.mechanics.plates.resolution import DEFAULT_LEVEL, ERROR_FLOOR, LEVELS
from platebook.mechanics.plates.smooth_plate import SmoothPlate, is_clear
from platebook.mechanics.plates.summary import Summary
from platebook.mechanics.plates.undefined import gaps_at
from platebook.mechanics.readout.features import CLEARANCE, plate_features, within
from platebook.mechanics.readout.values import Gap, PointValues, point_values
from platebook.structure.loads import Load
from platebook.structure.plate import Plate
from platebook.structure.quantities import ACCURACY, FIELD, MDX_SAG, MX, QX, ROWS, W

_KINDS = {"deflection": slice(W, MX), "moment": slice(MX, QX), "reaction": slice(QX, MDX_SAG)}
_PESSIMISM = 10  # an estimate is the error of the coarser level, which is this much the larger


class Probe:
    """It solves nothing until it is asked. `levels` stands in for the plate's own solver."""

    def __init__(self, plate: Plate, loads: Sequence[Load], levels: Levels | None = None) -> None:
        self.plate, self.loads = plate, bending_loads(plate, loads)
        self.all_loads, self._levels = tuple(loads), levels
        self.smooth = not levels and all(load.covers(1, plate.aspect) for load in self.loads)

    @cached_property
    def level(self) -> Levels:
        return self._levels or levels_of(self.plate, self.all_loads)

    @cached_property
    def summary(self) -> Summary:
        return refined_summary(self.level)

    def at(self, x: float, y: float) -> PointValues:
        if self.smooth and is_clear(self.plate, x, y):
            return point_values(self._smooth_plate.point(x, y), ())
        return self.checked(x, y)[0]

    def checked(self, x: float, y: float) -> tuple[PointValues, Array]:
        """Return the values, and the estimated error of each of ROWS."""
        gaps = gaps_at(self.plate, self.loads, x, y)
        values, errors = self._read(DEFAULT_LEVEL, x, y), np.full(len(ROWS), np.inf)
        for (kind, part), scale in zip(_KINDS.items(), self._scales, strict=True):
            if any(gap.first <= part.start for gap in gaps):
                continue
            scale = max(scale, np.abs(values[part]).max())
            values[part], error, settled = self._refined(x, y, part, ACCURACY[kind] * scale)
            errors[part] = max(error, ERROR_FLOOR * scale)
            if not settled:
                name = "shear" if kind == "reaction" else kind
                note = f"The {name} does not converge this close to a corner or a load."
                gaps.append(Gap(part.start, note, part.stop - 1))
        errors[MDX_SAG:] = 2 * errors[MX]  # each is a moment plus a twist
        return point_values(values, gaps), errors

    def _refined(
        self, x: float, y: float, part: slice, allowed: float
    ) -> tuple[Array, float, bool]:
        """Return some rows, their error, and whether they have settled.

        A change that misses the accuracy is forgiven only if it is well under the one before.
        """
        changes = {}
        for level in (*range(DEFAULT_LEVEL + 1, len(LEVELS)), DEFAULT_LEVEL):
            fine, coarse = (self._read(k, x, y)[part] for k in (level, level - 1))
            changes[level] = float(np.abs(fine - coarse).max())
            if changes[level] <= allowed:
                return fine, changes[level], True
        last = len(LEVELS) - 1
        settled = changes[last] < min(_PESSIMISM * allowed, changes[last - 1] / 2)
        return self._read(last, x, y)[part], changes[last], settled

    @cached_property
    def _smooth_plate(self) -> SmoothPlate:
        return SmoothPlate(self.plate, self.loads)

    @cached_property
    def _scales(self) -> list[float]:
        """The largest size of each kind on a grid, clear of the singular places."""
        x, y = np.linspace(0, 1, 41), np.linspace(0, self.plate.aspect, 41)
        sizes = np.abs(self.level(DEFAULT_LEVEL).grid(x, y, shears=True))
        sizes[plate_features(self.plate, self.loads).hidden(x, y)[: len(FIELD)]] = 0
        corners = [(*corner[1:3], CLEARANCE * self.plate.short) for corner in self.plate.corners()]
        sizes[QX:, within(x, y, np.array(corners))] = 0
        return [float(np.nanmax(sizes[part])) for part in _KINDS.values()]

    def _read(self, level: int, x: float, y: float) -> Array:
        return self.level(level).grid(np.array([x]), np.array([y]), shears=True).ravel()
