"""Lévy's exact series, for plates simply supported left and right.

It checks the Ritz solver, and so shares no formula with it.
"""

from math import pi

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.structure.loads import Point, Pressure
from platebook.structure.plate import Plate


def levy(plate: Plate, load: Point | Pressure, x: Array, y: Array, terms: int = 4000) -> Array:
    """Return w, Mx, My, Mxy, Qx, Qy, Vx and Vy, as [quantity, x, y].

    A pressure covers the whole plate and may vary with y. Under a point load the moments
    converge slowly, and the shears not at all, on the load's own line y = constant.
    """
    if plate.x_ends != "SS":
        raise ValueError("Lévy's series needs simply supported left and right edges")
    nu = plate.poisson
    alpha: Array = pi * np.arange(1.0, terms + 1)[:, None]
    free = np.einsum("kmyc,mc->kmy", _homogeneous(alpha, plate, y), _constants(alpha, plate, load))
    shape = _particular(alpha, load, y) + free

    def d(i: int, j: int) -> Array:
        return (alpha ** (i + j) * np.sin(alpha * x + i * pi / 2)).T @ shape[j]

    xx, yy, xxx, xxy, xyy, yyy = d(2, 0), d(0, 2), d(3, 0), d(2, 1), d(1, 2), d(0, 3)
    moments = -(xx + nu * yy), -(yy + nu * xx), (1 - nu) * d(1, 1)
    shears = -(xxx + xyy), -(yyy + xxy), -(xxx + (2 - nu) * xyy), -(yyy + (2 - nu) * xxy)
    return np.stack([d(0, 0), *moments, *shears])


def _decaying(t: Array, sign: Array | int) -> tuple[Array, Array]:
    """Return e^-t and t e^-t, with three derivatives in alpha y, where t grows as `sign` y."""
    k = np.arange(4)[:, None, None]
    plain = (-1.0 * sign) ** k * np.exp(-t)
    return plain, (t - k) * plain


def _homogeneous(alpha: Array, plate: Plate, y: Array) -> Array:
    """Return the four solutions that die away from the top and bottom, [derivative, m, y, 4]."""
    return np.stack([*_decaying(alpha * y, 1), *_decaying(alpha * (plate.aspect - y), -1)], axis=-1)


def _particular(alpha: Array, load: Point | Pressure, y: Array) -> Array:
    """Return the endless strip's solution, [derivative, m, y]."""
    if isinstance(load, Point):
        plain, times_t = _decaying(alpha * np.abs(y - load.y), np.where(y < load.y, -1, 1))
        return load.force * np.sin(alpha * load.x) / (2 * alpha**3) * (plain + times_t)
    strip = 4 * (np.arange(1, len(alpha) + 1) % 2)[:, None] / alpha**5
    value = strip * (load.q + load.qy * y)
    return np.stack([value, strip * load.qy / alpha + 0 * y, 0 * value, 0 * value])


def _constants(alpha: Array, plate: Plate, load: Point | Pressure) -> Array:
    """Return how much of each homogeneous solution meets the top and bottom edges, [m, 4]."""
    conditions = {
        "C": [[1, 0, 0, 0], [0, 1, 0, 0]],
        "S": [[1, 0, 0, 0], [0, 0, 1, 0]],
        "F": [[-plate.poisson, 0, 1, 0], [0, plate.poisson - 2, 0, 1]],
    }
    ends = np.array([0, plate.aspect])
    rows = np.array([conditions[kind] for kind in plate.y_ends], dtype=float)
    matrix = np.einsum("erk,kmec->merc", rows, _homogeneous(alpha, plate, ends)).reshape(-1, 4, 4)
    right = np.einsum("erk,kme->mer", rows, _particular(alpha, load, ends)).reshape(-1, 4, 1)
    return np.linalg.solve(matrix, -right)[..., 0]
