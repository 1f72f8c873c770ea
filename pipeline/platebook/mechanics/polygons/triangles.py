"""Cut a polygon with holes into triangles, which are smaller at its blunt and inward corners."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import Delaunay

from platebook.mechanics.arrays import Array, Indices

MOST_TRIANGLES = 800  # of the plain size; sixteen times as many are solved in about a second
_RADII = 0.45 ** np.arange(1, 6)  # of the rings of points at a corner, in cells
_MOST_GRADED = 40  # more corners than this are a curve, and are left plain


class Triangles(NamedTuple):
    points: Array
    corners: Indices  # [triangle, 3]

    def edges(self) -> tuple[Indices, Indices]:
        """Return each edge's two ends, and each triangle's edges, from each corner to the next."""
        pairs = np.sort(np.stack([self.corners, np.roll(self.corners, -1, axis=1)], axis=-1))
        count = len(self.points)
        keys, own = np.unique(pairs @ np.array([count, 1]), return_inverse=True)
        return np.column_stack(divmod(keys, count)), own.reshape(-1, 3)

    def quartered(self) -> "Triangles":
        ends, own = self.edges()
        (a, b, c), (ab, bc, ca) = self.corners.T, own.T + len(self.points)
        parts = np.hstack([[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]]).T
        return Triangles(np.vstack([self.points, self.points[ends].mean(axis=1)]), parts)


def triangulate(polygon: shapely.Polygon) -> Triangles | None:
    """Return None if the triangles cannot follow the outline, as along a hairline slit."""
    size = max(polygon.area / polygon.length / 3, (2 * polygon.area / MOST_TRIANGLES) ** 0.5)
    size = max(size, polygon.length / MOST_TRIANGLES)
    rings = [np.array(ring.coords) for ring in (polygon.exterior, *polygon.interiors)]
    graded = _blunt_corners(polygon)
    inner = _inner_points(polygon, graded, size)
    sides = [_side_points(*ends, graded, size) for ring in rings for ends in pairwise(ring)]
    pieces = np.concatenate([np.stack([side[:-1], side[1:]], axis=1) for side in sides])
    for _ in range(8):
        mesh = _inside(polygon, np.vstack([pieces[:, 0], inner]))
        middles = shapely.points(mesh.points[mesh.edges()[0]].mean(axis=1))
        halves = pieces.mean(axis=1)
        lost = np.ones(len(pieces), dtype=bool)
        lost[shapely.STRtree(middles).query(shapely.points(halves), "dwithin", 1e-9 * size)[0]] = 0
        if not lost.any():
            return mesh
        if len(pieces) > 3 * MOST_TRIANGLES:
            break
        split = (
            np.stack([pieces[lost, 0], halves[lost]], 1),
            np.stack([halves[lost], pieces[lost, 1]], 1),
        )
        pieces = np.concatenate([pieces[~lost], *split])
    return None


def _inside(polygon: shapely.Polygon, points: Array) -> Triangles:
    corners = Delaunay(points).simplices
    a, b, c = (points[corners] @ np.array([1, 1j])).T
    is_solid = np.abs(((c - a) / (b - a)).imag) > 1e-7  # points along one side make slivers
    is_inside = shapely.contains_xy(polygon, *points[corners].mean(axis=1).T)
    used, corners = np.unique(corners[is_solid & is_inside], return_inverse=True)
    return Triangles(points[used], corners.reshape(-1, 3))


def turns(corners: Array) -> Array:
    """Return the angle through which a ring turns at each corner, from x towards y."""
    z = corners @ np.array([1, 1j])
    return np.angle((np.roll(z, -1) - z) / (z - np.roll(z, 1)))


def _blunt_corners(polygon: shapely.Polygon) -> Array:
    """Moments are singular where the plate's angle passes 90°."""
    oriented, found = shapely.geometry.polygon.orient(polygon), []
    for ring in oriented.exterior, *oriented.interiors:
        corners = np.array(ring.coords[:-1])
        found.append(corners[turns(corners) < 0.45 * np.pi])
    blunt = np.vstack(found)
    return blunt if len(blunt) <= _MOST_GRADED else blunt[:0]


def _side_points(start: Array, end: Array, graded: Array, size: float) -> Array:
    count = int(np.ceil(np.hypot(*(end - start)) / size - 1e-9))
    shares = [np.linspace(0, 1, count + 1)]
    for corner, near in (start, _RADII / count), (end, 1 - _RADII / count):
        if (graded == corner).all(axis=1).any():
            shares.append(near)
    return start + np.unique(np.concatenate(shares))[:, None] * (end - start)


def _inner_points(polygon: shapely.Polygon, graded: Array, size: float) -> Array:
    x0, y0, x1, y1 = polygon.bounds
    x, y = np.meshgrid(np.arange(x0, x1 + size, size), np.arange(y0, y1, 0.866 * size))
    x[::2] -= size / 2
    lattice = np.column_stack([x.ravel(), y.ravel()])
    lattice = lattice[shapely.contains_xy(polygon, *lattice.T)]
    is_clear = (
        np.linalg.norm(lattice[:, None] - graded, axis=2).min(axis=1, initial=size) > 0.8 * size
    )
    angles = np.arange(9) * 2 * np.pi / 9
    spokes = np.column_stack([np.cos(angles), np.sin(angles)])
    groups = [(lattice[is_clear], size)]
    groups += [((graded[:, None] + r * spokes).reshape(-1, 2), r) for r in _RADII * size]
    kept = [
        points[shapely.distance(polygon.boundary, shapely.points(points)) > 0.4 * spacing]
        for points, spacing in groups
    ]
    inner = np.vstack(kept)
    return inner[shapely.contains_xy(polygon, *inner.T)]
