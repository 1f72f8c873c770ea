"""The columns in which a plate's summary is shown."""

from collections.abc import Iterator, Sequence
from functools import cache
from math import ceil, inf, log10
from typing import NamedTuple

from platebook.mechanics.plates.design_cases import MIDDLES, side_rows
from platebook.mechanics.plates.summary import Key, Summary
from platebook.structure.loads import Load
from platebook.structure.plate import BOTTOM, CORNERS, EDGE_WORDS, SIDES, TOP, Plate
from platebook.structure.quantities import DESIGN_MOMENTS
from platebook.tables.model import Column

NOTABLE = 0.1
"""Of the largest value of its kind: an edge's lesser peak of the unusual sign is not shown."""

_ENDS = ((0, 0, 1, 0), (1, 0, 1, 1), (0, 1, 1, 1), (0, 0, 0, 1))
_PEAKS = {"max": "largest", "min": "least"}


class Entry(NamedTuple):
    """One column: a key's value (part 0), or the x (1) or y (2) where it occurs."""

    column: Column
    key: Key
    part: int = 0
    usual: bool = True  # a slab under a downward load needs it


def column_name(key: Key) -> str:
    names = list(CORNERS) if key.what == "corner" else SIDES
    place = [] if key.where is None else names[key.where].split()
    return "_".join([key.quantity, *place, key.what])


@cache
def summary_entries(edges: str) -> dict[str, list[Entry]]:
    """Lay out the tables of an edge pattern, by their names in ids."""
    return {
        "span": list(_span()),
        "edges": [entry for side in range(4) for entry in _edge(side, edges[side])],
        "reactions": list(_reactions(edges)),
        "steel": list(_design_moments()),
    }


def shown(edges: str, summaries: Sequence[Summary], least: float) -> dict[str, list[Entry]]:
    """Keep the usual columns, and any other that reaches `least` of the largest of its kind."""

    def wanted(entry: Entry) -> bool:
        key = entry.key
        if entry.usual or key.what == "corner":
            return entry.usual or any(s.values[key].value for s in summaries)
        small = (abs(s.values[key].value) < least * s.scale[key.kind] for s in summaries)
        return least < inf and not all(small)

    layout = {name: list(filter(wanted, row)) for name, row in summary_entries(edges).items()}
    return {name: entries for name, entries in layout.items() if entries}


def place_decimals(plate: Plate, loads: Sequence[Load]) -> int:
    """A peak is as narrow as a load, or as its distance from an edge. Resolve a tenth of that."""
    widths = [plate.short]
    for x0, y0, x1, y1 in (load.box for load in loads):
        widths += [x1 - x0, y1 - y0, x0, y0, 1 - x1, plate.aspect - y1]
    narrowest = min(width for width in widths if width > 1e-9) / plate.short
    return min(max(ceil(0.999 - log10(narrowest)), 2), 6)


def _value(key: Key, heading: str, group: str, usual: bool = True) -> Iterator[Entry]:
    """A peak is followed by its position."""
    name, side, axes = column_name(key), key.where, (1, 2) * (key.what in _PEAKS)
    at: tuple[float, ...] = (0.5, 0.5) * (key.what == "centre")
    if side is not None and key.what == "corner":
        at = list(Plate("CCCC", 1, 0).corners())[side][1:3]
    elif side is not None:
        at = MIDDLES[side] if key.what == "mid" else _ENDS[side]
        axes = axes[:1] if side in (TOP, BOTTOM) else axes[1:]
    yield Entry(Column(name, heading, group, at=at), key, 0, usual)
    for k in axes:
        column = Column(f"{name}_{'xy'[k - 1]}", f"at {('x/a', 'y/b')[k - 1]}", group)
        yield Entry(column, key, k, usual)


def _span() -> Iterator[Entry]:
    for name in ("w", "Mx", "My"):
        yield from _value(Key(name, "centre"), name, "At the centre")
    for name in ("w", "Mx", "My", "Mxy"):
        yield from _value(Key(name, "max"), name.replace("Mxy", "|Mxy|"), f"Largest {name}")
    for name in ("w", "Mx", "My"):
        yield from _value(Key(name, "min"), name, f"Least {name}")


def _edge(side: int, kind: str) -> Iterator[Entry]:
    group = f"{SIDES[side].capitalize()} edge, {EDGE_WORDS[kind]}"
    across, along = (side_rows(side)[role][0] for role in ("across", "along"))
    if kind == "C":
        yield from _value(Key(across, "mid", side), f"{across} middle", group)
        yield from _value(Key(across, "min", side), f"{across} peak", group)
        yield from _value(Key(across, "max", side), f"{across} largest", group, usual=False)
    for name in ("w", along) * (kind == "F"):
        yield from _value(Key(name, "mid", side), f"{name} middle", group)
        for what, word in _PEAKS.items():
            usual = (name, what) != ("w", "min")
            yield from _value(Key(name, what, side), f"{name} {word}", group, usual)


def _reactions(edges: str) -> Iterator[Entry]:
    held = [side for side in range(4) if edges[side] != "F"]
    for side in held:
        yield from _value(Key("V", "mid", side), SIDES[side], "V at mid-edge")
    for side in held:
        yield from _value(Key("Q", "mid", side), SIDES[side], "Q at mid-edge", usual=False)
    for side in held:
        yield from _value(Key("R", "total", side), SIDES[side], "Edge total")
    for k, (name, _, _, kinds) in enumerate(Plate(edges, 1, 0).corners()):
        if kinds != "FF":
            yield from _value(Key("R", "corner", k), name, "Corner force", kinds in ("SS", "FS"))
    for side in held:
        for what, word in _PEAKS.items():
            group = f"{word.capitalize()} on the {SIDES[side]} edge"
            for name in "VQ":
                yield from _value(Key(name, what, side), name, group, usual=what == "max")
    yield from _value(Key("Q", "max"), "|Q|", "Largest shear anywhere", usual=False)


def _design_moments() -> Iterator[Entry]:
    for quantity in DESIGN_MOMENTS:
        name = quantity.name
        what, face = ("max", "Bottom") if name.endswith("sag") else ("min", "Top")
        yield from _value(Key(name, what), name.replace("_", " "), f"{face} bars along {name[2]}")
