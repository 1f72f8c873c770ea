"""How a table is headed and cut, whatever it is rendered to."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from platebook.structure.plate import in_words, label
from platebook.tables.model import Column, Subject, Table
from platebook.tables.notation import pretty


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
        f"{name} = {label(value)}"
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


def pieces(table: Table, most: int) -> Iterator[Piece]:
    """Cut a table into even runs of whole groups, none wider than `most` characters."""
    texts, multipliers = table.texts(), [pretty(text) for text in table.column_multipliers]
    if table.aspects:  # figure spaces line up the decimal points of rows with fewer digits
        short = (table.decimals.max(axis=0) - table.decimals).tolist()
        pairs = zip(texts, short, strict=True)
        texts = [[text + "\u2007" * n for text, n in zip(*pair, strict=True)] for pair in pairs]
    words = [max(column.heading.split(), key=len) for column in table.columns]
    widths = [max(map(len, cells)) + 2 for cells in zip(words, *texts, strict=True)]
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
