"""A workbook with the house styles, reproducible bytes, and formulas that keep their results."""

import os
from bisect import bisect
from collections.abc import Iterable, Iterator
from datetime import datetime
from io import BytesIO
from itertools import accumulate
from typing import Any
from zipfile import ZipFile

os.environ["OPENPYXL_LXML"] = "False"  # read on import; lxml spells the same XML differently

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import absolute_coordinate, get_column_letter, quote_sheetname
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from platebook.publish.archive import write_zip
from platebook.publish.excel.drawings import Writer
from platebook.publish.excel.splices import bulk_xml, run_xml, with_body, with_results, with_runs
from platebook.publish.site import Site

_INK, _LINE = "173A5E", Side("thin", "9AA8B5")
_EDGES = {"C": Side("thick", _INK), "S": Side("mediumDashed", _INK), "F": Side()}
_LONGEST_LINE = 125  # characters, which fit on a screen


def _font(**more: Any) -> Font:
    return Font(**{"name": "Calibri", "size": 11} | more)


def _fill(colour: str) -> PatternFill:
    return PatternFill("solid", fgColor=colour)


_WRAPPED = Alignment(wrap_text=True, vertical="top")
_CENTRED = Alignment("center", "center", wrap_text=True)
_STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "title": {"font": _font(size=15, bold=True, color=_INK)},
    "heading": {"font": _font(size=12, bold=True, color=_INK), "alignment": _WRAPPED},
    "text": {"alignment": _WRAPPED},
    "note": {"font": _font(size=9, color="4A5866"), "alignment": _WRAPPED},
    "warning": {"font": _font(bold=True, color="9C2B1F"), "alignment": _WRAPPED},
    "link": {
        "font": _font(color="175CA0", underline="single"),
        "alignment": Alignment(vertical="top"),
    },
    "head": {
        "font": _font(bold=True),
        "fill": _fill("E6EDF4"),
        "alignment": _CENTRED,
        "border": Border(bottom=_LINE, left=_LINE),
    },
    "band": {"font": _font(bold=True, color=_INK), "fill": _fill("E6EDF4")},
    "band right": {
        "font": _font(color=_INK),
        "fill": _fill("E6EDF4"),
        "alignment": Alignment("right"),
    },
    "centre": {"alignment": _CENTRED},
    "stub": {"font": _font(bold=True), "alignment": Alignment("left")},
    "unit": {"alignment": Alignment("left", indent=1)},
    "left": {"alignment": Alignment("left")},
    "right": {"alignment": Alignment("right")},
    "result": {"font": _font(bold=True), "alignment": Alignment("right")},
    "input": {
        "fill": _fill("FFF6D6"),
        "alignment": Alignment("right"),
        "border": Border(_LINE, _LINE, _LINE, _LINE),
    },
    "sketch": {"fill": _fill("F1F5F9"), "alignment": _CENTRED},
    "remark": {"alignment": Alignment("left", wrap_text=True, indent=1)},
}


