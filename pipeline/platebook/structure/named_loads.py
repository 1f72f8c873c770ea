"""The loads that a table can be for. Each has a name, and fits a plate of any proportions."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction

from platebook.structure.loads import PRESSURES, Line, Load, Point, Pressure


class NamedLoad(ABC):
    @abstractmethod
    def on(self, aspect: float) -> tuple[Load, ...]:
        """Return it on a plate of sides 1 and `aspect`, for a `symbol` of 1."""

    @property
    @abstractmethod
    def name(self) -> str:
        """As the config and the CSV files spell it."""

    @property
    @abstractmethod
    def title(self) -> str: ...

    @property
    @abstractmethod
    def words(self) -> str:
        """What it is, in terms of its `symbol`."""

    @property
    def slug(self) -> str:
        """Its name in a table's id."""
        return self.name

    @property
    def power(self) -> int:
        """Of length, by which its `symbol` becomes a force."""
        return self.on(1.0)[0].power

    @property
    def symbol(self) -> str:
        return "Ppq"[self.power]


@dataclass(frozen=True)
class Whole(NamedLoad):
    kind: str  # a key of PRESSURES

    def on(self, aspect: float) -> tuple[Load, ...]:
        return (PRESSURES[self.kind](aspect),)

    @property
    def name(self) -> str:
        return self.kind

    @property
    def title(self) -> str:
        return f"{self.kind.capitalize()} load"

    @property
    def words(self) -> str:
        size = " q" if self.kind == "uniform" else ", 0 at the top and q at the bottom"
        return f"{self.kind} load{size}"


@dataclass(frozen=True)
class CentralPoint(NamedLoad):
    name = "point"
    title = "Central point load"
    words = "point load P at the centre"

    def on(self, aspect: float) -> tuple[Load, ...]:
        return (Point(1, 0.5, aspect / 2),)


@dataclass(frozen=True)
class CentralPatch(NamedLoad):
    name = "patch"
    title = "Central patch load"
    words = "total load P on a central square, 1/10 of the short side wide"
    power = 0

    def on(self, aspect: float) -> tuple[Load, ...]:
        side = min(1.0, aspect) / 10
        return (central_patch(aspect, side, side),)


def central_patch(aspect: float, u: float, v: float) -> Pressure:
    """Return a unit force, spread over u along x and v along y."""
    return Pressure(1 / (u * v), (1 - u) / 2, (aspect - v) / 2, (1 + u) / 2, (aspect + v) / 2)


@dataclass(frozen=True)
class Fill(NamedLoad):
    """A pressure on the lower part of a wall, which is 1 at the base."""

    shape: str  # uniform or triangular
    depth: float  # as a fraction of the height

    def on(self, aspect: float) -> tuple[Load, ...]:
        height = self.depth * aspect
        first, slope = {"uniform": (1, 0), "triangular": (0, 1 / height)}[self.shape]
        return (Pressure(first, 0, aspect - height, 1, aspect, 0, slope),)

    @property
    def _fraction(self) -> str:
        return str(Fraction(self.depth).limit_denominator(1000))

    @property
    def name(self) -> str:
        return f"{self.shape}-{self._fraction}"

    @property
    def slug(self) -> str:
        return self.name.replace("/", "of")

    @property
    def title(self) -> str:
        return f"{self.shape.capitalize()} over the lower {self._fraction}"

    @property
    def words(self) -> str:
        size = "q" if self.shape == "uniform" else "from 0 to q at the base,"
        return f"{self.shape} pressure {size} over the lower {self._fraction}"


@dataclass(frozen=True)
class TopLine(NamedLoad):
    name = "top-line"
    title = "Line load along the top"
    words = "line load p along the top"

    def on(self, aspect: float) -> tuple[Load, ...]:
        return (Line(1, 0, 0, 1, 0),)


_DEPTHS = (2 / 3, 1 / 2, 1 / 3)
GRID_LOADS: tuple[NamedLoad, ...] = tuple(map(Whole, PRESSURES))
DESIGN_LOADS = (*GRID_LOADS, CentralPoint(), CentralPatch())
WALL_LOADS = (
    Whole("hydrostatic"),
    *(Fill("triangular", depth) for depth in _DEPTHS),
    Whole("uniform"),
    *(Fill("uniform", depth) for depth in _DEPTHS),
    TopLine(),
)
NAMED_LOADS = {load.name: load for load in (*WALL_LOADS, *DESIGN_LOADS)}
