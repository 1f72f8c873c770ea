"""Where the values of a table's columns act on its plate."""

from typing import NamedTuple

import numpy as np

from platebook.tables.model import Table

At = tuple[float, ...]


class Where(NamedTuple):
    """A fixed place has a `number`. A peak's x/a and y/b may each be a column, named by its key."""

    at: tuple[float | str, ...] = ()
    number: int = 0
    peak: str = ""  # its name, in the column of its value


def places(table: Table) -> dict[str, Where]:
    """Return the place of each column that has one, by key."""
    keys = {column.key for column in table.columns}
    numbers: dict[At, int] = {}
    found: dict[str, Where] = {}
    for column in table.columns:
        own = [f"{column.key}_{axis}" for axis in "xy"]
        if column.key in found:
            continue
        if given := keys.intersection(own):
            if len(given) == 2 or column.at:
                at = tuple(key if key in given else column.at[k] for k, key in enumerate(own))
                found |= dict.fromkeys(given, Where(at))
                found[column.key] = Where(at, peak=column.heading.split()[0])
        elif column.at:
            found[column.key] = Where(column.at, numbers.setdefault(column.at, len(numbers) + 1))
    return found


def typical_row(table: Table) -> int:
    """Return the row whose peaks the sketch shows: the one nearest to a square."""
    return int(np.abs(np.log(table.aspects)).argmin()) if table.aspects else 0


def peaks(table: Table, found: dict[str, Where]) -> tuple[tuple[At, str], ...]:
    """Return the place and the name of each peak in the typical row."""
    row = dict(zip((c.key for c in table.columns), table.values[typical_row(table)], strict=True))
    spots = (
        (tuple(round(float(row[s]), 2) if isinstance(s, str) else s for s in where.at), where.peak)
        for where in found.values()
        if where.peak
    )
    return tuple((at, name) for at, name in spots if np.isfinite(at).all())
