"""Design coefficients against aspect ratio, for each of the config's loads."""

from collections.abc import Sequence
from functools import lru_cache
from math import inf
from typing import cast

from platebook.structure.named_loads import DESIGN_LOADS, NamedLoad
from platebook.structure.names import design_id
from platebook.structure.plate import label
from platebook.tables.interpolation import Refinement
from platebook.tables.model import Heading, Part, Section, Solver, Subject
from platebook.tables.summary_tables import Shared, Sweep


@lru_cache(maxsize=1)
def _recalling(solve: Solver) -> Solver:
    """Keep a volume's cases at hand, since each serves up to eight copies."""
    return cast(Solver, lru_cache(maxsize=4096)(solve))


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
        summary = Shared(_recalling(solve), edges, poisson, load)
        summaries = list(map(summary, aspects))
        sweep = Sweep(id, subject, load, aspects, summaries)
        parts += [Heading(load.title), *sweep.parts(inf if load in DESIGN_LOADS else 0)]
        parts.append(Refinement(edges, aspects, summaries).series(subject, summary.draft))
    title = f"Design tables: {edges}, ν = {label(poisson)}"
    return [Section(id, title, edges, tuple(parts), Subject("converged", edges, None, poisson))]
