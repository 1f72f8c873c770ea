"""The thesis's finite-difference panel. It reproduces the printed tables, faults and all."""

from dataclasses import dataclass

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.edges.unknowns import DEFLECTION, ROTATION, Layout
from platebook.mechanics.historic.network import Grid, Network, inward
from platebook.structure.plate import BOTTOM, LEFT, RIGHT, TOP, Plate


@dataclass(frozen=True)
class Response:
    """M and R per unit length as [unknown, case], and w, Mx, My, Mxy as [quantity, case, x, y]."""

    edge_forces: Array
    field: Array


class ClassicPanel:
    """Edge point i is node 2i of a grid with 2 (n + 1) intervals each way."""

    def __init__(self, plate: Plate, points: int) -> None:
        self.plate = plate
        self.layout = Layout(points, points)
        self.grid = Grid(2 * points + 2, 2 * points + 2, 1.0, plate.aspect)
        self.network = Network(self.grid, plate.edges, plate.poisson)
        self.held = [k for k in self.layout.held(plate.edges) if k < 8 * points]

    def under(self, forces: Array) -> Response:
        """Return the response to nodal forces [case, x, y], with the edges held."""
        w = self.network.solve(forces)
        return Response(self._edge_forces(w, self._ghost_signs(len(w))), self.network.bending(w))

    def unit_movements(self) -> Response:
        """Return the response to a unit value of each of the `held` unknowns."""
        w = np.zeros((len(self.held), *self.network.shape))
        signs = self._ghost_signs(len(w))
        diagonal = {}
        for case, k in enumerate(self.held):
            kind, side, place = self.layout.unknowns[k]
            nodes = slice(2 * place + 1, 2 * place + 4)
            if kind == DEFLECTION:
                inward(w[case], side)[0, nodes] = 0.5, 1, 0.5
                w[case] -= self.network.solve(self.network.forces(w[case : case + 1]))[0]
            else:
                signs[case, side, nodes] = -1
                w[case], diagonal[k, case] = self._unit_rotation(side, nodes)
        forces, field = self._edge_forces(w, signs), self.network.bending(w)
        for (k, case), stiffness in diagonal.items():
            forces[k, case] = stiffness
            field[:, case] /= 2  # as printed
        return Response(forces, field)

    def _unit_rotation(self, side: int, nodes: slice) -> tuple[Array, float]:
        """Hinge three edge nodes, and push the node opposite the middle one to a unit slope."""
        across, along = self.grid.steps(side)
        pushes = np.zeros((3, *self.network.shape))
        inward(pushes, side)[:, 1, nodes] = np.eye(3)
        influence = self.network.solve(pushes)
        near = inward(influence, side)[:, 1, nodes]
        # A hinge takes 2 along / across^3 off the stiffness of the node in front of it.
        forces = np.linalg.solve(np.eye(3) - 2 * along / across**3 * near, [0, 1, 0])
        push = across / (near[1] @ forces)
        w = np.tensordot(forces, influence, 1) * (push if side in (TOP, LEFT) else -push)
        return w, push * across / (2 * along)

    def _ghost_signs(self, cases: int) -> Array:
        signs = np.array([1.0 if kind == "C" else -1.0 for kind in self.plate.edges])
        return np.tile(signs[:, None], (cases, 1, self.grid.nx + 1))

    def _edge_forces(self, w: Array, ghost_signs: Array) -> Array:
        nu = self.plate.poisson
        forces = np.zeros((len(self.layout.unknowns), len(w)))
        for side in (side for side in range(4) if self.plate.edges[side] != "F"):
            h, along = self.grid.steps(side)
            w0, w1, w2 = inward(w, side)[:, :3].swapaxes(0, 1)
            ghost = ghost_signs[:, side] * w1
            curved = np.diff([w0, w1 - ghost], 2) / along**2
            moment = -((ghost - 2 * w0 + w1)[:, 1:-1] / h**2 + nu * curved[0])
            shear = (-ghost + 3 * w0 - 3 * w1 + w2)[:, 1:-1] / h**3 + (2 - nu) * curved[1] / (2 * h)
            sign = -1 if side in (RIGHT, BOTTOM) else 1
            forces[self.layout.points(ROTATION, side)] = sign * moment[:, 1::2].T
            forces[self.layout.points(DEFLECTION, side)] = shear[:, 1::2].T
        return forces
