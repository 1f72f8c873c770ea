"""Where the edge points of a floor stand, at each step of refinement."""

from functools import lru_cache
from typing import NamedTuple

from platebook.mechanics.edges.shapes import Stations, equally_spaced
from platebook.mechanics.splines.mesh import Focus, knots
from platebook.structure.floor import Floor
from platebook.structure.loads import Line, Load, Point, Pressure

BayStations = tuple[list[Stations], list[Stations]]
"""The edge points of each bay along x, and of each bay along y."""


class Step(NamedTuple):
    gaps: int  # between edge points along a span, were they all of the largest size
    grading: int  # the largest gap over the smallest, at the crossings
    growth: float  # of the gaps, away from a crossing


LADDER = (
    Step(6, 12, 0.7),
    Step(8, 16, 0.6),
    Step(11, 16, 0.42),
    Step(16, 20, 0.32),
    Step(26, 24, 0.25),
)
LAST_RESORT = (Step(4, 6, 0.9), Step(5, 10, 0.8))
"""For floors too large for the ladder."""

_FINEST = 1e-3  # of the span; finer gaps make stiffnesses that drown the rest in round-off
_MOST_FOCI = 6  # in a bay; more loads than this act much like a spread one


def uniform_stations(floor: Floor, points: int) -> BayStations:
    x, y = ([equally_spaced(points)] * len(floor.spans(axis)) for axis in (0, 1))
    return x, y


def graded_stations(floor: Floor, step: Step) -> BayStations:
    """Close in on the crossings, and on concentrated loads that stand on or near a line."""
    result: BayStations = [], []
    for axis in (0, 1):
        across = min(floor.spans(1 - axis))
        places = _load_places(floor, axis)
        for start, span in zip(floor.lines[axis], floor.spans(axis), strict=False):
            near = sorted(
                {
                    (round(distance / span, 9), round((s - start) / span, 9))
                    for s, distance in places
                    if start <= s <= start + span and distance < 0.25 * span
                }
            )
            short = round(min(1, 1.5 * across / span), 2)
            result[axis].append(_stations(step, short, tuple(near[:_MOST_FOCI])))
    return result


def is_spread(floor: Floor, load: Load) -> bool:
    """Whether it is a pressure on whole panels."""
    return isinstance(load, Pressure) and all(
        s in lines
        for lines, ends in zip(floor.lines, ((load.x0, load.x1), (load.y0, load.y1)), strict=True)
        for s in ends
    )


def _load_places(floor: Floor, axis: int) -> list[tuple[float, float]]:
    """Return how far along the axis each concentrated load is, and how far from a line."""
    places = []
    for load in floor.loads:
        points = load.key_points()
        if is_spread(floor, load):
            continue
        extent = points[-1][axis] - points[0][axis]
        # A line or patch is concentrated only if it is narrow along this axis.
        width = 0.0 if isinstance(load, Point) else abs(extent)
        for point in points:
            distance = min(abs(point[1 - axis] - line) for line in floor.lines[1 - axis])
            if isinstance(load, Line) and not width:
                low, high = sorted(end[1 - axis] for end in points)
                distance *= not any(low <= line <= high for line in floor.lines[1 - axis])
                distance += 0.05 * min(load.length, *floor.spans(axis))
            places.append((point[axis], distance + width))
    return places


@lru_cache(maxsize=256)
def _stations(step: Step, short: float, loads: tuple[tuple[float, float], ...]) -> Stations:
    gap = 1 / step.gaps
    smallest = max(gap * short / step.grading, _FINEST)
    foci = [Focus(0.5, gap, 0), *(Focus(end, smallest, step.growth) for end in (0, 1))]
    foci += [Focus(end, gap * max(short, 0.01), gap * 2) for end in (0, 1)]
    foci += [Focus(s, max(2.5 * gap * far, smallest), gap * 2.5) for far, s in loads]
    return knots(1.0, foci)[1:-1]
