"""The features of each panel under one loading: its sides, singular corners and loads."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.floors import crossings
from platebook.mechanics.floors.load_paths import LoadPaths, Piece
from platebook.mechanics.readout.features import FREE, HELD, OPEN, SHEAR_ROWS, Features, Zone
from platebook.structure.floor import Cell, Stretch, corners_of, sides_of, stretches_at
from platebook.structure.loads import Load, Move


class FloorFeatures:
    def __init__(
        self, paths: LoadPaths, mix: Array, singular: Mapping[Cell, str], method: str
    ) -> None:
        """The other methods smear a load over their cells, so that none is infinite in them."""
        self._floor, self._paths, self._singular = paths.floor, paths, singular
        self._exact = method == "converged"
        self._effect, self._factor = np.abs(mix).argmax(axis=1).tolist(), mix.sum(axis=1).tolist()
        self.of = cache(self._features)

    def loads(self, cell: Cell) -> list[list[Load]]:
        """Return the loads that bend the slab in or beside a panel, grouped by effect."""
        groups = defaultdict(list)
        for k, load in self._pieces(cell):
            if self._factor[k]:
                groups[self._effect[k]].append(load.times(self._factor[k]))
        return list(groups.values()) if self._exact else []

    def is_singular(self, crossing: Cell) -> bool:
        """A point column at a free corner only twists the slab, unless it has a spring."""
        why, floor = self._singular.get(crossing), self._floor
        if why == crossings.POINT_COLUMN and crossings.is_free_corner(floor, crossing):
            return crossings.column_patch(floor, crossing) is not None
        return bool(why)

    def _features(self, cell: Cell) -> Features:
        floor = self._floor
        x0, y0, x1, y1 = floor.box(cell)
        features = Features(x1 - x0, y1 - y0, [self._kind(side) for side in sides_of(cell)])
        for loads in self.loads(cell):
            features.add_loads(load.moved(Move(x0, y0)) for load in loads)
        for side in sides_of(cell):
            if crossings.has_beam(floor, side):
                on_it = self._paths.lines.get(side, ())
                features.add_loads(p.moved(Move(x0, y0)) for k, p in on_it if self._factor[k])
        for k, at in enumerate(corners_of(cell)):
            x, y = floor.place(at)[0] - x0, floor.place(at)[1] - y0
            self._add_corner(
                features, at, x, y, {side: sides_of(cell)[side] for side in (k, (k - 1) % 4)}
            )
        return features

    def _add_corner(
        self, features: Features, at: Cell, x: float, y: float, sides: Mapping[int, Stretch]
    ) -> None:
        floor, why = self._floor, self._singular.get(at, crossings.RESTRAINED_FREE)
        ending = [k for k, side in sides.items() if crossings.meets_free_edge(floor, side, at)]
        if ending and why == crossings.RESTRAINED_FREE and self._exact:
            features.add_clamped_free(x, y, ending)
        elif self.is_singular(at):
            features.zones.append(Zone(x, y, features.gap))
        elif self._exact and crossings.has_jump(floor, at):
            features.zones.append(Zone(x, y, features.gap / 2))
        column = floor.columns.get(at)
        if column and column.size:
            features.add_column(x, y, *column.size)
        elif column and (column.kx or column.ky):
            features.look_round(x, y, features.gap, features.gap)
        beams = any(stretch in floor.beams for stretch in stretches_at(at))
        if (
            ending
            or beams
            or at in self._singular
            or crossings.is_free_corner(floor, at)
            or not self._exact
        ):
            features.zones.append(Zone(x, y, 2 * features.gap, SHEAR_ROWS))

    def _kind(self, side: Stretch) -> str:
        if crossings.is_carried(self._floor, side):
            return HELD
        return OPEN if crossings.is_restrained(self._floor, side) else FREE

    def _pieces(self, cell: Cell) -> Iterator[Piece]:
        floor, paths = self._floor, self._paths
        yield from paths.slab.get(cell, ())
        if not (paths.slab or paths.lines or paths.crossings):
            return
        x0, y0, x1, y1 = floor.box(cell)
        reach = min(x1 - x0, y1 - y0) / 10
        cells, lines = set[Cell](), set[Stretch]()
        for side in sides_of(cell):
            cells.update(side.beside if self._kind(side) == OPEN else ())
            lines.update([side] * (self._kind(side) != HELD))
        for at in corners_of(cell):
            if not crossings.on_a_line(floor, at):
                cells.update(crossings.around(at))
                lines.update(stretches_at(at))
                yield from paths.crossings.get(at, ()) if at not in floor.columns else ()
        beside = [p for other in sorted(cells - {cell}) for p in paths.slab.get(other, ())]
        for piece in beside + [p for line in sorted(lines) for p in paths.lines.get(line, ())]:
            u0, v0, u1, v1 = piece.load.box
            if max(x0 - u1, u0 - x1, y0 - v1, v0 - y1) < reach:
                yield piece
