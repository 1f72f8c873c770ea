"""A rectangular plate and its pattern of edges."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

SIDES = ("top", "right", "bottom", "left")
TOP, RIGHT, BOTTOM, LEFT = range(4)
EDGE_WORDS = {"C": "clamped", "S": "simply supported", "F": "free"}

# Each corner's horizontal edge, then its vertical edge.
CORNERS = {
    "top left": (TOP, LEFT),
    "top right": (TOP, RIGHT),
    "bottom right": (BOTTOM, RIGHT),
    "bottom left": (BOTTOM, LEFT),
}


def is_stable(edges: str) -> bool:
    return "C" in edges or edges.count("S") >= 2


STABLE_PATTERNS = tuple(filter(is_stable, map("".join, product("CSF", repeat=4))))


def in_words(edges: str) -> str:
    return ", ".join(f"{side} {EDGE_WORDS[kind]}" for side, kind in zip(SIDES, edges, strict=True))


def label(number: float) -> str:
    """Spell an aspect or Poisson ratio as it stands in ids and file names."""
    return f"{number:.6g}"


def ratio(number: float) -> str:
    """Spell it for a reader: 1.25, 2/7, or else four digits."""
    if len(label(number).partition(".")[2]) <= 4:
        return label(number)
    near = Fraction(number).limit_denominator(12)
    return str(near) if label(float(near)) == label(number) else f"{number:.4g}"


@dataclass(frozen=True)
class Plate:
    """A plate with a = D = 1, so that b is the aspect ratio."""

    edges: str
    aspect: float
    poisson: float

    @property
    def name(self) -> str:
        return f"{self.edges}-r{label(self.aspect)}-nu{label(self.poisson)}"

    @property
    def short(self) -> float:
        return min(1.0, self.aspect)

    @property
    def x_ends(self) -> str:
        return self.edges[LEFT] + self.edges[RIGHT]

    @property
    def y_ends(self) -> str:
        return self.edges[TOP] + self.edges[BOTTOM]

    def corners(self) -> Iterator[tuple[str, float, float, str]]:
        """Yield each corner's name, x, y and its two edge letters in alphabetical order."""
        for name, (across, down) in CORNERS.items():
            kinds = "".join(sorted(self.edges[across] + self.edges[down]))
            yield name, float(down == RIGHT), self.aspect * (across == BOTTOM), kinds

    def clamped_free_corners(self) -> list[tuple[float, float]]:
        return [(x, y) for _, x, y, kinds in self.corners() if kinds == "CF"]


@dataclass(frozen=True)
class View:
    """One of a rectangle's eight symmetries: mirror in x, mirror in y, then swap the axes."""

    mirror_x: bool
    mirror_y: bool
    swap: bool

    def side(self, side: int) -> int:
        if self.mirror_x if side in (LEFT, RIGHT) else self.mirror_y:
            side = (side + 2) % 4
        return 3 - side if self.swap else side

    def edges(self, edges: str) -> str:
        moved = {self.side(side): kind for side, kind in enumerate(edges)}
        return "".join(moved[side] for side in range(4))


VIEWS = tuple(View(x, y, swap) for swap, y, x in product((False, True), repeat=3))


def family(edges: str) -> str:
    """Return the pattern that stands for all the mirrored and rotated copies of this one."""
    return min(view.edges(edges) for view in VIEWS)
