"""Worksheet formulas that work out their own results, so that each is written only once."""

import operator
from bisect import bisect
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from math import isfinite, log, nan
from typing import Any

import numpy as np
from openpyxl.utils import absolute_coordinate, get_column_letter, quote_sheetname
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.worksheet import Worksheet

from platebook.publish.excel.book import Book

_COMPARISON, _JOINING, _SUM, _PRODUCT, _POWER, _ATOM = range(6)  # how tightly each binds


def _infix(symbol: str, rank: int, function: Callable[[Any, Any], Any], swap: bool = False) -> Any:
    def combine(first: Any, second: Any) -> "Term":
        a, b = map(term, (second, first) if swap else (first, second))
        left = a.text if a.rank >= rank else f"({a.text})"
        right = b.text if b.rank > rank else f"({b.text})"
        return Term(left + symbol + right, _tried(function, a.value, b.value), rank)

    return combine


def _tried(function: Callable[..., Any], *values: Any) -> Any:
    """Both branches of an IF are worked out here, and the idle one may well fail."""
    try:
        with np.errstate(all="ignore"):
            return function(*values)
    except (TypeError, ValueError, IndexError, ArithmeticError):
        return nan


def _joined(*values: Any) -> str:
    return "".join(f"{v:.15g}" if isinstance(v, float) else str(v) for v in values)


@dataclass(frozen=True)
class Term:
    """The value of an empty cell is None, and that of a range a list or an array."""

    text: str
    value: Any
    rank: int = _ATOM

    __add__, __radd__ = (_infix("+", _SUM, operator.add, swap) for swap in (False, True))
    __sub__, __rsub__ = (_infix("-", _SUM, operator.sub, swap) for swap in (False, True))
    __mul__, __rmul__ = (_infix("*", _PRODUCT, operator.mul, swap) for swap in (False, True))
    __truediv__ = _infix("/", _PRODUCT, operator.truediv)
    __rtruediv__ = _infix("/", _PRODUCT, operator.truediv, swap=True)
    __pow__ = _infix("^", _POWER, operator.pow)
    __and__, __rand__ = (_infix("&", _JOINING, _joined, swap) for swap in (False, True))
    __lt__, __gt__ = _infix("<", _COMPARISON, operator.lt), _infix(">", _COMPARISON, operator.gt)
    __le__, __ge__ = _infix("<=", _COMPARISON, operator.le), _infix(">=", _COMPARISON, operator.ge)
    equals = _infix("=", _COMPARISON, operator.eq)


def term(value: Any) -> Term:
    if isinstance(value, Term):
        return value
    if isinstance(value, str):
        if len(value) > 255:  # Excel's limit for a text in a formula
            return term(value[:255]) & value[255:]
        return Term('"' + value.replace('"', '""') + '"', value)
    return Term(str(value).upper(), value, _SUM if value < 0 else _ATOM)


def _function(name: str, function: Callable[..., Any]) -> Callable[..., Term]:
    def call(*arguments: Any) -> Term:
        terms = [term(argument) for argument in arguments]
        text = f"{name}({','.join(t.text for t in terms)})"
        return Term(text, _tried(function, *(t.value for t in terms)))

    return call


def _flat(values: Iterable[Any]) -> Iterator[Any]:
    for value in values:
        yield from _flat(value) if isinstance(value, list | np.ndarray) else [value]


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float | np.number) and value == value


def _numbers(*values: Any) -> list[float]:
    return list(filter(_is_number, _flat(values)))


def _match(value: Any, values: Any, kind: int) -> float:
    flat = values.ravel().tolist() if isinstance(values, np.ndarray) else values
    return (bisect(flat, value) or nan) if kind else 1 + flat.index(value)


def _index(values: Any, row: int, column: int | None = None) -> Any:
    """Column 0 is the whole row."""
    if column is None:
        return (values.ravel() if isinstance(values, np.ndarray) else values)[int(row) - 1]
    return values[int(row) - 1][int(column) - 1] if column else values[int(row) - 1]


