"""The look-up workbook: a calculator in plain formulas, and the flat data that it reads."""

from collections.abc import Iterable
from itertools import groupby
from math import prod

import pandas as pd
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Border, Side
from openpyxl.utils import get_column_letter
from openpyxl.utils.dataframe import dataframe_to_rows
from openpyxl.worksheet.datavalidation import DataValidation

from platebook.publish.book import Book
from platebook.publish.formulas import (
    ABS,
    AND,
    COUNT,
    IF,
    INDEX,
    ISNUMBER,
    LEFT,
    LEN,
    MATCH,
    MAX,
    MIN,
    NOT,
    OR,
    ROUND,
    SUBSTITUTE,
    UPPER,
    Page,
    Term,
    first_of,
)  # fmt: skip
from platebook.publish.readme import add_readme, list_contents
from platebook.publish.site import LIMITS, Site
from platebook.structure.catalogue import Cases
from platebook.structure.plate import SIDES, label
from platebook.tables.lookup import EDGE_CHOICES, MESSAGES, OUTPUTS, Series, first_slab, windows
from platebook.tables.notation import LOAD_NAMES, LOAD_WORDS, load_multiplier, pretty

_KEYS = ["key", "edges", "poisson", "load", "aspect"]
_NUMBERS = {
    "a": ("Width a, left to right", "m"),
    "b": ("Height b, top to bottom", "m"),
    "thickness": ("Thickness h", "mm"),
    "modulus": ("Young's modulus E", "GPa"),
    "poisson": ("Poisson's ratio ν", ""),
    "load": ("Load q or P", ""),
}
_STATUS, _RESULTS = 16, 18  # rows


def lookup_workbook(cases: Cases, found: Iterable[Series], site: Site, title: str) -> bytes:
    book = Book(site, title)
    readme = add_readme(book, title, ("Go to the calculator", "Calculator"))
    form = Page(book, book.sheet("Calculator", [42, 21, 9, 14, 11, 14]))
    work = Page(book, book.sheet("Working", [40, *[14] * 4]))
    lists = _lists(Page(book, book.sheet("Lists", [14, 30, 4, 14, 4, 22, 60, 4, 22], "A2")), cases)
    keys, data = _data(book, cases, found)
    given = _inputs(form, cases, lists)
    status, rows, weights = _working(work, given, lists, keys)
    form.paragraph(_STATUS, IF(status.equals(""), MESSAGES["ok"], status), "warning", 6, 2)
    book.name("status", form.sheet, f"A{_STATUS}")
    _results(form, given, status, data, rows, weights)
    contents = {
        "Calculator": "Pick the edges and the load, and read the moments and the deflection",
        "Working": "How the calculator finds and weighs four rows of the data",
        "Lists": "The ratios that are tabulated, and the choices",
        "Data": "The design coefficients, one case to a row",
    }
    list_contents(book, readme, [(name, text, "", "A1") for name, text in contents.items()])
    return book.to_bytes()


def _lists(page: Page, cases: Cases) -> dict[str, Term]:
    starts = [0 if start is None else start + 1 for start in windows(cases.aspect_ratios)]
    columns = {
        "aspects": ("A", "b/a", list(cases.aspect_ratios)),
        "starts": ("B", "First of four ratios; 0 for none", starts),
        "poissons": ("D", "ν", list(cases.poisson_ratios)),
        "loads": ("F", "Load", list(LOAD_NAMES.values())),
        "load_words": ("G", "Meaning", list(LOAD_WORDS.values())),
        "edges": ("I", "Edge", list(EDGE_CHOICES)),
    }
    lists = {}
    for name, (column, heading, values) in columns.items():
        page.put(f"{column}1", heading, "head")
        for row, value in enumerate(values, 2):  # type: ignore[arg-type]
            page.put(f"{column}{row}", value)
        lists[name] = page.range(f"{column}2:{column}{row}", values)
    return lists


