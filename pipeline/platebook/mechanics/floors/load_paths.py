"""Sort sets of loads by what carries them: a panel, a stretch of line, or a crossing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import dist
from typing import NamedTuple

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.floors.crossings import is_bare, is_carried
from platebook.structure.floor import Cell, Floor, Stretch
from platebook.structure.loads import Load


class Piece(NamedTuple):
    """The part of a load that crosses no grid line, and the number of its set."""

    set: int
    load: Load


class LoadPaths:
    def __init__(self, floor: Floor, sets: Sequence[Sequence[Load]]) -> None:
        self.floor, self.count = floor, len(sets)
        self.spread: dict[Cell, list[Piece]] = defaultdict(list)  # over the whole panel
        self.slab: dict[Cell, list[Piece]] = defaultdict(list)  # the rest of those on a panel
        self.lines: dict[Stretch, list[Piece]] = defaultdict(list)  # on a support, or end to end
        self.crossings: dict[Cell, list[Piece]] = defaultdict(list)
        whole = {floor.box(cell): cell for cell in floor.panels}
        for k, loads in enumerate(sets):
            for load in loads:
                if (box := load.box) in whole and load.fills(box):
                    self.spread[whole[box]].append(Piece(k, load))
                elif load.size:
                    for cell, piece in floor.pieces(load):
                        self._path(cell, piece).append(Piece(k, piece))

    def totals(self, pieces: Iterable[Piece]) -> Array:
        found = np.zeros(self.count)
        for k, load in pieces:
            found[k] += load.total
        return found

    def scales(self) -> Array:
        """Return each set's largest sum of loads on any one panel or line, whatever their signs."""
        largest = np.full(self.count, np.finfo(float).tiny)
        places = [self.spread.get(cell, []) + self.slab.get(cell, []) for cell in self.floor.panels]
        for pieces in (*places, *self.lines.values()):
            sizes = np.array([abs(load.total) for _, load in pieces])
            largest = (
                np.maximum(largest, np.bincount([k for k, _ in pieces], sizes, self.count))
                if pieces
                else largest
            )
        return largest

    def _path(self, cell: Cell | None, load: Load) -> list[Piece]:
        floor = self.floor
        if load.power < 2:
            for stretch in self._under(load):
                ends = {at: floor.place(at) for at in (stretch.start, stretch.end)}
                points = load.key_points()
                met = [at for at in ends if any(dist(ends[at], p) <= floor.near for p in points)]
                if met and not load.power:
                    return self.crossings[met[0]]
                if len(met) == 2 or is_carried(floor, stretch):
                    return self.lines[stretch]
        assert cell is not None  # the reader refuses loads off the slab
        return self.spread[cell] if load.fills(floor.box(cell)) else self.slab[cell]

    def _under(self, load: Load) -> Iterator[Stretch]:
        """Yield the stretches of slab or beam that all of a load lies on."""
        floor, box, centre = self.floor, load.box, load.centre
        for axis, across in ((0, 1), (1, 0)):
            lines = floor.lines[across]
            for bay in floor.bays(across, centre[across], centre[across]):
                for line in (bay, bay + 1):
                    if max(abs(s - lines[line]) for s in box[across::2]) <= floor.near:
                        for along in floor.bays(axis, centre[axis], centre[axis]):
                            found = Stretch((line, along) if axis else (along, line), axis)
                            if found in floor.beams or not is_bare(floor, found):
                                yield found
