"""A tank's walls, unfolded into a slab that is continuous over a simple line at each corner.

Opposite walls are alike under any load, so two walls are closed into a ring. A quarter would not
do for a lopsided load. Each wall then becomes a `PlateSolution`, and is read like any other plate.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.plates.plate_solution import PlateSolution, bending_loads
from platebook.mechanics.plates.resolution import LEVELS, Level, load_foci, sharp_ends, side_knots
from platebook.mechanics.plates.sharpening import NEAR, sharpened
from platebook.mechanics.splines.axis import Axis, cached_axis
from platebook.mechanics.splines.basis import ENDS, Modes, beam_functions
from platebook.mechanics.splines.mesh import Focus
from platebook.mechanics.splines.modal_stiffness import Stiffness
from platebook.mechanics.splines.ritz import Space
from platebook.structure.loads import Load
from platebook.structure.plate import Plate
from platebook.structure.tank import Tank, WallLoads


def solve_walls(tank: Tank, loads: WallLoads, level: int) -> list[PlateSolution]:
    """Return each wall in units of its own side, under the same total force."""
    first, second, down = _axes(tank, loads, LEVELS[level])
    walls = [_Wall(*each, down) for each in zip(tank.plates, loads, (first, second), strict=True)]
    stiffness = Stiffness(
        _ring(first, second), down.basis.modes(tank.top + tank.base), tank.poisson
    )
    work = np.vstack([wall.work() for wall in walls])
    parts = np.split(stiffness.deflections(work[None])[0], [first.size])
    return [walls[k].solution(parts[k], walls[1 - k]) for k in (0, 1)]


class _Wall:
    """Translates between the tank's units and the wall's own."""

    def __init__(self, plate: Plate, loads: tuple[Load, ...], x: Axis, y: Axis) -> None:
        self.plate, self.side, self.loads = plate, x.length, loads
        self.own = tuple(load.normalised(0, 0, self.side) for load in loads)
        self.space = Space(Axis(x.basis, 1.0), Axis(y.basis, plate.aspect), plate.poisson)
        self._scale = np.outer(x.scale / self.space.x.scale, y.scale / self.space.y.scale)

    def work(self) -> Array:
        return self.space.work(bending_loads(self.plate, self.own)) * self._scale

    def solution(self, coefficients: Array, other: "_Wall") -> PlateSolution:
        ritz = coefficients * self._scale / self.side**2
        origins = other.side, -self.side
        beside = tuple(load.normalised(x, 0, self.side) for x in origins for load in other.loads)
        field = sharpened(self.space, ritz, self.own)
        return PlateSolution(self.plate, self.own, field, ritz, beside)


def _axes(tank: Tank, loads: WallLoads, level: Level) -> list[Axis]:
    """Return an axis along each wall, and the one down the height that they share."""
    foci = [list(_foci(tank, *each, level)) for each in zip(tank.sides, loads, strict=True)]
    across, down = sharp_ends(tank.plates[0].edges)
    meshes = []
    for k, side in enumerate(tank.sides):
        # What is sharp at a corner of one wall is sharp at the same corner of the next.
        corners = {0.0: side, tank.sides[1 - k]: 0.0}
        shared = [
            replace(focus, position=here)
            for focus in foci[1 - k][0]
            for there, here in corners.items()
            if abs(focus.position - there) < NEAR
        ]
        meshes.append(side_knots(side, min(side, 1.0), across, level, (*foci[k][0], *shared)))
    meshes.append(side_knots(1.0, min(*tank.sides, 1.0), down, level, (*foci[0][1], *foci[1][1])))
    return [cached_axis(knots, level.degree) for knots in meshes]


def _foci(tank: Tank, side: float, loads: tuple[Load, ...], level: Level) -> Iterator[list[Focus]]:
    wall = Plate(tank.edges, 1 / side, tank.poisson)
    for foci in load_foci(wall, [load.normalised(0, 0, side) for load in loads], level):
        yield [Focus(focus.position * side, focus.size * side, focus.growth) for focus in foci]


@lru_cache(maxsize=8)
def _ring(first: Axis, second: Axis) -> Modes:
    """Return the beam functions of two spans that share their end slopes, crosswise.

    Their `shapes` are on the first axis's functions, and then on the second's.
    """
    n, unit = first.size, np.eye(first.size + second.size)
    corners = [unit[3] + unit[n + 1], unit[n + 3] + unit[1]]
    shapes = np.vstack([*corners, unit[ENDS:n], unit[n + ENDS :]]).T
    sampled = np.hstack([first.sampled @ shapes[:n], second.sampled @ shapes[n:]])
    mixes = beam_functions(sampled)
    return replace(Modes.of(mixes, sampled, free=False), shapes=shapes @ mixes)
