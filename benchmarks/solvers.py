"""platebook's solvers beside scikit-fem and PyNite, at equal accuracy."""

from collections.abc import Callable, Iterable
from functools import cache
from statistics import median
from typing import Any

import numpy as np

from benchmarks import peers
from benchmarks.timing import python, report, timed
from platebook import solve_floor, solve_plate
from platebook.mechanics.plates.plate_solution import solve
from platebook.structure.loads import uniform
from platebook.structure.plate import Plate

ASPECT = 1.3


def flat_slab(panels: tuple[int, int]) -> dict[str, Any]:
    return {
        "spans": {"x": [1] * panels[0], "y": [1] * panels[1]},
        "slab": {"D": 1, "poisson": peers.POISSON},
        "columns": "all",
        "loads": [{"uniform": 1}],
    }


def _first_within(
    peer: Callable[[int], Any], meshes: Iterable[int], exact: Any, allowed: float
) -> tuple[float, str]:
    """Time the coarsest mesh that meets the accuracy, or else the finest that was tried."""
    for cells in meshes:
        found, seconds = timed(peer, cells)
        error = np.abs(np.divide(found, exact) - 1).max()
        if error <= allowed:
            break
    short = "" if error <= allowed else ", which is not yet accurate enough"
    return seconds, f"{seconds:.3g} s with {cells} cells, error {error:.1e}{short}"


def _our_plate(aspect: float) -> list[float]:
    solved = solve_plate("CCFC", aspect, peers.POISSON)
    centre = solved.at(0.5, 0.5)
    return [centre.w, centre.Mx, centre.My, solved.at(0, 0.5).Mx]


@cache
def _exact_plate() -> np.ndarray:
    finest = solve(Plate("CCFC", ASPECT, peers.POISSON), [[uniform(ASPECT)]], level=3)[0]
    centre, edge = finest.grid(np.array([0.5, 0]), np.array([ASPECT / 2]))[:3, :, 0].T
    return np.append(centre, edge[1])


@cache
def skfem_plate_seconds() -> float:
    """The unit of the build's target: a 32 by 32 mesh."""
    return median(timed(peers.skfem_plate, ASPECT, 32)[1] for _ in range(3))


def plate() -> None:
    exact = _exact_plate()
    error = np.abs(_our_plate(ASPECT) / exact - 1).max()
    # Each ratio is new, and half are below 1, where both axes must be built afresh.
    ours = median(timed(_our_plate, r)[1] for r in np.geomspace(0.51, 1.97, 20).tolist())
    report("One plate: platebook, ms", 1000 * ours, detail=f"error {error:.1e}")
    fixed = skfem_plate_seconds()
    report("  times as fast as scikit-fem, 32 by 32", fixed / ours, ">= 150", f"{fixed:.3g} s")
    meshes = range(16, 49, 4)
    seconds, detail = _first_within(lambda n: peers.skfem_plate(ASPECT, n), meshes, exact, 1e-4)
    report("  and as its coarsest mesh within 1e-4", seconds / ours, detail=detail)
    seconds, detail = _first_within(lambda n: peers.pynite_plate(ASPECT, n), [48], exact[0], 1e-4)
    report("  and as PyNite", seconds / ours, detail=detail)


def floor() -> None:
    slab = flat_slab((10, 10))
    exact = solve_floor(slab | {"edge_points": 31}).at(0.5, 0.5).w
    found, ours = timed(lambda: solve_floor(slab).at(0.5, 0.5).w)
    report("Flat slab, 10 by 10: platebook, s", ours, detail=f"error {abs(found / exact - 1):.1e}")
    seconds, detail = _first_within(lambda n: peers.skfem_flat_slab(10, n), (4, 6, 8), exact, 1e-3)
    report("  times as fast as scikit-fem", seconds / ours, ">= 10", detail)
    seconds, detail = _first_within(lambda n: peers.pynite_flat_slab(10, n), [4], exact, 1e-3)
    report("  and as PyNite", seconds / ours, detail=detail)


def floor_growth() -> None:
    for panels in (3, 3), (10, 9), (30, 30):
        used = python("-c", f"import platebook; platebook.solve_floor({flat_slab(panels)})")
        count, detail = panels[0] * panels[1], f"{used.seconds:.3g} s, with Python's start-up"
        report(f"Flat slab of {count} panels, MB", used.megabytes, "<= 2000", detail)
