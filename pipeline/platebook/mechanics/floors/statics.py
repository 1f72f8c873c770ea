"""The moment about a cut of the loads on one side of it."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from platebook.mechanics.arrays import Array, load_forces, scattered
from platebook.mechanics.floors.load_paths import Piece
from platebook.structure.loads import Load


@lru_cache(maxsize=4096)
def resultant(load: Load) -> tuple[float, float, float]:
    """Return a load's total, and its integrals times x and times y."""
    x, y, sizes = scattered(*load_forces(load, np.zeros(0), np.zeros(0), 2))
    return float(sizes.sum()), float(sizes @ x), float(sizes @ y)


class Levers:
    def __init__(self, pieces: Sequence[Piece], count: int) -> None:
        self._pieces, self._count = pieces, count
        self._sets = np.array([piece.set for piece in pieces], dtype=int)
        self._boxes = np.reshape([piece.load.box for piece in pieces], (-1, 4))
        self._resultants = np.reshape([resultant(piece.load) for piece in pieces], (-1, 3))

    def about(self, axis: int, at: float) -> Array:
        """Return, for each set, the load before `at` along an axis, times its distance."""
        low, high = self._boxes[:, axis::2].T
        moments = (at * self._resultants[:, 0] - self._resultants[:, 1 + axis]) * (high <= at)
        lines: list[list[float]] = [[], []]
        lines[axis] = [at]
        for k in np.flatnonzero((low < at) & (at < high)).tolist():
            for part in self._pieces[k].load.cut(*lines):
                found = resultant(part)
                moments[k] += (at * found[0] - found[1 + axis]) * (part.centre[axis] < at)
        return np.bincount(self._sets, moments, self._count).astype(float)
