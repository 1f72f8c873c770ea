"""Values at any point of one plate, each refined until it meets its accuracy."""

from collections.abc import Sequence
from functools import cached_property
from math import hypot

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.plates.plate_solution import (
    PlateSolution,
    bending_loads,
    singular_places,
    solve,
)
from platebook.mechanics.plates.resolution import DEFAULT_LEVEL, ERROR_FLOOR, LEVELS
from platebook.mechanics.plates.sharpening import NEAR
from platebook.mechanics.plates.smooth_plate import SmoothPlate, is_clear
from platebook.mechanics.readout.peaks import CLEARANCE, near_places
from platebook.mechanics.readout.values import (
    ACCURACY,
    CLAMPED_FREE,
    FREE_FREE,
    UNDER_POINT,
    Gap,
    PointValues,
    load_gaps,
    point_values,
)
from platebook.structure.loads import Load
from platebook.structure.plate import Plate

_KINDS = {"deflection": slice(0, 1), "moment": slice(1, 4), "reaction": slice(4, 8)}
_PESSIMISM = 10  # an estimate is the error of the coarser level, which is this much the larger


class Probe:
    def __init__(self, plate: Plate, loads: Sequence[Load]) -> None:
        self.plate, self.loads = plate, bending_loads(plate, loads)
        self.all_loads = tuple(loads)
        self.smooth = all(load.covers(1, plate.aspect) for load in self.loads)
        self._levels: dict[int, PlateSolution] = {}

    @cached_property
    def _smooth_plate(self) -> SmoothPlate:
        return SmoothPlate(self.plate, self.loads)

    def level(self, level: int) -> PlateSolution:
        if level not in self._levels:
            self._levels[level] = solve(self.plate, [self.all_loads], level)[0]
        return self._levels[level]

    def at(self, x: float, y: float) -> PointValues:
        if self.smooth and is_clear(self.plate, x, y):
            return point_values(self._smooth_plate.point(x, y), ())
        return self.checked(x, y)[0]

    def checked(self, x: float, y: float) -> tuple[PointValues, Array]:
        """Return the values, and the estimated error of each."""
        gaps = self._gaps(x, y)
        values, errors = self._read(DEFAULT_LEVEL, x, y), np.full(8, np.inf)
        for (kind, part), scale in zip(_KINDS.items(), self.scales, strict=True):
            if any(gap.first <= part.start for gap in gaps):
                continue
            scale = max(scale, np.abs(values[part]).max())
            allowed = ACCURACY[kind] * scale
            for level in (*range(DEFAULT_LEVEL + 1, len(LEVELS)), DEFAULT_LEVEL):
                fine, coarse = (self._read(k, x, y)[part] for k in (level, level - 1))
                change = max(np.abs(fine - coarse).max(), ERROR_FLOOR * scale)
                if change < errors[part.start]:
                    values[part], errors[part] = fine, change
                if change <= allowed:
                    break
            if errors[part.start] > _PESSIMISM * allowed:
                name = "shear" if kind == "reaction" else kind
                note = f"The {name} does not converge this close to a corner or a load."
                gaps.append(Gap(part.start, note, part.stop - 1))
        return point_values(values, gaps), errors

    @cached_property
    def survey(self) -> Array:
        """The largest size of each quantity on a grid, clear of the singular places."""
        x, y = np.linspace(0, 1, 41), np.linspace(0, self.plate.aspect, 41)
        sizes = np.abs(self.level(DEFAULT_LEVEL).grid(x, y, shears=True))
        gap = CLEARANCE * self.plate.short
        sizes[1:, near_places(x, y, singular_places(self.plate, self.loads), gap)] = 0
        corners = [(at_x, at_y) for _, at_x, at_y, _ in self.plate.corners()]
        sizes[4:, near_places(x, y, corners, gap)] = 0
        return sizes.max(axis=(1, 2))

    @property
    def scales(self) -> list[float]:
        return [float(self.survey[part].max()) for part in _KINDS.values()]

    def _read(self, level: int, x: float, y: float) -> Array:
        return self.level(level).grid(np.array([x]), np.array([y]), shears=True).ravel()

    def _gaps(self, x: float, y: float) -> list[Gap]:
        gaps = load_gaps(self.loads, x, y, NEAR)
        for _, at_x, at_y, kinds in self.plate.corners():
            if hypot(x - at_x, y - at_y) < NEAR:
                if kinds == "CF":
                    gaps.append(CLAMPED_FREE)
                elif kinds == "FF":  # a force here only twists the corner
                    gaps = [gap for gap in gaps if gap != UNDER_POINT] + [FREE_FREE]
        return gaps
