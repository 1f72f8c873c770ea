"""A plate and a flat slab by scikit-fem and by PyNite, which are far slower than NGSolve."""

from collections.abc import Callable, Iterable
from functools import partial
from statistics import median
from typing import Any

import numpy as np
from Pynite import FEModel3D
from skfem import Basis, BilinearForm, ElementTriArgyris, LinearForm, MeshTri, condense, solve
from skfem.helpers import dd, ddot, trace

from benchmarks.solvers import FINE_FLOOR, FINE_PLATE, POISSON, our_plate, peer, peer_plate
from benchmarks.timing import report, timed
from platebook import solve_floor


def _argyris(x: np.ndarray, y: np.ndarray) -> tuple[Any, Any, Any]:
    def bending(u: Any, v: Any, _: Any) -> Any:
        return (1 - POISSON) * ddot(dd(u), dd(v)) + POISSON * trace(dd(u)) * trace(dd(v))

    basis = Basis(MeshTri.init_tensor(x, y), ElementTriArgyris())
    return basis, BilinearForm(bending).assemble(basis), LinearForm(lambda v, _: v).assemble(basis)


def _node(basis: Any, x: float, y: float) -> int:
    return int(np.argmin(np.hypot(basis.mesh.p[0] - x, basis.mesh.p[1] - y)))


def skfem_plate(aspect: float, cells: int) -> list[float]:
    """Return w, Mx and My at the centre of a CCFC plate, and Mx in the middle of its left edge."""
    line = np.linspace(0, 1, cells + 1)
    basis, stiffness, load = _argyris(line, aspect * line)
    both = ["u", "u_x", "u_y", "u_xy", "u_n"]
    top = basis.get_dofs(lambda p: p[1] == 0).all([*both, "u_xx"])
    sides = basis.get_dofs(lambda p: (p[0] == 0) | (p[0] == 1)).all([*both, "u_yy"])
    u = solve(*condense(stiffness, load, D=np.union1d(top, sides)))
    w, _, _, xx, _, yy = u[basis.nodal_dofs[:, _node(basis, 0.5, aspect / 2)]]
    edge = u[basis.nodal_dofs[3, _node(basis, 0, aspect / 2)]]
    return [w, -xx - POISSON * yy, -yy - POISSON * xx, -edge]


def skfem_flat_slab(panels: int, cells: int) -> float:
    """Return w at the centre of the corner panel, with `cells` along each side of a panel."""
    line = np.linspace(0, panels, panels * cells + 1)
    basis, stiffness, load = _argyris(line, line)
    columns = np.flatnonzero(np.abs(basis.mesh.p - basis.mesh.p.round()).max(axis=0) < 1e-9)
    u = solve(*condense(stiffness, load, D=basis.nodal_dofs[0, columns]))
    return float(u[basis.nodal_dofs[0, _node(basis, 0.5, 0.5)]])


def _pynite(a: float, b: float, cells: int, held: Any, at: tuple[int, int]) -> float:
    """`held` takes a node's place in the grid, and says whether w and the rotations are held."""
    model, h = FEModel3D(), 0.01
    E = 12 * (1 - POISSON**2) / h**3
    model.add_material("slab", E, E / (2 + 2 * POISSON), POISSON, 0)
    for i, j in np.ndindex(cells + 1, cells + 1):
        model.add_node(f"{i},{j}", a * i / cells, b * j / cells, 0)
        w, turns = held(i, j)
        model.def_support(f"{i},{j}", True, True, w, turns, turns, True)
    for i, j in np.ndindex(cells, cells):
        corners = (f"{i},{j}", f"{i + 1},{j}", f"{i + 1},{j + 1}", f"{i},{j + 1}")
        model.add_plate_surface_pressure(model.add_plate(f"P{i},{j}", *corners, h, "slab"), 1)
    model.analyze_linear(check_stability=False)
    return abs(model.nodes["{},{}".format(*at)].DZ["Combo 1"])


def pynite_plate(aspect: float, cells: int) -> float:
    def held(i: int, j: int) -> tuple[bool, bool]:
        return (clamped := j == 0 or i in (0, cells)), clamped

    return _pynite(1, aspect, cells, held, (cells // 2, cells // 2))


def pynite_flat_slab(panels: int, cells: int) -> float:
    def held(i: int, j: int) -> tuple[bool, bool]:
        return i % cells == 0 and j % cells == 0, False

    return _pynite(panels, panels, panels * cells, held, (cells // 2, cells // 2))


def _beside(
    name: str,
    ours: float,
    run: Callable[[int], Any],
    meshes: Iterable[int],
    exact: Any,
    allowed: float,
) -> None:
    """Time the coarsest mesh that meets the accuracy, or else the finest that was tried."""
    for cells in meshes:
        found, seconds = timed(run, cells)
        error = np.abs(np.divide(found, exact) - 1).max()
        if error <= allowed:
            break
    short = "" if error <= allowed else ", which is not yet accurate enough"
    detail = f"{seconds:.3g} s with {cells} cells, error {error:.1e}{short}"
    report(name, seconds / ours, detail=detail)


def compare() -> None:
    centre, edge = peer_plate(1.3, FINE_PLATE)
    exact = [*centre[:3], edge[1]]
    ours = median(timed(our_plate, aspect)[1] for aspect in np.geomspace(0.52, 1.96, 20).tolist())
    what = "One new plate: times as fast as"
    _beside(f"{what} scikit-fem", ours, partial(skfem_plate, 1.3), range(16, 49, 4), exact, 1e-4)
    _beside(f"{what} PyNite", ours, partial(pynite_plate, 1.3), [48], exact[0], 1e-4)
    slab = {
        "spans": {"x": [1] * 10, "y": [1] * 10},
        "slab": {"D": 1, "poisson": POISSON},
        "columns": "all",
        "loads": [{"uniform": 1}],
    }
    w = peer(slab, [(0.5, 0.5)], FINE_FLOOR)[0, 0]
    ours, what = (
        timed(lambda: solve_floor(slab).at(0.5, 0.5))[1],
        "100 equal panels: times as fast as",
    )
    _beside(f"{what} scikit-fem", ours, partial(skfem_flat_slab, 10), (4, 6, 8), w, 1e-3)
    _beside(f"{what} PyNite", ours, partial(pynite_flat_slab, 10), [4], w, 1e-3)
