"""What a floor's supports, columns and loads wish of each bay's mesh.

Cells shrink towards the crossings, by more where the slab is more singular or a span is short.
A bay's mesh serves its whole row of panels and is symmetric, so each wish is folded into 0..1/2.
"""

from collections.abc import Iterator
from math import dist, exp

from platebook.mechanics.floors import crossings
from platebook.mechanics.floors.high_order.bay_basis import BayMesh
from platebook.mechanics.floors.high_order.bay_mesh import (
    FIRST,
    LEVELS,
    Focus,
    Wishes,
    bay_mesh,
    least_strength,
)
from platebook.mechanics.floors.load_paths import LoadPaths
from platebook.structure.floor import Cell, Floor, Stretch, corners_of, sides_of, stretches_at
from platebook.structure.loads import Load, Place

_FINEST = 4e-5
"""Of the longest span nearby. Round-off in the twist at a corner grows as its inverse square."""
_DECAY = 15  # per span: how fast the unresolved part of a feature falls with its width


class Meshing:
    def __init__(self, paths: LoadPaths) -> None:
        self._floor = floor = paths.floor
        self._spans = floor.spans(0), floor.spans(1)
        self._wishes = [
            [
                Wishes(min(_FINEST * max(*across, *spans[max(k - 1, 0) : k + 2]) / span, FIRST / 2))
                for k, span in enumerate(spans)
            ]
            for spans, across in (self._spans, self._spans[::-1])
        ]
        for crossing in crossings.slab_crossings(floor):
            size = FIRST * crossings.shortest_span(floor, crossing)
            self._grade(crossing, size, _need(floor, crossing))
        for crossing in floor.columns:
            if (box := crossings.column_patch(floor, crossing)) and crossings.gripped(
                floor, crossing
            ):
                for k, face in enumerate(box):
                    self._add_face(k % 2, face)
        self._add_loads(paths)

    def meshes(self, level: int) -> list[list[BayMesh]]:
        return [[bay_mesh(wishes, level) for wishes in axis] for axis in self._wishes]

    def _grade(self, crossing: Cell, size: float, need: int = 0) -> None:
        for bays, spans, line in zip(self._wishes, self._spans, crossing, strict=True):
            for bay in range(max(line - 1, 0), min(line + 1, len(bays))):
                bays[bay].first = min(bays[bay].first, size / spans[bay])
                if need:
                    bays[bay].need = max(bays[bay].need, need)
                    bays[bay].rough = min(bays[bay].rough, size / spans[bay])

    def _add_face(self, axis: int, at: float) -> None:
        for bay in self._floor.bays(axis, at, at):
            s = (at - self._floor.lines[axis][bay]) / self._spans[axis][bay]
            self._wishes[axis][bay].faces.add(round(min(s, 1 - s), 6))

    def _add_loads(self, paths: LoadPaths) -> None:
        """A load's strength is its force over that on the most loaded panel in its set."""
        floor, scales = self._floor, paths.scales() if paths.slab or paths.lines else ()
        for cell, pieces in paths.slab.items():
            for k, load in pieces:
                for place, force, size in _spots(load, crossings.shortest_span(floor, cell)):
                    self._near_sides(cell, place, force / scales[k], size)
        for stretch, pieces in paths.lines.items():
            if stretch not in floor.walls:
                for k, load in pieces:
                    for place, force, _ in _spots(load, floor.length(stretch)):
                        self._focus(stretch, place, force / scales[k], 0)

    def _near_sides(self, cell: Cell, place: Place, strength: float, size: float) -> None:
        """Images leave a beam's own bending, what a second side reflects, and the corners."""
        floor = self._floor
        if strength < least_strength(LEVELS[-1]):
            return
        for side in sides_of(cell):
            across, lines = 1 - side.axis, floor.lines[1 - side.axis]
            line = side.start[across]
            distance = abs(place[across] - lines[line])
            if side in floor.beams:
                self._focus(side, place, strength / 2, distance + size)
            for other in (c for c in side.beside if c in floor.panels):
                depth = lines[other[across] + 1] - lines[other[across]]
                self._focus(side, place, strength, distance + depth)
        for crossing in corners_of(cell):
            if strength > 10 * least_strength(0):
                self._grade(crossing, (dist(place, floor.place(crossing)) + size) / 2)

    def _focus(self, stretch: Stretch, place: Place, strength: float, width: float) -> None:
        length = self._floor.length(stretch)
        s = (place[stretch.axis] - self._floor.place(stretch.start)[stretch.axis]) / length
        strength *= exp(-_DECAY * width / length)
        if strength > least_strength(LEVELS[-1]) and min(s, 1 - s) > _FINEST:
            wishes = self._wishes[stretch.axis][stretch.start[stretch.axis]]
            wishes.foci.append(Focus(min(strength, 1), min(s, 1 - s), width / length))


def _spots(load: Load, span: float) -> Iterator[tuple[Place, float, float]]:
    """Yield where a load is least smooth, the force that acts close by, and that force's size."""
    x0, y0, x1, y1 = load.box
    close = span / 20
    if max(x1 - x0, y1 - y0) <= close:
        yield load.centre, abs(load.total), max(x1 - x0, y1 - y0) / 2
    else:
        force = min(abs(load.total), abs(load.size) * close**load.power)
        force = min(force, abs(load.total) * close / max(x1 - x0, y1 - y0))
        yield from ((place, force, close / 2) for place in load.key_points())


def _need(floor: Floor, crossing: Cell) -> int:
    """Return 0 for a smooth crossing or a point column, 1 for a mild singularity, 2 for a
    re-entrant corner of free edges, and 3 for one on walls or for a line's end."""
    cells = [floor.panels.get(cell) for cell in crossings.around(crossing)]
    lines = floor.walls or floor.beams or floor.guides
    if not lines and cells.count(cells[0]) == 4:
        return 0
    why = crossings.singularity(floor, crossing)
    if why == crossings.RE_ENTRANT:
        return 3 if crossings.on_a_line(floor, crossing) else 2
    beams = any(stretch in floor.beams for stretch in stretches_at(crossing))
    return 3 if crossings.is_strong(floor, crossing) else int(bool(why) or beams)
