"""Where the values of a table's columns act on its plate."""

from math import isfinite
from typing import NamedTuple

import numpy as np

from platebook.tables.model import Table

At = tuple[float, ...]

_LETTERS = "defghjkmnprstuvzDEGHKMNRTUVWZ"  # none that is a side, an axis, an edge or a load


class Where(NamedTuple):
    """A fixed place is tagged with a number, and a peak with a letter."""

    at: tuple[float | str, ...] = ()  # a peak's x/a and y/b may be columns, named by their keys
    tag: str = ""
    drawn: At = ()


def places(table: Table) -> dict[str, Where]:
    """Return the place of each column that has one, by key."""
    keys = [column.key for column in table.columns]
    row = (
        dict(zip(keys, table.values[typical_row(table)].tolist(), strict=True))
        if table.rows
        else {}
    )
    fixed: dict[At, str] = {}
    peaks: dict[At, str] = {}
    found: dict[str, Where] = {}
    for column in table.columns:
        own = [f"{column.key}_{axis}" for axis in "xy"]
        given = [key for key in own if key in row]
        if len(given) == 2 or (given and column.at):
            at = tuple(key if key in given else column.at[k] for k, key in enumerate(own))
            spot = tuple(round(row[s], 2) if isinstance(s, str) else s for s in at)
            found |= dict.fromkeys([column.key, *given], Where(at))
            if all(map(isfinite, spot)):
                letter = peaks.setdefault(spot, _LETTERS[len(peaks) % len(_LETTERS)])
                found[column.key] = Where(at, letter, spot)
        elif column.at and column.key not in found:
            number = fixed.setdefault(column.at, str(len(fixed) + 1))
            found[column.key] = Where(column.at, number, column.at)
    return found


def typical_row(table: Table) -> int:
    """Return the row whose peaks the sketch shows: the one nearest to a square."""
    return int(np.abs(np.log(table.aspects)).argmin()) if table.aspects else 0
