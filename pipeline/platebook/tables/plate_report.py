"""One plate's values for the terminal: chosen points, peaks and reactions, with stresses."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import copysign, isnan
from typing import Any, NamedTuple

import numpy as np

from platebook.mechanics.plates.probe import Probe
from platebook.mechanics.plates.summary import Key, Summary
from platebook.mechanics.plates.undefined import UNRESOLVED, unresolved
from platebook.mechanics.readout.peak_search import AT_ZONE, ZONE_MEAN
from platebook.structure.floor import Slab
from platebook.structure.loads import Load
from platebook.structure.quantities import QUANTITIES, ROWS, Quantity
from platebook.structure.validity import plate_warnings
from platebook.tables.digits import supported
from platebook.tables.measured import BY_ROW
from platebook.tables.model import Column, Missing, Subject, Table, Text, table
from platebook.tables.notation import (
    BENDING_SIGNS,
    REACTION_SIGNS,
    WOOD_ARMER,
    multiplier,
)
from platebook.tables.summary_columns import NOTABLE, column_name, place_decimals, shown
from platebook.tables.summary_tables import (
    CLEARANCE_NOTE,
    INFINITE_SHEAR,
    POINT_NOTE,
    REACTION_NOTE,
    why_missing,
)

_ACCURACY = "Only digits that a second resolution supports are shown."
_PEAK_SIGNS = " A max or min keeps its sign, but Mxy_max and Q_max are sizes."
_ROUGH = 3
"""A value whose estimated error is this many times the allowed one gets a warning. The estimate
is the error of the coarser of two resolutions, so the others are as good as promised."""


class Row(NamedTuple):
    name: str
    quantity: Quantity
    value: float  # on the probe's plate
    error: float
    missing: Missing = INFINITE_SHEAR  # why, if it has no value


@dataclass(frozen=True)
class Scale:
    """How a coefficient becomes a result. Coefficients are for a unit `symbol`, whose total
    force has `power` lengths in it. With real dimensions, `size` is the symbol's value.

    The probe's loads keep their signs, so that its greatest value is the real plate's greatest.
    """

    symbol: str
    power: int
    size: float = 1.0
    a: float = 1.0
    slab: Slab | None = None

    @property
    def has_values(self) -> bool:
        """Whether the results differ from the coefficients."""
        return bool(self.slab) or self.size != 1

    def unit(self, power: int) -> str:
        return multiplier(self.symbol, power + self.power, over_D=power == 2)

    def coefficient(self, power: int) -> float:
        """Turn a value of the probe into a coefficient."""
        return copysign(1, self.size)

    def factor(self, power: int) -> float:
        """Turn a value of the probe into a result."""
        D = self.slab.D if self.slab and power == 2 else 1.0
        return abs(self.size) * self.a ** (power + self.power) / D

    def reduced(self, loads: Sequence[Load]) -> list[Load]:
        """Return the probe's loads, for the real plate's."""
        return [load.normalised(0, 0, self.a).times(1 / self.factor(0)) for load in loads]


def point_tables(
    probe: Probe, scale: Scale, points: Sequence[tuple[float, float]]
) -> Iterator[Table]:
    for x, y in points:
        found, errors = probe.checked(x, y * probe.plate.aspect)
        errors = np.where(np.isfinite(errors), errors, 1.0)
        rows = [
            Row(name, QUANTITIES[name], getattr(found, name), error)
            for name, error in zip(ROWS, errors, strict=True)
        ]
        id, title = f"at-{x:g}-{y:g}", f"At x/a = {x:g}, y/b = {y:g}"
        yield rows_table(id, title, probe, scale, rows, gap=Missing("none", found.note))


def summary_tables(probe: Probe, scale: Scale, least: float = NOTABLE) -> Iterator[Table]:
    """`least` is that of `summary_columns.shown`."""
    summary = probe.summary
    layout = shown(probe.plate.edges, [summary], least)
    keys = [entry.key for entries in layout.values() for entry in entries if not entry.part]
    reactions = [k for k in keys if k.quantity in ("V", "Q", "R") and k.what not in ("max", "min")]
    peaks = [key for key in keys if key not in reactions]

    def rows(keys: Sequence[Key]) -> list[Row]:
        return [
            Row(
                column_name(k),
                QUANTITIES[k.quantity],
                summary.values[k][0],
                summary.absolute_error(k),
                why_missing(summary, k),
            )
            for k in keys
        ]

    yield rows_table(
        "peaks",
        "Centre values and peaks",
        probe,
        scale,
        rows(peaks),
        [summary.values[key][1:] for key in peaks],
        signs=f"{BENDING_SIGNS} {REACTION_SIGNS}{_PEAK_SIGNS}",
        notes=tuple(_peak_notes(probe, peaks)),
    )
    notes = [REACTION_NOTE]
    if len(probe.loads) < len(probe.all_loads):
        notes.append("A load that stands on a support is in the totals, and not in V or Q.")
    yield rows_table(
        "reactions", "Reactions", probe, scale, rows(reactions), (), REACTION_SIGNS, notes=(*notes,)
    )
    if scale.slab and scale.slab.thickness:
        yield _stresses(probe, scale, scale.slab.thickness)


def warnings(probe: Probe, scale: Scale, units: str = "") -> Iterator[Text]:
    """Say where the theory does not apply, and what has not converged."""
    summary, plate = probe.summary, probe.plate
    if scale.slab:
        w = summary.scale["deflection"] * scale.factor(2)
        real = [p.normalised(0, 0, 1 / scale.a).times(scale.factor(0)) for p in probe.all_loads]
        sides = scale.a, scale.a * plate.aspect
        for text in plate_warnings(scale.slab, plate.edges, sides, real, w, units):
            yield Text(text, warning=True)
    if unresolved(plate, probe.loads):
        yield Text(UNRESOLVED.note, warning=True)
    if rough := summary.misses(_ROUGH):
        worst = max(map(summary.relative_error, rough))
        yield Text(
            f"These have not converged: {', '.join(map(column_name, rough))}. They may be out by"
            f" {100 * worst:.2g}% of the largest value of their kind. A small load very near an"
            " edge or a corner causes this: spread it over its real area.",
            warning=True,
        )


def _peak_notes(probe: Probe, keys: Sequence[Key]) -> Iterator[str]:
    yield WOOD_ARMER
    if not all(load.power for load in probe.loads):
        yield POINT_NOTE
    if probe.plate.clamped_free_corners():
        yield CLEARANCE_NOTE
    notes = {
        ZONE_MEAN: "These are means over such a length",
        AT_ZONE: "These are still rising where the search stops short of a corner with a free edge",
    }
    for note, words in notes.items():
        if named := [column_name(key) for key in keys if probe.summary.notes.get(key) == note]:
            yield f"{words}: {', '.join(named)}."


def _stresses(probe: Probe, scale: Scale, h: float) -> Table:
    bending, shear = 6 * scale.factor(0) / h**2, 1.5 * scale.factor(-1) / h
    sources = {
        "sigma_x": ("Mx", bending),
        "sigma_y": ("My", bending),
        "tau_xy": ("Mxy", bending),
        "tau_transverse": ("Q", shear),
    }
    sizes, errors = np.transpose(
        [f * np.array(_size(probe.summary, n)) for n, f in sources.values()]
    )
    words = "Stresses are infinite under a point load, and shear at the end of a line load."
    return table(
        "stresses",
        "Peak stresses",
        "quantity",
        list(sources),
        [Column("value", dimension="stress")],
        sizes,
        supported(errors)[:, None],
        formula="6 M / h² and 1.5 Q / h, as sizes, from the peaks above.",
        accuracy=_ACCURACY,
        gap=Missing("unresolved", UNRESOLVED.note)
        if unresolved(probe.plate, probe.loads)
        else Missing("infinite", f"{words} Use a patch load."),
        subject=Subject.of(probe.plate, "converged"),
        quantity="stresses",
    )


def _size(summary: Summary, name: str) -> tuple[float, float]:
    """Return a quantity's largest size, which is NaN if either sign is infinite, and its error."""
    keys = [key for key in summary.values if key.quantity == name and key.what in ("max", "min")]
    sizes = np.abs([summary.values[key].value for key in keys])
    return sizes.max(), summary.absolute_error(keys[sizes.argmax()])