def _data(book: Book, cases: Cases, found: Iterable[Series]) -> tuple[Term, Term]:
    """The key counts ν and the load, since a decimal point in it would depend on the locale."""
    rows = []
    for one in sorted(found, key=lambda one: (one.edges, one.poisson)):
        key = f"{one.edges}-{cases.poisson_ratios.index(one.poisson) + 1}-{list(LOAD_NAMES).index(one.load) + 1}"
        for k, (aspect, values) in enumerate(zip(cases.aspect_ratios, one.rows, strict=True)):
            rows.append([None if k else key, one.edges, one.poisson, one.load, aspect, *values])
    frame = pd.DataFrame(rows, columns=[*_KEYS, *(output.key for output in OUTPUTS)], dtype=object)
    sheet = book.sheet(
        "Data", [11, 9, 11, 12, 10, *(max(14, len(o.key) + 5) for o in OUTPUTS)], "F2"
    )
    book.add(sheet, [book.cell(sheet, name, "head") for name in frame.columns])
    for row in dataframe_to_rows(frame, index=False, header=False):
        sheet.append({k: value for k, value in enumerate(row, 1) if value is not None})
    corner = f"{get_column_letter(len(frame.columns))}{len(rows) + 1}"
    sheet.auto_filter.ref, sheet.print_title_rows, sheet.sheet_view.showGridLines = (
        f"A1:{corner}",
        "1:1",
        True,
    )
    # Sorting would part the rows from their key. Filtering is harmless, and there is no password.
    sheet.protection.sheet, sheet.protection.autoFilter, sheet.protection.formatColumns = (
        True,
        False,
        False,
    )
    book.name("lookup_keys", sheet, f"A2:A{len(rows) + 1}")
    book.name("lookup_data", sheet, f"F2:{corner}")
    return Term("lookup_keys", [row[0] for row in rows]), Term(
        "lookup_data", [row[5:] for row in rows]
    )


def _inputs(page: Page, cases: Cases, lists: dict[str, Term]) -> dict[str, Term]:
    slab, given = first_slab(cases), {}
    page.put("A1", "Slab calculator", "title")
    page.paragraph(2, f"Fill in the yellow cells. {LIMITS}", "note", 6, 2)

    def choose(at: str, options: Term, strict: bool = True) -> None:
        rule = DataValidation("list", formula1=options.text, showErrorMessage=strict)
        rule.add(at)
        page.sheet.add_data_validation(rule)

    for row, (side, kind) in enumerate(zip(SIDES, slab["edges"], strict=True), 4):
        page.put(f"A{row}", f"{side.capitalize()} edge, of length {'ab'[row % 2]}")
        given[side] = page.put(
            f"B{row}", EDGE_CHOICES["CSF".index(kind)], "input", name=f"edge_{side}"
        )
        choose(f"B{row}", lists["edges"])
    page.put("A8", "Load type")
    given["type"] = page.put("B8", LOAD_NAMES["uniform"], "input", name="load_type")
    choose("B8", lists["loads"])
    for row, (name, (text, unit)) in enumerate(_NUMBERS.items(), 9):
        page.put(f"A{row}", text)
        given[name] = page.put(f"B{row}", slab[name], "input", name=f"slab_{name}")
        page.put(f"C{row}", unit or None)
    choose("B13", lists["poissons"], strict=False)
    page.put("C13", f"one of {', '.join(map(label, cases.poisson_ratios))}")
    kind = MATCH(given["type"], lists["loads"], 0)
    meaning = IF(kind < 3, "kN/m²: ", "kN: ") & INDEX(lists["load_words"], kind)
    page.put("C14", IF(ISNUMBER(kind), meaning, ""), "note")
    page.book.merge(page.sheet, 14, 3, 6)
    page.sheet.row_dimensions[14].height = 26
    _sketch(page, given)
    return given


