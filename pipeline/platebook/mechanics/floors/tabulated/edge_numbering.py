"""Number the unknowns that panels, beams and columns share."""

from collections.abc import Hashable

import numpy as np

from platebook.mechanics.arrays import Indices, Mask
from platebook.mechanics.floors.crossings import held_at_end, hinged_panel, is_bare
from platebook.structure.floor import (
    CLAMPED,
    Cell,
    Floor,
    Stretch,
    corners_of,
    sides_of,
)


class Numbering:
    def __init__(self, floor: Floor, points: int) -> None:
        self.floor, self.points = floor, points
        self.size = 0
        self._first: dict[Hashable, int] = {}
        self.panels = {cell: self._panel(cell) for cell in floor.panels}
        lines = [*floor.beams, *(s for s in (*floor.walls, *floor.guides) if not is_bare(floor, s))]
        self.edges = {stretch: self._edge(stretch) for stretch in lines}

    def crossing(self, crossing: Cell) -> list[int]:
        """Return w, dw/dx and dw/dy, or nothing if no slab or beam reaches the crossing."""
        first = self._first.get(crossing)
        return [] if first is None else [first, first + 1, first + 2]

    def fixed(self) -> Mask:
        fixed = np.zeros(self.size, dtype=bool)
        for stretch, wall in self.floor.walls.items():
            if stretch in self.edges:
                deflection, rotation = self.edges[stretch]
                fixed[deflection] = True
                fixed[rotation] |= wall == CLAMPED
                continue
            for end in (stretch.start, stretch.end):  # it touches slab or beams at a point only
                if parts := self.crossing(end):
                    fixed[np.take(parts, held_at_end(self.floor, stretch, end))] = True
        for stretch in self.floor.guides & self.edges.keys():
            fixed[self.edges[stretch][1]] = True
        fixed[[self.crossing(crossing)[0] for crossing in self.floor.columns]] = True
        return fixed

    def _take(self, key: Hashable, count: int) -> range:
        if key not in self._first:
            self._first[key] = self.size
            self.size += count
        return range(self._first[key], self._first[key] + count)

    def _corner(self, crossing: Cell, cell: Cell | None) -> list[int]:
        shared = list(self._take(crossing, 3))
        if cell is not None and hinged_panel(self.floor, crossing) == cell:
            return [shared[0], *self._take((crossing, "slopes"), 2)]
        return shared

    def _points(self, stretch: Stretch) -> tuple[range, range]:
        both = self._take(stretch, 2 * self.points)
        return both[: self.points], both[self.points :]

    def _panel(self, cell: Cell) -> Indices:
        """In the order of `unknowns.Layout`."""
        rotations, deflections = zip(*map(self._points, sides_of(cell)), strict=True)
        corners = [self._corner(crossing, cell) for crossing in corners_of(cell)]
        return np.array([k for part in (*rotations, *deflections, *corners) for k in part])

    def _edge(self, stretch: Stretch) -> tuple[Indices, Indices]:
        """In the order of `shapes.EdgeShapes`."""
        cell = next((cell for cell in stretch.beside if cell in self.floor.panels), None)
        start, end = self._corner(stretch.start, cell), self._corner(stretch.end, cell)
        rotations, deflections = self._points(stretch)
        along, across = 1 + stretch.axis, 2 - stretch.axis
        return (
            np.array([start[0], *deflections, end[0], start[along], end[along]]),
            np.array([start[across], *rotations, end[across]]),
        )
