"""A plate's stiffness on products of beam functions, where it is nearly diagonal."""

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
    """K u = bending * u + sum(A @ u @ B), for u as [x mode, y mode]. The mass matrix is 1."""

    def __init__(self, x: Modes, y: Modes, nu: float) -> None:
        self.x, self.y = x, y
        self.bending = x.bending[:, None] + y.bending
        if x.mixed is not None and y.mixed is not None:
            self.terms = [(2 * (1 - nu) * x.slope, y.slope), (nu * x.mixed, y.mixed)]
            self.terms.append((nu * x.mixed.T, y.mixed.T))
        else:  # the three coupling terms become one
            self.terms = [(_coupling(x, nu), _coupling(y, nu) / 2)]
        self.diagonal = self.bending + sum(
            a.diagonal()[:, None] * b.diagonal() for a, b in self.terms
        )

    def times(self, u: Array) -> Array:
        image = self.bending * u
        for a, b in self.terms:
            image += a @ u @ b
        return image

    def deflections(self, work: Array, tolerance: float = TOLERANCE) -> Array:
        """Both the work and the result are on the axes' own functions, as [case, x, y]."""
        x, y = self.x.shapes, self.y.shapes
        modal = x.T @ work @ y
        for case in modal:
            case[:] = self._conjugate_gradients(case, tolerance)
        return x @ modal @ y.T

    def _conjugate_gradients(self, right: Array, tolerance: float) -> Array:
        """The vectors are so short that a call's overhead counts, hence BLAS's own routines."""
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


def _coupling(modes: Modes, nu: float) -> Array:
    if modes.mixed is None:
        return 2 * modes.slope
    return 2 * (1 - nu) * modes.slope - nu * (modes.mixed + modes.mixed.T)
