"""A wheel's patch at the centre of a slab, in the manner of Pigeaud's curves."""

from collections.abc import Iterator, Sequence

import numpy as np

from platebook.mechanics.plates.summary import Key
from platebook.mechanics.plates.wheels import WheelValues, wheel_values
from platebook.structure.named_loads import central_patch
from platebook.structure.names import wheel_id
from platebook.structure.plate import SIDES, Plate, label, ratio
from platebook.structure.quantities import QUANTITIES
from platebook.tables.digits import supported
from platebook.tables.model import (
    Chart,
    Column,
    Figures,
    Heading,
    Part,
    Section,
    Solver,
    Subject,
    Table,
    Text,
    table,
)
from platebook.tables.notation import BENDING_SIGNS, multiplier
from platebook.tables.summary_columns import column_name

_HOW = (
    "A total load P is spread over a central rectangle, u long along the side a and v long along"
    " the side b. Take u and v after the spread through the surfacing. Pigeaud's m₁ and m₂ are Mx"
    " and My of SSSS at ν = 0. For two wheels placed symmetrically, take the patch that spans"
    " both less the patch between them, at one pressure. If opposite edges are alike, one of the"
    " two alone gives half of that at the centre."
)
_CENTRE = "Under a long patch the moment along it can be larger near its ends than at the centre."
_CURVES = 6


def wheel_sections(
    solve: Solver, edges: str, poisson: float, aspects: Sequence[float], sides: Sequence[float]
) -> list[Section]:
    parts: list[Part] = [Text(_HOW)]
    for aspect in aspects:
        plate = Plate(edges, aspect, poisson)
        found = solve(wheel_values, plate, sides)
        tables = [_table(plate, sides, key, found) for key in found.values]
        parts += [Heading(f"b/a = {ratio(aspect)}"), *_curves(sides, tables[:2]), *tables]
    title = f"Wheel loads: {edges}, ν = {label(poisson)}"
    subject = Subject("converged", edges, None, poisson)
    return [Section(wheel_id(edges, poisson), title, edges, tuple(parts), subject)]


def _table(plate: Plate, sides: Sequence[float], key: Key, found: WheelValues) -> Table:
    name, power, side = column_name(key), QUANTITIES[key.quantity].power, key.where
    unit = multiplier("P", power, over_D=power == 2)
    place = "the centre" if side is None else f"the middle of the {SIDES[side]} edge"
    return table(
        f"wheel-{plate.name}-{name}",
        f"{key.quantity} at {place}: total load P on a central patch u by v",
        "v/b",
        [label(v) for v in sides],
        [Column(label(u), group="u/a") for u in sides],
        found.values[key],
        supported(found.error[key.kind]),
        multipliers=unit,
        formula=f"{key.quantity} = coefficient × {unit}.",
        signs=BENDING_SIGNS,
        error=found.error[key.kind] / found.scale[key.kind],
        subject=Subject.of(plate, "converged", "wheel"),
        quantity=name,
        notes=(_CENTRE,) if side is None and power == 0 else (),
        loads=(central_patch(plate.aspect, 0.3, 0.2 * plate.aspect),),
        scaled=True,
    )


def _curves(sides: Sequence[float], tables: Sequence[Table]) -> Iterator[Figures]:
    chosen = np.unique(np.linspace(0, len(sides) - 1, _CURVES).round().astype(int))

    def chart(one: Table) -> Chart:
        series = {f"v/b = {one.rows[k][0]}": one.rounded()[k] for k in chosen}
        return Chart(one.title.partition(":")[0], "u/a", "times P", np.array(sides), series)

    if len(sides) > 2:
        yield Figures(tuple(map(chart, tables)))
