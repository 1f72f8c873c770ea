"""Read a YAML file or a Python value into nodes that remember where they came from.

Only the parser's events are used. Nothing is constructed from tags, so nothing can be executed,
and every scalar stays text until its key says what it is.
"""

import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from platebook.errors import InputError
from platebook.inputs.measures import split
from platebook.inputs.node import Node
from platebook.inputs.yaml_text import decoded, events
from platebook.structure.units import SYSTEMS

MOST_BYTES = 1_000_000
MOST_NODES = 200_000  # with aliases expanded
MOST_DEPTH = 12

_KINDS = {  # the key that tells each kind of file, its name, and the command that reads it
    "config": ("aspect_ratios", "a handbook's config", "build"),
    "floor": ("spans", "a floor file", "floor"),
    "outline": ("outline", "an outline file", "estimate"),
}

Source = str | PathLike[str] | Mapping[Any, Any]


def load(source: Source, kind: str) -> Node:
    """Read a file, or take a mapping. `kind` stands for the file's name in messages about one."""
    if isinstance(source, Mapping):
        return _of_kind(from_value(source, kind), kind)
    if not isinstance(source, str | PathLike):
        raise InputError(f"{kind}: found a {type(source).__name__}; give a path or a dict")
    path = Path(source)
    try:
        with path.open("rb") as file:
            raw = file.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = "it is a folder" if os.path.isdir(path) else getattr(error, "strerror", error)
        raise InputError(f"{path}: cannot read the {kind} file ({reason})") from None
    if len(raw) > MOST_BYTES:
        raise InputError(f"{path}: the file is larger than the limit of {MOST_BYTES:,} bytes")
    return _of_kind(from_text(decoded(raw, str(path)), str(path)), kind)


def _of_kind(root: Node, kind: str) -> Node:
    keys = root.value if isinstance(root.value, dict) else {}
    found = [name for name, (key, _, _) in _KINDS.items() if key in keys]
    if found and kind not in found:
        _, name, command = _KINDS[found[0]]
        raise InputError(
            f"{root.source}: this is {name}, and {_KINDS[kind][1]} is needed here."
            f" Give it to `platebook {command}`"
            + ", or list it under `floors` in a config"
            * ((found[0], kind) == ("floor", "config"))
        )
    return root


def with_units(root: Node) -> Node:
    """Give a document the system that its `units` key names. It keeps one given by `--units`."""
    node = root.value.get("units") if isinstance(root.value, dict) else None
    if node is None or node.value is None:
        return root
    units = read_units(node)
    if root.units not in ("", units):
        raise node.error(
            f"the file's numbers are in {units}, but --units says {root.units}; leave one out"
        )
    return root.in_system(units)


def read_units(node: Node) -> str:
    """Return a key of SYSTEMS, or nothing if there is no value."""
    if node.value is None or node.is_word("none"):
        return ""
    words = re.findall(r"[^-–\s,·*_/]+", str(node.plain()).lower().strip("[]").replace("'", ""))
    words = [{"kips": "kip", "lbf": "lb", "lbs": "lb"}.get(word, word) for word in words]
    known = (name for name in SYSTEMS if sorted(name.lower().split("-")) == sorted(words))
    return next(known, "") or node.choice(SYSTEMS)


def from_value(value: object, source: str, key: str = "") -> Node:
    budget = iter(range(MOST_NODES))

    def build(value: Any, key: str, depth: int) -> Node:
        if depth > MOST_DEPTH or next(budget, None) is None:
            raise InputError(f"{source}: {key[:60]}: {_TOO_BIG}")
        value = value.tolist() if hasattr(value, "tolist") else value
        if isinstance(value, Mapping):
            pairs = {str(k): build(v, _join(key, str(k)), depth + 1) for k, v in value.items()}
            if len(pairs) < len(value):
                raise InputError(f"{source}: {key}: a key is given twice, as a number and as text")
            return Node(pairs, source, key)
        if isinstance(value, list | tuple | range):
            return Node([build(item, key, depth + 1) for item in value], source, key)
        return Node(None if value is None else str(value), source, key)

    return build(value, key, 0)


def from_text(text: str, source: str) -> Node:
    roots = list(_Builder(events(text, source), source).documents())
    roots = [root for root in roots if root.value is not None]
    if not roots:
        raise InputError(f"{source}: the file is empty; `platebook init` writes examples")
    if len(roots) > 1:
        raise roots[1].error("a second YAML document starts here; keep one to a file")
    return roots[0]


