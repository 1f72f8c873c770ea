"""The one-dimensional spline basis from which every converged solution is built."""

from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from math import factorial

import numpy as np
from scipy.interpolate import BSpline
from scipy.linalg import lapack

from platebook.mechanics.arrays import Array, gauss

ENDS = 4
"""The first functions of an axis: unit value and unit slope at its start, then at its end."""

_HERMITE = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]], dtype=float).T
_RELEASED = {"C": [], "S": [1], "F": [0, 1]}


@dataclass(frozen=True)
class Gram:
    """The integrals of f g, f' g', f'' g'' and f'' g over pairs of basis functions."""

    mass: Array
    slope: Array
    bending: Array
    mixed: Array


@dataclass(frozen=True)
class Modes:
    """Beam functions for one pair of end conditions: unit mass and diagonal bending."""

    shapes: Array
    bending: Array
    slope: Array
    mixed: Array


class Axis:
    """Splines on 0 <= s <= length: four cubic Hermite functions, then clamped beam functions.

    The Hermite functions carry all end values and slopes. Were those left to the B-splines of
    the tiny end cells, rigid motion of a free edge would cancel in round-off and ruin the solve.
    """

    def __init__(self, knots: tuple[float, ...], degree: int) -> None:
        self.degree = degree
        self.length = knots[-1]
        self.breaks = np.unique(knots)
        self.points, self.weights = gauss(self.breaks, degree + 1)
        self._knots = np.array([0.0] * degree + list(knots) + [self.length] * degree)
        self.size = len(self._knots) - degree - 1
        self._middle = (self.breaks[1:] + self.breaks[:-1]) / 2
        self._half = np.diff(self.breaks) / 2
        self._stretch = self._half[:, None, None] ** -np.arange(4.0)[:, None]
        self._taylor = self._raw_taylor()

        root = np.sqrt(self.weights)[:, None]
        raw = self.values(self.points, 3) * root
        change = np.eye(self.size)
        change[ENDS:, ENDS:] = self._beam_functions(raw[..., ENDS:])
        self._taylor = self._taylor @ change
        self._sampled = f, df, ddf = raw @ change
        self.gram = Gram(f.T @ f, df.T @ df, ddf.T @ ddf, ddf.T @ f)
        self._modes: dict[str, Modes] = {}

    def values(self, s: Array, orders: int = 1) -> Array:
        """Return derivatives 0 to orders - 1 of every function, as [order, *s.shape, function]."""
        flat = s.ravel()
        cell = self.breaks[1:-1].searchsorted(flat, side="right")
        powers = _powers((flat - self._middle[cell]) / self._half[cell], self.degree, orders)
        powers *= self._stretch[cell, :orders]
        result = (powers @ self._taylor[cell]).swapaxes(0, 1)
        return result.reshape(orders, *s.shape, self.size)

    @cached_property
    def integrals(self) -> Array:
        """The integrals of every function, and of it times s."""
        root = np.sqrt(self.weights)
        return np.stack([root, root * self.points]) @ self._sampled[0]

    def fit(self, samples: Array, ends: Array) -> Array:
        """Return the coefficients that take these end values and best match samples at `points`."""
        hermite, inverse = self._fitting
        return np.concatenate([ends, (samples - ends @ hermite) @ inverse], axis=-1)

    @cached_property
    def _fitting(self) -> tuple[Array, Array]:
        # Weighting by cell size stops the misfit of large cells from bending the small ones.
        root = np.sqrt(self.weights)[:, None]
        weight = np.repeat(self._half, self.degree + 1)[:, None] ** -2
        q, r = np.linalg.qr(self._sampled[0, :, ENDS:] * weight)
        inverse = (q * root * weight) @ lapack.dtrtri(r)[0].T
        return (self._sampled[0, :, :ENDS] / root).T, inverse

    @cached_property
    def partition(self) -> Array:
        """Three functions that add up to 1: one hugging the start, the middle, one at the end."""
        ends = np.zeros((self.size, 3))
        ends[:2, 0] = ends[2:-2, 1] = ends[-2:, 2] = 1
        samples = BSpline.construct_fast(self._knots, ends, self.degree)(self.points)
        parts = self.fit(samples.T, np.array([[1.0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 1, 0]]))
        parts[1, ENDS:] = -parts[0, ENDS:] - parts[2, ENDS:]
        return parts

    @cached_property
    def end_slopes(self) -> Array:
        """Two functions of unit slope, at the start and at the end, that vanish two cells in."""
        spline = BSpline.construct_fast(self._knots, np.eye(self.size)[:, [1, -2]], self.degree)
        slopes = spline([0, self.length], 1).diagonal()
        return self.fit((spline(self.points) / slopes).T, np.eye(ENDS)[1::2])

    def modes(self, ends: str) -> Modes:
        """Return the beam functions for two end letters, such as "CF"."""
        if ends not in self._modes:
            shapes = np.eye(self.size)[:, released(ends, self.size)]
            if ends != "CC":
                shapes = shapes @ self._beam_functions(self._sampled @ shapes)
            slope = shapes.T @ self.gram.slope @ shapes
            if ends == "FF":  # the two rigid modes tie, so part the shift from the tilt
                shapes[:, :2] = shapes[:, :2] @ np.linalg.eigh(slope[:2, :2])[1]
                slope = shapes.T @ self.gram.slope @ shapes
            bending = ((self._sampled[2] @ shapes) ** 2).sum(axis=0)
            self._modes[ends] = Modes(shapes, bending, slope, shapes.T @ self.gram.mixed @ shapes)
        return self._modes[ends]

    def _raw_taylor(self) -> Array:
        """Return each cell's Taylor coefficients of the Hermite cubics and the inner B-splines."""
        p, length = self.degree, self.length
        spline = BSpline.construct_fast(self._knots, np.eye(self.size)[:, 2:-2].copy(), p)
        taylor = np.zeros((len(self._half), p + 1, self.size))
        for k in range(p + 1):
            taylor[:, k, ENDS:] = spline(self._middle, k)
        hermite = _powers(self._middle / length, 3, 4) @ (_HERMITE * [1, length, 1, length])
        taylor[:, :4, :ENDS] = hermite / length ** np.arange(4.0)[:, None]
        scale = self._half[:, None] ** np.arange(p + 1) / [factorial(k) for k in range(p + 1)]
        return taylor * scale[:, :, None]

    def _beam_functions(self, sampled: Array) -> Array:
        """Combine weighted samples [order, point, function] into vibration modes of unit mass.

        The eigenvalues span more than double precision holds, so work with their square roots.
        """
        f = sampled[0]
        triangle = np.linalg.qr(np.vstack([sampled[2], f / self.length**2]), mode="r")
        inverse = lapack.dtrtri(triangle)[0]
        reduced = np.linalg.qr(f @ inverse, mode="r")
        shapes = inverse @ np.linalg.svd(reduced)[2].T
        return shapes / np.linalg.norm(f @ shapes, axis=0)


@lru_cache(maxsize=20)
def cached_axis(knots: tuple[float, ...], degree: int) -> Axis:
    return Axis(knots, degree)


def released(ends: str, size: int) -> list[int]:
    """Return the functions of an axis that its two end conditions leave free."""
    return [*_RELEASED[ends[0]], *(2 + i for i in _RELEASED[ends[1]]), *range(ENDS, size)]


def _powers(t: Array, degree: int, orders: int) -> Array:
    """Return the derivatives of 1, t, t^2 ..., as [point, order, power]."""
    plain = np.empty((degree + 1, len(t)))
    plain[0] = 1
    for k in range(degree):
        np.multiply(plain[k], t, out=plain[k + 1])
    return (plain.T @ _differentiation(degree, orders)).reshape(len(t), orders, degree + 1)


@cache
def _differentiation(degree: int, orders: int) -> Array:
    once = np.diag(np.arange(1.0, degree + 1), 1)
    return np.hstack([np.linalg.matrix_power(once, k) for k in range(orders)])
