"""Find the largest values of a field, over a rectangle or along its edges."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import ceil

import numpy as np

from platebook.mechanics.arrays import Array, Indices, Mask
from platebook.structure.plate import BOTTOM, LEFT, RIGHT, TOP

CLEARANCE = 1 / 20
"""Of the short side: no peak is sought nearer than this to a singular place."""

Sampler = Callable[[Array, Array], Array]
"""Takes x [..., i] and y [..., j]. Returns w, Mx, My and Mxy as [quantity, ..., i, j]."""

_ZOOM = np.linspace(-1, 1, 9)
_RIVAL = 0.02  # a local peak within this of the best on the first grid may yet overtake it
_TIE = 1e-6  # of the largest value; equal peaks and plateaus resolve towards the centre


@dataclass(frozen=True)
class Search:
    """Seek the largest of `sign` times a quantity, or its largest size if `sign` is 0."""

    quantity: int
    sign: int
    side: int | None = None


@dataclass(frozen=True)
class Peak:
    value: float
    x: float
    y: float


def find_peaks(
    sample: Sampler,
    a: float,
    b: float,
    searches: Sequence[Search],
    singular: Sequence[tuple[float, float]] = (),
    rounds: int = 4,
) -> list[Peak]:
    """Scan a grid on 0..a by 0..b, then zoom in on each local peak that could be the best.

    Moments are not sought within CLEARANCE of a `singular` place.
    """
    gap = CLEARANCE * min(a, b)
    x, y = (_scan(length, gap, tuple(p[k] for p in singular)) for k, length in enumerate((a, b)))
    quantity, sign = np.array([(s.quantity, s.sign) for s in searches]).T
    limits = np.array([_limits(search.side, a, b) for search in searches])
    values = sample(x, y)
    clear = ~near_places(x, y, singular, gap)
    largest = np.abs(values[0]).max(), np.abs(values[1:, clear]).max(initial=0)
    scale = np.where(quantity == 0, *largest) + np.finfo(float).tiny

    def merit(values: Array, x: Array, y: Array, which: Indices) -> Array:
        """Rank values [search, x, y]. Places outside a search rank last."""
        turn = sign[which, None, None]
        off_x = np.abs(x / a - 0.5) + 0.1 * x / a
        off_y = np.abs(y / b - 0.5) + 0.07 * y / b
        score = np.where(turn, turn * values, np.abs(values)) / scale[which, None, None]
        score -= _TIE * (off_x[..., :, None] + off_y[..., None, :])
        if singular:
            score[near_places(x, y, singular, gap) & (quantity[which, None, None] > 0)] = -np.inf
        return score

    everything = np.arange(len(searches))
    score = merit(values[quantity], x, y, everything)
    score[(x < limits[:, :1]) | (x > limits[:, 1:2])] = -np.inf
    score.swapaxes(1, 2)[(y < limits[:, 2:3]) | (y > limits[:, 3:])] = -np.inf
    which, i, j = _candidates(score)
    at_x, at_y = x[i], y[j]
    step_x, step_y = _reach(x)[i], _reach(y)[j]
    box, each = limits[which], np.arange(len(which))
    for _ in range(rounds):
        near_x = np.clip(at_x[:, None] + step_x[:, None] * _ZOOM, box[:, :1], box[:, 1:2])
        near_y = np.clip(at_y[:, None] + step_y[:, None] * _ZOOM, box[:, 2:3], box[:, 3:])
        values = sample(near_x, near_y)[quantity[which], each]
        score = merit(values, near_x, near_y, which)
        i, j = np.divmod(score.reshape(len(which), -1).argmax(axis=1), len(_ZOOM))
        at_x, at_y, step_x, step_y = near_x[each, i], near_y[each, j], step_x / 4, step_y / 4
    best = np.where(which == everything[:, None], score[each, i, j], -np.inf).argmax(axis=1)
    return [Peak(float(values[k, i[k], j[k]]), float(at_x[k]), float(at_y[k])) for k in best]


def _limits(side: int | None, a: float, b: float) -> tuple[float, float, float, float]:
    return (
        a if side == RIGHT else 0,
        0 if side == LEFT else a,
        b if side == BOTTOM else 0,
        0 if side == TOP else b,
    )


@lru_cache(maxsize=256)
def _scan(length: float, gap: float, singular: tuple[float, ...]) -> Array:
    """Return places one `gap` apart near the ends and the middle, and further apart between."""
    end = np.arange(7) * gap
    between = np.linspace(end[-1], length / 2 - 3 * gap, 1 + ceil((length / 2 / gap - 9) / 2))
    half = np.concatenate([end, between, length / 2 - end[:3]])
    around = np.add.outer(singular, [-gap, 0, gap]).ravel().clip(0, length)
    places = np.sort(np.concatenate([half, length - half, around]))
    places = places[np.diff(places, prepend=-1) > 1e-9 * length]
    places[-1] = length
    return places


def _reach(places: Array) -> Array:
    gaps = np.diff(places, prepend=places[0], append=places[-1])
    return np.maximum(gaps[1:], gaps[:-1])


def near_places(x: Array, y: Array, places: Sequence[tuple[float, float]], gap: float) -> Mask:
    near = np.zeros((*x.shape, y.shape[-1]), dtype=bool)
    for at_x, at_y in places:
        close_x, close_y = np.abs(x - at_x) < gap * (1 - 1e-7), np.abs(y - at_y) < gap * (1 - 1e-7)
        near |= close_x[..., :, None] & close_y[..., None, :]
    return near


def _candidates(score: Array) -> Indices:
    """Return [search, i, j] of the local peaks worth a closer look, less their mirror images."""
    around = np.full(np.add(score.shape, (0, 2, 2)), -np.inf)
    around[:, 1:-1, 1:-1] = score
    around = np.maximum(np.maximum(around[:, 2:], around[:, :-2]), around[:, 1:-1])
    around = np.maximum(np.maximum(around[..., 2:], around[..., :-2]), around[..., 1:-1])
    found = np.argwhere((score >= around) & (score >= score.max((1, 2), keepdims=True) - _RIVAL))
    heights = score[tuple(found.T)]
    kept: dict[int, list[float]] = {}
    chosen = []
    for k in np.argsort(-heights, kind="stable"):
        earlier = kept.setdefault(found[k, 0], [])
        if len(earlier) < 3 and not (earlier and earlier[-1] - heights[k] < _TIE / 4):
            earlier.append(heights[k])
            chosen.append(k)
    return found[chosen].T
