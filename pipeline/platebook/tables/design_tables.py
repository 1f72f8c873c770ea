"""Design coefficients against aspect ratio, for each of the config's loads."""

from collections.abc import Sequence
from math import inf

from platebook.mechanics.plates.design_cases import design_case
from platebook.structure.catalogue import Cases
from platebook.structure.named_loads import DESIGN_LOADS, NamedLoad
from platebook.structure.names import design_id
from platebook.structure.plate import label
from platebook.tables.interpolation import design_series
from platebook.tables.model import Heading, Part, Section, Solver, Subject
from platebook.tables.summary_columns import shown
from platebook.tables.summary_tables import Shared, Sweep, recalled, shared_case


def solve_ahead(solve: Solver, cases: Cases, loads: Sequence[NamedLoad]) -> list[Section]:
    """Solve one ratio at a time, so that the plates share their axes and the loads' fields."""
    plates = cases.plates()
    calls = dict.fromkeys(shared_case(plate, load)[1] for load in loads for plate in plates)
    for arguments in sorted(calls, key=lambda call: call[0].aspect):
        recalled(solve, design_case, *arguments)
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
        parts.append(design_series(subject, aspects, keys, summary.known_or_draft))
    title = f"Design tables: {edges}, ν = {label(poisson)}"
    return [Section(id, title, edges, tuple(parts), Subject("converged", edges, None, poisson))]
