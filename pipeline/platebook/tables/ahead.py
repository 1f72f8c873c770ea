"""Fill the solver's memory with what the tables will ask for, in the quickest order.

The plates of one aspect ratio share their axes and their loads' fields, so each ratio goes in turn.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby, product

from platebook.mechanics.edges.coefficients import coefficients
from platebook.mechanics.edges.middles import middle_moments
from platebook.mechanics.plates.design_cases import (
    design_case,
    design_cases,
    draft_case,
    draft_cases,
)
from platebook.structure.catalogue import Cases
from platebook.structure.named_loads import NamedLoad
from platebook.structure.plate import Plate
from platebook.tables.carry_over import carry_over_ratios
from platebook.tables.interpolation import Refinement
from platebook.tables.model import Memory, Section, Solver
from platebook.tables.summary_tables import Shared, shared_case


def stiffnesses(solve: Solver, plates: Sequence[Plate], points: int) -> list[Section]:
    for plate in sorted(plates, key=lambda plate: plate.aspect):
        solve(coefficients, plate, points, "converged")
    return []


def carry_overs(
    solve: Solver, patterns: Sequence[tuple[str, float]], aspects: Sequence[float]
) -> list[Section]:
    """Each of the `patterns` is its edges and ν."""
    for aspect in carry_over_ratios(aspects):
        plates = [Plate(edges, aspect, poisson) for edges, poisson in patterns]
        stiffnesses(solve, plates, 1)
        for plate in plates:
            solve(middle_moments, plate)
    return []


def design_plates(solve: Memory, cases: Cases, loads: Sequence[NamedLoad]) -> list[Section]:
    """Solve the tabulated ratios, and then the calculators' drafts, with alike cases together."""
    aspects, poissons = cases.aspect_ratios, cases.poisson_ratios
    distinct = {  # one pattern stands for its mirrored and turned copies
        frozenset(shared_case(Plate(e, r, poissons[0]), load)[1] for r in aspects): (e, load)
        for e, load in product(cases.edges, loads)
    }
    calls = product(set().union(*distinct), poissons)
    calls_at_each = [(replace(plate, poisson=nu), *rest) for (plate, *rest), nu in calls]
    _by_ratio(solve, design_case, design_cases, calls_at_each)

    series = {}
    for (edges, load), nu in product(distinct.values(), poissons):
        shared = Shared(solve, edges, nu, load)
        series[shared] = Refinement(edges, aspects, list(map(shared, aspects)))
    while series := {shared: one for shared, one in series.items() if one.wanted}:
        wanted = [shared.to_draft(r)[1] for shared, one in series.items() for r in one.wanted]
        _by_ratio(solve, draft_case, draft_cases, wanted)
        for shared, one in series.items():
            one.add(map(shared.draft, one.wanted))
    return []


def _by_ratio(solve: Memory, one: Callable, several: Callable, calls: list[tuple]) -> None:
    calls = sorted(calls, key=lambda call: (call[0].aspect, call[0].edges))
    for _, run in groupby(calls, key=lambda call: call[0].aspect):
        solve.together(one, several, run)
