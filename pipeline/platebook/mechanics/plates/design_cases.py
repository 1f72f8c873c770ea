"""The values that a designer takes from one plate: centre values, peaks and reactions."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from math import copysign, nan
from typing import NamedTuple

import numpy as np

from platebook.errors import AccuracyError
from platebook.mechanics.arrays import Array, Indices
from platebook.mechanics.plates.plate_solution import PlateSolution, solve, solve_on
from platebook.mechanics.plates.resolution import (
    DEFAULT_LEVEL,
    ERROR_FLOOR,
    LEVELS,
    stretched_space,
)
from platebook.mechanics.plates.undefined import UNRESOLVED, gaps_at, unresolved
from platebook.mechanics.readout.design_moments import bounds_of, with_design_moments
from platebook.mechanics.readout.features import Features, Seed, plate_features
from platebook.mechanics.readout.means import graded_rule
from platebook.mechanics.readout.peak_search import INFINITE, ZONE_MEAN, Peak, find_peaks
from platebook.mechanics.readout.ranking import Search
from platebook.structure.loads import Load
from platebook.structure.plate import BOTTOM, LEFT, TOP, Plate
from platebook.structure.quantities import ACCURACY, DESIGN_MOMENTS, QUANTITIES, ROWS

Levels = Callable[[int], PlateSolution]
"""Gives one plate under one set of loads, at any of LEVELS."""

MIDDLES = ((0.5, 0.0), (1.0, 0.5), (0.5, 1.0), (0.0, 0.5))
_SIGNS = {"max": 1, "min": -1}
_STEEP = 5e-3
"""The estimate that is allowed for a peak of shear, and for a mean across a singular zone. Both are
read close to a corner, where the coarser resolution that gives the estimate is at its worst."""
_SIZES = ("Mxy", "Qx", "Qy")  # their signs depend on the axes, so their peaks are sizes


class Key(NamedTuple):
    """`what` is centre, max, min, mid, total or corner. `where` is a side or a corner.

    On a side, V and Q are positive when the support pushes up. Q without a side is the largest
    size of Qx and Qy anywhere.
    """

    quantity: str
    what: str
    where: int | None = None

    @property
    def kind(self) -> str:
        return QUANTITIES[self.quantity].kind


class Value(NamedTuple):
    """x and y are fractions of the sides. What is infinite or unresolved has the value NaN."""

    value: float
    x: float = 0.5
    y: float = 0.5


@dataclass(frozen=True)
class Summary:
    values: dict[Key, Value]
    scale: dict[str, float]  # the largest value of each kind
    error: dict[str, float]  # the estimated error of each kind, as a fraction of `scale`
    rougher: dict[Key, float] = field(default_factory=dict)  # the same, where a value's is larger
    notes: dict[Key, str] = field(default_factory=dict)  # on the peaks at a singular place

    def relative_error(self, key: Key) -> float:
        return self.rougher.get(key) or self.error[key.kind]

    def absolute_error(self, key: Key) -> float:
        return self.relative_error(key) * self.scale[key.kind]

    def misses(self, times: float = 1.0) -> dict[Key, float]:
        """Return the errors that are over so many `times` the allowed, as multiples of that."""
        excess = {
            key: error / (_STEEP if _is_steep(key, self.notes) else ACCURACY[key.kind])
            for key, error in self.rougher.items()
        }
        return {key: multiple for key, multiple in excess.items() if multiple > times}


def _is_steep(key: Key, notes: dict[Key, str]) -> bool:
    return notes.get(key) == ZONE_MEAN or (key.kind == "reaction" and key.what in _SIGNS)


def side_rows(side: int) -> dict[str, tuple[str, int]]:
    """Return the field's name and sign for what acts on a side, and for the moment along it."""
    normal, along = "yx" if side in (TOP, BOTTOM) else "xy"
    sign = 1 if side in (TOP, LEFT) else -1
    forces = {name: (name + normal, sign) for name in "VQ"}
    return forces | {"across": ("M" + normal, 1), "along": ("M" + along, 1), "w": ("w", 1)}


@cache
def _wanted(edges: str) -> dict[Key, tuple[int, int]]:
    """Return the row and the sign of every value that is read off the field."""
    keys = [Key(name, what) for name in ("w", "Mx", "My") for what in ("centre", *_SIGNS)]
    keys += [Key(name, "max") for name in _SIZES]
    keys += [Key(q.name, "max" if q.name.endswith("sag") else "min") for q in DESIGN_MOMENTS]
    wanted = {key: (ROWS.index(key.quantity), 1) for key in keys}
    for side, kind in enumerate(edges):
        rows = side_rows(side)
        for role in {"C": ("across", "V", "Q"), "S": ("V", "Q"), "F": ("w", "along")}[kind]:
            name, sign = rows[role]
            for what in ("mid", *_SIGNS):
                key = Key(role if role in ("V", "Q") else name, what, side)
                wanted[key] = ROWS.index(name), sign
    return wanted


