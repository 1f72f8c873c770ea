"""The calculator's answer: its results in the user's units, and what is to be said of them."""

import operator
from collections.abc import Iterator, Mapping
from functools import reduce

from platebook.publish.excel.calculator import Answer, Line
from platebook.publish.excel.form_parts import answer, cautions
from platebook.publish.excel.formulas import (
    ABS,
    AND,
    IF,
    INDEX,
    ISNUMBER,
    MAX,
    MIN,
    NOT,
    OR,
    Term,
    first_of,
    size_of,
    total,
)
from platebook.publish.excel.lookup_case import Case
from platebook.publish.excel.lookup_tables import FromTables
from platebook.publish.excel.lookup_walls import FromWall
from platebook.tables.calculator_outputs import OUTPUTS, RESULTS, Output, Stress
from platebook.tables.lookup import DOUBT, MESSAGES, NOISE
from platebook.tables.notation import named_multiplier, pretty


def answer_of(case: Case, tables: FromTables, wall: FromWall | None) -> Answer:
    found = _Found(case, tables, wall)
    lines = {
        result.key: found.stress(result) if isinstance(result, Stress) else found.line(result)
        for result in RESULTS
    }
    source = answer(found.refusal, _source(case, tables, found.on_wall), "")
    return Answer(found.status(), _warnings(case, found.refusal, found.values), source, lines)


class _Found:
    """Each output in kN and m, from the tables or from the wall."""

    def __init__(self, case: Case, tables: FromTables, wall: FromWall | None) -> None:
        self.case, self.tables, self.wall, steps = case, tables, wall, case.steps
        steps.heading("The answer")
        needed = OR(case.several, NOT(tables.refusal.equals("")))
        on_wall = steps.one("It comes from the wall", AND(wall.serves, needed) if wall else False)
        self.on_wall = on_wall
        self.refusal = steps.one("Why there is no answer", IF(on_wall, "", tables.refusal))
        served = self.refusal.equals("")
        self.bound = steps.one("Peaks are bounds", AND(served, case.several, NOT(on_wall)))
        self.worked = steps.one("One table gives it", AND(served, NOT(OR(case.several, on_wall))))
        D = steps.one("D, in kNm", IF(served, case.E * case.h**3 / (12 * (1 - case.poisson**2)), 1))
        self._multipliers = dict(_multipliers(case))
        steps.heading("Coefficient that counts, under load", range(1, len(case.loads) + 1))
        steps.page.row(steps.last, 7, ["added up", "wall", "doubt", "kN and m"], "head")
        self.values, self._doubts, self._coefficients = {}, {}, {}
        for output in OUTPUTS:
            (added, doubt), self._coefficients[output.key] = tables.result(output)
            parts = added, wall.result(output) if wall else None, IF(on_wall, 0, doubt)
            added, read, self._doubts[output.key] = steps.page.row(steps.last, 7, parts, "left")
            value = IF(on_wall, read, added)
            value = _divided(value, D) if output.quantity == "w" else value
            self.values[output.key] = steps.page.row(steps.last, 10, [value], "left")[0]
        self._sizes = {
            kind: steps.one(
                f"Largest {kind}", size_of(*(self.values[o.key] for o in OUTPUTS if o.kind == kind))
            )
            for kind in dict.fromkeys(output.kind for output in OUTPUTS)
        }

    def status(self) -> Term:
        case, wall = self.case, self.wall
        has_free = OR(*(letter.equals("F") for letter in case.letters))
        between = MESSAGES["between"] & _remark(has_free, "steep")
        accuracy = IF(self.tables.count > 1, between, MESSAGES["ok"])
        if wall:
            usual = MESSAGES["wall"] & _remark(wall.has_step, "step")
            accuracy = IF(self.on_wall, IF(wall.is_low, MESSAGES["low"], usual), accuracy)
        remarks = _remark(self.bound, "bound") & _remark(case.sense < 0, "turned")
        return IF(self.refusal.equals(""), accuracy & remarks, self.refusal)

    def line(self, output: Output) -> Line:
        value, unit = self.values[output.key], self.case.units.size[output.dimension]
        note = IF(AND(self.bound, ISNUMBER(value)), "safe bound", "") if output.is_peak else ""
        doubt, size = self._doubts[output.key], self._sizes[output.kind]
        shown = IF(ISNUMBER(value), IF(ABS(value) < NOISE * size, 0, value / unit), value)
        return Line(
            answer(self.refusal, shown),
            answer(self.refusal, IF(self.worked, self._coefficients[output.key], "")),
            IF(self.worked, self._multipliers[output.power], note),
            self._notable(value, doubt, size, unit) if output.leaps else None,
        )

    def stress(self, stress: Stress) -> Line:
        keys = [output.key for output in OUTPUTS if output.quantity in stress.sources]
        sources, steps = [self.values[key] for key in keys], self.case.steps
        size = steps.one(f"{stress.label}: largest source", size_of(*sources))
        pairs = zip(sources, (self._doubts[key] for key in keys), strict=True)
        most = MAX(*steps.many("With doubts", (IF(ISNUMBER(v), ABS(v) + d, 0) for v, d in pairs)))
        unit = self.case.h**stress.power * self.case.units.size["stress"] / stress.factor
        value = IF(OR(*(one.equals("infinite") for one in sources)), "infinite", size / unit)
        value = steps.one(stress.label, answer(self.refusal, value))
        note = IF(self.bound, "safe bound", stress.formula)
        return Line(value, None, note, self._notable(value, most - size, size, unit))

    def _notable(self, value: Term, doubt: Term, size: Term, unit: Term) -> Term:
        shown = AND(self.refusal.equals(""), ISNUMBER(value), doubt > DOUBT * size)
        return IF(shown, doubt / unit, "")


