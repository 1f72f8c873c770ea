"""The Ritz equations of a plate on the product of two axes, with D = 1.

A deflection is an array of coefficients [case, x function, y function].
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from platebook.mechanics.arrays import Array, load_work
from platebook.mechanics.splines.axis import Axis
from platebook.mechanics.splines.basis import ENDS
from platebook.mechanics.splines.modal_stiffness import TOLERANCE, Stiffness
from platebook.structure.loads import Load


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
        total = np.zeros((self.x.size, self.y.size))
        for load in loads:
            total += _work(self.x, self.y, load)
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

    def stiffness(self, x_ends: str, y_ends: str) -> Stiffness:
        x, y = self.x, self.y
        return Stiffness(
            x.basis.modes(x_ends), y.basis.modes(y_ends), self.poisson, x.length, y.length
        )

    def solve(self, x_ends: str, y_ends: str, work: Array, tolerance: float = TOLERANCE) -> Array:
        """Return the deflections under `work`, for these end conditions of the two axes."""
        scale, area = np.outer(self.x.scale, self.y.scale), self.x.length * self.y.length
        return self.stiffness(x_ends, y_ends).deflections(work / (scale * area), tolerance) / scale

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


@lru_cache(maxsize=32)  # the solution, its closed forms and its reactions each ask, at every ν
def _work(x: Axis, y: Axis, load: Load) -> Array:
    if pressure := load.fills((0, 0, x.length, y.length)):
        q, qx, qy = pressure
        return x.integrals.T @ np.array([[q, qy], [qx, 0]]) @ y.integrals
    bases = (lambda s: x.values(s)[0]), (lambda s: y.values(s)[0])
    return load_work(load, (x.breaks, y.breaks), x.degree + 1, bases)
