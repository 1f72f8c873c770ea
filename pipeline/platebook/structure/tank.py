"""A rectangular tank: four walls of one thickness, joined rigidly at the corners."""

from collections.abc import Sequence
from dataclasses import dataclass

from platebook.structure.loads import Load
from platebook.structure.plate import Plate, label, ratio

WALLS = ("length", "width")
SUPPORTS = {"F": "free", "S": "simple", "C": "clamped"}
_WORDS = SUPPORTS | {"S": "hinged"}

WallLoads = tuple[tuple[Load, ...], ...]
"""The loads on each of WALLS, with x from its left corner and y down from the top."""


@dataclass(frozen=True)
class Tank:
    """Its height and D are 1. `top` and `base` are edge letters.

    Every wall is seen from inside, so that one wall's right corner is the next one's left.
    """

    length: float
    width: float
    poisson: float
    top: str = "F"
    base: str = "C"

    @property
    def sides(self) -> tuple[float, float]:
        return self.length, self.width

    @property
    def plates(self) -> list[Plate]:
        """Each wall, in units of its own side. A corner is read like a clamped edge."""
        return [Plate(f"{self.top}C{self.base}C", 1 / side, self.poisson) for side in self.sides]

    @property
    def edges(self) -> str:
        """Those of a wall, for its sketch: J is joined."""
        return f"{self.top}J{self.base}J"

    @property
    def family_id(self) -> str:
        return f"tank-{SUPPORTS[self.top]}-{SUPPORTS[self.base]}-nu{label(self.poisson)}"

    @property
    def id(self) -> str:
        return f"{self.family_id}-{label(self.length)}x{label(self.width)}"

    @property
    def family_words(self) -> str:
        return f"{_WORDS[self.top]} top, {_WORDS[self.base]} base, ν = {label(self.poisson)}"

    @property
    def proportions(self) -> str:
        return f"L/H = {ratio(self.length)}, W/H = {ratio(self.width)}"


def in_heights(loads: Sequence[Sequence[Load]], height: float, force: float) -> WallLoads:
    """Measure each wall's real loads in units of the height and of a force."""
    return tuple(tuple(p.normalised(0, 0, height).times(1 / force) for p in own) for own in loads)
