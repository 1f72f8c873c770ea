"""Read and check an outline file."""

from dataclasses import replace

from shapely import LinearRing, Point, Polygon, is_valid_reason

from platebook.inputs.document import with_units
from platebook.inputs.floor_places import points_in
from platebook.inputs.node import Node, file_title
from platebook.inputs.plate_entries import read_slab, read_support
from platebook.structure.outline import Outline, Ring

MOST_CORNERS = 500
MOST_HOLES = 50
_LOADS = {"uniform": "pressure", "point": "force"}


def read_outline(root: Node) -> Outline:
    root = with_units(root)
    fields = root.fields(
        ("outline", "edges", "slab", "load"), ("holes", "report_at", "grid", "title", "units")
    )
    corners = _ring(fields["outline"])
    holes = tuple(_holes(fields["holes"], corners)) if "holes" in fields else ()
    words = fields["edges"].items(1)
    if len(words) not in (1, len(corners)):
        raise fields["edges"].expected(
            f"clamped, simple, or one word for each of {len(corners)} sides"
        )
    clamped = tuple(read_support(word, ("clamped", "simple")) == "clamped" for word in words)
    clamped *= len(corners) // len(words)
    slab = read_slab(fields["slab"])
    if slab.Ex != slab.Ey:
        raise fields["slab"].error("the simplified method cannot model different Ex and Ey")
    loads = fields["load"].items(1, 1)[0].fields((), _LOADS)
    if len(loads) != 1:
        raise fields["load"].expected("{uniform: q} or {point: P}")
    title = fields["title"].text() if "title" in fields else file_title(root.source)
    (size,) = (node.number(dimension=_LOADS[kind]) for kind, node in loads.items())
    outline = Outline(root.source, title, corners, clamped, holes, slab, size, "uniform" in loads)
    outline = replace(outline, units=root.units)
    if node := fields.get("report_at"):
        points = (plate_point(outline, item) for item in points_in(node))
        outline = replace(outline, report_at=tuple(dict.fromkeys(points)))
    if (node := fields.get("grid")) and not node.is_word("none"):
        across, down = node.pair("the intervals along x and along y")
        outline = replace(outline, grid=(across.whole(2, 60), down.whole(2, 60)))
    return outline


def plate_point(outline: Outline, node: Node) -> tuple[float, float]:
    x, y = node.in_system(outline.units).point(dimension="length")
    if Polygon(outline.corners, outline.holes).distance(Point(x, y)) > 1e-9:
        where = "in a hole" if Polygon(outline.corners).covers(Point(x, y)) else "outside the plate"
        raise node.error(f"the point ({x:g}, {y:g}) is {where}")
    return x, y


def _ring(node: Node) -> Ring:
    points = [item.point(dimension="length") for item in node.items(3, MOST_CORNERS)]
    points = points[:-1] if points[0] == points[-1] else points
    for k, point in enumerate(points):
        if point == points[k - 1]:
            raise node.error("the corner ({:g}, {:g}) is given twice in a row".format(*point))
    if len(points) < 3 or Polygon(points).convex_hull.area == 0:
        raise node.error("the corners lie on one line; they must enclose an area")
    if not LinearRing(points).is_simple:
        raise node.error(f"the outline crosses itself ({is_valid_reason(Polygon(points))})")
    return tuple(points)


def _holes(node: Node, corners: Ring) -> list[Ring]:
    first = next(iter(node.items()), None)
    is_one = first is not None and points_in(first) == [first]
    items = [node] if is_one else node.items(0, MOST_HOLES)
    holes: list[Ring] = []
    for item in items:
        hole = _ring(item)
        if not Polygon(corners).contains_properly(Polygon(hole)):
            raise item.error(
                "a hole must lie wholly inside the outline; draw a notch in the outline"
            )
        if hole not in holes:
            if any(Polygon(hole).intersects(Polygon(other)) for other in holes):
                raise item.error("two holes touch or overlap; draw them as one")
            holes.append(hole)
    return holes
