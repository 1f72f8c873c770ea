"""Transverse loads, positive downward."""

from dataclasses import dataclass, replace
from math import hypot
from typing import TypeGuard


@dataclass(frozen=True)
class Point:
    force: float
    x: float
    y: float

    @property
    def total(self) -> float:
        return self.force


@dataclass(frozen=True)
class Line:
    """A force per unit length along a straight segment in any direction."""

    intensity: float
    x0: float
    y0: float
    x1: float
    y1: float

    @property
    def length(self) -> float:
        return hypot(self.x1 - self.x0, self.y1 - self.y0)

    @property
    def total(self) -> float:
        return self.intensity * self.length

    def at(self, t: float) -> tuple[float, float]:
        return self.x0 + t * (self.x1 - self.x0), self.y0 + t * (self.y1 - self.y0)


@dataclass(frozen=True)
class Pressure:
    """The pressure q + qx (x - x0) + qy (y - y0) on a rectangle, with x0 < x1 and y0 < y1."""

    q: float
    x0: float
    y0: float
    x1: float
    y1: float
    qx: float = 0.0
    qy: float = 0.0

    def at(self, x: float, y: float) -> float:
        return self.q + self.qx * (x - self.x0) + self.qy * (y - self.y0)

    @property
    def total(self) -> float:
        mean = self.at((self.x0 + self.x1) / 2, (self.y0 + self.y1) / 2)
        return mean * (self.x1 - self.x0) * (self.y1 - self.y0)

    def clipped(self, x0: float, y0: float, x1: float, y1: float) -> "Pressure | None":
        """Return the part inside a rectangle, if there is more of it than round-off."""
        x0, y0, x1, y1 = max(x0, self.x0), max(y0, self.y0), min(x1, self.x1), min(y1, self.y1)
        if x1 - x0 <= 1e-10 * (self.x1 - self.x0) or y1 - y0 <= 1e-10 * (self.y1 - self.y0):
            return None
        return Pressure(self.at(x0, y0), x0, y0, x1, y1, self.qx, self.qy)


Load = Point | Line | Pressure


def normalised(load: Load, x: float, y: float, a: float) -> Load:
    """Measure a load from (x, y) in units of a. Its total force stays the same."""
    if isinstance(load, Point):
        return Point(load.force, (load.x - x) / a, (load.y - y) / a)
    box = (load.x0 - x) / a, (load.y0 - y) / a, (load.x1 - x) / a, (load.y1 - y) / a
    if isinstance(load, Line):
        return Line(load.intensity * a, *box)
    return Pressure(load.q * a**2, *box, load.qx * a**3, load.qy * a**3)


def times(load: Load, factor: float) -> Load:
    if isinstance(load, Point):
        return replace(load, force=factor * load.force)
    if isinstance(load, Line):
        return replace(load, intensity=factor * load.intensity)
    return replace(load, q=factor * load.q, qx=factor * load.qx, qy=factor * load.qy)


def shifted(load: Load, x: float, y: float, swap: bool) -> Load:
    """Measure a load from (x, y), and then swap the axes if asked."""
    load = normalised(load, x, y, 1.0)
    if not swap:
        return load
    if isinstance(load, Point):
        return Point(load.force, load.y, load.x)
    if isinstance(load, Line):
        return Line(load.intensity, load.y0, load.x0, load.y1, load.x1)
    return Pressure(load.q, load.y0, load.x0, load.y1, load.x1, load.qy, load.qx)


def covers(load: Load, a: float, b: float) -> TypeGuard[Pressure]:
    """Whether a load on a plate of sides a and b is a pressure on the whole of it."""
    if not isinstance(load, Pressure):
        return False
    return (load.x1 - load.x0) * (load.y1 - load.y0) > a * b * (1 - 1e-11)


def mirrored(load: Load, width: float | None, height: float | None) -> Load:
    """Mirror a load from left to right across `width`, and top to bottom across `height`."""
    if isinstance(load, Point):
        x, y = width - load.x if width else load.x, height - load.y if height else load.y
        return Point(load.force, x, y)
    x0, x1 = (width - load.x1, width - load.x0) if width else (load.x0, load.x1)
    y0, y1 = (height - load.y1, height - load.y0) if height else (load.y0, load.y1)
    if isinstance(load, Line):
        ends = (x1, x0) if width else (x0, x1), (y1, y0) if height else (y0, y1)
        return Line(load.intensity, ends[0][0], ends[1][0], ends[0][1], ends[1][1])
    q = load.at(load.x1 if width else load.x0, load.y1 if height else load.y0)
    qx, qy = -load.qx if width else load.qx, -load.qy if height else load.qy
    return Pressure(q, x0, y0, x1, y1, qx, qy)


def uniform(b: float) -> Pressure:
    """Return a unit pressure on a plate of sides 1 and b."""
    return Pressure(1, 0, 0, 1, b)


def hydrostatic(b: float) -> Pressure:
    """Return a pressure that grows from 0 at the top to 1 at the bottom."""
    return Pressure(0, 0, 0, 1, b, 0, 1 / b)


PRESSURES = {"uniform": uniform, "hydrostatic": hydrostatic}
"""The named loads that cover a whole plate. Their size is a pressure q, and not a force P."""


def key_points(load: Load) -> list[tuple[float, float]]:
    """Return the point, the two ends or the four corners of a load."""
    if isinstance(load, Point):
        return [(load.x, load.y)]
    if isinstance(load, Line):
        return [(load.x0, load.y0), (load.x1, load.y1)]
    return [(x, y) for x in (load.x0, load.x1) for y in (load.y0, load.y1)]
