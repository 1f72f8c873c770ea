"""The Ritz equations of a plate on the product of two axes, with D = 1.

A deflection is an array of coefficients [case, x function, y function].
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from platebook.errors import AccuracyError
from platebook.mechanics.arrays import Array, load_work
from platebook.mechanics.splines.axis import ENDS, Axis
from platebook.structure.loads import Load

TOLERANCE = 1e-9
"""The relative error in the energy norm at which the iteration stops."""

_MOST_STEPS = 500
_BATCH = 40_000  # coefficients iterated together; more would fall out of the processor's cache


@dataclass(frozen=True)
class Space:
    x: Axis
    y: Axis
    poisson: float

    def zeros(self, cases: int) -> Array:
        return np.zeros((cases, self.x.size, self.y.size))

    def forces(self, w: Array) -> Array:
        """Return the energy product of each deflection with every basis function."""
        x, y, nu = self.x.gram, self.y.gram, self.poisson
        return (
            x.bending @ w @ y.mass
            + x.mass @ w @ y.bending
            + (2 * (1 - nu) * x.slope) @ w @ y.slope
            + (nu * x.mixed) @ w @ y.mixed
            + (nu * x.mixed.T) @ w @ y.mixed.T
        )

    def work(self, loads: Iterable[Load]) -> Array:
        """Return the work of the loads on every basis function."""
        total, breaks = self.zeros(1)[0], (self.x.breaks, self.y.breaks)
        bases = (lambda s: self.x.values(s)[0]), (lambda s: self.y.values(s)[0])
        for load in loads:
            if pressure := load.fills((0, 0, self.x.length, self.y.length)):
                q, qx, qy = pressure
                total += self.x.integrals.T @ np.array([[q, qy], [qx, 0]]) @ self.y.integrals
            else:
                total += load_work(load, breaks, self.x.degree + 1, bases)
        return total

    def from_edges(self, horizontal: Array, vertical: Array) -> Array:
        """Return deflections with given edge values and no interior part.

        `horizontal` [case, 4, x function] gives w and dw/dy along the top, then the bottom.
        `vertical` [case, 4, y function] gives w and dw/dx along the left, then the right.
        They agree at the corners.
        """
        w = self.zeros(len(horizontal))
        w[:, :, :ENDS] = horizontal.swapaxes(1, 2)
        w[:, :ENDS, :] = vertical
        return w

    def solve(self, x_ends: str, y_ends: str, work: Array, tolerance: float = TOLERANCE) -> Array:
        """Return the deflections under `work`, for these end conditions of the two axes.

        In beam functions the stiffness is nearly diagonal, so conjugate gradients need only a
        few dozen products of small matrices.
        """
        x, y, nu = self.x.modes(x_ends), self.y.modes(y_ends), self.poisson
        bending = x.bending[:, None] + y.bending
        # Without a free end, `mixed` is minus `slope`, and the three coupling terms become one.
        if "F" not in x_ends:
            terms = [(x.slope, 2 * (1 - nu) * y.slope - nu * (y.mixed + y.mixed.T))]
        elif "F" not in y_ends:
            terms = [(2 * (1 - nu) * x.slope - nu * (x.mixed + x.mixed.T), y.slope)]
        else:
            terms = [(2 * (1 - nu) * x.slope, y.slope), (nu * x.mixed, y.mixed)]
            terms.append((nu * x.mixed.T, y.mixed.T))
        right = x.shapes.T @ work @ y.shapes
        if not len(right):
            return work
        step = max(1, _BATCH // bending.size)
        parts = [
            _conjugate_gradients(bending, terms, right[first : first + step], tolerance)
            for first in range(0, len(right), step)
        ]
        return x.shapes @ np.concatenate(parts) @ y.shapes.T

    def extend(
        self,
        x_ends: str,
        y_ends: str,
        edges: Array,
        work: Array | float = 0.0,
        tolerance: float = TOLERANCE,
    ) -> Array:
        """Return the deflections of least energy that keep the supported edges of `edges`."""
        return edges + self.solve(x_ends, y_ends, work - self.forces(edges), tolerance)


def _conjugate_gradients(
    bending: Array, terms: list[tuple[Array, Array]], right: Array, tolerance: float
) -> Array:
    """Solve bending * u + sum(A @ u @ B) = right for each case."""

    def dot(u: Array, v: Array) -> Array:
        return u.reshape(len(u), 1, -1) @ v.reshape(len(v), -1, 1)

    tiny = np.finfo(float).tiny
    inverse = 1 / (bending + sum(np.outer(a.diagonal(), b.diagonal()) for a, b in terms))
    u, residual = np.zeros_like(right), right.copy()
    direction = residual * inverse
    size = dot(residual, direction)
    goal = size * tolerance**2
    for _ in range(_MOST_STEPS):
        if (size <= goal).all():
            return u
        image = bending * direction
        for a, b in terms:
            image += a @ direction @ b
        length = size / (dot(direction, image) + tiny)
        u += length * direction
        image *= length
        residual -= image
        scaled = residual * inverse
        previous, size = size, dot(residual, scaled)
        direction *= size / (previous + tiny)
        direction += scaled
    raise AccuracyError("the plate equations did not converge")
