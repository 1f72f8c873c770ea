"""A floor: panels on a grid of lines, with walls, beams, columns and loads.

Lines A, B, ... cross x and lines 1, 2, ... cross y. A cell (i, j) counts both from zero, and
names a crossing or the panel below and to the right of it.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from platebook.structure.loads import Box, Line, Load

Cell = tuple[int, int]
SIMPLE, CLAMPED = "simple", "clamped"
BEAM_WEIGHTS = "beams' weight"


def letters(index: int) -> str:
    """Name a line that crosses x: A to Z, then AA, AB and so on."""
    return (letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def cell_name(cell: Cell) -> str:
    return f"{letters(cell[0])}{cell[1] + 1}"


class Stretch(NamedTuple):
    """The part of a grid line from one crossing to the next, along x (axis 0) or y (axis 1)."""

    start: Cell
    axis: int

    @property
    def end(self) -> Cell:
        return self.start[0] + 1 - self.axis, self.start[1] + self.axis

    @property
    def name(self) -> str:
        return f"{cell_name(self.start)}-{cell_name(self.end)}"

    @property
    def beside(self) -> tuple[Cell, Cell]:
        """The cells before and after it: above and below, or left and right."""
        return (self.start[0] - self.axis, self.start[1] - 1 + self.axis), self.start


def line_name(axis: int, index: int) -> str:
    """Name a grid line that runs along x (axis 0) or y (axis 1)."""
    return letters(index) if axis else str(index + 1)


def runs(stretches: Iterable[Stretch]) -> list[tuple[Stretch, Stretch]]:
    """Join the stretches that follow one another, and return each run's first and last."""
    found: list[tuple[Stretch, Stretch]] = []
    for stretch in sorted(stretches, key=lambda s: (-s.axis, s.start[1 - s.axis], s.start)):
        follows = found and (found[-1][1].end, found[-1][1].axis) == stretch
        found.append((found.pop()[0] if follows else stretch, stretch))
    return found


def sides_of(cell: Cell) -> tuple[Stretch, Stretch, Stretch, Stretch]:
    """Return a panel's top, right, bottom and left."""
    i, j = cell
    return Stretch(cell, 0), Stretch((i + 1, j), 1), Stretch((i, j + 1), 0), Stretch(cell, 1)


def corners_of(cell: Cell) -> tuple[Cell, Cell, Cell, Cell]:
    """Return a panel's crossings, clockwise from the top left."""
    i, j = cell
    return cell, (i + 1, j), (i + 1, j + 1), (i, j + 1)


def stretches_at(crossing: Cell) -> tuple[Stretch, Stretch, Stretch, Stretch]:
    i, j = crossing
    return (
        Stretch((i - 1, j), 0),
        Stretch(crossing, 0),
        Stretch((i, j - 1), 1),
        Stretch(crossing, 1),
    )


@dataclass(frozen=True)
class Slab:
    D: float
    poisson: float
    thickness: float | None = None
    Ex: float | None = None
    Ey: float | None = None


@dataclass(frozen=True)
class Beam:
    EI: float = 0.0
    GJ: float = 0.0
    weight: float = 0.0  # per unit length


@dataclass(frozen=True)
class Column:
    """Its springs resist dw/dx and dw/dy, as moment per radian. With no size it is a point."""

    kx: float = 0.0
    ky: float = 0.0
    size: tuple[float, float] | None = None  # along x and y, centred on its crossing


@dataclass(frozen=True)
class Case:
    loads: tuple[Load, ...]
    patterned: bool = False  # each panel's share is on or off


class Given(NamedTuple):
    """One entry of a file's loads, for repeating the input."""

    case: str
    key: str  # such as self_weight
    loads: tuple[Load, ...]


@dataclass(frozen=True)
class Joint:
    """Stiffnesses per unit length of a real joint. None is rigid."""

    bending: float | None = None
    torsion: float | None = None
    shear: float | None = None


