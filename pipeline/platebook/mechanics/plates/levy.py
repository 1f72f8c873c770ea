"""Lévy's exact series, for plates simply supported left and right. It checks the Ritz solver."""

from math import pi

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.plates.sharpening import ORDERS, resultants
from platebook.structure.loads import Point, Pressure
from platebook.structure.plate import Plate


def levy(plate: Plate, load: Point | Pressure, x: Array, y: Array, terms: int = 4000) -> Array:
    """Return w, Mx, My, Mxy, Qx, Qy, Vx and Vy, as [quantity, x, y].

    A pressure covers the whole plate and may vary with y. Under a point load the moments
    converge slowly, and the shears not at all, on the load's own line y = constant.
    """
    if plate.x_ends != "SS":
        raise ValueError("Lévy's series needs simply supported left and right edges")
    b, nu = plate.aspect, plate.poisson
    m = np.arange(1, terms + 1)
    alpha = pi * m[:, None]
    k = np.arange(4)[:, None, None]

    def decaying(distance: Array, sign: Array | int) -> tuple[Array, Array]:
        """Return e^-t and t e^-t, with their derivatives in alpha y, where t = alpha distance."""
        t = alpha * distance
        plain = (-1.0 * sign) ** k * np.exp(-t)
        return plain, (t - k) * plain

    def homogeneous(at: Array) -> Array:
        return np.stack([*decaying(at, 1), *decaying(b - at, -1)], axis=-1)

    def particular(at: Array) -> Array:
        if isinstance(load, Point):
            plain, times_t = decaying(np.abs(at - load.y), np.where(at < load.y, -1, 1))
            return load.force * np.sin(alpha * load.x) / (2 * alpha**3) * (plain + times_t)
        strip = 4 * (m % 2)[:, None] / alpha**5
        value = strip * (load.q + load.qy * at)
        return np.stack([value, strip * load.qy / alpha + 0 * at, 0 * value, 0 * value])

    conditions = {
        "C": [[1, 0, 0, 0], [0, 1, 0, 0]],
        "S": [[1, 0, 0, 0], [0, 0, 1, 0]],
        "F": [[-nu, 0, 1, 0], [0, nu - 2, 0, 1]],
    }
    ends = np.array([0, b])
    rows = np.array([conditions[kind] for kind in plate.y_ends], dtype=float)
    matrix = np.einsum("erk,kmec->merc", rows, homogeneous(ends)).reshape(-1, 4, 4)
    right = np.einsum("erk,kme->mer", rows, particular(ends)).reshape(-1, 4, 1)
    constants = np.linalg.solve(matrix, -right)[..., 0]
    shape = particular(y) + np.einsum("kmyc,mc->kmy", homogeneous(y), constants)

    def derivative(i: int, j: int) -> Array:
        return (alpha ** (i + j) * np.sin(alpha * x + i * pi / 2)).T @ shape[j]

    return np.tensordot(resultants(nu), np.stack([derivative(*order) for order in ORDERS]), 1)
