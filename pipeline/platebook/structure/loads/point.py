"""A force at a point."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

from platebook.structure.loads.load import Entry, Forces, Load, Move, Place, Rule, Sketch, Term


@dataclass(frozen=True)
class Point(Load):
    force: float
    x: float
    y: float

    FORMS: ClassVar = {"point": (("at",), ())}
    symbol, power = "P", 0

    @classmethod
    def read(cls, entry: Entry) -> list["Point"]:
        return [cls(entry.number("point", "force"), *entry.place("at"))]

    @property
    def size(self) -> float:
        return self.force

    @property
    def total(self) -> float:
        return self.force

    def times(self, factor: float) -> "Point":
        return Point(factor * self.force, self.x, self.y)

    def moved(self, move: Move) -> "Point":
        return Point(self.force, *move(self.x, self.y))

    def key_points(self) -> list[Place]:
        return [(self.x, self.y)]

    def cut(self, xs: Sequence[float], ys: Sequence[float]) -> Iterator[Load]:
        yield self

    def forces(self, xs: Sequence[float], ys: Sequence[float], rule: Rule) -> Forces:
        return Forces([self.x], [self.y], [self.force])

    def terms(self) -> list[Term]:
        return [Term(self.x, self.y, self.force)]

    def sketch(self) -> Sketch:
        return Sketch(self.key_points(), [self.force])