def _remark(applies: Term, name: str) -> Term:
    return IF(applies, f" {MESSAGES[name]}", "")


def _divided(value: Term, divisor: Term) -> Term:
    return IF(ISNUMBER(value), value / divisor, value)


def _multipliers(case: Case) -> Iterator[tuple[int, Term]]:
    """Yield the first load's multiplier for each power of length."""
    for power in dict.fromkeys(output.power for output in OUTPUTS):
        texts = [pretty(named_multiplier(load, power)) for load in case.offer.loads]
        yield power, INDEX(case.steps.listed("Each load’s multiplier", texts), case.loads[0].number)


def _warnings(case: Case, refusal: Term, values: Mapping[str, Term]) -> Term:
    a, b, steps = case.a, case.b, case.steps
    top, right, bottom, left = (IF(letter.equals("F"), 0, 1) for letter in case.letters)
    across = (2 * side / MAX(held, 1e-9) for side, held in ((a, left + right), (b, top + bottom)))
    forces = [
        ABS(x.size) * INDEX(case.lists["means"], x.number) * x.depth * a**x.power
        * IF(x.power > 1, case.ratio, 1)
        for x in case.loads
    ]  # fmt: skip
    span = steps.one("Main span", MIN(MAX(a, b), *across))
    load = steps.one("Mean load", total(forces) / (a * b))
    w = size_of(*(values[output.key] for output in OUTPUTS if output.quantity == "w"))
    return cautions(steps, refusal, span, case.h, case.E, w, load)


def _source(case: Case, tables: FromTables, on_wall: Term) -> Term:
    steps, lists = case.steps, case.lists
    nus = [INDEX(lists["labels"], place) for place in tables.poissons]
    sections = ["design-" & case.edges & "-nu" & nu for nu in nus]
    names, words = [], []
    for slot, load in enumerate(case.loads):
        ids = (
            IF(
                tables.count > k,
                ", " * bool(slot or k) & id & "-" & INDEX(lists["slugs"], load.number),
                "",
            )
            for k, id in enumerate(sections)
        )
        names.append(IF(load.used, reduce(operator.and_, ids), ""))
        meaning = f" Load {slot + 1}: " & INDEX(lists["words"], load.number)
        words.append(IF(load.used, meaning & IF(load.depth < 1, ", up to its height.", "."), ""))
    tabulated = "From the tables " & reduce(operator.and_, steps.many("Tables", names)) & "."
    added = "From the wall fields of " & case.edges & ", added up on the sheet Wall."
    return first_of(on_wall, added, tabulated) & reduce(operator.and_, steps.many("Loads", words))
