"""Sketches of a plate as plain shapes, which pages and sheets both draw."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import repeat
from math import dist
from typing import NamedTuple

from platebook.publish.places import At, Where
from platebook.structure.floor import Floor, letters
from platebook.structure.loads import Load, Place
from platebook.structure.plate import LEFT, SIDES, TOP
from platebook.tables.model import Drawn, PointSketch, Table

_OUTWARD = ((0, -1), (1, 0), (0, 1), (-1, 0))
_AROUND = (*_OUTWARD, (0.7, -0.7), (0.7, 0.7), (-0.7, 0.7), (-0.7, -0.7))
_MOST_LABELLED = 7  # points on an edge; more leave no room for every name


class Shape(NamedTuple):
    """A line through the points. With only one, it is a text, or a dot if it has a radius."""

    style: str
    points: tuple[Place, ...]
    text: str = ""
    radius: float = 0
    name: str = ""  # of the rows and columns that it stands for


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    def at(self, x: float, y: float, dx: float = 0, dy: float = 0) -> Place:
        """Return the place at these fractions of the sides, and then so many pixels on."""
        return round(self.x + x * self.width + dx, 1), round(self.y + y * self.height + dy, 1)

    def along(self, side: int, share: float, out: float = 0) -> Place:
        x, y = ((share, 0), (1, share), (share, 1), (0, share))[side]
        return self.at(x, y, *(out * step for step in _OUTWARD[side]))


class Drawing(NamedTuple):
    width: float
    height: float
    plate: Box
    shapes: tuple[Shape, ...]


@lru_cache(256)
def edge_sketch(drawn: Drawn) -> Drawing:
    box = Box(16, 16, 60, 52)
    letters = (Shape("", (box.along(k, 0.5, 10),), kind) for k, kind in enumerate(drawn.edges))
    across = Shape("side", (box.at(0.55, 0.22),), f"{drawn.across} →")
    down = Shape("side", (box.at(0.27, 0.7),), f"{drawn.down} ↓")
    return Drawing(92, 84, box, (*_plate(drawn.edges, box), *letters, across, down))


def table_sketch(table: Table, found: Mapping[str, Where]) -> Drawing | None:
    """Draw the plate with whatever the table knows: its loads, and where its values act."""
    drawn = table.drawn or Drawn(table.subject.edges)
    if not drawn.edges:
        return None
    if not (found or table.loads):
        return edge_sketch(drawn)
    tags = tuple({(where.drawn, where.tag): None for where in found.values() if where.tag})
    return loaded_sketch(drawn, table.subject.aspect or 1, table.loads, load_symbol(table), tags)


def load_symbol(table: Table) -> str:
    """A pressure is called P, if its table is for its total."""
    return "P" * any("P" in text for text in table.multipliers[0])


@lru_cache(256)
def loaded_sketch(
    drawn: Drawn,
    aspect: float,
    loads: tuple[Load, ...],
    symbol: str,
    tags: tuple[tuple[At, str], ...] = (),
) -> Drawing:
    shape = min(max(aspect, 0.6), 1.5)
    box = Box(36, 34, round(128 / max(shape, 1)), round(128 * min(shape, 1)))
    below = bool(loads) and _varies_across(loads)
    slab, *edges = _plate(drawn.edges, box)
    shapes = [slab, *(_in_plan(load, box, aspect) for load in loads), *edges]
    shapes += [Shape("", (box.along(k, 0.5, 16),), kind) for k, kind in enumerate(drawn.edges)]
    shapes += _dimensions(drawn, box, 27)
    shapes += _profiles(loads, box, aspect, 0 if below else 1, symbol)
    shapes += _tags(tags, box)
    right, bottom = box.at(1, 1, 72 if loads and not below else 26, 68 if below else 26)
    return Drawing(right, bottom, box, tuple(shapes))


def point_sketch(sketch: PointSketch) -> Drawing:
    edges, n, shape = sketch.plate.edges, sketch.points, min(max(sketch.plate.aspect, 0.7), 1.4)
    side = 270 if n else 150
    box = Box(62, 48, round(side / max(shape, 1)), round(side * min(shape, 1)))
    shapes = [*_plate(edges, box), *_dimensions(Drawn(edges), box, 42 if n else 36, 54)]
    for k, kind in enumerate(edges):
        if kind == "C" and n:
            shapes += _edge_points(k, n, box)
        else:
            text = kind if n or kind != "C" else SIDES[k]
            shapes.append(
                Shape("line", (box.along(k, 0.5, 26 if k % 2 and text != kind else 16),), text)
            )
    if n:
        shapes += _load_points(n, box)
        for name, x, y in (("TL", 0, 0), ("TR", 1, 0), ("BR", 1, 1), ("BL", 0, 1)):
            shapes.append(Shape("spot", (box.at(x, y),), radius=1, name=name))
            shapes.append(Shape("side", (box.at(x, y, 32 * x - 16, 28 * y - 14),), name, name=name))
        shapes.append(Shape("spot", (box.at(0.5, 0.5),), radius=1, name="centre"))
    return Drawing(*box.at(1, 1, 48, 28), box, tuple(shapes))


def floor_sketch(floor: Floor) -> Drawing:
    """Draw a floor's panels, grid lines and supports."""
    (a, b), styles = floor.size, {"clamped": "edge C", "simple": "edge S", "beam": "edge beam"}
    scale = min(520 / a, 300 / b)
    box = Box(34, 30, a * scale, b * scale)

    def spot(x: float, y: float) -> Place:
        return box.at(x / a, y / b)

    shapes = [
        Shape("slab", (spot(x0, y0), spot(x1, y0), spot(x1, y1), spot(x0, y1), spot(x0, y0)))
        for x0, y0, x1, y1 in map(floor.box, floor.panels)
    ]
    for stretch, kind in (dict.fromkeys(floor.beams, "beam") | floor.walls).items():
        ends = tuple(spot(*floor.place(end)) for end in (stretch.start, stretch.end))
        shapes.append(Shape(styles.get(kind, "guide"), ends))
    shapes += [Shape("spot", (spot(*floor.place(at)),), radius=4) for at in floor.columns]
    for i, x in enumerate(floor.lines[0]):
        shapes.append(Shape("line", (box.along(TOP, x / a, 18),), letters(i)))
    for j, y in enumerate(floor.lines[1], 1):
        shapes.append(Shape("line", (box.along(LEFT, y / b, 20),), str(j)))
    return Drawing(*box.at(1, 1, 14, 14), box, tuple(shapes))


