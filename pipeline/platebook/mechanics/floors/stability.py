"""Find the floors that are mechanisms, and say why."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from scipy import ndimage

from platebook.errors import InputError
from platebook.mechanics.arrays import Array
from platebook.mechanics.floors.crossings import gripped, has_beam, is_bare
from platebook.structure.floor import (
    CLAMPED,
    Cell,
    Floor,
    Stretch,
    cell_name,
    corners_of,
    stretches_at,
)

_MOST_BODIES = 600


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
            for part in gripped(floor, crossing) if crossing in floor.columns else ():
                touching[crossing, part].add(body[cell])
    for stretch, beam in floor.beams.items():
        k = next(body[key] for key in (stretch, *stretch.beside) if key in body)
        parts = [0, *[1 + stretch.axis] * (beam.EI > 0), *[2 - stretch.axis] * (beam.GJ > 0)]
        for joint in ((end, part) for end in (stretch.start, stretch.end) for part in parts):
            touching[joint].add(k)
    rows = [np.zeros(size)]
    for (crossing, part), (first, *others) in touching.items():
        rows += [motion(k, crossing, part) - motion(first, crossing, part) for k in others]
        rows += [motion(first, crossing, part)] * (part in _held_parts(floor, crossing))
    for stretch in (*floor.guides, *(s for s, wall in floor.walls.items() if wall == CLAMPED)):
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
        if stretch in floor.guides and stretch in floor.beams:
            yield 2 - stretch.axis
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
