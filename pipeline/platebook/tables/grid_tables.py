"""Tenth-point tables and contour plots of one plate."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.plates.design_cases import side_rows
from platebook.mechanics.plates.tenth_points import ALONG_SIDES, DRAWN, TENTHS, Grids, tenth_points
from platebook.structure.named_loads import GRID_LOADS, NamedLoad
from platebook.structure.names import grid_id, load_table_id, plate_title
from platebook.structure.plate import SIDES, Plate, label
from platebook.structure.quantities import BENDING, DESIGN_MOMENTS, QUANTITIES, ROWS
from platebook.tables.digits import supported
from platebook.tables.model import (
    Column,
    Contours,
    Figures,
    Heading,
    Missing,
    Part,
    Section,
    Solver,
    Subject,
    Table,
    table,
)
from platebook.tables.notation import BENDING_SIGNS, REACTION_SIGNS, WOOD_ARMER, named_multiplier

_PLACES = [f"{tenth:.1f}" for tenth in TENTHS]
_HALF = "The right half mirrors the left, where Mxy has the opposite sign."
_ALONG = "Places run from left to right along the top and bottom, and down the sides."


def grid_sections(
    solve: Solver, plate: Plate, loads: Sequence[NamedLoad] = GRID_LOADS
) -> list[Section]:
    parts: list[Part] = []
    for load in loads:
        grids = solve(tenth_points, plate, load.on(plate.aspect))
        parts += GridTables(grid_id(plate), plate, load, grids).parts()
    title, sheet = f"Tenth-point grids: {plate_title(plate)}", f"grids r{label(plate.aspect)}"
    return [Section(grid_id(plate), title, sheet, tuple(parts), Subject.of(plate, "converged"))]


@dataclass(frozen=True)
class GridTables:
    section: str
    plate: Plate
    load: NamedLoad
    grids: Grids
    half: bool = False  # give only the left half of a symmetrical case

    def parts(self) -> Iterator[Part]:
        yield Heading(self.load.title)
        yield Figures(tuple(map(self._plot, BENDING[:3], self.grids.drawn)))
        yield from map(self._grid, BENDING)
        yield self._supports()
        yield Heading(f"{self.load.title}: Wood-Armer", folded=True)
        yield from (self._grid(quantity.name, WOOD_ARMER) for quantity in DESIGN_MOMENTS)

    def multiplier(self, name: str) -> str:
        return named_multiplier(self.load, QUANTITIES[name].power)

    def _plot(self, name: str, values: Array) -> Contours:
        title, plate = f"{name}, times {self.multiplier(name)}", self.plate
        return Contours(title, DRAWN, DRAWN * plate.aspect, values, plate.edges)

    def _grid(self, name: str, *notes: str) -> Table:
        row, width = ROWS.index(name), len(TENTHS) // 2 + 1 if self.half else len(TENTHS)
        y, x = np.indices((len(TENTHS), width))
        words = f", the {QUANTITIES[name].words}," if notes else ""
        return self._table(
            name,
            f"{name}{words} at the tenth-points",
            ("y/b", _PLACES, [Column(place, group="x/a") for place in _PLACES[:width]]),
            (np.full_like(x, row), x, y),
            signs=BENDING_SIGNS + " Mxy = D (1 − ν) ∂²w/∂x∂y." * (name == "Mxy"),
            notes=(*notes, *[_HALF] * self.half),
        )

    def _supports(self) -> Table:
        columns, cells, signs = [], [], []
        for side in (side for side in range(4) if self.plate.edges[side] != "F"):
            for name in "VQ":
                row, sign = side_rows(side)[name]
                group = f"{SIDES[side].capitalize()} edge"
                columns.append(Column(f"{name}_{SIDES[side]}", name, group))
                cells.append(np.broadcast_arrays(ROWS.index(row), *ALONG_SIDES[side]))
                signs.append(sign)
        return self._table(
            "V",
            "Reactions V and shears Q at the tenth-points",
            ("place", _PLACES[1:-1], columns),
            tuple(np.transpose(cells, (1, 2, 0))),
            np.array(signs),
            signs=REACTION_SIGNS,
            notes=(_ALONG,),
        )

    def _table(
        self,
        name: str,
        title: str,
        heads: tuple[str, Sequence[str], Sequence[Column]],
        cells: tuple[Any, ...],
        factors: Array | int = 1,
        **more: Any,
    ) -> Table:
        """`cells` holds the row of the grids, and the indices of x and y, for each cell."""
        values, errors = self.grids.tenths[cells], self.grids.error[cells]
        missing = {
            (i, j): Missing("undefined", self.grids.notes[cells[1][i, j], cells[2][i, j]])
            for i, j in np.argwhere(np.isnan(values)).tolist()
        }
        return table(
            load_table_id(self.section, self.load, name),
            f"{title}: {self.load.words}",
            *heads,
            factors * values + 0.0,
            supported(errors),
            multipliers=self.multiplier(name),
            formula=f"{name.replace('V', 'V or Q')} = coefficient × {self.multiplier(name)}.",
            error=float(errors.max() / (self.grids.scale[QUANTITIES[name].kind] or 1)),
            missing=missing,
            subject=Subject.of(self.plate, "converged", self.load.name),
            quantity=name,
            loads=self.load.on(self.plate.aspect),
            scaled=True,
            **more,
        )
