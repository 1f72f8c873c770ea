"""How a table is headed and cut, whatever it is rendered to."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from platebook.mechanics.arrays import Array
from platebook.structure.plate import in_words, ratio
from platebook.tables.model import Column, Subject, Table
from platebook.tables.notation import pretty

_POWER = re.compile("^(10⁻.) ")
_NUMBER = re.compile(r"-?(0|[1-9]\d{0,8})(\.\d{1,9})?")


class Piece(NamedTuple):
    """Some neighbouring columns of a table, narrow enough for a page or a terminal."""

    columns: Sequence[Column]
    multipliers: Sequence[str]
    texts: list[list[str]]
    width: int  # in characters, with the row labels


def described(subject: Subject) -> str:
    if not subject.edges:
        return ""
    ratios = [
        f"{name} = {ratio(value)}"
        for name, value in (("b/a", subject.aspect), ("ν", subject.poisson))
        if value is not None
    ]
    return f"{in_words(subject.edges).capitalize()}. {', '.join(ratios)}."


def groups(columns: Sequence[Column]) -> list[tuple[str, int]]:
    """Return each run of columns' common heading and its length, or nothing if there is none."""
    runs = [(name, len(list(run))) for name, run in groupby(column.group for column in columns)]
    return runs if any(name for name, _ in runs) else []


def stub_widths(table: Table) -> list[int]:
    return [max(map(len, column)) for column in zip(table.stub, *table.rows, strict=True)]


def is_number(label: str) -> bool:
    return bool(_NUMBER.fullmatch(label))


@lru_cache(64)
def ratio_decimals(heading: str, labels: tuple[str, ...]) -> int | None:
    """If these labels are ratios, return the fewest decimals that serve them all."""
    if "/" not in heading or not labels or not all(map(is_number, labels)):
        return None
    own = (len(label.partition(".")[2]) for label in labels)
    least, distinct = max(3 if d > 4 else d for d in own), len(set(map(float, labels)))
    return next(
        d for d in range(least, 10) if len({f"{float(r):.{d}f}" for r in labels}) == distinct
    )


def as_printed(table: Table) -> Table:
    """Return it as a page shows it: with short ratios, and powers of ten in its multipliers."""
    stubs = []
    for heading, labels in zip(table.stub, zip(*table.rows, strict=True), strict=False):
        d = ratio_decimals(heading, labels)
        stubs.append(labels if d is None else [f"{float(r):.{d}f}" for r in labels])
    table = replace(table, rows=tuple(zip(*stubs, strict=True)))
    if not (table.aspects or table.scaled) or len(table.multipliers) > 1 or not table.rows:
        return table
    units = np.broadcast_to(table.multipliers[0], len(table.columns))
    powers, formula = np.zeros(len(units), dtype=np.int8), table.formula
    for unit in set(units) - {""}:
        powers[units == unit] = _power(
            table.values[:, units == unit], table.decimals[:, units == unit]
        )
    heads = [f"10^-{p} {unit}" if p else unit for p, unit in zip(powers, units, strict=True)]
    if len(set(heads)) == 1:
        formula = formula.replace(f"× {units[0]}", f"× {heads[0]}")
    return replace(
        table,
        values=table.rounded() * 10.0**powers,
        decimals=table.decimals - powers,
        multipliers=np.array([heads], dtype=object),
        formula=formula,
    )


def _power(values: Array, decimals: NDArray[np.int8]) -> int:
    """Thousandths if most rows are small, and millionths if all are tiny. No digit is added."""
    sizes = np.fmax.reduce(np.abs(values), axis=1, initial=0)
    wanted = 6 if 0 < sizes.max() < 1e-4 else 3 if np.median(sizes) < 0.2 else 0
    power = min(wanted, int(decimals.min()))
    return power if power > 1 else 0


def pieces(table: Table, most: int) -> Iterator[Piece]:
    """Cut a table into even runs of whole groups, none wider than `most` characters."""
    texts, multipliers = table.texts(), [pretty(text) for text in table.column_multipliers]
    if table.aspects:  # figure spaces line up the decimal points of rows with fewer digits
        longest = table.decimals.max(axis=0)
        short = (longest - table.decimals).tolist()
        for i, j in np.argwhere((table.decimals == 0) & (longest > 0)).tolist():
            texts[i][j] += "\u2008"  # as wide as the point that it lacks
        pairs = zip(texts, short, strict=True)
        texts = [[text + "\u2007" * n for text, n in zip(*pair, strict=True)] for pair in pairs]
    words = [max(column.heading.split(), key=len) for column in table.columns]
    heads = [words]
    if multipliers:  # a power of ten has a line of its own
        multipliers = [_POWER.sub("\\1\n", text) for text in multipliers]
        heads.append([text.rpartition("\n")[2] for text in multipliers])
    widths = [max(map(len, cells)) + 2 for cells in zip(*heads, *texts, strict=True)]
    stub, size = sum(stub_widths(table)) + 2 * len(table.stub), len(widths)
    cuts = [0, *accumulate(count for _, count in groups(table.columns))]
    cuts = cuts if len(cuts) > 2 else list(range(size + 1))
    for count in range(1, len(cuts)):
        step = -(-(len(cuts) - 1) // count)
        runs = [slice(*ends) for ends in pairwise([*cuts[:-1:step], size])]
        if all(stub + sum(widths[run]) <= most for run in runs):
            break
    for run in runs:
        cells = texts if len(runs) == 1 else [row[run] for row in texts]
        yield Piece(table.columns[run], multipliers[run], cells, stub + sum(widths[run]))
