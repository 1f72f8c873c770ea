"""Share the forces that hold a floor among its walls and crossings.

Where a wall ends under a singular slab, its line force and the force at its end diverge with
opposite signs. Only their sum exists, so the crossing takes all within half the averaging width.
"""

from collections.abc import Callable, Mapping

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.floors import crossings
from platebook.mechanics.floors.floor_solution import point_kind
from platebook.mechanics.floors.load_paths import LoadPaths
from platebook.mechanics.floors.responses import Support
from platebook.structure.floor import Cell, Stretch, cell_name, stretches_at

GATHERED = (
    "It includes the walls' reaction within half the averaging width, since only the sum of the"
    " two is finite."
)


class SupportShares:
    def __init__(self, paths: LoadPaths, singular: Mapping[Cell, str]) -> None:
        self._floor, self._paths, self._singular = paths.floor, paths, singular
        self._points: dict[Cell, Array] = {}
        self._walls: dict[Stretch, Array] = {}

    def crossings(self, is_reached: Callable[[Cell], bool]) -> list[Cell]:
        ends = (end for wall in self._floor.walls for end in (wall.start, wall.end))
        return sorted(filter(is_reached, {*self._floor.columns, *ends}))

    def at_crossing(self, at: Cell, held: Array) -> None:
        """`held` is [(force, moment_x, moment_y), set], with the ends of its walls included."""
        self._points[at] = held

    def cuts(self, wall: Stretch) -> tuple[float, float]:
        """Return the fractions of its length between which a wall keeps its own reaction."""
        first, last = (
            min(crossings.averaging_width(self._floor, at) / self._floor.length(wall), 1) / 2
            if self._gathers(at)
            else 0.0
            for at in (wall.start, wall.end)
        )
        return first, 1 - last

    def on_wall(self, wall: Stretch, start: Array, end: Array, rest: Array | float = 0.0) -> None:
        """Move these forces from a wall to the crossings at its ends. It also has `rest`."""
        self._points[wall.start][0] += start
        self._points[wall.end][0] += end
        self._walls[wall] = rest - start - end
        origin, length = self._floor.place(wall.start)[wall.axis], self._floor.length(wall)
        lines: list[list[float]] = [[], []]
        lines[wall.axis] = first, last = [origin + length * s for s in self.cuts(wall)]
        for k, load in self._paths.lines.get(wall, ()):
            for part in load.cut(*lines):
                s = part.centre[wall.axis]
                ends = self._points[wall.start if s < first else wall.end][0]
                (self._walls[wall] if first <= s <= last else ends)[k] += part.total

    def supports(self, twist: Callable[[Cell, Cell], Array]) -> list[Support]:
        """`twist` gives a panel's Mxy at a crossing. Where the slab is smooth, that has the corner
        force more closely than the residual has."""
        points = []
        for at, held in self._points.items():
            walls, beams = self._meeting(at)
            if walls and not beams and not self._gathers(at):
                force = 0 * held[0]
                for cell, sign in zip(crossings.around(at), (-2, 2, -2, 2), strict=True):
                    if cell in self._floor.panels and not self._gives_all(at):
                        force += sign * twist(cell, at)
                for wall in walls:
                    self._walls[wall] += (held[0] - force) / len(walls)
                held[0] = force
            held[0] += self._paths.totals(self._paths.crossings.get(at, ()))
            note = GATHERED if self._gathers(at) else ""
            points.append(Support(cell_name(at), point_kind(self._floor, at), held + 0.0, note))
        lines = [
            Support(wall.name, "wall", np.outer([1, 0, 0], force) + 0.0)
            for wall, force in self._walls.items()
        ]
        return lines + points

    def _meeting(self, at: Cell) -> tuple[list[Stretch], list[Stretch]]:
        """Return the walls under slab, and the beams."""
        floor = self._floor
        walls = [
            s for s in stretches_at(at) if s in floor.walls and not crossings.is_bare(floor, s)
        ]
        return walls, [s for s in stretches_at(at) if s in floor.beams]

    def _ends_at_free_edge(self, at: Cell) -> bool:
        regular = self._singular.get(at, crossings.RESTRAINED_FREE) == crossings.RESTRAINED_FREE
        walls = self._meeting(at)[0]
        return regular and any(crossings.meets_free_edge(self._floor, s, at) for s in walls)

    def _gives_all(self, at: Cell) -> bool:
        """A restrained wall that ends at a free edge has no force at its end."""
        alone = at not in self._floor.columns and not self._meeting(at)[1]
        return alone and self._ends_at_free_edge(at)

    def _gathers(self, at: Cell) -> bool:
        walls, beams = self._meeting(at)
        if not walls or self._gives_all(at):
            return False
        built_in = any(
            crossings.is_restrained(self._floor, wall) or wall.axis == beam.axis
            for wall in walls
            for beam in beams
            if not crossings.is_bare(self._floor, beam)
        )
        built_in |= crossings.has_jump(self._floor, at)
        return built_in or at in self._singular or self._ends_at_free_edge(at)