_TAIL = re.compile(r"(\d{3}\.\d*|\d+)([eE][-+]?\d+)?( *[a-zA-Z\"'].*)?")
"""What may follow a comma inside one number: 1,5 or 1,200.5 or 7,200 mm."""
_TOO_BIG = f"past the limits of {MOST_DEPTH} levels of nesting and {MOST_NODES:,} values"


def _join(parent: str, key: str) -> str:
    return f"{parent}.{key}" if parent else key


class _Builder:
    def __init__(self, events: Iterator[Any], source: str) -> None:
        self.events, self.source = events, source
        self.anchors: dict[str, tuple[Node, int, int]] = {}  # with its size and its height
        self.count = self.deepest = 0
        self.whole_ends = -2  # where the last bare whole number ended

    def documents(self) -> Iterator[Node]:
        for event in self.events:
            if type(event).__name__ == "DocumentStartEvent":
                yield self.node(next(self.events), "", 0)

    def node(self, event: Any, key: str, depth: int) -> Node:
        kind, first, outer = type(event).__name__, self.count, self.deepest
        node = Node(None, self.source, key, event.start_mark.line + 1)
        size, height = 1, 0
        if kind == "AliasEvent":
            if event.anchor not in self.anchors:
                raise node.error(f"the alias *{event.anchor} has no complete anchor before it")
            target, size, height = self.anchors[event.anchor]
            node = replace(node, value=target.value)
        elif event.tag not in (None, "!", "tag:yaml.org,2002:str"):
            raise node.error(f"found the tag {event.tag}; tags are not allowed")
        self.count, self.deepest = first + size, depth + height
        if self.count > MOST_NODES or self.deepest > MOST_DEPTH:
            raise node.error(f"{_TOO_BIG}, aliases included")
        if kind == "ScalarEvent":
            node = self.scalar(event, node)
        elif kind == "SequenceStartEvent":
            items = [self.node(e, key, depth + 1) for e in self.until("SequenceEndEvent")]
            node = replace(node, value=items)
        elif kind == "MappingStartEvent":
            node = replace(node, value=self.pairs(key, depth + 1))
        if kind != "AliasEvent" and event.anchor:
            self.anchors[event.anchor] = node, self.count - first, self.deepest - depth
        self.deepest = max(self.deepest, outer)
        return node

    def scalar(self, event: Any, node: Node) -> Node:
        text, bare = event.value, not event.style
        after_comma = event.start_mark.index == self.whole_ends + 1
        glued = bare and after_comma and bool(_TAIL.fullmatch(text))
        if bare and re.fullmatch(r"[-+]?\d+", text):
            self.whole_ends = event.end_mark.index
        empty = bare and text in ("", "~", "null")
        return replace(node, value=None if empty else text, glued=glued)

    def until(self, end: str) -> Iterator[Any]:
        while type(event := next(self.events)).__name__ != end:
            yield event

    def further_digits(self, parent: str, depth: int) -> Iterator[Node]:
        """In a mapping, the rest of 1,600,000 comes as keys without values."""
        for event in self.until("MappingEndEvent"):
            if not (key := self.node(event, parent, depth)).glued:
                return
            self.node(next(self.events), parent, depth)
            yield key

    def pairs(self, parent: str, depth: int) -> dict[str, Node]:
        pairs: dict[str, Node] = {}
        merged: dict[str, Node] = {}
        for event in self.until("MappingEndEvent"):
            key = self.node(event, parent, depth)
            if not isinstance(key.value, str):
                raise key.error("a key must be a word or a number")
            value = self.node(next(self.events), _join(parent, key.value), depth)
            if key.glued and value.value is None and pairs:
                raise list(pairs.values())[-1].comma_error(key, *self.further_digits(parent, depth))
            if key.value in pairs and value.value is None and split(key.value):
                raise key.error(f"{key.value} has no key. Put a list in brackets: [a, b]")
            if key.value in pairs:
                earlier = pairs[key.value].line
                raise key.error(f"the key {key.value!r} is repeated; it is also on line {earlier}")
            if key.value == "<<":
                for part in value.items():
                    merged = part.entries() | merged
            else:
                pairs[key.value] = replace(value, line=key.line)
        return merged | pairs