def _upper(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return np.array([_upper(one) for one in value.ravel()]).reshape(value.shape)
    return "" if value is None else str(value).upper()


def _sum_of_products(*arrays: Any) -> float:
    return float(np.prod(np.array([np.ravel(a) for a in arrays], dtype=float), axis=0).sum())


ABS = _function("ABS", abs)
AND = _function("AND", lambda *values: all(values))
COUNT = _function("COUNT", lambda *values: len(_numbers(*values)))
IF = _function("IF", lambda test, yes, no: yes if test else no)
INDEX = _function("INDEX", _index)
ISNUMBER = _function("ISNUMBER", _is_number)
LEFT = _function("LEFT", lambda text: text[:1])
LEN = _function("LEN", lambda value: 0 if value is None else len(str(value)))
LN = _function("LN", log)
MATCH = _function("MATCH", _match)
MAX = _function("MAX", lambda *values: max(_numbers(*values), default=0))
MIN = _function("MIN", lambda *values: min(_numbers(*values), default=0))
MINVERSE = _function("MINVERSE", np.linalg.inv)
MMULT = _function("MMULT", np.matmul)
NOT = _function("NOT", operator.not_)
OR = _function("OR", lambda *values: any(values))
SUBSTITUTE = _function("SUBSTITUTE", str.replace)
SUMPRODUCT = _function("SUMPRODUCT", _sum_of_products)
UPPER = _function("UPPER", _upper)


def total(terms: list[Term]) -> Term:
    return sum(terms[1:], terms[0])


def first_of(*cases: Any) -> Term:
    """Nest IFs: a test, its result, the next test, its result, and last the default."""
    return IF(cases[0], cases[1], first_of(*cases[2:])) if len(cases) > 1 else term(cases[0])


def place_in(value: Term, options: Term) -> Term:
    """Count from 1, and give 0 for a value that is not among the options."""
    return IF(ISNUMBER(found := MATCH(value, options, 0)), found, 0)


def is_blank(cell: Term) -> Term:
    return LEN(cell).equals(0)


def size_of(*cells: Term) -> Term:
    return MAX(MAX(*cells), 0 - MIN(*cells))


def address(row: int, column: int, rows: int = 1, columns: int = 1) -> str:
    first = f"{get_column_letter(column)}{row}"
    return (
        first
        if rows == columns == 1
        else f"{first}:{address(row + rows - 1, column + columns - 1)}"
    )


class Page:
    """A sheet whose cells are set by address. Setting one returns a Term that refers to it."""

    def __init__(self, book: Book, sheet: Worksheet) -> None:
        self.book, self.sheet = book, sheet
        self._results = book.results.setdefault(sheet.title, {})
        self._values: dict[tuple[int, int], Any] = {}
        self._prefix = f"{quote_sheetname(sheet.title)}!"

    def put(
        self,
        at: str,
        content: Any,
        style: str = "plain",
        number_format: str = "General",
        name: str = "",
    ) -> Term:
        cell = self.sheet[at]
        cell._style = self.book.style(style, number_format)
        value = content.value if isinstance(content, Term) else content
        value = value.item() if isinstance(value, np.generic) else value
        if isinstance(content, Term):
            if isinstance(value, float) and not isfinite(value):  # Excel would refuse the file
                raise ValueError(f"{self.sheet.title}!{at} has no result: {content.text}")
            formula = self._formula(content)
            cell.value = ArrayFormula(at, formula) if "MMULT" in formula else formula
            self._results[at] = value
        else:
            cell.value = value
            cell.data_type = "s" if isinstance(value, str) else cell.data_type
        self._values[cell.row, cell.column] = value
        if name:
            self.book.name(name, self.sheet, at)
        return Term(name or self.range(at, value).text, value)

    def row(
        self,
        row: int,
        column: int,
        contents: Iterable[Any],
        style: str = "plain",
        number_format: str = "General",
    ) -> list[Term]:
        cells = enumerate(contents, column)
        return [self.put(address(row, k), content, style, number_format) for k, content in cells]

    def spill(self, row: int, column: int, content: Term, number_format: str = "General") -> Term:
        """Enter one array formula over as many cells as its value fills."""
        values = np.asarray(content.value, dtype=float)
        for k, numbers in enumerate(values.tolist()):
            self.row(row + k, column, numbers, "plain", number_format)
        cells, first = address(row, column, *values.shape), address(row, column)
        self.sheet[first] = ArrayFormula(cells, self._formula(content))
        self._results[first] = float(values[0, 0])
        return self.range(cells, values)

    def block(self, row: int, column: int, rows: int = 1, columns: int = 1, name: str = "") -> Term:
        """Refer to cells that have been set."""
        values = [[self._values[row + i, column + j] for j in range(columns)] for i in range(rows)]
        cells, numeric = address(row, column, rows, columns), all(map(_is_number, _flat(values)))
        if name:
            self.book.name(name, self.sheet, cells)
        found = np.array(values, dtype=float if numeric else object)
        return Term(name or self.range(cells, found).text, found)

    def range(self, cells: str, values: Any) -> Term:
        return Term(self._prefix + absolute_coordinate(cells), values)

    def paragraph(self, row: int, content: Any, style: str, columns: int, lines: int = 1) -> Term:
        self.book.merge(self.sheet, row, 1, columns)
        self.sheet.row_dimensions[row].height = (13 if style == "note" else 16) * lines + 1
        return self.put(f"A{row}", content, style)

    def band(self, row: int, text: Any, first: int, last: int) -> None:
        self.book.merge(self.sheet, row, first, last)
        self.put(address(row, first), text, "band")

    def offer(self, at: str, options: Term, strict: bool = True) -> None:
        """Give a cell a drop-down list."""
        rule = DataValidation("list", formula1=options.text, showErrorMessage=strict)
        rule.add(at)
        self.sheet.add_data_validation(rule)

    def _formula(self, content: Term) -> str:
        return "=" + content.text.replace(self._prefix, "")
