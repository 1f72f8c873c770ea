"""Find mechanisms, and the crossings where thin-plate moments are singular."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from scipy import ndimage

from platebook.errors import InputError
from platebook.mechanics.arrays import Array
from platebook.structure.floor import (
    CLAMPED,
    Cell,
    Floor,
    Stretch,
    cell_name,
    corners_of,
    stretches_at,
)

POINT_COLUMN = "a point column"
ROUGH_ZONE = 1 / 5
"""Of the short side: nearer than this to a singular crossing, moments are less accurate."""

_MOST_BODIES = 600


def around(crossing: Cell) -> tuple[Cell, Cell, Cell, Cell]:
    """Return the cells that touch a crossing, clockwise from the top left."""
    return corners_of((crossing[0] - 1, crossing[1] - 1))


def has_beam(floor: Floor, stretch: Stretch) -> bool:
    return stretch in floor.beams and floor.beams[stretch].EI > 0


def is_bare(floor: Floor, stretch: Stretch) -> bool:
    return not any(cell in floor.panels for cell in stretch.beside)


def check_stability(floor: Floor) -> None:
    """Treat each joined piece of slab, and each beam with no slab, as a rigid body."""
    present = np.zeros([len(lines) for lines in floor.lines], dtype=bool)
    present[tuple(zip(*floor.panels, strict=True))] = True
    labels, count = ndimage.label(present)
    bare = [stretch for stretch in floor.beams if is_bare(floor, stretch)]
    for stretch in bare:
        if not has_beam(floor, stretch):
            raise InputError(f"{floor.source}: the beam {stretch.name} has no slab and no EI")
    if count + len(bare) > _MOST_BODIES:
        raise InputError(f"{floor.source}: more than {_MOST_BODIES} separate slabs and bare beams")
    body: dict[Cell | Stretch, int] = {cell: labels[cell] - 1 for cell in floor.panels}
    body |= {stretch: count + k for k, stretch in enumerate(bare)}
    size = 3 * (count + len(bare))

    def motion(k: int, crossing: Cell, part: int) -> Array:
        """Return w (part 0) or a slope (1, 2) of body k, in terms of all the bodies' motions."""
        row = np.zeros(size)
        place = np.divide(floor.place(crossing), floor.size)
        row[3 * k : 3 * k + 3] = np.eye(3)[part] if part else (1, *place)
        return row

    touching: dict[tuple[Cell, int], set[int]] = defaultdict(set)
    for cell in floor.panels:
        for crossing in corners_of(cell):
            touching[crossing, 0].add(body[cell])
    for stretch, beam in floor.beams.items():
        k = next(body[key] for key in (stretch, *stretch.beside) if key in body)
        parts = [0, *[1 + stretch.axis] * (beam.EI > 0), *[2 - stretch.axis] * (beam.GJ > 0)]
        for joint in ((end, part) for end in (stretch.start, stretch.end) for part in parts):
            touching[joint].add(k)
    rows = [np.zeros(size)]
    for (crossing, part), (first, *others) in touching.items():
        rows += [motion(k, crossing, part) - motion(first, crossing, part) for k in others]
        rows += [motion(first, crossing, part)] * (part in _held_parts(floor, crossing))
    for stretch in (s for s, wall in floor.walls.items() if wall == CLAMPED):
        slabs = (body[cell] for cell in stretch.beside if cell in body)
        rows += [motion(k, stretch.start, 2 - stretch.axis) for k in slabs]
    strengths, modes = np.linalg.eigh(np.transpose(rows) @ rows)
    loose = modes[:, strengths < 1e-13 * max(strengths[-1], 1)]
    for key, k in body.items():  # a bare beam that only spins on its axis does no harm
        ends = (key.start, key.end) if isinstance(key, Stretch) else corners_of(key)
        if loose.size and np.abs([motion(k, end, 0) @ loose for end in ends]).max() > 1e-6:
            supports = sum(np.abs(row[3 * k : 3 * k + 3]).any() for row in rows)
            raise InputError(_cause(floor, key, whole=size == 3, supported=bool(supports)))


def _held_parts(floor: Floor, crossing: Cell) -> Iterator[int]:
    if column := floor.columns.get(crossing):
        yield from (part for part, held in enumerate((True, column.kx, column.ky)) if held)
    for stretch in stretches_at(crossing):
        if stretch in floor.walls:
            yield from (0, 1, 2) if floor.walls[stretch] == CLAMPED else (0, 1 + stretch.axis)


def _cause(floor: Floor, key: Cell | Stretch, whole: bool, supported: bool) -> str:
    if isinstance(key, Stretch):
        what = f"the beam {key.name} is loose"
    else:
        what = "it has too few supports" if whole else f"panel {cell_name(key)} is loose"
    why = (
        "it can turn, since all that holds it lies on one line"
        if supported
        else "nothing holds it up"
    )
    return f"{floor.source}: the floor is a mechanism: {what}; {why}. Add a column or a wall"


def singular_crossings(floor: Floor) -> dict[Cell, str]:
    crossings = sorted({crossing for cell in floor.panels for crossing in corners_of(cell)})
    return {crossing: why for crossing in crossings if (why := _singularity(floor, crossing))}


def _singularity(floor: Floor, crossing: Cell) -> str:
    slabs = [floor.panels.get(cell) for cell in around(crossing)]
    stretches = [s for s in stretches_at(crossing) if not is_bare(floor, s)]
    carried = [s for s in stretches if s in floor.walls or has_beam(floor, s)]
    present = [slab for slab in slabs if slab]
    if not carried and any(s in floor.walls or s in floor.beams for s in stretches_at(crossing)):
        return "the end of a beam or wall" if len(present) > 1 else ""
    if crossing in floor.columns and not carried:
        return POINT_COLUMN
    if len(present) == 3 or (len(present) == 2 and bool(slabs[0]) == bool(slabs[2])):
        return "a re-entrant corner"
    if not carried:
        straight = (slabs[0], slabs[2]) in ((slabs[1], slabs[3]), (slabs[3], slabs[1]))
        return "" if straight or len(set(present)) == 1 else "a corner of a change in the slab"
    free = [
        s for s in stretches if s not in carried and not all(c in floor.panels for c in s.beside)
    ]
    for stretch in carried:
        onward = [s for s in stretches if s.axis == stretch.axis and s != stretch]
        across = [s for s in carried if s.axis != stretch.axis]
        wall = floor.walls.get(stretch)
        if onward and onward[0] not in carried and not across:
            return "the end of a beam or wall"
        if wall == CLAMPED and onward and floor.walls.get(onward[0]) != CLAMPED and not across:
            return "the end of a clamped line"
        restrains = wall == CLAMPED or all(cell in floor.panels for cell in stretch.beside)
        restrains |= stretch in floor.beams and floor.beams[stretch].GJ > 0
        if (
            restrains
            and any(s.axis != stretch.axis for s in free)
            and any(s.poisson for s in present)
        ):
            return "a restrained edge that meets a free one"
    return ""
