"""The terms of many loads as arrays, so that their fields are found together."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from platebook.mechanics.arrays import Array, Indices, Mask
from platebook.structure.loads import Load

Order = tuple[int, int]
"""Derivatives in x and in y."""

_BATCH = 16_000  # pairs of a term and a place; more would fall out of the processor's cache


@dataclass(frozen=True)
class Sources:
    """Loads whose terms have the same `orders` of integration, along and across.

    `table` is [(x, y, weight, cos, sin, radius), term, load], and `which` numbers the loads.
    """

    orders: tuple[Order, ...]
    table: Array
    which: Indices

    def __len__(self) -> int:
        return len(self.which)

    def __getitem__(self, chosen: Indices | Mask | slice) -> "Sources":
        return Sources(self.orders, self.table[:, :, chosen], self.which[chosen])

    def slices(self, places: int) -> Iterator[slice]:
        """Cut the loads into batches that suit this many places."""
        step = max(1, _BATCH // (max(places, 1) * len(self.orders)))
        return (slice(first, first + step) for first in range(0, len(self), step))

    def by_order(self) -> Iterator[tuple[Order, Array]]:
        for order in dict.fromkeys(self.orders):
            yield order, self.table[:, [k for k, own in enumerate(self.orders) if own == order]]


def gather(loads: Sequence[Load]) -> list[Sources]:
    groups: dict[tuple, list[tuple[int, list]]] = defaultdict(list)
    for k, load in enumerate(loads):
        terms = load.terms()
        orders = tuple((term.along, term.across) for term in terms)
        rows = [(t.x, t.y, t.weight, t.cos, t.sin, t.radius) for t in terms]
        groups[orders, bool(terms[0].radius), all(t.cos == 1 for t in terms)].append((k, rows))
    return [
        Sources(orders, np.array([rows for _, rows in group]).T, np.array([k for k, _ in group]))
        for (orders, *_), group in groups.items()
    ]
