"""A plate's stiffness on products of beam functions, where it is nearly diagonal."""

from functools import lru_cache

import numpy as np
from scipy.linalg.blas import daxpy, ddot

from platebook.errors import AccuracyError
from platebook.mechanics.arrays import Array
from platebook.mechanics.splines.basis import Modes

TOLERANCE = 1e-9
"""The relative error in the energy norm at which the iteration stops. Each power of ten costs two
to four steps. It is far under the promised errors, because the shears in the tiny cells at a corner
hold almost no energy: raise it until those move."""

_MOST_STEPS = 500


class Stiffness:
    """K u = bending * u + sum(A @ u @ B), for u as [x mode, y mode]. The mass matrix is 1.

    The modes are stretched to the sides a and b. Energy and mass are per unit of the area a b.
    """

    def __init__(self, x: Modes, y: Modes, nu: float, a: float = 1.0, b: float = 1.0) -> None:
        self.x, self.y = x, y
        self.bending = np.add.outer(x.bending / a**4, y.bending / b**4)
        both = (a * b) ** -2
        if x.mixed is not None and y.mixed is not None:
            mixed = nu * both * x.mixed
            self.terms = [(2 * (1 - nu) * both * x.slope, y.slope), (mixed, y.mixed)]
            self.terms.append((mixed.T, y.mixed.T))
        else:  # the three coupling terms become one
            self.terms = [(_coupling(x, nu) * (both / 2), _coupling(y, nu))]
        self.diagonal = self.bending.copy()
        for across, down in self.terms:
            self.diagonal += np.multiply.outer(across.diagonal(), down.diagonal())

    def times(self, u: Array) -> Array:
        image = self.bending * u
        for a, b in self.terms:
            image += a @ u @ b
        return image

    def deflections(self, work: Array, tolerance: float = TOLERANCE) -> Array:
        """The work per unit area, and the result, are on the bases' functions: [case, x, y]."""
        x, y = self.x.shapes, self.y.shapes
        modal = x.T @ work @ y
        for case in modal:
            case[:] = self.solve(case, tolerance)
        return x @ modal @ y.T

    def solve(self, right: Array, tolerance: float) -> Array:
        """Conjugate gradients, by BLAS's own routines since each call's overhead counts."""
        inverse, residual, n = 1 / self.diagonal.ravel(), right.flatten(), right.size
        u, direction = np.zeros(n), residual * inverse
        size = ddot(residual, direction)
        goal = size * tolerance**2
        for _ in range(_MOST_STEPS):
            if size <= goal:
                return u.reshape(right.shape)
            image = self.times(direction.reshape(right.shape)).ravel()
            length = size / ddot(direction, image)
            daxpy(direction, u, n, length)
            daxpy(image, residual, n, -length)
            scaled = residual * inverse
            previous, size = size, ddot(residual, scaled)
            direction = daxpy(direction, scaled, n, size / previous)
        raise AccuracyError("the plate equations did not converge")


@lru_cache(maxsize=32)
def _coupling(modes: Modes, nu: float) -> Array:
    if modes.mixed is None:
        return 2 * modes.slope
    return 2 * (1 - nu) * modes.slope - nu * (modes.mixed + modes.mixed.T)
