"""The values that a designer takes from one plate: centre values, peaks and reactions."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from math import hypot
from typing import NamedTuple

import numpy as np

from platebook.errors import AccuracyError
from platebook.mechanics.plates.plate_solution import (
    MX,
    MXY,
    MY,
    VX,
    VY,
    PlateSolution,
    W,
    bending_loads,
    lies_on,
    singular_places,
    solve,
)
from platebook.mechanics.plates.resolution import DEFAULT_LEVEL, ERROR_FLOOR, LEVELS
from platebook.mechanics.plates.sharpening import NEAR
from platebook.mechanics.readout.peaks import Search, find_peaks
from platebook.mechanics.readout.values import ACCURACY, load_gaps
from platebook.structure.loads import PRESSURES, Load, Point, Pressure, hydrostatic, uniform
from platebook.structure.plate import (
    BOTTOM,
    CORNERS,
    LEFT,
    RIGHT,
    TOP,
    VIEWS,
    Plate,
    View,
    family,
)

DESIGN_LOADS = ("uniform", "hydrostatic", "point", "patch")
PATCH = 0.1
"""The side of the central square patch, as a fraction of the plate's short side."""

# The kind of each quantity, and its power of length under a unit total force.
KINDS = {
    "w": ("deflection", 2),
    "Mx": ("moment", 0),
    "My": ("moment", 0),
    "Mxy": ("moment", 0),
    "V": ("reaction", -1),
    "R": ("force", 0),
}
_NAMES = {W: "w", MX: "Mx", MY: "My", MXY: "Mxy"}
_CORNER_SIDES = tuple(CORNERS.values())


class Key(NamedTuple):
    """`what` is centre, max, min, mid, total or corner. `where` is a side or a corner."""

    quantity: str
    what: str
    where: int | None = None


class Value(NamedTuple):
    """x and y are fractions of the sides. A moment that is infinite has the value NaN."""

    value: float
    x: float = 0.5
    y: float = 0.5


@dataclass(frozen=True)
class Summary:
    values: dict[Key, Value]
    scale: dict[str, float]  # the largest value of each kind
    error: dict[str, float]  # the estimated error of each kind, as a fraction of `scale`

    def misses(self) -> list[str]:
        allowed = ACCURACY | {"force": ACCURACY["reaction"]}
        return [kind for kind, error in self.error.items() if error > allowed[kind]]


