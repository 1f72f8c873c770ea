"""What the calculating workbooks share: units, lists, lines of working, and warnings."""

import operator
from collections.abc import Iterable, Sequence
from functools import reduce
from typing import Any

from openpyxl.formatting.rule import Rule
from openpyxl.styles import Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.worksheet.worksheet import Worksheet

from platebook.publish.excel.formulas import (
    AND,
    IF,
    INDEX,
    ISNUMBER,
    MAX,
    Page,
    Term,
    address,
    place_in,
)
from platebook.tables.calculator_cautions import CAUTIONS, MEASURES
from platebook.tables.calculator_units import SYSTEMS, UNITS

NO_ANSWER = "no answer"


class Steps:
    """Lines of working, one under another, each with its title in column A."""

    def __init__(self, page: Page, title: str) -> None:
        self.page, self.last = page, 2
        page.put("A1", title, "title")

    def many(self, title: str, values: Iterable[Any], style: str = "left") -> list[Term]:
        self.last += 1
        self.page.put(f"A{self.last}", title, "head" if style == "head" else "plain")
        return self.page.row(self.last, 2, values, style)

    def one(self, title: str, value: Any) -> Term:
        return self.many(title, [value])[0]

    def listed(self, title: str, values: Sequence[Any]) -> Term:
        """Add a line, and refer to the whole of it."""
        self.many(title, values)
        return self.page.block(self.last, 2, 1, len(values))

    def heading(self, title: str, columns: Iterable[Any] = ()) -> None:
        self.last += 1
        self.many(title, columns, "head")


class Units:
    """The label of each unit that the user chose, and its size in kN and m."""

    def __init__(self, steps: Steps, choice: Term) -> None:
        steps.heading("Units, and their sizes in kN and m", [*SYSTEMS, *SYSTEMS, "chosen", "size"])
        page = steps.page
        self.systems = page.block(steps.last, 2, 1, 2)
        self.number = steps.one("Number of the chosen units", place_in(choice, self.systems))
        self.label: dict[str, Term] = {}
        self.size: dict[str, Term] = {}
        for name, units in UNITS.items():
            steps.many(name.capitalize(), [*(u.label for u in units), *(u.size for u in units)])
            pairs = (page.block(steps.last, column, 1, 2) for column in (2, 4))
            chosen = (INDEX(pair, MAX(self.number, 1)) for pair in pairs)
            self.label[name], self.size[name] = page.row(steps.last, 6, chosen, "left")
        steps.last += 1


def answer(status: Term, value: Any, otherwise: str = NO_ANSWER) -> Term:
    """`status` is empty, or says why there is no answer."""
    return IF(status.equals(""), value, otherwise)


def cautions(steps: Steps, status: Term, span: Term, h: Term, E: Term, w: Term, q: Term) -> Term:
    """Return the warnings that apply, in one text. In kN and m; q is the mean load."""
    measures = {"thickness": h / span, "deflection": w / h, "modulus": E, "load": q}
    steps.heading("Warnings", ["value", "above", "below"])
    texts = []
    for caution in CAUTIONS:
        value = IF(status.equals(""), measures[caution.measure], "")
        found, low, high = steps.many(MEASURES[caution.measure], [value, caution.low, caution.high])
        applies = AND(ISNUMBER(found), found > low, found <= high)
        texts.append(steps.page.put(f"E{steps.last}", IF(applies, f"{caution.text} ", "")))
    return reduce(operator.and_, texts)


def print_only(form: Page) -> None:
    """Open the workbook at this sheet, and leave the working out when all of it is printed."""
    workbook = form.book.workbook
    workbook.active = form.sheet
    for sheet in workbook.worksheets:
        sheet.sheet_view.tabSelected = sheet is form.sheet
        if sheet is not form.sheet:
            sheet.print_area = address(sheet.max_row + 2, 1)


def protect(sheet: Worksheet) -> None:
    """Formulas need these rows in order. Filtering is harmless, and there is no password."""
    sheet.sheet_view.showGridLines = sheet.protection.sheet = True
    sheet.protection.autoFilter = sheet.protection.formatColumns = False


def show_refusal(page: Page, row: int) -> None:
    refused = Rule("expression", formula=[f'LEFT($A${row},2)="No"'])
    refused.dxf = DifferentialStyle(font=Font(bold=True, color="9C2B1F"))
    page.sheet.conditional_formatting.add(address(row, 1), refused)


def keep_digits(page: Page, cells: str) -> None:
    """A small result gets more decimals, or an exponent."""
    formats = (
        ("0", NumberFormat(1, "0")),
        ("0.01", NumberFormat(11, "0.00E+00")),
        ("1", NumberFormat(200, "0.0000")),
    )
    for size, digits in formats:
        small = Rule("cellIs", operator="between", formula=[f"-{size}", size], stopIfTrue=True)
        small.dxf = DifferentialStyle(numFmt=digits)
        page.sheet.conditional_formatting.add(cells, small)