def _sketch(page: Page, given: dict[str, Term]) -> None:
    """Draw the slab in cells, with borders that follow the chosen edges."""
    places = {"top": "E4", "right": "F7", "bottom": "E10", "left": "D7"}
    for row in range(5, 10):
        page.put(f"E{row}", {6: "a, x →", 8: "b, y ↓"}.get(row), "sketch")
    borders = {"top": "E5", "right": "E5:E9", "bottom": "E9", "left": "E5:E9"}
    for row, side in enumerate(SIDES, 4):
        letter = UPPER(LEFT(given[side]))
        word = first_of(letter.equals("C"), "clamped", letter.equals("S"), "simple", "free")
        page.put(places[side], word, {"left": "right", "right": "plain"}.get(side, "centre"))
    for row in range(5, 10):
        sides = [s for s in SIDES if borders[s] in ("E5:E9", f"E{row}")]
        for held in _subsets(sides):
            test = ",".join(
                f'LEFT($B${4 + SIDES.index(s)}){"<>" if s in held else "="}"f"' for s in sides
            )
            border = Border(**{side: Side("thin", "173A5E") for side in held})
            page.sheet.conditional_formatting.add(
                f"E{row}", FormulaRule([f"AND({test})"], border=border)
            )


def _subsets(items: list[str]) -> list[list[str]]:
    return [[s for k, s in enumerate(items) if bits >> k & 1] for bits in range(1, 2 ** len(items))]


def _working(
    page: Page, given: dict[str, Term], lists: dict[str, Term], keys: Term
) -> tuple[Term, list[Term], list[Term]]:
    """Return why there is no answer, if so, and else four rows of the data with their weights."""
    page.put("A1", "The calculator's working", "title")
    lines = iter(range(3, 100))

    def step(title: str, *values: Term) -> list[Term]:
        row = next(lines)
        page.put(f"A{row}", title)
        return [
            page.put(f"{column}{row}", v, "right")
            for column, v in zip("BCDE", values, strict=False)
        ]

    def place(value: Term, options: Term, kind: int = 0) -> Term:
        return IF(ISNUMBER(found := MATCH(value, options, kind)), found, 0)

    aspects, sizes = lists["aspects"], [given[name] for name in ("a", "b", "thickness", "modulus")]
    letters = [UPPER(LEFT(given[side])) for side in SIDES]
    chosen = AND(*(ISNUMBER(MATCH(given[side], lists["edges"], 0)) for side in SIDES))
    (edges,) = step(
        "Edges: top, right, bottom, left", letters[0] & letters[1] & letters[2] & letters[3]
    )
    (load,) = step("Load's number", place(given["type"], lists["loads"]))
    numbers = COUNT(*sizes, given["poisson"], given["load"]).equals(6)
    (complete,) = step("The input is complete", AND(chosen, load > 0, numbers, MIN(*sizes) > 0))
    (poisson,) = step("ν's number", place(ROUND(given["poisson"], 9), lists["poissons"]))
    (ratio,) = step("b/a", IF(complete, given["b"] / given["a"], 0))
    (below,) = step("Tabulated ratio at or below it", place(ratio * 1.000002, aspects, 1))
    (exact,) = step(
        "It is a tabulated ratio", IF(below > 0, ratio < INDEX(aspects, below) * 1.000002, False)
    )
    (start,) = step("First of the four ratios", IF(below > 0, INDEX(lists["starts"], below), 0))
    (first,) = step("First row of this case", place(edges & "-" & poisson & "-" & load, keys))
    unstable = AND(SUBSTITUTE(edges, "C", "").equals(edges), LEN(SUBSTITUTE(edges, "F", "")) < 2)
    outside = OR(below.equals(0), AND(below.equals(len(aspects.value)), NOT(exact)))
    (status,) = step("Why there is no answer", first_of(
        NOT(complete), MESSAGES["incomplete"],
        unstable, MESSAGES["unstable"],
        poisson.equals(0), MESSAGES["poisson"],
        first.equals(0), MESSAGES["edges"],
        outside, MESSAGES["outside"].format(label(aspects.value[0]), label(aspects.value[-1])),
        AND(NOT(exact), start.equals(0)), MESSAGES["coarse"],
        "",
    ))  # fmt: skip
    served = status.equals("")
    numbered = step(
        "Ratios' numbers", *(IF(served, IF(exact, below, start + k), "") for k in range(4))
    )
    ratios = step("Ratios", *(IF(served, INDEX(aspects, k), "") for k in numbered))
    cubics = [
        prod((ratio - other) / (own - other) for other in ratios if other is not own)
        for own in ratios
    ]
    weights = step(
        "Weights of the cubic through them", *(IF(served, IF(exact, 0.25, c), "") for c in cubics)
    )
    return (
        status,
        step("Rows of the data", *(IF(served, first + k - 1, "") for k in numbered)),
        weights,
    )