def summarise(fine: PlateSolution, coarse: PlateSolution) -> Summary:
    """Read the values from `fine`, and their errors from `coarse` at the same places."""
    plate = fine.plate
    total = sum(load.total for load in fine.loads)
    searches = _searches(plate.edges, -1 if total < 0 else 1)
    singular = singular_places(plate, fine.loads)
    peaks = find_peaks(fine.grid, 1.0, plate.aspect, list(searches.values()), singular)

    # Each place is (key, row of the field, sign, x, y).
    places = [(Key(_NAMES[q], "centre"), q, 1, 0.5, plate.aspect / 2) for q in (W, MX, MY)]
    for (key, search), peak in zip(searches.items(), peaks, strict=True):
        sign = -1 if search.sign == 0 and peak.value < 0 else 1
        places.append((key, search.quantity, sign, peak.x, peak.y))
    for side, kind in enumerate(plate.edges):
        x, y = ((0.5, 0), (1, 0.5), (0.5, 1), (0, 0.5))[side]
        normal, along, force = (MY, MX, VY) if side in (TOP, BOTTOM) else (MX, MY, VX)
        for q in {"C": (normal,), "S": (), "F": (W, along)}[kind]:
            places.append((Key(_NAMES[q], "mid", side), q, 1, x, y * plate.aspect))
        if kind != "F":
            sign = 1 if side in (TOP, LEFT) else -1
            places.append((Key("V", "mid", side), force, sign, x, y * plate.aspect))
    keys, rows, signs, xs, ys = (list(column) for column in zip(*places, strict=True))

    totals = [side for side in range(4) if plate.edges[side] != "F"]
    corners = [k for k, (*_, kinds) in enumerate(plate.corners()) if kinds in ("SS", "FS")]
    keys += [Key("R", "total", k) for k in totals] + [Key("R", "corner", k) for k in corners]

    def read(solution: PlateSolution) -> np.ndarray:
        field = solution.grid(np.array(xs)[:, None], np.array(ys)[:, None], shears=True)
        reactions = solution.reactions
        sampled = field[rows, np.arange(len(rows)), 0, 0] * signs
        return np.concatenate([sampled, reactions.edges[totals], reactions.corners[corners]])

    values, rough = read(fine), read(coarse)
    bending = bending_loads(plate, fine.loads)
    for load in bending:
        if isinstance(load, Point) and not _on_corner(plate, load):
            for k, key in enumerate(keys[: len(places)]):
                on_it = key.where is None or lies_on(plate, load, key.where)
                governs = key.what == "max" and on_it and load.force * total > 0
                under = hypot(xs[k] - load.x, ys[k] - load.y) < NEAR
                if key.quantity in ("Mx", "My") and (governs or under):
                    values[k], xs[k], ys[k] = np.nan, load.x, load.y
    for k, key in enumerate(keys):
        if key.quantity == "V" and load_gaps(bending, xs[k], ys[k], NEAR):
            values[k] = np.nan  # a line load ends here
    scale, error = {}, {}
    kinds = np.array([KINDS[key.quantity][0] for key in keys])
    for kind in dict.fromkeys(kinds.tolist()):
        scale[kind] = float(np.nanmax(np.abs(values[kinds == kind]), initial=0))
        if kind == "reaction":  # hardly any of a point load reaches the ends of a long plate
            scale[kind] = max(scale[kind], 0.1 * abs(total) / (1 + plate.aspect))
        change = np.nanmax(np.abs(values - rough)[kinds == kind], initial=0)
        error[kind] = max(float(change) / (scale[kind] or 1), ERROR_FLOOR)
    at = [(x, y / plate.aspect) for x, y in zip(xs, ys, strict=True)] + [(0.5, 0.5)] * 8
    found = {
        key: Value(value, *at[k])
        for k, (key, value) in enumerate(zip(keys, values.tolist(), strict=True))
    }
    return Summary(found, scale, error)


def _on_corner(plate: Plate, load: Point) -> bool:
    return sum(lies_on(plate, load, side) for side in range(4)) == 2


def _searches(edges: str, sense: int) -> dict[Key, Search]:
    """Under an upward load, whose `sense` is -1, each search turns over with it."""
    searches = {Key(_NAMES[q], "max"): Search(q, sense) for q in (W, MX, MY)}
    searches[Key("Mxy", "max")] = Search(MXY, 0)
    for side, kind in enumerate(edges):
        normal, along = (MY, MX) if side in (TOP, BOTTOM) else (MX, MY)
        wanted = {"C": [(normal, -1)], "S": [], "F": [(W, 1), (along, 1), (along, -1)]}[kind]
        for q, sign in wanted:
            searches[Key(_NAMES[q], "max" if sign > 0 else "min", side)] = Search(
                q, sense * sign, side
            )
    return searches


def design_loads(plate: Plate) -> dict[str, Load]:
    b, half = plate.aspect, PATCH * plate.short / 2
    patch = Pressure(0.25 / half**2, 0.5 - half, b / 2 - half, 0.5 + half, b / 2 + half)
    return dict(
        zip(DESIGN_LOADS, (uniform(b), hydrostatic(b), Point(1, 0.5, b / 2), patch), strict=True)
    )


def _deep_sides(edges: str) -> list[int]:
    """Return the sides towards which hydrostatic load must grow, less their mirror images."""
    repeats = {BOTTOM: TOP, LEFT: RIGHT}
    return [s for s in range(4) if s not in repeats or edges[s] != edges[repeats[s]]]


