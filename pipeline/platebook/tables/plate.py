"""One plate's values for the terminal: chosen points, peaks and reactions, with stresses."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass

import numpy as np

from platebook.mechanics.design import KINDS, refined
from platebook.mechanics.field import BENDING, SHEARS
from platebook.mechanics.probe import Probe
from platebook.structure.floor import Slab
from platebook.structure.loads import Point
from platebook.tables.design import CLEARANCE_NOTE, design_entries
from platebook.tables.model import (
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
    summary = refined(probe.plate, [probe.all_loads])[0]
    entries = [e for part in design_entries(probe.plate.edges).values() for e in part if not e.part]
    rows, places = [], []
    for column, key, _ in entries:
        value, (kind, power) = summary.values[key], KINDS[key.quantity]
        rows.append((column.key, value.value, summary.error[kind] * summary.scale[kind], power))
        places.append(f"{value.x:.2f}, {value.y:.2f}" if key.quantity != "R" else "")
    notes = [REACTION_SIGNS]
    notes += [CLEARANCE_NOTE] * any(corner[-1] == "CF" for corner in probe.plate.corners())
    title = "Centre values, peaks and reactions"
    yield _table("summary", title, probe, scale, rows, places, INFINITE, tuple(notes))
    if scale.slab and (h := scale.slab.thickness):
        # The summary has the sagging peaks and those along the edges. The survey has the rest.
        peaks = [
            np.abs([probe.survey[k], *(v.value for key, v in summary.values.items() if key.quantity == name)]).max()
            for k, name in enumerate(BENDING)
        ]  # fmt: skip
        sharp = any(isinstance(load, Point) for load in probe.loads)
        shear = np.nan if sharp else 1.5 * probe.survey[4:6].max() * scale.factor(-1) / h
        stresses = np.abs([*(6 * peak * scale.factor(0) / h**2 for peak in peaks[1:]), shear])[
            :, None
        ]
        yield table(
            "stresses",
            "Peak stresses",
            "quantity",
            ["sigma_x", "sigma_y", "tau_xy", "tau_transverse"],
            ["value"],
            stresses,
            whole_at_least(significant(stresses, 3, axis=1)),
            formula="6 M / h² and 1.5 Q / h, as sizes, in the units of E.",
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
    rows: Sequence[tuple[str, float, float, int]],
    places: Sequence[str] = (),
    gap: Missing | None = None,
    notes: tuple[str, ...] = (),
) -> Table:
    """Each row is a name, a coefficient, its error and its power of length under a unit force."""
    names, values, errors, powers = zip(*rows, strict=True)
    factors = np.array([[1.0, scale.factor(power)] for power in powers])[:, : 1 + scale.has_values]
    units = [scale.unit(power) for power in powers]
    return table(
        id,
        title,
        ("quantity", "x/a, y/b", "times") if places else ("quantity", "times"),
        list(zip(names, *([places] if places else []), units, strict=True)),
        ["coefficient", "value"][: factors.shape[1]],
        factors * np.array(values)[:, None],
        supported(np.abs(factors) * np.array(errors)[:, None]),
        multipliers=[[unit, ""][: factors.shape[1]] for unit in units],
        signs=BENDING_SIGNS,
        accuracy="Only digits that a second resolution supports are shown.",
        gap=gap,
        subject=Subject.of(probe.plate, "converged"),
        quantity=id,
        notes=notes,
    )