def _plate(edges: str, box: Box) -> Iterator[Shape]:
    yield Shape("slab", tuple(box.at(*at) for at in ((0, 0), (1, 0), (1, 1), (0, 1), (0, 0))))
    for k, kind in enumerate(edges):
        if kind != "F":
            yield Shape(f"edge {kind}", (box.along(k, 0), box.along(k, 1)))


def _arrow(style: str, tail: Place, tip: Place) -> Shape:
    (x, y), length = tip, dist(tail, tip)
    u, v = (2.5 * (tip[k] - tail[k]) / length for k in (0, 1))
    left, right = (x - 2 * u - v, y - 2 * v + u), (x - 2 * u + v, y - 2 * v - u)
    return Shape(style, (tail, tip, left, tip, right))


def _dimensions(drawn: Drawn, box: Box, above: float, beside: float = 0) -> Iterator[Shape]:
    beside = beside or above
    yield _arrow("guide", box.at(0, 0, 0, -above), box.at(0, 0, 16, -above))
    yield Shape("side", (box.at(0, 0, 27 + 3 * len(drawn.across), -above),), f"x, {drawn.across}")
    yield _arrow("guide", box.at(0, 0, -beside + 5), box.at(0, 0, -beside + 5, 22))
    yield Shape("side", (box.at(0, 0, -beside + 5, -9),), f"y, {drawn.down}")


def _edge_points(side: int, n: int, box: Box) -> Iterator[Shape]:
    for i in range(1, n + 1):
        name, share = f"{SIDES[side][0].upper()}{i}", i / (n + 1)
        yield Shape("spot held", (box.along(side, share),), radius=3.5, name=name)
        style = "line" if n <= _MOST_LABELLED or i in (1, n) else "line spare"
        yield Shape(style, (box.along(side, share, 19 if side % 2 else 15),), name, name=name)


