"""One loading of a floor as its report sees it, and how its readings become a table."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from math import ceil, isnan, log10
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from platebook.mechanics.floors.readings import Range, Reading, Readings
from platebook.structure.floor import Floor
from platebook.tables.digits import significant, whole_at_least
from platebook.tables.floor_input import cell_names
from platebook.tables.model import Column, Missing, Subject, Table, table

Cells = Sequence[Reading | float]


class Sort(NamedTuple):
    """A sort of number. Its error is that of `measured`, a key of `Readings.errors`."""

    dimension: str
    measured: str
    words: str = ""


SORTS = {
    "deflection": Sort("deflection", "deflection", "w"),
    "moment": Sort("moment per length", "moment", "moment"),
    "averaged moment": Sort("moment per length", "averaged moment", "averaged moment"),
    "shear": Sort("force per length", "shear", "shear"),
    "force": Sort("force", "force", "reaction"),
    "column moment": Sort("moment", "column moment", "column moment"),
    "strip moment": Sort("moment", "strip moment", "strip moment"),
    "beam moment": Sort("moment", "beam moment", "beam moment"),
    "beam shear": Sort("force", "beam shear", "beam shear"),
    "stress": Sort("stress", "moment"),
    "shear stress": Sort("stress", "shear"),
    "place": Sort("length", ""),
}
LEAST_ERROR = 1e-5  # no smaller one is claimed
_MOST_NAMED = 6  # rows, in a note that applies to them


class Field(NamedTuple):
    """A column of one sort of number."""

    key: str
    sort: str
    label: str = ""
    group: str = ""


def placed(key: str, sort: str, label: str, group: str) -> list[Field]:
    """Return the columns of a peak and of its place."""
    places = (Field(f"{key}_{axis}", "place", axis, group) for axis in "xy")
    return [Field(key, sort, label, group), *places]


def with_place(reading: Reading) -> list[Reading | float]:
    return [reading, reading.x, reading.y]


def error_list(errors: Mapping[str, float]) -> str:
    """Spell errors that are keyed like `Readings.errors`."""
    sizes = {SORTS[kind].words: max(errors[kind], LEAST_ERROR) for kind in SORTS if kind in errors}
    said = [f"{float(f'{100 * e:.2g}'):g}% of the largest {words}" for words, e in sizes.items()]
    return " and ".join(filter(None, [", ".join(said[:-1]), *said[-1:]]))


def slugs(names: Iterable[str]) -> list[str]:
    """Make users' names fit for tables' ids, and keep them distinct."""
    found: list[str] = []
    for name in names:
        plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
        slug = "-".join(re.findall("[a-z0-9]+", plain))[:30].rstrip("-")
        while not slug or slug in found:
            slug = f"{slug or 'loading'}-{len(found) + 1}"
        found.append(slug)
    return found


@dataclass(frozen=True)
class Reported:
    id: str  # of the report
    floor: Floor
    method: str
    readings: Readings
    shears: int  # how many of Qx, Qy, Vx and Vy the method gives
    name: str = ""  # of its case or combination, if the floor has any
    slug: str = ""
    is_envelope: bool = False

    def table(
        self,
        name: str,
        title: str,
        stub: str | Sequence[str],
        rows: Mapping[Any, Cells],
        fields: Sequence[Field],
        notes: Sequence[str] = (),
        **more: Any,
    ) -> Table:
        """`rows` maps each row's labels to its cells."""
        values, missing, remarked = unpacked(rows, [field.key for field in fields])
        columns = [Column(f.key, f.label, f.group, SORTS[f.sort].dimension) for f in fields]
        by_sort: dict[str, int] = {}
        for field, column in zip(fields, values.T, strict=True):
            own = self.decimals(field.sort, column)
            by_sort[field.sort] = max(own, by_sort.get(field.sort, own))
        decimals = [by_sort[field.sort] for field in fields]
        more |= self.accuracy(by_sort)
        more |= {"missing": missing, "notes": (*notes, *remarked)}
        return self.plain(name, title, stub, list(rows), columns, values, decimals, **more)

    def plain(self, name: str, title: str, *arguments: Any, **more: Any) -> Table:
        """Takes what `model.table` takes."""
        id = "-".join(filter(None, (self.id, name, self.slug)))
        subject = Subject(self.method, load=self.name)
        return table(id, self.titled(title), *arguments, subject=subject, quantity=name, **more)

    def titled(self, title: str) -> str:
        return f"{self.name}: {title}" if self.name else title

    def accuracy(self, sorts: Iterable[str]) -> dict[str, Any]:
        measured = {SORTS[sort].measured for sort in sorts}
        errors = {kind: size for kind, size in self.readings.errors.items() if kind in measured}
        if not errors:
            return {}
        sentence = f"Estimated error: {error_list(errors)}."
        return {"error": max(*errors.values(), LEAST_ERROR), "accuracy": sentence}

    def decimals(self, sort: str, values: ArrayLike = ()) -> int:
        """Keep the digit that the error is in, within three to five digits of the sort's largest.

        Values far below that largest keep three digits if they stand clear of the error. A
        historic method's results are exact in its own model, and keep five.
        """
        if sort == "place":
            return max(_digits(max(*self.floor.spans(0), *self.floor.spans(1)) / 3, 3), 0)
        largest = float(np.nanmax(np.abs(values), initial=0))
        scale = self.scale(sort) or largest
        if not scale:
            return 0
        error = max(self.error(sort), LEAST_ERROR / 10) * scale
        decimals = min(max(ceil(-log10(error)), _digits(scale, 3)), _digits(scale, 5))
        if largest > max(5 * error, 1e-2 * scale):
            decimals = max(decimals, _digits(largest, 3))
        return int(whole_at_least(decimals))

    def error(self, sort: str) -> float:
        is_measured = self.method == "converged"
        return self.readings.errors.get(SORTS[sort].measured, 0) if is_measured else 0

    def scale(self, sort: str) -> float:
        scale = self.readings.scales.get(SORTS[sort].measured, 0)
        if SORTS[sort].dimension != "stress":
            return scale
        h = min(slab.thickness for slab in self.floor.panels.values() if slab.thickness)
        return 6 * scale / h**2 if sort == "stress" else 1.5 * scale / h

    def bounded(self, key: str, sort: str, label: str = "") -> list[Field]:
        """Return one number's column, or its two in an envelope."""
        if not self.is_envelope:
            return [Field(key, sort, label)]
        return [Field(f"{key}_{end}", sort, end, label or key) for end in ("max", "min")]

    def ends(self, *ranges: Range) -> list[Reading]:
        """Return the cells for columns that are `bounded`."""
        return [end for each in ranges for end in (each if self.is_envelope else [each.worst])]

    def loaded(self, reading: Reading) -> str:
        """Name the panels that are loaded, and their cases if several are patterned."""
        if not self.is_envelope or isnan(reading.value):
            return ""
        by_case = defaultdict(list)
        for case, cell in reading.loaded:
            by_case[case].append(cell)
        names = {case: cell_names(cells, self.floor.panels) for case, cells in by_case.items()}
        if sum(case.patterned for case in self.floor.cases.values()) > 1:
            return "; ".join(f"{case}: {cells}" for case, cells in names.items()) or "none"
        return next(iter(names.values()), "none")

    def patterns(self, readings: Mapping[str, Iterable[Reading]]) -> dict[str, tuple[str, ...]]:
        """Return a table's remarks: for each heading, what is loaded in each row."""
        if not self.is_envelope:
            return {}
        return {heading: tuple(map(self.loaded, each)) for heading, each in readings.items()}


def unpacked(
    rows: Mapping[Any, Cells], keys: Sequence[str] = ()
) -> tuple[Any, dict[tuple[int, int], Missing], list[str]]:
    """Return the values, the reason for each that is missing, and the notes on the others."""
    values = np.array(
        [[c.value if isinstance(c, Reading) else c for c in cells] for cells in rows.values()]
    )
    missing = {}
    noted: dict[str, dict[str, None]] = defaultdict(dict)
    for i, (labels, cells) in enumerate(rows.items()):
        for j, cell in enumerate(cells):
            if not isinstance(cell, Reading):
                if isnan(cell):
                    missing[i, j] = Missing("none", "The value has no one place.")
            elif isnan(cell.value):
                word = "infinite" if "infinite" in cell.note else "undefined"
                missing[i, j] = Missing(word, cell.note)
            elif cell.note:
                row = labels if isinstance(labels, str) else labels[0 if keys else -1]
                noted[cell.note][f"{keys[j]} of {row}" if keys else row] = None
    return values, missing, [f"{_some(list(names))}: {note}" for note, names in noted.items()]


def _some(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + f" and {more} more" * (more > 0)


def _digits(value: float, count: int) -> int:
    return significant([value], count).item()
