"""The true moments at the middles of held edges, where the load functions give weighted sums."""

import numpy as np

from platebook.errors import AccuracyError
from platebook.mechanics.arrays import Array
from platebook.mechanics.edges.coefficients import Block
from platebook.mechanics.plates.plate_solution import solve
from platebook.mechanics.plates.resolution import ERROR_FLOOR, LEVELS
from platebook.structure.loads import hydrostatic, uniform
from platebook.structure.plate import Plate
from platebook.structure.quantities import ACCURACY, MX, MY


def middle_moments(plate: Plate) -> Block:
    """Return them with the rows and signs of FM for one point on each edge."""
    held = [side for side, kind in enumerate(plate.edges) if kind == "C"]
    values = _moments(plate, 0)[held]
    for level in range(1, len(LEVELS)):
        coarser, values = values, _moments(plate, level)[held]
        scale = np.abs(values).max()
        error = max(np.abs(values - coarser).max(), ERROR_FLOOR * scale)
        if error <= ACCURACY["moment"] * scale:
            names = tuple(f"{'TRBL'[side]}1" for side in held), ("uniform", "hydrostatic")
            sizes = np.full_like(values, scale), np.full_like(values, error)
            return Block("middle", *names, values, *sizes)
    raise AccuracyError(f"{plate.name}: the moments at mid-edge did not converge")


def _moments(plate: Plate, level: int) -> Array:
    b, places = plate.aspect, np.array([0, 0.5, 1])
    solutions = solve(plate, [[uniform(b)], [hydrostatic(b)]], level)
    grids = [solution.grid(places, places * b) for solution in solutions]
    return np.transpose([[g[MY, 1, 0], -g[MX, 2, 1], -g[MY, 1, 2], g[MX, 0, 1]] for g in grids])
