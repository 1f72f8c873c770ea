"""The continuous slab's input, checked, and what it says of each panel and edge."""

from itertools import product
from typing import NamedTuple

from platebook.publish.excel.form_parts import Steps, Units
from platebook.publish.excel.formulas import (
    AND,
    COUNT,
    IF,
    INDEX,
    ISNUMBER,
    MATCH,
    MAX,
    MIN,
    NOT,
    OR,
    Term,
    first_of,
    is_blank,
    place_in,
)
from platebook.structure.plate import BOTTOM, LEFT, RIGHT, SIDES, TOP
from platebook.tables.continuous_tables import ASPECTS, PANELS
from platebook.tables.lookup import weights

LINES = "ABCDE"
PLACES = list(product(range(PANELS), repeat=2))
"""Each panel's row and column, row by row."""

PANEL_NAMES = [f"{LINES[j]}{i + 1}" for i, j in PLACES]
_ROUND_OFF = 1 + 1e-9
_EDGE_WORDS = ("simple", "simply supported", "pinned", "hinged", "S"), ("clamped", "fixed", "C")


class Edge(NamedTuple):
    """The side of a panel. An edge between two is named for the one above it or on its left."""

    row: int
    column: int
    side: int

    @property
    def panel(self) -> int:
        return self.row * PANELS + self.column

    @property
    def name(self) -> str:
        i, j = self.row + (self.side == BOTTOM), self.column + (self.side == RIGHT)
        across = self.side in (TOP, BOTTOM)
        return f"{LINES[j]}{i + 1}-{LINES[j + across]}{i + 1 + (not across)}"


def edge_of(row: int, column: int, side: int) -> Edge:
    if side == TOP and row:
        return Edge(row - 1, column, BOTTOM)
    return Edge(row, column - 1, RIGHT) if side == LEFT and column else Edge(row, column, side)


EDGES = list(
    dict.fromkeys(edge_of(i, j, side) for i, j in PLACES for side in (TOP, LEFT, RIGHT, BOTTOM))
)


class Given(NamedTuple):
    """The input cells. The loads are in the order of PLACES."""

    single: dict[str, Term]  # by defined name
    spans_x: list[Term]
    spans_y: list[Term]
    dead: list[Term]
    live: list[Term]


