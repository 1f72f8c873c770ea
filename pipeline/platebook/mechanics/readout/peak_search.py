"""The largest values of a field or an envelope, over a rectangle or along its sides."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product
from math import ceil, nan
from typing import NamedTuple

import numpy as np

from platebook.mechanics.arrays import Array, Indices
from platebook.mechanics.readout.design_moments import Bounds, CaseBounds
from platebook.mechanics.readout.features import SHEAR_ROWS, Features, Zone
from platebook.mechanics.readout.means import graded_rule
from platebook.mechanics.readout.ranking import TIE, Ranking, Search
from platebook.structure.plate import BOTTOM, LEFT, TOP
from platebook.structure.quantities import MXY, W

INFINITE = "It is infinite here, under a point load or at the end of a line load; use a patch."
AT_ZONE = "It is still rising at the border of the zone round a singular place."
ZONE_MEAN = "This is the mean across the zone where a restrained edge meets a free one."

_RIVAL = 0.15
"""A start that is within this fraction of the best may yet overtake it. More costs time, and less
misses peaks: tests/mechanics/test_readout.py compares with dense sampling."""
_MOST_RIVALS = 6  # of each task
_MOST_SEEDS = 150  # each costs time in proportion to the number of loads
_MOST_MOVES = 8  # rounds in which a window slides and does not shrink
_SETTLED = 0.01  # of the last round's precision: a window that can gain no more than this stops
_WITHOUT_MEAN = {W, MXY, *SHEAR_ROWS}


class Peak(NamedTuple):
    value: float  # NaN if it is infinite
    x: float
    y: float
    note: str = ""


class _Starts(NamedTuple):
    """Windows round places, each for one task, with the best score and value seen in it."""

    task: Indices
    x: Array
    y: Array
    reach_x: Array
    reach_y: Array
    score: Array
    value: Array

    def take(self, chosen: Indices) -> "_Starts":
        return _Starts(*(part[chosen] for part in self))  # type: ignore[arg-type]


def find_peaks(
    bounds: Bounds,
    features: Features,
    searches: Sequence[Search],
    points: int = 9,
    rounds: int = 4,
) -> list[Peak]:
    """Scan a grid and the features' seeds, then zoom in on each local peak that could be the best.

    Each of the `rounds` looks at `points` by `points` places, and narrows to two of their steps.
    """

    def only(x: Array, y: Array, shears: bool, _: Indices) -> Array:
        return bounds(x, y, shears)

    return find_peaks_of_cases(only, 1, features, searches, points, rounds)[0]


def find_peaks_of_cases(
    bounds: CaseBounds,
    count: int,
    features: Features,
    searches: Sequence[Search],
    points: int = 9,
    rounds: int = 4,
) -> list[list[Peak]]:
    """Return what `find_peaks` would for each of `count` cases, in less time."""
    known = {s: Peak(nan, z.x, z.y, INFINITE) for s in searches if (z := _unbounded(features, s))}
    cases = [dict(known) for _ in range(count)]
    if sought := [search for search in dict.fromkeys(searches) if search not in known]:
        x, y = _scan(features.a, features.gap), _scan(features.b, features.gap)
        ranking = Ranking(bounds, count, features, sought, x, y)
        starts = _joined([_on_grid(ranking, x, y), *_on_seeds(ranking, x, y)])
        best = _joined([_zoomed(ranking, starts, points, rounds), *_on_ridges(ranking, rounds)])
        best = _leaders(best, np.inf, 1)
        found = zip(best.value.tolist(), best.x.tolist(), best.y.tolist(), strict=True)
        corners = [zone for zone in features.zones if zone.singular and not zone.of_load]
        for (peaks, search), (value, at_x, at_y) in zip(product(cases, sought), found, strict=True):
            note = AT_ZONE if corners and _borders(corners, search, at_x, at_y) else ""
            peaks[search] = Peak(value, at_x, at_y, note)
        for case, search, mean in _zone_means(ranking):
            both = mean.value, cases[case][search].value
            size, rival = (search.sign * value if search.sign else abs(value) for value in both)
            if size > rival + TIE * abs(rival):
                cases[case][search] = mean
    return [[peaks[search] for search in searches] for peaks in cases]


def _unbounded(features: Features, search: Search) -> Zone | None:
    wanted = {(search.quantity, sign) for sign in ((search.sign,) if search.sign else (1, -1))}
    for zone in features.zones:
        if wanted & zone.infinite and search.side in (None, *features.sides_at(zone.x, zone.y)):
            return zone
    return None


def _borders(zones: Sequence[Zone], search: Search, x: float, y: float) -> bool:
    return any(
        search.quantity in zone.hidden and max(abs(x - zone.x), abs(y - zone.y)) < 1.02 * zone.half
        for zone in zones
    )


@lru_cache(maxsize=256)
def _scan(length: float, gap: float) -> Array:
    """Return places one `gap` apart near the ends and the middle, and further apart between."""
    end = np.arange(7) * gap
    count = min(1 + ceil((length / 2 / gap - 9) / 2), 24)
    between = np.linspace(end[-1], length / 2 - 3 * gap, count)
    half = np.concatenate([end, between, length / 2 - end[:3]])
    places = np.sort(np.concatenate([half, length - half]))
    places = places[np.diff(places, prepend=-1) > 1e-9 * length]
    places[-1] = length
    return places


def _on_grid(ranking: Ranking, x: Array, y: Array) -> _Starts:
    score, values = ranking.on_grid
    around = np.full(np.add(score.shape, (0, 2, 2)), -np.inf)
    around[:, 1:-1, 1:-1] = score
    around = np.maximum(np.maximum(around[:, 2:], around[:, :-2]), around[:, 1:-1])
    around = np.maximum(np.maximum(around[..., 2:], around[..., :-2]), around[..., 1:-1])
    k, i, j = np.nonzero((score >= around) & (score >= score.max((1, 2), keepdims=True) - _RIVAL))
    found = score[k, i, j], ranking.value(k, values[:, k, i, j])
    return _Starts(k, x[i], y[j], _reach(x)[i], _reach(y)[j], *found)


def _reach(places: Array) -> Array:
    gaps = np.diff(places, prepend=places[0], append=places[-1])
    return np.maximum(gaps[1:], gaps[:-1])


def _on_seeds(ranking: Ranking, grid_x: Array, grid_y: Array) -> Iterator[_Starts]:
    """Each box is read at its corners, mid-sides and centre, and its best place is a start."""
    features = ranking.features
    borders = [(z.x - z.half, z.y - z.half, z.x + z.half, z.y + z.half, 0) for z in features.zones]
    squares = np.reshape(borders, (-1, 5)).clip(0, (features.a, features.b) * 2 + (0,))
    boxes = np.concatenate([np.reshape(features.seeds, (-1, 5)), squares])
    centre, half = (boxes[:, :2] + boxes[:, 2:4]) / 2, (boxes[:, 2:4] - boxes[:, :2]) / 2
    chosen = np.arange(len(boxes))[None]
    if len(boxes) > _MOST_SEEDS:
        i, j = (np.searchsorted(s[:-1], centre[:, k]) for k, s in enumerate((grid_x, grid_y)))
        size = np.maximum(half.max(axis=1), features.gap / 100)
        behind = ranking.on_grid[0][:, i, j] - ranking.on_grid[0].max(axis=(1, 2))[:, None]
        hope = (behind + ranking.bump(boxes[:, 4], size)).reshape(ranking.count, -1, len(boxes))
        chosen = np.argsort(-hope.max(axis=1), kind="stable")[:, :_MOST_SEEDS]
    if len(boxes):
        x, y = (
            (centre[:, k, None] + half[:, k, None] * (-1, 0, 1)).clip(0, length)
            for k, length in enumerate((features.a, features.b))
        )
        score, values = ranking.shared(x[chosen], y[chosen])
        k, n = np.indices(score.shape[:2]).reshape(2, -1)
        i, j = np.divmod(score.reshape(len(k), -1).argmax(axis=1), 3)
        box = chosen[ranking.case[k] % len(chosen), n]
        reach = np.where(half > 0, half, features.gap / 4)[box].T
        found = score[k, n, i, j], ranking.value(k, values[:, k, n, i, j])
        yield _Starts(k, x[box, i], y[box, j], reach[0], reach[1], *found)


def _zoomed(ranking: Ranking, starts: _Starts, points: int, rounds: int) -> _Starts:
    """A window whose best place is on its rim slides there, and otherwise it shrinks."""
    steps, shrink, done = np.linspace(-1, 1, points), 2 / (points - 1), []
    precision, best_yet = shrink ** (2 * rounds), np.full(len(ranking.tasks), -np.inf)
    for passed in range(rounds + _MOST_MOVES):
        margin = _RIVAL * shrink ** (1.5 * min(passed, rounds))
        starts = _leaders(starts, margin, _MOST_RIVALS)
        k, each = starts.task, np.arange(len(starts.task))
        box = ranking.limits[k]
        x = np.clip(starts.x[:, None] + starts.reach_x[:, None] * steps, box[:, :1], box[:, 1:2])
        y = np.clip(starts.y[:, None] + starts.reach_y[:, None] * steps, box[:, 2:3], box[:, 3:])
        score, values = ranking.own(k, x, y)
        i, j = np.divmod(score.reshape(len(k), -1).argmax(axis=1), points)
        at_x, at_y, best = x[each, i], y[each, j], score[each, i, j]
        rim = np.abs(at_x - starts.x) > 0.99 * starts.reach_x
        rim |= np.abs(at_y - starts.y) > 0.99 * starts.reach_y
        rim &= best > starts.score + 2 * TIE
        scale = np.where(rim, 1.0, shrink)
        reach = starts.reach_x * scale, starts.reach_y * scale
        starts = _Starts(k, at_x, at_y, *reach, best, ranking.value(k, values[:, each, i, j]))
        np.maximum.at(best_yet, k, best)

        lines = np.array([x, y]), np.array([score[each, :, j], score[each, i]])
        gain = ranking.to_gain(k, *lines, np.array([at_x, at_y]), np.array(reach))
        going = rim | (gain > _SETTLED * precision)
        going &= best >= best_yet[k] - _RIVAL * shrink ** (1.5 * min(passed + 1, rounds))
        if passed + 1 >= rounds:
            drop = best - np.where(np.isfinite(score), score, np.inf).min(axis=(1, 2))
            going &= rim | (drop > 20 * precision)
        done.append(starts.take(np.flatnonzero(~going)))
        starts = starts.take(np.flatnonzero(going))
        if not going.any():
            break
    return _joined([*done, starts])


def _on_ridges(ranking: Ranking, rounds: int) -> Iterator[_Starts]:
    """The moments have a crest under an oblique line load, which no grid of x and y follows."""
    features = ranking.features
    if not features.ridges:
        return
    longest = sorted(features.ridges, key=lambda ends: -np.hypot(*np.subtract(*ends)))
    first, last = np.swapaxes(longest[: _MOST_SEEDS // 2], 0, 1)

    def places(ridge: Indices, t: Array) -> Array:
        at = first[ridge, None] + t[..., None] * (last - first)[ridge, None]
        return at.clip(0, (features.a, features.b)).reshape(-1, 2).T[..., None]

    steps, each = np.linspace(0, 1, 17), ranking.tasks
    score = ranking.shared(*places(np.arange(len(first)), steps)[:, None])[0].reshape(len(each), -1)
    ridge, at = np.divmod(score.argmax(axis=1), len(steps))
    t, reach = steps[at], steps[1]
    for _ in range(rounds - 1):
        near = (t[:, None] + reach * np.linspace(-1, 1, 9)).clip(0, 1)
        x, y = places(ridge, near)
        score, values = ranking.own(each.repeat(9), x, y)
        score, values = score.reshape(-1, 9), values.reshape(len(values), -1, 9)
        at = score.argmax(axis=1)
        t, reach = near[each, at], reach / 4
    x, y = places(ridge, t[:, None])[..., 0]
    found = score[each, at], ranking.value(each, values[:, each, at])
    yield _Starts(each, x, y, 0 * t, 0 * t, *found)


def _joined(parts: Sequence[_Starts]) -> _Starts:
    return _Starts(*map(np.concatenate, zip(*parts, strict=True)))


def _leaders(starts: _Starts, margin: float, most: int) -> _Starts:
    """Keep the best few of each task, less their mirror images and repeats."""
    order = np.lexsort((-starts.score, starts.task))
    tasks, scores = starts.task[order], starts.score[order]
    order = order[~(scores < scores[tasks.searchsorted(tasks)] - margin)]
    chosen, current, count, last = [], -1, 0, 0.0
    ranked = order.tolist(), starts.task[order].tolist(), starts.score[order].tolist()
    for k, task, score in zip(*ranked, strict=True):
        if task != current or (count < most and score < last - TIE / 4):
            current, count, last = task, count + 1 if task == current else 1, score
            chosen.append(k)
    return starts.take(np.array(chosen))


def _zone_means(ranking: Ranking) -> Iterator[tuple[int, Search, Peak]]:
    """Yield each case's mean moments along a side within a zone, at places that have them."""
    features = ranking.features
    for zone, side in ((z, side) for z in features.zones for side in z.means):
        s, weights = graded_rule(zone.half)
        along_x = side in (TOP, BOTTOM)
        start = zone.x if along_x else zone.y
        s = start + s if start < features.near else start - s
        across = np.array([0.0 if side in (TOP, LEFT) else (features.a, features.b)[along_x]])
        x, y = (s, across) if along_x else (across, s)
        values = ranking.in_every_case(x[None, None], y[None, None], False)
        searches = [
            search
            for search in ranking.searches
            if search.side in (None, side) and search.quantity not in _WITHOUT_MEAN
        ]
        rows = values[[-(s.sign < 0) for s in searches], [s.quantity for s in searches]]
        rows = rows.reshape(-1, len(s))
        means = (rows * weights).sum(axis=1) / zone.half
        above = rows > means[:, None]
        passes = above[:, 1:] != above[:, :-1]
        n = np.flatnonzero(passes.any(axis=1))
        k = len(s) - 2 - passes[n, ::-1].argmax(axis=1)  # where it last passes its mean
        places = s[k] + (s[k + 1] - s[k]) * (means[n] - rows[n, k]) / (rows[n, k + 1] - rows[n, k])
        for task, mean, at in zip(n.tolist(), means[n].tolist(), places.tolist(), strict=True):
            place = (at, across.item()) if along_x else (across.item(), at)
            search, case = divmod(task, ranking.count)
            yield case, searches[search], Peak(mean, place[0], place[1], ZONE_MEAN)
