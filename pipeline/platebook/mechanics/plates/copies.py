"""Let the mirrored and turned copies of a loaded plate share one solution.

The loads turn with the plate, so two cases share only if they are the same in every respect.
"""

from collections.abc import Sequence
from dataclasses import fields, replace
from functools import cache
from typing import Any, NamedTuple

from platebook.mechanics.plates.summary import Key, Summary, Value
from platebook.structure.loads import Load
from platebook.structure.plate import CORNERS, LEFT, RIGHT, VIEWS, Plate, View, family
from platebook.structure.quantities import KIND_POWERS, QUANTITIES

_CORNER_SIDES = [set(sides) for sides in CORNERS.values()]
_DIGITS = 11  # decimals that are kept, so that round-off does not tell two copies apart


class Original(NamedTuple):
    """The case that stands for a copy. Its `view`, `length` and `force` make that copy of it."""

    plate: Plate
    loads: tuple[Load, ...]
    view: View
    length: float
    force: float


def original(plate: Plate, loads: Sequence[Load]) -> Original:
    edges, views = _views(plate.edges)
    b = plate.aspect
    if upright := [view for view in views if (b <= 1 if view.swap else b >= 1)]:
        views = upright
    cases = []
    for view in views:
        length = b if view.swap else 1.0
        seen = [load.seen(view, 1.0, b, length) for load in loads]
        force = float(f"{max(abs(load.size) for load in seen):.14g}") or 1.0
        source = Plate(edges, float(f"{1 / b if view.swap else b:.13g}"), plate.poisson)
        back = View(view.mirror_y, view.mirror_x, True) if view.swap else view
        unit = tuple(_rounded(load.times(1 / force)) for load in seen)
        cases.append(Original(source, unit, back, length, force))
    return min(cases, key=lambda case: repr(case.loads)) if len(cases) > 1 else cases[0]


@cache
def _views(edges: str) -> tuple[str, list[View]]:
    return (first := family(edges)), [view for view in VIEWS if view.edges(edges) == first]


def _rounded(load: Any) -> Load:
    kept = {f.name: round(getattr(load, f.name), _DIGITS) + 0.0 for f in fields(load)}
    return replace(load, **kept)


def is_even(plate: Plate, loads: Sequence[Load], axis: int) -> bool:
    """Whether a loaded plate is its own mirror image, left to right (0) or top to bottom (1)."""

    size = max(abs(load.size) for load in loads) or 1.0

    def shapes(each: Sequence[Load]) -> list[Any]:
        sketches = (zip(*load.sketch(), strict=True) for load in each)
        return sorted(
            sorted(f"{x + 1:.9f} {y + 1:.9f} {q / size + 2:.9f}" for (x, y), q in s)
            for s in sketches
        )

    view = View(axis == 0, axis == 1, False)
    return view.edges(plate.edges) == plate.edges and shapes(loads) == shapes(
        [load.seen(view, 1.0, plate.aspect) for load in loads]
    )


def turned(summary: Summary, case: Original, even: Sequence[bool]) -> Summary:
    """Turn an original's summary into its copy's. Along an `even` axis, give the top left peak."""
    view = case.view
    factors = {kind: case.force * case.length**power for kind, power in KIND_POWERS.items()}
    keys = _moved_keys(tuple(summary.values), view)
    values = {}
    for (moved, kind, free_x, free_y), (value, x, y) in zip(
        keys, summary.values.values(), strict=True
    ):
        x, y = 1 - x if view.mirror_x else x, 1 - y if view.mirror_y else y
        x, y = (y, x) if view.swap else (x, y)
        x, y = (
            min(x, 1 - x) if even[0] and free_x else x,
            min(y, 1 - y) if even[1] and free_y else y,
        )
        values[moved] = Value(value * factors[kind], x, y)
    return Summary(
        values,
        {kind: size * factors[kind] for kind, size in summary.scale.items()},
        summary.error,
        {_moved(key, view)[0]: error for key, error in summary.rougher.items()},
        {_moved(key, view)[0]: note for key, note in summary.notes.items()},
    )


@cache
def _moved_keys(keys: tuple[Key, ...], view: View) -> list[tuple[Key, str, bool, bool]]:
    return [_moved(key, view) for key in keys]


@cache
def _moved(key: Key, view: View) -> tuple[Key, str, bool, bool]:
    """Return the key in a copy, its kind, and whether its place can vary along x and along y."""
    quantity, what, where = key
    if what == "corner" and where is not None:
        where = _CORNER_SIDES.index({view.side(side) for side in _CORNER_SIDES[where]})
    elif where is not None:
        where = view.side(where)
    upright = where in (LEFT, RIGHT)
    name = QUANTITIES[quantity].turned(view)[0]
    return Key(name, what, where), key.kind, not upright, where is None or upright
