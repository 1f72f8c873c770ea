"""Design coefficients against aspect ratio, for each of the config's loads."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby, product
from math import inf

from platebook.mechanics.plates.design_cases import (
    design_case,
    design_cases,
    draft_case,
    draft_cases,
)
from platebook.structure.catalogue import Cases
from platebook.structure.named_loads import DESIGN_LOADS, NamedLoad
from platebook.structure.names import design_id
from platebook.structure.plate import Plate, label
from platebook.tables.interpolation import Refinement
from platebook.tables.model import Heading, Memory, Part, Section, Solver, Subject
from platebook.tables.summary_tables import Shared, Sweep, shared_case


def solve_ahead(solve: Memory, cases: Cases, loads: Sequence[NamedLoad]) -> list[Section]:
    """Solve what `design_sections` will ask for, with alike cases together."""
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
    """The plates of one aspect ratio share their axes, and their loads' fields."""
    calls = sorted(calls, key=lambda call: (call[0].aspect, call[0].edges))
    for _, run in groupby(calls, key=lambda call: call[0].aspect):
        solve.together(one, several, run)


def design_sections(
    solve: Solver,
    edges: str,
    poisson: float,
    aspects: Sequence[float],
    loads: Sequence[NamedLoad] = DESIGN_LOADS,
) -> list[Section]:
    id, parts = design_id(edges, poisson), list[Part]()
    for load in loads:
        subject = Subject("converged", edges, None, poisson, load.name)
        summary = Shared(solve, edges, poisson, load)
        summaries = list(map(summary, aspects))
        sweep = Sweep(id, subject, load, aspects, summaries)
        parts += [Heading(load.title), *sweep.parts(inf if load in DESIGN_LOADS else 0)]
        parts.append(Refinement(edges, aspects, summaries).series(subject, summary.draft))
    title = f"Design tables: {edges}, ν = {label(poisson)}"
    return [Section(id, title, edges, tuple(parts), Subject("converged", edges, None, poisson))]
