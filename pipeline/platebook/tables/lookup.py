"""What the two calculators read from the design tables, and how they interpolate."""

from bisect import bisect
from collections.abc import Sequence
from typing import Any, NamedTuple

from platebook.structure.catalogue import Cases
from platebook.structure.plate import CORNERS, SIDES, label
from platebook.tables.model import Section, Series
from platebook.tables.notation import load_multiplier, pretty

WIDEST_STEP = 1.17
"""Between ratios further apart than this factor, a cubic could be more than 0.5% out."""

SAME = 1.000002
"""Ratios closer than this factor are the same: ids spell them to six digits."""

EDGE_CHOICES = ("clamped (continuous)", "simply supported", "free")
"""The first letter of each is its letter in a pattern."""

MESSAGES = {
    "ok": "Results are within 0.5% of the largest value of their kind.",
    "incomplete": "No answer: choose each edge and the load type, and enter numbers, with a, b, h"
    " and E above zero.",
    "unstable": "No answer: this plate is unstable. It needs one clamped edge or two simply"
    " supported ones.",
    "poisson": "No answer: this Poisson ratio is not tabulated. Choose one from the list.",
    "comma": "No answer: write numbers with a decimal point and no commas.",
    "edges": "No answer: this edition has no design tables for these edges.",
    "coarse": "No answer: the tabulated ratios are too far apart here to interpolate safely.",
    "notes": "The moment under a point load is infinite: use a patch. Where a clamped edge meets a"
    " free one, peaks are sought no nearer to the corner than 1/20 of the short side. An edge that"
    " is continuous acts as clamped only if the next panel balances it.",
}


class Output(NamedTuple):
    key: str  # of a design table's column
    label: str
    group: str
    power: int  # of length, under a unit force
    unit: str
    absent: str = ""  # why a pattern may have none

    @property
    def multipliers(self) -> list[str]:
        """Under a pressure, and under a force."""
        return [pretty(load_multiplier(load, self.power)) for load in ("uniform", "point")]


_MOMENT = 0, "kNm/m"
_SPAN, _SUPPORT = "Span moments (sagging +)", "Support moments (hogging −)"
_NORMAL = dict(zip(SIDES, ("My", "Mx") * 2, strict=True))
OUTPUTS = (
    Output("w_max", "Largest", "Deflection", 2, "mm"),
    Output("w_centre", "At the centre", "Deflection", 2, "mm"),
    Output("Mx_max", "Largest Mx (bars along a)", _SPAN, *_MOMENT),
    Output("My_max", "Largest My (bars along b)", _SPAN, *_MOMENT),
    Output("Mx_centre", "Mx at the centre", _SPAN, *_MOMENT),
    Output("My_centre", "My at the centre", _SPAN, *_MOMENT),
    Output("Mxy_max", "Largest twist Mxy", _SPAN, *_MOMENT),
    *(
        Output(f"{name}_{side}_min", f"Peak {name}, {side} edge", _SUPPORT, *_MOMENT, "not clamped")
        for side, name in _NORMAL.items()
    ),
    *(
        Output(
            f"V_{side}_mid",
            f"Middle of {side} edge",
            "Reactions (upward +)",
            -1,
            "kN/m",
            "free edge",
        )
        for side in SIDES
    ),
    *(
        Output(
            f"R_{side}_total", f"Whole {side} edge", "Reactions (upward +)", 0, "kN", "free edge"
        )
        for side in SIDES
    ),
    *(
        Output(
            f"R_{name.replace(' ', '_')}_corner",
            f"{name.capitalize()} corner",
            "Corner forces (holding down −)",
            0,
            "kN",
            "none",
        )
        for name in CORNERS
    ),
)


def series(section: Section) -> list[Series]:
    return [part for part in section.parts if isinstance(part, Series)]


def first_slab(cases: Cases) -> dict[str, Any]:
    """Return what the calculators open with: an everyday slab, or the nearest that they serve."""
    aspects, a, b = cases.aspect_ratios, 5.2, 7.1
    below = bisect(aspects, b / a) - 1
    if below < 0 or window(aspects, below) is None:
        a, b = 5.0, round(5 * aspects[max(below, 0)], 6)
    return {
        "edges": "CSSC" if "CSSC" in cases.edges else cases.edges[0],
        "poisson": min(cases.poisson_ratios, key=lambda poisson: abs(poisson - 0.2)),
    } | {"a": a, "b": b, "thickness": 180, "modulus": 30, "load": 9}


def outside(cases: Cases) -> str:
    first, last = label(cases.aspect_ratios[0]), label(cases.aspect_ratios[-1])
    return f"No answer: b/a is outside the tables, which run from {first} to {last}."


def weights(four: Sequence[Any], ratio: Any) -> list[Any]:
    """Return the weights of the cubic through four ratios, as numbers or as formulas."""
    a, b, c, d = four
    return [
        (ratio - p) * (ratio - q) * (ratio - r) / ((own - p) * (own - q) * (own - r))
        for own, p, q, r in ((a, b, c, d), (b, a, c, d), (c, a, b, d), (d, a, b, c))
    ]


def window(aspects: Sequence[float], gap: int) -> int | None:
    """Return the first of the four ratios whose cubic serves the gap after a ratio, if any do."""
    return next((start for start in (gap - 1, gap, gap - 2) if serves(aspects, start)), None)


def serves(aspects: Sequence[float], start: int) -> bool:
    """No cubic spans b/a = 1, where the short side changes and the peaks have a kink."""
    if not 0 <= start <= len(aspects) - 4:
        return False
    a, b, c, d = aspects[start : start + 4]
    return max(b / a, c / b, d / c) <= WIDEST_STEP and not a < 1 < d
