"""The cubic splines that deflection and rotation follow along a held edge."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.interpolate import CubicSpline

from platebook.mechanics.arrays import Array
from platebook.mechanics.edges.unknowns import Layout
from platebook.mechanics.splines.axis import Axis
from platebook.mechanics.splines.basis import ENDS
from platebook.mechanics.splines.ritz import Space
from platebook.structure.plate import BOTTOM, LEFT, RIGHT, TOP

_OPPOSITE = (TOP, BOTTOM), (LEFT, RIGHT)

Stations = tuple[float, ...]
"""The edge points, as fractions of the side. The corners are not among them."""


def equally_spaced(points: int) -> Stations:
    return tuple(k / (points + 1) for k in range(1, points + 1))


@dataclass(frozen=True)
class EdgeShapes:
    """Cardinal splines through the first corner, the points and the last corner.

    `deflection` has two more shapes, for the slopes at its two ends. `rotation` is natural.
    """

    deflection: CubicSpline
    rotation: CubicSpline


@lru_cache(maxsize=256)
def edge_shapes(stations: Stations, length: float) -> EdgeShapes:
    places = np.array([0, *stations, 1]) * length
    unit = np.eye(len(places) + 2)
    return EdgeShapes(
        CubicSpline(places, unit[:-2], bc_type=((1, unit[-2]), (1, unit[-1]))),
        CubicSpline(places, np.eye(len(places)), bc_type="natural"),
    )


def edge_deflections(
    space: Space, stations: tuple[Stations, Stations], values: Array, edges: str = "CCCC"
) -> Array:
    """Turn values of the unknowns [case, unknown] into deflections with those edges."""
    layout = Layout(*map(len, stations))
    traces = []
    for along, axis, sides in zip(stations, (space.x, space.y), _OPPOSITE, strict=True):
        deflection, rotation = _in_basis(along, axis)
        pairs = (layout.edge(side) for side in sides)
        parts = [(values[:, w] @ deflection, values[:, slope] @ rotation) for w, slope in pairs]
        traces.append(np.stack([*parts[0], *parts[1]], axis=1))
    horizontal, vertical = traces

    # Two held edges can ask for different twists at their corner, so they share the mean. The
    # change reaches no further than the graded cells at the corner.
    across = horizontal[:, 1::2, 1:ENDS:2].copy()
    down = vertical[:, 1::2, 1:ENDS:2].swapaxes(1, 2).copy()
    held = np.array([[edges[side] == "C" for side in sides] for sides in _OPPOSITE], dtype=float)
    share = held[0][:, None] / np.maximum(held[0][:, None] + held[1], 1)
    twist = share * across + (1 - share) * down
    horizontal[:, 1::2] += (twist - across) @ space.x.end_slopes
    vertical[:, 1::2] += (twist - down).swapaxes(1, 2) @ space.y.end_slopes
    return space.from_edges(horizontal, vertical)


@lru_cache(maxsize=8)
def _in_basis(stations: Stations, axis: Axis) -> tuple[Array, Array]:
    """Return the deflection shapes and the rotation shapes, as [shape, function of the axis]."""

    def fitted(spline: CubicSpline) -> Array:
        ends = [spline(s, order) for s in (0, axis.length) for order in (0, 1)]
        return axis.fit(spline(axis.points).T, np.transpose(ends))

    shapes = edge_shapes(stations, axis.length)
    return fitted(shapes.deflection), fitted(shapes.rotation)
