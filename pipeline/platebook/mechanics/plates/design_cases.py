"""The values that a designer takes from one plate: centre values, peaks and reactions."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from math import copysign, nan

import numpy as np

from platebook.errors import AccuracyError
from platebook.mechanics.arrays import Array, Indices
from platebook.mechanics.plates.plate_solution import (
    PlateSolution,
    alike_grids,
    likeness,
    solve,
    solve_alike,
)
from platebook.mechanics.plates.resolution import (
    DEFAULT_LEVEL,
    LEVELS,
    plate_space,
    stretched_space,
)
from platebook.mechanics.plates.summary import SIGNS, Key, Summary, Value, is_steep, judged
from platebook.mechanics.plates.undefined import UNRESOLVED, gaps_at, unresolved
from platebook.mechanics.readout.design_moments import with_design_moments
from platebook.mechanics.readout.features import Features, Seed, plate_features
from platebook.mechanics.readout.means import graded_rule
from platebook.mechanics.readout.peak_search import INFINITE, ZONE_MEAN, Peak, find_peaks_of_cases
from platebook.mechanics.readout.ranking import Search
from platebook.structure.loads import Load
from platebook.structure.plate import BOTTOM, LEFT, TOP, Plate
from platebook.structure.quantities import ACCURACY, DESIGN_MOMENTS, ROWS

Levels = Callable[[int], PlateSolution]
"""Gives one plate under one set of loads, at any of LEVELS."""

Case = tuple[Plate, Sequence[Load]]
Alike = Sequence[PlateSolution]  # of one `likeness`

MIDDLES = ((0.5, 0.0), (1.0, 0.5), (0.5, 1.0), (0.0, 0.5))
_MOST_AT_ONCE = 16  # alike cases; more would take memory and save no time
_SIZES = ("Mxy", "Qx", "Qy")  # their signs depend on the axes, so their peaks are sizes


def side_rows(side: int) -> dict[str, tuple[str, int]]:
    """Return the field's name and sign for what acts on a side, and for the moment along it."""
    normal, along = "yx" if side in (TOP, BOTTOM) else "xy"
    sign = 1 if side in (TOP, LEFT) else -1
    forces = {name: (name + normal, sign) for name in "VQ"}
    return forces | {"across": ("M" + normal, 1), "along": ("M" + along, 1), "w": ("w", 1)}


@cache
def _wanted(edges: str) -> dict[Key, tuple[int, int]]:
    """Return the row and the sign of every value that is read off the field."""
    keys = [Key(name, what) for name in ("w", "Mx", "My") for what in ("centre", *SIGNS)]
    keys += [Key(name, "max") for name in _SIZES]
    keys += [Key(q.name, "max" if q.name.endswith("sag") else "min") for q in DESIGN_MOMENTS]
    wanted = {key: (ROWS.index(key.quantity), 1) for key in keys}
    for side, kind in enumerate(edges):
        rows = side_rows(side)
        for role in {"C": ("across", "V", "Q"), "S": ("V", "Q"), "F": ("w", "along")}[kind]:
            name, sign = rows[role]
            for what in ("mid", *SIGNS):
                key = Key(role if role in ("V", "Q") else name, what, side)
                wanted[key] = ROWS.index(name), sign
    return wanted


@cache
def _searches(edges: str) -> dict[Key, Search]:
    return {
        key: Search(row, 0 if key.quantity in _SIZES else sign * SIGNS[key.what], key.where)
        for key, (row, sign) in _wanted(edges).items()
        if key.what in SIGNS
    }


def summarise(fine: PlateSolution, coarse: PlateSolution) -> Summary:
    """Read the values from `fine`, and their errors from `coarse` at the same places."""
    return _summaries([fine], [coarse])[0]


def _summaries(fine: Alike, coarse: Alike, rounds: int = 4) -> list[Summary]:
    first = fine[0]
    features = plate_features(first.plate, first.loads + (first.beside or ()))
    wanted = _wanted(first.plate.edges)
    found = [a | b for a, b in zip(_peaks(fine, features, rounds), _middles(fine), strict=True)]
    peaks = [[each[key] for key in wanted] for each in found]
    read = np.array([[peak[:3] for peak in each] for each in peaks])  # [case, key, (value, x, y)]
    rough = read[..., 0] if coarse is fine else _reread(coarse, features, peaks, read)
    return list(map(_summary, fine, coarse, found, read, rough))


def _summary(
    fine: PlateSolution, coarse: PlateSolution, found: dict[Key, Peak], read: Array, rough: Array
) -> Summary:
    plate, wanted = fine.plate, _wanted(fine.plate.edges)
    signs, (values, x, y) = [sign for _, sign in wanted.values()], read.T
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
    return judged(results, changes, notes, _scales(fine, results))


def _peaks(solutions: Alike, features: Features, rounds: int) -> Iterator[dict[Key, Peak]]:
    plate, loads = solutions[0].plate, solutions[0].loads
    searches = _searches(plate.edges)
    features = replace(features, seeds=[*features.seeds, *_corner_seeds(plate, features)])

    def bounds(x: Array, y: Array, shears: bool, cases: Indices) -> Array:
        return with_design_moments(alike_grids(solutions, x, y, shears, cases))[None]

    count, sought = len(solutions), list(searches.values())
    for peaks in find_peaks_of_cases(bounds, count, features, sought, rounds=rounds):
        found = dict(zip(searches, peaks, strict=True))
        for side, load in unresolved(plate, loads):
            for key, peak in found.items():
                if key.where in (None, side) and key.quantity != "w" and peak.note != INFINITE:
                    found[key] = Peak(nan, *load.centre, UNRESOLVED.note)
        yield found