def pages_across(widths: list[float]) -> int:
    return int(sum(widths) // 300 + 1)


class Book:
    def __init__(self, site: Site, title: str) -> None:
        self.site, self.workbook = site, Workbook()
        self.workbook.remove(self.workbook.worksheets[0])
        properties = self.workbook.properties
        properties.title, properties.creator = title, "platebook"
        properties.created = properties.modified = datetime(2000, 1, 1)
        self._styles: dict[tuple[str, str, str], Any] = {}
        self._runs: dict[str, dict[int, str]] = {}  # by sheet and row
        self._numbers: dict[tuple[str, str], int] = {}  # of the styles
        self.bodies: dict[str, tuple[str, str]] = {}  # of each canvas: its last cell and its XML
        self.results: dict[str, dict[str, Any]] = {}  # of the formulas, by sheet and cell

    def sheet(self, name: str, widths: list[float], freeze: str | None = None) -> Worksheet:
        stem, count = name, 1
        while name.lower() in map(str.lower, self.workbook.sheetnames):
            count += 1
            name = f"{stem[:26]} ({count})"
        sheet = self.workbook.create_sheet(name)
        for k, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(k)].width = width
        sheet.freeze_panes, sheet.sheet_view.showGridLines = freeze, False
        sheet.page_setup.orientation = "landscape" if sum(widths) > 105 else "portrait"
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = pages_across(widths), 0
        sheet.page_margins.top = sheet.page_margins.bottom = 0.75
        sheet.page_margins.left = sheet.page_margins.right = 0.5
        sheet.oddFooter.left.text = self.site.stamp[:90].replace("&", "&&")
        sheet.oddFooter.right.text = "&A, page &P of &N"
        return sheet

    def style(self, name: str, number_format: str = "General", edges: str = "") -> Any:
        """Return a style that many cells can share, which is far quicker than styling each."""
        key = name, number_format, edges
        if key not in self._styles:
            cell = Cell(self.workbook.worksheets[0])
            for attribute, value in _STYLES[name].items():
                setattr(cell, attribute, value)
            if edges:
                top, right, bottom, left = (_EDGES[kind] for kind in edges)
                cell.border = Border(left, right, top, bottom)
            cell.number_format = number_format
            self._styles[key] = cell._style
        return self._styles[key]

    def cell(self, sheet: Worksheet, value: Any, style: str = "plain", *more: str) -> Cell:
        """Text stays text, even if it looks like a formula."""
        cell = Cell(sheet, value=value, style_array=self.style(style, *more))
        if isinstance(value, str):
            cell.data_type = "s"
        return cell

    def add(self, sheet: Worksheet, cells: list[Any]) -> int:
        """Append a row, and return its number."""
        sheet.append(cells)
        return sheet._current_row

    def digits(self, number_format: str, style: str = "plain") -> int:
        """Return the number by which `run` knows a style."""
        if (key := (style, number_format)) not in self._numbers:
            self._numbers[key] = self.workbook._cell_styles.add(self.style(*key))
        return self._numbers[key]

    def run(
        self, sheet: Worksheet, labels: list[Any], values: list[Any], styles: Iterable[int]
    ) -> int:
        """Append a row of labels and then many numbers, and return its number."""
        row = self.add(sheet, labels)
        self._runs.setdefault(sheet.title, {})[row] = run_xml(row, len(labels) + 1, values, styles)
        return row

    def bulk(self, sheet: Worksheet, values: list[Any]) -> int:
        """Append a row with no styles, in the fewest bytes, and return its number."""
        row = self.add(sheet, [self.cell(sheet, values[0])])
        self._runs.setdefault(sheet.title, {})[row] = bulk_xml(values[1:])
        return row

    def link(
        self, sheet: Worksheet, row: int, column: int, file: str | None, place: str | None
    ) -> None:
        cell = sheet.cell(row, column)
        cell.hyperlink = Hyperlink(cell.coordinate, location=place, target=file)

    def paragraph(
        self,
        sheet: Worksheet,
        text: str,
        style: str,
        widths: list[float],
        first: list[Any] | None = None,
    ) -> int:
        """Add text that wraps across the columns, after any `first` cells."""
        start = len(first or ())
        widths = widths[: bisect(list(accumulate(widths)), _LONGEST_LINE) + 1]
        row = self.add(sheet, [*(first or ()), self.cell(sheet, text, style)])
        self.merge(sheet, row, start + 1, len(widths))
        room = sum(widths[start:]) * (1.25 if style == "note" else 0.9 if style == "heading" else 1)
        lines = sum(len(line) // room + 1 for line in text.split("\n"))
        height = max(lines * (12.5 if style == "note" else 16), 42 * start)
        sheet.row_dimensions[row].height = min(height, 409)  # Excel's limit
        return row

    def merge(self, sheet: Worksheet, row: int, first: int, last: int) -> None:
        if last > first:  # `merge_cells` would search all the ranges so far
            sheet.merged_cells.ranges.add(
                CellRange(min_col=first, min_row=row, max_col=last, max_row=row)
            )

    def name(self, name: str, sheet: Worksheet, cells: str) -> None:
        place = f"{quote_sheetname(sheet.title)}!{absolute_coordinate(cells)}"
        self.workbook.defined_names[name] = DefinedName(name, attr_text=place)

    def to_bytes(self) -> bytes:
        for sheet in self.workbook.worksheets:  # a set, whose order would change with the hash seed
            sheet.merged_cells.__dict__["ranges"] = sorted(
                sheet.merged_cells.ranges, key=lambda r: r.bounds
            )
        raw, packed = BytesIO(), BytesIO()
        Writer(self.workbook, ZipFile(raw, "w")).save()
        write_zip(packed, self._members(ZipFile(raw)))
        return packed.getvalue()

    def _members(self, archive: ZipFile) -> Iterator[tuple[str, bytes]]:
        titles = {sheet.path[1:]: sheet.title for sheet in self.workbook.worksheets}
        for name in sorted(archive.namelist()):
            xml, title = archive.read(name).decode(), titles.get(name)
            xml = xml.replace("\r\n", "\n")  # on Windows, openpyxl writes a cell's line breaks so
            if title in self.results:
                xml = with_results(xml, self.results[title])
            if title in self.bodies:
                xml = with_body(xml, *self.bodies.pop(title))
            if title in self._runs:
                xml = with_runs(xml, self._runs[title])
            yield name, xml.encode()
