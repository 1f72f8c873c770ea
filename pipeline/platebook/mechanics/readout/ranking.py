"""Score places for the searches of one rectangle, so that the best place has the best score."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from platebook.mechanics.arrays import Array, Indices, Mask
from platebook.mechanics.readout.design_moments import Bounds
from platebook.mechanics.readout.features import SHEAR_ROWS, Features, within
from platebook.structure.plate import BOTTOM, LEFT, RIGHT, TOP
from platebook.structure.quantities import QUANTITIES, ROWS

TIE = 1e-6
"""Of the largest value: equal peaks and plateaus resolve towards the centre, then the top left."""

_SHEAR_SLACK = 100  # a shear's least estimated error allows this much less precision
_KINDS = np.unique([QUANTITIES[name].kind for name in ROWS], return_inverse=True)[1]
_IS_SHEAR = np.isin(np.arange(len(ROWS)), list(SHEAR_ROWS))


class Search(NamedTuple):
    """Seek the largest of `sign` times a row of ROWS, or its largest size if `sign` is 0."""

    quantity: int
    sign: int
    side: int | None = None


class Ranking:
    """A score is a value over the largest of its kind on the first grid, and -inf in a zone."""

    def __init__(
        self, bounds: Bounds, features: Features, searches: Sequence[Search], x: Array, y: Array
    ) -> None:
        self.bounds, self.features, self.searches = bounds, features, searches
        self._row, self._sign = np.array([search[:2] for search in searches]).T
        self.limits = np.array([_limits(s.side, features.a, features.b) for s in searches])
        self._zones = self._grouped_zones()
        borders = [(z.x + s * z.half, z.y + s * z.half) for z in features.zones for s in (-1, 1)]
        self._zone_borders = np.reshape(borders, (-1, 2)).T[:, None]
        values = bounds(x, y, self._shears(self._row))
        sizes = np.where(features.hidden(x, y), 0, np.abs(values).max(axis=0)).max(axis=(1, 2))
        largest = np.full(_KINDS.max() + 1, np.finfo(float).tiny ** 0.5)
        np.fmax.at(largest, _KINDS, sizes)
        self._scale = largest[_KINDS[self._row]]
        self.on_grid = self._shared(values, x, y)

    def shared(self, x: Array, y: Array) -> tuple[Array, Array]:
        """Return the scores and values of every search at the same places: [search, ..., x, y]."""
        return self._shared(self.bounds(x, y, self._shears(self._row)), x, y)

    def own(self, which: Indices, x: Array, y: Array) -> tuple[Array, Array]:
        """The same, where each of the searches `which` has its own grid: x [search, i]."""
        rows = self._row[which]
        grids = list(map(bytes, np.concatenate([x, y], axis=1)))
        last = {grid: k for k, grid in enumerate(grids)}  # searches often share a grid
        order, distinct = {grid: k for k, grid in enumerate(last)}, list(last.values())
        values = self.bounds(x[distinct], y[distinct], self._shears(rows))
        return self._scored(values[:, rows, [order[grid] for grid in grids]], which, x, y)

    def to_gain(
        self, which: Indices, places: Array, scores: Array, best: Array, step: Array
    ) -> Array:
        """Estimate how much each score can still rise within a `step` of its `best` place.

        `places` and `scores` are [axis, search, i], along the two lines through that place. A
        parabola runs through the three nearest, and stops at a limit or at a zone's border.
        """
        offsets = places - best[..., None]
        usable = np.isfinite(scores)
        usable[..., 1:] &= places[..., 1:] > places[..., :-1]
        axes, each = np.arange(2)[:, None], np.arange(len(which))
        nearest = np.where(usable, np.abs(offsets), np.inf).argsort().transpose(2, 0, 1)[:4]
        at, heights = offsets[axes, each, nearest], scores[axes, each, nearest]
        s, t = at[1:3]
        low, high = self.limits[which].reshape(-1, 2, 2).T - best
        low, high = np.maximum(low, -step), np.minimum(high, step)
        stops = (np.abs(best[..., None] - self._zone_borders) <= self.features.near).any(axis=-1)
        stops &= s * t > 0
        low, high = np.where(stops & (s > 0), 0, low), np.where(stops & (s < 0), 0, high)
        count = usable.sum(axis=-1)
        gains = _rise(at, heights, count > 3, low, high)
        gains = np.where(count > 2, gains, np.where(high > low, np.inf, 0))
        return gains.sum(axis=0) / np.where(_IS_SHEAR[self._row[which]], _SHEAR_SLACK, 1)

    def bump(self, force: Array, size: Array) -> Array:
        """Return roughly what a force spread over this size adds to a score: [search, force]."""
        moment = force * np.log(2 + self.features.gap / size) / (2 * np.pi)
        rises = np.where(_IS_SHEAR[self._row, None], force / (np.pi * size), moment)
        return rises * (self._row > 0)[:, None] / self._scale[:, None]

    def _shears(self, rows: Indices) -> bool:
        return bool(_IS_SHEAR[rows].any())

    def _shared(self, values: Array, x: Array, y: Array) -> tuple[Array, Array]:
        which = np.arange(len(self.searches)).reshape(-1, *[1] * (x.ndim - 1))
        return self._scored(values[:, self._row], which, x, y)

    def _scored(self, values: Array, which: Indices, x: Array, y: Array) -> tuple[Array, Array]:
        sign, (upper, lower) = self._sign[which, None, None], values
        low = np.where(sign, sign < 0, -lower > upper)
        value = np.where(low, lower, upper)
        score = np.where(low, -value, value) / self._scale[which, None, None]
        s, t = x / self.features.a, y / self.features.b
        left, right, top, bottom = self.limits.T[:, which, None]
        off_x = np.where((x < left) | (x > right), np.inf, TIE * (abs(s - 0.5) + 0.1 * s))
        off_y = np.where((y < top) | (y > bottom), np.inf, TIE * (abs(t - 0.5) + 0.07 * t))
        score -= off_x[..., :, None] + off_y[..., None, :]
        for squares, applies, of_load in self._zones:
            inside = within(x, y, squares)
            if of_load:
                inside &= ~self.features.on_held(x, y)
            np.copyto(score, -np.inf, where=inside & applies[which, None, None])
        return score, value

    def _grouped_zones(self) -> list[tuple[Array, Mask, bool]]:
        """Where a row is infinite with the other sign, only the place itself is left out."""
        groups = defaultdict(list)
        for zone in self.features.zones:
            groups[zone.hidden, zone.infinite, zone.of_load].append(zone[:3])
        found = []
        for (hidden, infinite, of_load), squares in groups.items():
            hides = np.array([s.quantity in hidden for s in self.searches])
            shuns = np.array([(s.quantity, -s.sign) in infinite for s in self.searches])
            shuns &= ~_IS_SHEAR[self._row]
            found.append((np.array(squares), hides & ~shuns, of_load))
            found.append((np.array(squares) * (1, 1, 1e-4), shuns, of_load))
        return [group for group in found if group[1].any()]


def _rise(at: Array, heights: Array, cubic: Mask, low: Array, high: Array) -> Array:
    """Return the most that a parabola through the first three places rises from the first, at 0.

    Its slope is in doubt by the cubic term, which the fourth place shows if there is one.
    """
    with np.errstate(all="ignore"):
        s, t, u = at[1:]
        first, second, third = (heights[1:] - heights[0]) / at[1:]
        bend = (second - first) / (t - s)
        twist = ((third - first) / (u - s) - bend) / (u - t)
        doubt = np.abs(np.where(cubic, 2 * twist * s * t, bend * s / 2))
        slopes = first - bend * s + np.array([doubt, -doubt])
        tops = np.fmin(np.fmax(slopes / (-2 * bend), low), high)
        places = np.array([tops, [high, low]])
        return ((slopes + bend * places) * places).max(axis=(0, 1))


def _limits(side: int | None, a: float, b: float) -> tuple[float, float, float, float]:
    return (
        a if side == RIGHT else 0,
        0 if side == LEFT else a,
        b if side == BOTTOM else 0,
        0 if side == TOP else b,
    )
