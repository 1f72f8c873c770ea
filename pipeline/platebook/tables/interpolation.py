"""The data behind the calculators: design values at enough ratios for a cubic to be within 0.5%.

A peak that leaps from one place to another, such as from the span to a free edge, has a kink
against b/a. So further ratios are solved wherever neighbouring cubics disagree.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain
from math import isnan, sqrt

import numpy as np

from platebook.mechanics.arrays import Array, Indices
from platebook.mechanics.plates.summary import Summary
from platebook.tables.calculator_outputs import OUTPUTS
from platebook.tables.digits import significant, supported
from platebook.tables.lookup import serves, weights, window
from platebook.tables.model import Series, Subject
from platebook.tables.summary_columns import shown

# Of the largest value of that kind. It adds about two ratios for each five that are tabulated;
# doubling it saves three fifths of those, and lets errors reach 0.8%.
_DOUBT = 0.005
_LEAP = 0.1  # of a side
_KINK = 7  # in the gap that holds a kink, a cubic's error is this many times the disagreement
_NARROWEST = 1.004


class Refinement:
    """One pattern's OUTPUTS under one load, at the tabulated ratios and those that are `wanted`."""

    def __init__(self, edges: str, aspects: Sequence[float], summaries: Sequence[Summary]) -> None:
        keys = {e.column.key: e.key for row in shown(edges, summaries, 0).values() for e in row}
        self._keys = {output.key: keys[output.key] for output in OUTPUTS if output.key in keys}
        kinds = [key.kind for key in self._keys.values()]
        self._alike = np.equal.outer(kinds, kinds)
        self._found: dict[float, tuple[Array, list[float]]] = {}
        self.wanted = list(aspects)
        self.add(summaries)

    def add(self, summaries: Iterable[Summary]) -> None:
        """Take the summaries at the `wanted` ratios, and find which are wanted next."""
        for aspect, one in zip(self.wanted, summaries, strict=True):
            values = chain.from_iterable(map(one.values.__getitem__, self._keys.values()))
            errors = list(map(one.absolute_error, self._keys.values()))
            self._found[aspect] = np.fromiter(values, float).reshape(-1, 3), errors
        self._ratios = sorted(self._found)
        self._values = np.array([self._found[ratio][0] for ratio in self._ratios])
        self._scales = np.nanmax(np.abs(self._values[:, None, :, 0]) * self._alike, axis=2)
        self.wanted = list(_doubtful(self._ratios, self._values, self._scales))

    def series(self, subject: Subject, summary: Callable[[float], Summary]) -> Series:
        """Take each further ratio's values from `summary`, until none is wanted."""
        while self.wanted:
            self.add(map(summary, self.wanted))
        # Where a table has fewer than four digits, its rounding alone would use up the 0.5%.
        guarded = significant(self._scales[..., None], 4, axis=2)[..., 0]
        errors = [self._found[ratio][1] for ratio in self._ratios]
        power = 10.0 ** np.maximum(supported(errors), guarded)
        rows, present = [], [output.key in self._keys for output in OUTPUTS]
        for row in (np.round(self._values[..., 0] * power) / power + 0.0).tolist():
            cells = ("infinite" if isnan(value) else value for value in row)
            rows.append([next(cells) if is_present else None for is_present in present])
        return Series(subject, self._ratios, rows)


def _doubtful(ratios: Sequence[float], values: Array, scales: Array) -> Iterator[float]:
    """Yield the middle of each gap to be halved. `values` is [ratio, output, (value, x, y)]."""
    leaps = np.where(np.abs(np.diff(values[..., 1:], axis=0)).max(axis=2) > _LEAP, _KINK, 1)
    doubts = leaps / np.minimum(scales[1:], scales[:-1])
    gaps, nodes, factors, alone = _rivalries(tuple(ratios))
    disagreements = np.abs(factors @ np.nan_to_num(values[..., 0])[nodes])[:, 0] * doubts[gaps]
    for k in sorted({*alone, *gaps[disagreements.max(axis=1) > _DOUBT].tolist()}):
        middle = sqrt(ratios[k] * ratios[k + 1])
        # Rounded like this, it shares its solution with a turned copy.
        yield round(middle, 4) if middle > 1 else 1 / round(1 / middle, 4)


@lru_cache(maxsize=64)  # every pattern starts from the same ratios
def _rivalries(ratios: tuple[float, ...]) -> tuple[Indices, Indices, Array, list[int]]:
    """Return gaps, and for each the nodes and factors of a rival cubic less its own.

    Last come the gaps whose cubic has no rival.
    """
    gaps, nodes, factors, alone = [], [], [], list[int]()
    for k in range(len(ratios) - 1):
        start = window(ratios, k)
        if start is None or ratios[k + 1] < _NARROWEST * ratios[k]:
            continue
        middle = sqrt(ratios[k] * ratios[k + 1])
        rivals = [s for s in (start - 1, start + 1) if serves(ratios, s)]
        alone += [k] * (not rivals)
        for rival in rivals:
            gaps.append(k)
            nodes.append([*range(rival, rival + 4), *range(start, start + 4)])
            factors.append([_cubic(middle, *ratios[s : s + 4]) for s in (rival, start)])
    signed = np.reshape(factors, (-1, 2, 4)) * [[1], [-1]]
    return np.array(gaps, int), np.array(nodes, int).reshape(-1, 8), signed.reshape(-1, 1, 8), alone


@lru_cache(maxsize=10_000)  # every pattern asks for the same ones
def _cubic(at: float, *nodes: float) -> Sequence[float]:
    return weights(nodes, at)