def design_cases(plate: Plate, only: str | None = None) -> dict[str, Summary]:
    """Solve a plate for one load, or for every load that it or a turned copy of it needs."""
    b = plate.aspect
    gradients = {TOP: (0, -1 / b), RIGHT: (1, 0), BOTTOM: (0, 1 / b), LEFT: (-1, 0)}
    loads = {name: load for name, load in design_loads(plate).items() if name != "hydrostatic"}
    for side in _deep_sides(plate.edges):
        loads[f"hydrostatic{side}"] = Pressure(side in (TOP, LEFT), 0, 0, 1, b, *gradients[side])
    loads = {only: loads[only]} if only else loads
    summaries = refined(plate, [[load] for load in loads.values()])
    return dict(zip(loads, summaries, strict=True))


def refined(plate: Plate, cases: Sequence[Sequence[Load]], strict: bool = True) -> list[Summary]:
    """Summarise each load case, at the first resolution where all meet their accuracy.

    If none does, fail, or else return the finest with its larger errors.
    """
    coarse = solve(plate, cases, DEFAULT_LEVEL - 1)
    for level in range(DEFAULT_LEVEL, len(LEVELS)):
        fine = solve(plate, cases, level)
        summaries = list(map(summarise, fine, coarse))
        missed = [kind for summary in summaries for kind in summary.misses()]
        if not missed or not (strict or level + 1 < len(LEVELS)):
            return summaries
        coarse = fine
    raise AccuracyError(f"{plate.name}: the {missed[0]} did not converge")


class Original(NamedTuple):
    """The plate and load of `design_cases` that stand for others, and the view that turns them."""

    plate: Plate
    case: str
    view: View


def original(plate: Plate, load: str) -> Original:
    edges, views = _copies(plate.edges)
    aspects = {view: 1 / plate.aspect if view.swap else plate.aspect for view in views}
    aspect = max(aspects.values())
    source = Plate(edges, float(f"{aspect:.13g}"), plate.poisson)
    view, side = next(
        (view, side)
        for view in views
        for side in _deep_sides(edges)
        if aspects[view] == aspect and (load != "hydrostatic" or view.side(side) == BOTTOM)
    )
    return Original(source, f"{load}{side}" if load == "hydrostatic" else load, view)


@cache
def _copies(edges: str) -> tuple[str, list[View]]:
    return (first := family(edges)), [view for view in VIEWS if view.edges(first) == edges]


def turned(summary: Summary, view: View, plate: Plate, load: str) -> Summary:
    """Turn an original's summary into that of `plate`. Of two equal peaks, keep the top left."""
    power = 2 if load in PRESSURES else 0  # of length, in the load's total
    length = plate.aspect if view.swap else 1.0
    factors = {kind: length ** (own + power) for kind, own in KINDS.values()}
    even_x = plate.x_ends[0] == plate.x_ends[1]
    even_y = load != "hydrostatic" and plate.y_ends[0] == plate.y_ends[1]
    sides = [view.side(side) for side in range(4)]
    names = {"Mx": "My", "My": "Mx"} if view.swap else {}
    values = {}
    for (quantity, what, where), (value, x, y) in summary.values.items():
        x, y = 1 - x if view.mirror_x else x, 1 - y if view.mirror_y else y
        x, y = (y, x) if view.swap else (x, y)
        if what == "corner" and where is not None:
            moved = {sides[side] for side in _CORNER_SIDES[where]}
            where = next(k for k, pair in enumerate(_CORNER_SIDES) if set(pair) == moved)
        elif where is not None:
            where = sides[where]
        x = min(x, 1 - x) if even_x and where not in (LEFT, RIGHT) else x
        y = min(y, 1 - y) if even_y and where not in (TOP, BOTTOM) else y
        key = Key(names.get(quantity, quantity), what, where)
        values[key] = Value(value * factors[KINDS[quantity][0]], x, y)
    scale = {kind: size * factors[kind] for kind, size in summary.scale.items()}
    return Summary(values, scale, summary.error)