def _corner_seeds(plate: Plate, features: Features) -> Iterator[Seed]:
    """Beside a clamped corner the field changes sign, too close to it for the scan to see."""
    half = features.gap / 4
    for _, x, y, kinds in plate.corners():
        if kinds in ("CC", "CS"):
            x, y = x + copysign(half, 0.5 - x), y + copysign(half, plate.aspect / 2 - y)
            yield Seed(x - half, y - half, x + half, y + half, 0.0)


def _middles(solutions: Alike) -> list[dict[Key, Peak]]:
    """Return the values at the centre and at the middle of each side."""
    plate, cases = solutions[0].plate, np.arange(len(solutions))
    halves = np.tile([0, 0.5, 1], (len(cases), 1))
    fields = alike_grids(solutions, halves, halves * plate.aspect, True, cases)
    gaps = cache(partial(gaps_at, plate, solutions[0].loads))
    found: list[dict[Key, Peak]] = [{} for _ in cases]
    for key, (row, _) in _wanted(plate.edges).items():
        if key.what not in SIGNS:
            x, y = (0.5, 0.5) if key.where is None else MIDDLES[key.where]
            values, y = fields[row, :, int(2 * x), int(2 * y)].tolist(), y * plate.aspect
            notes = [gap.note for gap in gaps(x, y) if gap.first <= row <= gap.last]
            for each, value in zip(found, values, strict=True):
                each[key] = Peak(nan, x, y, notes[0]) if notes else Peak(value, x, y)
    return found


def _reread(solutions: Alike, features: Features, peaks: list[list[Peak]], read: Array) -> Array:
    """Return other solutions' values at the places of the peaks, as [case, key]."""
    rows = [row for row, _ in _wanted(solutions[0].plate.edges).values()]
    x, y = read.reshape(-1, 3).T[1:, :, None]
    cases = np.arange(len(solutions)).repeat(len(rows))
    field = with_design_moments(alike_grids(solutions, x, y, True, cases))
    values = field[rows * len(solutions), np.arange(len(cases))].reshape(len(solutions), -1)
    for solution, own, each in zip(solutions, values, peaks, strict=True):
        for k, peak in enumerate(each):
            if peak.note == ZONE_MEAN:
                own[k] = _zone_mean(solution, features, rows[k], peak)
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


def refined_summary(levels: Levels, strict: bool = False, first: int = DEFAULT_LEVEL) -> Summary:
    """Summarise at the first resolution that meets the accuracy.

    If none does, return the nearest miss with its larger errors. If `strict`, only a steep value
    may have missed.
    """
    return _refined(summarise(levels(first), levels(first - 1)), levels, strict, first)


def _refined(summary: Summary, levels: Levels, strict: bool, first: int) -> Summary:
    tried = [summary]
    for level in range(first + 1, len(LEVELS)):
        if not tried[-1].misses():
            return tried[-1]
        tried.append(summarise(levels(level), levels(level - 1)))
    best = min(tried, key=lambda summary: max(summary.misses().values(), default=0))
    if strict and (missed := [key for key in best.misses() if not is_steep(key, best.notes)]):
        kind = missed[0].kind
        raise AccuracyError(f"{levels(len(LEVELS) - 1).plate.name}: the {kind} did not converge")
    return best


def levels_of(plate: Plate, loads: Sequence[Load]) -> Levels:
    return cache(lambda level: solve(plate, [loads], level)[0])


def design_case(plate: Plate, loads: Sequence[Load], strict: bool = False) -> Summary:
    return design_cases([(plate, loads, strict)])[0]


def design_cases(calls: Sequence[tuple[Plate, Sequence[Load], bool]]) -> list[Summary]:
    """Return each `design_case`, to the last bit. Those that are alike share most of the work."""
    found: dict[int, Summary] = {}
    for run in _runs([likeness(*call[:2]) for call in calls]):
        cases = [calls[k][:2] for k in run]
        fine, coarse = (
            solve_alike(plate_space(*cases[0], LEVELS[level]), cases)
            for level in (DEFAULT_LEVEL, DEFAULT_LEVEL - 1)
        )
        found |= dict(zip(run, _summaries(fine, coarse), strict=True))
    return [
        _refined(found[k], levels_of(plate, loads), strict, DEFAULT_LEVEL)
        for k, (plate, loads, strict) in enumerate(calls)
    ]


def draft_case(plate: Plate, loads: Sequence[Load], like: Case) -> Summary:
    """In half the time, and unchecked: it only helps the calculators' cubics round a kink.

    It borrows the mesh of `like`, the same case at a nearby ratio.
    """
    return draft_cases([(plate, loads, like)])[0]


def draft_cases(calls: Sequence[tuple[Plate, Sequence[Load], Case]]) -> list[Summary]:
    """Return each `draft_case`, in the way of `design_cases`."""
    found: dict[int, Summary] = {}
    for run in _runs([(likeness(plate, loads), likeness(*like)) for plate, loads, like in calls]):
        plate, _, like = calls[run[0]]
        space = stretched_space(*like, LEVELS[DEFAULT_LEVEL], plate.aspect)
        solutions = solve_alike(space, [calls[k][:2] for k in run])
        found |= dict(zip(run, _summaries(solutions, solutions, rounds=2), strict=True))
    return [
        replace(summary, error=dict.fromkeys(summary.error, ACCURACY["reaction"]), rougher={})
        for _, summary in sorted(found.items())
    ]


def _runs(keys: Sequence[Hashable]) -> Iterator[list[int]]:
    """Yield the indices of equal keys, a few at a time."""
    groups = defaultdict(list)
    for k, key in enumerate(keys):
        groups[key].append(k)
    for group in groups.values():
        yield from (group[k : k + _MOST_AT_ONCE] for k in range(0, len(group), _MOST_AT_ONCE))
