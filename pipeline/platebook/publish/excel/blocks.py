"""One table on a sheet: its caption, headings, numbers and notes."""

from functools import lru_cache
from itertools import repeat

import numpy as np

from platebook.publish.excel.canvas import Canvas, address
from platebook.publish.layout import described, groups, is_number, ratio_decimals, stub_widths
from platebook.publish.site import defined_name
from platebook.tables.digits import mantissa_decimals
from platebook.tables.model import Table
from platebook.tables.notation import pretty

_WIDEST_LABEL = 60  # in characters


def widths_of(table: Table, widest_remark: int = 50) -> list[float]:
    largest = np.fmax.reduce(np.abs(table.values), axis=0, initial=1)
    whole = np.minimum(np.log10(largest).astype(int) + 1, 9)
    numbers = whole + table.decimals.max(axis=0, initial=0) + 3.5
    words = (max(map(len, column.heading.split())) + 2 for column in table.columns)
    remarks = (max(map(len, (name, *texts))) + 2 for name, texts in table.remarks.items())
    return [
        *(min(max(size + 1.5, 9.5), _WIDEST_LABEL) for size in stub_widths(table)),
        *(max(*sizes, 8.5) for sizes in zip(numbers.tolist(), words, strict=True)),
        *(min(size, widest_remark) for size in remarks),
    ]


def head_rows(table: Table) -> int:
    return 1 + bool(groups(table.columns)) + bool(table.column_multipliers)


def write_caption(canvas: Canvas, table: Table, page: str, row: int, first: int, last: int) -> None:
    """Fill two rows: the title, and how a value becomes a result."""
    canvas.paragraph(row, first, last, f"{table.title}  [{table.id}]", "heading")
    if canvas.book.site.chapters:
        canvas.link(row, first, table.id, f"../handbook/{page}.html")
    about = f"{table.cited and table.cited + '.'} {described(table.subject)}".strip()
    if text := "\n".join(filter(None, [about, pretty(table.formula)])):
        canvas.paragraph(row + 1, first, last, text, "note")


def write_table(canvas: Canvas, table: Table, row: int, first: int, last: int) -> int:
    """Its numbers start in `row`, under its headings. Return the row after its notes."""
    top = _write_heads(canvas, table, row, first)
    _write_labels(canvas, table, row, first)
    _write_numbers(canvas, table, row, first + len(table.stub))
    after, end = row + len(table.rows), first + len(table.stub) + len(table.columns)
    for k, texts in enumerate(table.remarks.values()):
        room = last if k + 1 == len(table.remarks) else end + k
        for i, text in enumerate(texts):
            canvas.paragraph(row + i, end + k, room, text, "remark")
    cells = f"{address(top, first)}:{address(after - 1, end - 1)}"
    canvas.book.name(defined_name(table.id), canvas.sheet, cells)
    if notes := "\n".join(filter(None, [table.signs, table.accuracy, *table.all_notes])):
        canvas.paragraph(after, first, last, notes, "note")
    return after + 1


def _write_heads(canvas: Canvas, table: Table, below: int, first: int) -> int:
    """Return the row of the columns' own headings."""
    book, stub = canvas.book, len(table.stub)
    head, row = book.digits("General", "head"), below - 1 - bool(table.column_multipliers)
    if multipliers := table.column_multipliers:
        texts = ["times", *[""] * (stub - 1), *map(pretty, multipliers)]
        canvas.run(row + 1, first, texts, repeat(head))
    texts = [*table.stub, *(column.heading for column in table.columns), *table.remarks]
    values, formats = zip(*map(_label, texts), strict=True)
    canvas.run(row, first, list(values), (book.digits(digits, "head") for digits in formats))
    sizes = zip(texts, canvas.widths[first - 1 :], strict=False)
    canvas.tall(row, 15.5 * max(_lines(text, width) for text, width in sizes))
    start = first + stub
    for name, count in groups(table.columns):
        canvas.run(row - 1, start, [name, *[""] * (count - 1)], repeat(head))
        canvas.merge(row - 1, start, start + count - 1)
        canvas.tall(row - 1, 15.5 * _lines(name, sum(canvas.widths[start - 1 :][:count])))
        start += count
    return row


def _lines(text: str, width: float) -> int:
    return 1 if len(text) + 1 < width else min(len(text.split()), int(len(text) // (width - 3)) + 1)


@lru_cache(4096)
def _label(text: str, decimals: int | None = None) -> tuple[str | float, str]:
    """Return a label as a cell holds it, and its format."""
    if not is_number(text):
        return text, "General"
    return float(text), _fixed(len(text.partition(".")[2]) if decimals is None else decimals)


def _write_labels(canvas: Canvas, table: Table, row: int, first: int) -> None:
    for k, labels in enumerate(zip(*table.rows, strict=True)):
        decimals = ratio_decimals(table.stub[k], labels)
        for i, text in enumerate(labels):
            value, digits = _label(text, decimals)
            canvas.put(row + i, first + k, value, "stub", digits)


def _write_numbers(canvas: Canvas, table: Table, row: int, first: int) -> None:
    book, values, decimals = canvas.book, table.rounded().tolist(), table.decimals.tolist()
    formats = {d: book.digits(_fixed(d)) for d in np.unique(table.decimals.clip(0)).tolist()}
    styles = [[formats.get(d, 0) for d in own] for own in decimals]
    for i, j in np.argwhere(table.decimals < 0).tolist():
        digits = mantissa_decimals(values[i][j], decimals[i][j])
        styles[i][j] = book.digits(f"{_fixed(digits)}E+00")
    for (i, j), missing in table.missing.items():
        values[i][j], styles[i][j] = missing.word, book.digits("General", "right")
    for i, (numbers, own) in enumerate(zip(values, styles, strict=True)):
        canvas.run(row + i, first, numbers, own)


def _fixed(decimals: int) -> str:
    return f"0.{'0' * decimals}".rstrip(".")
