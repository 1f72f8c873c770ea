"""Loads, in the form that floor files and single plates share."""

from collections.abc import Callable
from dataclasses import dataclass
from math import dist

from platebook.inputs.node import Node, suggestion
from platebook.structure.loads import PRESSURES, Line, Load, Point, Pressure

Box = tuple[float, float, float, float]

MOST_LOADS = 5000
_KEYS = {
    "uniform": ((), ("panels",)),
    "varying": (("along",), ("panels", "from", "to")),
    "point": (("at",), ()),
    "line": (("from", "to"), ()),
    "patch": (("from", "to"), ()),
}


@dataclass(frozen=True)
class Surface:
    """What the loads stand on."""

    place: Callable[[Node], tuple[float, float]]
    boxes: Callable[[Node | None], list[Box]]  # of the named panels, or of all
    smallest: float  # a shorter line or narrower patch is lost in round-off


def read_load(node: Node, surface: Surface) -> list[Load]:
    entries = node.entries() if isinstance(node.value, dict) else {}
    kinds = [key for key in entries if key in _KEYS]
    if len(kinds) != 1:
        hint = "" if kinds else next(filter(None, (suggestion(k, _KEYS) for k in entries)), "")
        raise node.expected(f"one load, with one of the keys {', '.join(_KEYS)}.{hint}")
    kind = kinds[0]
    fields = node.fields((kind, *_KEYS[kind][0]), _KEYS[kind][1])
    if kind == "point":
        return [Point(fields[kind].number(), *surface.place(fields["at"]))]
    if kind == "line":
        start, end = surface.place(fields["from"]), surface.place(fields["to"])
        if dist(start, end) < surface.smallest:
            raise node.error(f"the line is shorter than {surface.smallest:g}; use a point load")
        return [Line(fields[kind].number(), *start, *end)]
    if "from" in fields or "to" in fields:
        if not ("from" in fields and "to" in fields) or "panels" in fields:
            raise node.error("give both from and to, or panels, or neither")
        xs, ys = zip(surface.place(fields["from"]), surface.place(fields["to"]), strict=True)
        if min(max(xs) - min(xs), max(ys) - min(ys)) < surface.smallest:
            raise node.error(
                f"a side of the patch is under {surface.smallest:g}; use a line or point"
            )
        boxes = [(min(xs), min(ys), max(xs), max(ys))]
    else:
        boxes = surface.boxes(fields.get("panels"))
    if kind != "varying":
        return [Pressure(fields[kind].number(), *box) for box in boxes]
    first, last = (end.number() for end in fields[kind].pair("[first, last]"))
    axis = fields["along"].lookup({"x": 0, "y": 1})
    if "from" in fields:
        start_at, end_at = (xs, ys)[axis]
    else:
        start_at, end_at = min(box[axis] for box in boxes), max(box[axis + 2] for box in boxes)
    slope = (last - first) / (end_at - start_at)
    qx, qy = slope * (1 - axis), slope * axis
    return [Pressure(first + slope * (box[axis] - start_at), *box, qx, qy) for box in boxes]


def read_fractions(node: Node) -> tuple[float, float]:
    x, y = (part.number(0, 1, "a fraction of the side, from 0 to 1") for part in node.pair())
    return x, y


def read_plate_loads(node: Node, a: float, b: float, size: float = 1.0) -> list[Load]:
    """Read one plate's loads, placed by fractions of its sides. A named load is of this `size`."""

    def place(at: Node) -> tuple[float, float]:
        x, y = read_fractions(at)
        return x * a, y * b

    def boxes(panels: Node | None) -> list[Box]:
        if panels:
            raise panels.error("a single plate has no panels to choose from")
        return [(0, 0, a, b)]

    loads: list[Load] = []
    for item in node.items(1, 100):
        if isinstance(item.value, str):
            unit = item.lookup(PRESSURES)(b)
            loads.append(Pressure(size * unit.q, 0, 0, a, b, 0, size * unit.qy))
        else:
            loads += read_load(item, Surface(place, boxes, 0.999e-4 * min(a, b)))
    return loads
