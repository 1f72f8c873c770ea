"""What the two calculators offer, how they interpolate, and what they say."""

from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from platebook.structure.catalogue import Cases, Config
from platebook.structure.named_loads import NAMED_LOADS, NamedLoad
from platebook.structure.plate import label
from platebook.tables.model import Section, Series
from platebook.tables.wall_lookup import wall_aspects

WIDEST_STEP = 1.17
"""Between ratios further apart than this factor, a cubic could be more than 0.5% out."""

_WIDEST_POISSON = 0.3  # across a parabola

DOUBT = 0.005
"""Of the largest value of its kind. Between tabulated ν, a greater doubt is shown beside a peak."""

NOISE = 0.0005
"""Of the largest value of its kind. A result that is smaller is shown as zero."""

SAME = 1.000002
"""Ratios closer than this factor are the same: ids spell them to six digits."""

EDGE_CHOICES = ("clamped (continuous)", "simply supported", "free")
"""The first letter of each is its letter in a pattern."""

WALL_SHAPES = ("uniform", "hydrostatic", "top-line")
"""The loads that the walls' fields are for. The first two may stop at any height."""

LOW_FILL = 0.2
"""Of the height, for the fills' mean depth, weighted by their signed forces. Under lower fills the
peaks are too narrow for the places of the walls' fields."""

_OF_KIND = "of the largest value of their kind."
MESSAGES = {
    "ok": f"Results are within 0.5% {_OF_KIND}",
    "between": f"Results are within 1% {_OF_KIND} ν is not tabulated, so add any ± beside them.",
    "steep": "A peak shear beside a free edge can be 5% out, and a Wood-Armer moment 2%.",
    "wall": f"Deflections and moments are within 1%, and shears within 2%, {_OF_KIND}",
    "step": "A uniform fill that stops part way leaves a kink, so a moment can be 3% out and a"
    " shear 8%. The command platebook plate has no such loss.",
    "low": f"The fills are low or nearly cancel, so results are only within 15% {_OF_KIND}",
    "bound": "The loads peak at different places. Each peak here is the sum of theirs, which is"
    " safe and can be well above the true one. The command platebook plate gives that.",
    "turned": "The load is upward, and the peaks turn over with it: “largest” is furthest its way.",
    "units": "No answer: the units must be SI or US.",
    "incomplete": "No answer: choose each edge and the load type, and enter numbers, with a, b, h"
    " and E above zero.",
    "further": "No answer: each further load needs a type and a number, or neither.",
    "height": "No answer: a fill’s height must be above zero and no more than b. Leave it blank for"
    " the whole height.",
    "shape": "No answer: only a uniform or hydrostatic load takes a height.",
    "unstable": "No answer: this plate is unstable. It needs one clamped edge or two simply"
    " supported ones.",
    "comma": "No answer: write numbers with a decimal point and no commas.",
    "edges": "No answer: this edition has no design tables for these edges.",
    "coarse": "No answer: the tabulated ratios are too far apart here to interpolate safely.",
    "notes": "The moment and shear under a point load are infinite, and so is the shear at the end"
    " of a line load: use a patch. With a line load on a free top, a shear’s error is a share of at"
    " least a third of that load. Where a clamped"
    " edge meets a free one, peaks are sought no nearer to the corner than 1/20 of the short side."
    " An edge that is continuous acts as clamped only if the next panel balances it. V is the force"
    " on a support, and Q the shear in the slab. Size bars for the Wood-Armer moments.",
}


