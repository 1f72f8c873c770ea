"""A config's lists of loads: the handbook's own by name, and the user's under the user's names."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from hashlib import sha256
from typing import Any

from platebook.errors import InputError
from platebook.inputs.document import from_value
from platebook.inputs.load_entries import read_plate_loads
from platebook.inputs.node import Node, suggestion
from platebook.structure.loads import Load
from platebook.structure.named_loads import DESIGN_LOADS, NAMED_LOADS, NamedLoad
from platebook.structure.names import slug
from platebook.structure.plate import label

MOST_NAMED_LOADS = 30
_MOST_SPELT = 4  # parts of one load
_LENGTHS = {-2: "/a²", -1: "/a", 0: "", 1: " a", 2: " a²"}


@dataclass(frozen=True)
class UsersLoad(NamedLoad):
    """Its tables are for the sizes as written, which its symbol multiplies."""

    given_name: str
    given_slug: str
    entries: str  # as the file gave them, in JSON

    def on(self, aspect: float) -> tuple[Load, ...]:
        return _placed(self.entries, aspect)

    @property
    def name(self) -> str:
        return self.given_name

    @property
    def slug(self) -> str:
        return self.given_slug

    @property
    def title(self) -> str:
        return self.given_name

    @property
    def words(self) -> str:
        parts = [self._spelt(load) for load in self.on(1.0)]
        if len(parts) > _MOST_SPELT:
            parts[_MOST_SPELT - 1 :] = [f"and {len(parts) - _MOST_SPELT + 1} more"]
        return f"{self.name} ({'; '.join(parts)})"

    def _spelt(self, load: Load) -> str:
        noun, sizes = ("force", "line load", "pressure")[load.power], load.words.split(" = ")[1]
        return f"{noun} {sizes} × {self.symbol}{_LENGTHS[self.power - load.power]}"


@lru_cache(maxsize=1024)
def _placed(entries: str, aspect: float) -> tuple[Load, ...]:
    return tuple(read_plate_loads(from_value(json.loads(entries), "config"), 1.0, aspect))


def read_named_loads(node: Node, aspects: Sequence[float]) -> tuple[NamedLoad, ...]:
    """Each load must fit the plates of all these aspect ratios."""
    loads: dict[str, NamedLoad] = {}
    for item in node.items(1, MOST_NAMED_LOADS):
        load = _users(item, aspects, loads) if isinstance(item.value, dict) else _own(item)
        if loads.setdefault(load.name.casefold(), load) != load:
            raise item.error(f"two different loads are named {load.name!r}; rename one")
    return tuple(loads.values())


def written(loads: Sequence[NamedLoad]) -> list[Any]:
    """Return what `read_named_loads` reads as these."""
    return [
        {"name": load.name, "load": json.loads(load.entries)}
        if isinstance(load, UsersLoad)
        else load.name
        for load in loads
    ]


def _own(item: Node) -> NamedLoad:
    name = item.value.strip().lower() if isinstance(item.value, str) else ""
    if name not in NAMED_LOADS:
        raise item.expected(
            f"{{name: ..., load: ...}}, or one of {', '.join(sorted(NAMED_LOADS))}."
            + suggestion(name, NAMED_LOADS)
        )
    return NAMED_LOADS[name]


def _users(item: Node, aspects: Sequence[float], earlier: Mapping[str, NamedLoad]) -> UsersLoad:
    fields = item.fields(("name", "load"), ())
    name, node = fields["name"].text(80), fields["load"]
    if name.casefold() in (reserved := [load.name for load in DESIGN_LOADS]):
        raise fields["name"].expected(f"a name other than the handbook's own {', '.join(reserved)}")
    _check(node, aspects)
    stem = slug(name)
    taken = {load.slug for load in (*NAMED_LOADS.values(), *earlier.values()) if load.name != name}
    if not stem or stem in taken:
        stem = f"{stem or 'load'}-{sha256(name.encode()).hexdigest()[:6]}"
    return UsersLoad(name, stem, json.dumps(node.plain()))


def _check(node: Node, aspects: Sequence[float]) -> None:
    if not any(load.size for load in read_plate_loads(node, 1.0, 1.0)):
        raise node.error("the load is zero; give it a size, such as 1")
    for aspect in (aspects[0], aspects[-1]):
        try:
            read_plate_loads(node, 1.0, aspect)
        except InputError as error:
            raise InputError(f"{error} (where b/a = {label(aspect)})") from None
