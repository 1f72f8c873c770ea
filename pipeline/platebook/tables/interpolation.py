"""The data behind the calculators: design values at enough ratios for a cubic to be within 0.5%.

A peak that leaps from one place to another, such as from the span to a free edge, has a kink
against b/a. So further ratios are solved wherever neighbouring cubics disagree.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from math import isnan, sqrt

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.plates.design_cases import Key, Summary
from platebook.tables.calculator_outputs import OUTPUTS
from platebook.tables.digits import significant, supported
from platebook.tables.lookup import serves, weights, window
from platebook.tables.model import Series, Subject

# Of the largest value of that kind. It adds about two ratios for each five that are tabulated;
# doubling it saves three fifths of those, and lets errors reach 0.8%.
_DOUBT = 0.005
_LEAP = 0.1  # of a side
_KINK = 7  # in the gap that holds a kink, a cubic's error is this many times the disagreement
_NARROWEST = 1.004


def design_series(
    subject: Subject,
    aspects: Sequence[float],
    keys: Mapping[str, Key],
    summary: Callable[[float], Summary],
) -> Series:
    """`keys` has the OUTPUTS that this edge pattern has."""
    present = [keys[output.key] for output in OUTPUTS if output.key in keys]
    kinds = [key.kind for key in present]
    alike = np.equal.outer(kinds, kinds)
    found: dict[float, tuple[Array, list[float]]] = {}
    wanted = list(aspects)
    while wanted:
        for aspect in wanted:
            one = summary(aspect)
            errors = [one.absolute_error(key) for key in present]
            found[aspect] = np.array([one.values[key] for key in present]), errors
        ratios = sorted(found)
        values = np.array([found[ratio][0] for ratio in ratios])
        scales = np.nanmax(np.abs(values[:, None, :, 0]) * alike, axis=2)
        wanted = list(_doubtful(ratios, values, scales))

    # Where a table has fewer than four digits, its rounding alone would use up the 0.5%.
    guarded = significant(scales[..., None], 4, axis=2)[..., 0]
    power = 10.0 ** np.maximum(supported([found[ratio][1] for ratio in ratios]), guarded)
    rows = []
    for row in (np.round(values[..., 0] * power) / power + 0.0).tolist():
        cells = ("infinite" if isnan(value) else value for value in row)
        rows.append([next(cells) if output.key in keys else None for output in OUTPUTS])
    return Series(subject, ratios, rows)


def _doubtful(ratios: Sequence[float], values: Array, scales: Array) -> Iterator[float]:
    """Yield the middle of each gap to be halved. `values` is [ratio, output, (value, x, y)]."""
    leaps = np.where(np.abs(np.diff(values[..., 1:], axis=0)).max(axis=2) > _LEAP, _KINK, 1)
    doubts = leaps / np.minimum(scales[1:], scales[:-1])
    known = np.nan_to_num(values[..., 0])
    for k in range(len(ratios) - 1):
        start = window(ratios, k)
        if start is None or ratios[k + 1] < _NARROWEST * ratios[k]:
            continue
        middle = sqrt(ratios[k] * ratios[k + 1])
        starts = [s for s in (start, start - 1, start + 1) if serves(ratios, s)]
        own, *rivals = (_cubic(middle, *ratios[s : s + 4]) @ known[s : s + 4] for s in starts)
        if not rivals or (np.abs(rivals - own) * doubts[k]).max() > _DOUBT:
            # Rounded like this, it shares its solution with a turned copy.
            yield round(middle, 4) if middle > 1 else 1 / round(1 / middle, 4)


@lru_cache(maxsize=10_000)  # every pattern asks for the same ones
def _cubic(at: float, *nodes: float) -> Array:
    return np.array(weights(nodes, at))
