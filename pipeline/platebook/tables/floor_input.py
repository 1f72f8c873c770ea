"""A floor's input, repeated as it was understood: the plans, and a table for each part."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import astuple
from math import log10, nan
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from platebook.structure.floor import (
    BEAM_WEIGHTS,
    CLAMPED,
    SIMPLE,
    Cell,
    Floor,
    Given,
    Stretch,
    cell_name,
    corners_of,
    line_name,
    runs,
)
from platebook.structure.loads import Load
from platebook.structure.quantities import DIMENSIONS
from platebook.structure.units import SYSTEMS, spelt
from platebook.tables.model import Column, Heading, Missing, Part, Plan, Table, Text, table

K = TypeVar("K")
V = TypeVar("V", bound=Hashable)

_UNSET = Missing("none", "The file does not give it.")


def input_parts(id: str, floor: Floor) -> Iterator[Part]:
    repeated = _Input(id, floor)
    yield Heading("Input")
    yield Plan(floor, "Plan", ()) if floor.cases else Plan(floor)
    for name, case in floor.cases.items():
        if case.loads:
            yield Plan(floor, f"Case {name}" + ", patterned by panel" * case.patterned, case.loads)
    yield from map(Text, _sentences(floor))
    yield repeated.slabs()
    yield from [repeated.beams()] if floor.beams else []
    yield from [repeated.columns()] if floor.columns else []
    yield from [repeated.joints()] if floor.joints else []
    yield from [repeated.loads()] if floor.given else []
    yield from [repeated.combinations()] if floor.combinations else []


def size_dimension(load: Load) -> str:
    return next(name for name, powers in DIMENSIONS.items() if powers == (1, -load.power))


def cell_names(cells: Iterable[Cell], every: Collection[Cell]) -> str:
    """List panels or crossings by the shorter of those in and those out."""
    chosen = set(cells)
    if len(chosen) == len(every):
        return "all"
    if len(chosen) > max(4, 2 * (len(every) - len(chosen))):
        return f"all but {', '.join(map(cell_name, sorted(set(every) - chosen)))}"
    return ", ".join(map(cell_name, sorted(chosen))) or "none"


def stretch_names(floor: Floor, stretches: Iterable[Stretch]) -> str:
    names = []
    for first, last in runs(stretches):
        axis = first.axis
        is_whole = (first.start[axis], last.end[axis]) == (0, len(floor.lines[axis]) - 1)
        ends = f"{cell_name(first.start)}-{cell_name(last.end)}"
        names.append(f"line {line_name(axis, first.start[1 - axis])}" if is_whole else ends)
    return ", ".join(names)


def _sentences(floor: Floor) -> Iterator[str]:
    unit = f" ({SYSTEMS[floor.units].length})" if floor.units else ""
    x, y = (", ".join(f"{span:.6g}" for span in floor.spans(axis)) for axis in (0, 1))
    said = [f"Spans along x{unit}: {x}. Spans along y{unit}: {y}."]
    across, down = (range(len(lines) - 1) for lines in floor.lines)
    if openings := [(i, j) for i in across for j in down if (i, j) not in floor.panels]:
        said.append(f"Openings: {', '.join(map(cell_name, openings))}.")
    held = _grouped(floor.walls) | {"guided": list(floor.guides)}
    for kind, words in {CLAMPED: "Clamped", SIMPLE: "Simply supported", "guided": "Guided"}.items():
        if held.get(kind):
            said.append(f"{words}: {stretch_names(floor, held[kind])}.")
    yield " ".join(said)
    if floor.guides:
        yield (
            "A guided line is a line of symmetry. The stiffness, load and results of whatever"
            " stands on it are those of the modelled part alone."
        )
    if floor.weights_case:
        yield f"The beams' weight is part of the case {floor.weights_case}, and takes its factor."


def _grouped(values: Mapping[K, V]) -> dict[V, list[K]]:
    groups = defaultdict(list)
    for key, value in values.items():
        groups[value].append(key)
    return groups


class _Input:
    def __init__(self, id: str, floor: Floor) -> None:
        self.id, self.floor = id, floor

    def slabs(self) -> Table:
        groups = _grouped(self.floor.panels)
        columns = [
            Column("thickness", dimension="deflection"),
            Column("E", dimension="stress"),
            Column("Ey", dimension="stress"),
            Column("poisson", "ν"),
            Column("D", dimension="moment"),
        ]
        rows = [[s.thickness, s.Ex, None if s.Ex == s.Ey else s.Ey, s.poisson, s.D] for s in groups]
        where = [cell_names(cells, self.floor.panels) for cells in groups.values()]
        return self._types("slabs", "Slab", columns, rows, {"panels": where})

    def beams(self) -> Table:
        groups = _grouped(self.floor.beams)
        columns = [Column(key, dimension="beam stiffness") for key in ("EI", "GJ")]
        columns.append(Column("weight", dimension="force per length"))
        rows = [[b.EI, b.GJ, None if self.floor.cases else b.weight] for b in groups]
        where = [stretch_names(self.floor, stretches) for stretches in groups.values()]
        return self._types("beams", "Beams", columns, rows, {"along": where})

    def columns(self) -> Table:
        groups = _grouped(self.floor.columns)
        columns = [Column(f"size_{k}", f"side along {k}", dimension="deflection") for k in "xy"]
        columns += [Column(key, dimension="moment") for key in ("kx", "ky")]
        rows = [[*(c.size or (None, None)), c.kx, c.ky] for c in groups]
        crossings = {at for cell in self.floor.panels for at in corners_of(cell)}
        crossings.update(self.floor.columns)
        where = [cell_names(cells, crossings) for cells in groups.values()]
        note = "The springs kx and ky resist ∂w/∂x and ∂w/∂y, and are per radian."
        return self._types("columns", "Columns", columns, rows, {"at": where}, note)

    def joints(self) -> Table:
        groups = _grouped(self.floor.joints)
        columns = [Column(key, dimension="moment per length") for key in ("bending", "torsion")]
        columns.append(Column("shear", dimension="pressure"))
        where = [stretch_names(self.floor, stretches) for stretches in groups.values()]
        rows, note = [astuple(joint) for joint in groups], "A stiffness not given is rigid."
        return self._types("joints", "Joints' stiffness", columns, rows, {"along": where}, note)

    def loads(self) -> Table:
        floor = self.floor
        boxes = {floor.box(cell): cell for cell in floor.panels}
        entries = [part for given in floor.given for part in _by_size(given)]
        names = [(given.case, given.key.replace("_", " ")) for given in entries]
        totals = [[sum(load.total for load in given.loads)] for given in entries]
        return self._table(
            "loads",
            "Loads" + ", unfactored" * bool(floor.cases),
            ("case", "load") if floor.cases else "load",
            names if floor.cases else [name[1] for name in names],
            [Column("total", dimension="force")],
            totals,
            remarks={"as": tuple(_described(floor, given, boxes) for given in entries)},
        )

    def combinations(self) -> Table:
        """A user's name is a label, and never a key that could clash with one of ours."""
        cases, combinations = self.floor.cases, self.floor.combinations
        totals = {name: sum(load.total for load in case.loads) for name, case in cases.items()}
        rows = [(name, case) for name, factors in combinations.items() for case in factors]
        factors = [combinations[name][case] for name, case in rows]
        patterns = ("each panel on or off" if cases[c].patterned else "all on" for _, c in rows)
        return self._table(
            "combinations",
            "Combinations",
            ("combination", "case"),
            rows,
            [Column("factor"), Column("total", "factored total", dimension="force")],
            [[f, f * totals[case]] for f, (_, case) in zip(factors, rows, strict=True)],
            remarks={"pattern": tuple(patterns)},
        )

    def _types(
        self,
        name: str,
        title: str,
        columns: list[Column],
        rows: Sequence[Sequence[float | None]],
        where: dict[str, list[str]],
        *notes: str,
    ) -> Table:
        """One row for each set of values. A value that no row gives has no column."""
        values = np.array([[nan if v is None else v for v in row] for row in rows])
        kept = np.flatnonzero(~np.isnan(values).all(axis=0))
        return self._table(
            name,
            title,
            "type",
            [str(k + 1) for k in range(len(rows))],
            [columns[k] for k in kept],
            values[:, kept],
            remarks={heading: tuple(texts) for heading, texts in where.items()},
            notes=notes,
        )

    def _table(
        self,
        name: str,
        title: str,
        stub: str | Sequence[str],
        rows: Sequence[Any],
        columns: list[Column],
        values: ArrayLike,
        **more: Any,
    ) -> Table:
        by_column = zip(np.array(values, float).T.tolist(), columns, strict=True)
        decimals = [self._decimals(numbers, column.dimension) for numbers, column in by_column]
        id, quantity = f"{self.id}-input_{name}", f"input_{name}"
        return table(
            id, title, stub, rows, columns, values, decimals, gap=_UNSET, quantity=quantity, **more
        )

    def _decimals(self, values: list[float], dimension: str) -> int:
        """Show what was typed, up to six digits, in the unit in which it will be read."""
        units = self.floor.units
        factor = SYSTEMS[units].shown(dimension).factor if units and dimension else 1
        shown = {abs(value * factor) for value in values if value == value}
        texts = (np.format_float_scientific(v, 5, trim="-").split("e") for v in shown)
        needed = max(max(len(digits) - 2, 0) - int(power) for digits, power in texts)
        return (max(needed, 0) if max(shown) < 1e9 else needed) + round(log10(factor))


