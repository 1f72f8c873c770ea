"""The worst value of each kind in a floor: where it is, and what is loaded for it."""

from collections.abc import Iterator, Sequence
from math import inf, isnan
from typing import NamedTuple

from platebook.mechanics.floors.readings import Range, Reading
from platebook.structure.floor import Cell, cell_name
from platebook.tables.floor_loading import SORTS, Reported, unpacked, with_place
from platebook.tables.floor_slab_tables import DESIGN, PEAKS, peak_notes
from platebook.tables.floor_support_tables import FACES
from platebook.tables.measured import BY_ROW
from platebook.tables.model import Column, Table

_TIE = 1e-6  # of the largest of its sort: the first of equal values is given, whatever the machine


class Worst(NamedTuple):
    words: str
    sort: str
    end: str  # max, min or worst
    reading: Reading
    where: str
    under: Reported

    @property
    def merit(self) -> float:
        value = self.reading.value
        return inf if isnan(value) else {"max": value, "min": -value}.get(self.end, abs(value))

    def beats(self, other: "Worst") -> bool:
        return self.merit > other.merit + _TIE * self.under.scale(self.sort)


def governing(shown: Reported, among: Sequence[Reported] = ()) -> Table:
    """Search `among` several loadings, if any are given. `shown` then only names the table."""
    found: dict[str, Worst] = {}
    for each in among or [shown]:
        for key, rival in _candidates(each):
            if key not in found or rival.beats(found[key]):
                found[key] = rival
    found = {key: worst for key, worst in found.items() if _matters(key, worst)}
    rows = {(worst.words, key): with_place(worst.reading) for key, worst in found.items()}
    values, missing, notes = unpacked(rows)
    remarks = {"where": tuple(worst.where for worst in found.values())}
    if among:
        remarks["under"] = tuple(worst.under.name for worst in found.values())
    if any(worst.under.is_envelope for worst in found.values()):
        remarks["panels loaded"] = tuple(w.under.loaded(w.reading) for w in found.values())
    place = shown.decimals("place")
    return shown.plain(
        "governing_overall" if among else "governing",
        "Governing values" + " of all loadings" * bool(among),
        ("result", "symbol"),
        list(rows),
        [Column("value", dimension=BY_ROW), *(Column(axis, dimension="length") for axis in "xy")],
        values,
        [[w.under.decimals(w.sort, [w.reading.value]), place, place] for w in found.values()],
        row_dimensions=tuple(SORTS[worst.sort].dimension for worst in found.values()),
        missing=missing,
        notes=(*peak_notes(shown), *notes),
        remarks=remarks,
    )


def _matters(key: str, worst: Worst) -> bool:
    """Leave out a peak of a sign that the floor does not have. A least reaction always counts."""
    least = max(worst.under.error(worst.sort), 1e-4) * worst.under.scale(worst.sort)
    return worst.merit > least or worst.sort == "force" or key in ("w_max", "Mx_max", "My_max")


def _candidates(shown: Reported) -> Iterator[tuple[str, Worst]]:
    for key, words, sort, end, ranges in (*_of_slab(shown), *_of_supports(shown)):
        for where, each in ranges.items():
            yield key, Worst(words, sort, end, getattr(each, end), where, shown)


Search = tuple[str, str, str, str, dict[str, Range]]  # key, words, sort, end, and ranges by place


def _of_slab(shown: Reported) -> Iterator[Search]:
    readings = shown.readings
    for key, (quantity, end, sort, words) in PEAKS.items():
        if key != "w" and (key != "Q" or shown.shears):
            ranges = {f"panel {cell_name(c)}": r[quantity] for c, r in readings.panels.items()}
            yield key, words + ", Wood-Armer" * (key in DESIGN), sort, end, ranges
    for name in ("Mx", "My"):
        faces = {
            f"column {cell_name(at)}, {side} face": each[side]
            for at, each in readings.faces.items()
            for side in each
            if FACES.get(side) == name
        }
        yield f"{name}_face", f"{name} at a column's face", "moment", "worst", faces
        means = {_crossing(at): getattr(each, name) for at, each in readings.means.items()}
        yield f"{name}_mean", f"{name} averaged at a singular crossing", "moment", "worst", means


def _crossing(at: Cell) -> str:
    return f"crossing {cell_name(at)}"


def _of_supports(shown: Reported) -> Iterator[Search]:
    supports, beams = shown.readings.supports, shown.readings.beams
    for kind in ("column", "wall", "corner"):
        forces = {f"{kind} {each.place}": each.force for each in supports if each.kind == kind}
        if kind != "corner":
            yield f"R_{kind}_max", f"Largest {kind} reaction", "force", "max", forces
        yield f"R_{kind}_min", f"Least {kind} reaction", "force", "min", forces
    for key in ("moment_x", "moment_y"):
        moments = {f"column {s.place}": getattr(s, key) for s in supports if s.kind == "column"}
        yield f"column_{key}", f"Column moment along {key[-1]}", "column moment", "worst", moments
    for key, words, sort, end in (
        ("moment_max", "Most sagging beam moment", "beam moment", "max"),
        ("moment_min", "Most hogging beam moment", "beam moment", "min"),
        ("shear", "Largest beam shear", "beam shear", "worst"),
        ("torque", "Largest beam torque", "beam moment", "worst"),
    ):
        ranges = {f"beam {s.name}": beam.peaks[key.split("_")[0]] for s, beam in beams.items()}
        yield f"beam_{key}", words, sort, end, ranges
