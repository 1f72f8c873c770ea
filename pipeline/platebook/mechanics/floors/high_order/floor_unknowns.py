"""Number the unknowns that high-order panels, beams and columns share."""

from collections.abc import Hashable, Sequence

import numpy as np

from platebook.mechanics.arrays import Indices, Mask
from platebook.mechanics.floors.crossings import held_at_end, hinged_panel, is_bare, slab_crossings
from platebook.mechanics.floors.high_order.bay_basis import ENDS, BayBasis
from platebook.structure.floor import (
    CLAMPED,
    Cell,
    Floor,
    Stretch,
    corners_of,
    sides_of,
)

TWIST = 3  # a crossing has w, dw/dx, dw/dy and this


class Unknowns:
    def __init__(self, floor: Floor, bases: Sequence[Sequence[BayBasis]]) -> None:
        self.floor, self._bases = floor, bases
        self.size = 0
        self._first: dict[Hashable, int] = {}
        self._crossings: dict[Cell, None] = {}
        self._hinges = {
            at: cell for at in slab_crossings(floor) if (cell := hinged_panel(floor, at))
        }
        self.panels = {cell: self._panel(cell) for cell in floor.panels}
        for stretch in floor.beams:
            self.edge(stretch)

    def basis(self, stretch: Stretch) -> BayBasis:
        return self._bases[stretch.axis][stretch.start[stretch.axis]]

    def take(self, key: Hashable, count: int) -> range:
        if key not in self._first:
            self._first[key] = self.size
            self.size += count
        return range(self._first[key], self._first[key] + count)

    def has(self, key: Cell | Stretch) -> bool:
        """Whether any slab or beam reaches it."""
        return key in self._first

    def crossing(self, crossing: Cell) -> range:
        self._crossings[crossing] = None
        return self.take(crossing, 4)

    def corners(self) -> list[tuple[Cell, list[int]]]:
        """Return each crossing's w and slopes. A hinged panel's own follow, with -1 for w."""
        shared = [(at, list(self.crossing(at)[:3])) for at in self._crossings]
        return shared + [(at, [-1, *self.take((at, "hinge"), 3)[:2]]) for at in self._hinges]

    def deflections(self) -> list[int]:
        return [self._first[at] for at in self._crossings]

    def edge(self, stretch: Stretch) -> tuple[Indices, Indices]:
        """Return the nodal coefficients of w along a stretch, and of the slope across it."""
        cell = next((cell for cell in stretch.beside if cell in self.floor.panels), None)
        start, end = self._corner(stretch.start, cell), self._corner(stretch.end, cell)
        if cell is None:  # a beam with no slab has its own rate of twist
            start[TWIST], end[TWIST] = self.take((stretch, "twist"), 2)
        inner, along, across = self._inner(stretch), 1 + stretch.axis, 2 - stretch.axis
        count = len(inner) // 2
        return (
            np.array([start[0], start[along], end[0], end[along], *inner[:count]]),
            np.array([start[across], start[TWIST], end[across], end[TWIST], *inner[count:]]),
        )

    def fixed(self) -> Mask:
        """What walls and guided lines hold. Columns are left to the caller."""
        floor, fixed = self.floor, np.zeros(self.size, dtype=bool)
        for stretch, wall in floor.walls.items():
            if not is_bare(floor, stretch):
                deflection, rotation = self.edge(stretch)
                fixed[deflection] = True
                fixed[rotation] |= wall == CLAMPED
                continue
            for end in filter(self.has, (stretch.start, stretch.end)):  # it touches at a point
                fixed[np.take(self.crossing(end), held_at_end(floor, stretch, end))] = True
        for stretch in filter(self.has, floor.guides):
            fixed[self.edge(stretch)[1]] = True
        return fixed

    def _corner(self, crossing: Cell, cell: Cell | None) -> list[int]:
        shared = list(self.crossing(crossing))
        if cell is not None and self._hinges.get(crossing) == cell:
            return [shared[0], *self.take((crossing, "hinge"), 3)]
        return shared

    def _inner(self, stretch: Stretch) -> range:
        return self.take(stretch, 2 * (self.basis(stretch).size - ENDS))

    def _panel(self, cell: Cell) -> Indices:
        """In the order of a panel's rim."""
        sides = [np.arange(r.start, r.stop) for r in map(self._inner, sides_of(cell))]
        return np.concatenate([*sides, *(self._corner(at, cell) for at in corners_of(cell))])
