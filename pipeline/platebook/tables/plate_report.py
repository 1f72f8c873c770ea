"""One plate's values for the terminal: chosen points, peaks and reactions, with stresses."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass
from typing import Any

import numpy as np

from platebook.mechanics.plates.design_cases import KINDS, Summary, refined
from platebook.mechanics.plates.probe import Probe
from platebook.mechanics.plates.sharpening import BENDING, SHEARS
from platebook.mechanics.readout.values import ON_LINE
from platebook.structure.floor import Slab
from platebook.structure.loads import Point
from platebook.structure.quantities import QUANTITIES
from platebook.tables.design_tables import CLEARANCE_NOTE, Entry, design_entries
from platebook.tables.measured import BY_ROW
from platebook.tables.model import (
    Column,
    Missing,
    Subject,
    Table,
    significant,
    supported,
    table,
    whole_at_least,
)
from platebook.tables.notation import BENDING_SIGNS, INFINITE, REACTION_SIGNS, multiplier

_POWERS = (2, 0, 0, 0, -1, -1, -1, -1)

Row = tuple[str, float, float, int]
"""A name, a coefficient, its error and its power of length under a unit force."""


@dataclass(frozen=True)
class Scale:
    """How a coefficient becomes a result. Coefficients are for a unit `symbol`, whose total
    force has `power` lengths in it. With real dimensions, `size` is the symbol's value."""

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

    def factor(self, power: int) -> float:
        D = self.slab.D if self.slab and power == 2 else 1.0
        return self.size * self.a ** (power + self.power) / D


def point_tables(
    probe: Probe, scale: Scale, points: Sequence[tuple[float, float]]
) -> Iterator[Table]:
    for x, y in points:
        found, errors = probe.checked(x, y * probe.plate.aspect)
        errors = np.where(np.isfinite(errors), errors, 1.0)
        yield _table(
            f"at-{x:g}-{y:g}",
            f"At x/a = {x:g}, y/b = {y:g}",
            probe,
            scale,
            list(zip([*BENDING, *SHEARS], astuple(found), errors, _POWERS, strict=False)),
            gap=Missing("none", found.note),
        )


def summary_tables(probe: Probe, scale: Scale) -> Iterator[Table]:
    summary = refined(probe.plate, [probe.all_loads], strict=False)[0]
    layout = design_entries(probe.plate.edges)

    def rows(entries: list[Entry]) -> list[Row]:
        kinds = [(e.column.key, e.key, *KINDS[e.key.quantity]) for e in entries if not e.part]
        return [
            (name, summary.values[key].value, summary.error[kind] * summary.scale[kind], power)
            for name, key, kind, power in kinds
        ]

    bending = layout["span"] + layout["edges"]
    places = [summary.values[entry.key][1:] for entry in bending if not entry.part]
    notes = (CLEARANCE_NOTE,) if probe.plate.clamped_free_corners() else ()
    title = "Centre values and peaks"
    yield _table("peaks", title, probe, scale, rows(bending), places, gap=INFINITE, notes=notes)
    reactions = rows(layout["reactions"])
    gap = Missing("undefined", ON_LINE.note)
    yield _table("reactions", "Reactions", probe, scale, reactions, signs=REACTION_SIGNS, gap=gap)
    if scale.slab and scale.slab.thickness:
        yield _stresses(probe, scale, summary, scale.slab.thickness)


def _stresses(probe: Probe, scale: Scale, summary: Summary, h: float) -> Table:
    """The summary has the sagging peaks and those along the edges. The survey has the rest."""
    stresses = []
    for name, surveyed in zip(BENDING[1:], probe.survey[1:4], strict=True):
        peaks = [found.value for key, found in summary.values.items() if key.quantity == name]
        stresses.append(6 * np.abs([surveyed, *peaks]).max() * scale.factor(0) / h**2)
    sharp = any(isinstance(load, Point) for load in probe.loads)
    stresses.append(np.nan if sharp else 1.5 * probe.survey[4:6].max() * scale.factor(-1) / h)
    sizes = np.abs(stresses)[:, None]
    return table(
        "stresses",
        "Peak stresses",
        "quantity",
        ["sigma_x", "sigma_y", "tau_xy", "tau_transverse"],
        [Column("value", dimension="stress")],
        sizes,
        whole_at_least(significant(sizes, 3, axis=1)),
        formula="6 M / h² and 1.5 Q / h, as sizes.",
        gap=Missing("infinite", "Stresses are infinite under a point load. Use a patch load."),
        subject=Subject.of(probe.plate, "converged"),
        quantity="stresses",
        notes=("Q is sought no nearer to a corner than 1/20 of the short side.",),
    )


def _table(
    id: str,
    title: str,
    probe: Probe,
    scale: Scale,
    rows: Sequence[Row],
    places: Sequence[tuple[float, ...]] = (),
    signs: str = BENDING_SIGNS,
    **more: Any,
) -> Table:
    names, values, errors, powers = zip(*rows, strict=True)
    factors = np.array([[1.0, scale.factor(power)] for power in powers])[:, : 1 + scale.has_values]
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
        np.hstack([factors * np.array(values)[:, None], at]),
        np.hstack([decimals, np.full(at.shape, 2)]),
        multipliers=[[scale.unit(power), *[""] * (len(columns) - 1)] for power in powers],
        accuracy="Only digits that a second resolution supports are shown.",
        subject=Subject.of(probe.plate, "converged"),
        quantity=id,
        signs=signs,
        row_dimensions=tuple(QUANTITIES[name.partition("_")[0]].dimension for name in names),
        **more,
    )
