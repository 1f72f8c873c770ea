"""Sections as worksheets, behind a sheet of notation and linked contents."""

from collections.abc import Sequence
from itertools import pairwise, repeat

import numpy as np
from openpyxl.cell import Cell
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from platebook.publish.excel.book import SKETCH_KEY, Book, pages_across
from platebook.publish.excel.live import add_live_sheet
from platebook.publish.excel.readme import add_readme, list_contents
from platebook.publish.layout import described, groups, stub_widths
from platebook.publish.site import Site, defined_name
from platebook.tables.model import (
    Heading,
    LiveSheet,
    Section,
    Table,
    Text,
    Working,
    mantissa_decimals,
)
from platebook.tables.notation import pretty

_POINTS_A_CHARACTER = 5.6
_LEAST_WIDTH = 100  # in characters, so that the captions of narrow tables have room


def workbook(sections: Sequence[Section], site: Site, title: str) -> bytes:
    book = Book(site, title)
    readme = add_readme(book, title)
    contents = []
    for section in sections:
        writer = _SheetWriter(book, section)
        contents += writer.write()
        for part in section.parts:
            if isinstance(part, LiveSheet):
                sheet = add_live_sheet(book, part)
                contents.append(
                    (sheet.title, "Change a load or a thickness, and it solves again", "", "A1")
                )
    list_contents(book, readme, contents)
    return book.to_bytes()


class _SheetWriter:
    def __init__(self, book: Book, section: Section) -> None:
        self.book, self.section = book, section
        self.widths = _widths(section.tables)
        self.sheet: Worksheet = book.sheet(section.sheet, self.widths, freeze="B3")
        self.sheet.print_title_rows, self.sheet.print_title_cols = "1:1", "A:A"

    def write(self) -> list[tuple[str, str, str, str]]:
        """Return each table's sheet, title, id and first cell."""
        book, sheet, section = self.book, self.sheet, self.section
        book.add(sheet, [book.cell(sheet, section.title, "title")])
        edges = f"{described(section.subject)} {SKETCH_KEY}" if section.subject.edges else ""
        book.add(sheet, [book.cell(sheet, "Contents", "link"), book.cell(sheet, edges or None)])
        book.link(sheet, 2, 1, None, "'Read me'!A1")
        contents = [(sheet.title, section.title, "", "A1")]
        ends = []
        for part in section.parts:
            if isinstance(part, Table):
                contents.append((sheet.title, part.title, part.id, f"A{self._table(part)}"))
                ends.append(book.add(sheet, []))
            elif isinstance(part, Heading):
                row = book.add(sheet, [book.cell(sheet, part.text, "title")])
                sheet.row_dimensions[row].height = 28
            elif isinstance(part, Text):
                self._paragraph(part.text, "warning" if part.warning else "text")
            elif isinstance(part, Working):
                self._paragraph("\n".join(part.lines), "text")
        # openpyxl records the sheet's size from its own cells, and knows nothing of the runs.
        corner = sheet.cell(book.add(sheet, []), len(self.widths))
        sheet.print_area = f"A1:{corner.coordinate}"
        self._break_pages(ends)
        return contents

    def _break_pages(self, ends: list[int]) -> None:
        """Start a new printed page where the next table would not fit on this one."""
        sheet, width = self.sheet, sum(self.widths) / pages_across(self.widths)
        shape = 0.6 if sheet.page_setup.orientation == "landscape" else 1.2
        room, used = shape * max(width, _LEAST_WIDTH) * _POINTS_A_CHARACTER, 0.0
        heights = {row: size.height for row, size in sheet.row_dimensions.items()}
        for start, end in pairwise([0, *ends]):
            height = sum(heights.get(row, 15) for row in range(start + 1, end + 1))
            if used and used + height > room:
                sheet.row_breaks.append(Break(start))
                used = 0
            used += height

    def _paragraph(self, text: str, style: str, first: list[Cell] | None = None) -> int:
        return self.book.paragraph(self.sheet, text, style, self.widths, first)

    def _table(self, table: Table) -> int:
        book, sheet, stub = self.book, self.sheet, len(table.stub)
        top = self._paragraph(f"{table.title}  [{table.id}]", "heading")
        if book.site.chapters:
            book.link(sheet, top, 1, f"../handbook/{self.section.id}.html", table.id)
        lines = f"{described(table.subject)} {pretty(table.formula)}", table.signs, table.accuracy
        edges = table.subject.edges
        if caption := "\n".join(line.strip() for line in lines if line.strip()):
            sketch = [book.cell(sheet, "a →\nb ↓", "sketch", "General", edges)] if edges else None
            self._paragraph(caption, "note", sketch)
        sheet.row_dimensions[book.add(sheet, [])].height = 6

        def heads(texts: Sequence[str]) -> int:
            first, rest = book.cell(sheet, texts[0] or None, "head"), list(texts[1:])
            return book.run(sheet, [first], rest, repeat(book.digits("General", "head")))

        if runs := groups(table.columns):
            row = heads(
                [""] * stub + [text for name, n in runs for text in [name, *[""] * (n - 1)]]
            )
            start = stub + 1
            for _, count in runs:
                book.merge(sheet, row, start, start + count - 1)
                start += count
        first = heads([*table.stub, *(column.heading for column in table.columns)])
        if multipliers := table.column_multipliers:
            heads(["times", *[""] * (stub - 1), *map(pretty, multipliers)])
        last = self._rows(table)
        corner = f"{get_column_letter(stub + len(table.columns))}{last}"
        book.name(defined_name(table.id), sheet, f"A{first}:{corner}")
        if table.all_notes:
            self._paragraph("\n".join(table.all_notes), "note")
        return top

    def _rows(self, table: Table) -> int:
        book, sheet = self.book, self.sheet
        values, decimals = table.rounded().tolist(), table.decimals.tolist()
        formats = {d: book.digits(_fixed(d)) for d in np.unique(table.decimals.clip(0)).tolist()}
        styles = [[formats.get(d, 0) for d in row] for row in decimals]
        for i, j in np.argwhere(table.decimals < 0).tolist():
            digits = mantissa_decimals(values[i][j], decimals[i][j])
            styles[i][j] = book.digits(f"{_fixed(digits)}E+00")
        for (i, j), missing in table.missing.items():
            values[i][j], styles[i][j] = missing.word, book.digits("General", "right")
        for labels, numbers, own in zip(table.rows, values, styles, strict=True):
            stub = [book.cell(sheet, float(t) if table.aspects else t, "stub") for t in labels]
            last = book.run(sheet, stub, numbers, own)
        return last


def _fixed(decimals: int) -> str:
    return f"0.{'0' * decimals}".rstrip(".")


def _widths(tables: Sequence[Table]) -> list[float]:
    """The tables of a sheet stand one above another, so each column suits its widest."""
    widths: list[float] = [10]
    for table in tables:
        whole = [
            len(f"{size:.0f}")
            for size in abs(table.rounded()).max(
                axis=0, initial=0, where=table.values == table.values
            )
        ]
        own = [
            *stub_widths(table),
            *(
                min(w, 9) + max(d, 0) + 2
                for w, d in zip(whole, table.decimals.max(axis=0).tolist(), strict=True)
            ),
        ]
        words = [0] * len(table.stub) + [max(map(len, c.heading.split())) for c in table.columns]
        widths += [0] * (len(own) - len(widths))
        for k, (size, word) in enumerate(zip(own, words, strict=True)):
            widths[k] = max(widths[k], size + 1.5, word + 2, 9.5)
    while sum(widths) < _LEAST_WIDTH:
        widths.append(11)
    return widths
