"""A basis stretched to the length of a plate's side. Stretching is cheap, and a basis is not."""

from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.splines.basis import ENDS, Basis

_ORDERS = np.arange(4.0)[:, None]


class Gram(NamedTuple):
    """The integrals of f g, f' g', f'' g'' and f'' g over pairs of basis functions."""

    mass: Array
    slope: Array
    bending: Array
    mixed: Array


class Axis:
    """The functions of a `Basis` on 0 <= s <= length. The two end slopes are still 1."""

    def __init__(self, basis: Basis, length: float) -> None:
        self.basis, self.length = basis, length
        self.size, self.degree = basis.size, basis.degree
        self.scale = np.ones(self.size)  # of each function, against that of the basis
        self.scale[1] = self.scale[3] = length
        self._factors = self.scale / length**_ORDERS

    @property
    def breaks(self) -> Array:
        return self.basis.breaks * self.length

    @property
    def points(self) -> Array:
        return self.basis.points * self.length

    def values(self, s: Array, orders: int = 1) -> Array:
        """Return derivatives 0 to orders - 1 of every function, as [order, *s.shape, function]."""
        values = self.basis.values(s / self.length, orders)
        if self.length != 1:
            values *= self._factors[:orders].reshape(orders, *[1] * s.ndim, -1)
        return values

    def value(self, s: float) -> Array:
        """Return derivatives 0 to 3 at one place, as [order, function]."""
        return self.basis.value(s / self.length) * self._factors

    @cached_property
    def gram(self) -> Gram:
        powers = self.length ** np.array([1.0, -1, -3, -1])[:, None, None]
        return Gram(*self.basis.grams * np.outer(self.scale, self.scale) * powers)

    @property
    def sampled(self) -> Array:
        """As `Basis.sampled`."""
        return self.basis.sampled * (self._factors[:3, None] * self.length**0.5)

    @property
    def integrals(self) -> Array:
        """The integrals of every function, and of it times s."""
        return self.basis.integrals * (self._factors[1::-1] * self.length**2)

    def fit(self, samples: Array, ends: Array) -> Array:
        """Return the coefficients that take these end values and best match samples at `points`."""
        fitted = self.basis.fit(samples, ends * self.scale[:ENDS])
        fitted[..., :ENDS] = ends
        return fitted

    def fit_closely(self, samples: Array, curvatures: Array, ends: Array) -> Array:
        """As `Basis.fit_closely`."""
        fitted = self.basis.fit_closely(
            samples, curvatures * self.length**2, ends * self.scale[:ENDS]
        )
        fitted[..., :ENDS] = ends
        return fitted

    @property
    def partition(self) -> Array:
        """As `Basis.partition`."""
        return self.basis.partition

    @property
    def end_slopes(self) -> Array:
        """As `Basis.end_slopes`."""
        return self.basis.end_slopes * self.length / self.scale


_basis = lru_cache(maxsize=24)(Basis)  # each holds up to about 2 MB


@lru_cache(maxsize=20)
def cached_axis(knots: tuple[float, ...], degree: int) -> Axis:
    unit = knots if knots[-1] == 1 else tuple(knot / knots[-1] for knot in knots)
    return Axis(_basis(unit, degree), knots[-1])
