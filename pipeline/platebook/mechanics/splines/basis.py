"""The one-dimensional spline basis from which every converged solution is built."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cache, cached_property
from math import factorial

import numpy as np
from scipy.interpolate import BSpline
from scipy.linalg import lapack

from platebook.mechanics.arrays import Array, gauss

ENDS = 4
"""The first functions of an axis: unit value and unit slope at its start, then at its end."""

_HERMITE = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]], dtype=float).T
_SHORT_WAVE = 0.003
"""Of the axis, a wave's length over 2π. Shorter lets round-off into the shears at a corner. Longer
spoils the deflection under a small patch that touches an edge. test_near_edges.py has both."""

_EXPONENTS = np.arange(16.0)
_RELEASED = {"C": [], "S": [1], "F": [0, 1], "G": [0]}  # G is guided: a line of symmetry


@dataclass(frozen=True, eq=False)
class Modes:
    """Beam functions for one pair of end conditions: unit mass and diagonal bending.

    `slope` and `mixed` are the integrals of f' g' and f'' g. Without a free end, `mixed` is minus
    `slope`, and is None.
    """

    shapes: Array  # [function of the basis, mode]
    bending: Array
    slope: Array
    mixed: Array | None

    @classmethod
    def of(cls, shapes: Array, sampled: Array, free: bool) -> "Modes":
        """`sampled` holds the functions that `shapes` combines, as in `Basis.sampled`."""
        f, df, ddf = sampled @ shapes
        return cls(shapes, (ddf**2).sum(axis=0), df.T @ df, ddf.T @ f if free else None)


class Basis:
    """Splines on 0 <= s <= 1: four cubic Hermite functions, then clamped beam functions.

    The Hermite functions carry all end values and slopes. Were those left to the B-splines of
    the tiny end cells, rigid motion of a free edge would cancel in round-off and ruin the solve.
    """

    def __init__(self, knots: tuple[float, ...], degree: int) -> None:
        self.degree = degree
        self.breaks = np.array(sorted(set(knots)))
        self.points, self.weights = gauss(self.breaks, degree + 1)
        self._knots = np.array([0.0] * degree + list(knots) + [1.0] * degree)
        self.size = len(self._knots) - degree - 1
        self._middle = (self.breaks[1:] + self.breaks[:-1]) / 2
        self._half = np.diff(self.breaks) / 2
        self._stretch = self._half[:, None, None] ** -np.arange(4.0)[:, None]
        self._taylor = self._raw_taylor()
        self._modes: dict[str, Modes] = {}

        raw = self._at_gauss_points()
        change = np.eye(self.size)
        change[ENDS:, ENDS:] = beam_functions(raw[..., ENDS:])
        self._taylor = self._taylor @ change
        self.sampled = raw @ change
        """Derivatives 0 to 2 at `points`, times √weights, as [order, point, function]."""

    def values(self, s: Array, orders: int = 1) -> Array:
        """Return derivatives 0 to orders - 1 of every function, as [order, *s.shape, function]."""
        flat = s.ravel()
        cell = self.breaks[1:-1].searchsorted(flat, side="right")
        powers = _powers((flat - self._middle[cell]) / self._half[cell], self.degree, orders)
        powers *= self._stretch[:, :orders].take(cell, axis=0)
        result = np.empty((orders, len(flat), self.size))
        np.matmul(powers, self._taylor.take(cell, axis=0), out=result.swapaxes(0, 1))
        return result.reshape(orders, *s.shape, self.size)

    def value(self, s: float) -> Array:
        """Return derivatives 0 to 3 at one place, as [order, function], quicker than `values`."""
        middles, halves, inner, derivatives = self._cells
        cell = bisect_right(inner, s)
        powers = ((s - middles[cell]) / halves[cell]) ** _EXPONENTS[: self.degree + 1]
        return powers @ derivatives[cell]

    @cached_property
    def _cells(self) -> tuple[list[float], list[float], list[float], Array]:
        steps = _differentiation(self.degree, 4).reshape(self.degree + 1, 4, -1).swapaxes(0, 1)
        derivatives = steps @ self._taylor[:, None] * self._stretch[..., None]
        return self._middle.tolist(), self._half.tolist(), self.breaks[1:-1].tolist(), derivatives

    @cached_property
    def grams(self) -> Array:
        """The integrals of f g, f' g', f'' g'' and f'' g over pairs of functions."""
        f, df, ddf = self.sampled
        return np.stack([f.T @ f, df.T @ df, ddf.T @ ddf, ddf.T @ f])

    @cached_property
    def integrals(self) -> Array:
        """The integrals of every function, and of it times s."""
        root = np.sqrt(self.weights)
        return np.stack([root, root * self.points]) @ self.sampled[0]

    def fit(self, samples: Array, ends: Array) -> Array:
        """Return the coefficients that take these end values and best match samples at `points`."""
        hermite, inverse = self._fitting
        return np.concatenate([ends, (samples - ends @ hermite) @ inverse], axis=-1)

    @cached_property
    def _fitting(self) -> tuple[Array, Array]:
        # Weighting by cell size stops the misfit of large cells from bending the small ones.
        root = np.sqrt(self.weights)[:, None]
        weight = np.repeat(self._half, self.degree + 1)[:, None] ** -2
        q, r = np.linalg.qr(self.sampled[0, :, ENDS:] * weight)
        inverse = (q * root * weight) @ lapack.dtrtri(r)[0].T
        return (self.sampled[0, :, :ENDS] / root).T, inverse

    def fit_closely(self, samples: Array, curvatures: Array, ends: Array) -> Array:
        """As `fit`, with second derivatives too, for a function whose third derivative matters.

        The round-off in its samples would come back there, over the cube of the smallest cell. So
        short waves follow the curvatures, and only long ones, which a kink upsets, the samples.
        """
        root, (f, _, ddf) = np.sqrt(self.weights), self.sampled
        bending = (ddf[:, ENDS:] ** 2).sum(axis=0)
        fitted = np.concatenate([ends, (curvatures * root) @ self._from_curvatures], axis=-1)
        misfit = samples * root - fitted @ f.T
        fitted[..., ENDS:] += misfit @ f[:, ENDS:] * np.exp(-bending * _SHORT_WAVE**4)
        return fitted

    @cached_property
    def _from_curvatures(self) -> Array:
        q, r = np.linalg.qr(self.sampled[2, :, ENDS:])
        return q @ lapack.dtrtri(r)[0].T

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
        slopes = spline([0, 1], 1).diagonal()
        return self.fit((spline(self.points) / slopes).T, np.eye(ENDS)[1::2])

    def modes(self, ends: str) -> Modes:
        """Return the beam functions for two end letters, such as "CF"."""
        if ends not in self._modes:
            shapes = np.eye(self.size)[:, released(ends, self.size)]
            if ends != "CC":
                shapes = shapes @ beam_functions(self.sampled @ shapes)
            if ends == "FF":  # the two rigid modes tie, so part the shift from the tilt
                slopes = self.sampled[1] @ shapes[:, :2]
                shapes[:, :2] = shapes[:, :2] @ np.linalg.eigh(slopes.T @ slopes)[1]
            self._modes[ends] = Modes.of(shapes, self.sampled, "F" in ends)
        return self._modes[ends]

    def _at_gauss_points(self) -> Array:
        """Every cell has its points at the same places, so one table of powers serves them all."""
        powers = _gauss_powers(self.degree)[:, None] * self._stretch.swapaxes(0, 1)[:3, ..., None]
        values = (powers @ self._taylor).reshape(3, -1, self.size)
        return values * np.sqrt(self.weights)[:, None]

    def _raw_taylor(self) -> Array:
        """Return each cell's Taylor coefficients of the Hermite cubics and the inner B-splines."""
        p = self.degree
        spline = BSpline.construct_fast(self._knots, np.eye(self.size)[:, 2:-2].copy(), p)
        taylor = np.zeros((len(self._half), p + 1, self.size))
        for k in range(p + 1):
            taylor[:, k, ENDS:] = spline(self._middle, k)
        taylor[:, :4, :ENDS] = _powers(self._middle, 3, 4) @ _HERMITE
        scale = self._half[:, None] ** np.arange(p + 1) / [factorial(k) for k in range(p + 1)]
        return taylor * scale[:, :, None]


def beam_functions(sampled: Array) -> Array:
    """Combine weighted samples [order, point, function] into vibration modes of unit mass.

    The beam is about 1 long. Its eigenvalues span more than double precision holds, so work with
    their square roots.
    """
    f = sampled[0]
    triangle = np.linalg.qr(np.vstack([sampled[2], f]), mode="r")
    inverse = lapack.dtrtri(triangle)[0]
    reduced = np.linalg.qr(f @ inverse, mode="r")
    shapes = inverse @ np.linalg.svd(reduced)[2].T
    return shapes / np.linalg.norm(f @ shapes, axis=0)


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


@cache
def _gauss_powers(degree: int) -> Array:
    """Return `_powers` at the Gauss points of a cell, as [order, point, power]."""
    return _powers(gauss(np.array([-1.0, 1.0]), degree + 1)[0], degree, 3).swapaxes(0, 1)
