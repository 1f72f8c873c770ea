"""The calculator's input, checked and in kN and m."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from platebook.publish.excel.calculator import Given
from platebook.publish.excel.form_parts import Steps, Units
from platebook.publish.excel.formulas import (
    AND,
    COUNT,
    IF,
    INDEX,
    ISNUMBER,
    LEFT,
    LEN,
    MAX,
    MIN,
    NOT,
    OR,
    SUBSTITUTE,
    SUMPRODUCT,
    UPPER,
    Term,
    first_of,
    is_blank,
    place_in,
    total,
)
from platebook.structure.catalogue import Cases
from platebook.structure.plate import SIDES
from platebook.tables.calculator_outputs import LOAD_DIMENSIONS, MOST_LOADS, SLAB
from platebook.tables.lookup import MESSAGES, SAME, Offer


class CheckedLoad(NamedTuple):
    """One that is left out or refused is the first kind, at the whole height, with no size."""

    used: Term
    number: Term
    power: Term
    shape: Term
    size: Term
    depth: Term  # as a fraction of b


class Case:
    """`fault` says why the input is refused. The other terms are numbers even then."""

    def __init__(
        self, steps: Steps, offer: Offer, given: Given, units: Units, lists: Mapping[str, Term]
    ) -> None:
        self.steps, self.offer, self.given = steps, offer, given
        self.units, self.lists = units, lists
        self.letters = steps.many(
            f"Edges: {', '.join(SIDES)}", (UPPER(LEFT(edge)) for edge in given.edges)
        )
        top, right, bottom, left = self.letters
        self.edges = steps.one("Pattern", top & right & bottom & left)
        slab = given.slab
        sizes = [slab[name] for name, _, dimension in SLAB if dimension]
        chosen = (place_in(edge, lists["edges"]) > 0 for edge in given.edges)
        numbers = COUNT(*slab.values()).equals(len(slab))
        self._sound = steps.one("The slab is complete", AND(*chosen, numbers, MIN(*sizes) > 0))
        self.a, self.b, self.h, self.E, self.poisson = (
            steps.one(f"{text}, in kN and m", IF(self._sound, slab[name] * units.size[unit], 1))
            if unit
            else steps.one(text, IF(self._sound, slab[name], 0))
            for name, text, unit in SLAB
        )
        self.ratio = steps.one("b/a", self.b / self.a)
        self._read_loads()
        sizes = [load.size for load in self.loads]
        self.several = steps.one("There are several loads", OR(*(x.used for x in self.loads[1:])))
        upward = AND(MIN(*sizes) < 0, MAX(*sizes) <= 0)
        self.sense = steps.one("−1 if all the loads are upward", IF(upward, -1, 1))

    def within(self, cases: Cases) -> Term:
        low, high = cases.aspect_ratios[0], cases.aspect_ratios[-1]
        return AND(self.ratio >= low / SAME, self.ratio <= high * SAME)

    def _read_loads(self) -> None:
        steps, lists, slots = self.steps, self.lists, self.given.loads
        steps.heading("Load", range(1, MOST_LOADS + 1))

        def each(title: str, values: Iterable[Any]) -> list[Term]:
            return steps.many(title, values)

        # MATCH would take * and ? in a user's name for wildcards.
        matches = (UPPER(lists["titles"]).equals(UPPER(slot.type)) for slot in slots)
        found = each("Its number", (SUMPRODUCT(same * lists["numbers"]) for same in matches))
        pairs = list(zip(found, slots, strict=True))
        used = each("It is given", (AND(k > 0, ISNUMBER(slot.size)) for k, slot in pairs))
        number = each("Number to look up", (MAX(k, 1) for k in found))
        power = each("Power of a in its force", (INDEX(lists["powers"], k) for k in number))
        shape = each("Its wall field", (INDEX(lists["shapes"], k) for k in number))
        self.load_units = [
            IF(k > 0, self._by_power(p, self.units.label), "")
            for k, p in zip(found, power, strict=True)
        ]
        size = each(
            "Size, in kN and m",
            (
                IF(is_used, slot.size * self._by_power(p, self.units.size), 0)
                for is_used, slot, p in zip(used, slots, power, strict=True)
            ),
        )
        b = self.b / self.units.size["length"]
        heights = (first_of(is_blank(h), 1, ISNUMBER(h), h / b, 0) for _, _, h in slots)
        given = each("Height over b", heights)
        depth = each("Depth of the fill", (IF(AND(d > 0, d < 1 / SAME), d, 1) for d in given))
        self.loads = list(map(CheckedLoad, used, number, power, shape, size, depth))
        self.fault = steps.one("What is wrong with the input", self._fault(given))

    def _by_power(self, power: Term, units: Mapping[str, Term]) -> Term:
        force, line, pressure = (units[name] for name in LOAD_DIMENSIONS)
        return first_of(power.equals(0), force, power.equals(1), line, pressure)

    def _fault(self, depths: list[Term]) -> Term:
        edges, loads = self.edges, self.loads
        further = zip(loads[1:], self.given.loads[1:], strict=True)
        partial = (AND(NOT(x.used), total(list(map(LEN, slot))) > 0) for x, slot in further)
        shapeless = (AND(x.depth < 1, NOT(OR(x.shape.equals(1), x.shape.equals(2)))) for x in loads)
        unstable = SUBSTITUTE(edges, "C", "").equals(edges), LEN(SUBSTITUTE(edges, "F", "")) < 2
        return first_of(
            self.units.number < 1, MESSAGES["units"],
            NOT(AND(self._sound, loads[0].used)), MESSAGES["incomplete"],
            OR(*partial), MESSAGES["further"],
            OR(MIN(*depths) <= 0, MAX(*depths) > SAME), MESSAGES["height"],
            OR(*shapeless), MESSAGES["shape"],
            AND(*unstable), MESSAGES["unstable"],
            "",
        )  # fmt: skip
