"""Floors in the converged model: add edge points until the answer stops changing."""

from collections.abc import Mapping
from dataclasses import replace
from math import log2

import numpy as np

from platebook.errors import InputError
from platebook.mechanics.floors.assembly import Assembly
from platebook.mechanics.floors.floor_solution import FloorSolution, refuse_special
from platebook.mechanics.floors.panel import LIGHT, PUBLISHED
from platebook.mechanics.floors.reactions import on_slab_and_walls, reactions
from platebook.mechanics.floors.stability import (
    POINT_COLUMN,
    ROUGH_ZONE,
    check_stability,
    singular_crossings,
)
from platebook.mechanics.floors.stations import (
    LADDER,
    LAST_RESORT,
    BayStations,
    graded_stations,
    is_spread,
    uniform_stations,
)
from platebook.mechanics.readout.peaks import CLEARANCE, near_places
from platebook.structure.floor import Cell, Floor, corners_of
from platebook.structure.loads import Point

ACCURACY = 1e-3, 5e-3
"""Of deflections and of moments, relative to the largest in the floor."""

MOST_BYTES = 1.5e9
_LARGE = 25  # panels
_SURVEY = np.array([0, 0.125, 0.25, 0.5, 0.75, 0.875, 1])


def check_floor(floor: Floor) -> None:
    refuse_special(floor, "converged")
    check_stability(floor)


def solve_converged(floor: Floor, checked: bool = False) -> FloorSolution:
    """A large plain floor takes one step that is known to suffice, unless it is to be `checked`."""
    check_floor(floor)
    (loads, direct), singular = on_slab_and_walls(floor), singular_crossings(floor)
    if floor.edge_points:
        choices = [uniform_stations(floor, floor.edge_points)]
    else:
        steps = LADDER[bool(singular) :]
        if len(floor.panels) > _LARGE and _is_plain(floor, singular):
            steps = LADDER[1 : 2 + checked]
        choices = [graded_stations(floor, step) for step in steps]
        if _memory(floor, choices[0]) > MOST_BYTES:
            choices = [graded_stations(floor, step) for step in LAST_RESORT]
    choices = [stations for stations in choices if _memory(floor, stations) <= MOST_BYTES]
    if not choices:
        raise InputError(
            f"{floor.source}: edge_points: {len(floor.panels)} panels with this many edge points"
            f" would need more than {MOST_BYTES / 1e9:g} GB; ask for fewer"
        )
    mesh = PUBLISHED if floor.edge_points and floor.edge_points <= 7 else LIGHT
    previous = None
    for stations in choices:
        assembly = Assembly(floor, loads, stations, mesh)
        fields = assembly.fields()
        solution = FloorSolution(
            floor,
            "converged",
            _resolution(floor, stations),
            fields,
            reactions(assembly, fields, singular, direct),
            assembly.beams(),
            singular,
            shears=4,
        )
        if previous:
            solution = replace(solution, change=difference(previous, solution))
            if within_accuracy(solution.change):
                break
        previous = solution
    return solution


def _is_plain(floor: Floor, singular: Mapping[Cell, str]) -> bool:
    spans = floor.spans(0) + floor.spans(1)
    return (
        max(spans) <= 2 * min(spans)
        and set(singular.values()) <= {POINT_COLUMN}
        and all(is_spread(floor, load) for load in floor.loads)
    )


def _resolution(floor: Floor, stations: BayStations) -> str:
    counts = sorted({len(bay) for axis in stations for bay in axis})
    spread = " to ".join(map(str, dict.fromkeys((counts[0], counts[-1]))))
    placing = "equally spaced" if floor.edge_points else "closer near the crossings"
    return f"{spread} points an edge, {placing}"


def within_accuracy(change: tuple[float, float] | None) -> bool:
    return change is not None and change[0] <= ACCURACY[0] and change[1] <= ACCURACY[1]


def difference(rough: FloorSolution, fine: FloorSolution) -> tuple[float, float]:
    """Return the largest difference in w and in Mx or My, over the largest value in `fine`.

    Moments are not compared at the crossings, or near singular ones and point loads.
    """
    floor = fine.floor
    points = [(load.x, load.y) for load in floor.loads if isinstance(load, Point)]
    change, largest = np.zeros(3), np.zeros(3)
    for cell, field in fine.fields.items():
        x0, y0, x1, y1 = floor.box(cell)
        x, y = _SURVEY * (x1 - x0), _SURVEY * (y1 - y0)
        values = np.stack([field(x, y, False)[:3], rough.fields[cell](x, y, False)[:3]])
        values[:, 1:, :: len(x) - 1, :: len(y) - 1] = 0
        corners = [floor.place(at) for at in corners_of(cell) if at in fine.singular]
        values[:, 1:, near_places(x0 + x, y0 + y, points, CLEARANCE * min(x[-1], y[-1]))] = 0
        largest = np.maximum(largest, np.abs(values[0]).max(axis=(1, 2)))
        values[:, 1:, near_places(x0 + x, y0 + y, corners, ROUGH_ZONE * min(x[-1], y[-1]))] = 0
        change = np.maximum(change, np.abs(values[0] - values[1]).max(axis=(1, 2)))
    w, moment = np.maximum((largest[0], largest[1:].max()), negligible(floor))
    return float(change[0] / (w or 1)), float(change[1:].max() / (moment or 1))


def negligible(floor: Floor) -> tuple[float, float]:
    """Return a w and a moment too small to matter. Loads on the supports leave only round-off."""
    force = 1e-6 * sum(abs(load.total) for load in floor.loads)
    stiffest = max(slab.D for slab in floor.panels.values())
    return 0.01 * force * min(*floor.spans(0), *floor.spans(1)) ** 2 / stiffest, force


def _memory(floor: Floor, stations: BayStations) -> float:
    """The bytes of the factors: each halving of the floor stores about as much again."""
    unknowns = 2 * np.mean([len(bay) for axis in stations for bay in axis]) + 3
    across = min(len(axis) for axis in stations)
    return float(8 * unknowns**2 * len(floor.panels) * (9 + 6 * log2(across)))
