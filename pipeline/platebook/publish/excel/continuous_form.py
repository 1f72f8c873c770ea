"""The continuous slab's calculation sheet: its input, and its results laid out like the plan."""

from collections.abc import Sequence
from typing import Any

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Border, Font, PatternFill, Side
from openpyxl.worksheet.pagebreak import Break

from platebook.publish.excel.continuous_joints import Envelopes
from platebook.publish.excel.continuous_model import LINES, PLACES, Edge, Given, Model, edge_of
from platebook.publish.excel.form_parts import Steps, Units, answer, cautions, show_refusal
from platebook.publish.excel.formulas import IF, MAX, Page, Term, address, size_of
from platebook.publish.site import LIMITS
from platebook.structure.plate import BOTTOM, LEFT, RIGHT, SIDES, TOP
from platebook.tables.continuous_tables import METHOD, NOTES, PANELS, SCOPE

WIDTHS = [10.0] * 12
_LAST = len(WIDTHS)
_SLAB, _SPANS, _LOADS, _STATUS, _PLAN, _GRIDS = 6, 14, 18, 25, 28, 50  # the row where each starts
_HALVES = 1, 7  # the column of the row labels, in each half of the page
_FIELDS = {
    "units": ("Units, SI or US", "SI"),
    "thickness": ("Thickness h", 180),
    "modulus": ("Young’s modulus E", 30),
    "poisson": ("Poisson’s ratio ν", 0.2),
    "dead_factor": ("Dead load factor", 1.35),
    "live_factor": ("Live load factor", 1.5),
}
_BAYS_X = [f"{LINES[k]}–{LINES[k + 1]}" for k in range(PANELS)]
_BAYS_Y = [f"{k + 1}–{k + 2}" for k in range(PANELS)]


def add_floor_inputs(page: Page) -> Given:
    page.put("A1", "Continuous slab", "title")
    page.paragraph(
        2, f"{page.book.site.stamp}. Fill in the yellow cells. {SCOPE}", "note", _LAST, 2
    )
    for column, last, text in (1, 6, "Job"), (7, 9, "By"), (10, 12, "Checked"):
        page.put(address(4, column), text, "right")
        page.row(4, column + 1, [None] * (last - column), "input")
        page.book.merge(page.sheet, 4, column + 1, last)
    page.band(_SLAB, "Slab and load factors", 1, 6)
    page.band(_SLAB, "Outer edges, simple or clamped", 7, _LAST)
    single = {}
    for row, (name, (text, value)) in enumerate(_FIELDS.items(), _SLAB + 1):
        page.put(f"A{row}", text)
        single[name] = page.put(f"D{row}", value, "input", name=name)
    for row, side in enumerate(SIDES, _SLAB + 1):
        page.put(f"G{row}", f"{side.capitalize()} edge")
        single[f"edge_{side}"] = page.put(f"J{row}", "simple", "input", name=f"edge_{side}")
    spans, loads = [], []
    opening = ("x", _BAYS_X, [5, 6, 4.5, None]), ("y", _BAYS_Y, [5.5, 4, None, None])
    for column, (axis, bays, values) in zip(_HALVES, opening, strict=True):
        page.row(_SPANS + 1, column + 1, bays, "head")
        spans.append(page.row(_SPANS + 2, column + 1, values, "input"))
        page.block(_SPANS + 2, column + 1, 1, PANELS, f"spans_{axis}")
    for column, name, value in zip(_HALVES, ("dead", "live"), (6, 3), strict=True):
        loads.append(_grid(page, _LOADS + 1, column, name, [[value] * PANELS] * PANELS, "input"))
    return Given(single, *spans, *loads)


def _grid(
    page: Page, row: int, column: int, name: str, values: Sequence[Sequence[Any]], *style: str
) -> list[Term]:
    """Five values across or down stand on the grid lines, and four between them."""
    down, across = len(values), len(values[0])
    page.row(row, column + 1, _BAYS_X if across == PANELS else LINES, "head")
    cells = []
    for k, line in enumerate(values):
        page.put(address(row + 1 + k, column), _BAYS_Y[k] if down == PANELS else k + 1, "head")
        cells += page.row(row + 1 + k, column + 1, line, *style)
    page.block(row + 1, column + 1, down, across, name)
    return cells


