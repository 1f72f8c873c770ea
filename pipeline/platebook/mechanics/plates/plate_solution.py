"""One plate on its own supports, in the converged model."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import dist

import numpy as np

from platebook.mechanics.arrays import Array, Indices
from platebook.mechanics.plates.resolution import LEVELS, plate_space
from platebook.mechanics.plates.sharpening import NEAR, Field, case_grids, sharpened
from platebook.mechanics.splines.ritz import Space
from platebook.structure.loads import Load
from platebook.structure.plate import BOTTOM, CORNERS, LEFT, RIGHT, TOP, Plate
from platebook.structure.quantities import MX, MXY, MY, QX, VX, VY, W

_CORNER_ZEROS = {"CC": slice(MX, None), "SS": slice(QX, None), "CJ": slice(MX, QX)}


@dataclass(frozen=True)
class Reactions:
    """Upward forces: the total of each edge in the order of SIDES, and of each of CORNERS."""

    edges: Array
    corners: Array


@dataclass(frozen=True)
class PlateSolution:
    plate: Plate
    loads: tuple[Load, ...]
    field: Field
    ritz: Array  # the spline coefficients before concentrated loads were sharpened
    # For a tank's wall, the loads on the two walls that it joins. Its sides turn with those.
    beside: tuple[Load, ...] | None = None

    @cached_property
    def edges(self) -> str:
        """The plate's edge letters, with J for a side that is joined to the next wall."""
        edges = self.plate.edges
        return edges if self.beside is None else f"{edges[TOP]}J{edges[BOTTOM]}J"

    def _corners(self) -> Iterator[tuple[str, float, float, str]]:
        return Plate(self.edges, self.plate.aspect, 0).corners()

    def grid(self, x: Array, y: Array, shears: bool = False) -> Array:
        """Return the field's values, with the zeros that the edge conditions give made exact."""
        return self.made_exact(self.field.grid(x, y, shears), x, y)

    def made_exact(self, values: Array, x: Array, y: Array) -> Array:
        x, y, b = x[..., :, None], y[..., None, :], self.plate.aspect
        on = {TOP: y < NEAR, RIGHT: x > 1 - NEAR, BOTTOM: y > b - NEAR, LEFT: x < NEAR}
        on = {side: mask for side, mask in on.items() if np.count_nonzero(mask)}
        for side, other, rows, value in self._exact:
            if side in on and other in on:
                where = on[side] if side == other else on[side] & on[other]
                np.copyto(values[rows], value, where=where)
        return values

    @cached_property
    def _exact(self) -> list[tuple[int, int, slice, float]]:
        """A side twice, or the two of a corner, then rows and the value that they have there."""
        exact = [
            (side, side, slice(row, row + 1), 0.0)
            for side, kind in enumerate(self.edges)
            for row in edge_zeros(kind, side)
            if row < VX or not self._loaded(side)
        ]
        for name, x, y, kinds in self._corners():
            if kinds == "FF":
                twist = _twist_sign(name) * self._force_at(x, y) / 2
                exact.append((*CORNERS[name], slice(MXY, MXY + 1), twist))
            elif kinds in _CORNER_ZEROS:
                exact.append((*CORNERS[name], _CORNER_ZEROS[kinds], 0.0))
        return exact

    def _loaded(self, side: int) -> bool:
        """Whether a line load lies along this edge."""
        return any(p.power == 1 and lies_on(self.plate, p, side) for p in self.loads)

    def _force_at(self, x: float, y: float) -> float:
        points = (load for load in self.loads if not load.power)
        return sum(p.total for p in points if dist(p.centre, (x, y)) < NEAR)

    @cached_property
    def reactions(self) -> Reactions:
        """Recover the reactions from the energy residual, which makes them balance the load."""
        space, edges = self.field.space, self.edges
        residual = space.work(self.loads) - space.forces(self.ritz[None])[0]
        # Only supported edges react. What is left elsewhere is the solver's round-off.
        supported = np.zeros(residual.shape, dtype=bool)
        supported[0], supported[2] = edges[LEFT] != "F", edges[RIGHT] != "F"
        supported[:, 0] |= edges[TOP] != "F"
        supported[:, 2] |= edges[BOTTOM] != "F"
        parts = space.x.partition @ (residual * supported) @ space.y.partition.T
        twist = self.field.corner_twists()

        totals, corners = np.zeros(4), np.zeros(4)
        totals[[TOP, RIGHT, BOTTOM, LEFT]] = parts[1, 0], parts[2, 1], parts[1, 2], parts[0, 1]
        for k, (name, x, y, kinds) in enumerate(self._corners()):
            i, j = int(x > 0), int(y > 0)
            if kinds in ("SS", "FS", "JS"):
                corners[k] = -2 * _twist_sign(name) * twist[i, j]
            if kinds != "FF":
                corners[k] += self._force_at(x, y)
            # The reaction of the edge that turns less dies away at the corner.
            taker = min(kinds, key="SJCF".index)
            takers = [side for side in CORNERS[name] if edges[side] == taker != "F"]
            totals[takers] += (parts[2 * i, 2 * j] - corners[k]) / max(1, len(takers))
        return Reactions(totals, corners)


