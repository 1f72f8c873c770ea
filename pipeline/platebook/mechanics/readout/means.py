"""Integrals along a cut that starts at a singular place."""

import numpy as np

from platebook.mechanics.arrays import Array, gauss


def graded_rule(length: float) -> tuple[Array, Array]:
    """Return rising points and weights on 0..length, for an integrand that is unbounded at 0.

    With s = t⁴ the singular powers of a plate's corners become smooth enough for Gauss's rule.
    """
    t, weights = gauss(np.array([0, 0.3, 0.5, 0.65, 0.78, 0.9, 1]), 5)
    return length * t**4, 4 * length * t**3 * weights
