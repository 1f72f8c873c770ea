"""Joined tank walls: the peaks of every tank of one family, and each tank's tenth-point grids."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from platebook.mechanics.plates.summary import Key, Summary
from platebook.mechanics.plates.tank_cases import (
    PULLED_BY,
    WallCase,
    cautions,
    is_symmetric,
    tank_case,
    tension_keys,
)
from platebook.structure.named_loads import NAMED_LOADS, NamedLoad
from platebook.structure.names import load_table_id
from platebook.structure.plate import RIGHT, label, ratio
from platebook.structure.quantities import QUANTITIES
from platebook.structure.tank import WALLS, Tank, WallLoads
from platebook.tables.digits import supported
from platebook.tables.model import (
    Column,
    Drawn,
    Heading,
    Link,
    Links,
    Part,
    Section,
    Solver,
    Subject,
    Table,
    Text,
    table,
)
from platebook.tables.notation import INFINITE
from platebook.tables.summary_columns import NOTABLE, Entry, place_decimals, shown
from platebook.tables.summary_tables import INFINITE_SHEAR, POINT_NOTE, REACTION_NOTE
from platebook.tables.tank_grids import grid_parts
from platebook.tables.tank_notation import (
    ASSUMPTIONS,
    BARS,
    FREE_TOP,
    SIGNS,
    SUPPORT_SIGNS,
    TENSION,
    for_a_wall,
    in_height,
)

_HOW = f"The tank is L long, W wide and H high, and every multiplier uses H. {ASSUMPTIONS}"
_TABLES = {
    "edges": ("Moments at the corners, base and top", SIGNS, ()),
    "span": ("Deflection and span moments", SIGNS, ()),
    "tension": ("Direct tension", "", (TENSION,)),
    "reactions": ("Shears and reactions", SUPPORT_SIGNS, (REACTION_NOTE,)),
    "steel": ("Wood-Armer design moments", SIGNS, (BARS,)),
}
_MIRRORED = "The right half of each wall mirrors the left."


def tank_sections(
    solve: Solver, tanks: Sequence[Tank], loads: Sequence[NamedLoad]
) -> list[Section]:
    """The tanks differ only in their proportions. Return their peaks, and then each one's grids."""
    first = tanks[0]
    title = f"Tanks with a {first.family_words}"
    links = (Link(" × ".join(map(ratio, tank.sides)), tank.id) for tank in tanks)
    peaks: list[Part] = [Text(_HOW), Text("Tenth-point grids, by L/H × W/H:"), Links(tuple(links))]
    back = Links((Link("Peaks, shears and direct tension", first.family_id),))
    grids: dict[Tank, list[Part]] = {tank: [Text(_HOW), back] for tank in tanks}
    for load in loads:
        acting = {tank: on_walls(tank, load) for tank in tanks}
        cases = {tank: solve(tank_case, tank, acting[tank]) for tank in tanks}
        even = all(is_symmetric(*each) for each in acting.items())
        warnings = [Text(text, warning=True) for text in cautions(first, acting[first])]
        peaks += [Heading(load.title), *warnings, *_Peaks(load, cases, even).tables()]
        for tank, walls in cases.items():
            grids[tank] += [*warnings, *grid_parts(tank, load, walls, even)]
    sections = [Section(first.family_id, title, "peaks", tuple(peaks))]
    for tank, parts in grids.items():
        sheet = f"grids {label(tank.length)} x {label(tank.width)}"
        heading = f"{title}, tenth-point grids: {tank.proportions}"
        sections.append(Section(tank.id, heading, sheet, tuple(parts)))
    return sections


def on_walls(tank: Tank, load: NamedLoad) -> WallLoads:
    """A user's load keeps each size as written. The handbook's own keep that of their symbol."""
    is_own = load in NAMED_LOADS.values()
    return tuple(
        tuple(
            part.normalised(0, 0, 1 / side).times(side ** (load if is_own else part).power)
            for part in load.on(1 / side)
        )
        for side in tank.sides
    )


