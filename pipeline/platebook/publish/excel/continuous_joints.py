"""The continuous slab's equations: each panel's tables, the joints, and the envelopes.

The unknowns are D θ, so the moments do not depend on the thickness or on E.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from platebook.publish.excel.continuous_model import (
    EDGES,
    PANEL_NAMES,
    PLACES,
    Edge,
    Model,
    edge_of,
)
from platebook.publish.excel.formulas import (
    ABS,
    IF,
    MINVERSE,
    MMULT,
    OR,
    SUMPRODUCT,
    Page,
    Term,
    total,
)
from platebook.structure.plate import LEFT, TOP
from platebook.tables.continuous_tables import ASPECTS, POINTS, PanelTables

CENTRE = ("w", "Mx", "My")
_SIZE = 4 * POINTS  # of a panel's K
_UNKNOWNS = list(product(EDGES, range(POINTS)))
_FIRST = 4  # row under the headings
_HIDDEN_ZERO = "0.0000;-0.0000;"


class Envelope(NamedTuple):
    """In the units of the input, and times D for a deflection."""

    largest: Term
    least: Term
    service: Term  # the largest, with no load factors
    service_least: Term


def add_tables(page: Page, tables: PanelTables) -> tuple[Term, list[list[Term]]]:
    """Return the ratios, and each coefficient's line of values."""
    page.put("A1", "A clamped panel (CCCC) with five points an edge, against b/a", "title")
    page.put(
        "A2",
        "The converged model. K and FM hold for any ν. Centre values are for ν = 0: add ν My to Mx,"
        " and ν Mx to My. T and B run left to right, L and R top to bottom.",
    )
    page.row(3, 1, ["Coefficient", "times"], "head")
    page.row(3, 3, ASPECTS, "head", "0.###0")
    lines: list[list[Term]] = []
    row = _FIRST
    for own, values in zip((*tables.points, *CENTRE), tables.values.tolist(), strict=True):
        lines.append([])
        for cause, numbers in zip((*tables.points, ""), values, strict=True):
            if own in CENTRE:
                name = f"centre {own} ({cause or 'uniform'})"
            else:
                name = f"K({own}, {cause})" if cause else f"FM({own})"
            times = (("q a²", "D θ/a"), ("q a⁴/D", "a θ"))[own == "w"][bool(cause)]
            page.row(row, 1, [name, times, *numbers])
            lines[-1].append(page.block(row, 3, 1, len(ASPECTS)))
            row += 1
    return page.block(3, 3, 1, len(ASPECTS)), lines


class Panels:
    """Each panel's tables at its own ratio, times their powers of a."""

    def __init__(
        self, page: Page, model: Model, points: tuple[str, ...], lines: list[list[Term]]
    ) -> None:
        self.page = page
        page.put("A1", "Each panel’s tables, at its own size", "title")
        page.put("A2", "Per unit of D θ at each point, and of pressure. An absent panel has zeros.")
        labels = [*(f"M at {point}" for point in points), "centre D w", "centre Mx", "centre My"]
        self.cells = []
        for panel, name in enumerate(PANEL_NAMES):
            top = self._row(panel, -1)
            page.row(top, 1, [f"Panel {name}", *(f"θ {point}" for point in points), "load"], "head")
            for k, label in enumerate(labels, 1):
                page.put(f"A{top + k}", label)
            formulas = enumerate(_scaled(model, panel, lines), top + 1)
            self.cells.append([page.row(row, 2, f, "plain", _HIDDEN_ZERO) for row, f in formulas])

    def _row(self, panel: int, row: int) -> int:
        return _FIRST + 1 + panel * (_SIZE + len(CENTRE) + 2) + row

    def along(self, panel: int, row: int, side: int) -> Term:
        return self.page.block(self._row(panel, row), 2 + side * POINTS, 1, POINTS)


def _scaled(model: Model, panel: int, lines: list[list[Term]]) -> Iterator[list[Term]]:
    a, w, Mx, My = model.a[panel], *range(_SIZE, _SIZE + 3)
    values = [[SUMPRODUCT(model.weights[panel], line) for line in row] for row in lines]
    for i, row in enumerate(values):
        if i in (Mx, My):
            others = values[Mx + My - i]
            row = [own + model.poisson * other for own, other in zip(row, others, strict=True)]
        *turned, loaded = row
        if i == w:
            yield [*(value * a for value in turned), loaded * a**4]
        else:
            yield [*(value / a for value in turned), loaded * a**2]


