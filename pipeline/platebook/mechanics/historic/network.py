"""The finite-difference network of the classic model and of Marr's method, with D = 1.

The equations come from the network's energy. That gives the 13-point stencil inside, the
central-difference conditions M = V = 0 on a free edge, and a symmetric matrix.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from platebook.mechanics.arrays import Array, Mask, load_work
from platebook.structure.loads import Load
from platebook.structure.plate import BOTTOM, LEFT, RIGHT, TOP


def inward(values: Array, side: int) -> Array:
    """View nodal values [..., x, y] as [..., row counted inward from a side, place along it]."""
    turned = values if side in (LEFT, RIGHT) else values.swapaxes(-1, -2)
    return turned[..., ::-1, :] if side in (RIGHT, BOTTOM) else turned


def shares(cells: int) -> Array:
    """Return the part of a cell that each node stands for: a half at the two ends."""
    return np.array([0.5, *[1.0] * (cells - 1), 0.5])


@dataclass(frozen=True)
class Grid:
    """`nx` by `ny` cells on a rectangle of sides a and b."""

    nx: int
    ny: int
    a: float
    b: float

    @property
    def dx(self) -> float:
        return self.a / self.nx

    @property
    def dy(self) -> float:
        return self.b / self.ny

    @property
    def x(self) -> Array:
        return np.linspace(0, self.a, self.nx + 1)

    @property
    def y(self) -> Array:
        return np.linspace(0, self.b, self.ny + 1)

    def steps(self, side: int) -> tuple[float, float]:
        """Return the step across a side and the step along it."""
        return (self.dx, self.dy) if side in (LEFT, RIGHT) else (self.dy, self.dx)

    def lumped(self, load: Load) -> Array:
        """Share a load among the nodes by the lever rule, as forces [x, y]."""
        hats = partial(_hats, self.x), partial(_hats, self.y)
        return np.sum([load_work(part, (self.x, self.y), 2, hats) for part in quarters(load)], 0)


def quarters(load: Load) -> Iterator[Load]:
    """Cut a load through its centre. A disc's pieces follow a grid, where its own rings do not."""
    x, y = load.centre
    return load.cut([x], [y])


def _hats(nodes: Array, at: Array) -> Array:
    return np.maximum(0, 1 - np.abs(at[:, None] - nodes) / nodes[1])


class Network:
    def __init__(self, grid: Grid, edges: str, poisson: float) -> None:
        self.grid, self.poisson = grid, poisson
        self.shape = grid.nx + 1, grid.ny + 1
        supported = np.zeros(self.shape)
        loose = np.zeros((2, *self.shape))  # where Mx, and where My, is zero
        for side, kind in enumerate(edges):
            inward(supported, side)[0] += kind != "F"
            inward(loose[int(side in (TOP, BOTTOM))], side)[0] = kind != "C"
        self.free: Mask = supported.ravel() == 0

        eye = sparse.eye_array
        wxx = sparse.kron(_second_difference(grid.nx, grid.dx), eye(self.shape[1]))
        wyy = sparse.kron(eye(self.shape[0]), _second_difference(grid.ny, grid.dy))
        wxy = sparse.kron(_first_difference(grid.nx, grid.dx), _first_difference(grid.ny, grid.dy))
        # Where one moment is zero, its curvature is -nu times the other.
        keep_x, keep_y = 1 - loose.reshape(2, -1)
        nu, diagonal = poisson, sparse.diags_array
        coupled = diagonal(nu * keep_x * keep_y)
        self._mx = -(diagonal(keep_x * (1 - nu**2 * (1 - keep_y))) @ wxx + coupled @ wyy)
        self._my = -(diagonal(keep_y * (1 - nu**2 * (1 - keep_x))) @ wyy + coupled @ wxx)
        area = diagonal(np.outer(shares(grid.nx), shares(grid.ny)).ravel())
        energy = 2 * (1 - nu) * wxy.T @ wxy - wxx.T @ area @ self._mx - wyy.T @ area @ self._my
        self.stiffness = (energy * grid.dx * grid.dy).tocsr()
        self._factor = splu(self.stiffness[self.free][:, self.free].tocsc())

    def solve(self, forces: Array) -> Array:
        """Return deflections under nodal forces, both as [case, x, y]."""
        flat = forces.reshape(len(forces), self.free.size)
        w = np.zeros_like(flat)
        w[:, self.free] = self._factor.solve(flat[:, self.free].T).T
        return w.reshape(forces.shape)

    def forces(self, w: Array) -> Array:
        """Return the nodal forces that hold the deflections `w`."""
        return self._apply(self.stiffness, w)

    def bending(self, w: Array) -> Array:
        """Return w, Mx, My and Mxy at the nodes, as [quantity, case, x, y]."""
        twist = np.gradient(np.gradient(w, self.grid.dx, axis=1), self.grid.dy, axis=2)
        moments = self._apply(self._mx, w), self._apply(self._my, w)
        return np.stack([w, *moments, (1 - self.poisson) * twist])

    def _apply(self, matrix: sparse.sparray, w: Array) -> Array:
        return (matrix @ w.reshape(len(w), self.free.size).T).T.reshape(w.shape)


def _first_difference(cells: int, step: float) -> sparse.sparray:
    return sparse.csr_array(np.diff(np.eye(cells + 1), axis=0) / step)


def _second_difference(cells: int, step: float) -> sparse.sparray:
    """At the ends, the ghost node mirrors the first inner one, as on a clamped edge."""
    padded = np.eye(cells + 1)[[1, *range(cells + 1), cells - 1]]
    return sparse.csr_array(np.diff(padded, 2, axis=0) / step**2)
