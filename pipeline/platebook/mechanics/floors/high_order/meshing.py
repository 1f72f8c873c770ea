"""The mesh of each bay, at each level of refinement.

Cells shrink towards the crossings, by more where the slab is more singular or a span is short.
A bay's mesh serves its whole row of panels and is symmetric, so each wish is folded into 0..1/2.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from math import ceil, dist, exp, log, log2
from typing import NamedTuple

from platebook.mechanics.floors import crossings
from platebook.mechanics.floors.high_order.bay_basis import BayMesh
from platebook.mechanics.floors.load_paths import LoadPaths
from platebook.structure.floor import Cell, Floor, Stretch, corners_of, sides_of, stretches_at
from platebook.structure.loads import Load, Place

LEVELS = range(-1, 4)
"""0 is the default. -1 is for floors too large for it, and grants no wishes."""

# These trade time against accuracy. `python -m benchmarks floor-accuracy` measures both.
_FIRST, _SECOND = 0.027, 0.124  # the breaks of a square panel
_RATIO = 0.2  # of each further cell towards a crossing
_FINEST = 4e-5  # of the span; round-off in the twist at a corner grows as its inverse square
_BLUR = 2.4  # first cells, at level 0: see `shear_tables`
_DECAY = 15  # a feature this many times its distance, in spans, is resolved to 1 / e
_STRENGTH = 2e-3  # a load's weaker effect gets no cells; each level halves this
_MOST_FUNCTIONS = 64  # of a bay at level 0, beyond which no load adds any


class _Focus(NamedTuple):
    """A place in a bay where the field has a feature of this width, both as fractions."""

    strength: float
    s: float
    width: float


class Meshing:
    def __init__(self, paths: LoadPaths) -> None:
        self._floor = floor = paths.floor
        self._finest = [[_FIRST * span for span in floor.spans(axis)] for axis in (0, 1)]
        self._needs = [[0] * len(bays) for bays in self._finest]
        self._faces: dict[tuple[int, int], set[float]] = defaultdict(set)
        self._foci: dict[tuple[int, int], list[_Focus]] = defaultdict(list)
        for crossing in crossings.slab_crossings(floor):
            size = _FIRST * crossings.shortest_span(floor, crossing)
            self._grade(crossing, size, _need(floor, crossing))
        for crossing in floor.columns:
            box = (
                crossings.column_patch(floor, crossing)
                if crossings.gripped(floor, crossing)
                else None
            )
            for k, face in enumerate(box or ()):
                for bay, s in self._folded(k % 2, face):
                    self._faces[bay].add(round(s, 6))
        self._add_loads(paths)

    def meshes(self, level: int) -> list[list[BayMesh]]:
        return [
            [self._mesh((axis, k), span, level) for k, span in enumerate(self._floor.spans(axis))]
            for axis in (0, 1)
        ]

    def _mesh(self, bay: tuple[int, int], span: float, level: int) -> BayMesh:
        if level < 0:
            return BayMesh((0.15,), (6, 7))
        steps = max(0, ceil(2 * log2(_FIRST * span / self._finest[bay[0]][bay[1]]) - 0.3))
        first = max(_FIRST * 0.5 ** (steps / 2), 1.1 * _FINEST)  # in steps, so bays share meshes
        second = _SECOND * (0.5 ** (steps / 4) if steps <= 2 else 1)
        count = ceil(log(first / second) / log(_RATIO) - 0.2)
        graded = [second * (first / second) ** (k / count) for k in range(count + 1)]
        need = self._needs[bay[0]][bay[1]]
        layers = (0, 1, 1, 2, 3)[need] + (level // 2 if need < 3 else level) * (need > 1)
        graded += [first * _RATIO ** (k + 1) for k in range(layers)]
        fixed: list[float] = []
        for s in sorted(self._faces[bay], reverse=True):
            _insert(fixed, s, 0.05 * s + _FINEST)
        faces = list(fixed)
        for s in faces:
            _insert(fixed, 1.7 * s, 0.4 * s)
        grade = partial(_graded, graded, level, first, need > 1, max(faces, default=0))
        mesh = grade(fixed)
        for strength, s, width in sorted(self._foci[bay], reverse=True):
            if strength < _STRENGTH * 0.5**level or mesh.size > _MOST_FUNCTIONS * (1 + level / 4):
                break
            before = len(fixed)
            _insert(fixed, s, max(width, 0.002 / strength**0.5) / 2)
            ring = max(1.5 * width, 0.08 * 0.4**level * max(1, 0.03 / strength))
            while ring < 0.15:
                for side in (s - ring, s + ring):
                    _insert(fixed, min(side, 1 - side), 0.5 * ring)
                ring *= 3
            mesh = grade(fixed) if len(fixed) > before else mesh
        return mesh

    def _grade(self, crossing: Cell, size: float, need: int = 0) -> None:
        for finest, most, line in zip(self._finest, self._needs, crossing, strict=True):
            for bay in range(max(line - 1, 0), min(line + 1, len(finest))):
                finest[bay], most[bay] = min(finest[bay], size), max(most[bay], need)

    def _folded(self, axis: int, at: float) -> Iterator[tuple[tuple[int, int], float]]:
        lines = self._floor.lines[axis]
        for bay in self._floor.bays(axis, at, at):
            s = (at - lines[bay]) / (lines[bay + 1] - lines[bay])
            yield (axis, bay), min(s, 1 - s)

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
        if strength < _STRENGTH * 0.5 ** LEVELS[-1]:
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
            if strength > 10 * _STRENGTH:
                self._grade(crossing, (dist(place, floor.place(crossing)) + size) / 2)

    def _focus(self, stretch: Stretch, place: Place, strength: float, width: float) -> None:
        length = self._floor.length(stretch)
        s = (place[stretch.axis] - self._floor.place(stretch.start)[stretch.axis]) / length
        strength *= exp(-_DECAY * width / length)
        if strength > _STRENGTH * 0.5 ** LEVELS[-1] and min(s, 1 - s) > _FINEST:
            bay = stretch.axis, stretch.start[stretch.axis]
            self._foci[bay].append(_Focus(min(strength, 1), min(s, 1 - s), width / length))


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


def _insert(breaks: list[float], s: float, clear: float) -> None:
    s = min(s, 0.4995)
    if s > clear and all(abs(s - other) > clear for other in breaks):
        breaks.append(s)


def _need(floor: Floor, crossing: Cell) -> int:
    """Return 0 for a smooth crossing or a point column, 1 for a mild singularity, 2 for a
    re-entrant corner of free edges, 3 for a line's end, and 4 for a re-entrant corner on walls."""
    cells = [floor.panels.get(cell) for cell in crossings.around(crossing)]
    lines = floor.walls or floor.beams or floor.guides
    if not lines and cells.count(cells[0]) == 4:
        return 0
    why = crossings.singularity(floor, crossing)
    if why == crossings.RE_ENTRANT:
        return 4 if crossings.on_a_line(floor, crossing) else 2
    beams = any(stretch in floor.beams for stretch in stretches_at(crossing))
    return 3 if crossings.is_strong(floor, crossing) else int(bool(why) or beams)


def _graded(
    graded: Sequence[float],
    level: int,
    first: float,
    rough: bool,
    face: float,
    fixed: Sequence[float],
) -> BayMesh:
    """Wide cells get a higher degree, as do those by a singular place or a column's face."""
    breaks = list(fixed)
    for s in graded:
        _insert(breaks, s, max(0.3 * s, _FINEST))
    breaks.sort()
    degrees = []
    for low, high in pairwise([0, *breaks, 1 - breaks[-1]]):
        if high < 1.3 * first and low >= 1.01 * face:  # within the zone round a singular crossing
            degrees.append(
                4 + level // 2 + (high > 0.7 * first) * (level % 2 + (rough and low > 0))
            )
            continue
        steep = low and (high > 1.8 * low) + (high > 3 * low) * (1 + rough)
        least = max(4 + int(steep), 6 if low < 1.01 * face else 0)
        degrees.append(level + max(least, round(3.3 + 6.4 * (high - low))))
    return BayMesh(tuple(breaks), tuple(degrees), tuple(sorted(fixed)), _BLUR * 0.8**level * first)
