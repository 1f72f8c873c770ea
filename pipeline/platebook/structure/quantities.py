"""Every quantity that is reported, declared once: its size, and how it turns and mirrors."""

from dataclasses import dataclass
from typing import NamedTuple

from platebook.structure.plate import View


class Dimension(NamedTuple):
    force: int
    length: int


DIMENSIONS = {
    "length": Dimension(0, 1),
    "deflection": Dimension(0, 1),
    "force": Dimension(1, 0),
    "force per length": Dimension(1, -1),
    "moment": Dimension(1, 1),
    "moment per length": Dimension(1, 0),
    "pressure": Dimension(1, -2),
    "stress": Dimension(1, -2),
    "unit weight": Dimension(1, -3),
    "beam stiffness": Dimension(1, 2),
}
"""Two names with the same powers differ in the unit that engineers read them in."""

ACCURACY = {"deflection": 1e-5, "moment": 1e-4, "stiffness": 1e-4, "reaction": 2e-3, "force": 2e-3}
"""The promised errors of a plate, relative to the largest value of that kind in it."""


@dataclass(frozen=True)
class Quantity:
    name: str
    words: str
    kind: str  # a key of ACCURACY; values of one kind share a scale for their error
    dimension: str
    swapped: str  # what it is called once x and y change places
    odd_x: bool = False  # it changes sign in a mirror from left to right
    odd_y: bool = False

    @property
    def power(self) -> int:
        """Of length, in its multiplier under a unit force: P a²/D for w, P/a for a shear."""
        return 2 if self.kind == "deflection" else DIMENSIONS[self.dimension].length

    def turned(self, view: View) -> tuple[str, int]:
        """Return its name and sign in a mirrored or turned copy."""
        flips = (self.odd_x and view.mirror_x) + (self.odd_y and view.mirror_y)
        return self.swapped if view.swap else self.name, (-1) ** flips


_MOMENT, _SHEAR = ("moment", "moment per length"), ("reaction", "force per length")
FIELD = (
    Quantity("w", "deflection", "deflection", "deflection", "w"),
    Quantity("Mx", "moment along x", *_MOMENT, "My"),
    Quantity("My", "moment along y", *_MOMENT, "Mx"),
    Quantity("Mxy", "twisting moment", *_MOMENT, "Mxy", odd_x=True, odd_y=True),
    Quantity("Qx", "shear on a cut across x", *_SHEAR, "Qy", odd_x=True),
    Quantity("Qy", "shear on a cut across y", *_SHEAR, "Qx", odd_y=True),
    Quantity("Vx", "edge force on a cut across x", *_SHEAR, "Vy", odd_x=True),
    Quantity("Vy", "edge force on a cut across y", *_SHEAR, "Vx", odd_y=True),
)
"""What a solver gives, in the order of a field's rows."""

DESIGN_MOMENTS = (
    Quantity("Mdx_sag", "Wood-Armer moment for the bottom bars along x", *_MOMENT, "Mdy_sag"),
    Quantity("Mdy_sag", "Wood-Armer moment for the bottom bars along y", *_MOMENT, "Mdx_sag"),
    Quantity("Mdx_hog", "Wood-Armer moment for the top bars along x", *_MOMENT, "Mdy_hog"),
    Quantity("Mdy_hog", "Wood-Armer moment for the top bars along y", *_MOMENT, "Mdx_hog"),
)
"""The rows that follow from those. They do not add up over loads."""

AT_SUPPORTS = (
    Quantity("V", "upward force of a support, per unit length", *_SHEAR, "V"),
    Quantity("Q", "shear in the slab beside a support", *_SHEAR, "Q"),
    Quantity("R", "upward force", "force", "force", "R"),
)

ROWS = tuple(quantity.name for quantity in FIELD + DESIGN_MOMENTS)
W, MX, MY, MXY, QX, QY, VX, VY, MDX_SAG, MDY_SAG, MDX_HOG, MDY_HOG = range(len(ROWS))
BENDING, SHEARS = ROWS[:QX], ROWS[QX:MDX_SAG]
QUANTITIES = {quantity.name: quantity for quantity in FIELD + DESIGN_MOMENTS + AT_SUPPORTS}
KIND_POWERS = {quantity.kind: quantity.power for quantity in QUANTITIES.values()}