@dataclass(frozen=True)
class Offer:
    """What one calculator serves."""

    design: Cases
    tabulated: tuple[NamedLoad, ...]
    walls: Cases | None

    @classmethod
    def of(cls, config: Config, design: Cases | None = None) -> "Offer":
        if walls := config.calculator_walls:
            walls = replace(walls, aspect_ratios=tuple(wall_aspects(walls.aspect_ratios)))
        return cls(design or config.design, config.design_loads, walls)

    @cached_property
    def loads(self) -> list[NamedLoad]:
        """The tabulated ones come first."""
        more = (NAMED_LOADS[name] for name in WALL_SHAPES if self.walls)
        return list(dict.fromkeys([*self.tabulated, *more]))

    @cached_property
    def titles(self) -> list[str]:
        """Of the loads. A worksheet could not tell apart those that differ only in case."""
        titles: list[str] = []
        for load in self.loads:
            taken = load.title.casefold() in map(str.casefold, titles)
            titles.append(f"{load.title} ({len(titles) + 1})" if taken else load.title)
        return titles

    @property
    def shapes(self) -> list[int]:
        """Each load's place in WALL_SHAPES, counting from 1, or else 0."""
        places = {NAMED_LOADS[name]: k for k, name in enumerate(WALL_SHAPES, 1)}
        return [places.get(load, 0) for load in self.loads]

    @property
    def poisson_windows(self) -> list[int | None]:
        """For each ν, the first of the three whose parabola serves up to the next, if any do."""
        nus = self.design.poisson_ratios
        sound = [k for k in range(len(nus) - 2) if nus[k + 2] - nus[k] <= _WIDEST_POISSON * SAME]
        return [next((s for s in (k, k - 1) if s in sound), None) for k in range(len(nus))]

    @property
    def messages(self) -> dict[str, str]:
        design, walls = self.design, self.walls
        served = "No answer: part-height fills and line loads on the top need the walls’ fields"
        where = ", and this edition has none."
        if walls:
            where = f", which are for {', '.join(walls.edges)}, with b/a {_span(walls)} and ν from"
            where += " 0 to 0.3."
        return MESSAGES | {
            "outside": f"No answer: b/a is outside the tables, which run {_span(design)}.",
            "poisson": f"No answer: this Poisson ratio is not tabulated. Give {self.poissons}.",
            "no wall": f"{served}{where} The command platebook plate takes any load.",
        }

    @property
    def poissons(self) -> str:
        """Say which ν the tables serve."""
        text, windows = "", [start is not None for start in self.poisson_windows]
        for k, nu in enumerate(self.design.poisson_ratios):
            if not (k and windows[k - 1] and windows[k]):
                text += label(nu) + (" to " if windows[k] else ", ")
        return text.removesuffix(", ")

    @property
    def first(self) -> dict[str, Any]:
        """What the calculators open with: an everyday slab, or the nearest that they serve."""
        cases = self.design
        aspects, a, b = cases.aspect_ratios, 5.2, 7.1
        below = bisect(aspects, b / a) - 1
        if below < 0 or window(aspects, below) is None:
            a, b = 5.0, round(5 * aspects[max(below, 0)], 6)
        return {
            "edges": "CSSC" if "CSSC" in cases.edges else cases.edges[0],
            "poisson": min(cases.poisson_ratios, key=lambda poisson: abs(poisson - 0.2)),
        } | {"a": a, "b": b, "thickness": 180, "modulus": 30, "load": 9}


def _span(cases: Cases) -> str:
    return f"from {label(cases.aspect_ratios[0])} to {label(cases.aspect_ratios[-1])}"


def series(section: Section) -> list[Series]:
    return [part for part in section.parts if isinstance(part, Series)]


def weights(nodes: Sequence[Any], at: Any) -> list[Any]:
    """Return the weights of the polynomial through the nodes, as numbers or as formulas."""

    def weight(own: int) -> Any:
        first, *others = (
            (at - node) / (nodes[own] - node) for k, node in enumerate(nodes) if k != own
        )
        for other in others:
            first = first * other
        return first

    return [weight(own) for own in range(len(nodes))]


def kink_weights(nodes: Sequence[Any], at: Any) -> list[Any]:
    """Return weights that give how far a peak can be from its parabola through three nodes.

    A peak is the largest of nearly straight lines, so it lies between the chord and the next
    chord's extension. Take the size of the sum, times the larger distance to an end node.
    """
    a, b, c = nodes
    return [(at - b) / ((own - p) * (own - q)) for own, p, q in ((a, b, c), (b, a, c), (c, a, b))]


def window(aspects: Sequence[float], gap: int) -> int | None:
    """Return the first of the four ratios whose cubic serves the gap after a ratio, if any do."""
    return next((start for start in (gap - 1, gap, gap - 2) if serves(aspects, start)), None)


def serves(aspects: Sequence[float], start: int) -> bool:
    """No cubic spans b/a = 1, where the short side changes and the peaks have a kink."""
    if not 0 <= start <= len(aspects) - 4:
        return False
    a, b, c, d = aspects[start : start + 4]
    return max(b / a, c / b, d / c) <= WIDEST_STEP and not a < 1 < d
