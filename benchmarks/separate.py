"""python -m benchmarks.separate: write tests/data/separate_*.csv, from NGSolve alone.

Each floor of separate_floors.yaml is solved on two graded meshes. The files hold the finer one's
results, and the command fails unless the two agree.
"""

import csv
import sys
from collections.abc import Iterator
from itertools import pairwise, product
from pathlib import Path

import numpy as np
from ruamel.yaml import YAML

from benchmarks.peer_floor import Cell, PeerFloor
from benchmarks.peer_solver import PeerSolution

FLOORS = Path(__file__).resolve().parents[1] / "tests" / "data" / "separate_floors.yaml"
AGREEMENT = 2e-4, 1e-3  # in w and in moments: a fifth of what platebook promises
Place = tuple[float, float]


def load_points(floor: PeerFloor) -> list[Place]:
    """The point loads, the ends of line loads and two corners of each patch."""
    return [tuple(load[key]) for load in floor.loads for key in ("at", "from", "to") if key in load]


def graded_cuts(floor: PeerFloor, axis: int, finest: float) -> np.ndarray:
    """Cells shrink to `finest` of the shortest span at grid lines, and further at the loads."""
    lines, spans = floor.lines[axis], np.concatenate([np.diff(s) for s in floor.lines])
    faces = [floor.footprint(c)[k] for c in floor.columns for k in (axis, axis + 2)]
    loaded = [point[axis] for point in load_points(floor)]
    places = np.clip([*lines, *faces, *loaded], 0, lines[-1]).round(9)
    sizes = np.full(len(places), finest * spans.min())
    sizes[len(lines) :] = finest
    ends = [np.subtract(load["to"], load["from"]) for load in floor.loads if "line" in load]
    largest = spans.max() * (0.06 if any(run.all() for run in ends) else 0.4)
    cuts = [0.0]
    for a, b in pairwise(np.unique(places)):
        s = a + (b - a) * np.sin(np.linspace(0, np.pi / 2, 2001)) ** 2
        size = (sizes + 1.1 * np.abs(s[:, None] - places)).min(axis=1).clip(max=largest)
        count = np.append(0, np.cumsum(np.diff(s) / size[1:]))
        cuts += list(np.interp(np.linspace(0, count[-1], int(count[-1]) + 2)[1:], count, s))
    return np.array(cuts)


def layers_at(floor: PeerFloor, crossing: Cell, more: int) -> int:
    """Small cells bring round-off where they are free to move, and on a beam."""
    walls = (wall for wall, kind in floor.walls.items() if kind != "guided")
    on_wall, on_beam = (
        any(crossing in (s.start, s.end) for s in kind) for kind in (walls, floor.beams)
    )
    if on_beam:
        return 4 + more
    return more + (6 if on_wall or floor.columns.get(crossing) == {} else 2)


def solved(floor: PeerFloor, fine: bool) -> PeerSolution:
    cuts = [graded_cuts(floor, axis, 0.022 if fine else 0.03) for axis in (0, 1)]
    layers = {crossing: layers_at(floor, crossing, fine) for crossing in floor.crossings}
    return PeerSolution(floor, cuts, 7, layers)


def errors(found: np.ndarray, exact: np.ndarray) -> Place:
    """Return the worst error in w and in the moments, as shares of the largest of each kind."""
    w, moments = (np.abs((found - exact)[:, k]).max() / np.abs(exact[:, k]).max() for k in _KINDS)
    return w, moments


_KINDS = slice(0, 1), slice(1, None)


def _in_panel(floor: PeerFloor, panel: Cell) -> Iterator[Place]:
    """The centre, the sides' middles, and places 1/20 of the short side from each corner.

    Points on a side lie just inside it, since moments step at a beam or a change of thickness.
    """
    x0, y0, x1, y1 = floor.box(panel)
    x, y, near, inside = (x0 + x1) / 2, (y0 + y1) / 2, min(x1 - x0, y1 - y0) / 20, 1e-5
    yield from [(x, y), (x0 + inside, y), (x1 - inside, y), (x, y0 + inside), (x, y1 - inside)]
    ways = (near, inside), (inside, near), (0.71 * near, 0.71 * near)
    for k, (i, j) in enumerate(product((0, 1), repeat=2)):
        dx, dy = ways[(k + panel[0] + 2 * panel[1]) % 3]
        yield (x1 - dx if i else x0 + dx), (y1 - dy if j else y0 + dy)


def sample_points(floor: PeerFloor) -> list[Place]:
    """Points in each panel and a quarter of a unit from each load, but on no concentrated load."""
    points = [point for panel in floor.panels for point in _in_panel(floor, panel)]
    ways = (0.2, 0.15), (-0.15, -0.2), (0.2, -0.15)
    points += [(x + dx, y + dy) for x, y in load_points(floor) for dx, dy in ways]
    boxes = [floor.box(panel) for panel in floor.panels]
    return [
        (round(float(x), 5), round(float(y), 5))
        for x, y in points
        if any(x0 < x < x1 and y0 < y < y1 for x0, y0, x1, y1 in boxes)
        and all(np.hypot(x - s, y - t) > 0.1 for s, t in load_points(floor))
        and all(_off_oblique(load, x, y) for load in floor.loads if "line" in load)
    ]


def _off_oblique(line: dict, x: float, y: float) -> bool:
    """The mesh does not follow an oblique line, so moments converge slowly right under it."""
    (dx, dy), (x0, y0) = np.subtract(line["to"], line["from"]), line["from"]
    return not (dx and dy) or abs(dx * (y - y0) - dy * (x - x0)) > 0.2 * np.hypot(dx, dy)


def main() -> None:
    at_points, at_columns = (
        [["floor", "x", "y", "w", "Mx", "My", "Mxy"]],
        [["floor", "column", "force"]],
    )
    failed = False
    for name, spec in YAML(typ="safe").load(FLOORS).items():
        floor = PeerFloor(spec)
        points = sample_points(floor)
        coarse, fine = solved(floor, False), solved(floor, True)
        values = fine.at(points)
        change = errors(coarse.at(points), values)
        print(f"{name}: w changed by {change[0]:.0e}, moments by {change[1]:.0e}", flush=True)
        failed |= not np.less_equal(change, AGREEMENT).all()
        for point, (w, *moments) in zip(points, values.tolist(), strict=True):
            at_points.append([name, *map(str, point), f"{w:.6g}", *(f"{m:z.4f}" for m in moments)])
        for (i, j), force in fine.column_forces.items():
            if not any((i, j) in (wall.start, wall.end) for wall in floor.walls):
                at_columns.append([name, f"{chr(ord('A') + i)}{j + 1}", f"{force:.3f}"])
    for name, rows in ("separate_floors", at_points), ("separate_columns", at_columns):
        with FLOORS.with_name(f"{name}.csv").open("w", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)
    if failed:
        sys.exit(f"Do not keep these files: each change must be within {AGREEMENT}.")


if __name__ == "__main__":
    main()
