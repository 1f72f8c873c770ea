"""A floor file's walls, beams, guided lines and columns."""

from collections import defaultdict
from dataclasses import replace
from itertools import product

from platebook.inputs.floor_places import by_stretch, read_cell
from platebook.inputs.node import Node
from platebook.inputs.plate_entries import read_support
from platebook.structure.floor import (
    CLAMPED,
    SIMPLE,
    Beam,
    Cell,
    Column,
    Floor,
    cell_name,
    corners_of,
)

SLENDEREST = 500
"""The longest span beside a column, over the column's side. Beyond it round-off takes over."""

_BEAM = {"EI": "beam stiffness", "GJ": "beam stiffness", "weight": "force per length"}
_YES_OR_NO = {"true": True, "yes": True, "false": False, "no": False}
_SPRINGS, _STOREYS = ("kx", "ky"), ("height", "above", "below")
_EVERY = (-1, -1)  # stands for `all` among the crossings


def with_supports(floor: Floor, node: Node) -> Floor:
    walls, beams, guides = {}, {}, set()
    for stretch, value in by_stretch(floor, node).items():
        if isinstance(value.value, dict):
            fields = value.fields(("EI",), ("GJ", "weight", "guided"))
            if "guided" in fields and fields.pop("guided").lookup(_YES_OR_NO):
                guides.add(stretch)
            sizes = {key: part.not_negative(dimension=_BEAM[key]) for key, part in fields.items()}
            beams[stretch] = Beam(**sizes)
        elif (kind := read_support(value, (SIMPLE, CLAMPED, "free", "guided"))) == "guided":
            guides.add(stretch)
        elif kind != "free":
            walls[stretch] = kind
    return replace(floor, walls=walls, beams=beams, guides=frozenset(guides))


def with_columns(floor: Floor, node: Node) -> Floor:
    """A named crossing replaces what `all` says of it, in either order."""
    used = {crossing for cell in floor.panels for crossing in corners_of(cell)}
    used |= {end for stretch in floor.beams for end in (stretch.start, stretch.end)}
    given = _entries(floor, node)
    if every := given.pop(_EVERY, None):
        given = dict.fromkeys(sorted(used), every) | given
    given = {crossing: entry for crossing, entry in given.items() if not entry.is_word("none")}
    for crossing, entry in given.items():
        if crossing not in used:
            raise entry.error(f"no slab or beam reaches the column at {cell_name(crossing)}")
    columns = {crossing: _column(floor, crossing, entry) for crossing, entry in given.items()}
    floor = replace(floor, columns=columns)
    _check_footprints(floor, given)
    return floor


def _entries(floor: Floor, node: Node) -> dict[Cell, Node]:
    """A crossing may be listed bare and also described, but not described in two ways."""
    given: dict[Cell, Node] = {}
    for item in node.items():
        bare = replace(item, value=None)
        named = item.value.items() if isinstance(item.value, dict) else [(item.text(), bare)]
        for name, entry in named:
            if name in ("size", "E", *_SPRINGS, *_STOREYS):
                raise entry.error(f"say which columns this is for, as in {{all: {{{name}: ...}}}}")
            every = name.strip().lower() == "all"
            crossing = _EVERY if every else read_cell(floor, name, entry, "crossing")
            earlier = given.setdefault(crossing, entry)
            if earlier.plain() == entry.plain():
                continue
            described = [part for part in (earlier, entry) if part.value]
            if len(described) == 2 or any(part.is_word("none") for part in described):
                raise entry.error(f"{name} is given twice, in different ways; keep one entry")
            given[crossing] = next(iter(described), entry)
    return given


def _column(floor: Floor, crossing: Cell, node: Node) -> Column:
    if node.value is None:
        return Column()
    fields = node.fields((), ("size", *_SPRINGS, "E", *_STOREYS))
    size = _size(floor, crossing, fields["size"]) if "size" in fields else None
    if not fields.keys() & {"E", *_STOREYS}:
        springs = {k: fields[k].not_negative(dimension="moment") for k in _SPRINGS if k in fields}
        return Column(size=size, **springs)
    if fields.keys() & set(_SPRINGS):
        raise node.error("give either kx and ky, or E and the storeys' heights, but not both")
    if not (size and "E" in fields and fields.keys() & set(_STOREYS)):
        raise node.error(
            "to find its springs, a column needs size, E, and height (the storey's, above and"
            " below alike) or else above and below"
        )
    a, b = size
    stiffness = 4 * fields["E"].positive(dimension="stress") * sum(1 / L for L in _heights(fields))
    stiffness *= floor.share(crossing)
    return Column(stiffness * b * a**3 / 12, stiffness * a * b**3 / 12, size)


def _heights(fields: dict[str, Node]) -> list[float]:
    """Return the length of each column that meets the slab: two, or one at a roof."""
    sides = [fields[key] for key in ("above", "below") if key in fields]
    if "height" in fields:
        if sides:
            raise sides[0].error("give either height, or above and below, but not both")
        sides = [fields["height"]] * 2
    return [side.positive(dimension="length") for side in sides if not side.is_word("none")]


def _size(floor: Floor, crossing: Cell, node: Node) -> tuple[float, float]:
    is_pair = isinstance(node.value, list) and len(node.value) > 1
    sides = node.pair("[along x, along y]") if is_pair else node.items(1, 2)
    size = sides[0].positive(dimension="length"), sides[-1].positive(dimension="length")
    for axis, (side, lines) in enumerate(zip(size, floor.lines, strict=True)):
        k = crossing[axis]
        span = max(lines[k] - lines[max(k - 1, 0)], lines[min(k + 1, len(lines) - 1)] - lines[k])
        said = f"the column at {cell_name(crossing)} is {side:g} along {'xy'[axis]}"
        if side * SLENDEREST < span:
            raise node.error(
                f"{said}, under 1/{SLENDEREST} of the span of {span:g} beside it; check its"
                " units, or leave the size out for a point support"
            )
        if side > 2 * lines[-1]:
            raise node.error(f"{said}, and the whole floor only {lines[-1]:g}; check its units")
    return size


def _check_footprints(floor: Floor, given: dict[Cell, Node]) -> None:
    """Only footprints that reach the same bay can overlap, which keeps the time linear."""
    by_bay: dict[Cell, list[Cell]] = defaultdict(list)
    for crossing in floor.columns if any(c.size for c in floor.columns.values()) else ():
        x0, y0, x1, y1 = floor.footprint(crossing)
        for bay in product(floor.bays(0, x0, x1), floor.bays(1, y0, y1)):
            for other in by_bay[bay]:
                left, top, right, bottom = floor.footprint(other)
                if min(x1 - left, right - x0, y1 - top, bottom - y0) > floor.near:
                    raise given[crossing if floor.columns[crossing].size else other].error(
                        f"the footprints of the columns at {_described(floor, other)} and"
                        f" {_described(floor, crossing)} overlap; reduce a size, or leave one"
                        f" out with {{{cell_name(crossing)}: none}}"
                    )
            by_bay[bay].append(crossing)


def _described(floor: Floor, crossing: Cell) -> str:
    size = floor.columns[crossing].size
    return f"{cell_name(crossing)} ({'{:g} by {:g}'.format(*size) if size else 'a point'})"
