"""`solve_plate` and `solve_floor` beside NGSolve, each at the accuracy that platebook promises.

Both sides are timed from the input to a value at a point. NGSolve's mesh is chosen beforehand,
free of charge, as the quickest of many that reach the accuracy.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from statistics import median
from typing import NamedTuple

import numpy as np

from benchmarks.peer_floor import PeerFloor
from benchmarks.peer_solver import PeerSolution, cut_spans
from benchmarks.problems import Spec, flat_slab
from benchmarks.separate import Place, errors
from benchmarks.timing import report, timed
from platebook import solve_floor, solve_plate

POISSON = 0.3
PLATE_ACCURACY, FLOOR_ACCURACY = (1e-4, 1e-4), (1e-3, 5e-3)


class Mesh(NamedTuple):
    shares: tuple[float, ...]  # where each span is cut
    degree: int
    layers: int = 0  # of smaller cells, at each crossing that is on a free edge or a column

    def __str__(self) -> str:
        cuts = [round(share, 2) for share in self.shares]
        return f"degree {self.degree}, cuts at {cuts}, {self.layers} layers"


def _both_ends(*shares: float) -> tuple[float, ...]:
    return tuple(sorted({*shares, *(1 - share for share in shares)}))


_CUTS = [(0.5,), (1 / 3,), (0.25,), (0.2,), (0.15,), (0.1,), (0.25, 0.5), (0.1, 0.5), (0.05, 0.25)]
MESHES = [Mesh(_both_ends(*c), *rest) for c, *rest in product(_CUTS, range(3, 10), range(3))]
FINE_PLATE = Mesh(_both_ends(0.002, 0.01, 0.04, 0.12, 0.3), 8)
FINE_FLOOR = Mesh(_both_ends(0.008, 0.04, 0.2), 6)


def peer(spec: Spec, points: Sequence[Place], mesh: Mesh) -> np.ndarray:
    floor = PeerFloor(spec)
    ends = Counter(crossing for wall in floor.walls for crossing in (wall.start, wall.end))
    layers = {at: mesh.layers for at in floor.crossings if mesh.layers and ends[at] < 2}
    return PeerSolution(floor, cut_spans(floor, mesh.shares), mesh.degree, layers).at(points)


def quickest(
    run: Callable[[Mesh], np.ndarray],
    exact: np.ndarray,
    allowed: Place,
    meshes: list[Mesh] = MESHES,
) -> Mesh:
    """For each set of cuts, raise the degree until it is accurate or slower than the best yet."""
    best, least, settled = None, np.inf, set()
    for mesh in sorted(meshes, key=lambda m: (len(m.shares) + 1 + m.layers) * m.degree**2):
        if (mesh.shares, mesh.layers) in settled:
            continue
        found, seconds = timed(run, mesh)
        if accurate := np.less_equal(errors(found, exact), allowed).all():
            seconds = min(seconds, *(timed(run, mesh)[1] for _ in range(2)))
            best, least = (mesh, seconds) if seconds < least else (best, least)
        if accurate or seconds > 1.5 * least:
            settled.add((mesh.shares, mesh.layers))
    if best is None:
        raise RuntimeError(f"None of NGSolve's meshes reaches {allowed}")
    return best


def _compare(what: str, target: str, ours: list[float], theirs: list[float], mesh: Mesh) -> None:
    ratios = np.divide(theirs, ours)
    detail = f"{1e3 * median(ours):.3g} ms against {1e3 * median(theirs):.4g} ms, {mesh}"
    report(f"{what}: times as fast as NGSolve", float(np.median(ratios)), target, detail)


def _report_errors(ours: np.ndarray, theirs: np.ndarray, exact: np.ndarray, allowed: Place) -> None:
    (w, moments), peers = errors(ours, exact), errors(theirs, exact)
    report("  our error in w", w, f"<= {allowed[0]:g}", f"NGSolve's {peers[0]:.1e}")
    report("  our error in moments", moments, f"<= {allowed[1]:g}", f"NGSolve's {peers[1]:.1e}")


def our_plate(aspect: float) -> np.ndarray:
    """w and the moments at the centre of a CCFC plate, and in the middle of its left edge."""
    solved = solve_plate("CCFC", aspect, POISSON)
    return np.array([[v.w, v.Mx, v.My, v.Mxy] for v in (solved.at(0.5, 0.5), solved.at(0, 0.5))])


def peer_plate(aspect: float, mesh: Mesh) -> np.ndarray:
    spec = {
        "spans": {"x": [1], "y": [aspect]},
        "slab": {"D": 1, "poisson": POISSON},
        "supports": dict.fromkeys("AB1", "clamped"),
        "loads": [{"uniform": 1}],
    }
    return peer(spec, [(0.5, aspect / 2), (0, aspect / 2)], mesh)


def plate() -> None:
    """NGSolve's mesh need only suffice at b/a = 1.3, though it is timed at every ratio."""
    exact = peer_plate(1.3, FINE_PLATE)
    mesh = quickest(partial(peer_plate, 1.3), exact, PLATE_ACCURACY)
    first, aspects = our_plate(1.3), np.geomspace(0.51, 1.97, 40).tolist()
    ours = [timed(our_plate, aspect)[1] for aspect in aspects]
    theirs = [timed(peer_plate, aspect, mesh)[1] for aspect in aspects]
    _compare("One new plate", ">= 15", ours, theirs, mesh)
    _report_errors(first, peer_plate(1.3, mesh), exact, PLATE_ACCURACY)


def _our_floor(spec: Spec, points: Sequence[Place]) -> np.ndarray:
    solved = solve_floor(spec)
    return np.array([[v.w, v.Mx, v.My, v.Mxy] for v in (solved.at(*point) for point in points)])


def _middles(spec: Spec) -> list[Place]:
    """The middle of each panel, and of its top and left sides."""
    floor = PeerFloor(spec)
    points = []
    for x0, y0, x1, y1 in map(floor.box, floor.panels):
        x, y = (x0 + x1) / 2, (y0 + y1) / 2
        points += [(x, y), (x, y0), (x0, y)]
    return points


def _is_near(mesh: Mesh, other: Mesh) -> bool:
    return mesh.layers == other.layers and len(mesh.shares) == len(other.shares)


def floor() -> None:
    """Each timed slab has new spans. The mesh and the errors are from one more of that size."""
    shortlist = MESHES
    for counts, repeats in ((4, 3), 15), ((10, 10), 5):
        spec = flat_slab(*counts)
        points = _middles(spec)
        exact = peer(spec, points, FINE_FLOOR)
        mesh = quickest(partial(peer, spec, points), exact, FLOOR_ACCURACY, shortlist)
        shortlist = [m for m in MESHES if _is_near(m, mesh)]
        first, ours, theirs = _our_floor(spec, points), [], []
        for seed in range(1, repeats + 1):
            ours.append(timed(_our_floor, flat_slab(*counts, seed), [(2, 2)])[1])
            theirs.append(timed(peer, flat_slab(*counts, seed), [(2, 2)], mesh)[1])
        _compare(f"Flat slab, {counts[0] * counts[1]} panels", ">= 2", ours, theirs, mesh)
        _report_errors(first, peer(spec, points, mesh), exact, FLOOR_ACCURACY)
