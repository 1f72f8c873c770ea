"""One bay's mesh, from what the floor wishes of it. Places are fractions of the span, below 1/2.

The constants trade time against accuracy. To tune one, compare levels 0 and 1 with level 3, as
tests/floors/test_floor_properties.py does, and time `python -m benchmarks floor everyday`.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from math import ceil, log, log2
from typing import NamedTuple

from platebook.mechanics.floors.high_order.bay_basis import BayMesh

LEVELS = range(-1, 4)
"""0 is the default. -1 is for floors too large for it, and grants no wishes."""

FIRST, _SECOND = 0.027, 0.124  # a square panel's breaks; the best of 400 tried with 25 functions
_RATIO = 0.2  # of each further cell towards a crossing
_LAYERS = (0, 0, 0, 0), (1, 1, 1, 1), (1, 1, 2, 2), (1, 2, 4, 5)  # by `need`, and then by level
_BLUR = 2.4  # first cells, at level 0: see `shear_tables`
_MOST_FUNCTIONS = 64  # at level 0, beyond which no load adds any


def least_strength(level: int) -> float:
    """A load's weaker effect gets no cells of its own."""
    return 2e-3 * 0.5**level


class Focus(NamedTuple):
    """A place where the field has a feature of this width."""

    strength: float
    s: float
    width: float


@dataclass
class Wishes:
    finest: float  # no cell may be smaller
    first: float = FIRST  # the cell at each end, if the crossings there are smooth
    need: int = 0  # how singular they are: see `meshing`
    rough: float = FIRST  # the same as `first`, for the singular crossings alone
    faces: set[float] = field(default_factory=set)
    foci: list[Focus] = field(default_factory=list)


def bay_mesh(wishes: Wishes, level: int) -> BayMesh:
    if level < 0:
        return BayMesh((0.15,), (6, 7))
    grading = _Grading(wishes, level)
    kinks = list(grading.faces)
    mesh = grading.mesh(kinks)
    for strength, s, width in sorted(wishes.foci, reverse=True):
        if strength < least_strength(level) or mesh.size > _MOST_FUNCTIONS * (1 + level / 4):
            break
        before = len(kinks)
        _insert(kinks, s, max(width, 0.002 / strength**0.5) / 2)
        ring = max(1.5 * width, 0.08 * 0.4**level * max(1, 0.03 / strength))
        while ring < 0.15:
            for side in (s - ring, s + ring):
                _insert(kinks, min(side, 1 - side), 0.5 * ring)
            ring *= 3
        mesh = grading.mesh(kinks) if len(kinks) > before else mesh
    return mesh


class _Grading:
    """The cells that shrink towards the crossings, and those round the columns' faces."""

    def __init__(self, wishes: Wishes, level: int) -> None:
        self._level, self._need, self._finest = level, wishes.need, wishes.finest
        steps = max(0, ceil(2 * log2(FIRST / wishes.first) - 0.3))  # so that bays share meshes
        self._first = first = max(FIRST * 0.5 ** (steps / 2), 1.1 * wishes.finest)
        second = _SECOND * (0.5 ** (steps / 4) if steps <= 2 else 1)
        count = max(1, ceil(log(first / second) / log(_RATIO) - 0.2))
        self._breaks = [second * (first / second) ** (k / count) for k in range(count + 1)]
        layers = _LAYERS[self._need][level]
        if not level and wishes.rough * _RATIO > first / 3:
            layers = 0  # a short span has made the cells small already
        self._breaks += [first * _RATIO ** (k + 1) for k in range(layers)]
        self.faces: list[float] = []
        for s in sorted(wishes.faces, reverse=True):
            _insert(self.faces, s, 0.05 * s + wishes.finest)

    def mesh(self, kinks: Sequence[float]) -> BayMesh:
        breaks = list(kinks)
        for face in self.faces:
            _insert(breaks, 1.4 * face, 0.36 * face)
        for s in self._breaks:
            _insert(breaks, s, max(0.4 * s, self._finest))
        breaks.sort()
        degrees = tuple(self._degree(*cell) for cell in pairwise([0, *breaks, 1 - breaks[-1]]))
        blur = _BLUR * 0.8**self._level * self._first
        return BayMesh(tuple(breaks), degrees, tuple(sorted(kinks)), blur)

    def _degree(self, low: float, high: float) -> int:
        """It rises with a cell's width, and with its ratio to the cell before."""
        level, rough, width = self._level, self._need > 1, high - low
        if high < 1.3 * self._first:  # within the zone round a singular crossing
            outermost = (high > 0.7 * self._first) * (level % 2 + (rough and low > 0))
            degree = 4 + level // 2 + outermost
        else:
            steep = (high > 1.8 * low > 0) + (high > 3 * low > 0) * (1 + rough)
            degree = level + max(4 + steep, round(3.3 + 6.4 * width))
        for face in self.faces:
            if low < 1.01 * face and width > 0.3 * face:
                degree = max(degree, level + 5 + (width > 0.6 * face))
        return degree


def _insert(breaks: list[float], s: float, clear: float) -> None:
    s = min(s, 0.4995)
    if s > clear and all(abs(s - other) > clear for other in breaks):
        breaks.append(s)
