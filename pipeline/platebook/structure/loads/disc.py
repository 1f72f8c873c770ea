"""A uniform pressure on a circle, such as a wheel's."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import asin, cos, pi, sin, sqrt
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
from platebook.structure.loads.pressure import Pressure

_SPOKES = 24  # of its quadrature and of its sketch
_STRIPS = 16
"""A disc that a grid line cuts becomes this many strips each way, each set with half its load.
More cost time in proportion. These keep its moments within 0.05%."""


@dataclass(frozen=True)
class Disc(Load):
    q: float
    x: float
    y: float
    radius: float

    FORMS: ClassVar = {"circle": (("at", "radius"), ())}
    symbol, power = "q", 2

    @classmethod
    def read(cls, entry: Entry) -> list["Disc"]:
        radius = entry.length("radius")
        if 2 * radius < entry.smallest:
            raise entry.error(f"the circle is under {entry.smallest:g} wide; use a point load")
        return [cls(entry.number("circle", "pressure"), *entry.place("at"), radius)]

    @property
    def size(self) -> float:
        return self.q

    @property
    def total(self) -> float:
        return self.q * pi * self.radius**2

    def times(self, factor: float) -> "Disc":
        return replace(self, q=factor * self.q)

    def moved(self, move: Move) -> "Disc":
        return Disc(self.q * move.a**2, *move(self.x, self.y), self.radius / abs(move.a))

    def key_points(self) -> list[Place]:
        x, y, r = self.x, self.y, self.radius
        return [(x - r, y), (x, y - r), (x, y + r), (x + r, y)]

    def cut(self, xs: Sequence[float], ys: Sequence[float]) -> Iterator[Load]:
        x0, y0, x1, y1 = self.box
        if len(between(xs, x0, x1)) == len(between(ys, y0, y1)) == 2:
            yield self
            return
        for low, high, half in self._strips():
            for box in ((low, -half, high, half), (-half, low, half, high)):
                corners = self.x + box[0], self.y + box[1], self.x + box[2], self.y + box[3]
                yield from Pressure(self.q / 2, *corners).cut(xs, ys)

    def forces(self, xs: Sequence[float], ys: Sequence[float], rule: Rule) -> Forces:
        """Rings of equal area are equally loaded, so the rule runs over the radius squared."""
        squares, weights = rule([0, 0.25, 1])
        rings = [self._ring(self.radius * sqrt(square)) for square in squares]
        x, y = zip(*(place for ring in rings for place in ring), strict=True)
        return Forces(x, y, (self.total / _SPOKES * weights).repeat(_SPOKES))

    def terms(self) -> list[Term]:
        return [Term(self.x, self.y, self.total, radius=self.radius)]

    def sketch(self) -> Sketch:
        return Sketch(self._ring(self.radius), [self.q] * _SPOKES)

    def _ring(self, radius: float) -> list[Place]:
        angles = (2 * pi * k / _SPOKES for k in range(_SPOKES))
        return [(self.x + radius * cos(t), self.y + radius * sin(t)) for t in angles]

    def _strips(self) -> Iterator[tuple[float, float, float]]:
        """Yield each strip's two sides, from the centre, and the half length of equal area."""
        for low, high in pairwise(-cos(pi * k / _STRIPS) for k in range(_STRIPS + 1)):
            first, last = (s * sqrt(1 - s * s) + asin(s) for s in (low, high))
            r = self.radius
            yield r * low, r * high, r * (last - first) / (2 * (high - low))