def rows_table(
    id: str,
    title: str,
    probe: Probe,
    scale: Scale,
    rows: Sequence[Row],
    places: Sequence[tuple[float, ...]] = (),
    signs: str = BENDING_SIGNS,
    gap: Missing | None = None,
    **more: Any,
) -> Table:
    names, quantities, values, errors, _ = zip(*rows, strict=True)
    factors = np.array([[scale.coefficient(q.power), scale.factor(q.power)] for q in quantities])
    factors = factors[:, : 1 + scale.has_values]
    at = np.reshape(places, (len(rows), 2 * bool(places)))
    columns: list[str | Column] = ["coefficient", Column("value", dimension=BY_ROW)]
    columns = [*columns[: factors.shape[1]], *["x/a", "y/b"][: at.shape[1]]]
    decimals = supported(np.abs(factors) * np.array(errors)[:, None])
    return table(
        id,
        title,
        "quantity",
        names,
        columns,
        np.hstack([factors * np.array(values)[:, None] + 0.0, at]),
        np.hstack([decimals, np.full(at.shape, place_decimals(probe.plate, probe.loads))]),
        multipliers=[[scale.unit(q.power), *[""] * (len(columns) - 1)] for q in quantities],
        accuracy=_ACCURACY,
        missing={
            (i, j): gap or row.missing
            for i, row in enumerate(rows)
            if isnan(row.value)
            for j in range(factors.shape[1])
        },
        subject=Subject.of(probe.plate, "converged"),
        quantity=id,
        signs=signs,
        row_dimensions=tuple(quantity.dimension for quantity in quantities),
        **more,
    )