@cache
def _searches(edges: str) -> dict[Key, Search]:
    return {
        key: Search(row, 0 if key.quantity in _SIZES else sign * _SIGNS[key.what], key.where)
        for key, (row, sign) in _wanted(edges).items()
        if key.what in _SIGNS
    }


def summarise(fine: PlateSolution, coarse: PlateSolution, rounds: int = 4) -> Summary:
    """Read the values from `fine`, and their errors from `coarse` at the same places."""
    plate, wanted = fine.plate, _wanted(fine.plate.edges)
    features = plate_features(plate, fine.loads + (fine.beside or ()))
    found = _peaks(fine, features, rounds) | dict(_middles(fine))
    peaks = [found[key] for key in wanted]
    rows, signs = np.transpose(list(wanted.values()))
    values, x, y = np.transpose([peak[:3] for peak in peaks])
    rough = values if coarse is fine else _reread(coarse, features, rows, peaks)
    changes = dict(zip(wanted, np.nan_to_num(np.abs(values - rough)).tolist(), strict=True))
    is_size = [key.quantity in _SIZES for key in wanted]
    values = np.where(is_size, np.abs(values), signs * values) + 0.0
    places = map(Value, values.tolist(), x.tolist(), (y / plate.aspect).tolist())
    results = dict(zip(wanted, places, strict=True))
    for (key, force), (_, other) in zip(_forces(fine), _forces(coarse), strict=True):
        results[key], changes[key] = Value(force), abs(force - other)
    notes = {key: peak.note for key, peak in found.items() if peak.note}

    across, down = Key("Qx", "max"), Key("Qy", "max")
    larger = down if results[down].value > results[across].value else across
    for each in (results, changes, notes):
        each.pop(down if larger == across else across, None)
        if larger in each:
            each[Key("Q", "max")] = each.pop(larger)  # type: ignore[assignment]
    return _judged(results, changes, notes, _scales(fine, results))


def _peaks(solution: PlateSolution, features: Features, rounds: int) -> dict[Key, Peak]:
    searches = _searches(solution.plate.edges)
    features = replace(features, seeds=[*features.seeds, *_corner_seeds(solution.plate, features)])
    peaks = find_peaks(bounds_of(solution.grid), features, list(searches.values()), rounds=rounds)
    found = dict(zip(searches, peaks, strict=True))
    for side, load in unresolved(solution.plate, solution.loads):
        for key, peak in found.items():
            if key.where in (None, side) and key.quantity != "w" and peak.note != INFINITE:
                found[key] = Peak(nan, *load.centre, UNRESOLVED.note)
    return found


def _corner_seeds(plate: Plate, features: Features) -> Iterator[Seed]:
    """Beside a clamped corner the field changes sign, too close to it for the scan to see."""
    half = features.gap / 4
    for _, x, y, kinds in plate.corners():
        if kinds in ("CC", "CS"):
            x, y = x + copysign(half, 0.5 - x), y + copysign(half, plate.aspect / 2 - y)
            yield Seed(x - half, y - half, x + half, y + half, 0.0)


def _middles(solution: PlateSolution) -> Iterator[tuple[Key, Peak]]:
    """Yield the values at the centre and at the middle of each side."""
    plate = solution.plate
    field = solution.grid(np.arange(3) / 2, np.arange(3) / 2 * plate.aspect, shears=True)
    gaps = cache(partial(gaps_at, plate, solution.loads))
    for key, (row, _) in _wanted(plate.edges).items():
        if key.what not in _SIGNS:
            x, y = (0.5, 0.5) if key.where is None else MIDDLES[key.where]
            value, y = float(field[row, int(2 * x), int(2 * y)]), y * plate.aspect
            notes = [gap.note for gap in gaps(x, y) if gap.first <= row <= gap.last]
            yield key, Peak(nan, x, y, notes[0]) if notes else Peak(value, x, y)


def _reread(solution: PlateSolution, features: Features, rows: Indices, peaks: list[Peak]) -> Array:
    """Return another solution's values at the places of the peaks."""
    _, x, y = np.transpose([peak[:3] for peak in peaks])
    field = with_design_moments(solution.grid(x[:, None], y[:, None], shears=True))
    values = field[rows, np.arange(len(rows)), 0, 0]
    for k, peak in enumerate(peaks):
        if peak.note == ZONE_MEAN:
            values[k] = _zone_mean(solution, features, rows[k], peak)
    return values


