"""Al-Ansari and Afzal's simplified deflection: four 1 m strips from a point to the outline."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from platebook.errors import InputError
from platebook.mechanics.arrays import Array
from platebook.structure.outline import Outline
from platebook.structure.units import SYSTEMS

DIRECTIONS = {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}
METRES_ONLY = "The method assumes strips 1 m wide, so it holds in metres only."
_NEAR = 1e-9


class Arm(NamedTuple):
    length: float
    end: str  # C clamped, S simple, or H for a hole


def deflection(arms: Sequence[Arm], D: float, load: float, uniform: bool) -> float:
    """Return w = F / (D Σ k/L²), for arms in opposite pairs. With no arm it is NaN.

    An arm that ends at a hole is dropped, and its opposite then carries its whole length of load.
    """
    held = [(arm, arms[k ^ 1].end == "H") for k, arm in enumerate(arms) if arm.end != "H"]
    if not held:
        return float("nan")
    if min(arm.length for arm, _ in held) < _NEAR:
        return 0.0
    stiffness = sum((12 if arm.end == "C" else 3) / arm.length**2 for arm, _ in held)
    carried = sum(arm.length if alone else arm.length / 2 for arm, alone in held)
    return load * (carried if uniform else 1) / (D * stiffness)


class Shape:
    def __init__(self, outline: Outline) -> None:
        self.outline = outline
        self._metres = SYSTEMS[outline.units].metres if outline.units else 1.0
        self.polygon = shapely.Polygon(outline.corners, outline.holes)
        shapely.prepare(self.polygon)
        rings = [outline.corners, *outline.holes]
        self._sides = np.array([side for ring in rings for side in pairwise([*ring, ring[0]])])
        self._lines = shapely.linestrings(self._sides[: len(outline.corners)])

    def arms(self, x: float, y: float) -> list[Arm]:
        return [self._arm(np.array([x, y]), np.array(way)) for way in DIRECTIONS.values()]

    def at(self, x: float, y: float) -> float:
        outline = self.outline
        if shapely.distance(self._lines, shapely.Point(x, y)).min() < _NEAR:
            return 0.0
        load = outline.load / self._metres if outline.uniform else outline.load  # on 1 m of strip
        return deflection(self.arms(x, y), outline.slab.D, load, outline.uniform)

    def checked(self, x: float, y: float) -> float:
        w = self.at(x, y)
        if np.isnan(w):
            raise InputError(
                f"{self.outline.source}: the simplified method cannot model the point"
                f" ({x:g}, {y:g}),"
                " where all four arms end at holes"
            )
        return w

    def grid(self, counts: tuple[int, int]) -> tuple[Array, Array, Array]:
        """Return x, y and w [x, y] at the nodes of the bounding box. Off the plate w is NaN."""
        x0, y0, x1, y1 = self.polygon.bounds
        x, y = np.linspace(x0, x1, counts[0] + 1), np.linspace(y0, y1, counts[1] + 1)
        w = np.full((len(x), len(y)), np.nan)
        inside = shapely.dwithin(self.polygon, shapely.points(x[:, None], y[None, :]), _NEAR)
        for i, j in np.argwhere(inside):
            w[i, j] = self.at(x[i], y[j])
        return x, y, w

    def warnings(self) -> Iterator[str]:
        """Say where the outline is unlike those on which the method has been checked."""
        x0, y0, x1, y1 = np.multiply(self.polygon.bounds, self._metres)
        short, long = sorted((x1 - x0, y1 - y0))
        whole, size = shapely.Polygon(self.outline.corners), f"{x1 - x0:g} by {y1 - y0:g} m"
        is_rectangle = whole.area * self._metres**2 > short * long * (1 - _NEAR)
        if long > 6 + _NEAR and not (is_rectangle and short <= 5 + _NEAR and long <= 10 + _NEAR):
            limits = "size limits of 6 by 6 m, or 5 by 10 m for a rectangle"
            hint = f" {METRES_ONLY}" * (not self.outline.units)
            yield f"The plate is {size}, outside the authors' {limits}.{hint}"
        if not is_rectangle or long > 2 * short + _NEAR or short < 1 - _NEAR:
            yield (
                "The outline is outside the shapes and sizes on which the method was checked:"
                " rectangles at least 1 m wide and at most twice as long, with sides along x and y."
            )
        if any(not shapely.Polygon(hole).covers(whole.centroid) for hole in self.outline.holes):
            yield "A hole is off the centre. The authors' limits allow central holes only."

    def _arm(self, start: Array, way: Array) -> Arm:
        """Follow a ray until it leaves the plate. One that only grazes a side goes on."""
        offsets = self._sides - start
        along, across = offsets @ way, offsets @ way[::-1]
        across[np.abs(across) < _NEAR] = 0
        crossing = (across.prod(axis=1) <= 0) & (across[:, 0] != across[:, 1])
        (a0, a1), (c0, c1) = along[crossing].T, across[crossing].T
        hits = a0 + (a1 - a0) * c0 / (c0 - c1)
        stops = np.unique(np.append(hits[hits > 0], 0))
        middles = start + np.outer((stops[1:] + stops[:-1]) / 2, way)
        outside = ~shapely.dwithin(self.polygon, shapely.points(middles), _NEAR)
        length = float(stops[np.append(outside, True).argmax()])
        touched = shapely.distance(self._lines, shapely.Point(start + length * way)) < 10 * _NEAR
        if not touched.any():
            return Arm(length, "H")
        # At a corner between a clamped side and a simple one, take the softer.
        return Arm(length, "C" if np.array(self.outline.clamped)[touched].all() else "S")
