"""Read and check a floor file."""

from dataclasses import replace
from itertools import accumulate

from platebook.inputs.document import with_units
from platebook.inputs.floor_loads import with_loads
from platebook.inputs.floor_places import by_stretch, points_in, read_cell, slab_point
from platebook.inputs.floor_supports import with_columns, with_supports
from platebook.inputs.node import Node, file_title
from platebook.inputs.plate_entries import ASPECTS, read_slab
from platebook.structure.floor import Cell, Floor, Joint, cell_name

MOST_SPANS = 200
MOST_PANELS = 2500
MOST_EDGE_POINTS = 47

_OPTIONAL = (
    *("title", "units", "panels", "supports", "columns", "loads", "cases", "combinations"),
    *("report_at", "edge_points", "average_width", "element_size", "joints", "grid"),
)
_SOME = ("loads", "cases", "combinations", "element_size", "grid")  # `none` leaves these out
_JOINT = {"bending": "moment per length", "torsion": "moment per length", "shear": "pressure"}


def read_floor(root: Node) -> Floor:
    root = with_units(root)
    fields = root.fields(("spans", "slab"), _OPTIONAL)
    fields = {
        key: node for key, node in fields.items() if not (key in _SOME and node.is_word("none"))
    }
    title = fields["title"].text() if "title" in fields else file_title(root.source)
    floor = _panels(
        Floor(root.source, title, _lines(fields["spans"]), {}, units=root.units), fields
    )
    if "supports" in fields:
        floor = with_supports(floor, fields["supports"])
    if "columns" in fields:
        floor = with_columns(floor, fields["columns"])
    floor = with_loads(floor, fields)
    if "report_at" in fields:
        points = (slab_point(floor, node) for node in points_in(fields["report_at"]))
        floor = replace(floor, report_at=tuple(dict.fromkeys(points)))
    return _settings(floor, fields)


def _lines(node: Node) -> tuple[tuple[float, ...], tuple[float, ...]]:
    fields = node.fields(("x", "y"), ())
    x, y = (
        [span.positive(dimension="length") for span in fields[axis].items(1, MOST_SPANS)]
        for axis in "xy"
    )
    if len(x) * len(y) > MOST_PANELS:
        raise node.error(f"found {len(x) * len(y):,} panels; the limit is {MOST_PANELS:,}")
    return tuple(accumulate(x, initial=0.0)), tuple(accumulate(y, initial=0.0))


def _panels(floor: Floor, fields: dict[str, Node]) -> Floor:
    slab = read_slab(fields["slab"])
    across, down = (range(len(lines) - 1) for lines in floor.lines)
    panels = {(i, j): slab for j in down for i in across}
    seen: set[Cell] = set()
    for name, node in (fields["panels"].entries() if "panels" in fields else {}).items():
        cell = read_cell(floor, name, node, "panel")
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


def _settings(floor: Floor, fields: dict[str, Node]) -> Floor:
    if node := fields.get("edge_points"):
        floor = replace(floor, edge_points=node.whole(1, MOST_EDGE_POINTS))
    if node := fields.get("average_width"):
        shortest = min(*floor.spans(0), *floor.spans(1))
        width = node.number(shortest / 100, 2 * shortest, dimension="length")
        floor = replace(floor, average_width=width)
    if node := fields.get("element_size"):
        sizes = [size.positive(dimension="length") for size in node.items(1, 2)]
        floor = replace(floor, element_size=(sizes[0], sizes[-1]))
    if node := fields.get("grid"):
        along, across = node.pair("the intervals along each span and across the deck")
        floor = replace(floor, grid=(along.whole(2, 200), across.whole(2, 100)))
    if node := fields.get("joints"):
        joints = {}
        for stretch, value in by_stretch(floor, node).items():
            springs = value.fields((), _JOINT)
            joints[stretch] = Joint(
                **{key: part.not_negative(dimension=_JOINT[key]) for key, part in springs.items()}
            )
        floor = replace(floor, joints=joints)
    return floor
