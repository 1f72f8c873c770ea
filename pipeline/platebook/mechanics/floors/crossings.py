"""What meets at each crossing of a floor, and whether thin-plate theory is singular there."""

from platebook.structure.floor import (
    CLAMPED,
    Cell,
    Floor,
    Stretch,
    corners_of,
    stretches_at,
)
from platebook.structure.loads import Box

POINT_COLUMN = "a point column"
POINT_SPRING = "a point column's spring"
RE_ENTRANT = "a re-entrant corner"
LINE_END = "the end of a beam or wall"
CLAMPED_END = "the end of a clamped line"
GUIDED_END = "the end of a guided line"
SLAB_CHANGE = "a corner of a change in the slab"
RESTRAINED_FREE = "a restrained edge that meets a free one"

NOMINAL_SIZE = 1 / 20
"""Of the shortest span beside it: the patch of slab that a point column's spring turns.

A thin plate gives no resistance to a moment at a point, so some size must be assumed.
"""


def around(crossing: Cell) -> tuple[Cell, Cell, Cell, Cell]:
    """Return the cells that touch a crossing, clockwise from the top left."""
    return corners_of((crossing[0] - 1, crossing[1] - 1))


def slab_crossings(floor: Floor) -> list[Cell]:
    return sorted({crossing for cell in floor.panels for crossing in corners_of(cell)})


def has_beam(floor: Floor, stretch: Stretch) -> bool:
    return stretch in floor.beams and floor.beams[stretch].EI > 0


def twists(floor: Floor, stretch: Stretch) -> bool:
    return stretch in floor.beams and floor.beams[stretch].GJ > 0


def is_carried(floor: Floor, stretch: Stretch) -> bool:
    return stretch in floor.walls or has_beam(floor, stretch)


def is_bare(floor: Floor, stretch: Stretch) -> bool:
    first, second = stretch.beside
    return first not in floor.panels and second not in floor.panels


def is_restrained(floor: Floor, stretch: Stretch) -> bool:
    """Whether a moment can pass across it."""
    return holds_slope(floor, stretch, 1 - stretch.axis) or all(
        cell in floor.panels for cell in stretch.beside
    )


def holds_slope(floor: Floor, stretch: Stretch, axis: int) -> bool:
    """Whether its wall, beam or guide resists the slope along an axis."""
    if stretch.axis == axis:
        return is_carried(floor, stretch)
    return floor.walls.get(stretch) == CLAMPED or stretch in floor.guides or twists(floor, stretch)


def is_free(floor: Floor, stretch: Stretch) -> bool:
    return floor.is_edge(stretch) and not (
        is_carried(floor, stretch) or is_restrained(floor, stretch)
    )


def is_seamless(floor: Floor, stretch: Stretch) -> bool:
    """Whether one slab runs on across it, with nothing under it."""
    first, second = map(floor.panels.get, stretch.beside)
    plain = not (stretch in floor.walls or stretch in floor.beams or stretch in floor.guides)
    return plain and first is not None and first == second


def on_a_line(floor: Floor, crossing: Cell) -> bool:
    return any(is_carried(floor, stretch) for stretch in stretches_at(crossing))


def shortest_span(floor: Floor, crossing: Cell) -> float:
    """Of the panels that touch it, or 0 if none does."""
    xs, ys = floor.lines
    cells = (cell for cell in around(crossing) if cell in floor.panels)
    return min((min(xs[i + 1] - xs[i], ys[j + 1] - ys[j]) for i, j in cells), default=0.0)


def averaging_width(floor: Floor, crossing: Cell) -> float:
    return floor.average_width or shortest_span(floor, crossing) / 2


def held_at_end(floor: Floor, wall: Stretch, crossing: Cell) -> list[int]:
    """A wall with no slab holds w at its end (0), and those slopes (1, 2) that a beam resists."""
    beams = [s for s in stretches_at(crossing) if s in floor.beams]
    axes = (k for k in (0, 1) if any(holds_slope(floor, s, k) for s in beams))
    return [0, *(1 + axis for axis in axes if holds_slope(floor, wall, axis))]


def hinged_panel(floor: Floor, crossing: Cell) -> Cell | None:
    """Of two panels that touch only at a bare corner, the second. No moment passes a point."""
    cells = [cell for cell in around(crossing) if cell in floor.panels]
    if len(cells) != 2 or cells[0][0] == cells[1][0] or cells[0][1] == cells[1][1]:
        return None
    return None if any(s in floor.beams for s in stretches_at(crossing)) else cells[1]


def column_patch(floor: Floor, crossing: Cell) -> Box | None:
    """Return the part of the plan that a column grips, if it grips more than a point."""
    column, (x, y) = floor.columns[crossing], floor.place(crossing)
    if not (column.size or column.kx or column.ky) or not shortest_span(floor, crossing):
        return None
    half = NOMINAL_SIZE * shortest_span(floor, crossing) / 2
    return floor.footprint(crossing) if column.size else (x - half, y - half, x + half, y + half)


def gripped(floor: Floor, crossing: Cell) -> list[int]:
    """Return the parts that a column holds through its footprint, and not at the crossing."""
    column = floor.columns[crossing]
    guided = {2 - s.axis for s in stretches_at(crossing) if s in floor.guides}
    held = (part for part, k in enumerate((True, column.kx, column.ky)) if k and part not in guided)
    return [part for part in held if not _at_point(floor, crossing, part)]


