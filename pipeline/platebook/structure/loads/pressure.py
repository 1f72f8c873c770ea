"""A pressure on a rectangle, which may vary linearly."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product
from typing import ClassVar

from platebook.structure.loads.load import (
    Box,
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
class Pressure(Load):
    """The pressure q + qx (x - x0) + qy (y - y0), with x0 < x1 and y0 < y1."""

    q: float
    x0: float
    y0: float
    x1: float
    y1: float
    qx: float = 0.0
    qy: float = 0.0

    FORMS: ClassVar = {
        "uniform": ((), ("panels",)),
        "varying": (("along",), ("panels", "from", "to")),
        "patch": (("from", "to"), ()),
        "self_weight": ((), ("panels",)),
    }
    symbol, power = "q", 2

    @classmethod
    def read(cls, entry: Entry) -> list["Pressure"]:
        boxes = [_patch(entry)] if entry.has("from") or entry.has("to") else entry.panels()
        if entry.key == "self_weight":
            weight = entry.number(entry.key, "unit weight")
            return [cls(weight * entry.thickness(box), *box) for box in boxes]
        if entry.key != "varying":
            q = entry.number(entry.key, "pressure")
            return [cls(q, *box) for box in boxes]
        (first, last), axis = entry.numbers(entry.key, "pressure"), entry.axis("along")
        start, end = min(box[axis] for box in boxes), max(box[axis + 2] for box in boxes)
        if entry.has("from"):
            start, end = entry.place("from")[axis], entry.place("to")[axis]
        slope = (last - first) / (end - start)
        qx, qy = slope * (1 - axis), slope * axis
        return [cls(first + slope * (box[axis] - start), *box, qx, qy) for box in boxes]

    def at(self, x: float, y: float) -> float:
        return self.q + self.qx * (x - self.x0) + self.qy * (y - self.y0)

    @property
    def box(self) -> Box:
        return self.x0, self.y0, self.x1, self.y1

    @property
    def size(self) -> float:
        return max(self.sketch().intensities, key=abs)

    @property
    def total(self) -> float:
        return self.at(*self.centre) * (self.x1 - self.x0) * (self.y1 - self.y0)

    def times(self, factor: float) -> "Pressure":
        return replace(self, q=factor * self.q, qx=factor * self.qx, qy=factor * self.qy)

    def moved(self, move: Move) -> "Pressure":
        x0, x1 = (self.x0, self.x1) if move.a > 0 else (self.x1, self.x0)
        y0, y1 = (self.y0, self.y1) if move.b > 0 else (self.y1, self.y0)
        area = move.a**2
        slopes = self.qx * move.a * area + 0.0, self.qy * move.b * area + 0.0
        qx, qy = slopes[::-1] if move.swap else slopes
        return Pressure(self.at(x0, y0) * area, *move(x0, y0), *move(x1, y1), qx, qy)

    def key_points(self) -> list[Place]:
        return [(x, y) for x in (self.x0, self.x1) for y in (self.y0, self.y1)]

    def fills(self, box: Box) -> tuple[float, float, float] | None:
        area = (self.x1 - self.x0) * (self.y1 - self.y0)
        whole = area > (box[2] - box[0]) * (box[3] - box[1]) * (1 - 1e-9)
        return (self.q, self.qx, self.qy) if whole else None

    def cut(self, xs: Sequence[float], ys: Sequence[float]) -> Iterator[Load]:
        across, down = between(xs, self.x0, self.x1), between(ys, self.y0, self.y1)
        for (x0, x1), (y0, y1) in product(pairwise(across), pairwise(down)):
            yield Pressure(self.at(x0, y0), x0, y0, x1, y1, self.qx, self.qy)

    def forces(self, xs: Sequence[float], ys: Sequence[float], rule: Rule) -> Forces:
        x, along_x = rule(between(xs, self.x0, self.x1))
        y, along_y = rule(between(ys, self.y0, self.y1))
        return Forces(x, y, self.at(x[:, None], y) * along_x[:, None] * along_y)

    def terms(self) -> list[Term]:
        """A patch is the signed sum of four quarter-planes, one from each corner."""
        terms = []
        for (x, y), sign in zip(self.key_points(), (1, -1, -1, 1), strict=True):
            terms.append(Term(x, y, sign * self.at(x, y), 1, 1))
            terms += [Term(x, y, sign * self.qx, 2, 1)] if self.qx else []
            terms += [Term(x, y, sign * self.qy, 1, 2)] if self.qy else []
        return terms

    def sketch(self) -> Sketch:
        corners = [(self.x0, self.y0), (self.x1, self.y0), (self.x1, self.y1), (self.x0, self.y1)]
        return Sketch(corners, [self.at(*corner) for corner in corners])


def _patch(entry: Entry) -> Box:
    if not (entry.has("from") and entry.has("to")) or entry.has("panels"):
        raise entry.error("give both from and to, or panels, or neither")
    xs, ys = zip(entry.place("from"), entry.place("to"), strict=True)
    if min(max(xs) - min(xs), max(ys) - min(ys)) < entry.smallest:
        raise entry.error(f"a side of the patch is under {entry.smallest:g}; use a line or point")
    return min(xs), min(ys), max(xs), max(ys)


def uniform(b: float) -> Pressure:
    """Return a unit pressure on a plate of sides 1 and b."""
    return Pressure(1, 0, 0, 1, b)


def hydrostatic(b: float) -> Pressure:
    """Return a pressure that grows from 0 at the top to 1 at the bottom."""
    return Pressure(0, 0, 0, 1, b, 0, 1 / b)


PRESSURES = {"uniform": uniform, "hydrostatic": hydrostatic}
"""The named loads that cover a whole plate. Their size is a pressure q, and not a force P."""