@dataclass(frozen=True)
class _Peaks:
    """One load's tables, with a row for each wall of each tank."""

    load: NamedLoad
    cases: dict[Tank, list[WallCase]]
    even: bool

    @property
    def _first(self) -> Tank:
        return next(iter(self.cases))

    def tables(self) -> Iterator[Table]:
        own, others = (
            [case.summary for walls in self.cases.values() for case in walls[::step]]
            for step in (1, -1)
        )
        layout = shown(self._first.plates[0].edges, own, NOTABLE)
        layout = {name: list(filter(self._is_needed, row)) for name, row in layout.items()}
        layout["tension"] = list(self._tension())
        for name in _TABLES:
            yield self._table(name, layout[name], others if name == "tension" else own)

    def _is_needed(self, entry: Entry) -> bool:
        """The span's table has the peaks of w, and a mirror image adds nothing."""
        quantity, what, where = entry.key
        if quantity == "w" and where is not None:
            return False
        return not (self.even and where in ((1, 2) if what == "corner" else (RIGHT,)))

    def _tension(self) -> Iterator[Entry]:
        for corner in list(PULLED_BY)[: 2 - self.even]:
            largest, least, total = tension_keys(corner)
            group = f"{corner.capitalize()} corner"
            for key, word in (largest, "largest"), (least, "least"):
                name = f"N_{corner}_{key.what}"
                yield Entry(Column(name, f"N {word}", group), key)
                yield Entry(Column(f"{name}_y", "at y/H", group), key, 2)
            yield Entry(Column(f"N_{corner}_total", "total", group), total)

    def _cell(self, summary: Summary, entry: Entry) -> float:
        value = summary.values[entry.key][entry.part]
        return min(value, 1 - value) if self.even and entry.part == 1 else value

    def _multiplier(self, key: Key) -> str:
        power = QUANTITIES[key.quantity].power
        return in_height(self.load.symbol, power + self.load.power, over_D=power == 2)

    def _table(self, name: str, entries: list[Entry], summaries: list[Summary]) -> Table:
        (title, signs, notes), first = _TABLES[name], self._first
        keys = [entry.key for entry in entries]
        digits = supported([[s.absolute_error(key) for key in keys] for s in summaries])
        plates = (plate for tank in self.cases for plate in tank.plates)
        places = max(place_decimals(plate, self.load.on(plate.aspect)) for plate in plates)
        columns = (entry.column for entry in entries)
        return table(
            load_table_id(first.family_id, self.load, name),
            f"{title}: {self.load.words}",
            ("L/H", "W/H", "wall"),
            [(*map(label, tank.sides), wall) for tank in self.cases for wall in WALLS],
            [c._replace(label=for_a_wall(c.label), group=for_a_wall(c.group)) for c in columns],
            [[self._cell(summary, entry) for entry in entries] for summary in summaries],
            np.where([entry.part for entry in entries], places, digits),
            multipliers=["" if entry.part else self._multiplier(entry.key) for entry in entries],
            formula="Result = coefficient × the multiplier under its heading. H is the height.",
            signs=signs,
            error=max(s.relative_error(key) for s in summaries for key in set(keys)),
            gap=INFINITE if signs == SIGNS else INFINITE_SHEAR,
            subject=Subject("converged", "", None, first.poisson, self.load.name),
            quantity=name,
            notes=(*notes, *self._notes(name)),
            loads=self.load.on(1.0),
            scaled=True,
            drawn=Drawn(first.edges, "L", "H"),
        )

    def _notes(self, name: str) -> Iterator[str]:
        if self.even:
            yield _MIRRORED
        if "F" in self._first.edges:
            yield FREE_TOP
        if name == "span" and not all(load.power for load in self.load.on(1.0)):
            yield POINT_NOTE
