"""Values at one point of a floor, and the means that stand in for singular ones."""

from math import dist

import numpy as np

from platebook.mechanics.floors import crossings
from platebook.mechanics.floors.analysis import Analysis, Check, Loading
from platebook.mechanics.floors.floor_solution import FloorSolution
from platebook.mechanics.floors.readings import Means, PointRange
from platebook.mechanics.readout.envelopes import row_bounds
from platebook.mechanics.readout.features import CLEARANCE
from platebook.mechanics.readout.means import graded_rule
from platebook.mechanics.readout.values import (
    FREE_FREE,
    NO_SHEARS,
    UNDER_POINT,
    Gap,
    PointValues,
    load_gaps,
    point_values,
)
from platebook.structure.floor import Cell, corners_of, stretches_at
from platebook.structure.quantities import MX, MY, VX

ROUGH = "Moments and shears are less accurate this close to a singular point."
_MISSING = {0: [NO_SHEARS], 2: [Gap(VX, "This method gives no Vx or Vy.")], 4: []}


def values_at(solution: FloorSolution, x: float, y: float) -> PointValues:
    return range_at(Analysis.of(solution, lambda: Check(None, "")).whole, x, y).max


def range_at(loading: Loading, x: float, y: float) -> PointRange:
    """On a line the panels may differ, and the one with the larger moments is given."""
    cells = loading.floor.panels_at(x, y)
    found = (loading.effects(cell, np.array([x]), np.array([y]), True) for cell in cells)
    bounds = max(
        (row_bounds(effects)[..., 0, 0] for effects in found),
        key=lambda rows: float(f"{np.abs(rows[:, MX : MY + 1]).sum():.6g}"),
    )
    gaps, notes = _gaps(loading, cells[0], x, y)
    return PointRange(*(point_values(rows, gaps, *notes) for rows in bounds))


def _gaps(loading: Loading, cell: Cell, x: float, y: float) -> tuple[list[Gap], list[str]]:
    floor, analysis = loading.floor, loading.analysis
    gaps, notes = list(_MISSING[analysis.shears]), []
    exact = analysis.method == "converged"
    for loads in loading.features.loads(cell):
        gaps += load_gaps(loads, x, y, floor.near)
    for at in corners_of(cell):
        distance = dist(floor.place(at), (x, y))
        zone = CLEARANCE * crossings.shortest_span(floor, at)
        if loading.features.is_singular(at):
            if distance <= floor.near:
                gaps.append(Gap(1, _singular_note(loading, at)))
            elif distance < 0.999 * zone:
                notes = [ROUGH]
        elif distance <= floor.near and exact and crossings.is_free_corner(floor, at):
            gaps = [gap for gap in gaps if gap != UNDER_POINT] + [FREE_FREE]
        elif exact and crossings.has_jump(floor, at):
            notes = [ROUGH] if distance < 0.499 * zone else notes
    return gaps, notes


def _singular_note(loading: Loading, crossing: Cell) -> str:
    means = means_at(loading, crossing)
    return (
        f"The moment is singular at {means.why}. Averaged over a width of {means.width:g},"
        f" Mx = {means.Mx.worst.value:.4g} and My = {means.My.worst.value:.4g}."
    )


def means_at(loading: Loading, crossing: Cell) -> Means:
    """A half of a cut that runs along the slab's edge counts only if the other half does too."""
    floor, place = loading.floor, loading.floor.place(crossing)
    width, found = crossings.averaging_width(floor, crossing), []
    for axis, row in ((1, MX), (0, MY)):
        halves = [s for s in stretches_at(crossing) if s.axis == axis]
        halves = [s for s in halves if not crossings.is_bare(floor, s)]
        halves = [s for s in halves if s in floor.guides or not floor.is_edge(s)] or halves
        total, length = np.zeros(loading.mix.shape[1]), 0.0
        for half in halves:
            s, weights = graded_rule(min(width / 2, floor.length(half)))
            at = [np.array([place[0]]), np.array([place[1]])]
            at[axis] = place[axis] + (s if half.start == crossing else -s)
            cells = [cell for cell in half.beside if cell in floor.panels]
            sides = [loading.effects(cell, at[0], at[1])[row].reshape(len(s), -1) for cell in cells]
            total, length = total + weights @ np.mean(sides, axis=0), length + weights.sum()
        found.append(loading.range(total / length, *place))
    return Means(found[0], found[1], width, loading.analysis.singular[crossing])
