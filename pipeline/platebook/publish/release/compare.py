"""Find which tables differ between two sets of CSV files, and by how much."""

from collections.abc import Iterator
from io import BytesIO
from typing import NamedTuple

import numpy as np
import pandas as pd

from platebook.errors import InputError
from platebook.publish.release.reader import Release

_PLACE = ["row", "column"]


class Change(NamedTuple):
    table: str
    kind: str  # added, removed or changed
    detail: str = ""
    last_digit: bool = False  # no value moved by more than one unit of its last stored digit

    def __str__(self) -> str:
        return f"{self.kind:8}{self.table}" + f": {self.detail}" * bool(self.detail)


def release_changes(old: Release, new: Release) -> Iterator[Change]:
    for release in old, new:
        release.manifest  # noqa: B018 (refuses a format that is too new)
    for name in sorted(old.data_files | new.data_files):
        before, after = (r.read(name) if name in r.sums else None for r in (old, new))
        if before != after:
            yield from file_changes(before, after, name)


def file_changes(before: bytes | None, after: bytes | None, name: str) -> Iterator[Change]:
    old, new = _tables(before, name), _tables(after, name)
    for id in old | new:
        if id not in old or id not in new:
            yield Change(id, "added" if id in new else "removed")
        elif change := _change(id, old[id], new[id]):
            yield change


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


def _change(id: str, old: pd.DataFrame, new: pd.DataFrame) -> Change | None:
    both = old.add_suffix("_old").join(new.add_suffix("_new"), how="inner")
    counts = {
        "added": len(new) - len(both),
        "removed": len(old) - len(both),
        "with another multiplier": (both.multiplier_old != both.multiplier_new).sum(),
        "turned to or from a note": (both.number_old.isna() != both.number_new.isna()).sum(),
    }
    details = [f"{count} values {what}" for what, count in counts.items() if count]
    sizes = (both.number_new - both.number_old).abs()
    moved = both.assign(change=sizes)[sizes > 0]
    if moved.empty:
        return Change(id, "changed", "; ".join(details)) if details else None
    worst = moved.iloc[int(moved.change.argmax())]
    row, column, _ = moved.index[int(moved.change.argmax())]
    largest = (
        f"largest change {worst.change:.3g}, from {worst.value_old} to {worst.value_new}"
        f" at row {row}, column {column}"
    )
    units = np.maximum(moved.value_old.map(_last_unit), moved.value_new.map(_last_unit))
    slight = not details and bool((moved.change <= 1.000001 * units).all())
    return Change(id, "changed", "; ".join([largest, *details]), slight)


def _last_unit(text: str) -> float:
    digits, _, exponent = text.partition("e")
    return 10.0 ** (int(exponent or 0) - len(digits.partition(".")[2]))
