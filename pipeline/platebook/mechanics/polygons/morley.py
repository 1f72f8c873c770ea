"""Morley's plate triangle: a quadratic, fixed by w at its corners and the slope across its sides.

It is too flexible, by an amount that falls as the square of its size, so three meshes give both
a limit and that limit's error.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.linalg import splu

from platebook.mechanics.arrays import Array, Indices, Mask
from platebook.mechanics.polygons.triangles import Triangles, triangulate
from platebook.structure.outline import Outline

_BLOCK = 64  # point loads solved at a time, which bounds the memory


class ThinPlate(NamedTuple):
    w: Array
    error: float  # relative to the largest


def thin_plate(outline: Outline, places: Array) -> ThinPlate | None:
    """Return w at places [k, 2], with a point load at each in turn. The holes' sides are free.

    Return None for an outline whose slits or slivers the triangles cannot follow.
    """
    origin, unit = np.min(outline.corners, axis=0), np.ptp(outline.corners, axis=0).max()
    rings = [(np.array(ring) - origin) / unit for ring in (outline.corners, *outline.holes)]
    coarse = triangulate(shapely.Polygon(rings[0], rings[1:]))
    if coarse is None:
        return None
    sides = shapely.linestrings(list(pairwise([*rings[0], rings[0][0]])))
    found = []
    for mesh in coarse, (middle := coarse.quartered()), middle.quartered():
        plate = _Plate(mesh, outline.slab.poisson)
        found.append(plate.solve(sides, outline, (places - origin) / unit))
    first, last = (fine + (fine - rough) / 3 for rough, fine in pairwise(found))
    error = np.abs(last - first).max() / max(np.abs(last).max(), 1e-300)
    scale = outline.load * unit ** (4 if outline.uniform else 2) / outline.slab.D
    return ThinPlate(scale * last, float(2 * error)) if error < 0.25 else None


def _powers(x: Array, y: Array) -> Array:
    return np.stack([np.ones_like(x), x, y, x * x, y * y, x * y], axis=-1)


class _Plate:
    """With D = 1. The unknowns are w at the points, then the slope across each edge."""

    def __init__(self, mesh: Triangles, poisson: float) -> None:
        self.mesh, self.poisson = mesh, poisson
        self.ends, own = mesh.edges()
        self.unknowns = np.hstack([mesh.corners, own + len(mesh.points)])
        self.count = len(mesh.points) + len(self.ends)
        corners = mesh.points[mesh.corners]
        self.centres = corners.mean(axis=1)
        self.triangles = shapely.polygons(corners)
        self.middles = mesh.points[self.ends].mean(axis=1)[own] - self.centres[:, None]
        run = np.diff(mesh.points[self.ends], axis=1)[:, 0]
        ny, nx = np.moveaxis((run * [-1, 1] / np.hypot(*run.T)[:, None])[own], -1, 0)
        x, y = np.moveaxis(self.middles, -1, 0)
        slopes = np.stack([0 * x, nx, ny, 2 * x * nx, 2 * y * ny, y * nx + x * ny], axis=-1)
        values = _powers(*np.moveaxis(corners - self.centres[:, None], -1, 0))
        self.shapes = np.linalg.inv(np.hstack([values, slopes]))  # [triangle, power, unknown]

    def solve(self, sides: np.ndarray, outline: Outline, places: Array) -> Array:
        free = ~self._held(sides, np.array(outline.clamped))
        matrix, reading = self._stiffness()[free][:, free].tocsc(), self._reading(places)[:, free]
        factors = splu(
            matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
        )
        if outline.uniform:
            return reading @ factors.solve(self._pressure()[free])
        blocks = (reading[k : k + _BLOCK].toarray().T for k in range(0, len(places), _BLOCK))
        return np.concatenate([(forces * factors.solve(forces)).sum(axis=0) for forces in blocks])

    def _stiffness(self) -> sparse.csr_array:
        nu, curved = self.poisson, self.shapes[:, 3:]
        rigidity = np.array([[4, 4 * nu, 0], [4 * nu, 4, 0], [0, 0, 2 - 2 * nu]])
        blocks = curved.mT @ rigidity @ curved * shapely.area(self.triangles)[:, None, None]
        rows, columns = np.broadcast_arrays(self.unknowns[:, :, None], self.unknowns[:, None])
        return sparse.csr_array((blocks.ravel(), (rows.ravel(), columns.ravel())))

    def _pressure(self) -> Array:
        means = (_powers(*np.moveaxis(self.middles, -1, 0)) @ self.shapes).mean(axis=1)
        work = means * shapely.area(self.triangles)[:, None]
        return np.bincount(self.unknowns.ravel(), work.ravel()).astype(float)

    def _reading(self, places: Array) -> sparse.csr_array:
        """Return the matrix from the unknowns to w at the places."""
        own: Indices = shapely.STRtree(self.triangles).nearest(shapely.points(places))
        values = _powers(*(places - self.centres[own]).T)[:, None] @ self.shapes[own]
        where = np.arange(len(places)).repeat(6), self.unknowns[own].ravel()
        return sparse.csr_array((values.ravel(), where), shape=(len(places), self.count))

    def _held(self, sides: np.ndarray, clamped: Mask) -> Mask:
        points = self.mesh.points
        outer = np.flatnonzero(np.bincount(self.unknowns[:, 3:].ravel() - len(points)) == 1)
        middles = shapely.points(points[self.ends[outer]].mean(axis=1))
        edges, side = shapely.STRtree(sides).query(middles, "dwithin", 1e-10)
        held = np.zeros(self.count, dtype=bool)
        held[self.ends[outer[edges]]] = True
        held[len(points) + outer[edges[clamped[side]]]] = True
        return held
