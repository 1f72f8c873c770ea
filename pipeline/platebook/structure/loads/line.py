"""A force per unit length along a straight segment in any direction."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import dist, hypot
from typing import ClassVar

from platebook.structure.loads.load import (
    Entry,
    Forces,
    Load,
    Move,
    Place,
    Rule,
    Sketch,
    Term,
    between,
)


@dataclass(frozen=True)
class Line(Load):
    intensity: float
    x0: float
    y0: float
    x1: float
    y1: float

    FORMS: ClassVar = {"line": (("from", "to"), ())}
    symbol, power = "p", 1

    @classmethod
    def read(cls, entry: Entry) -> list["Line"]:
        start, end = entry.place("from"), entry.place("to")
        if dist(start, end) < entry.smallest:
            raise entry.error(f"the line is shorter than {entry.smallest:g}; use a point load")
        return [cls(entry.number("line", "force per length"), *start, *end)]

    @property
    def length(self) -> float:
        return hypot(self.x1 - self.x0, self.y1 - self.y0)

    @property
    def size(self) -> float:
        return self.intensity

    @property
    def total(self) -> float:
        return self.intensity * self.length

    def at(self, t: float) -> Place:
        return self.x0 + t * (self.x1 - self.x0), self.y0 + t * (self.y1 - self.y0)

    def times(self, factor: float) -> "Line":
        return replace(self, intensity=factor * self.intensity)

    def moved(self, move: Move) -> "Line":
        return Line(self.intensity * abs(move.a), *move(self.x0, self.y0), *move(self.x1, self.y1))

    def key_points(self) -> list[Place]:
        return [(self.x0, self.y0), (self.x1, self.y1)]

    def cut(self, xs: Sequence[float], ys: Sequence[float]) -> Iterator[Load]:
        places = [self.at(t) for t in self._crossings(xs, ys)[:-1]] + [(self.x1, self.y1)]
        for start, end in pairwise(places):
            if dist(start, end) > 1e-10 * self.length:
                yield Line(self.intensity, *start, *end)

    def forces(self, xs: Sequence[float], ys: Sequence[float], rule: Rule) -> Forces:
        t, weights = rule(self._crossings(xs, ys))
        return Forces(*self.at(t), self.total * weights)

    def terms(self) -> list[Term]:
        way = (self.x1 - self.x0) / self.length, (self.y1 - self.y0) / self.length
        return [
            Term(self.x0, self.y0, self.intensity, 1, 0, *way),
            Term(self.x1, self.y1, -self.intensity, 1, 0, *way),
        ]

    def sketch(self) -> Sketch:
        return Sketch(self.key_points(), [self.intensity] * 2)

    def _crossings(self, xs: Sequence[float], ys: Sequence[float]) -> list[float]:
        """Return the fractions of its length at which it starts, meets a line and ends."""
        cuts = {0.0, 1.0}
        for lines, start, end in ((xs, self.x0, self.x1), (ys, self.y0, self.y1)):
            cuts |= {
                (s - start) / (end - start) for s in between(lines, *sorted((start, end)))[1:-1]
            }
        return sorted(cuts)