class Model:
    """Where the input is refused no panel exists, so that the equations still have a solution."""

    def __init__(self, steps: Steps, given: Given, units: Units, aspects: Term) -> None:
        self.steps, self.given, self.units = steps, given, units
        self._read_supports()
        self._read_spans()
        self.status = steps.one("Why there is no answer", self._refusal())
        self._read_panels()
        self.weights = self._weigh(aspects)
        self.states = self._edge_states()

    def _read_supports(self) -> None:
        steps, (simple, clamped) = self.steps, _EDGE_WORDS
        self.choices = steps.listed("An outer edge is", [simple[0], clamped[0]])
        words = steps.listed("Words for those", [*simple, *clamped])
        steps.heading("Outer edge", SIDES)
        places = (place_in(self.given.single[f"edge_{side}"], words) for side in SIDES)
        self._words = steps.many("Number of its word", places)
        kinds = (IF(place > len(simple), "clamped", "simple") for place in self._words)
        self._outer = steps.many("Support", kinds)

    def _read_spans(self) -> None:
        self.steps.heading("Span", range(1, PANELS + 1))
        self.counts, self._bad_spans, self._ignored = [], [], []
        for axis, spans in zip("xy", (self.given.spans_x, self.given.spans_y), strict=True):
            ends = [part for k, span in enumerate(spans) for part in (is_blank(span), k)]
            count = self.steps.one(f"Spans along {axis}", first_of(*ends, PANELS))
            bad = (
                IF(count > k, IF(ISNUMBER(span), IF(span > 0, 0, 1), 1), 0)
                for k, span in enumerate(spans)
            )
            self._bad_spans += self.steps.many("1 if it is not a number above zero", bad)
            self._ignored.append(COUNT(*spans) > count)
            self.counts.append(count)

    @property
    def ignores_spans(self) -> Term:
        return OR(*self._ignored)

    def _refusal(self) -> Term:
        steps, single, (nx, ny) = self.steps, self.given.single, self.counts
        spans = steps.one("The spans are sound", AND(MIN(nx, ny) > 0, MAX(*self._bad_spans) < 1))
        steps.heading("Panel", PANEL_NAMES)
        names = steps.page.block(steps.last, 2, 1, len(PLACES))
        self._inside = steps.many(
            "It is in the floor", (AND(spans, ny > i, nx > j) for i, j in PLACES)
        )
        x, y = self.given.spans_x, self.given.spans_y
        sizes = zip(self._inside, PLACES, strict=True)
        self._ratios = steps.many("b/a", (IF(inside, y[i] / x[j], 1) for inside, (i, j) in sizes))
        low, high = ASPECTS[0] / _ROUND_OFF, ASPECTS[-1] * _ROUND_OFF
        outside = [IF(OR(ratio < low, ratio > high), 1, 0) for ratio in self._ratios]
        shapes = steps.listed("1 if b/a is outside the tables", outside)
        unread = [
            IF(AND(inside, OR(*(NOT(OR(ISNUMBER(q), is_blank(q))) for q in loads))), 1, 0)
            for inside, *loads in zip(self._inside, self.given.dead, self.given.live, strict=True)
        ]
        texts = steps.listed("1 if a load is not a number", unread)
        sizes_given = single["thickness"], single["modulus"]
        factors, nu = (single["dead_factor"], single["live_factor"]), single["poisson"]
        return first_of(
            self.units.number < 1, "No answer: the units must be SI or US.",
            NOT(spans), "No answer: give at least one span each way, each a number above zero.",
            MAX(shapes) > 0, "No answer: in panel " & INDEX(names, MATCH(1, shapes, 0))
            & f", b/a is outside the tables, which run from {ASPECTS[0]:g} to {ASPECTS[-1]:g}.",
            MAX(texts) > 0, "No answer: a load on panel " & INDEX(names, MATCH(1, texts, 0))
            & " is not a number.",
            OR(COUNT(*sizes_given) < 2, MIN(*sizes_given) <= 0),
            "No answer: the thickness and E must be numbers above zero.",
            OR(COUNT(nu) < 1, MIN(nu) < 0, MAX(nu) > 0.5),
            "No answer: Poisson’s ratio must be a number from 0 to 0.5.",
            OR(COUNT(*factors) < 2, MIN(*factors) < 0),
            "No answer: each load factor must be a number, zero or more.",
            MIN(*self._words) < 1, "No answer: each outer edge must be simple or clamped.",
            "",
        )  # fmt: skip

    def _read_panels(self) -> None:
        steps, given, served = self.steps, self.given, self.status.equals("")
        self.poisson = steps.one("ν", IF(served, given.single["poisson"], 0))
        factors = (IF(served, given.single[f"{load}_factor"], 0) for load in ("dead", "live"))
        self.factors = steps.many("Dead and live load factors", factors)
        steps.heading("Panel", PANEL_NAMES)
        self.names = steps.page.block(steps.last, 2, 1, len(PLACES))
        self.exists = steps.many("It is solved", (AND(served, inside) for inside in self._inside))

        def each(values: list[Term], otherwise: float) -> list[Term]:
            pairs = zip(self.exists, values, strict=True)
            return [IF(AND(exists, ISNUMBER(value)), value, otherwise) for exists, value in pairs]

        self.a = steps.many("Width a", each([given.spans_x[j] for _, j in PLACES], 1))
        self.dead = steps.listed("Dead load", each(given.dead, 0))
        self.live = steps.listed("Live load", each(given.live, 0))
        shorts = [MIN(given.spans_x[j], given.spans_y[i]) for i, j in PLACES]
        self.shorts = steps.listed("Shorter side", each(shorts, 0))

    def _weigh(self, aspects: Term) -> list[Term]:
        """Return for each panel a weight for each tabulated ratio. Four of them are not zero."""
        steps, starts, cubics = self.steps, [], []
        steps.heading("The cubic in b/a", ["first column", *["ratio"] * 4, *["weight"] * 4])
        for name, ratio, exists in zip(PANEL_NAMES, self._ratios, self.exists, strict=True):
            below = MATCH(MAX(ratio, ASPECTS[1]), aspects, 1)
            starts.append(steps.one(f"Panel {name}", MIN(below - 1, len(ASPECTS) - 3)))
            four = steps.page.row(steps.last, 3, (INDEX(aspects, starts[-1] + k) for k in range(4)))
            steps.page.row(steps.last, 7, (IF(exists, w, 0) for w in weights(four, ratio)))
            cubics.append(steps.page.block(steps.last, 7, 1, 4))
        steps.heading("Weight of the table at b/a =", (round(aspect, 4) for aspect in ASPECTS))
        columns = range(1, len(ASPECTS) + 1)
        return [
            steps.listed(
                f"Panel {name}",
                [IF(AND(at <= k, at > k - 4), INDEX(cubic, k + 1 - at), 0) for k in columns],
            )
            for name, at, cubic in zip(PANEL_NAMES, starts, cubics, strict=True)
        ]

    def _edge_states(self) -> dict[Edge, Term]:
        """Each edge is none, simple, clamped or continuous."""
        self.steps.heading("Edge", ["support"])
        states = {}
        for edge in EDGES:
            state = self._outer[edge.side]
            if edge.side in (RIGHT, BOTTOM):
                count, own = (
                    (self.counts[0], edge.column)
                    if edge.side == RIGHT
                    else (self.counts[1], edge.row)
                )
                state = IF(count > own + 1, "continuous", state)
            states[edge] = self.steps.one(edge.name, IF(self.exists[edge.panel], state, "none"))
        return states