def add_joints(page: Page, model: Model, panels: Panels) -> None:
    """Write one equation for each point of each edge, with a right side for each loaded panel."""
    page.put("A1", "Joint equations: Σ K D θ / a = − Σ FM a²", "title")
    page.put("A2", "A point that is clamped or absent has the equation θ = 0.")
    names = [f"{edge.name} {point + 1}" for edge, point in _UNKNOWNS]
    page.row(
        3, 1, ["Edge and point", "rotates", *names, *(f"load {n}" for n in PANEL_NAMES)], "head"
    )
    terms: dict[tuple[int, int], list[Term]] = {}
    number = {unknown: k for k, unknown in enumerate(_UNKNOWNS)}
    for panel, (down, across) in enumerate(PLACES):
        own = [number[edge_of(down, across, s), k] for s in range(4) for k in range(POINTS)]
        for (i, row), (j, column) in product(enumerate(own), enumerate([*own, len(names) + panel])):
            terms.setdefault((row, column), []).append(panels.cells[panel][i][j])
    for i, (edge, _) in enumerate(_UNKNOWNS):
        state = model.states[edge]
        turns = IF(OR(state.equals("simple"), state.equals("continuous")), 1, 0)
        rotates = page.row(_FIRST + i, 1, [names[i], turns])[1]
        entries: list[Term | int] = [0] * (len(names) + len(PLACES))
        for j in range(len(entries)):
            if parts := terms.get((i, j)):
                value = total(parts) if j < len(names) else 0 - total(parts)
                entries[j] = IF(rotates > 0, value, int(i == j))
        page.row(_FIRST + i, 3, entries, "plain", _HIDDEN_ZERO)


def add_rotations(page: Page, joints: Page) -> dict[Edge, Term]:
    """Return each edge's rotations, as [point, loaded panel]."""
    size, loads = len(_UNKNOWNS), len(PLACES)
    page.put("A1", "D θ under a unit pressure on each panel", "title")
    page.put("A2", "One array formula solves the joint equations.")
    page.row(3, 1, ["Edge and point", *PANEL_NAMES], "head")
    for row, (edge, point) in enumerate(_UNKNOWNS, _FIRST):
        page.put(f"A{row}", f"{edge.name} {point + 1}")
    matrix, sides = joints.block(_FIRST, 3, size, size), joints.block(_FIRST, 3 + size, size, loads)
    page.spill(_FIRST, 2, MMULT(MINVERSE(matrix), sides), _HIDDEN_ZERO)
    return {edge: page.block(_FIRST + k * POINTS, 2, POINTS, loads) for k, edge in enumerate(EDGES)}


class Envelopes:
    """One line for each result: its value under each unit pressure, and then its extremes."""

    def __init__(
        self, page: Page, model: Model, panels: Panels, rotations: dict[Edge, Term]
    ) -> None:
        self.page, self.model, self.panels, self.rotations = page, model, panels, rotations
        page.put("A1", "Results under a unit pressure on each panel, and their envelopes", "title")
        page.put("A2", "In the units of the spans and pressures. Sagging is positive.")
        sums = ["dead load", "live load that raises it", "live load that lowers it"]
        extremes = ["largest", "least", "largest, no factors", "least, no factors"]
        page.row(3, 1, ["Result", *PANEL_NAMES, *sums, *extremes], "head")
        page.sheet.row_dimensions[3].height = 48
        self._rows = iter(range(_FIRST, _FIRST + len(CENTRE) * len(PLACES) + len(EDGES)))
        self.centres = {
            name: [
                self._add(f"{own} centre {'D w' if name == 'w' else name}", self._unit(k, row))
                for k, own in enumerate(PANEL_NAMES)
            ]
            for row, name in enumerate(CENTRE, _SIZE)
        }
        self.supports = {edge: self._support(edge) for edge in EDGES}

    def _unit(self, panel: int, row: int) -> Term:
        i, j = PLACES[panel]
        edges = [self.rotations[edge_of(i, j, side)] for side in range(4)]
        turned = [MMULT(self.panels.along(panel, row, k), edge) for k, edge in enumerate(edges)]
        own = self.model.names.equals(PANEL_NAMES[panel])
        return total(turned) + self.panels.cells[panel][row][-1] * own

    def _support(self, edge: Edge) -> Envelope:
        """The tables' M is the bending moment on the top and left, and its negative opposite."""
        sign = IF(
            self.model.states[edge].equals("simple"), 0, 1 if edge.side in (TOP, LEFT) else -1
        )
        middle = edge.side * POINTS + POINTS // 2
        return self._add(f"{edge.name} middle M", sign * self._unit(edge.panel, middle))

    def _add(self, title: str, formula: Term) -> Envelope:
        page, model, row = self.page, self.model, next(self._rows)
        page.put(f"A{row}", title)
        unit = page.spill(row, 2, formula, _HIDDEN_ZERO)
        shares = unit * model.live
        sums = (
            SUMPRODUCT(unit, model.dead),
            SUMPRODUCT(shares + ABS(shares)) / 2,
            SUMPRODUCT(shares - ABS(shares)) / 2,
        )
        dead, up, down = page.row(row, 2 + len(PLACES), sums, "plain", _HIDDEN_ZERO)
        factored = (model.factors[0] * dead + model.factors[1] * live for live in (up, down))
        extremes = (*factored, dead + up, dead + down)
        return Envelope(*page.row(row, 5 + len(PLACES), extremes, "result", _HIDDEN_ZERO))
