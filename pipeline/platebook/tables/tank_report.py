"""One tank's values for the terminal: a plate's report for each wall, and the direct tension."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from platebook.mechanics.plates.summary import Key
from platebook.mechanics.plates.tank_cases import PULLED_BY, Walls, cautions, tension_keys
from platebook.structure.quantities import QUANTITIES
from platebook.structure.tank import WALLS
from platebook.tables import plate_report
from platebook.tables.model import Subject, Table, Text
from platebook.tables.notation import BENDING_SIGNS, REACTION_SIGNS, WOOD_ARMER
from platebook.tables.plate_report import Row, Scale, rows_table
from platebook.tables.summary_tables import CLEARANCE_NOTE
from platebook.tables.tank_notation import (
    BARS,
    FREE_TOP,
    SIGNS,
    SUPPORT_SIGNS,
    TENSION,
    for_a_wall,
    in_height,
)

Point = tuple[int, float, float]
"""One of WALLS, and fractions of its side and of the height."""

_NOTES = {WOOD_ARMER: BARS, CLEARANCE_NOTE: FREE_TOP}


@dataclass(frozen=True)
class _WallScale(Scale):
    """A wall's probe is in units of its `side`, and its coefficients in units of the height."""

    side: float = 1.0

    def unit(self, power: int) -> str:
        return in_height(self.symbol, power + self.power, over_D=power == 2)

    def coefficient(self, power: int) -> float:
        return super().coefficient(power) * self.side**power

    def factor(self, power: int) -> float:
        return super().factor(power) / self.side**self.power


@dataclass(frozen=True)
class TankReport:
    """The `a` of `scale` is the height."""

    walls: Walls
    scale: Scale

    def point_tables(self, points: Sequence[Point]) -> Iterator[tuple[str, Table]]:
        for k, x, y in points:
            tables = plate_report.point_tables(self.walls.probes[k], self._scale(k), [(x, y)])
            yield from ((WALLS[k], self._for_wall(one, k)) for one in tables)

    def summary_tables(self, least: float) -> Iterator[tuple[str, Table]]:
        """Yield each table with the name of its wall."""
        for k, probe in enumerate(self.walls.probes):
            tables = plate_report.summary_tables(probe, self._scale(k), least)
            for one in (*tables, *self._tension(k)):
                yield WALLS[k], self._for_wall(one, k)

    def warnings(self, units: str, whole: bool) -> Iterator[Text]:
        """The theory's limits are judged on the longer wall, which has the main span.

        Without the `whole` report, nothing is known of the peaks.
        """
        tank = self.walls.tank
        yield from (Text(text, warning=True) for text in cautions(tank, self.walls.loads))
        for k, probe in enumerate(self.walls.probes if whole else ()):
            is_main = k == (tank.width > tank.length)
            scale = replace(self._scale(k), slab=self.scale.slab if is_main else None)
            for warning in plate_report.warnings(probe, scale, units):
                yield replace(warning, text=f"{WALLS[k].capitalize()} wall: {warning.text}")

    def _scale(self, k: int) -> _WallScale:
        scale, side = self.scale, self.walls.tank.sides[k]
        return _WallScale(scale.symbol, scale.power, scale.size, scale.a * side, scale.slab, side)

    def _tension(self, k: int) -> Iterator[Table]:
        other, scale = self.walls.probes[1 - k], self._scale(1 - k)
        summary, peaks, places, totals = other.summary, [], [], []

        def row(corner: str, key: Key) -> Row:
            name, value = f"N_{corner}_{key.what}", summary.values[key].value
            return Row(name, QUANTITIES[key.quantity], value, summary.absolute_error(key))

        for x, corner in enumerate(PULLED_BY):
            *extremes, total = tension_keys(corner)
            peaks += [row(corner, key) for key in extremes]
            places += [(x, summary.values[key].y) for key in extremes]
            totals.append(row(corner, total))
        notes = (TENSION, *[FREE_TOP] * ("F" in other.plate.edges))
        yield rows_table("tension", "Direct tension", other, scale, peaks, places, "", notes=notes)
        yield rows_table("pull", "Direct tension over the height", other, scale, totals, (), "")

    def _for_wall(self, table: Table, k: int) -> Table:
        title = for_a_wall(table.title)
        return replace(
            table,
            id=f"{WALLS[k]}-{table.id}",
            title=f"{WALLS[k].capitalize()} wall: {title[0].lower()}{title[1:]}",
            columns=tuple(c._replace(key=for_a_wall(c.key)) for c in table.columns),
            signs=table.signs.replace(BENDING_SIGNS, SIGNS).replace(REACTION_SIGNS, SUPPORT_SIGNS),
            notes=tuple(_NOTES.get(note, note) for note in table.notes),
            subject=Subject("converged", poisson=self.walls.tank.poisson),
        )


def with_wall(table: Table, wall: str) -> Table:
    """Name the wall in every row, for JSON, where the two walls' rows make one list."""
    return replace(table, stub=("wall", *table.stub), rows=tuple((wall, *r) for r in table.rows))
