"""Read a solved floor: values at a point, each panel's peaks, and moments over the supports."""

from dataclasses import dataclass
from itertools import product
from math import hypot, nan
from typing import NamedTuple

import numpy as np

from platebook.mechanics.arrays import Array, gauss
from platebook.mechanics.floors.floor_solution import FloorSolution
from platebook.mechanics.floors.stability import ROUGH_ZONE, around, has_beam
from platebook.mechanics.plates.plate_solution import MX, MXY, MY, W
from platebook.mechanics.readout.peaks import CLEARANCE, Peak, Search, find_peaks, near_places
from platebook.mechanics.readout.values import NO_SHEARS, Gap, PointValues, load_gaps, point_values
from platebook.structure.floor import Cell, Floor, Stretch, corners_of, sides_of
from platebook.structure.loads import Load, Point

PEAKS = {
    "w": Search(W, 0),
    "Mx_max": Search(MX, 1),
    "Mx_min": Search(MX, -1),
    "My_max": Search(MY, 1),
    "My_min": Search(MY, -1),
    "Mxy": Search(MXY, 0),
}
_NORMAL = (MY, MX, MY, MX)  # to each side


class Averaged(NamedTuple):
    """Mean moments on the two cuts through a crossing, each over the slab within `width`."""

    Mx: float
    My: float
    width: float


@dataclass(frozen=True)
class PanelPeaks:
    peaks: dict[str, Peak]  # of PEAKS, placed in the floor's coordinates
    sides: list[tuple[float, float]]  # the moment across each side: in its middle, and its peak
    shear: float  # the largest Q clear of the corners


def values_at(solution: FloorSolution, x: float, y: float) -> PointValues:
    """On a line the two panels may differ, and the one with the larger moment is given."""
    floor = solution.floor
    cells = floor.panels_at(x, y)
    values = max(
        (_read(solution, cell, np.array([x]), np.array([y]), True).ravel() for cell in cells),
        key=lambda v: float(f"{np.abs(v[1:3]).sum():.6g}"),
    )
    gaps = {0: [NO_SHEARS], 2: [Gap(6, "This method gives no Vx or Vy.")], 4: []}[solution.shears]
    if solution.method == "converged":
        gaps += load_gaps(_on_slab(floor), x, y, floor.near)
    for crossing in corners_of(cells[0]):
        distance = hypot(*np.subtract(floor.place(crossing), (x, y)))
        if crossing in solution.singular and distance <= floor.near:
            mean = averaged(solution, crossing)
            note = (
                f"The moment is singular at {solution.singular[crossing]}. Averaged over a width of"
                f" {mean.width:g}, Mx = {mean.Mx:.4g} and My = {mean.My:.4g}."
            )
            gaps.append(Gap(1, note))
        elif crossing in solution.singular and distance < ROUGH_ZONE * _shortest(floor, crossing):
            note = "Moments and shears are less accurate this close to a singular point."
            return point_values(values, gaps, note)
    return point_values(values, gaps)


def averaged(solution: FloorSolution, crossing: Cell) -> Averaged:
    floor = solution.floor
    width = floor.average_width or _shortest(floor, crossing) / 2
    s, weights = gauss(width / 2 * np.array([0, *0.5 ** np.arange(9, -1, -1)]), 4)
    x, y = floor.place(crossing)
    means = []
    for cell in (cell for cell in around(crossing) if cell in floor.panels):
        turn_x, turn_y = (1 if at == own else -1 for at, own in zip(crossing, cell, strict=True))
        across_x = _read(solution, cell, np.array([x]), y + turn_y * s)[MX].ravel()
        across_y = _read(solution, cell, x + turn_x * s, np.array([y]))[MY].ravel()
        means.append(np.array([across_x, across_y]) @ weights / weights.sum())
    return Averaged(*np.mean(means, axis=0).tolist(), width)  # type: ignore[call-arg]


