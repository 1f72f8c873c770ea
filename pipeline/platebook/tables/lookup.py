"""What the two calculators read from the design tables, and how they interpolate."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from platebook.structure.catalogue import Cases
from platebook.structure.plate import CORNERS, SIDES
from platebook.tables.model import Section

WIDEST_STEP = 1.17
"""Between ratios further apart than this factor, a cubic could be more than 0.5% out."""

EDGE_CHOICES = ("clamped (continuous)", "simply supported", "free")
"""The first letter of each is its letter in a pattern."""

MESSAGES = {
    "ok": "Results are within 0.5% of the largest value of their kind.",
    "incomplete": "No answer: choose each edge and the load type, and enter numbers, with a, b, h"
    " and E above zero.",
    "unstable": "No answer: this plate is unstable. It needs one clamped edge or two simply"
    " supported ones.",
    "poisson": "No answer: this Poisson ratio is not tabulated. Choose one from the list.",
    "edges": "No answer: this edition has no design tables for these edges.",
    "outside": "No answer: b/a is outside the tables, which run from {} to {}.",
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


_MOMENT = 0, "kNm/m"
_SPAN, _SUPPORT = "Span moments (sagging is positive)", "Support moments (hogging is negative)"
_NORMAL = dict(zip(SIDES, ("My", "Mx") * 2, strict=True))
OUTPUTS = (
    Output("w_max", "Largest", "Deflection", 2, "mm"),
    Output("w_centre", "At the centre", "Deflection", 2, "mm"),
    Output("Mx_max", "Largest Mx: bars along a, left to right", _SPAN, *_MOMENT),
    Output("My_max", "Largest My: bars along b, top to bottom", _SPAN, *_MOMENT),
    Output("Mx_centre", "Mx at the centre", _SPAN, *_MOMENT),
    Output("My_centre", "My at the centre", _SPAN, *_MOMENT),
    Output("Mxy_max", "Largest twisting moment Mxy", _SPAN, *_MOMENT),
    *(
        Output(f"{name}_{side}_min", f"Peak {name}, {side} edge", _SUPPORT, *_MOMENT, "not clamped")
        for side, name in _NORMAL.items()
    ),
    *(
        Output(f"V_{side}_mid", f"Middle of the {side} edge", "Reactions", -1, "kN/m", "free edge")
        for side in SIDES
    ),
    *(
        Output(f"R_{side}_total", f"Whole {side} edge", "Reactions", 0, "kN", "free edge")
        for side in SIDES
    ),
    *(
        Output(f"R_{name.replace(' ', '_')}_corner", f"{name.capitalize()} corner",
               "Corner forces (negative holds the corner down)", 0, "kN", "none")
        for name in CORNERS
    ),
)  # fmt: skip


@dataclass(frozen=True)
class Series:
    """The rounded OUTPUTS at each aspect ratio: a number, "infinite", or None if absent."""

    edges: str
    poisson: float
    load: str
    rows: list[list[float | str | None]]


def series(section: Section) -> Iterator[Series]:
    loads: dict[str, dict[str, list]] = {}
    for table in section.tables:
        columns = loads.setdefault(table.subject.load, {})
        for column, values in zip(table.columns, table.rounded().T, strict=True):
            columns[column.key] = (
                ["infinite"] * len(values) if np.isnan(values[0]) else values.tolist()
            )
    for load, columns in loads.items():
        absent = [None] * len(columns["w_max"])
        rows = zip(*(columns.get(output.key, absent) for output in OUTPUTS), strict=True)
        yield Series(
            section.subject.edges, section.subject.poisson or 0.0, load, list(map(list, rows))
        )


def first_slab(cases: Cases) -> dict[str, Any]:
    """Return what the calculators open with: an everyday slab, or the nearest that they serve."""
    aspects, a, b = cases.aspect_ratios, 5.2, 7.1
    below = bisect(aspects, b / a) - 1
    if below < 0 or windows(aspects)[below] is None:
        a, b = 5.0, round(5 * aspects[max(below, 0)], 6)
    return {
        "edges": "CSSC" if "CSSC" in cases.edges else cases.edges[0],
        "poisson": min(cases.poisson_ratios, key=lambda poisson: abs(poisson - 0.2)),
    } | {"a": a, "b": b, "thickness": 180, "modulus": 30, "load": 9}


def windows(aspects: Sequence[float]) -> list[int | None]:
    """Return the first of the four ratios whose cubic serves the gap after each ratio, if any.

    No cubic spans b/a = 1, where the short side changes and the peaks have a kink.
    """
    found: list[int | None] = []
    for k in range(len(aspects)):
        starts = (s for s in (k - 1, k, k - 2) if 0 <= s <= len(aspects) - 4)
        found.append(next((s for s in starts if _serves(aspects[s : s + 4])), None))
    return found


def _serves(four: Sequence[float]) -> bool:
    close = all(high <= WIDEST_STEP * low for low, high in pairwise(four))
    return close and not four[0] < 1 < four[-1]
