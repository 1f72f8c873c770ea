"""Design coefficients against aspect ratio, for each of the config's loads."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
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
from platebook.tables.summary_tables import Shared, Sweep, shared_case, shared_draft


def solve_ahead(solve: Memory, cases: Cases, load: NamedLoad) -> list[Section]:
    """Solve what `design_sections` will ask for, in the quickest order.

    That is a plate's Poisson ratios together, and one aspect ratio at a time, so that the plates
    share their axes and the load's field.
    """
    aspects, poissons = cases.aspect_ratios, cases.poisson_ratios
    patterns = {
        frozenset(shared_case(Plate(edges, r, poissons[0]), load)[1] for r in aspects): edges
        for edges in cases.edges
    }
    for plate, *rest in sorted(set().union(*patterns), key=lambda c: (c[0].aspect, repr(c))):
        plates = [replace(plate, poisson=poisson) for poisson in poissons]
        solve.together(design_case, design_cases, plates, *rest)
    _draft_ahead(solve, replace(cases, edges=tuple(patterns.values())), load)
    return []


def _draft_ahead(solve: Memory, cases: Cases, load: NamedLoad) -> None:
    aspects, series = cases.aspect_ratios, {}
    for edges, poisson in product(cases.edges, cases.poisson_ratios):
        shared = Shared(solve, edges, poisson, load)
        series[edges, poisson] = Refinement(edges, aspects, list(map(shared, aspects)))
    while series := {key: one for key, one in series.items() if one.wanted}:
        alike = defaultdict(list)
        for (edges, poisson), one in series.items():
            for aspect in one.wanted:
                plate, *rest = shared_draft(Plate(edges, aspect, poisson), load)[1]
                alike[plate.aspect, plate.edges, *rest].append(plate)
        for key in sorted(alike, key=lambda key: key[0]):
            solve.together(draft_case, draft_cases, alike[key], *key[2:])
        for (edges, poisson), one in series.items():
            one.add(map(Shared(solve, edges, poisson, load).draft, one.wanted))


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