class Results:
    def __init__(self, page: Page, steps: Steps, model: Model, found: Envelopes) -> None:
        self.page, self.model, self.found = page, model, found
        self.label, size, given = model.units.label, model.units.size, model.given.single
        steps.heading("Multipliers of the envelopes")
        h, E = given["thickness"] * size["thickness"], given["modulus"] * size["modulus"]
        served, force = model.status.equals(""), size["pressure"] * size["length"] ** 2
        D = steps.one("D in kNm", IF(served, E * h**3 / (12 * (1 - model.poisson**2)), 1))
        self.moment = steps.one("For a moment", force / size["moment per length"])
        w = force * size["length"] ** 2 / D / size["deflection"]
        self.deflection = steps.one("For a deflection", w)
        extremes = (
            value for one in found.centres["w"] for value in (one.service, one.service_least)
        )
        sag = steps.one("Largest deflection, no factors", size_of(*extremes) * self.deflection)
        span = MAX(model.shorts) * size["length"]
        q = (size_of(model.dead) + size_of(model.live)) * size["pressure"]
        self.cautions = cautions(steps, model.status, span, h, E, sag * size["deflection"], q)

    def write(self) -> None:
        self._label_inputs(self.model.units)
        self._status()
        self._plan()
        last = self._method(self._grids())
        sheet = self.page.sheet
        sheet.print_area = address(1, 1, last, _LAST)
        sheet.page_setup.orientation = "portrait"
        sheet.row_breaks.append(Break(_GRIDS - 2))

    def _label_inputs(self, units: Units) -> None:
        page, label = self.page, units.label
        page.offer(f"D{_SLAB + 1}", units.systems)
        page.offer(f"J{_SLAB + 1}:J{_SLAB + 4}", self.model.choices, strict=False)
        for row, name in enumerate(("thickness", "modulus"), _SLAB + 2):
            page.put(f"E{row}", label[name], "unit")
        titles = "Spans along x, left to right, ", "Spans along y, top to bottom, "
        for column, spans, load in zip(_HALVES, titles, ("Dead", "Live"), strict=True):
            page.band(_SPANS, spans & label["length"], column, column + 5)
            page.band(_LOADS, f"{load} load, " & label["pressure"], column, column + 5)
            for i, j in PLACES:
                unused = f"OR(COUNT($B${_SPANS + 2}:{address(_SPANS + 2, 2 + j)})<={j},"
                unused += f"COUNT($H${_SPANS + 2}:{address(_SPANS + 2, 8 + i)})<={i})"
                grey = FormulaRule(
                    [unused], font=Font(color="B8C0C8"), fill=PatternFill(bgColor="F4F4F4")
                )
                page.sheet.conditional_formatting.add(address(_LOADS + 2 + i, column + 1 + j), grey)
        page.put(f"G{_SLAB + 6}", "A blank span ends the floor. A blank load is zero.")

    def _status(self) -> None:
        page, model = self.page, self.model
        nx, ny = model.counts
        solved = "Solved: " & nx & " by " & ny & " panels."
        page.paragraph(_STATUS, IF(model.status.equals(""), solved, model.status), "text", _LAST)
        show_refusal(page, _STATUS)
        ignored = IF(model.ignores_spans, "A span after a blank one is left out. ", "")
        page.paragraph(_STATUS + 1, ignored & self.cautions, "warning", _LAST, 4)
        page.book.name("status", page.sheet, f"A{_STATUS}")
        page.book.name("warnings", page.sheet, f"A{_STATUS + 1}")

    def _centres(self, name: str, extreme: str) -> list[list[Term]]:
        factor = self.deflection if name == "w" else self.moment
        pairs = zip(self.model.exists, self.found.centres[name], strict=True)
        cells = [IF(exists, getattr(one, extreme) * factor, "") for exists, one in pairs]
        return [cells[k : k + PANELS] for k in range(0, len(cells), PANELS)]

    def _supports(self, name: str, extreme: str) -> list[list[Term]]:
        def value(edge: Edge) -> Term:
            moment = getattr(self.found.supports[edge], extreme) * self.moment
            return IF(self.model.states[edge].equals("none"), "", moment)

        bays = range(PANELS)
        if name == "Mx":
            edges = [[edge_of(i, 0, LEFT), *(edge_of(i, j, RIGHT) for j in bays)] for i in bays]
        else:
            edges = [[edge_of(0, j, TOP) for j in bays]]
            edges += [[edge_of(i, j, BOTTOM) for j in bays] for i in bays]
        return [list(map(value, row)) for row in edges]

    def _plan(self) -> None:
        """Each panel is three cells high. The cells round it hold its support moments."""
        page, top, unit = self.page, _PLAN + 2, self.label["moment per length"]
        page.band(_PLAN, "Design moments in plan, " & unit & ", with the load factors", 1, _LAST)
        Mx, My = self._supports("Mx", "least"), self._supports("My", "least")
        centres = self._centres("Mx", "largest"), self._centres("My", "largest")
        for k, line in enumerate(LINES):
            page.put(address(top - 1, 2 + 2 * k), line, "head")
            page.put(address(top + 4 * k, 1), k + 1, "head")
            for bay in range(PANELS):
                page.put(address(top + 4 * bay + 2, 2 + 2 * k), Mx[bay][k], "centre", "0.00")
                page.put(address(top + 4 * k, 3 + 2 * bay), My[k][bay], "centre", "0.00")
        for panel, (i, j) in enumerate(PLACES):
            row, column = top + 4 * i + 1, 3 + 2 * j
            name = IF(self.model.exists[panel], f"{LINES[j]}{i + 1}", "")
            page.put(address(row, column), name, "centre")
            for k, axis in enumerate("xy"):
                digits = f'"M{axis} "0.00;"M{axis} "-0.00'
                page.put(address(row + 1 + k, column), centres[k][i][j], "centre", digits)
            _outline(page, row, column)
        page.paragraph(
            top + 4 * PANELS + 1,
            "In a panel: the largest moments at its centre. On a grid line: the least moment at the"
            " middle of that edge. Sagging is positive, and needs bottom bars. Mx is carried by"
            " bars that run left to right, and My by bars that run top to bottom.",
            "note",
            _LAST,
            2,
        )

    def _grids(self) -> int:
        """Return the first free row."""
        row, moment = _GRIDS, self.label["moment per length"]
        page = self.page
        page.put(f"A{row - 1}", "Envelopes over every pattern of live load", "title")
        pairs = [
            [
                (f"{M}_{name}", f"{extreme.capitalize()} {M} {where}, " & moment, read(M, extreme))
                for M in ("Mx", "My")
            ]
            for name, where, read, extreme in (
                ("span", "at the centre", self._centres, "largest"),
                ("support", "at mid-edge", self._supports, "least"),
                ("span_least", "at the centre", self._centres, "least"),
                ("support_largest", "at mid-edge", self._supports, "largest"),
            )
        ]
        pairs.append(
            [
                (
                    name,
                    f"Largest centre deflection, {words}, " & self.label["deflection"],
                    self._centres("w", extreme),
                )
                for name, words, extreme in (
                    ("w_service", "unfactored", "service"),
                    ("w_factored", "factored", "largest"),
                )
            ]
        )
        for pair in pairs:
            for column, (name, title, values) in zip(_HALVES, pair, strict=True):
                page.band(row, title, column, column + 5)
                cells = [[answer(self.model.status, value) for value in line] for line in values]
                digits = "0.000" if name.startswith("w") else "0.00"
                _grid(page, row + 1, column, name, cells, "right", digits)
            row += 3 + len(pair[-1][-1])
        return row

    def _method(self, row: int) -> int:
        self.page.band(row, "Method and limits", 1, _LAST)
        texts = (*METHOD, *NOTES, LIMITS)
        for k, text in enumerate(texts, 1):
            self.page.paragraph(row + k, text, "note", _LAST, len(text) // 145 + 1)
        return row + len(texts)


def _outline(page: Page, row: int, column: int) -> None:
    """Shade a panel that exists, and more darkly the supports round it."""
    test = [f'${address(row, column).replace(str(row), f"${row}")}<>""']
    line = Side("thin", "173A5E")
    inside = FormulaRule(test, fill=PatternFill(bgColor="FFFFFF"), border=Border(line, line))
    page.sheet.conditional_formatting.add(address(row, column, 3), inside)
    wall = PatternFill(bgColor="DCE4EC")
    for cells in (
        *(address(row + k, column - 1, 1, 3) for k in (-1, 3)),
        *(address(row, column + k, 3) for k in (-1, 1)),
    ):
        page.sheet.conditional_formatting.add(cells, FormulaRule(test, fill=wall))
