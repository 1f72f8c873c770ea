"""Marr's basic plate, simply supported left and right and free top and bottom, and his beam."""

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.historic.network import Grid, Network, inward
from platebook.structure.plate import LEFT, RIGHT

MOST_NODES = 5000


def influence(nx: int, ny: int, aspect: float, poisson: float) -> Array:
    """Return η, in w = P η Δx Δy / D, for the points off the supports, row by row from the top."""
    grid = Grid(nx, ny, 1.0, aspect)
    count = (nx - 1) * (ny + 1)
    forces = np.zeros((count, nx + 1, ny + 1))
    forces[:, 1:-1] = np.eye(count).reshape(count, ny + 1, nx - 1).swapaxes(1, 2)
    w = Network(grid, "FSFS", poisson).solve(forces)[:, 1:-1].swapaxes(1, 2).reshape(count, count)
    return (w + w.T) / (2 * grid.dx * grid.dy)


def beam_influence(cells: int) -> Array:
    """Return a simply supported beam's deflections under unit forces, in Δx³/EI."""
    points = np.arange(1.0, cells)
    i, rest = np.minimum.outer(points, points), cells - np.maximum.outer(points, points)
    return i * rest * (cells**2 - i**2 - rest**2) / (6 * cells)


def shaft_influence(cells: int) -> Array:
    """Return the twists of a shaft fixed at both ends under unit torques, in Δx/GJ.

    They are also a simply supported beam's moments under unit forces, in Δx.
    """
    points = np.arange(1.0, cells)
    return np.minimum.outer(points, points) * (cells - np.maximum.outer(points, points)) / cells


def support_couples(grid: Grid, end: int) -> Array:
    """Return the nodal forces [row, x, y] of a unit sagging moment at each row of a support."""
    forces = np.zeros((grid.ny + 1, grid.nx + 1, grid.ny + 1))
    rows = inward(forces, RIGHT if end else LEFT)
    rows[:, 1], rows[:, 0] = np.eye(grid.ny + 1) / grid.dx, -np.eye(grid.ny + 1) / grid.dx
    return forces


def edge_forces(grid: Grid, side: int) -> Array:
    """Return a unit force at each point of the top (0) or bottom (1) edge, as [point, x, y]."""
    forces = np.zeros((grid.nx - 1, grid.nx + 1, grid.ny + 1))
    forces[:, 1:-1, -side] = np.eye(grid.nx - 1)
    return forces


def edge_couples(grid: Grid, side: int) -> Array:
    """Return the nodal forces of a unit sagging moment at each point of a free edge."""
    forces = edge_forces(grid, side)
    return (np.roll(forces, -1 if side else 1, axis=2) - forces) / grid.dy


def functions(nx: int, ny: int, aspect: float, poisson: float) -> dict[tuple[str, str], Array]:
    """Return the movement that goes with one action under another, for a = D = 1.

    The actions are `left` and `right` support moments, `top` and `bottom` edge forces,
    `top torque` and `bottom torque`, and a `load` at each point. All are differences of η.
    """
    grid = Grid(nx, ny, 1.0, aspect)
    patterns = {"left": support_couples(grid, 0), "right": support_couples(grid, 1)}
    for side, name in enumerate(("top", "bottom")):
        patterns |= {name: edge_forces(grid, side), f"{name} torque": edge_couples(grid, side)}
    rows = {k: p[:, 1:-1].swapaxes(1, 2).reshape(len(p), -1) for k, p in patterns.items()}
    rows["load"] = np.eye((nx - 1) * (ny + 1))
    w = influence(nx, ny, aspect, poisson) * grid.dx * grid.dy
    return {(a, b): rows[a] @ w @ rows[b].T for a in rows for b in rows}
