"""Find which tables differ between two sets of CSV files, and by how much."""

from collections.abc import Iterator
from io import BytesIO
from typing import NamedTuple

import numpy as np
import pandas as pd

from platebook.errors import InputError
from platebook.publish.release.reader import Release

GROUPS = {
    "added": "New tables",
    "gained": "Tables with new rows or columns",
    "rounded": "Tables whose values moved only in their last digit",
    "removed": "Tables that are gone",
    "changed": "Tables whose values changed",
}
_PLACE = ["row", "column"]
_MOST_NAMES = 12


class Change(NamedTuple):
    table: str
    kind: str  # added, removed or changed. With a detail, `added` is of rows or columns
    detail: str = ""
    last_digit: bool = False  # no value moved by more than one unit of its last stored digit
    withdrawn: bool = False  # the same, but for numbers that have given way to a note

    @property
    def group(self) -> str:
        """A key of GROUPS."""
        if self.kind == "added" and self.detail:
            return "gained"
        return "rounded" if self.last_digit else self.kind

    def __str__(self) -> str:
        word = "changed" if self.last_digit else self.group
        return f"{word:8}{self.table}" + f": {self.detail}" * bool(self.detail)


def release_changes(old: Release, new: Release) -> Iterator[Change]:
    """A table is known by its id, even if it has moved to another file."""
    for release in old, new:
        release.manifest  # noqa: B018 (refuses a format that is too new)
    gone: dict[str, pd.DataFrame] = {}
    come: dict[str, str] = {}  # each new table's file
    for name in sorted(old.data_files | new.data_files):
        data = [r.read(name) if name in r.sums else None for r in (old, new)]
        if data[0] != data[1]:
            before, after = (_tables(one, name) for one in data)
            gone |= {id: table for id, table in before.items() if id not in after}
            come |= {id: name for id in after if id not in before}
            for id in (id for id in before if id in after):
                yield from _changes(id, before[id], after[id])
    for id, name in come.items():
        if id in gone:
            yield from _changes(id, gone.pop(id), _tables(new.read(name), name)[id])
        else:
            yield Change(id, "added")
    yield from (Change(id, "removed") for id in gone)


def file_changes(before: bytes | None, after: bytes | None, name: str) -> Iterator[Change]:
    old, new = _tables(before, name), _tables(after, name)
    for id in old | new:
        if id not in old or id not in new:
            yield Change(id, "added" if id in new else "removed")
        else:
            yield from _changes(id, old[id], new[id])


def _tables(data: bytes | None, name: str) -> dict[str, pd.DataFrame]:
    if data is None:
        return {}
    try:
        frame = pd.read_csv(BytesIO(data), dtype=str, keep_default_na=False)
        frame["number"] = pd.to_numeric(frame["value"].replace("", np.nan))
        frame["repeat"] = frame.groupby(["table", *_PLACE]).cumcount()
        groups = frame.set_index([*_PLACE, "repeat"]).groupby("table", sort=False)
        return {str(id): rows[["value", "number", "multiplier"]] for id, rows in groups}
    except (ValueError, KeyError) as error:
        raise InputError(f"{name}: this is not a release's CSV file ({error})") from None


def _changes(id: str, old: pd.DataFrame, new: pd.DataFrame) -> Iterator[Change]:
    if added := _extra(new, old):
        yield Change(id, "added", added)
    if change := _change(id, old, new):
        yield change


def _extra(table: pd.DataFrame, other: pd.DataFrame) -> str:
    """Name the rows and columns that only the first table has."""
    found = []
    for place in _PLACE:
        known = set(other.index.unique(place))
        if names := [name for name in table.index.unique(place) if name not in known]:
            more = f" and {len(names) - _MOST_NAMES} more" * (len(names) > _MOST_NAMES)
            found.append(f"{place}{'s' * (len(names) > 1)} {', '.join(names[:_MOST_NAMES])}{more}")
    count = 0 if found else (~table.index.isin(other.index)).sum()
    return "; ".join(found) or f"{count} values" * bool(count)


def _change(id: str, old: pd.DataFrame, new: pd.DataFrame) -> Change | None:
    both = old.add_suffix("_old").join(new.add_suffix("_new"), how="inner")
    lost = (both.number_old.notna() & both.number_new.isna()).sum()
    counts = {
        "with another multiplier": (both.multiplier_old != both.multiplier_new).sum(),
        "turned from a note": (both.number_old.isna() & both.number_new.notna()).sum(),
        "turned to a note": lost,
    }
    details = [f"{count} values {what}" for what, count in counts.items() if count]
    if len(both) < len(old):
        details.append(f"lost {_extra(old, new)}")
    sizes = (both.number_new - both.number_old).abs()
    moved = both.assign(change=sizes)[sizes > 0]
    withdrawn = bool(lost) and len(details) == 1
    if moved.empty:
        return Change(id, "changed", "; ".join(details), False, withdrawn) if details else None
    worst = moved.iloc[int(moved.change.argmax())]
    row, column, _ = moved.index[int(moved.change.argmax())]
    largest = (
        f"largest change {worst.change:.3g}, from {worst.value_old} to {worst.value_new}"
        f" at row {row}, column {column}"
    )
    units = np.maximum(moved.value_old.map(_last_unit), moved.value_new.map(_last_unit))
    slight, detail = bool((moved.change <= 1.000001 * units).all()), "; ".join([largest, *details])
    return Change(id, "changed", detail, slight and not details, slight and withdrawn)


def _last_unit(text: str) -> float:
    digits, _, exponent = text.partition("e")
    return 10.0 ** (int(exponent or 0) - len(digits.partition(".")[2]))
