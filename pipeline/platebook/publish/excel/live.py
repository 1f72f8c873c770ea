"""The first worked example as a worksheet that solves its joint equations again."""

from typing import Any

import numpy as np
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from platebook.publish.excel.book import Book
from platebook.publish.excel.formulas import (
    AND,
    COUNT,
    IF,
    INDEX,
    MIN,
    MINVERSE,
    MMULT,
    SUMPRODUCT,
    Page,
    Term,
    total,
)
from platebook.tables.model import LiveSheet

_PANELS = ("left", "middle", "right")
_JOINTS = [f"{line}{point}" for line in "BC" for point in (1, 2, 3)]
_EQUATIONS, _TABLES = 23, 34  # the rows where these parts start


def add_live_sheet(book: Book, live: LiveSheet) -> Worksheet:
    page = Page(book, book.sheet("example 1 live", [36, *[12.5] * 9]))
    page.put("A1", "Example 1, live: three square panels on simple supports", "title")
    page.paragraph(
        2,
        "Change the yellow cells, in any consistent units. ν = 0.2. Load and w are positive"
        " downward, and moments sagging. B1 to B3 and C1 to C3 are the points of the two joints,"
        " from the edge to the middle.",
        "text",
        10,
        2,
    )
    a = _row(page, 4, "Side a of each panel", [1.0], "input", names=["live_a"])[0]
    E = _row(page, 5, "Young's modulus E", [11520.0], "input", names=["live_E"])[0]
    _row(page, 6, "Panel", _PANELS, "head")
    h = _row(page, 7, "Thickness h", [0.1] * 3, "input", names=[f"live_h_{p}" for p in _PANELS])
    q = _row(
        page, 8, "Uniform load q", [0.0, 1.0, 0.0], "input", names=[f"live_q_{p}" for p in _PANELS]
    )
    valid = AND(COUNT(a, E, *h, *q).equals(8), MIN(a, E, *h) > 0)
    message = "Enter numbers, with a, E and each h above zero."
    status = page.put("C4", IF(valid, "", message), "stub")

    def checked(value: Term) -> Term:
        return IF(status.equals(""), value, "")

    D = _row(
        page, 9, "D = E h³ / (12 (1 − ν²))", [checked(E * t**3 / (12 * (1 - 0.2**2))) for t in h]
    )
    tables = [
        _panel_table(
            page,
            k,
            np.block([[p.stiffness, p.fixed_end[:, None]], [p.centre, p.centre_load[:, None]]]),
        )
        for k, p in enumerate(live.panels)
    ]

    page.put(f"A{_EQUATIONS}", "Joint equations: Σ K D/a × θ + Σ FM q a² = 0", "stub")
    _row(page, _EQUATIONS + 1, "", [*(f"θ {j}" for j in _JOINTS), "load"], "head")
    terms = []
    for i, joint in enumerate(_JOINTS):
        sums = [
            total(
                [
                    t[i][j] * (load * a**2 if j == 6 else stiff / a)
                    for t, stiff, load in zip(tables, D, q, strict=True)
                ]
            )
            for j in range(7)
        ]
        terms.append(
            [
                t.value
                for t in _row(page, _EQUATIONS + 2 + i, f"M at {joint}", list(map(checked, sums)))
            ]
        )
    first, last, values = _EQUATIONS + 2, _EQUATIONS + 7, np.array(terms)
    solved = MMULT(
        MINVERSE(page.range(f"B{first}:G{last}", values[:, :6])),
        page.range(f"H{first}:H{last}", values[:, 6:]),
    )
    rotations = _row(
        page,
        last + 1,
        "θ = −MINVERSE(matrix) × load",
        [checked(0 - INDEX(solved, i, 1)) for i in range(1, 7)],
        "result",
    )
    theta = page.range(f"B{last + 1}:G{last + 1}", np.array([t.value for t in rotations]))

    def response(panel: int, row: int) -> tuple[Term, Term]:
        """Return the parts of one folded row that are due to the rotations and to the load."""
        at, entries = _TABLES + 12 * panel + 1 + row, tables[panel][row]
        return SUMPRODUCT(
            page.range(f"B{at}:G{at}", np.array([e.value for e in entries[:6]])) * theta
        ), entries[6]

    def moment(panel: int, row: int) -> Term:
        turned, loaded = response(panel, row)
        return checked(turned * D[panel] / a + loaded * q[panel] * a**2)

    _row(page, 11, "At the centre", _PANELS, "head")
    parts = [response(k, 6) for k in range(3)]
    w = [
        checked(turned * a + loaded * q[k] * a**4 / D[k])
        for k, (turned, loaded) in enumerate(parts)
    ]
    for row, (name, results) in enumerate(
        (
            ("w", w),
            ("Mx", [moment(k, 7) for k in range(3)]),
            ("My", [moment(k, 8) for k in range(3)]),
        ),
        12,
    ):
        _row(page, row, name, results, "result", names=[f"live_{name}_{p}" for p in _PANELS])
    _row(page, 16, "Support moments Mx", ["point 1", "point 2", "point 3"], "head")
    for k, line in enumerate("BC"):
        moments = [moment(k + 1, 3 * k + i) for i in range(3)]
        _row(
            page,
            17 + k,
            f"on line {line}",
            moments,
            "result",
            names=[f"live_M_{line}_{i}" for i in (1, 2, 3)],
        )
    page.paragraph(
        20,
        "The coefficients below are the converged tables for SCSS, SCSC and SSSC, folded about the"
        " horizontal axis: point 5 is added to point 1, and point 4 to point 2.",
        "note",
        10,
        2,
    )
    return page.sheet


def _row(
    page: Page,
    row: int,
    title: str,
    values: Any,
    style: str = "plain",
    names: list[str] | None = None,
) -> list[Term]:
    digits = "0.000E+00" if style == "result" else "General"
    page.put(f"A{row}", title or None, "head" if style == "head" else "plain")
    return [
        page.put(
            f"{get_column_letter(k + 2)}{row}", value, style, digits, names[k] if names else ""
        )
        for k, value in enumerate(values)
    ]


def _panel_table(page: Page, panel: int, values: np.ndarray) -> list[list[Term]]:
    top = _TABLES + 12 * panel
    _row(
        page,
        top,
        f"Coefficients of the {_PANELS[panel]} panel",
        [*(f"θ {j}" for j in _JOINTS), "uniform"],
        "head",
    )
    labels = [*(f"M at {joint}" for joint in _JOINTS), "centre w", "centre Mx", "centre My"]
    return [
        _row(page, top + 1 + i, text, row)
        for i, (text, row) in enumerate(zip(labels, values.tolist(), strict=True))
    ]
