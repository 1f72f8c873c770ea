"""What every kind of load must know. A class that lacks one of these cannot be made."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import Any, ClassVar, NamedTuple, Protocol, Self

from platebook.structure.plate import View

Place = tuple[float, float]
Box = tuple[float, float, float, float]  # x0, y0, x1, y1

Rule = Callable[[Sequence[float]], tuple[Any, Any]]
"""Takes rising breaks, and gives arrays of Gauss points and weights for the cells between them."""


class Move(NamedTuple):
    """Measure from (x, y), divide by `a` and `b`, which differ only in sign, then swap the axes."""

    x: float = 0.0
    y: float = 0.0
    a: float = 1.0
    b: float = 1.0
    swap: bool = False

    def __call__(self, x: float, y: float) -> Place:
        x, y = (x - self.x) / self.a + 0.0, (y - self.y) / self.b + 0.0
        return (y, x) if self.swap else (x, y)


class Term(NamedTuple):
    """A force at (x, y), integrated `along` times in the direction (cos, sin) and `across` times
    at right angles to it, from there outwards. With a `radius`, it is spread on a disc instead."""

    x: float
    y: float
    weight: float
    along: int = 0
    across: int = 0
    cos: float = 1.0
    sin: float = 0.0
    radius: float = 0.0


class Forces(NamedTuple):
    """Point forces at (x[k], y[k]), or at (x[i], y[j]) if `sizes` has two axes."""

    x: Any
    y: Any
    sizes: Any


class Sketch(NamedTuple):
    """One place is a point, two are a line and more are an outline. Each has an intensity."""

    places: list[Place]
    intensities: list[float]


class Entry(Protocol):
    """One load as a file gives it. Each method raises the reader's own errors."""

    key: str  # of the load's FORMS
    smallest: float  # a shorter line or narrower patch is lost in round-off

    def has(self, key: str) -> bool: ...
    def number(self, key: str, dimension: str) -> float: ...
    def numbers(self, key: str, dimension: str) -> tuple[float, float]: ...
    def length(self, key: str) -> float: ...
    def place(self, key: str) -> Place: ...
    def axis(self, key: str) -> int: ...
    def panels(self) -> list[Box]: ...
    def thickness(self, panel: Box) -> float: ...
    def error(self, problem: str) -> Exception: ...


class Load(ABC):
    FORMS: ClassVar[dict[str, tuple[tuple[str, ...], tuple[str, ...]]]]
    """Each key that names it in a file, with the further keys that it needs and that it takes."""
    symbol: ClassVar[str]
    power: ClassVar[int]  # of length, by which `size` becomes a force

    @classmethod
    @abstractmethod
    def read(cls, entry: Entry) -> Sequence[Self]: ...

    @property
    @abstractmethod
    def size(self) -> float:
        """The force, or the greatest intensity."""

    @property
    @abstractmethod
    def total(self) -> float: ...

    @abstractmethod
    def times(self, factor: float) -> Self: ...

    @abstractmethod
    def moved(self, move: Move) -> Self:
        """Return it in other coordinates, with the same total."""

    @abstractmethod
    def key_points(self) -> list[Place]:
        """Return the places where its field is least smooth. They span all of it."""

    @abstractmethod
    def cut(self, xs: Sequence[float], ys: Sequence[float]) -> Iterator["Load"]:
        """Yield pieces that cross none of these rising lines."""

    @abstractmethod
    def forces(self, xs: Sequence[float], ys: Sequence[float], rule: Rule) -> Forces:
        """Return forces that do its work on any function that is smooth between these lines."""

    @abstractmethod
    def terms(self) -> list[Term]:
        """Return it as a sum from which its closed-form field follows."""

    @abstractmethod
    def sketch(self) -> Sketch: ...

    @property
    def words(self) -> str:
        sizes = self.sketch().intensities
        ends = dict.fromkeys(f"{size:.4g}" for size in (sizes[0], sizes[len(sizes) // 2]))
        return f"{self.symbol} = {' to '.join(ends)}"

    @property
    def box(self) -> Box:
        xs, ys = zip(*self.key_points(), strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    @property
    def centre(self) -> Place:
        x0, y0, x1, y1 = self.box
        return (x0 + x1) / 2, (y0 + y1) / 2

    def fills(self, box: Box) -> tuple[float, float, float] | None:
        """If it is a linear pressure on all of a box, return that at (x0, y0) and its slopes."""
        return None

    def covers(self, a: float, b: float) -> bool:
        return self.fills((0, 0, a, b)) is not None

    def normalised(self, x: float, y: float, a: float) -> Self:
        """Measure it from (x, y) in units of a."""
        return self.moved(Move(x, y, a, a))

    def seen(self, view: View, a: float, b: float, unit: float = 1.0) -> Self:
        """Mirror and turn it with its plate of sides a and b, and measure it in a new `unit`."""
        x, y = view.mirror_x, view.mirror_y
        return self.moved(Move(a * x, b * y, -unit if x else unit, -unit if y else unit, view.swap))


def between(lines: Sequence[float], low: float, high: float) -> list[float]:
    """Return low, high and the lines between them, less those that only round-off sets apart."""
    near = 1e-10 * (high - low)
    return [low, *(s for s in lines if low + near < s < high - near), high]