def _load_points(n: int, box: Box) -> Iterator[Shape]:
    for k in range(n * n):
        name, x, y = f"P{k + 1}", (k % n + 1) / (n + 1), (k // n + 1) / (n + 1)
        yield Shape("spot", (box.at(x, y),), radius=1.8, name=name)
        shown = n < _MOST_LABELLED or k in (0, n - 1, n * n - n, n * n - 1)
        yield Shape("side" if shown else "side spare", (box.at(x, y, 0, 12),), name, name=name)


def _in_plan(load: Load, box: Box, aspect: float) -> Shape:
    points = tuple(box.at(x, y / aspect) for x, y in load.sketch().places)
    if len(points) == 1:
        return Shape("force", points, radius=4)
    return Shape("load", points) if len(points) == 2 else Shape("pressure", (*points, points[0]))


def _varies_across(loads: Sequence[Load]) -> bool:
    """Is there a load whose intensity changes along x?"""
    for sketch in (load.sketch() for load in loads):
        by_height: dict[float, float] = {}
        for (_, y), size in zip(sketch.places, sketch.intensities, strict=True):
            if by_height.setdefault(y, size) != size:
                return True
    return False


def _profiles(
    loads: Sequence[Load], box: Box, aspect: float, axis: int, symbol: str
) -> Iterator[Shape]:
    """Draw the loads in section along one axis: beside the plate for y, and under it for x."""
    side, length = (1, aspect) if axis else (2, 1)
    if loads:
        yield Shape("guide", (box.along(side, 0, 28), box.along(side, 1, 28)))
    for load in loads:
        spots, sizes = load.sketch()
        most = max(abs(other.size) for other in loads if other.symbol == load.symbol) or 1
        ends = [(spot[axis] / length, size / most) for spot, size in zip(spots, sizes, strict=True)]
        (start, first), (end, last) = min(ends), max(ends)
        count = round(7 * (end - start))
        for k in range(count + 1):
            t = k / count if count else 0.5
            share, size = start + t * (end - start), first + t * (last - first)
            arrow = box.along(side, share, 28 + 26 * abs(size)), box.along(side, share, 28)
            if abs(size) > 0.2:
                yield _arrow("arrow", *(arrow if size > 0 else arrow[::-1]))
        if end > start:
            outline = (start, 0), (start, first), (end, last), (end, 0)
            yield Shape("pressure", tuple(box.along(side, s, 28 + 26 * abs(q)) for s, q in outline))
        top = (start + end) / 2 if first == last else start if abs(first) > abs(last) else end
        yield Shape("load", (box.along(side, top, 62),), symbol or load.symbol)


def _tags(tags: Sequence[tuple[At, str]], box: Box) -> Iterator[Shape]:
    """A whole edge is numbered a quarter of the way along. A peak's letter stands aside from it."""
    taken, numbers = [], []
    for at, number in (tag for tag in tags if tag[1].isdigit()):
        if len(at) == 4:
            style, spot = "tag whole", box.at((3 * at[0] + at[2]) / 4, (3 * at[1] + at[3]) / 4)
        else:
            style, spot = "tag", box.at(*at)
        taken.append(spot)
        numbers += [Shape(style, (spot,), radius=7.5), Shape("tag", (spot,), number)]
    peaks = [(box.at(*at), letter) for at, letter in tags if letter.isalpha()]
    taken += [spot for spot, _ in peaks]
    left, top, right, bottom = *box.at(0, 0, 9, 9), *box.at(1, 1, -9, -9)
    for (x, y), letter in peaks:
        near = ((round(x + r * dx), round(y + r * dy)) for r in (19, 31, 43) for dx, dy in _AROUND)
        inside = (at for at in near if left < at[0] < right and top < at[1] < bottom)
        u, v = _clearest(inside, taken)
        taken.append((u, v))
        yield from (Shape("peak", ((x, y), (u, v))), Shape("peak", ((x, y),), radius=2.6))
        yield from (Shape("peak", ((u, v),), radius=7), Shape("peak", ((u, v),), letter))
    yield from numbers


def _clearest(spots: Iterable[Place], taken: Sequence[Place]) -> Place:
    """Return the first spot with room for a letter, or else the one with the most."""
    rooms = {}
    for spot in spots:
        rooms[spot] = min(map(dist, repeat(spot), taken))
        if rooms[spot] >= 15:
            break
    return max(rooms, key=rooms.__getitem__)
