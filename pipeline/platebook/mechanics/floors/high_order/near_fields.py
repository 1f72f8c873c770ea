"""The closed forms that each panel adds to its polynomials, for loads on part of a panel.

A load's own panel has its field in an infinite plate, and its image in each side that it is near.
The slab beyond such a side has what passes through. What is left is smooth but at the corners.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from platebook.mechanics.arrays import Array, Indices, Mask
from platebook.mechanics.closed_forms.half_plane import RIGID, Image, edge_factors
from platebook.mechanics.closed_forms.infinite_plate import each_field
from platebook.mechanics.closed_forms.sources import Order, Sources, gather
from platebook.mechanics.floors.crossings import is_seamless
from platebook.mechanics.floors.load_paths import LoadPaths, Piece
from platebook.structure.floor import CLAMPED, Cell, corners_of, sides_of, stretches_at

REACH = 0.3
"""Of a side's length: the middle cell resolves the effect of a load that is further off. Less is
quicker, and costs accuracy opposite the load."""

_CORNER = 0.002  # of the short side: no mesh resolves the images of a load this near a corner
_DIAGONALS = (-1, -1), (1, -1), (1, 1), (-1, 1)
_NUDGE = 1e-7  # of the short side: how far a load on a side is moved into its panel


@dataclass(frozen=True)
class Free:
    """The same interface as an `Image`, for the infinite plate."""

    sources: Sources

    def __getitem__(self, chosen: Indices | Mask | slice) -> "Free":
        return Free(self.sources[chosen])

    def places(self) -> Array:
        return self.sources.table[:2]

    def field(self, x: Array, y: Array, orders: Sequence[Order], mix: Array | None) -> Array:
        found = each_field(self.sources, x, y, orders)
        return found if mix is None else found @ mix


class NearField(NamedTuple):
    """Divide `form` by `D`. The `which` of its sources are the numbers of their sets."""

    form: Free | Image
    D: float


class NearFields:
    def __init__(self, paths: LoadPaths) -> None:
        self._floor = floor = paths.floor
        self.panels: dict[Cell, list[NearField]] = defaultdict(list)
        self.carried: dict[Cell, list[Piece]] = defaultdict(list)  # the loads that have them
        self.left: dict[Cell, list[Piece]] = defaultdict(list)  # those left to the graded mesh
        for cell, pieces in paths.slab.items():
            for piece in pieces:
                (self.left if self._in_corner(cell, piece) else self.carried)[cell].append(piece)
            sets = np.array([piece.set for piece in self.carried[cell]], dtype=int)
            for found in gather([piece.load for piece in self.carried[cell]]):
                sources = Sources(found.orders, self._inside(cell, found), sets[found.which])
                for target, form in self._forms(cell, sources):
                    self.panels[target].append(NearField(form, floor.panels[cell].D))

    def _in_corner(self, cell: Cell, piece: Piece) -> bool:
        x0, y0, x1, y1 = self._floor.box(cell)
        u0, v0, u1, v1 = piece.load.box
        reach = max(min(u1 - x0, x1 - u0), min(v1 - y0, y1 - v0))
        return reach < _CORNER * min(x1 - x0, y1 - y0)

    def _inside(self, cell: Cell, sources: Sources) -> Array:
        """A point or a line along a side must be clearly on this panel's side of it."""
        table, box = sources.table.copy(), self._floor.box(cell)
        gap = _NUDGE * min(box[2] - box[0], box[3] - box[1])
        for axis in (0, 1):
            low, high = box[axis] + gap, box[axis + 2] - gap
            places = table[axis]
            places += (low - places.max(axis=0)).clip(0) - (places.min(axis=0) - high).clip(0)
        return table

    def _forms(self, cell: Cell, sources: Sources) -> Iterator[tuple[Cell, Free | Image]]:
        floor, slab = self._floor, self._floor.panels[cell]
        yield cell, Free(sources)
        nears = []
        for side in sides_of(cell):
            axis, sign, length = 1 - side.axis, 1 if side.start == cell else -1, floor.length(side)
            line, other = floor.place(side.start)[axis], side.beside[sign < 0]
            distances = np.abs(sources.table[axis] - line)
            nears.append(near := distances.min(axis=0) < REACH * length)
            if not near.any():
                continue
            if is_seamless(floor, side):
                yield other, Free(sources[near])
                continue
            least = np.maximum(distances.min(axis=0), 0.01 * length)
            wave = 1 / np.minimum(distances.mean(axis=0), least)[near]
            springs = np.zeros((2, len(wave)))
            if beam := floor.beams.get(side):
                springs += np.outer([beam.EI, beam.GJ], wave) / slab.D
            springs[0] += RIGID * (side in floor.walls)
            springs[1] += RIGID * (side in floor.guides or floor.walls.get(side) == CLAMPED)
            beyond = floor.panels.get(other)
            ratio = (beyond.D / slab.D, beyond.poisson) if beyond else (0.0, 0.0)
            back, onward = edge_factors(slab.poisson, ratio, springs)
            yield cell, Image(sources[near], axis, line, sign, sign, back)
            if beyond and floor.walls.get(side) != CLAMPED:
                yield other, Image(sources[near], axis, line, sign, -sign, onward)
        for (k, crossing), (dx, dy) in zip(enumerate(corners_of(cell)), _DIAGONALS, strict=True):
            near = nears[k] & nears[k - 1]
            if near.any() and all(is_seamless(floor, s) for s in stretches_at(crossing)):
                yield (cell[0] + dx, cell[1] + dy), Free(sources[near])


def near_field(
    fields: Sequence[NearField], x: Array, y: Array, orders: Sequence[Order], mix: Array
) -> Array:
    """Return [order, ..., output] at places in the floor, where `mix` is [set, output]."""
    shape = np.broadcast_shapes(x.shape, y.shape)
    total = np.zeros((len(orders), *shape, mix.shape[1]))
    for form, D in fields:
        acting = np.flatnonzero(mix[form.sources.which].any(axis=1))
        form = form if len(acting) == len(form.sources) else form[acting]
        for part in form.sources.slices(int(np.prod(shape))):
            some = form if part.stop >= len(form.sources) and not part.start else form[part]
            total += some.field(x[..., None], y[..., None], orders, mix[some.sources.which] / D)
    return total
