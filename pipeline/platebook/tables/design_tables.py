"""Design coefficients against aspect ratio, for each of the config's loads."""

from collections.abc import Sequence
from itertools import product
from math import inf

from platebook.structure.catalogue import Cases
from platebook.structure.named_loads import DESIGN_LOADS, NamedLoad
from platebook.structure.names import design_id
from platebook.structure.plate import family, label
from platebook.tables.interpolation import design_series
from platebook.tables.model import Heading, Part, Section, Solver, Subject
from platebook.tables.summary_columns import shown
from platebook.tables.summary_tables import Shared, Sweep


def solve_ahead(solve: Solver, cases: Cases, loads: Sequence[NamedLoad]) -> list[Section]:
    """Solve one ratio at a time, so that the plates share their axes and the loads' fields."""
    patterns = [edges for edges in cases.edges if edges == family(edges)]
    for aspect in (aspect for aspect in cases.aspect_ratios if aspect >= 1):
        for edges, poisson, load in product(patterns, cases.poisson_ratios, loads):
            Shared(solve, edges, poisson, load)(aspect)
    return []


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
        keys = {e.column.key: e.key for row in shown(edges, summaries, 0).values() for e in row}
        sweep = Sweep(id, subject, load, aspects, summaries)
        parts += [Heading(load.title), *sweep.parts(inf if load in DESIGN_LOADS else 0)]
        parts.append(design_series(subject, aspects, keys, summary))
    title = f"Design tables: {edges}, ν = {label(poisson)}"
    return [Section(id, title, edges, tuple(parts), Subject("converged", edges, None, poisson))]
