"""The calculator's design coefficients, and the formulas that interpolate in b/a and in ν."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from platebook.publish.excel.book import Book
from platebook.publish.excel.form_parts import protect
from platebook.publish.excel.formulas import (
    ABS,
    AND,
    COUNT,
    IF,
    INDEX,
    ISNUMBER,
    MATCH,
    MAX,
    NOT,
    OR,
    SUMPRODUCT,
    Page,
    Term,
    address,
    first_of,
    place_in,
    total,
)
from platebook.publish.excel.lookup_case import Case, CheckedLoad
from platebook.tables.calculator_outputs import OUTPUTS, Output
from platebook.tables.lookup import SAME, Offer, kink_weights, weights, window
from platebook.tables.model import Series

_CASE = ["edges", "poisson", "load", "aspect"]
_NODES = 3  # of ν, at most


class Doubtful(NamedTuple):
    value: Term  # a number, or the word that stands in its place
    doubt: Term


class Data(NamedTuple):
    aspects: Term
    values: Term
    keys: Term
    places: Term


def _key(offer: Offer, pattern: Any, poisson: Any, load: Any, aspect: Any) -> Any:
    """Join the places in the lists, and b/a, into one number that grows down the data."""
    nus, loads = len(offer.design.poisson_ratios), len(offer.tabulated)
    return ((pattern * nus + poisson) * loads + load) * 100 + aspect


def add_data(book: Book, offer: Offer, found: Iterable[Series]) -> Data:
    rows: list[list[Any]] = []
    cases, loads = offer.design, [load.name for load in offer.tabulated]
    for one in found:
        _, edges, _, poisson, load = one.subject
        places = cases.edges.index(edges), cases.poisson_ratios.index(poisson), loads.index(load)
        pattern, nu, kind = (place + 1 for place in places)
        for k, (aspect, values) in enumerate(zip(one.aspects, one.rows, strict=True)):
            start, key = window(one.aspects, k), round(_key(offer, pattern, nu, kind, aspect), 7)
            place = 0 if start is None else k - start + 1
            rows.append([edges, poisson, load, aspect, *values, key, place])
    rows.sort(key=lambda row: row[-2])
    names = [*_CASE, *(output.key for output in OUTPUTS), "key", "place_in_cubic"]
    sheet = book.sheet("Data", [max(12, len(name) + 5) for name in names], "E2")
    book.add(sheet, [book.cell(sheet, name, "head") for name in names])
    for row in rows:
        book.bulk(sheet, row)
    sheet.auto_filter.ref = address(1, 1, len(rows) + 1, len(names))
    protect(sheet)

    def named(name: str, first: str, count: int = 1) -> Term:
        k = names.index(first)
        book.name(f"lookup_{name}", sheet, address(2, k + 1, len(rows), count))
        return Term(f"lookup_{name}", [row[k : k + count] if count > 1 else row[k] for row in rows])

    block = named("values", OUTPUTS[0].key, len(OUTPUTS))
    return Data(
        named("aspects", "aspect"), block, named("keys", "key"), named("places", "place_in_cubic")
    )


class FromTables:
    """`refusal` says why the design tables do not serve the input, if they do not."""

    def __init__(self, case: Case, data: Data) -> None:
        self.case, self.data, steps, offer = case, data, case.steps, case.offer
        self.page: Page = steps.page
        steps.heading("The design tables")
        self._pattern = steps.one("Pattern’s number", place_in(case.edges, case.lists["patterns"]))
        self._weigh_poissons()
        messages, tabulated = offer.messages, len(offer.tabulated)
        beyond = (AND(x.used, OR(x.depth < 1, x.number > tabulated)) for x in case.loads)
        refusal = steps.one("Why this case is not tabulated", first_of(
            NOT(case.fault.equals("")), case.fault,
            OR(*beyond), messages["no wall"],
            self.count < 1, messages["poisson"],
            self._pattern < 1, messages["edges"],
            NOT(case.within(offer.design)), messages["outside"],
            "",
        ))  # fmt: skip
        self._found = refusal.equals("")
        self._coarse: list[Term] = []
        steps.heading("Rows of the data", ["at or below", "on it", "place", *["row"] * 4])
        self.page.row(steps.last, 9, ["ratio"] * 4 + ["weight"] * 4, "head")
        self._terms = [
            [self._cubic(k, load, node) for node in range(_NODES)]
            for k, load in enumerate(case.loads, 1)
        ]
        coarse = IF(OR(*self._coarse), messages["coarse"], refusal)
        self.refusal = steps.one("Why the tables give no answer", coarse)
        slots = range(1, len(case.loads) + 1)
        titles = (*(f"at ν {node + 1}" for node in range(_NODES)), "at ν", "doubt")
        steps.heading("Coefficients", (f"load {k} {title}" for k in slots for title in titles))
        self._coefficients = {
            output.key: self._interpolated(output, column)
            for column, output in enumerate(OUTPUTS, 1)
        }

    def _weigh_poissons(self) -> None:
        """A parabola in ν. On a tabulated ν, its three nodes are the same."""
        steps, lists, nu = self.case.steps, self.case.lists, self.case.poisson
        match = MATCH(nu + 1e-6, lists["poissons"], 1)
        below = steps.one("Place of the ν at or below", IF(ISNUMBER(match), match, 0))
        on, start = nu <= INDEX(lists["poissons"], below) + 1e-6, INDEX(lists["starts"], below)
        count = first_of(below < 1, 0, on, 1, start > 0, _NODES, 0)
        self.count = count = steps.one("How many ν are used", count)
        places = (IF(count > 1, start + k, MAX(below, 1)) for k in range(_NODES))
        self.poissons = steps.many("Their places", places)
        nodes = steps.many("Their values", (INDEX(lists["poissons"], k) for k in self.poissons))
        shares = (IF(count > 1, w, int(not k)) for k, w in enumerate(weights(nodes, nu)))
        self._shares = steps.listed("Their weights", list(shares))
        lever = MAX(nu - nodes[0], nodes[-1] - nu)
        kinks = [IF(count > 1, w * lever, 0) for w in kink_weights(nodes, nu)]
        self._kinks = steps.listed("Their weights in the doubt of a peak", kinks)

    def _cubic(self, slot: int, load: CheckedLoad, node: int) -> list[tuple[Term, Term]]:
        """Return four rows of the data, with their weights."""
        case, data, steps = self.case, self.data, self.case.steps
        wanted, ratio = AND(self._found, load.used), case.ratio
        key = _key(case.offer, self._pattern, self.poissons[node], load.number, ratio * SAME + 1e-7)
        below = steps.one(f"Load {slot}, ν {node + 1}", IF(wanted, MATCH(key, data.keys, 1), 1))
        on = OR(NOT(wanted), ratio <= INDEX(data.aspects, below) * SAME)
        on, place = self.page.row(steps.last, 3, [on, INDEX(data.places, below)], "left")
        self._coarse.append(AND(NOT(on), place < 1))
        single = OR(on, place < 1)
        four = (IF(single, below, below - place + k) for k in (1, 2, 3, 4))
        rows = self.page.row(steps.last, 5, four, "left")
        ratios = self.page.row(steps.last, 9, (INDEX(data.aspects, row) for row in rows), "left")
        shares = (IF(single, 0.25, w) for w in weights(ratios, ratio))
        return list(zip(rows, self.page.row(steps.last, 13, shares, "left"), strict=True))

    def _interpolated(self, output: Output, column: int) -> list[Doubtful]:
        def in_ratio(load: CheckedLoad, terms: list[tuple[Term, Term]]) -> Term:
            cells = [INDEX(self.data.values, row, column) for row, _ in terms]
            found = total([weight * cell for (_, weight), cell in zip(terms, cells, strict=True)])
            return first_of(
                NOT(AND(self._found, load.used)), 0,
                COUNT(*cells).equals(len(cells)), found,
                OR(ISNUMBER(cells[0]), cells[0].equals("infinite")), "infinite",
                output.absent,
            )  # fmt: skip

        steps, found = self.case.steps, []
        steps.many(output.key, ())
        for k, (load, cubics) in enumerate(zip(self.case.loads, self._terms, strict=True)):
            at = 2 + k * (_NODES + 2)
            first = self.page.row(steps.last, at, (in_ratio(load, t) for t in cubics), "left")[0]
            nodes = self.page.block(steps.last, at, 1, _NODES)
            whole = COUNT(nodes).equals(_NODES)
            value = first_of(
                whole, SUMPRODUCT(nodes, self._shares), ISNUMBER(first), "infinite", first
            )
            doubt = IF(whole, ABS(SUMPRODUCT(nodes, self._kinks)), 0) if output.leaps else 0
            found.append(Doubtful(*self.page.row(steps.last, at + _NODES, [value, doubt], "left")))
        return found

    def result(self, output: Output) -> tuple[Doubtful, Term]:
        """Return the sum of the loads' own values, times D for w, and the first one's coefficient.

        For several loads, a peak that is added up like this is only a bound.
        """
        case, picked, doubts = self.case, [], []
        pairs = self._coefficients[output.key], self._coefficients[output.opposite]
        for load, own, opposite in zip(case.loads, *pairs, strict=True):
            other = opposite.value
            if output.is_size:
                other = IF(ISNUMBER(other), 0 - other, other)
            opposes = (load.size * case.sense if output.turns else load.size) < 0
            picked.append(IF(opposes, other, own.value) if output.is_peak else own.value)
            doubts.append(IF(opposes, opposite.doubt, own.doubt))
        picked = case.steps.many(output.key, picked)
        factors = [load.size * case.a ** (load.power + output.power) for load in case.loads]
        added = total([c * factor for c, factor in zip(picked, factors, strict=True)])
        doubt = total([d * ABS(factor) for d, factor in zip(doubts, factors, strict=True)])
        whole, is_absent = COUNT(*picked).equals(len(picked)), picked[0].equals(output.absent)
        return Doubtful(first_of(whole, added, is_absent, picked[0], "infinite"), doubt), picked[0]
