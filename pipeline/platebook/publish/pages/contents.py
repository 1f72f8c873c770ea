"""Arrange a chapter's sections for its list page."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from platebook.structure.catalogue import Config
from platebook.structure.names import stiffness_id
from platebook.structure.plate import Plate
from platebook.tables import thesis
from platebook.tables.model import Section, Subject
from platebook.tables.notation import EDGE_TABLES

NICKNAMES = {
    "CCCC": "clamped all round",
    "SSSS": "simply supported all round",
    "FCCC": "free top, clamped base",
    "FCSC": "free top, hinged base",
    "SCCC": "propped top, clamped base",
    "SCSC": "propped top, hinged base",
    "CFFF": "cantilever",
    "FSFS": "one-way span",
}
_LONG_LIST = 12


class Listed(NamedTuple):
    id: str
    title: str
    subject: Subject

    @classmethod
    def of(cls, section: Section) -> "Listed":
        return cls(section.id, section.title, section.subject)

    @property
    def poisson(self) -> float | None:
        return self.subject.poisson


Patterns = dict[str, list[Listed]]


def by_pattern(sections: Iterable[Listed]) -> Patterns:
    patterns: Patterns = {}
    for section in sections:
        patterns.setdefault(section.subject.edges, []).append(section)
    return patterns


def by_free_edges(patterns: Patterns) -> Iterator[tuple[int, Patterns]]:
    """A short gallery stays in one piece."""
    if len(patterns) <= _LONG_LIST:
        yield 0, patterns
        return
    for free in sorted({edges.count("F") for edges in patterns}):
        yield free, {edges: own for edges, own in patterns.items() if edges.count("F") == free}


def arranged(sections: Sequence[Listed]) -> tuple[Patterns, dict[str, list[tuple[str, str]]]]:
    """Sections that their edges and ν tell apart make a gallery. The rest make lists.

    In a long list, titles that share all up to their last colon go under that heading.
    """
    cases = Counter((s.subject.edges, s.poisson) for s in sections)
    drawn = [s for s in sections if s.subject.edges and cases[s.subject.edges, s.poisson] == 1]
    rest = [s for s in sections if s not in drawn]
    starts = Counter(s.title.rpartition(": ")[0] for s in rest)
    lists: dict[str, list[tuple[str, str]]] = {"": []}
    for section in rest:
        start, _, end = section.title.rpartition(": ")
        if len(rest) <= _LONG_LIST or starts[start] < 3:
            start, end = "", section.title
        lists.setdefault(start, []).append((section.id, end))
    return by_pattern(drawn), {heading: own for heading, own in lists.items() if own}


def thesis_contents(config: Config) -> dict[str, list[tuple[str, str, str, dict[str, str]]]]:
    """For each appendix: the number, edges and title of each printed table, and links to ours."""
    found: dict[str, list] = {"A": [], "B": []}
    for number, edges, quantity in thesis.in_order():
        plate = Plate(edges, thesis.ASPECT, thesis.POISSON)
        if plate in config.plates and config.edge_points == thesis.POINTS:
            ids = {model: stiffness_id(plate, thesis.POINTS, model) for model in config.models}
            links = {model: f"{id}.html#{id}-{quantity}" for model, id in ids.items()}
            found[number[0]].append((number, edges, EDGE_TABLES[quantity].partition(":")[0], links))
    return found
