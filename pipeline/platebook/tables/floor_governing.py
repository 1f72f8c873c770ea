"""The worst value of each kind in a floor: where it is, and what is loaded for it."""

from collections.abc import Iterator, Sequence
from itertools import product
from math import inf, isnan
from typing import NamedTuple

from platebook.mechanics.floors.readings import Range, Reading
from platebook.structure.floor import Floor, Stretch, cell_name, line_name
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
        "The worst value of each kind" + ", under any loading" * bool(among),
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
    """Leave out a peak of a sign that the floor does not have. A least reaction is no such peak."""
    least = max(worst.under.error(worst.sort), 1e-4) * worst.under.scale(worst.sort)
    return worst.merit > least or key.startswith(("w_max", "R_column", "R_wall"))


def _candidates(shown: Reported) -> Iterator[tuple[str, Worst]]:
    searches = *_of_slab(shown), *_of_strips(shown), *_of_supports(shown)
    for key, words, sort, end, ranges in searches:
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
    for name in ("Mx", "My"):
        means = {f"crossing {cell_name(at)}": getattr(m, name) for at, m in readings.means.items()}
        words = f"{name} averaged at a singular crossing"
        yield f"{name}_mean", words, "averaged moment", "worst", means


def _of_strips(shown: Reported) -> Iterator[Search]:
    """A strip's place is on its section, midway between the lines that name it."""
    for axis, name in enumerate(("Mx", "My")):
        lines, ranges = shown.floor.lines[1 - axis], {}
        across = {line_name(axis, k): at for k, at in enumerate(lines)}
        for cut in (cut for cut in shown.readings.cuts if cut.axis == axis):
            for strip in cut.strips:
                ends = [across[line] for line in strip.name.split("-")]
                middle = (ends[0] + ends[-1]) / 2
                where = f"{strip.kind} strip {strip.name}, {cut.span}, {cut.where}"
                place = (middle, cut.at) if axis else (cut.at, middle)
                ranges[where] = _at(strip.moment, place, 1 / strip.width)
        for end, sign in (("max", "Sagging"), ("min", "Hogging")):
            yield f"{name}_strip_{end}", f"{sign} {name}, mean of a strip", "moment", end, ranges


def _middle(floor: Floor, stretch: Stretch) -> tuple[float, float]:
    (x0, y0), (x1, y1) = floor.place(stretch.start), floor.place(stretch.end)
    return (x0 + x1) / 2, (y0 + y1) / 2


def _at(found: Range, place: Sequence[float], factor: float = 1) -> Range:
    return Range(*(r._replace(value=factor * r.value, x=place[0], y=place[1]) for r in found))


def _of_supports(shown: Reported) -> Iterator[Search]:
    supports, beams = shown.readings.supports, shown.readings.beams
    floor = shown.floor
    across, down = (range(len(lines)) for lines in floor.lines)
    places = {cell_name(at): floor.place(at) for at in product(across, down)}
    places |= {s.name: _middle(floor, s) for s in floor.walls}

    def each(kind: str, key: str) -> dict[str, Range]:
        chosen = (support for support in supports if support.kind == kind)
        return {f"{kind} {s.place}": _at(getattr(s, key), places[s.place]) for s in chosen}

    for kind in ("column", "wall", "corner"):
        forces = each(kind, "force")
        if kind != "corner":
            yield f"R_{kind}_max", f"Largest {kind} reaction", "force", "max", forces
        yield f"R_{kind}_min", f"Least {kind} reaction", "force", "min", forces
    for key in ("moment_x", "moment_y"):
        moments = each("column", key)
        yield f"column_{key}", f"Column moment along {key[-1]}", "column moment", "worst", moments
    for key, words, sort, end in (
        ("moment_max", "Most sagging beam moment", "beam moment", "max"),
        ("moment_min", "Most hogging beam moment", "beam moment", "min"),
        ("shear", "Largest beam shear", "beam shear", "worst"),
        ("torque", "Largest beam torque", "beam moment", "worst"),
    ):
        ranges = {f"beam {s.name}": beam.peaks[key.split("_")[0]] for s, beam in beams.items()}
        yield f"beam_{key}", words, sort, end, ranges