def panel_peaks(solution: FloorSolution, cell: Cell) -> PanelPeaks:
    floor, field = solution.floor, solution.fields[cell]
    x0, y0, x1, y1 = floor.box(cell)
    a, b = x1 - x0, y1 - y0
    corners = {at: (floor.place(at)[0] - x0, floor.place(at)[1] - y0) for at in corners_of(cell)}
    singular = [place for at, place in corners.items() if at in solution.singular]
    loads = _on_slab(floor) if solution.method == "converged" else []
    points = [p for p in loads if isinstance(p, Point) and cell in floor.panels_at(p.x, p.y)]
    singular += [(point.x - x0, point.y - y0) for point in points]
    searches = [*PEAKS.values(), *(Search(_NORMAL[side], 0, side) for side in range(4))]
    found = find_peaks(lambda x, y: field(x, y, False), a, b, searches, singular, rounds=3)
    peaks = {name: Peak(p.value, x0 + p.x, y0 + p.y) for name, p in zip(PEAKS, found, strict=False)}
    for point in points:
        for name in ("Mx_max", "My_max") if point.force > 0 else ("Mx_min", "My_min"):
            peaks[name] = Peak(nan, point.x, point.y)

    x, y = np.linspace(0, a, 21), np.linspace(0, b, 21)
    grid = field(x, y, True)
    for point in points:
        grid[1:, near_places(x, y, [(point.x - x0, point.y - y0)], floor.near)] = nan
    middles = grid[MY, 10, 0], grid[MX, -1, 10], grid[MY, 10, -1], grid[MX, 0, 10]
    sides = [(float(mid), peak.value) for mid, peak in zip(middles, found[-4:], strict=True)]
    for point, (k, side) in product(points, enumerate(sides_of(cell))):
        if floor.in_line(point, side):
            sides[k] = sides[k][0], nan
    clear = ~near_places(x, y, list(corners.values()), 2 * CLEARANCE * min(a, b))
    shear = float(np.abs(grid[4:6, clear]).max()) if solution.shears and not points else nan
    return PanelPeaks(peaks, sides, shear)


def support_moments(
    floor: Floor, panels: dict[Cell, PanelPeaks]
) -> dict[Stretch, tuple[float, float]]:
    """Return the middle and peak moment across each line that has one, from its worse side."""
    found: dict[Stretch, list[tuple[float, float]]] = {}
    for cell, peaks in panels.items():
        for stretch, moments in zip(sides_of(cell), peaks.sides, strict=True):
            twists = stretch in floor.beams and floor.beams[stretch].GJ > 0
            inside = all(other in floor.panels for other in stretch.beside)
            if inside or twists or floor.walls.get(stretch) == "clamped":
                found.setdefault(stretch, []).append(moments)
    return {s: max(found[s], key=lambda pair: float(f"{abs(pair[1]):.6g}")) for s in sorted(found)}


def _read(solution: FloorSolution, cell: Cell, x: Array, y: Array, shears: bool = False) -> Array:
    x0, y0, x1, y1 = solution.floor.box(cell)
    return solution.fields[cell](x.clip(x0, x1) - x0, y.clip(y0, y1) - y0, shears)


def _shortest(floor: Floor, crossing: Cell) -> float:
    cells = (cell for cell in around(crossing) if cell in floor.panels)
    return min(floor.length(side) for cell in cells for side in sides_of(cell))


def _on_slab(floor: Floor) -> list[Load]:
    """Leave out the point loads that stand on a wall, a beam or a column."""

    def carried(point: Point) -> bool:
        cells = floor.panels_at(point.x, point.y)
        columns = (at for cell in cells for at in corners_of(cell) if at in floor.columns)
        sides = (side for cell in cells for side in sides_of(cell))
        held = (side for side in sides if side in floor.walls or has_beam(floor, side))
        on_column = (point.x, point.y) in map(floor.place, columns)
        return on_column or any(floor.in_line(point, side) for side in held)

    return [load for load in floor.loads if not (isinstance(load, Point) and carried(load))]
