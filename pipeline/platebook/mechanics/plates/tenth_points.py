"""Deflection and moments on a grid of tenth-points, as tank and wall designers use them."""

from dataclasses import dataclass

import numpy as np

from platebook.errors import AccuracyError
from platebook.mechanics.arrays import Array
from platebook.mechanics.plates.plate_solution import singular_places, solve
from platebook.mechanics.plates.resolution import DEFAULT_LEVEL, ERROR_FLOOR, LEVELS
from platebook.mechanics.plates.sharpening import NEAR
from platebook.mechanics.readout.peaks import near_places
from platebook.mechanics.readout.values import ACCURACY
from platebook.structure.loads import PRESSURES
from platebook.structure.plate import Plate

TENTHS = np.arange(11) / 10
DRAWN = np.arange(31) / 30


@dataclass(frozen=True)
class Grids:
    """Each array is [load, quantity, x, y], for w, Mx, My and Mxy. Undefined moments are NaN."""

    tenths: Array
    error: Array  # [load, quantity]
    drawn: Array  # a finer grid, for contour plots


def tenth_points(plate: Plate) -> Grids:
    cases = [[load(plate.aspect)] for load in PRESSURES.values()]
    x, y = TENTHS, TENTHS * plate.aspect
    undefined = near_places(x, y, singular_places(plate, ()), NEAR)
    allowed = np.array([ACCURACY["deflection"], *[ACCURACY["moment"]] * 3])
    coarse = None
    for level in range(DEFAULT_LEVEL - 1, len(LEVELS)):
        solutions = solve(plate, cases, level)
        fine = np.stack([solution.grid(x, y) for solution in solutions])
        fine[:, 1:, undefined] = np.nan
        if coarse is not None:
            scale = _largest_of_kind(fine)
            error = np.maximum(_largest_of_kind(fine - coarse), ERROR_FLOOR * scale)
            if (error <= allowed * scale).all():
                drawn = np.stack([s.grid(DRAWN, DRAWN * plate.aspect) for s in solutions])
                return Grids(fine, error, drawn)
        coarse = fine
    raise AccuracyError(f"{plate.name}: the tenth-point grid did not converge")


def _largest_of_kind(values: Array) -> Array:
    largest = np.nanmax(np.abs(values), axis=(2, 3))
    largest[:, 1:] = largest[:, 1:].max(axis=1, keepdims=True)
    return largest
