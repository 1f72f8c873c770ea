"""A sheet of fixed values that is filled in any order, and spelt without openpyxl's cells."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import ceil
from typing import Any

from openpyxl.utils import get_column_letter

from platebook.publish.excel.book import Book
from platebook.publish.excel.drawings import Placed
from platebook.publish.excel.splices import run_xml
from platebook.publish.sketches import Drawing

ROW_HEIGHT = 15.0  # in points
_TALLEST = 409  # Excel's limit
_LONGEST_LINE = 125  # characters, which fit on a screen
_TYPE = {"note": (1.25, 12.5), "heading": (0.9, 16.5)}  # characters to a unit of width, and points


def address(row: int, column: int) -> str:
    return f"{get_column_letter(column)}{row}"


class Canvas:
    def __init__(self, book: Book, name: str, widths: Sequence[float], printed: float) -> None:
        """`printed` is the width of the widest thing to be printed."""
        self.book, self.widths = book, widths
        self.sheet = book.sheet(name, [printed])
        self.heights: dict[int, float] = {}
        self._runs: dict[int, dict[int, str]] = defaultdict(dict)  # by row and first column
        self._merged: list[str] = []

    def run(self, row: int, column: int, values: list[Any], styles: Iterable[int]) -> None:
        self._runs[row][column] = run_xml(row, column, values, styles)

    def put(self, row: int, column: int, value: Any, style: str, digits: str = "General") -> None:
        self.run(row, column, [value], [self.book.digits(digits, style)])

    def link(self, row: int, column: int, place: str, file: str | None = None) -> None:
        self.book.link(self.sheet, row, column, file, place)

    def merge(self, row: int, first: int, last: int) -> None:
        if last > first:
            self._merged.append(f'<mergeCell ref="{address(row, first)}:{address(row, last)}"/>')

    def tall(self, row: int, points: float) -> None:
        self.heights[row] = min(max(self.heights.get(row, ROW_HEIGHT), points), _TALLEST)

    def paragraph(self, row: int, first: int, last: int, text: str, style: str) -> None:
        """Wrap text across these columns, or across as many of them as fit on a screen."""
        end, room = first, self.widths[first - 1]
        while end < last and room + self.widths[end] < _LONGEST_LINE:
            end, room = end + 1, room + self.widths[end]
        self.put(row, first, text, style)
        self.merge(row, first, end)
        density, height = _TYPE.get(style, (1, 16))
        self.tall(row, height * sum(len(line) // (room * density) + 1 for line in text.split("\n")))

    def draw(self, row: int, column: int, drawing: Drawing, scale: float = 1.0) -> int:
        """Return the first row under it, if the rows have the usual height."""
        self.sheet._images.append(Placed(drawing, row, column, scale))
        return row + ceil(0.75 * scale * drawing.height / ROW_HEIGHT) + 1

    def close(self) -> None:
        columns = "".join(
            f'<col min="{k}" max="{k}" width="{width:g}" customWidth="1"/>'
            for k, width in enumerate(self.widths, 1)
        )
        rows = "".join(map(self._row, sorted({*self._runs, *self.heights})))
        merged = f"<mergeCells>{''.join(self._merged)}</mergeCells>" * bool(self._merged)
        body = f"<cols>{columns}</cols><sheetData>{rows}</sheetData>{merged}"
        self.book.bodies[self.sheet.title] = address(max(self._runs), len(self.widths)), body

    def _row(self, row: int) -> str:
        height = f' ht="{self.heights[row]:g}" customHeight="1"' if row in self.heights else ""
        runs = sorted(self._runs.get(row, {}).items())
        return f'<row r="{row}"{height}>{"".join(xml for _, xml in runs)}</row>'
