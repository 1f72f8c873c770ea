"""The sets of loads that a floor is solved for, and how its cases and combinations mix them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.floors.readings import Share
from platebook.structure.floor import Case, Cell, Floor
from platebook.structure.loads import Load


class LoadSets:
    """A case is one set, or one for each panel if a combination patterns it.

    A floor with no cases has one, named "".
    """

    def __init__(self, floor: Floor) -> None:
        cases = floor.cases or {"": Case((*floor.loads, *floor.weights()))}
        combined = {name for factors in floor.combinations.values() for name in factors}
        self.loads: list[Sequence[Load]] = []
        self._labels: list[tuple[str, Cell | None]] = []
        self.cases = list(cases)
        for name, case in cases.items():
            shares: dict[Cell | None, list[Load]] = defaultdict(list)
            if case.patterned and name in combined:
                for cell, piece in (found for load in case.loads for found in floor.pieces(load)):
                    shares[cell].append(piece)
            for cell, loads in (shares or {None: list(case.loads)}).items():
                self.loads.append(loads)
                self._labels.append((name, cell))

    @cached_property
    def totals(self) -> Array:
        return np.array([sum(load.total for load in loads) for loads in self.loads], dtype=float)

    @cached_property
    def sizes(self) -> Array:
        """Each set's total, with every load taken as positive."""
        return np.array([sum(abs(p.total) for p in loads) for loads in self.loads], dtype=float)

    def summed(self, factors: Mapping[str, float]) -> Array:
        """Return the factor on each set, with every share on."""
        return np.array([factors.get(name, 0.0) for name, _ in self._labels])

    def patterned(self, factors: Mapping[str, float]) -> tuple[Array, list[Share]]:
        """Return [set, mixture]: first all that is permanent, and then each share."""
        summed = self.summed(factors)
        shares = {
            k: (name, cell) for k, (name, cell) in enumerate(self._labels) if cell and summed[k]
        }
        mix = np.zeros((len(summed), 1 + len(shares)))
        mix[list(shares), np.arange(1, 1 + len(shares))] = summed[list(shares)]
        mix[:, 0] = summed - mix.sum(axis=1)
        return mix, list(shares.values())
