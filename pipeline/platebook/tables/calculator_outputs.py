"""What the calculators ask for and what they give, each declared once."""

from typing import NamedTuple

from platebook.structure.plate import CORNERS, SIDES
from platebook.structure.quantities import DESIGN_MOMENTS, QUANTITIES


class Input(NamedTuple):
    name: str  # in a link, and after slab_ in the workbook
    label: str
    dimension: str  # a key of calculator_units.UNITS


SLAB = (
    Input("a", "Width a, left to right", "length"),
    Input("b", "Height b, top to bottom", "length"),
    Input("thickness", "Thickness h", "thickness"),
    Input("modulus", "Young’s modulus E", "modulus"),
    Input("poisson", "Poisson’s ratio ν", ""),
)
LOAD_DIMENSIONS = ("force", "force per length", "pressure")  # by the load's power
MOST_LOADS = 4


class Output(NamedTuple):
    """A column of the design tables: `quantity`, `place` and `what` make its key."""

    quantity: str
    place: str
    what: str  # max or min for a peak
    label: str
    group: str
    absent: str = ""  # why a pattern may have none

    @property
    def run(self) -> str:
        """The values of a wall's field that it is read from. The right is like the left."""
        parts = self.quantity, self.place.replace("right", "left"), self.what * (not self.is_peak)
        return "_".join(filter(None, parts))

    @property
    def key(self) -> str:
        return "_".join(filter(None, self[:3]))

    def is_in(self, edges: str) -> bool:
        kinds = sorted(edges[SIDES.index(side)] for side in self.place.split("_") if side)
        if len(kinds) == 2:
            return kinds in (["S", "S"], ["F", "S"])
        return not kinds or kinds[0] in ("C" if self.quantity[0] == "M" else "CS")

    @property
    def is_peak(self) -> bool:
        return self.what in ("max", "min")

    @property
    def leaps(self) -> bool:
        """Whether a change of ν can move it to another place, and so put a kink in it."""
        return self.is_peak and self.quantity != "w"

    @property
    def meets_top_line(self) -> bool:
        """Whether it is infinite where a line load along a free top ends."""
        return self.is_peak and self.kind == "reaction" and self.place in ("", "left", "right")

    @property
    def kind(self) -> str:
        return QUANTITIES[self.quantity].kind

    @property
    def is_size(self) -> bool:
        """Whether it is the largest of either sign, given as positive."""
        return self.quantity in ("Mxy", "Q") and not self.place

    @property
    def turns(self) -> bool:
        """Whether it follows the loads if they all act upward. Bottom bars stay at the bottom."""
        return QUANTITIES[self.quantity] not in DESIGN_MOMENTS

    @property
    def opposite(self) -> str:
        """The key of the output that a negative factor turns into this one."""
        if self.is_size or not self.is_peak:
            return self.key
        swaps = {"max": "min", "min": "max", "sag": "hog", "hog": "sag"}
        return "_".join(swaps.get(word, word) for word in self.key.split("_"))

    @property
    def power(self) -> int:
        return QUANTITIES[self.quantity].power

    @property
    def dimension(self) -> str:
        return QUANTITIES[self.quantity].dimension


class Stress(NamedTuple):
    """`factor` times the largest size among the `sources`, over a power of the thickness."""

    key: str
    label: str
    formula: str
    factor: float
    power: int
    sources: tuple[str, ...]  # quantities
    group: str = "Stresses in the uncracked section"
    dimension: str = "stress"


def _edges(quantity: str, what: str, label: str, group: str) -> list[Output]:
    """The quantity M is the moment across each edge."""
    names = ("My", "Mx") * 2 if quantity == "M" else (quantity,) * 4
    absent = "not clamped" if quantity == "M" else "free edge"
    return [
        Output(name, side, what, label.format(name=name, side=side), group, absent)
        for name, side in zip(names, SIDES, strict=True)
    ]


_SPAN, _REACTIONS = "Span moments (sagging +)", "Reactions (upward +)"
_STEEL, _OTHER = "Wood-Armer design moments, with the twist", "Peaks of the other sign"
_SHEAR, _PEAK = "Shear in the slab (signed like a reaction)", "Peak reactions (upward +)"
_CORNERS = "Corner forces (holding down −)"

RESULTS: tuple[Output | Stress, ...] = (
    Output("w", "", "max", "Largest", "Deflection"),
    Output("w", "", "centre", "At the centre", "Deflection"),
    Output("Mx", "", "max", "Largest Mx (bars along a)", _SPAN),
    Output("My", "", "max", "Largest My (bars along b)", _SPAN),
    Output("Mx", "", "centre", "Mx at the centre", _SPAN),
    Output("My", "", "centre", "My at the centre", _SPAN),
    Output("Mxy", "", "max", "Largest twist Mxy", _SPAN),
    *_edges("M", "min", "Peak {name}, {side} edge", "Support moments (hogging −)"),
    *_edges("V", "mid", "Middle of {side} edge", _REACTIONS),
    *_edges("R", "total", "Whole {side} edge", _REACTIONS),
    *(
        Output("R", name.replace(" ", "_"), "corner", f"At the {name}", _CORNERS, "none")
        for name in CORNERS
    ),
    Stress("bending_stress", "Largest bending stress", "6 M / h²", 6, 2, ("Mx", "My", "Mxy")),
    Stress("shear_stress", "Largest shear stress", "1.5 Q / h", 1.5, 1, ("Q",)),
    # Users' sheets refer to the workbook's cells of all those above, so add below.
    Output("Mdx_sag", "", "max", "Bottom bars along a", _STEEL),
    Output("Mdy_sag", "", "max", "Bottom bars along b", _STEEL),
    Output("Mdx_hog", "", "min", "Top bars along a", _STEEL),
    Output("Mdy_hog", "", "min", "Top bars along b", _STEEL),
    Output("Q", "", "max", "Largest Q anywhere", _SHEAR),
    *_edges("Q", "max", "Peak Q, {side} edge", _SHEAR),
    *_edges("V", "max", "Peak V, {side} edge", _PEAK),
    Output("w", "", "min", "Least deflection", _OTHER),
    Output("Mx", "", "min", "Least Mx", _OTHER),
    Output("My", "", "min", "Least My", _OTHER),
    *_edges("M", "max", "Largest {name}, {side} edge", _OTHER),
    *_edges("Q", "min", "Least Q, {side} edge", _OTHER),
    *_edges("V", "min", "Least V, {side} edge", _OTHER),
)
"""In the order that both calculators show them. Each peak needs its opposite."""

OUTPUTS = tuple(result for result in RESULTS if isinstance(result, Output))