def _zone_mean(solution: PlateSolution, features: Features, row: int, peak: Peak) -> float:
    corners = (zone for zone in features.zones if zone.means)
    zone = min(corners, key=lambda zone: abs(zone.x - peak.x) + abs(zone.y - peak.y))
    s, weights = graded_rule(zone.half)
    x, y = (
        start + np.sign(end - start) * s if end != start else np.array([start])
        for start, end in ((zone.x, peak.x), (zone.y, peak.y))
    )
    return float(with_design_moments(solution.grid(x, y))[row].ravel() @ weights / zone.half)


def _forces(solution: PlateSolution) -> Iterator[tuple[Key, float]]:
    """A corner has a force if it can twist, or if a point load stands on it."""
    plate, reactions = solution.plate, solution.reactions
    for side, kind in enumerate(plate.edges):
        if kind != "F":
            yield Key("R", "total", side), float(reactions.edges[side])
    for k, (*_, kinds) in enumerate(plate.corners()):
        if kinds != "FF":
            yield Key("R", "corner", k), float(reactions.corners[k])


def _scales(solution: PlateSolution, values: dict[Key, Value]) -> dict[str, float]:
    """Hardly any of a point load reaches the ends of a long plate, so a reaction has a floor."""
    force = sum(abs(load.total) for load in solution.loads)
    scale = {"reaction": 0.1 * force / (1 + solution.plate.aspect), "force": 0.1 * force}
    for key, (value, _, _) in values.items():
        scale[key.kind] = max(scale.get(key.kind, 0.0), abs(value))  # max passes over a NaN
    return scale


def _judged(
    values: dict[Key, Value],
    changes: dict[Key, float],
    notes: dict[Key, str],
    scale: dict[str, float],
) -> Summary:
    """The values of one kind share their largest change, since one value's may be small by luck.

    A value that is steep, minor, derived or unconverged costs the others no digits.
    """
    relative = {key: change / (scale[key.kind] or 1) for key, change in changes.items()}
    for key in relative:
        if key.kind == "reaction" and key.what in _SIGNS:  # the search for it stops sooner
            relative[key] = max(relative[key], 20 * ERROR_FLOOR)
    error = dict.fromkeys(scale, ERROR_FLOOR) | {"reaction": 5 * ERROR_FLOOR}  # it is noisier
    for key, change in relative.items():
        minor = key.what in _SIGNS and abs(values[key].value) < 0.1 * scale[key.kind]
        apart = minor or key.quantity.startswith("Md") or _is_steep(key, notes)
        if not apart and change <= ACCURACY[key.kind]:
            error[key.kind] = max(error[key.kind], change)
    rougher = {key: change for key, change in relative.items() if change > error[key.kind]}
    return Summary(values, scale, error, rougher, notes)


def refined_summary(levels: Levels, strict: bool = False, first: int = DEFAULT_LEVEL) -> Summary:
    """Summarise at the first resolution that meets the accuracy.

    If none does, return the nearest miss with its larger errors. If `strict`, only a steep value
    may have missed.
    """
    tried = []
    for level in range(first, len(LEVELS)):
        tried.append(summarise(levels(level), levels(level - 1)))
        if not tried[-1].misses():
            return tried[-1]
    best = min(tried, key=lambda summary: max(summary.misses().values()))
    if strict and (missed := [key for key in best.misses() if not _is_steep(key, best.notes)]):
        kind = missed[0].kind
        raise AccuracyError(f"{levels(level).plate.name}: the {kind} did not converge")
    return best


def levels_of(plate: Plate, loads: Sequence[Load]) -> Levels:
    return cache(lambda level: solve(plate, [loads], level)[0])


def design_case(plate: Plate, loads: Sequence[Load], strict: bool = False) -> Summary:
    return refined_summary(levels_of(plate, loads), strict)


def draft_case(plate: Plate, loads: Sequence[Load], like: tuple[Plate, Sequence[Load]]) -> Summary:
    """In half the time, and unchecked: it only helps the calculators' cubics round a kink.

    It borrows the mesh of `like`, the same case at a nearby ratio.
    """
    space = stretched_space(*like, LEVELS[DEFAULT_LEVEL], plate.aspect)
    solution = solve_on(space, plate, [loads])[0]
    summary = summarise(solution, solution, rounds=2)
    return replace(summary, error=dict.fromkeys(summary.error, ACCURACY["reaction"]), rougher={})
