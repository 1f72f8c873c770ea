"""One tank under one load: a plate's tenth-point tables for each wall, and the direct tension."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from platebook.mechanics.plates.tank_cases import PULLED_BY, WallCase
from platebook.mechanics.plates.tenth_points import ALONG_SIDES, DRAWN, TENTHS
from platebook.structure.named_loads import NamedLoad
from platebook.structure.names import load_table_id
from platebook.structure.plate import LEFT
from platebook.structure.quantities import QUANTITIES, VX
from platebook.structure.tank import WALLS, Tank
from platebook.tables.digits import supported
from platebook.tables.grid_tables import GridTables
from platebook.tables.model import (
    Column,
    Drawn,
    Figures,
    Heading,
    Missing,
    Part,
    Subject,
    Table,
    table,
)
from platebook.tables.notation import BENDING_SIGNS, REACTION_SIGNS, WOOD_ARMER
from platebook.tables.tank_notation import (
    BARS,
    SIGNS,
    SUPPORT_SIGNS,
    TENSION,
    for_a_wall,
    in_height,
)


def grid_parts(
    tank: Tank, load: NamedLoad, walls: Sequence[WallCase], even: bool
) -> Iterator[Part]:
    """A square tank's two walls are alike, so it shows one."""
    count = 1 + (tank.length != tank.width)
    yield Heading(f"{load.title}: direct tension")
    yield _tension(tank, load, walls[::-1][:count], even)
    for k, name in enumerate(WALLS[:count]):
        grids = _WallGrids(f"{tank.id}-{name}", tank.plates[k], load, walls[k].grids, even)
        yield from (_for_wall(part, tank, k, load) for part in grids.parts())


@dataclass(frozen=True)
class _WallGrids(GridTables):
    def multiplier(self, name: str) -> str:
        return _multiplier(self.load, name)


def _multiplier(load: NamedLoad, name: str) -> str:
    power = QUANTITIES[name].power
    return in_height(load.symbol, power + load.power, over_D=power == 2)


def _for_wall(part: Part, tank: Tank, k: int, load: NamedLoad) -> Part:
    wall = f"{WALLS[k]} wall"
    if isinstance(part, Heading):
        return replace(part, text=part.text.replace(load.title, f"{load.title}, {wall}", 1))
    if isinstance(part, Figures):
        own = {"x": DRAWN * tank.sides[k], "y": DRAWN, "edges": tank.edges}
        return Figures(tuple(replace(plot, **own) for plot in part.figures))  # type: ignore[arg-type]
    assert isinstance(part, Table)
    what = for_a_wall(part.title.removesuffix(load.words))
    return replace(
        part,
        title=f"{wall.capitalize()}, {what[0].lower() + what[1:] if part.quantity == 'V' else what}"
        + load.words,
        stub=tuple(map(for_a_wall, part.stub)),
        columns=tuple(c._replace(group=for_a_wall(c.group)) for c in part.columns),
        signs=part.signs.replace(BENDING_SIGNS, SIGNS).replace(REACTION_SIGNS, SUPPORT_SIGNS),
        notes=tuple(note.replace(WOOD_ARMER, BARS) for note in part.notes),
        subject=part.subject._replace(edges=""),
        drawn=Drawn(tank.edges, "LW"[k], "H"),
    )


def _tension(tank: Tank, load: NamedLoad, others: Sequence[WallCase], even: bool) -> Table:
    """`others` holds the wall that pulls on each of WALLS."""
    columns: list[Column] = []
    values, errors, missing = [], [], {}
    for wall, other in zip(WALLS, others, strict=False):
        for corner, side in list(PULLED_BY.items())[: 2 - even]:
            x, y = ALONG_SIDES[side]
            values.append(other.grids.tenths[VX, x, y] * (1 if side == LEFT else -1) + 0.0)
            errors.append(other.grids.error[VX, x, y])
            for i in np.flatnonzero(np.isnan(values[-1])).tolist():
                missing[i, len(columns)] = Missing("undefined", other.grids.notes[x[i], y[i]])
            heading = "either corner" if even else f"{corner} corner"
            columns.append(Column(f"N_{wall}_{corner}", heading, f"N in the {wall} wall"))
    return table(
        load_table_id(tank.id, load, "tension"),
        f"Direct tension at the tenth-points: {load.words}",
        "y/H",
        [f"{tenth:.1f}" for tenth in TENTHS[1:-1]],
        columns,
        np.transpose(values),
        supported(errors).T,
        multipliers=_multiplier(load, "V"),
        formula=f"N = coefficient × {_multiplier(load, 'V')}.",
        error=float(np.max(errors) / (max(o.grids.scale["reaction"] for o in others) or 1)),
        missing=missing,
        subject=Subject("converged", "", None, tank.poisson, load.name),
        quantity="tension",
        notes=(TENSION,),
        scaled=True,
    )
