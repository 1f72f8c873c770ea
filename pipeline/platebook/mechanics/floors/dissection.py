"""Cholesky solution of dense element matrices on a grid, by nested dissection.

A floor's panels couple hundreds of unknowns each, which general sparse solvers handle slowly.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import compress

import numpy as np
from scipy.linalg import blas, lapack

from platebook.mechanics.arrays import Array, Indices, Mask


@dataclass(frozen=True)
class Element:
    """Its stiffness is `factor` times `matrix`, with rows and columns scaled by `scale`."""

    cell: tuple[int, int]
    unknowns: Indices
    matrix: Array
    scale: Array
    factor: float

    def stiffness(self) -> Array:
        return self.matrix * np.outer(self.factor * self.scale, self.scale)


@dataclass(eq=False)
class _Block:
    """Elements with their inner unknowns eliminated. Like parts of a floor share one block."""

    parts: "list[_Block]"
    places: Indices  # of the parts' outer unknowns among this block's, inner ones first
    inner: int
    element: Element | None = None  # if there are no parts; `places` are then its free unknowns
    users: int = 0
    matrix: Array | None = None  # on the outer unknowns, kept until the last user has it
    lower: Array = field(init=False)
    coupling: Array = field(init=False)

    def condense(self) -> Array:
        matrix = self._eliminate() if self.matrix is None else self.matrix
        self.users -= 1
        self.matrix = matrix if self.users > 0 else None
        return matrix

    def _eliminate(self) -> Array:
        if self.element:
            return self.element.stiffness()[self.places][:, self.places]
        matrices = [part.condense() for part in self.parts]
        size, start, n = self.places.max(initial=-1) + 1, 0, self.inner
        front = np.zeros((size, size))
        while matrices:
            matrix = matrices.pop(0)
            _add(front, self.places[start : start + len(matrix)], matrix)
            start += len(matrix)
        if not n:
            return front
        self.lower, failed = lapack.dpotrf(front[:n, :n], lower=1)
        if failed:
            raise np.linalg.LinAlgError("the stiffness is not positive definite")
        self.coupling = blas.dtrsm(1.0, self.lower, front[:n, n:].T, side=1, lower=1, trans_a=1)
        return front[n:, n:] - self.coupling @ self.coupling.T


class Dissection:
    def __init__(self, elements: Sequence[Element], fixed: Mask) -> None:
        self._fixed = fixed
        self._uses = np.bincount(
            np.concatenate([e.unknowns for e in elements]), minlength=len(fixed)
        )
        self._steps: list[tuple[Indices, Indices, _Block]] = []
        self._blocks: dict[tuple, _Block] = {}
        self._dissect(list(elements))[2].condense()

    def solve(self, forces: Array) -> Array:
        u = np.where(self._fixed, 0.0, forces)
        for inner, outer, block in self._steps:
            u[inner] = blas.dtrsv(block.lower, u[inner], lower=1)
            u[outer] -= block.coupling @ u[inner]
        for inner, outer, block in reversed(self._steps):
            u[inner] = blas.dtrsv(
                block.lower, u[inner] - u[outer] @ block.coupling, lower=1, trans=1
            )
        return u

    def _dissect(self, elements: list[Element]) -> tuple[Indices, Array, _Block]:
        """Return the unknowns that reach outside these elements, their uses inside, and a block."""
        cells = np.array([element.cell for element in elements])
        extent = np.ptp(cells, axis=0)
        if extent.sum() <= 1:
            parts = [self._leaf(element) for element in elements]
        else:
            along = cells[:, extent.argmax()]
            first = along <= (along.min() + along.max()) // 2
            parts = [self._dissect(list(compress(elements, half))) for half in (first, ~first)]
        every = np.concatenate([part[0] for part in parts])
        unknowns, seen_at, places = np.unique(every, return_index=True, return_inverse=True)
        uses = np.bincount(places, np.concatenate([part[1] for part in parts])).astype(float)
        is_outer = uses < self._uses[unknowns]
        order = np.lexsort((seen_at, is_outer))
        places, n = np.argsort(order)[places], int((~is_outer).sum())
        blocks = [part[2] for part in parts]
        key = (*blocks, places.tobytes(), n)
        if key not in self._blocks:
            self._blocks[key] = _Block(blocks, places, n)
            for block in blocks:
                block.users += 1
        if n:
            self._steps.append((unknowns[order[:n]], unknowns[order[n:]], self._blocks[key]))
        return unknowns[order[n:]], uses[order[n:]], self._blocks[key]

    def _leaf(self, element: Element) -> tuple[Indices, Array, _Block]:
        kept = np.flatnonzero(~self._fixed[element.unknowns])
        key = id(element.matrix), element.factor, element.scale.tobytes(), kept.tobytes()
        block = self._blocks.setdefault(key, _Block([], kept, 0, element))
        return element.unknowns[kept], np.ones(len(kept)), block


def _add(front: Array, places: Indices, matrix: Array) -> None:
    """Add a matrix at the given rows and columns. Slices are far quicker than index arrays."""
    cuts = [0, *(np.flatnonzero(np.diff(places) != 1) + 1).tolist(), len(places)]
    for start, end in zip(cuts, cuts[1:] if len(places) else (), strict=False):
        front[places[start] : places[start] + end - start, places] += matrix[start:end]
