"""The look-up workbook: the flat data, and the formulas that interpolate in it."""

from collections.abc import Iterable
from itertools import repeat
from typing import Any

import pandas as pd
from openpyxl.utils import get_column_letter

from platebook.publish.excel.book import Book
from platebook.publish.excel.calculator import add_inputs, add_results
from platebook.publish.excel.formulas import (
    AND,
    COUNT,
    IF,
    INDEX,
    ISNUMBER,
    LEFT,
    LEN,
    MATCH,
    MIN,
    NOT,
    OR,
    SUBSTITUTE,
    UPPER,
    Page,
    Term,
    first_of,
)  # fmt: skip
from platebook.publish.excel.readme import add_readme, list_contents
from platebook.publish.site import Site
from platebook.structure.catalogue import Cases
from platebook.structure.plate import SIDES
from platebook.tables.lookup import EDGE_CHOICES, MESSAGES, OUTPUTS, SAME, outside, weights, window
from platebook.tables.model import Series
from platebook.tables.notation import LOAD_NAMES, LOAD_WORDS

_CASE = ["edges", "poisson", "load", "aspect"]


def lookup_workbook(cases: Cases, found: Iterable[Series], site: Site, title: str) -> bytes:
    book = Book(site, title)
    readme = add_readme(book, title, ("Go to the calculator", "Calculator"))
    form = Page(book, book.sheet("Calculator", [42, 21, 9, 14, 11, 14]))
    work = Page(book, book.sheet("Working", [40, *[14] * 4]))
    lists = _lists(Page(book, book.sheet("Lists", [10, 10, 22, 60, 22], "A2")), cases)
    data = _data(book, cases, found)
    given = add_inputs(form, cases, lists)
    status, rows, weights = _working(work, cases, given, lists, data)
    add_results(form, given, status, data["values"], rows, weights)
    contents = {
        "Calculator": "Pick the edges and the load, and read the moments and the deflection",
        "Working": "How the calculator finds and weighs four rows of the data",
        "Lists": "The choices",
        "Data": "The design coefficients, with the further ratios and digits for interpolation",
    }
    list_contents(book, readme, [(name, text, "", "A1") for name, text in contents.items()])
    return book.to_bytes()


def _lists(page: Page, cases: Cases) -> dict[str, Term]:
    columns: dict[str, tuple[str, list]] = {
        "patterns": ("Pattern", list(cases.edges)),
        "poissons": ("ν", list(cases.poisson_ratios)),
        "loads": ("Load", list(LOAD_NAMES.values())),
        "load_words": ("Meaning", list(LOAD_WORDS.values())),
        "edges": ("Edge", list(EDGE_CHOICES)),
    }
    lists = {}
    for column, (name, (heading, values)) in zip("ABCDE", columns.items(), strict=True):
        page.put(f"{column}1", heading, "head")
        for row, value in enumerate(values, 2):
            page.put(f"{column}{row}", value, "centre")
        lists[name] = page.range(f"{column}2:{column}{len(values) + 1}", values)
    return lists


def _key(pattern: Any, poisson: Any, load: Any, aspect: Any) -> Any:
    """Join the places in the lists, and b/a, into one number that grows down the data."""
    return pattern * 100_000 + poisson * 1000 + load * 100 + aspect


def _data(book: Book, cases: Cases, found: Iterable[Series]) -> dict[str, Term]:
    rows = []
    for one in found:
        _, edges, _, poisson, load = one.subject
        pattern, number = cases.edges.index(edges) + 1, cases.poisson_ratios.index(poisson) + 1
        kind = [*LOAD_NAMES].index(load) + 1
        for k, (aspect, values) in enumerate(zip(one.aspects, one.rows, strict=True)):
            start, key = window(one.aspects, k), _key(pattern, number, kind, aspect)
            rows.append(
                [
                    edges,
                    poisson,
                    load,
                    aspect,
                    *values,
                    round(key, 8),
                    0 if start is None else k - start + 1,
                ]
            )
    names = [*_CASE, *(output.key for output in OUTPUTS), "key", "place_in_cubic"]
    frame = pd.DataFrame(rows, columns=names, dtype=object).sort_values("key")
    sheet = book.sheet("Data", [max(12, len(name) + 5) for name in names], "E2")
    book.add(sheet, [book.cell(sheet, name, "head") for name in names])
    for row in frame.to_numpy().tolist():
        book.run(sheet, row[:1], row[1:], repeat(0))
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(names))}{len(rows) + 1}"
    sheet.print_title_rows, sheet.print_title_cols = "1:1", "A:D"
    sheet.sheet_view.showGridLines = True
    # The look-up needs the rows in order. Filtering is harmless, and there is no password.
    sheet.protection.sheet = True
    sheet.protection.autoFilter = sheet.protection.formatColumns = False

    def named(name: str, first: str, last: str = "") -> Term:
        left, right = (
            get_column_letter(names.index(column) + 1) for column in (first, last or first)
        )
        book.name(f"lookup_{name}", sheet, f"{left}2:{right}{len(rows) + 1}")
        cells = frame.loc[:, first:last] if last else frame[first]
        return Term(f"lookup_{name}", cells.to_numpy().tolist())

    return {
        "aspects": named("aspects", "aspect"),
        "values": named("values", OUTPUTS[0].key, OUTPUTS[-1].key),
        "keys": named("keys", "key"),
        "places": named("places", "place_in_cubic"),
    }


