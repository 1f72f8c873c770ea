"""Panels, crossings, lines and points, as a floor file names them."""

import re
from bisect import bisect_left

from platebook.inputs.node import Node
from platebook.structure.floor import Cell, Floor, Stretch, cell_name, letters


def read_cell(floor: Floor, name: str, node: Node, kind: str) -> Cell:
    """`kind` is panel or crossing."""
    across, down = (len(lines) - (kind == "panel") for lines in floor.lines)
    found = re.fullmatch(r"([A-Z]{1,2})([0-9]{1,3})", name.strip().upper())
    if not found or _index(found[1]) >= across or not 1 <= int(found[2]) <= down:
        last = cell_name((across - 1, down - 1))
        raise node.error(f"there is no {kind} {name[:40]!r}; they run from A1 to {last}")
    return _index(found[1]), int(found[2]) - 1


def _index(name: str) -> int:
    return sum((ord(c) - ord("A") + 1) * 26**k for k, c in enumerate(reversed(name))) - 1


def by_stretch(floor: Floor, node: Node) -> dict[Stretch, Node]:
    """A named stretch overrides its whole line, in either order. Two stretches may not overlap."""
    lines: dict[Stretch, Node] = {}
    parts: dict[Stretch, Node] = {}
    for name, value in node.entries().items():
        target = parts if re.search("[-–]", name) else lines
        for stretch in _stretches(floor, name, value):
            if stretch in target:
                raise value.error(f"{stretch.name} is already given by {target[stretch].key}")
            target[stretch] = value
    return dict(sorted((lines | parts).items()))


def _stretches(floor: Floor, name: str, node: Node) -> list[Stretch]:
    ends = re.split("[-–]", name)
    if len(ends) == 2:
        start, end = sorted(read_cell(floor, part, node, "crossing") for part in ends)
    else:
        start, end = _line_ends(floor, name, node)
    if (start[0] == end[0]) == (start[1] == end[1]):
        raise node.error(f"the stretch {name!r} must join two crossings on one line")
    if start[0] == end[0]:
        return [Stretch((start[0], j), 1) for j in range(start[1], end[1])]
    return [Stretch((i, start[1]), 0) for i in range(start[0], end[0])]


def _line_ends(floor: Floor, name: str, node: Node) -> tuple[Cell, Cell]:
    (across, down), word = map(len, floor.lines), name.strip().upper()
    if re.fullmatch("[A-Z]{1,2}", word) and (i := _index(word)) < across:
        return (i, 0), (i, down - 1)
    if re.fullmatch("[1-9][0-9]{0,2}", word) and (j := int(word) - 1) < down:
        return (0, j), (across - 1, j)
    raise node.error(
        f"there is no line {name[:40]!r}; the lines are A to {letters(across - 1)} and"
        f" 1 to {down}, and a stretch is written like A1-A2"
    )


def read_place(floor: Floor, node: Node) -> tuple[float, float]:
    """Read a point, and put it exactly on a line that it misses by round-off."""
    point, near = node.in_system(floor.units).point(dimension="length"), floor.near
    if not all(-near <= s <= size + near for s, size in zip(point, floor.size, strict=True)):
        raise node.error(
            "the point ({:g}, {:g}) is off the slab, which covers x from 0 to {:g}"
            " and y from 0 to {:g}".format(*point, *floor.size)
        )

    def snapped(s: float, lines: tuple[float, ...]) -> float:
        line = lines[min(bisect_left(lines, s - near), len(lines) - 1)]
        return line if abs(line - s) <= near else s

    x, y = map(snapped, point, floor.lines)
    return x, y


def slab_point(floor: Floor, node: Node) -> tuple[float, float]:
    x, y = read_place(floor, node)
    if not floor.panels_at(x, y):
        raise node.error(f"the point ({x:g}, {y:g}) is off the slab, in an opening")
    return x, y


def points_in(node: Node) -> list[Node]:
    """Return a list of points. One point stands for a list of one."""
    first = node.value[0] if isinstance(node.value, list) and node.value else node
    is_text = isinstance(first.value, str) and not first.is_word("none")
    is_one = is_text and (first is node or ", " not in str(first.value))
    return [node] if is_one else node.items(0, 1000)
