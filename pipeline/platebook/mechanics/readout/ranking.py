"""Score places for the searches of one rectangle, so that the best place has the best score."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from platebook.mechanics.arrays import Array, Indices, Mask, distinct_rows
from platebook.mechanics.readout.design_moments import CaseBounds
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
    """A score is a value over the largest of its kind on the first grid, and -inf in a zone.

    Each of the `searches` is made in each of `count` cases. A task numbers them, case by case.
    """

    def __init__(
        self,
        bounds: CaseBounds,
        count: int,
        features: Features,
        searches: Sequence[Search],
        x: Array,
        y: Array,
    ) -> None:
        self.bounds, self.count, self.features, self.searches = bounds, count, features, searches
        self.tasks = np.arange(count * len(searches))
        self.case, own = np.divmod(self.tasks, len(searches))
        self._row, self._sign = np.array([search[:2] for search in searches])[own].T
        self.limits = np.array([_limits(s.side, features.a, features.b) for s in searches])[own]
        self._zones = [(squares, mask[own], of) for squares, mask, of in self._grouped_zones()]
        borders = [(z.x + s * z.half, z.y + s * z.half) for z in features.zones for s in (-1, 1)]
        self._zone_borders = np.reshape(borders, (-1, 2)).T[:, None]
        values = self.in_every_case(x[None, None], y[None, None], self._shears(self._row))
        sizes = np.abs(values).max(axis=0)[:, :, 0]
        sizes = np.where(features.hidden(x, y)[:, None], 0, sizes).max(axis=(2, 3))
        largest = np.full((_KINDS.max() + 1, count), np.finfo(float).tiny ** 0.5)
        np.fmax.at(largest, _KINDS, sizes)
        self._scale = largest[_KINDS[self._row], self.case]
        score, values = self._shared(values, x[None, None], y[None, None])
        self.on_grid = score[:, 0], values[:, :, 0]

    def in_every_case(self, x: Array, y: Array, shears: bool) -> Array:
        """Take x [case or 1, grid, i]. Return the bounds as [bound, row, case, grid, i, j]."""
        cases = np.arange(self.count).repeat(x.shape[1])
        x, y = (s.repeat(self.count // len(s), axis=0).reshape(len(cases), -1) for s in (x, y))
        values = self.bounds(x, y, shears, cases)
        return values.reshape(*values.shape[:2], self.count, -1, *values.shape[3:])

    def shared(self, x: Array, y: Array) -> tuple[Array, Array]:
        """Score every task on the grids x [case or 1, grid, i].

        Return the scores [task, grid, i, j], and the bounds of each task's row at those places.
        """
        return self._shared(self.in_every_case(x, y, self._shears(self._row)), x, y)

    def own(self, which: Indices, x: Array, y: Array) -> tuple[Array, Array]:
        """The same, where each of the tasks `which`, in rising order, has one grid: x [task, i]."""
        rows, cases = self._row[which], self.case[which]
        firsts, each = distinct_rows(x, y, cases[:, None])  # searches often share a grid
        values = self.bounds(x[firsts], y[firsts], self._shears(rows), cases[firsts])
        values = values[:, rows, each]
        return self._scored(values, which, x, y), values

    def value(self, which: Indices, bounds: Array) -> Array:
        """Return the one of the `bounds` [bound, task] that each task scores."""
        if len(bounds) == 1:
            return bounds[0]
        sign, (upper, lower) = self._sign[which], bounds
        return np.where(np.where(sign, sign < 0, -lower > upper), lower, upper)

    def to_gain(
        self, which: Indices, places: Array, scores: Array, best: Array, step: Array
    ) -> Array:
        """Estimate how much each score can still rise within a `step` of its `best` place.

        `places` and `scores` are [axis, task, i], along the two lines through that place. A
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
        """Return roughly what a force spread over this size adds to a score: [task, force]."""
        moment = force * np.log(2 + self.features.gap / size) / (2 * np.pi)
        rises = np.where(_IS_SHEAR[self._row, None], force / (np.pi * size), moment)
        return rises * (self._row > 0)[:, None] / self._scale[:, None]

    def _shears(self, rows: Indices) -> bool:
        return bool(_IS_SHEAR[rows].any())

    def _shared(self, values: Array, x: Array, y: Array) -> tuple[Array, Array]:
        which = self.tasks.reshape(self.count, -1)
        values = values[:, self._row[which], self.case[which]]
        score = self._scored(values, which[..., None], x[:, None], y[:, None])
        shape = -1, *score.shape[2:]
        return score.reshape(shape), values.reshape(len(values), *shape)

    def _scored(self, values: Array, which: Indices, x: Array, y: Array) -> Array:
        sign, scale = self._sign[which, None, None], self._scale[which, None, None]
        score = values[0] / np.where(sign < 0, -scale, scale)
        np.maximum(score, values[-1] / np.where(sign > 0, scale, -scale), out=score)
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
        return score

    def _grouped_zones(self) -> list[tuple[Array, Mask, bool]]:
        """Where a row is infinite with the other sign, only the place itself is left out."""
        groups = defaultdict(list)
        for zone in self.features.zones:
            groups[zone.hidden, zone.infinite, zone.of_load].append(zone[:3])
        found = []
        for (hidden, infinite, of_load), squares in groups.items():
            hides = np.array([s.quantity in hidden for s in self.searches])
            shuns = np.array([(s.quantity, -s.sign) in infinite for s in self.searches])
            shuns &= ~_IS_SHEAR[self._row[: len(shuns)]]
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
