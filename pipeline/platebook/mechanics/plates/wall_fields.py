"""A wall's fields under fills of many heights, at places close enough to read any sum's peaks.

The wall's two sides are alike, so its left half serves.
"""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.plates.plate_solution import PlateSolution, bending_loads
from platebook.mechanics.plates.resolution import (
    DEFAULT_LEVEL,
    LEVELS,
    plate_space,
    sharp_ends,
    side_knots,
)
from platebook.mechanics.plates.sharpening import Field
from platebook.mechanics.readout.features import CLEARANCE
from platebook.mechanics.readout.means import graded_rule
from platebook.mechanics.splines.axis import Axis, cached_axis
from platebook.mechanics.splines.ritz import Space
from platebook.structure.plate import BOTTOM, LEFT, TOP, Plate
from platebook.structure.quantities import MX, MXY, MY, QX, QY, VX, VY, W
from platebook.structure.wall_fills import DEPTHS, LOADS

# More places make the calculators larger, and with fewer they miss more of a peak.
# `python -m benchmarks.calculators` measures the error.
_DOWN = np.concatenate([np.arange(10, 66, 4), np.arange(66, 88, 3), np.arange(89, 100, 2), [100]])
_ACROSS = 12
_TOPS = 1 - np.array(DEPTHS[:-1])


def wall_fields(plate: Plate) -> dict[str, Array]:
    """Return runs of values as [load, place], named like the design tables' columns."""
    cases = [load.on(plate.aspect) for load in LOADS]
    space = _space(plate)
    work = np.stack([space.work(bending_loads(plate, case)) for case in cases])
    ritz = space.solve(plate.x_ends, plate.y_ends, work)
    solved = (PlateSolution(plate, c, Field(space, w), w) for c, w in zip(cases, ritz, strict=True))
    runs = [dict(_runs(solution)) for solution in solved]
    return {name: np.array([np.ravel(one[name]) for one in runs]) for name in runs[0]}


def _space(plate: Plate) -> Space:
    """Cut the cells where each fill ends, since the shear has a kink there."""
    level = LEVELS[DEFAULT_LEVEL]
    b, tops = plate.aspect, (_TOPS * plate.aspect).tolist()
    smooth = side_knots(b, plate.short, sharp_ends(plate.edges)[1], level)
    kept = [s for s in smooth if min(abs(s - top) for top in tops) > 0.004 * b]
    y = cached_axis(tuple(sorted([*kept, *tops * 3])), level.degree)
    x = plate_space(plate, [], level).x
    return Space(_Revisited(x), _Revisited(y), plate.poisson)


class _Revisited(Axis):
    """An axis that keeps its functions' values, since every load is read at the same places."""

    def __init__(self, axis: Axis) -> None:
        super().__init__(axis.basis, axis.length)
        self._seen: dict[object, Array] = {}

    def values(self, s: Array, orders: int = 1) -> Array:
        key = s.tobytes(), s.shape, orders
        if key not in self._seen:
            self._seen[key] = super().values(s, orders)
        return self._seen[key]


@lru_cache(maxsize=1)  # for each load
def _places(plate: Plate) -> tuple[Array, Array]:
    """The first step each way crosses the zone round a corner."""
    gap, b, t = CLEARANCE * plate.short, plate.aspect, np.linspace(0, 1, _ACROSS)
    x = gap + (0.5 - gap) * t * (1 - (1 - t) * (1 - 0.8 * plate.short))
    return np.array([0, *x]), np.array([0, gap, (gap + b / 10) / 2, *_DOWN * b / 100])


def _halved(places: Array) -> Array:
    return np.interp(np.arange(2 * len(places) - 1) / 2, np.arange(len(places)), places)


def _runs(solution: PlateSolution) -> Iterator[tuple[str, Array | float]]:
    plate = solution.plate
    x, y = _places(plate)
    gap, field = x[1], solution.grid(x, y)
    near = np.array([0.05, 0.1, 0.17, 0.25, 0.37, 0.62, 0.75])  # V turns back beside a corner
    across = np.concatenate([near * gap, _halved(x)])
    down = np.concatenate([plate.aspect * (1 - near / 25), _halved(y)])
    top, w = across, solution.grid(x[::2], _halved(y))[W]
    if plate.edges[TOP] == "F":
        top, down = across.clip(gap), down.clip(gap)
    if plate.clamped_free_corners():
        s, weights = graded_rule(gap)
        field[:, 0, 0] = solution.grid(x[:1], s)[:, 0] @ weights / gap
    centre = field[:, -1, np.abs(y - plate.aspect / 2).argmin()]
    yield from {"w": w, "Mx": field[MX], "My": field[MY], "Mxy": field[MXY]}.items()
    yield from {"w_centre": centre[W], "Mx_centre": centre[MX], "My_centre": centre[MY]}.items()
    yield "My_top", field[MY, :, 0]
    yield "My_bottom", field[MY, :, -1]
    yield "Mx_left", field[MX, 0]
    half = np.abs(down - plate.aspect / 2).argmin()
    edges = {
        "top": (solution.grid(top, y[:1], True)[[VY, QY], :, 0], -1),
        "bottom": (-solution.grid(across, y[-1:], True)[[VY, QY], :, 0], -1),
        "left": (solution.grid(x[:1], down, True)[[VX, QX], 0], half),
    }
    for side, ((V, Q), middle) in edges.items():
        yield from {f"V_{side}": V, f"V_{side}_mid": V[middle], f"Q_{side}": Q}.items()
    # Where fills push against each other, the largest shear can be far from any edge.
    yield "Q_middle", solution.grid(x[-1:], _TOPS * plate.aspect, True)[QY, 0]
    border = np.linspace(0, gap, 4)
    rims = solution.grid(border, y[1:2], True), solution.grid(x[1:2], border, True)
    yield "Q_corner", np.concatenate([rim[[QX, QY]].ravel() for rim in rims])
    totals, corners = solution.reactions.edges, solution.reactions.corners
    for name, k in ("top", TOP), ("bottom", BOTTOM), ("left", LEFT):
        yield f"R_{name}_total", totals[k]
    yield from {"R_top_left_corner": corners[0], "R_bottom_left_corner": corners[3]}.items()
