"""Floors in the converged model: raise the level until the answer stops changing."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from math import inf

from platebook.mechanics.floors import crossings
from platebook.mechanics.floors.analysis import Analysis, Check
from platebook.mechanics.floors.comparison import FLOOR_ACCURACY, changes, error_words
from platebook.mechanics.floors.floor_solution import refuse_special
from platebook.mechanics.floors.high_order.bay_mesh import LEVELS
from platebook.mechanics.floors.high_order.factored_floor import FactoredFloor, memory
from platebook.mechanics.floors.high_order.footprints import column_notes
from platebook.mechanics.floors.high_order.meshing import Meshing
from platebook.mechanics.floors.high_order.near_fields import NearFields
from platebook.mechanics.floors.high_order.solved_floor import SolvedFloor
from platebook.mechanics.floors.load_paths import LoadPaths
from platebook.mechanics.floors.load_sets import LoadSets
from platebook.mechanics.floors.stability import check_stability
from platebook.mechanics.floors.tabulated.assembly import check_tabulated, solve_tabulated
from platebook.structure.floor import Cell, Floor

MOST_BYTES = 2.4e9
"""For a solution and the one that checks it. With Python's own needs, that is within 4 GB."""


def check_floor(floor: Floor) -> None:
    refuse_special(floor, "converged")
    check_stability(floor)
    if floor.edge_points:
        check_tabulated(floor, floor.edge_points)


def analyse_converged(floor: Floor) -> Analysis:
    check_floor(floor)
    sets, singular = LoadSets(floor), crossings.singular_crossings(floor)
    paths = LoadPaths(floor, sets.loads)
    if floor.edge_points:
        responses = solve_tabulated(floor, floor.edge_points, sets.loads, singular)
        check = partial(converged_check, replace(floor, edge_points=None))
        return Analysis(floor, "converged", sets, paths, responses, singular, check)
    ladder = Ladder(paths, singular)
    level = 0 if ladder.fits(0) else -1
    check = partial(ladder.check, level + 1 if ladder.fits(level + 1) else level - 1, level)
    analysis = Analysis(
        floor, "converged", sets, paths, ladder.solve(level), singular, check, column_notes(floor)
    )
    return (
        analysis if _is_plain(paths, singular) and not level else _refined(analysis, ladder, level)
    )


def converged_check(floor: Floor) -> Check:
    reference = analyse_converged(floor)
    return Check(reference.responses, f"against the converged method with {reference.resolution}")


class Ladder:
    def __init__(self, paths: LoadPaths, singular: Mapping[Cell, str]) -> None:
        self._paths, self._singular = paths, singular
        self._meshing, self._near = Meshing(paths), NearFields(paths)

    def fits(self, level: int) -> bool:
        floor, count = self._paths.floor, self._paths.count
        if level not in LEVELS or len(floor.panels) * count < 10:
            return level in LEVELS
        return memory(floor, self._meshing.meshes(level), count) < MOST_BYTES

    def solve(self, level: int) -> SolvedFloor:
        system = FactoredFloor(self._paths.floor, self._meshing.meshes(level))
        return SolvedFloor(system, self._paths, self._near, self._singular)

    def check(self, level: int, own: int) -> Check:
        if level not in LEVELS:
            return Check(None, "a finer solve would take too much memory")
        return Check(self.solve(level), f"against a {'finer' if level > own else 'coarser'} solve")


def _is_plain(paths: LoadPaths, singular: Mapping[Cell, str]) -> bool:
    """Level 0 is known to suffice for these: tests/floors/test_floor_properties.py."""
    floor = paths.floor
    spans = floor.spans(0) + floor.spans(1)
    return (
        max(spans) <= 2 * min(spans)
        and set(singular.values()) <= {crossings.POINT_COLUMN}
        and not any(crossings.column_patch(floor, at) for at in floor.columns)
        and not (paths.slab or paths.lines or paths.crossings or floor.beams)
    )


def _refined(analysis: Analysis, ladder: Ladder, level: int) -> Analysis:
    """Each change is about the error of the coarser solution, so it overstates the finer one's.

    If a change grows, round-off has overtaken the mesh's error, and the level before is kept.
    """
    errors: Mapping[str, float] = {}
    while ladder.fits(level + 1) and _excess(errors) > 1:
        level += 1
        finer = replace(analysis, responses=ladder.solve(level))
        finer.check = Check(analysis.responses, "from the change since the last refinement")
        found = changes(finer)
        if _excess(found) > 2 * _excess(errors):
            break
        analysis, errors = finer, found
    errors = errors or changes(analysis)
    if _excess(errors) > 1:
        analysis.missed = error_words(errors, analysis.check.basis)
    return analysis


def _excess(errors: Mapping[str, float]) -> float:
    return max((error / FLOOR_ACCURACY[kind] for kind, error in errors.items()), default=inf)