@dataclass(frozen=True)
class Floor:
    source: str
    title: str
    lines: tuple[tuple[float, ...], tuple[float, ...]]  # the x of A, B, ... and the y of 1, 2, ...
    panels: dict[Cell, Slab]  # openings are left out
    walls: dict[Stretch, str] = field(default_factory=dict)  # SIMPLE or CLAMPED
    beams: dict[Stretch, Beam] = field(default_factory=dict)
    columns: dict[Cell, Column] = field(default_factory=dict)
    loads: tuple[Load, ...] = ()
    report_at: tuple[tuple[float, float], ...] = ()
    edge_points: int | None = None
    average_width: float | None = None
    element_size: tuple[float, float] | None = None
    joints: dict[Stretch, Joint] = field(default_factory=dict)
    grid: tuple[int, int] | None = None
    guides: frozenset[Stretch] = frozenset()  # no slope across them; one may also have a beam
    cases: dict[str, Case] = field(default_factory=dict)  # `loads` is then all of them, unfactored
    combinations: dict[str, dict[str, float]] = field(default_factory=dict)  # factors by case
    weights_case: str = ""  # the case that took the beams' weights, as line loads
    given: tuple[Given, ...] = ()  # `loads` again, entry by entry
    units: str = ""  # a key of SYSTEMS, or nothing for any consistent set

    @property
    def size(self) -> tuple[float, float]:
        return self.lines[0][-1], self.lines[1][-1]

    @property
    def near(self) -> float:
        """Places closer than this are the same place."""
        return 1e-10 * max(self.size)

    def spans(self, axis: int) -> list[float]:
        return [end - start for start, end in pairwise(self.lines[axis])]

    def place(self, crossing: Cell) -> tuple[float, float]:
        return self.lines[0][crossing[0]], self.lines[1][crossing[1]]

    def box(self, cell: Cell) -> Box:
        return *self.place(cell), *self.place((cell[0] + 1, cell[1] + 1))

    def footprint(self, crossing: Cell) -> Box:
        """Return all of a column's section, whether or not slab lies over it."""
        (x, y), (a, b) = self.place(crossing), self.columns[crossing].size or (0.0, 0.0)
        return x - a / 2, y - b / 2, x + a / 2, y + b / 2

    def share(self, crossing: Cell) -> float:
        """Return how much of a column is in the model. A guided edge cuts it in half."""
        edges = (s for s in stretches_at(crossing) if s in self.guides and self.is_edge(s))
        return 0.5 ** len({stretch.axis for stretch in edges})

    def is_edge(self, stretch: Stretch) -> bool:
        return sum(cell in self.panels for cell in stretch.beside) == 1

    def length(self, stretch: Stretch) -> float:
        return self.place(stretch.end)[stretch.axis] - self.place(stretch.start)[stretch.axis]

    def weights(self) -> Iterator[Line]:
        for stretch, beam in self.beams.items():
            if beam.weight:
                yield Line(beam.weight, *self.place(stretch.start), *self.place(stretch.end))

    @property
    def total_load(self) -> float:
        return sum(load.total for load in (*self.loads, *self.weights()))

    def bays(self, axis: int, low: float, high: float) -> range:
        """Return the bays that touch low..high."""
        lines = self.lines[axis]
        first, last = bisect_left(lines, low - self.near), bisect_right(lines, high + self.near)
        return range(max(first - 1, 0), min(last, len(lines) - 1))

    def panels_at(self, x: float, y: float) -> list[Cell]:
        cells = ((i, j) for j in self.bays(1, y, y) for i in self.bays(0, x, x))
        return [cell for cell in cells if cell in self.panels]

    def in_line(self, load: Load, stretch: Stretch) -> bool:
        """Whether all of a load is on the grid line that a stretch is part of."""
        across = 1 - stretch.axis
        return all(
            point[across] == self.place(stretch.start)[across] for point in load.key_points()
        )

    def pieces(self, load: Load) -> Iterator[tuple[Cell | None, Load]]:
        """Cut a load at the grid lines. Each piece goes to a panel, or to None if off the slab."""
        for piece in load.cut(*self.lines):
            x, y = piece.centre
            yield next(iter(self.panels_at(x, y)), None), piece
