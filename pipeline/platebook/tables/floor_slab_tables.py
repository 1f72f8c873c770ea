"""A floor's slab under one loading: values at points, and each panel's peaks and stresses."""

from collections.abc import Iterator
from dataclasses import replace
from math import isnan
from typing import NamedTuple

from platebook.mechanics.floors.readings import Range, Reading
from platebook.structure.floor import cell_name
from platebook.structure.quantities import BENDING, DESIGN_MOMENTS, SHEARS
from platebook.tables.floor_loading import Cells, Field, Reported, placed, with_place
from platebook.tables.model import Table

_SAFE_BOUND = (
    "Under patterns the Wood-Armer moments are a safe bound, and may exceed any pattern's."
)
_PER_LENGTH = "Moments and shears are per unit length."


class Sought(NamedTuple):
    """A peak in a panel: one `end` of a range in `Readings.panels`."""

    quantity: str
    end: str  # max, min or worst
    sort: str
    words: str

    def read(self, ranges: dict[str, Range]) -> Reading:
        return getattr(ranges[self.quantity], self.end)


PEAKS = {
    "w": Sought("w", "worst", "deflection", "Largest w"),
    "w_max": Sought("w", "max", "deflection", "Most downward w"),
    "w_min": Sought("w", "min", "deflection", "Most upward w"),
    "Mx_max": Sought("Mx", "max", "moment", "Most sagging Mx"),
    "Mx_min": Sought("Mx", "min", "moment", "Most hogging Mx"),
    "My_max": Sought("My", "max", "moment", "Most sagging My"),
    "My_min": Sought("My", "min", "moment", "Most hogging My"),
    "Mxy": Sought("Mxy", "worst", "moment", "Largest Mxy"),
    "Mdx_sag": Sought("Mdx_sag", "max", "moment", "Bottom bars along x"),
    "Mdy_sag": Sought("Mdy_sag", "max", "moment", "Bottom bars along y"),
    "Mdx_hog": Sought("Mdx_hog", "min", "moment", "Top bars along x"),
    "Mdy_hog": Sought("Mdy_hog", "min", "moment", "Top bars along y"),
    "Q": Sought("Q", "worst", "shear", "Largest shear Q"),
}
DESIGN = tuple(quantity.name for quantity in DESIGN_MOMENTS)


def peak_notes(shown: Reported) -> list[str]:
    """Say where the search for peaks stops."""
    notes = []
    if shown.readings.means:
        notes.append(
            "Moments are infinite at a singular crossing, so their peaks are sought no nearer to"
            " one than 1/20 of the panel's short side. Design there from the averaged moments."
        )
    if shown.readings.faces:
        notes.append(
            "Mx, My and Mxy are sought everywhere, and may peak inside a column. Q and the"
            " Wood-Armer moments are sought on and outside its faces."
        )
    return notes


def points(shown: Reported) -> Iterator[Table]:
    sorts = {"w": "deflection"} | dict.fromkeys(BENDING[1:], "moment")
    sorts |= dict.fromkeys(SHEARS[: shown.shears], "shear") | dict.fromkeys(DESIGN, "moment")
    rows: dict[tuple[str, ...], Cells] = {}
    notes: dict[str, None] = {}
    found = zip(shown.floor.report_at, shown.readings.points, strict=True)
    for k, (place, both) in enumerate(found, 1):
        for end in ("max", "min") if shown.is_envelope else ("max",):
            at = getattr(both, end)
            values = (getattr(at, name) for name in sorts)
            cells = [Reading(v, note=at.note if isnan(v) else "") for v in values]
            rows[(str(k), end)[: 1 + shown.is_envelope]] = [*place, *cells]
            if at.note and not any(cell.note for cell in cells) and shown.shears == len(SHEARS):
                notes[f"Point {k}: {at.note}"] = None
    if rows:
        made = shown.table(
            "points",
            "Values at the points asked for",
            ("point", "bound")[: 1 + shown.is_envelope],
            rows,
            [Field("x", "place"), Field("y", "place"), *(Field(*each) for each in sorts.items())],
            [_PER_LENGTH, *notes, *[_SAFE_BOUND] * shown.is_envelope],
        )
        missing = {at: why._replace(word="singular") for at, why in made.missing.items()}
        decimals = made.decimals.copy()
        decimals[:, :2] += decimals[:, :2] > 0
        yield replace(made, missing=missing, decimals=decimals)


def moments(shown: Reported) -> Table:
    keys = ("w", "Mx_max", "Mx_min", "My_max", "My_min", "Mxy")
    return _peaks(shown, "panels", "Peaks in each panel", keys, peak_notes(shown))


def design_moments(shown: Reported) -> Table:
    notes = [*peak_notes(shown), *[_SAFE_BOUND] * shown.is_envelope]
    if shown.readings.cuts:
        notes.append("Twisting peaks sharply beside a column: the strips give the mean moments.")
    return _peaks(shown, "design_moments", "Wood-Armer moments in each panel", DESIGN, notes)


def extremes(shown: Reported) -> Table:
    title = "Deflections of both signs" + " and shear" * bool(shown.shears) + " in each panel"
    keys = ("w_max", "w_min", "Q")[: 3 if shown.shears else 2]
    notes = ["Q is the larger of Qx and Qy, outside any column."] * bool(shown.shears)
    return _peaks(shown, "extremes", title, keys, notes)


def _peaks(
    shown: Reported, name: str, title: str, keys: tuple[str, ...], notes: list[str]
) -> Table:
    sought = {key: PEAKS[key] for key in keys}
    rows = {
        cell_name(cell): [c for peak in sought.values() for c in with_place(peak.read(ranges))]
        for cell, ranges in shown.readings.panels.items()
    }
    fields = [f for key, p in sought.items() for f in placed(key, p.sort, p.quantity, p.words)]
    return shown.table(name, title, "panel", rows, fields, notes)


def stresses(shown: Reported) -> Iterator[Table]:
    fields = [
        Field("sigma_x", "stress", "σx"),
        Field("sigma_y", "stress", "σy"),
        Field("tau_xy", "stress", "τxy"),
        Field("tau", "shear stress", "transverse τ"),
    ][: 4 if shown.shears else 3]
    rows = {}
    for cell, ranges in shown.readings.panels.items():
        if h := shown.floor.panels[cell].thickness:
            factors = {"Mx": 6 / h**2, "My": 6 / h**2, "Mxy": 6 / h**2, "Q": 1.5 / h}
            peaks = [(ranges[name].worst, factors[name]) for name in list(factors)[: len(fields)]]
            rows[cell_name(cell)] = [p._replace(value=abs(p.value) * times) for p, times in peaks]
    if rows:
        yield shown.table(
            "stresses",
            "Peak stresses in each panel",
            "panel",
            rows,
            fields,
            formula="Stresses are 6 M / h² and 1.5 Q / h, in an uncracked section.",
            signs="All are sizes.",
        )


def patterns(shown: Reported) -> Iterator[Table]:
    """The patterns for the hogging peaks stand beside the moments across the lines."""
    if not shown.is_envelope:
        return
    keys, panels = ("w_max", "Mx_max", "My_max"), shown.readings.panels
    rows = {cell_name(cell): [PEAKS[key].read(panels[cell]) for key in keys] for cell in panels}
    loaded = {f"loaded for {key}": [row[k] for row in rows.values()] for k, key in enumerate(keys)}
    fields = [Field(key, PEAKS[key].sort) for key in keys]
    title = "Panels loaded for each panel's span values"
    yield shown.table("patterns", title, "panel", rows, fields, remarks=shown.patterns(loaded))
