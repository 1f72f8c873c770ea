"""The same plates and slabs, solved by scikit-fem and by PyNite. D = q = 1 and ν = 0.3."""

from typing import Any

import numpy as np
from Pynite import FEModel3D
from skfem import Basis, BilinearForm, ElementTriArgyris, LinearForm, MeshTri, condense, solve
from skfem.helpers import dd, ddot, trace

POISSON = 0.3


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
