"""Worksheet formulas that work out their own results, so that each is written only once."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from math import nan
from typing import Any

import numpy as np
from openpyxl.utils import absolute_coordinate, quote_sheetname
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.worksheet import Worksheet

from platebook.publish.excel.book import Book


def _infix(symbol: str, function: Callable[[Any, Any], Any], swap: bool = False) -> Any:
    def combine(first: Any, second: Any) -> "Term":
        a, b = map(term, (second, first) if swap else (first, second))
        return Term(f"({a.text}{symbol}{b.text})", _tried(function, a.value, b.value))

    return combine


def _tried(function: Callable[..., Any], *values: Any) -> Any:
    """Both branches of an IF are worked out here, and the idle one may well fail."""
    try:
        return function(*values)
    except (TypeError, ValueError, IndexError, ZeroDivisionError):
        return nan


@dataclass(frozen=True)
class Term:
    text: str
    value: Any

    __add__, __radd__ = _infix("+", operator.add), _infix("+", operator.add, swap=True)
    __sub__, __rsub__ = _infix("-", operator.sub), _infix("-", operator.sub, swap=True)
    __mul__, __rmul__ = _infix("*", operator.mul), _infix("*", operator.mul, swap=True)
    __truediv__, __pow__ = _infix("/", operator.truediv), _infix("^", operator.pow)
    __lt__, __gt__ = _infix("<", operator.lt), _infix(">", operator.gt)
    __and__ = _infix("&", lambda a, b: f"{a}{b}")
    equals = _infix("=", operator.eq)


def term(value: Any) -> Term:
    if isinstance(value, Term):
        return value
    return Term(
        '"' + value.replace('"', '""') + '"' if isinstance(value, str) else repr(value).upper(),
        value,
    )


def _function(name: str, function: Callable[..., Any]) -> Callable[..., Term]:
    def call(*arguments: Any) -> Term:
        terms = [term(argument) for argument in arguments]
        text = f"{name}({','.join(t.text for t in terms)})"
        return Term(text, _tried(function, *(t.value for t in terms)))

    return call


def _numbers(*values: Any) -> list[float]:
    flat = (v for value in values for v in (value if isinstance(value, list) else [value]))
    return [value for value in flat if isinstance(value, int | float)]


def _match(value: Any, values: list[Any], kind: int) -> int:
    return 1 + (max(k for k, v in enumerate(values) if v <= value) if kind else values.index(value))


def _index(values: Any, row: int, column: int | None = None) -> Any:
    return values[row - 1] if column is None else values[row - 1][column - 1]


ABS = _function("ABS", abs)
AND = _function("AND", lambda *values: all(values))
COUNT = _function("COUNT", lambda *values: len(_numbers(*values)))
IF = _function("IF", lambda test, yes, no: yes if test else no)
INDEX = _function("INDEX", _index)
ISNUMBER = _function("ISNUMBER", lambda value: isinstance(value, int | float) and value == value)
LEFT = _function("LEFT", lambda text: text[:1])
LEN = _function("LEN", len)
MATCH = _function("MATCH", _match)
MAX = _function("MAX", lambda *values: max(_numbers(*values), default=0))
MIN = _function("MIN", lambda *values: min(_numbers(*values), default=0))
MINVERSE = _function("MINVERSE", np.linalg.inv)
MMULT = _function("MMULT", np.matmul)
NOT = _function("NOT", operator.not_)
OR = _function("OR", lambda *values: any(values))
SUBSTITUTE = _function("SUBSTITUTE", str.replace)
SUMPRODUCT = _function("SUMPRODUCT", lambda values: float(np.sum(values)))
UPPER = _function("UPPER", str.upper)


def total(terms: list[Term]) -> Term:
    return sum(terms[1:], terms[0])


def first_of(*cases: Any) -> Term:
    """Nest IFs: a test, its result, the next test, its result, and last the default."""
    return IF(cases[0], cases[1], first_of(*cases[2:])) if len(cases) > 1 else term(cases[0])


class Page:
    """A sheet whose cells are set by address. Setting one returns a Term that refers to it."""

    def __init__(self, book: Book, sheet: Worksheet) -> None:
        self.book, self.sheet = book, sheet
        self._results = book.results.setdefault(sheet.title, {})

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
        if isinstance(content, Term):
            formula = f"={content.text}"
            cell.value = ArrayFormula(at, formula) if "MMULT" in formula else formula
            self._results[at] = value = value.item() if isinstance(value, np.generic) else value
        else:
            cell.value = content
            cell.data_type = "s" if isinstance(content, str) else cell.data_type
        if name:
            self.book.name(name, self.sheet, at)
        return Term(name or self.range(at, value).text, value)

    def range(self, cells: str, values: Any) -> Term:
        return Term(f"{quote_sheetname(self.sheet.title)}!{absolute_coordinate(cells)}", values)

    def paragraph(self, row: int, content: Any, style: str, columns: int, lines: int = 1) -> Term:
        self.book.merge(self.sheet, row, 1, columns)
        self.sheet.row_dimensions[row].height = 16 * lines
        return self.put(f"A{row}", content, style)