def edge_zeros(kind: str, side: int) -> tuple[int, ...]:
    """Return the quantities that vanish along an unloaded edge."""
    normal, force = (MX, VX) if side in (LEFT, RIGHT) else (MY, VY)
    return {"C": (W, MXY), "S": (W, MX, MY), "F": (normal, force), "J": (W,)}[kind]


def lies_on(plate: Plate, load: Load, side: int) -> bool:
    k, place = ((1, 0.0), (0, 1.0), (1, plate.aspect), (0, 0.0))[side]
    return all(abs(point[k] - place) < NEAR for point in load.key_points())


def bending_loads(plate: Plate, loads: Sequence[Load]) -> list[Load]:
    """Leave out the loads that stand on a support, and so go straight into it."""
    supports = [side for side in range(4) if plate.edges[side] != "F"]
    return [p for p in loads if p.power == 2 or not any(lies_on(plate, p, s) for s in supports)]


def _twist_sign(corner: str) -> int:
    """A downward force P on a free corner twists it by this sign times P / 2."""
    return 1 if corner in ("top left", "bottom right") else -1


def solve(plate: Plate, cases: Sequence[Sequence[Load]], level: int = 0) -> list[PlateSolution]:
    """Solve several load cases on one mesh."""
    space = plate_space(plate, [load for case in cases for load in case], LEVELS[level])
    return solve_on(space, plate, cases)


def solve_on(space: Space, plate: Plate, cases: Sequence[Sequence[Load]]) -> list[PlateSolution]:
    work = np.stack([space.work(bending_loads(plate, case)) for case in cases])
    ritz = space.solve(plate.x_ends, plate.y_ends, work)
    return [
        PlateSolution(plate, tuple(case), sharpened(space, w, case), w)
        for case, w in zip(cases, ritz, strict=True)
    ]


def likeness(plate: Plate, loads: Sequence[Load]) -> Hashable:
    """Alike cases differ only in ν, or in pressures that cover the whole plate.

    So they have the same mesh, closed forms and singular places.
    """
    is_smooth = all(load.covers(1, plate.aspect) for load in loads)
    return plate.edges, plate.aspect, () if is_smooth else tuple(loads)


def solve_alike(space: Space, cases: Sequence[tuple[Plate, Sequence[Load]]]) -> list[PlateSolution]:
    """Solve cases of one `likeness` on the axes of `space`."""
    solutions, solved = [], dict[tuple[Load, ...], PlateSolution]()
    for plate, loads in cases:
        own = replace(space, poisson=plate.poisson)
        if "F" not in plate.edges and (same := solved.get(tuple(loads))):  # ν does not change w
            solutions.append(replace(same, plate=plate, field=replace(same.field, space=own)))
        else:
            solutions += solve_on(own, plate, [loads])
            solved[tuple(loads)] = solutions[-1]
    return solutions


def alike_grids(
    solutions: Sequence[PlateSolution], x: Array, y: Array, shears: bool, cases: Indices
) -> Array:
    """Return `PlateSolution.grid` of each grid's case, for the results of `solve_alike`."""
    values = case_grids([solution.field for solution in solutions], x, y, shears, cases)
    return solutions[0].made_exact(values, x, y)