def _at_point(floor: Floor, crossing: Cell, part: int) -> bool:
    """A wall or a beam takes a column's force, and its moment in their own plane, at a point."""
    if not part:
        return on_a_line(floor, crossing) or not floor.columns[crossing].size
    return any(holds_slope(floor, stretch, part - 1) for stretch in stretches_at(crossing))


def is_free_corner(floor: Floor, crossing: Cell) -> bool:
    """Whether two free edges meet there, and a force at the point can only twist the slab."""
    edges = [s for s in stretches_at(crossing) if not is_bare(floor, s)]
    return len(edges) == 2 and all(is_free(floor, stretch) for stretch in edges)


def has_jump(floor: Floor, crossing: Cell) -> bool:
    """Whether a beam's curvature or torque may jump there. The slab's moments then have no one
    value at the point, though they are bounded."""
    meeting, column = stretches_at(crossing), floor.columns.get(crossing)
    for beam in (s for s in meeting if s in floor.beams):
        if any(is_bare(floor, s) and is_carried(floor, s) for s in meeting):
            return True
        in_line = (s for s in meeting if s.axis == beam.axis and not is_bare(floor, s))
        if len({(b := floor.beams.get(s)) and (b.EI, b.GJ) for s in in_line}) > 1:
            return True
        across = [s for s in meeting if s.axis != beam.axis]
        taken = any(
            s in floor.beams or (s in floor.walls and is_restrained(floor, s)) for s in across
        )
        if twists(floor, beam) and (taken or (column and (column.kx or column.ky))):
            return True
    return False


def is_strong(floor: Floor, crossing: Cell) -> bool:
    """Whether the moments grow towards it as a power of the distance."""
    return singularity(floor, crossing) in (RE_ENTRANT, LINE_END, CLAMPED_END, GUIDED_END)


def singular_crossings(floor: Floor) -> dict[Cell, str]:
    found = {}
    for at in slab_crossings(floor):
        is_point = at in floor.columns and not floor.columns[at].size
        why = POINT_COLUMN if is_point and not on_a_line(floor, at) else singularity(floor, at)
        if is_point and why in ("", RESTRAINED_FREE) and gripped(floor, at):
            why = POINT_SPRING  # the moments round it would follow the size that is assumed
        if why:
            found[at] = why
    return found


def singularity(floor: Floor, crossing: Cell) -> str:
    """Return what makes it singular, but for a column."""
    slabs = [floor.panels.get(cell) for cell in around(crossing)]
    stretches = [s for s in stretches_at(crossing) if not is_bare(floor, s)]
    carried = [s for s in stretches if is_carried(floor, s)]
    present = [slab for slab in slabs if slab]
    outside = [s for s in stretches_at(crossing) if s not in stretches]
    for axis in (0, 1):  # a beam with no slab would turn the slab at a point
        if any(s in floor.beams and holds_slope(floor, s, axis) for s in outside) and not any(
            holds_slope(floor, s, axis) for s in stretches
        ):
            return LINE_END
    if not carried and any(s in floor.walls or s in floor.beams for s in stretches_at(crossing)):
        return "" if is_free_corner(floor, crossing) else LINE_END
    if len(present) == 3 or (len(present) == 2 and bool(slabs[0]) == bool(slabs[2])):
        return RE_ENTRANT
    for stretch in stretches:
        if why := _line_end(floor, stretch, stretches):
            return why
    if _slab_changes(floor, stretches):
        return SLAB_CHANGE
    ends = any(meets_free_edge(floor, stretch, crossing) for stretch in carried)
    return RESTRAINED_FREE if ends and any(slab.poisson for slab in present) else ""


def _slab_changes(floor: Floor, meeting: list[Stretch]) -> bool:
    """A joint is smooth on a wall, running straight on, or ending on a simple or guided edge."""
    joints = [s for s in meeting if len({floor.panels.get(cell) for cell in s.beside} - {None}) > 1]

    def is_smooth(s: Stretch) -> bool:
        simple = s in floor.walls and not is_restrained(floor, s)
        return simple or is_seamless(floor, s) or (s in floor.guides and floor.is_edge(s))

    axes = {joint.axis for joint in joints if joint not in floor.walls}
    return any(not is_smooth(s) for axis in axes for s in meeting if s.axis != axis)


def _line_end(floor: Floor, stretch: Stretch, meeting: list[Stretch]) -> str:
    onward = next((s for s in meeting if s.axis == stretch.axis and s != stretch), None)
    across = [s for s in meeting if s.axis != stretch.axis]
    if onward is None or all(floor.walls.get(s) == CLAMPED for s in across):
        return ""
    if is_carried(floor, stretch) and not is_carried(floor, onward):
        return LINE_END
    if floor.walls.get(stretch) == CLAMPED != floor.walls.get(onward):
        return CLAMPED_END
    return GUIDED_END if stretch in floor.guides and onward not in floor.guides else ""


def meets_free_edge(floor: Floor, stretch: Stretch, crossing: Cell) -> bool:
    """Whether it is a restrained wall or beam that ends square on an unsupported edge."""
    across = (s for s in stretches_at(crossing) if s.axis != stretch.axis and floor.is_edge(s))
    ends = any(not is_carried(floor, s) and s not in floor.guides for s in across)
    return ends and is_carried(floor, stretch) and is_restrained(floor, stretch)
