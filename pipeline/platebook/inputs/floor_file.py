"""Read and check a floor file."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import accumulate
from pathlib import PurePath

from platebook.inputs.load_entries import MOST_LOADS, Surface, read_load
from platebook.inputs.node import Node
from platebook.inputs.plate_entries import ASPECTS, read_slab
from platebook.structure.floor import (
    CLAMPED,
    SIMPLE,
    Beam,
    Cell,
    Column,
    Floor,
    Joint,
    Stretch,
    cell_name,
    corners_of,
    letters,
    stretches_at,
)
from platebook.structure.loads import Box, Load

MOST_SPANS = 200
MOST_PANELS = 2500
MOST_EDGE_POINTS = 47
MOST_PIECES = 100_000  # of loads, once they are cut at the grid lines

_OPTIONAL = (
    *("title", "panels", "supports", "columns", "loads", "report_at", "edge_points"),
    *("average_width", "element_size", "joints", "grid"),
)
_WALLS = {"simple": SIMPLE, "simply supported": SIMPLE, "clamped": CLAMPED, "fixed": CLAMPED}


def read_floor(root: Node) -> Floor:
    fields = root.fields(("spans", "slab"), _OPTIONAL)
    title = fields["title"].text() if "title" in fields else PurePath(root.source).stem
    floor = _panels(Floor(root.source, title, _lines(fields["spans"]), {}), fields)
    if "supports" in fields:
        floor = _supports(floor, fields["supports"])
    if "columns" in fields:
        floor = replace(floor, columns=dict(_columns(floor, fields["columns"])))
    if "loads" in fields:
        floor = replace(floor, loads=tuple(_loads(floor, fields["loads"])))
    if "report_at" in fields:
        points = (slab_point(floor, node) for node in points_in(fields["report_at"]))
        floor = replace(floor, report_at=tuple(dict.fromkeys(points)))
    return _settings(floor, fields)


def points_in(node: Node) -> list[Node]:
    """Return a list of points. One point stands for a list of one."""
    is_one = isinstance(node.value, list) and node.value and isinstance(node.value[0].value, str)
    return [node] if is_one else node.items(0, 1000)


def slab_point(floor: Floor, node: Node) -> tuple[float, float]:
    x, y = _place(floor, node)
    if not floor.panels_at(x, y):
        raise node.error(f"the point ({x:g}, {y:g}) is off the slab, in an opening")
    return x, y


def _lines(node: Node) -> tuple[tuple[float, ...], tuple[float, ...]]:
    fields = node.fields(("x", "y"), ())
    x, y = ([span.positive() for span in fields[axis].items(1, MOST_SPANS)] for axis in "xy")
    if len(x) * len(y) > MOST_PANELS:
        raise node.error(f"found {len(x) * len(y):,} panels; the limit is {MOST_PANELS:,}")
    return tuple(accumulate(x, initial=0.0)), tuple(accumulate(y, initial=0.0))


def _panels(floor: Floor, fields: dict[str, Node]) -> Floor:
    slab = read_slab(fields["slab"])
    across, down = (range(len(lines) - 1) for lines in floor.lines)
    panels = {(i, j): slab for j in down for i in across}
    seen: set[Cell] = set()
    for name, node in (fields["panels"].entries() if "panels" in fields else {}).items():
        cell = _cell(floor, name, node, "panel")
        if cell in seen:
            raise node.error(f"panel {cell_name(cell)} is given twice")
        seen.add(cell)
        if isinstance(node.value, dict):
            panels[cell] = read_slab(node, slab)
        elif node.is_word("opening"):
            del panels[cell]
        else:
            raise node.expected("opening, or slab values such as {thickness: 0.25}")
    if not panels:
        raise fields["panels"].error("every panel is an opening; at least one must be slab")
    for cell in panels:
        x0, y0, x1, y1 = floor.box(cell)
        if max(x1 - x0, y1 - y0) > 10 * ASPECTS[1] * min(x1 - x0, y1 - y0) * (1 + 1e-9):
            raise fields["spans"].error(
                f"panel {cell_name(cell)} is {x1 - x0:g} by {y1 - y0:g};"
                f" one side may be at most {10 * ASPECTS[1]:g} times the other"
            )
    return replace(floor, panels=panels)


def _cell(floor: Floor, name: str, node: Node, kind: str) -> Cell:
    across, down = (len(lines) - (kind == "panel") for lines in floor.lines)
    found = re.fullmatch(r"([A-Z]{1,2})([0-9]{1,3})", name.strip().upper())
    names = [letters(i) for i in range(across)]
    if not found or found[1] not in names or not 1 <= int(found[2]) <= down:
        last = cell_name((across - 1, down - 1))
        raise node.error(f"there is no {kind} {name[:40]!r}; they run from A1 to {last}")
    return names.index(found[1]), int(found[2]) - 1


def _stretches(floor: Floor, name: str, node: Node) -> list[Stretch]:
    across, down = map(len, floor.lines)
    ends = re.split("[-–]", name)
    if len(ends) == 2:
        start, end = sorted(_cell(floor, part, node, "crossing") for part in ends)
    else:
        lines = {letters(i): ((i, 0), (i, down - 1)) for i in range(across)}
        lines |= {str(j + 1): ((0, j), (across - 1, j)) for j in range(down)}
        if name.strip().upper() not in lines:
            raise node.error(
                f"there is no line {name[:40]!r}; the lines are A to {letters(across - 1)} and"
                f" 1 to {down}, and a stretch is written like A1-A2"
            )
        start, end = lines[name.strip().upper()]
    if (start[0] == end[0]) == (start[1] == end[1]):
        raise node.error(f"the stretch {name!r} must join two crossings on one line")
    if start[0] == end[0]:
        return [Stretch((start[0], j), 1) for j in range(start[1], end[1])]
    return [Stretch((i, start[1]), 0) for i in range(start[0], end[0])]


def _by_stretch(floor: Floor, node: Node) -> dict[Stretch, Node]:
    """A named stretch overrides its whole line. Two stretches may not overlap."""
    lines: dict[Stretch, Node] = {}
    parts: dict[Stretch, Node] = {}
    for name, value in node.entries().items():
        target = parts if re.search("[-–]", name) else lines
        for stretch in _stretches(floor, name, value):
            if stretch in target:
                raise value.error(f"{stretch.name} is already given by {target[stretch].key}")
            target[stretch] = value
    return dict(sorted((lines | parts).items()))


def _supports(floor: Floor, node: Node) -> Floor:
    walls, beams = {}, {}
    for stretch, value in _by_stretch(floor, node).items():
        if isinstance(value.value, dict):
            fields = value.fields(("EI",), ("GJ", "weight"))
            beams[stretch] = Beam(**{key: part.not_negative() for key, part in fields.items()})
        elif wall := value.lookup(_WALLS | {"free": ""}):
            walls[stretch] = wall
    return replace(floor, walls=walls, beams=beams)


def _columns(floor: Floor, node: Node) -> Iterator[tuple[Cell, Column]]:
    used = {crossing for cell in floor.panels for crossing in corners_of(cell)}
    used |= {end for stretch in floor.beams for end in (stretch.start, stretch.end)}
    for item in node.items():
        named = item.value.items() if isinstance(item.value, dict) else [(item.text(), None)]
        for name, springs in named:
            column, at = Column(), springs or item
            if springs and springs.value is not None:
                fields = springs.fields((), ("kx", "ky"))
                column = Column(**{key: part.not_negative() for key, part in fields.items()})
            every = name.strip().lower() == "all"
            for crossing in sorted(used) if every else [_cell(floor, name, at, "crossing")]:
                if crossing not in used:
                    raise at.error(f"no slab or beam reaches the column at {cell_name(crossing)}")
                _check_springs(floor, crossing, column, at)
                yield crossing, column


def _check_springs(floor: Floor, crossing: Cell, column: Column, node: Node) -> None:
    """A thin slab offers no resistance to a moment at a point, so a spring needs a beam."""
    beams = [(s.axis, floor.beams[s]) for s in stretches_at(crossing) if s in floor.beams]
    for axis, (key, spring) in enumerate((("kx", column.kx), ("ky", column.ky))):
        if spring and not any(beam.EI if along == axis else beam.GJ for along, beam in beams):
            raise node.error(
                f"the spring {key} at {cell_name(crossing)} has no beam to act on; it needs one"
                f" with EI along {'xy'[axis]}, or with GJ along {'yx'[axis]}"
            )


def _place(floor: Floor, node: Node) -> tuple[float, float]:
    """Read a point, and put it exactly on a line that it misses by round-off."""
    point = node.point()
    if not all(
        -floor.near <= s <= size + floor.near for s, size in zip(point, floor.size, strict=True)
    ):
        raise node.error(
            "the point ({:g}, {:g}) is off the slab, which covers x from 0 to {:g}"
            " and y from 0 to {:g}".format(*point, *floor.size)
        )
    x, y = (
        next((line for line in lines if abs(line - s) <= floor.near), s)
        for s, lines in zip(point, floor.lines, strict=True)
    )
    return x, y


def _loads(floor: Floor, node: Node) -> Iterator[Load]:
    def boxes(names: Node | None) -> list[Box]:
        if names is None or names.is_word("all"):
            return [floor.box(cell) for cell in floor.panels]
        cells = dict.fromkeys(_cell(floor, n.text(), n, "panel") for n in names.items(1))
        for cell in cells:
            if cell not in floor.panels:
                raise names.error(f"the load is off the slab: {cell_name(cell)} is an opening")
        return [floor.box(cell) for cell in cells]

    shortest = min(*floor.spans(0), *floor.spans(1))
    thicknesses = {floor.box(cell): slab.thickness for cell, slab in floor.panels.items()}
    place, length = partial(_place, floor), partial(Node.positive, dimension="length")
    surface, count = Surface(floor.size, place, length, boxes, thicknesses.get, 1e-4 * shortest), 0
    for item in node.items(0, MOST_LOADS):
        for load in read_load(item, surface):
            cells = [cell for cell, _ in floor.pieces(load)]
            if None in cells:
                raise item.error("the load is off the slab: some or all of it is in an opening")
            if (count := count + len(cells)) > MOST_PIECES:
                raise item.error(f"the loads fall into more than {MOST_PIECES:,} pieces by panel")
            yield load


def _settings(floor: Floor, fields: dict[str, Node]) -> Floor:
    if node := fields.get("edge_points"):
        floor = replace(floor, edge_points=node.whole(1, MOST_EDGE_POINTS))
    if node := fields.get("average_width"):
        shortest = min(*floor.spans(0), *floor.spans(1))
        floor = replace(floor, average_width=node.number(shortest / 100, 2 * shortest))
    if node := fields.get("element_size"):
        sizes = [size.positive() for size in node.items(1, 2)]
        floor = replace(floor, element_size=(sizes[0], sizes[-1]))
    if node := fields.get("grid"):
        along, across = node.pair("the intervals along each span and across the deck")
        floor = replace(floor, grid=(along.whole(2, 200), across.whole(2, 100)))
    if node := fields.get("joints"):
        joints = {}
        for stretch, value in _by_stretch(floor, node).items():
            springs = value.fields((), ("bending", "torsion", "shear"))
            joints[stretch] = Joint(**{key: part.not_negative() for key, part in springs.items()})
        floor = replace(floor, joints=joints)
    return floor
