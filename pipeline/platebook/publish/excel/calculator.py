"""The sheet of the look-up workbook that the user sees. Users' own sheets refer to its cells."""

from collections.abc import Mapping
from itertools import groupby
from typing import NamedTuple

from openpyxl.worksheet.pagebreak import Break

from platebook.publish.excel.form_parts import Units, keep_digits, show_refusal
from platebook.publish.excel.formulas import Page, Term, address
from platebook.publish.site import LIMITS
from platebook.structure.plate import SIDES
from platebook.tables.calculator_outputs import MOST_LOADS, RESULTS, SLAB, Stress
from platebook.tables.lookup import EDGE_CHOICES, MESSAGES, Offer

WIDTHS = [36.0, 22.0, 10.0, 22.0, 12.0, 9.0, 9.0]
SKETCH = "D3"  # its corner

_LAST = len(WIDTHS)
_FIRST_INPUT, _FURTHER, _STATUS = 3, 11, 16  # rows


class Slot(NamedTuple):
    """The cells of one load."""

    type: Term
    size: Term
    height: Term


class Given(NamedTuple):
    units: Term
    edges: list[Term]
    slab: dict[str, Term]
    loads: list[Slot]


class Line(NamedTuple):
    """One result, and how it was worked out."""

    value: Term
    coefficient: Term | None
    multiplier: Term
    doubt: Term | None


class Answer(NamedTuple):
    status: Term
    warnings: Term
    source: Term
    lines: Mapping[str, Line]  # by the result's key


class Form:
    def __init__(self, page: Page, offer: Offer) -> None:
        self.page, self.offer, first = page, offer, offer.first
        self._rows: dict[str, int] = {}
        page.put("A1", "Slab calculator", "title")
        page.paragraph(2, f"Fill in the yellow cells. {LIMITS}", "note", _LAST, 2)
        units = self._input("units", "Units, SI or US", "SI")
        edges = [
            self._input(
                f"edge_{side}",
                f"{side.capitalize()} edge, of length {length}",
                EDGE_CHOICES["CSF".index(kind)],
            )
            for side, length, kind in zip(SIDES, "abab", first["edges"], strict=True)
        ]
        kind = self._input("load_type", "Load type", offer.titles[0])
        slab = {name: self._input(f"slab_{name}", text, first[name]) for name, text, _ in SLAB}
        size = self._input("slab_load", "Size of the load", first["load"])
        height = self._input("load_height", "Fill height from the base (blank: all of b)", None)
        self.given = Given(units, edges, slab, [Slot(kind, size, height), *self._further()])

    def _input(self, name: str, text: str, value: str | float | None) -> Term:
        row = self._rows[name] = _FIRST_INPUT + len(self._rows)
        self.page.sheet.row_dimensions[row].height = 22 if row < _FURTHER else None
        self.page.put(f"A{row}", text)
        return self.page.put(f"B{row}", value, "input", name=name)

    def _further(self) -> list[Slot]:
        page, slots = self.page, []
        page.row(_FURTHER, 4, ["Further loads", "size", None, "height"], "head")
        for k in range(2, MOST_LOADS + 1):
            names = {"D": f"load{k}_type", "E": f"load{k}_size", "G": f"load{k}_height"}
            row = _FURTHER + k - 1
            slots.append(
                Slot(*(page.put(f"{c}{row}", None, "input", name=names[c]) for c in names))
            )
        return slots

    def label(self, units: Units, lists: Mapping[str, Term], sizes: list[Term]) -> None:
        """`sizes` has the unit of each load."""
        page, rows = self.page, self._rows
        page.offer(f"B{rows['units']}", units.systems)
        for side in SIDES:
            page.offer(f"B{rows[f'edge_{side}']}", lists["edges"])
        page.offer(f"B{rows['load_type']}", lists["titles"])
        page.offer(address(_FURTHER + 1, 4, MOST_LOADS - 1), lists["titles"])
        for name, _, dimension in SLAB:
            unit = units.label[dimension] if dimension else self.offer.poissons
            page.put(f"C{rows[f'slab_{name}']}", unit, "unit")
        page.put(f"C{rows['slab_load']}", sizes[0], "unit")
        page.put(f"C{rows['load_height']}", units.label["length"], "unit")
        for row, unit in enumerate(sizes[1:], _FURTHER + 1):
            page.put(f"F{row}", unit, "unit")

    def show(self, units: Units, answer: Answer) -> None:
        page, row = self.page, _STATUS + 2
        page.paragraph(_STATUS, answer.status, "text", _LAST, 3)
        page.sheet.row_dimensions[_STATUS - 1].height = 18
        page.paragraph(_STATUS + 1, answer.warnings, "warning", _LAST, 4)
        show_refusal(page, _STATUS)
        for name, at in ("status", _STATUS), ("warnings", _STATUS + 1):
            page.book.name(name, page.sheet, f"A{at}")
        for group, run in groupby(RESULTS, lambda result: result.group):
            results = list(run)
            are_stresses = isinstance(results[0], Stress)
            self._band(row, group, "" if are_stresses else "coefficient")
            for at, result in enumerate(results, row + 1):
                page.put(f"A{at}", result.label)
                page.put(f"C{at}", units.label[result.dimension], "unit")
                self._line(at, result.key, answer.lines[result.key])
            row += len(results) + 1
            if are_stresses:
                row = self._end_page(row, answer.source)
        keep_digits(page, f"B{_STATUS + 2}:B{row}")
        page.paragraph(row + 1, MESSAGES["notes"], "note", _LAST, 4)
        page.sheet.page_setup.orientation = "portrait"

    def _band(self, row: int, title: str, more: str) -> None:
        texts = [title, "result", None, more or None, "  times" if more else None, None, None]
        for column, text in enumerate(texts, 1):
            self.page.put(address(row, column), text, "band right" if column in (2, 4) else "band")

    def _line(self, row: int, key: str, line: Line) -> None:
        self.page.put(f"B{row}", line.value, "result", "0.00", f"result_{key}")
        if line.coefficient is not None:
            digits = "0.000E+00" if key[0] == "w" else "0.0000"
            self.page.put(f"D{row}", line.coefficient, "right", digits, f"coefficient_{key}")
        self.page.put(f"E{row}", line.multiplier, "unit")
        if line.doubt is not None:
            self.page.put(f"G{row}", line.doubt, "right", '"± "0.000', f"doubt_{key}")

    def _end_page(self, row: int, source: Term) -> int:
        self.page.paragraph(row, source, "note", _LAST, 3)
        self.page.book.name("source", self.page.sheet, f"A{row}")
        self.page.sheet.row_breaks.append(Break(row))
        return row + 1