def _working(
    page: Page, cases: Cases, given: dict[str, Term], lists: dict[str, Term], data: dict[str, Term]
) -> tuple[Term, list[Term], list[Term]]:
    """Return why there is no answer, if so, and else four rows of the data with their weights."""
    page.put("A1", "The calculator's working", "title")
    lines = iter(range(3, 100))

    def steps(title: str, values: Iterable[Term]) -> list[Term]:
        row = next(lines)
        page.put(f"A{row}", title)
        return [
            page.put(f"{c}{row}", value, "left") for c, value in zip("BCDE", values, strict=False)
        ]

    def step(title: str, value: Term) -> Term:
        return steps(title, [value])[0]

    def place(value: Term, options: Term) -> Term:
        return IF(ISNUMBER(found := MATCH(value, options, 0)), found, 0)

    sizes = [given[name] for name in ("a", "b", "thickness", "modulus")]
    top, right, bottom, left = (UPPER(LEFT(given[side])) for side in SIDES)
    chosen = AND(*(ISNUMBER(MATCH(given[side], lists["edges"], 0)) for side in SIDES))
    edges = step("Edges: top, right, bottom, left", top & right & bottom & left)
    pattern = step("Pattern's number", place(edges, lists["patterns"]))
    poisson = step("ν's number", place(given["poisson"], lists["poissons"]))
    load = step("Load's number", place(given["type"], lists["loads"]))
    numbers = COUNT(*sizes, given["poisson"], given["load"]).equals(6)
    complete = step("The input is complete", AND(chosen, load > 0, numbers, MIN(*sizes) > 0))
    ratio = step("b/a", IF(complete, given["b"] / given["a"], 0))
    unstable = AND(SUBSTITUTE(edges, "C", "").equals(edges), LEN(SUBSTITUTE(edges, "F", "")) < 2)
    low, high = cases.aspect_ratios[0], cases.aspect_ratios[-1]
    refused = step("Why this case is not tabulated", first_of(
        NOT(complete), MESSAGES["incomplete"],
        unstable, MESSAGES["unstable"],
        poisson.equals(0), MESSAGES["poisson"],
        pattern.equals(0), MESSAGES["edges"],
        OR(ratio < low / SAME, ratio > high * SAME), outside(cases),
        "",
    ))  # fmt: skip
    tabulated, key = refused.equals(""), _key(pattern, poisson, load, ratio * SAME + 2e-8)
    below = step("Row at or below b/a", IF(tabulated, MATCH(key, data["keys"], 1), ""))
    on_row = NOT(ratio > INDEX(data["aspects"], below) * SAME)
    exact = step("b/a is on that row", IF(tabulated, on_row, False))
    offset = step(
        "That row's place among the four", IF(tabulated, INDEX(data["places"], below), "")
    )
    coarse = AND(tabulated, NOT(exact), offset.equals(0))
    status = step("Why there is no answer", IF(coarse, MESSAGES["coarse"], refused))
    served = status.equals("")
    four = (IF(served, IF(exact, below, below - offset + k), "") for k in (1, 2, 3, 4))
    rows = steps("Rows of the data", four)
    ratios = steps("Ratios", (IF(served, INDEX(data["aspects"], row), "") for row in rows))
    cubics = (IF(served, IF(exact, 0.25, weight), "") for weight in weights(ratios, ratio))
    return status, rows, steps("Weights of the cubic through them", cubics)
