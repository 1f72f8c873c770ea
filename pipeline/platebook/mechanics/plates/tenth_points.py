"""Every quantity on a grid of tenth-points, as tank and wall designers use them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from platebook.mechanics.arrays import Array, Mask
from platebook.mechanics.plates.design_cases import Levels, levels_of, refined_summary
from platebook.mechanics.plates.plate_solution import PlateSolution
from platebook.mechanics.plates.resolution import DEFAULT_LEVEL, ERROR_FLOOR, LEVELS
from platebook.mechanics.plates.summary import Summary
from platebook.mechanics.plates.undefined import gaps_at
from platebook.mechanics.readout.design_moments import with_design_moments
from platebook.mechanics.readout.features import within
from platebook.structure.loads import Load
from platebook.structure.plate import Plate
from platebook.structure.quantities import ACCURACY, MDX_SAG, MX, MXY, QX, ROWS, W

TENTHS = np.arange(11) / 10
DRAWN = np.arange(31) / 30
_INNER = np.arange(1, 10)
_FIRST, _LAST = 0 * _INNER, 0 * _INNER + 10
ALONG_SIDES = (_INNER, _FIRST), (_LAST, _INNER), (_INNER, _LAST), (_FIRST, _INNER)
"""The indices of x and y of each side's tenth-points, between its corners."""

_ROWS_OF = {
    "deflection": [W],
    "moment": [*range(MX, QX), *range(MDX_SAG, len(ROWS))],
    "reaction": list(range(QX, MDX_SAG)),
}


@dataclass(frozen=True)
class Grids:
    """Each array is [row of ROWS, x, y]. Shears are given on the supports, between the corners."""

    tenths: Array  # NaN where undefined
    error: Array
    scale: dict[str, float]  # the largest value of each kind
    notes: dict[tuple[int, int], str]  # why a place lacks some values
    drawn: Array  # w, Mx and My on a finer grid, for contour plots


def tenth_points(plate: Plate, loads: Sequence[Load]) -> Grids:
    return refined_grids(levels_of(plate, loads))


def summary_and_grids(plate: Plate, loads: Sequence[Load]) -> tuple[Summary, Grids]:
    levels = levels_of(plate, loads)
    return refined_summary(levels), refined_grids(levels)


def refined_grids(levels: Levels, start: int = DEFAULT_LEVEL) -> Grids:
    """Refine until the accuracy is met. A place that never meets it keeps its own larger error."""
    first = levels(start - 1)
    x, y = TENTHS, TENTHS * first.plate.aspect
    lacking, notes = _lacking(first.plate, first.loads)
    coarse = with_design_moments(first.grid(x, y, shears=True))
    for level in range(start, len(LEVELS)):
        fine = with_design_moments(levels(level).grid(x, y, shears=True))
        fine[lacking] = np.nan
        error, scale, met = np.nan_to_num(np.abs(fine - coarse)), {}, True
        for kind, rows in _ROWS_OF.items():
            scale[kind] = float(np.nanmax(np.abs(fine[rows]), initial=0))
            meets = error[rows] <= ACCURACY[kind] * scale[kind]
            direct = np.less(rows, MDX_SAG)[:, None, None]  # Wood-Armer costs the others no digits
            shared = max(error[rows][meets & direct].max(initial=0), ERROR_FLOOR * scale[kind])
            error[rows], met = np.maximum(error[rows], shared), met and bool(meets.all())
        if met:
            break
        coarse = fine
    return Grids(fine, error, scale, notes, _drawn(levels(level)))


def _lacking(plate: Plate, loads: Sequence[Load]) -> tuple[Mask, dict[tuple[int, int], str]]:
    lacking, notes = np.zeros((len(ROWS), len(TENTHS), len(TENTHS)), dtype=bool), {}
    lacking[QX:MDX_SAG] = True
    for kind, (across, down) in zip(plate.edges, ALONG_SIDES, strict=True):
        lacking[QX:MDX_SAG, across, down] = kind == "F"
    for (i, x), (j, y) in product(enumerate(TENTHS.tolist()), repeat=2):
        for gap in gaps_at(plate, loads, x, y * plate.aspect):
            lacking[gap.first : gap.last + 1, i, j] = True
            lacking[MDX_SAG:, i, j] |= gap.first <= MXY
            if gap.first <= MXY or (i, j) not in notes:
                notes[i, j] = gap.note
    return lacking, notes


def _drawn(solution: PlateSolution) -> Array:
    """The moments have a hole round each point load."""
    x, y = DRAWN, DRAWN * solution.plate.aspect
    values = solution.grid(x, y)[:MXY]
    half = solution.plate.short / 100
    if points := [(*load.centre, half) for load in solution.loads if not load.power]:
        values[MX:, within(x, y, np.array(points))] = np.nan
    return values