def _results(
    page: Page,
    given: dict[str, Term],
    status: Term,
    data: Term,
    rows: list[Term],
    weights: list[Term],
) -> None:
    served, a, h = status.equals(""), given["a"], given["thickness"]
    spread = OR(*(given["type"].equals(LOAD_NAMES[load]) for load in ("uniform", "hydrostatic")))
    force = given["load"] * IF(spread, a**2, 1)
    D = given["modulus"] * h**3 / (12000 * (1 - given["poisson"] ** 2))  # kNm, from GPa and mm
    factors = {2: force * a**2 * 1000 / D, 0: force, -1: force / a}
    row, results = _RESULTS, {}

    def band(title: str, more: bool = True) -> None:
        texts = [title, "result", None, *(["coefficient", "times"] if more else [None] * 2)]
        for column, text in zip("ABCDE", texts, strict=True):
            page.put(f"{column}{row}", text, "band" if column in "ACE" else "band right")

    for group, outputs in groupby(enumerate(OUTPUTS, 1), lambda pair: pair[1].group):
        band(group)
        for column, output in outputs:
            row += 1
            cells = [INDEX(data, at, column) for at in rows]
            terms = [weight * cell for weight, cell in zip(weights, cells, strict=True)]
            missing = IF(cells[0].equals("infinite"), "infinite", output.absent)
            found = first_of(
                NOT(served), "no answer", ISNUMBER(cells[0]), sum(terms[1:], terms[0]), missing
            )
            page.put(f"A{row}", output.label)
            number_format = "0.000E+00" if output.power == 2 else "0.0000"
            value = page.put(f"D{row}", found, "right", number_format, f"coefficient_{output.key}")
            result = IF(ISNUMBER(value), value * factors[output.power], value)
            results[output.key] = page.put(
                f"B{row}", result, "result", _DIGITS, f"result_{output.key}"
            )
            page.put(f"C{row}", output.unit)
            units = (pretty(load_multiplier(load, output.power)) for load in ("uniform", "point"))
            page.put(f"E{row}", IF(spread, *units))
        row += 1
    band("Stresses in the uncracked section", more=False)
    bending = page.range(
        f"B{_RESULTS + 4}:B{_RESULTS + 13}", [v.value for k, v in results.items() if k[0] == "M"]
    )
    edge = page.range(
        f"B{_RESULTS + 15}:B{_RESULTS + 18}", [v.value for k, v in results.items() if k[0] == "V"]
    )
    stresses = {
        "bending": (
            "Largest bending stress, 6 M / h²",
            IF(ISNUMBER(results["Mx_max"]), _size(bending) * 6000 / h**2, "infinite"),
        ),
        "shear": ("Shear stress at mid-edge, 1.5 V / h", _size(edge) * 1.5 / h),
    }
    for row, (name, (text, value)) in enumerate(stresses.items(), row + 1):  # noqa: B020
        page.put(f"A{row}", text)
        page.put(
            f"B{row}", IF(served, value, "no answer"), "result", _DIGITS, f"result_{name}_stress"
        )
        page.put(f"C{row}", "MPa")
    page.paragraph(row + 2, MESSAGES["notes"], "note", 6, 3)
    page.sheet.page_setup.orientation, page.sheet.page_setup.fitToHeight = "portrait", 1


_DIGITS = "[>=0.1]0.00;[<=-0.1]-0.00;0.00E+00"
"""A small result must not look like zero."""


def _size(cells: Term) -> Term:
    return MAX(MAX(cells), ABS(MIN(cells)))
