"""Array types and quadrature shared by the solvers."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from platebook.structure.loads import Load

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

_legendre = cache(np.polynomial.legendre.leggauss)


def gauss(breaks: Array, count: int) -> tuple[Array, Array]:
    """Return the points and weights of a Gauss rule with `count` points in each cell."""
    t, weight = _legendre(count)
    half = np.diff(breaks)[:, None] / 2
    return (breaks[:-1, None] + half * (1 + t)).ravel(), (half * weight).ravel()


def distinct_rows(*tables: Array | Indices) -> tuple[list[int], list[int]]:
    """Join the tables' rows. Return where each distinct one first is, and which each row is."""
    seen: dict[bytes, int] = {}
    rows = np.ascontiguousarray(np.concatenate(tables, axis=1))
    keys = rows.view(f"V{rows[0].nbytes}").ravel().tolist()
    firsts = list(map(seen.setdefault, keys, range(len(keys))))
    ranks = {first: rank for rank, first in enumerate(seen.values())}
    return list(ranks), list(map(ranks.__getitem__, firsts))


def load_forces(load: Load, xs: Array, ys: Array, count: int) -> tuple[Array, Array, Array]:
    """Return `Load.forces` as arrays, with `count` Gauss points in each cell."""
    forces = load.forces(xs.tolist(), ys.tolist(), lambda breaks: gauss(np.array(breaks), count))
    x, y, sizes = (np.asarray(part, dtype=float) for part in forces)
    return x, y, sizes


def scattered(x: Array, y: Array, sizes: Array) -> tuple[Array, Array, Array]:
    """Give every force of a lattice its own x and y."""
    if sizes.ndim == 1:
        return x, y, sizes
    return x.repeat(len(y)), np.tile(y, len(x)), sizes.ravel()


def load_work(
    load: Load, breaks: Sequence[Array], count: int, bases: Sequence[Callable[[Array], Array]]
) -> Array:
    """Return a load's work on the products of two bases, each of which gives [place, function]."""
    x, y, sizes = load_forces(load, breaks[0], breaks[1], count)
    along_x, along_y = bases[0](x).T, bases[1](y)
    return (along_x * sizes if sizes.ndim == 1 else along_x @ sizes) @ along_y
