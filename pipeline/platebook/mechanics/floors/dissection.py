"""Solve a sum of dense element matrices on a grid, by nested dissection and Cholesky's method.

A floor's panels couple hundreds of unknowns each, which general sparse solvers handle slowly.
Some unknowns may be multipliers, whose own block is negative. Each front takes those first, which
leaves the rest positive.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from platebook.mechanics.arrays import Array, Indices, Mask


class Element(NamedTuple):
    """Elements with equal keys have equal matrices."""

    cell: tuple[int, int]
    unknowns: Indices
    matrix: Callable[[], Array]
    key: Hashable


class _Front(NamedTuple):
    """One step of the elimination. `unknowns` are those that it leaves, or an element's own."""

    parts: "Sequence[_Front]"
    inner: Indices
    unknowns: Indices
    sign: int = 1
    element: Element | None = None


@dataclass(eq=False)
class _Block:
    """The numbers of a front. Like parts of a floor share one block.

    Unknowns are in the order of their elimination, so only lower triangles are needed.
    """

    parts: "list[tuple[_Block, Indices]]"  # each with the places of its unknowns among these
    sizes: tuple[int, int]  # how many it eliminates, and how many it leaves
    sign: int = 1
    make: Callable[[], Array] | None = None  # if it is an element
    users: int = 0
    matrix: Array | None = None  # on those that it leaves, kept until the last user has it
    lower: Array = field(init=False)
    coupling: Array = field(init=False)

    def condense(self) -> Array:
        matrix = self.matrix if self.matrix is not None else (self.make or self._eliminate)()
        self.users -= 1
        self.matrix = matrix if self.users > 0 else None
        return matrix

    def _eliminate(self) -> Array:
        matrices, (n, m) = [part.condense() for part, _ in self.parts], self.sizes
        own, mixed, rest = (np.zeros(shape, order="F") for shape in ((n, n), (m, n), (m, m)))
        for _, places in self.parts:
            matrix, runs = matrices.pop(0), _runs(places, n)
            for k, (columns, to_columns, is_left) in enumerate(runs):
                for rows, to_rows, is_below in runs[k:]:
                    target = rest if is_left else mixed if is_below else own
                    target[to_rows, to_columns] += matrix[rows, columns]
        if not n:
            return rest
        self.lower, failed = lapack.dpotrf(own if self.sign > 0 else -own, 1, 0, overwrite_a=1)
        if failed:
            raise np.linalg.LinAlgError("the stiffness is not positive definite")
        self.coupling = blas.dtrsm(1.0, self.lower, mixed, 1, 1, trans_a=1, overwrite_b=1)
        return (
            blas.dsyrk(-self.sign, self.coupling, 1.0, rest, lower=1, overwrite_c=1) if m else rest
        )


class Dissection:
    def __init__(self, elements: Sequence[Element], fixed: Mask, multipliers: Mask) -> None:
        self._fixed, self._multipliers = fixed, multipliers
        every = np.concatenate([element.unknowns for element in elements])
        self._uses = np.bincount(every, minlength=len(fixed))
        self._rank, self._ranked = np.zeros(len(fixed), dtype=int), 0
        self._steps: list[tuple[Indices, Indices, _Block]] = []
        self._block(self._dissect(list(elements))[0], {})[0].condense()

    def solve(self, forces: Array) -> Array:
        """Both are [unknown, set]."""
        u = np.where(self._fixed[:, None], 0.0, forces)
        for inner, outer, block in self._steps:
            u[inner] = half = blas.dtrsm(block.sign, block.lower, u[inner].T, 1, 1, trans_a=1).T
            u[outer] -= block.coupling @ half
        for inner, outer, block in reversed(self._steps):
            half = u[inner] - block.sign * (block.coupling.T @ u[outer])
            u[inner] = blas.dtrsm(1.0, block.lower, half.T, 1, 1).T
        return u

    def _dissect(self, elements: list[Element]) -> tuple[_Front, Array]:
        """Halve the floor again and again. Return a front, and how often it uses what it leaves."""
        cells = list(zip(*(element.cell for element in elements), strict=True))
        extent = [max(along) - min(along) for along in cells]
        if sum(extent) <= 1:
            parts = [self._leaf(element) for element in elements]
        else:
            along = np.array(cells[extent[1] > extent[0]])
            first = along <= (along.min() + along.max()) // 2
            parts = [self._dissect(list(compress(elements, half))) for half in (first, ~first)]
        fronts, counts = zip(*parts, strict=True)
        unknowns, places = np.unique(
            np.concatenate([f.unknowns for f in fronts]), return_inverse=True
        )
        uses = np.bincount(places, np.concatenate(counts)).astype(float)
        outer = uses < self._uses[unknowns]
        if (held := ~outer & self._multipliers[unknowns]).any():
            fronts = (self._front(fronts, unknowns[held], unknowns[~held], -1),)
        return self._front(fronts, unknowns[~outer & ~held], unknowns[outer], 1), uses[outer]

    def _leaf(self, element: Element) -> tuple[_Front, Array]:
        free = element.unknowns[~self._fixed[element.unknowns]]
        return _Front((), free[:0], free, element=element), np.ones(len(free))

    def _front(self, parts: Sequence[_Front], inner: Indices, rest: Indices, sign: int) -> _Front:
        self._rank[inner] = self._ranked + np.arange(len(inner))
        self._ranked += len(inner)
        return _Front(parts, inner, rest, sign)

    def _block(self, front: _Front, made: dict[Hashable, _Block]) -> tuple[_Block, Indices]:
        """Return a front's block, and the ranks of the unknowns that it leaves."""
        if element := front.element:
            kept = np.flatnonzero(~self._fixed[element.unknowns])
            kept = kept[self._rank[front.unknowns].argsort()]
            block = _Block([], (0, len(kept)), make=partial(_chosen, element, kept))
            return made.setdefault((element.key, kept.tobytes()), block), self._rank[
                element.unknowns[kept]
            ]
        outer = front.unknowns[self._rank[front.unknowns].argsort()]
        ranks, n = self._rank[np.concatenate([front.inner, outer])], len(front.inner)
        below = (self._block(part, made) for part in front.parts)
        parts = [(block, ranks.searchsorted(theirs)) for block, theirs in below]
        key = n, front.sign, *((block, places.tobytes()) for block, places in parts)
        if key not in made:
            made[key] = _Block(parts, (n, len(outer)), front.sign)
            for block, _ in parts:
                block.users += 1
        if n:
            self._steps.append((front.inner, outer, made[key]))
        return made[key], ranks[n:]


def _chosen(element: Element, kept: Indices) -> Array:
    return element.matrix().take(kept, 0).take(kept, 1).T


def _runs(places: Indices, n: int) -> list[tuple[slice, slice, bool]]:
    """Cut rising places into runs: each one's own slice, its slice in the front's first n or in
    the rest, and whether it is in the rest. Slices are far quicker than index arrays."""
    starts = np.flatnonzero((np.diff(places, prepend=-2) != 1) | (places == n)).tolist()
    runs = []
    for (start, end), at in zip(
        pairwise([*starts, len(places)]), places[starts].tolist(), strict=True
    ):
        there = at - n * (at >= n)
        runs.append((slice(start, end), slice(there, there + end - start), at >= n))
    return runs
