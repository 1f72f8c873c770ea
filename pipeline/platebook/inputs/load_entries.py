"""Loads, in the form that floor files and single plates share."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from platebook.inputs.node import Node, suggestion
from platebook.structure.loads import LOAD_KINDS, PRESSURES, Box, Load, Place

MOST_LOADS = 5000
_KINDS = {key: kind for kind in LOAD_KINDS for key in kind.FORMS}


@dataclass(frozen=True)
class Surface:
    """What the loads stand on."""

    size: Place
    place: Callable[[Node], Place]
    length: Callable[[Node], float]
    panels: Callable[[Node | None], list[Box]]  # the named ones, or all
    thickness: Callable[[Box], float | None]
    smallest: float


class _Entry:
    """A file's side of `loads.load.Entry`."""

    def __init__(self, node: Node, key: str, surface: Surface) -> None:
        needed, optional = _KINDS[key].FORMS[key]
        self.key, self.smallest, self.error = key, surface.smallest, node.error
        self._fields, self._surface = node.fields((key, *needed), optional), surface

    def has(self, key: str) -> bool:
        return key in self._fields

    def number(self, key: str, dimension: str) -> float:
        return self._fields[key].number(dimension=dimension)

    def numbers(self, key: str, dimension: str) -> tuple[float, float]:
        first, last = self._fields[key].pair("[first, last]")
        return first.number(dimension=dimension), last.number(dimension=dimension)

    def length(self, key: str) -> float:
        return self._surface.length(self._fields[key])

    def place(self, key: str) -> Place:
        return self._surface.place(self._fields[key])

    def axis(self, key: str) -> int:
        return self._fields[key].lookup({"x": 0, "y": 1})

    def panels(self) -> list[Box]:
        return self._surface.panels(self._fields.get("panels"))

    def thickness(self, panel: Box) -> float:
        if thickness := self._surface.thickness(panel):
            return thickness
        raise self.error(f"{self.key} needs a slab with a thickness; use uniform instead")


def read_load(node: Node, surface: Surface) -> list[Load]:
    entries = node.entries() if isinstance(node.value, dict) else {}
    keys = [key for key in entries if key in _KINDS]
    if len(keys) != 1:
        if keys:
            raise node.error(f"{' and '.join(keys)} are separate loads; make a list of them")
        hint = next(filter(None, (suggestion(k, _KINDS) for k in entries)), "")
        raise node.expected(f"one load, with one of the keys {', '.join(_KINDS)}.{hint}")
    loads = list(_KINDS[keys[0]].read(_Entry(node, keys[0], surface)))
    (a, b), near = surface.size, 1e-10 * max(surface.size)
    for x0, y0, x1, y1 in (load.box for load in loads):
        if min(x0, y0, a - x1, b - y1) < -near:
            raise node.error("the load is off the slab: some of it lies beyond an edge")
    return loads


def read_fractions(node: Node) -> tuple[float, float]:
    x, y = (part.number(0, 1, "a fraction of the side, from 0 to 1") for part in node.pair())
    return x, y


def read_plate_loads(
    node: Node, a: float, b: float, size: float = 1.0, thickness: float | None = None
) -> list[Load]:
    """Read one plate's loads, placed by fractions of its sides. A named load is of this `size`."""

    def place(at: Node) -> Place:
        x, y = read_fractions(at)
        return x * a, y * b

    def length(given: Node) -> float:
        return a * given.number(0, 0.5, "a fraction of the side a, from 0 to 0.5")

    def panels(names: Node | None) -> list[Box]:
        if names:
            raise names.error("a single plate has no panels to choose from")
        return [(0, 0, a, b)]

    surface = Surface((a, b), place, length, panels, lambda box: thickness, 0.999e-4 * min(a, b))
    loads: list[Load] = []
    for item in node.items(1, 100):
        if isinstance(item.value, str):
            unit = item.lookup(PRESSURES)(b)
            loads.append(replace(unit, x1=a).times(size))
        else:
            loads += read_load(item, surface)
    return loads