def _by_size(given: Given) -> Iterator[Given]:
    """Part a weight where it differs from one panel or beam to the next."""
    if given.key not in ("self_weight", BEAM_WEIGHTS):
        yield given
        return
    for loads in _grouped({load: load.size for load in given.loads}).values():
        yield given._replace(loads=tuple(loads))


def _described(floor: Floor, given: Given, boxes: Mapping[Any, Cell]) -> str:
    def at(place: Sequence[float]) -> str:
        return "({:.6g}, {:.6g})".format(*place)

    first = given.loads[0]
    corners = [pair for load in given.loads for pair in zip(*load.sketch(), strict=True)]
    ends = [pick(corners, key=lambda pair: sum(pair[0])) for pick in (min, max)]
    sizes = [spelt(size, size_dimension(first), floor.units, 6) for _, size in ends]
    size = f"{first.symbol} = {sizes[0]}"
    if sizes[0] != sizes[1]:
        size += f" to {sizes[1]} along {'y' if corners[0][1] == corners[1][1] else 'x'},"
    if given.key == BEAM_WEIGHTS:
        starts = {(floor.place(s.start), floor.place(s.end)): s for s in floor.beams}
        beams = (starts[load.box[:2], load.box[2:]] for load in given.loads)
        return f"{size} on {stretch_names(floor, beams)}"
    if all(load.box in boxes and load.fills(load.box) for load in given.loads):
        return f"{size} on panels: {cell_names((boxes[x.box] for x in given.loads), floor.panels)}"
    places = first.sketch().places
    if len(places) == 1:
        return f"{size} at {at(places[0])}"
    if len(places) > 4:
        return f"{size} within {first.centre[0] - first.box[0]:.6g} of {at(first.centre)}"
    return f"{size} from {at(places[0])} to {at(places[len(places) // 2])}"
