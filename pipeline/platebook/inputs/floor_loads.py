"""A floor file's loads, or its load cases and their combinations."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from platebook.inputs.floor_places import read_cell, read_place
from platebook.inputs.load_entries import MOST_LOADS, Surface, read_load
from platebook.inputs.node import Node, suggestion
from platebook.structure.floor import BEAM_WEIGHTS, Case, Floor, Given, cell_name
from platebook.structure.loads import LOAD_KINDS, Box, Load

MOST_PIECES = 100_000  # of loads, once they are cut at the grid lines
MOST_CASES, MOST_COMBINATIONS = 200, 100
MOST_SHARES = 400  # each is one patterned case on one panel, and is solved for
_KEYS = {key for kind in LOAD_KINDS for key in kind.FORMS}
_PATTERNS = {"panels": True, "panel": True, "true": True, "none": False, "false": False}


def with_loads(floor: Floor, fields: dict[str, Node]) -> Floor:
    if "loads" in fields and "cases" in fields:
        raise fields["loads"].error(
            "a file has either loads or cases, but not both; move these loads into a case"
        )
    if "combinations" in fields and "cases" not in fields:
        raise fields["combinations"].error(
            "combinations need cases to combine, such as cases: {dead: [{uniform: 5}]}"
        )
    if "loads" in fields:
        reader = _Reader(floor)
        return replace(floor, loads=reader.loads(fields["loads"]), given=tuple(reader.given))
    if "cases" not in fields:
        return floor
    floor = _with_cases(floor, fields["cases"])
    if node := fields.get("combinations"):
        named = _named(node, "combination", 0, MOST_COMBINATIONS)
        floor = replace(floor, combinations={k: _factors(floor, v) for k, v in named.items()})
    return floor


class _Reader:
    """Holds all of a floor's cases to one limit."""

    def __init__(self, floor: Floor) -> None:
        self.floor, self.pieces = floor, 0
        self.given: list[Given] = []
        self.thicknesses = {floor.box(cell): slab.thickness for cell, slab in floor.panels.items()}
        self.surface = Surface(
            floor.size,
            partial(read_place, floor),
            partial(Node.positive, dimension="length"),
            self.boxes,
            self.thicknesses.get,
            1e-4 * min(*floor.spans(0), *floor.spans(1)),
        )

    def boxes(self, names: Node | None) -> list[Box]:
        if names is None or names.is_word("all"):
            return list(self.thicknesses)
        cells = dict.fromkeys(read_cell(self.floor, n.text(), n, "panel") for n in names.items(1))
        for cell in cells:
            if cell not in self.floor.panels:
                raise names.error(f"the load is off the slab: {cell_name(cell)} is an opening")
        return [self.floor.box(cell) for cell in cells]

    def loads(self, node: Node, case: str = "") -> tuple[Load, ...]:
        items, first = node.items(0, MOST_LOADS), len(self.given)
        if first + len(items) > MOST_LOADS:
            raise node.error(f"the cases hold more than the limit of {MOST_LOADS:,} loads")
        for item in items:
            loads = tuple(self.checked(item))
            (key,) = item.entries().keys() & _KEYS
            self.given.append(Given(case, key, loads))
        return tuple(load for given in self.given[first:] for load in given.loads)

    def checked(self, item: Node) -> Iterator[Load]:
        for load in read_load(item, self.surface):
            cells = [cell for cell, _ in self.floor.pieces(load)]
            if None in cells:
                raise item.error("the load is off the slab: some or all of it is in an opening")
            self.pieces += len(cells)
            if self.pieces > MOST_PIECES:
                raise item.error(f"the loads fall into more than {MOST_PIECES:,} pieces by panel")
            yield load


def _named(node: Node, kind: str, least: int, most: int) -> dict[str, Node]:
    entries = node.entries()
    if not least <= len(entries) <= most:
        raise node.error(f"found {len(entries):,} {kind}s; give {least} to {most}")
    named: dict[str, Node] = {}
    for key, entry in entries.items():
        name = replace(entry, value=key).text(60)
        if name in named:
            raise entry.error(f"the {kind} {name!r} is given twice")
        named[name] = entry
    return named


def _with_cases(floor: Floor, node: Node) -> Floor:
    reader, cases = _Reader(floor), {}
    for name, entry in _named(node, "case", 1, MOST_CASES).items():
        patterned = False
        if isinstance(entry.value, dict) and entry.value.keys() & {"loads", "pattern"}:
            fields = entry.fields(("loads",), ("pattern",))
            entry = fields["loads"]
            patterned = "pattern" in fields and fields["pattern"].lookup(_PATTERNS)
        if entry.value is None:
            raise entry.expected("a list of loads, such as [{uniform: 5}]")
        cases[name] = Case(reader.loads(entry, name), patterned)
    if (shares := _shares(floor, cases.values())) > MOST_SHARES:
        raise node.error(
            f"the patterned cases load {shares:,} panels between them; the limit is"
            f" {MOST_SHARES}. Pattern only the panels of interest, and give the rest a case of"
            " their own"
        )
    if weights := tuple(floor.weights()):
        heavy = (given.case for given in reader.given if given.key == "self_weight")
        name = next((name for name in (*heavy, *cases) if not cases[name].patterned), "")
        if not name:
            raise node.error("the beams' weights need a case without a pattern, such as dead: []")
        cases[name] = Case(cases[name].loads + weights)
        reader.given.append(Given(name, BEAM_WEIGHTS, weights))
        beams = {stretch: replace(beam, weight=0.0) for stretch, beam in floor.beams.items()}
        floor = replace(floor, beams=beams, weights_case=name)
    loads = tuple(load for case in cases.values() for load in case.loads)
    return replace(floor, cases=cases, loads=loads, given=tuple(reader.given))


def _shares(floor: Floor, cases: Iterable[Case]) -> int:
    patterned = (case.loads for case in cases if case.patterned)
    return sum(len({cell for x in loads for cell, _ in floor.pieces(x)}) for loads in patterned)


def _factors(floor: Floor, node: Node) -> dict[str, float]:
    known = ", ".join(floor.cases)
    if not (isinstance(node.value, dict) and node.value):
        raise node.expected(f"a factor for one or more of the cases {known}, as {{case: 1.5}}")
    factors = {}
    for name, factor in _named(node, "case", 1, MOST_CASES).items():
        if name not in floor.cases:
            hint = suggestion(name, floor.cases)
            raise factor.error(f"there is no case {name!r}.{hint} The cases are {known}")
        factors[name] = factor.number()
    return factors
