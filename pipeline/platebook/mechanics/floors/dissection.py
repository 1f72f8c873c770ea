"""Solve a sum of dense element matrices on a grid, by nested dissection and Cholesky's method.

A floor's panels couple hundreds of unknowns each, which general sparse solvers handle slowly.
Some unknowns may be multipliers, whose own block is negative. Each front takes those first, which
leaves the rest positive.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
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


class _Factor(NamedTuple):
    sign: int
    lower: Array
    coupling: Array


@dataclass(eq=False)
class _Block:
    """Elements with their inner unknowns eliminated. Like parts of a floor share one block."""

    parts: "list[_Block]"
    places: Indices  # of the parts' outer unknowns among this block's, inner ones first
    inner: tuple[int, int] = (0, 0)  # how many multipliers, and how many others
    element: Element | None = None  # if there are no parts; `places` are then its free unknowns
    users: int = 0
    matrix: Array | None = None  # on the outer unknowns, kept until the last user has it
    factors: list[_Factor] = field(default_factory=list)

    def condense(self) -> Array:
        matrix = self._eliminate() if self.matrix is None else self.matrix
        self.users -= 1
        self.matrix = matrix if self.users > 0 else None
        return matrix

    def _eliminate(self) -> Array:
        if self.element:
            return self.element.matrix().take(self.places, 0).take(self.places, 1)
        matrices = [part.condense() for part in self.parts]
        size, start = self.places.max(initial=-1) + 1, 0
        front = np.zeros((size, size))
        while matrices:
            matrix = matrices.pop(0)
            _add(front, self.places[start : start + len(matrix)], matrix)
            start += len(matrix)
        for sign, n in zip((-1, 1), self.inner, strict=True):
            if n:
                lower, failed = lapack.dpotrf(sign * front[:n, :n].T, lower=1, overwrite_a=1)
                if failed:
                    raise np.linalg.LinAlgError("the stiffness is not positive definite")
                coupling = blas.dtrsm(1.0, lower, front[:n, n:].T, side=1, lower=1, trans_a=1)
                self.factors.append(_Factor(sign, lower, coupling))
                rest = coupling @ coupling.T
                front = (np.subtract if sign > 0 else np.add)(front[n:, n:], rest, out=rest)
        return front


class Dissection:
    def __init__(self, elements: Sequence[Element], fixed: Mask, multipliers: Mask) -> None:
        self._fixed, self._multipliers = fixed, multipliers
        every = np.concatenate([element.unknowns for element in elements])
        self._uses = np.bincount(every, minlength=len(fixed))
        self._fronts: list[tuple[Indices, _Block]] = []
        self._blocks: dict[Hashable, _Block] = {}
        self._dissect(list(elements))[2].condense()
        self._steps: list[tuple[Indices, Indices, _Factor]] = []
        for unknowns, block in self._fronts:
            for factor in block.factors:
                inner, unknowns = np.split(unknowns, [len(factor.lower)])
                self._steps.append((inner, unknowns, factor))
        del self._fronts, self._blocks

    def solve(self, forces: Array) -> Array:
        """Both are [unknown, set]."""
        u = np.where(self._fixed[:, None], 0.0, forces)
        for inner, outer, (sign, lower, coupling) in self._steps:
            u[inner] = half = blas.dtrsm(sign, lower, u[inner].T, side=1, lower=1, trans_a=1).T
            u[outer] -= coupling @ half
        for inner, outer, (sign, lower, coupling) in reversed(self._steps):
            half = u[inner] - sign * (coupling.T @ u[outer])
            u[inner] = blas.dtrsm(1.0, lower, half.T, side=1, lower=1).T
        return u

    def _dissect(self, elements: list[Element]) -> tuple[Indices, Array, _Block]:
        """Return the unknowns that reach outside these elements, their uses inside, and a block."""
        cells = list(zip(*(element.cell for element in elements), strict=True))
        extent = [max(along) - min(along) for along in cells]
        if sum(extent) <= 1:
            parts = [self._leaf(element) for element in elements]
        else:
            along = np.array(cells[extent[1] > extent[0]])
            first = along <= (along.min() + along.max()) // 2
            parts = [self._dissect(list(compress(elements, half))) for half in (first, ~first)]
        every = np.concatenate([part[0] for part in parts])
        unknowns, seen_at, places = np.unique(every, return_index=True, return_inverse=True)
        uses = np.bincount(places, np.concatenate([part[1] for part in parts])).astype(float)
        rank = np.where(uses < self._uses[unknowns], 2, 1 - self._multipliers[unknowns])
        order, (multipliers, others, _) = (
            np.lexsort((seen_at, rank)),
            np.bincount(rank, minlength=3),
        )
        places, n = np.argsort(order)[places], multipliers + others
        blocks = [part[2] for part in parts]
        key = (*blocks, places.tobytes(), multipliers, others)
        if key not in self._blocks:
            self._blocks[key] = _Block(blocks, places, (multipliers, others))
            for block in blocks:
                block.users += 1
        self._fronts.append((unknowns[order], self._blocks[key]))
        return unknowns[order[n:]], uses[order[n:]], self._blocks[key]

    def _leaf(self, element: Element) -> tuple[Indices, Array, _Block]:
        kept = np.flatnonzero(~self._fixed[element.unknowns])
        block = self._blocks.setdefault(
            (element.key, kept.tobytes()), _Block([], kept, element=element)
        )
        return element.unknowns[kept], np.ones(len(kept)), block


def _add(front: Array, places: Indices, matrix: Array) -> None:
    """Add a matrix at the given rows and columns. Slices are far quicker than index arrays."""
    if not len(places):
        return
    cuts = [0, *(np.flatnonzero(places[1:] != places[:-1] + 1) + 1).tolist(), len(places)]
    runs = [(slice(a, b), slice(places[a], places[a] + b - a)) for a, b in pairwise(cuts)]
    wide = np.zeros((len(matrix), len(front)))
    for own, there in runs:
        wide[:, there] = matrix[:, own]
    for own, there in runs:
        front[there] += wide[own]
