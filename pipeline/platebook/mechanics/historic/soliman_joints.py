"""Soliman's concentrated deformation method: rigid elements, and springs in the joints."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from platebook.errors import InputError
from platebook.mechanics.arrays import Array, Mask
from platebook.mechanics.floors.crossings import is_bare
from platebook.mechanics.floors.deformation import Deformation
from platebook.mechanics.floors.floor_solution import (
    FloorSolution,
    Nodal,
    Reaction,
    refusal,
)
from platebook.mechanics.floors.stability import check_stability
from platebook.mechanics.historic.refusals import refuse_modern
from platebook.mechanics.historic.soliman_elements import METHOD, Elements
from platebook.structure.floor import CLAMPED, Beam, Cell, Floor, Stretch, cell_name

COLUMN_SPRING = 50
_NOTE = (
    "This method has no Poisson coupling and deforms in shear, so it matches thin-plate theory"
    " only for a thin slab with a Poisson ratio of 0."
)


def _faces(values: np.ndarray, axis: int, fill: float) -> Array:
    """Return values [..., face, joint, strip] from the elements on either side."""
    turned = values.swapaxes(-1, -2) if axis else values
    widths = [(0, 0)] * (values.ndim - 2) + [(1, 1), (0, 0)]
    padded = np.pad(turned, widths, constant_values=fill)
    return np.stack([padded[..., :-1, :], padded[..., 1:, :]], axis=-3)


class _Joints:
    """The springs across one axis, as rows of A and their stiffnesses S, in A' S A u = P.

    Each face of a joint has a row for each kind of spring. Where two elements join, the two rows
    are the same and each has half the stiffness. Over a wall, each face joins the ground.
    """

    def __init__(self, elements: Elements, axis: int) -> None:
        self.elements, self.axis = elements, axis
        self.width = np.diff(elements.breaks[1 - axis])
        own = _faces(elements.springs(axis), axis, 0)
        real, grounded = self._real_springs(own.shape[2:]), self._grounded(own.shape[2:])
        with np.errstate(divide="ignore"):
            to_ground = 1 / (1 / own + 1 / real)
            in_series = 1 / ((1 / own).sum(axis=1, keepdims=True) + 1 / real)
        self.spring = np.where(grounded, to_ground, in_series)
        self.shared = np.where(grounded, 1.0, 0.5)
        self.rows = self._deformations(grounded)

    def along(self, stretch: Stretch) -> tuple[int, slice]:
        """Return the joint and the strips that lie on a stretch."""
        line = self.elements.first[self.axis][stretch.start[self.axis]]
        return line, self.elements.of(stretch.start)[1 - self.axis]

    def _real_springs(self, shape: tuple[int, ...]) -> Array:
        real = np.full((3, 1, *shape), np.inf)
        for stretch, joint in self.elements.floor.joints.items():
            for k, spring in enumerate((joint.bending, joint.torsion, joint.shear)):
                if stretch.axis != self.axis and spring is not None:
                    line, strips = self.along(stretch)
                    real[k, 0, line, strips] = spring * self.width[strips]
        return real

    def _grounded(self, shape: tuple[int, ...]) -> Mask:
        grounded = np.zeros((3, 1, *shape), dtype=bool)
        for stretch, wall in self.elements.floor.walls.items():
            if stretch.axis != self.axis:
                line, strips = self.along(stretch)
                grounded[0 if wall == CLAMPED else 1 :, 0, line, strips] = True
        return grounded

    def _deformations(self, grounded: Mask) -> sparse.sparray:
        """Each deformation is the face after less the face before."""
        axis, elements = self.axis, self.elements
        number = _faces(elements.number, axis, -1).astype(int)
        half = _faces(elements.lengths[axis], axis, 0) / 2
        rows = np.arange(self.spring.size).reshape(self.spring.shape)
        entries = []
        for face, sign in enumerate((-1.0, 1.0)):
            takes_part = (number[face] >= 0) & (~grounded | (np.arange(2) == face)[:, None, None])
            terms = (
                (0, 1 + axis, sign),
                (1, 2 - axis, sign),
                (2, 0, sign),
                (2, 1 + axis, -half[face]),
            )
            for kind, unknown, factor in terms:
                parts = np.broadcast_arrays(factor, rows[kind], 3 * number[face] + unknown)
                entries.append([part[takes_part[kind]] for part in parts])
        values, *places = (np.concatenate(part) for part in zip(*entries, strict=True))
        return sparse.csr_array((values, places), shape=(rows.size, 3 * elements.count))

    def stiffness(self) -> sparse.sparray:
        return self.rows.T @ sparse.diags_array((self.spring * self.shared).ravel()) @ self.rows

    def forces(self, u: Array) -> Array:
        forces = self.spring * (self.rows @ u).reshape(self.spring.shape) / self.width
        return forces * np.array([-1.0, 1.0, 1.0])[:, None, None, None] + 0.0


def solve_concentrated(floor: Floor) -> FloorSolution:
    _refuse(floor)
    check_stability(floor)
    elements = Elements(floor)
    joints = _Joints(elements, 0), _Joints(elements, 1)
    props, springs = _columns(elements)
    matrix = joints[0].stiffness() + joints[1].stiffness()
    matrix += props.T @ sparse.diags_array(springs) @ props
    u = _solve(floor, matrix, elements.loads().ravel())
    movements = np.full((*elements.number.shape, 3), np.nan)
    movements[elements.number >= 0] = u.reshape(-1, 3)
    solved = Deformation(elements.breaks, movements, (joints[0].forces(u), joints[1].forces(u)))
    sizes = [np.diff(breaks).max() for breaks in elements.breaks]
    return FloorSolution(
        floor,
        METHOD,
        f"{elements.count:,} elements of up to {sizes[0]:.4g} by {sizes[1]:.4g}",
        {cell: _field(elements, solved, cell) for cell in floor.panels},
        list(_reactions(floor, joints, solved, springs * (props @ u))),
        notes=(_NOTE,),
        shears=2,
        deformation=solved,
    )


def _columns(elements: Elements) -> tuple[sparse.sparray, Array]:
    """Return a row for each of the four elements that may touch each column, and its spring."""
    floor = elements.floor
    shear = elements.springs(0)[2] / 2  # of a joint between two such elements
    props = sparse.lil_array((4 * len(floor.columns) or 1, 3 * elements.count))
    springs = np.zeros(props.shape[0])
    for k, crossing in enumerate(floor.columns):
        for row, element in enumerate(elements.touching(*floor.place(crossing)), 4 * k):
            first = 3 * elements.number[element]
            props[row, first : first + 3] = elements.lever(element, *floor.place(crossing))
            springs[row] = COLUMN_SPRING * shear[element]
    return props, springs


def _reactions(
    floor: Floor, joints: tuple[_Joints, _Joints], solved: Deformation, pushes: Array
) -> Iterator[Reaction]:
    for stretch in (wall for wall in floor.walls if not is_bare(floor, wall)):
        across = 1 - stretch.axis
        line, strips = joints[across].along(stretch)
        before, after = solved.joints[across][2, :, line, strips] @ joints[across].width[strips]
        yield Reaction(stretch.name, "wall", float(after - before))
    for k, crossing in enumerate(floor.columns):
        yield Reaction(cell_name(crossing), "column", float(pushes[4 * k : 4 * k + 4].sum()))


def _refuse(floor: Floor) -> None:
    refuse_modern(floor, METHOD)
    for stretch in (stretch for stretch, beam in floor.beams.items() if beam != Beam()):
        what = f"a beam given by EI and GJ ({stretch.name}); draw it as a strip of thicker panels"
        raise refusal(floor, METHOD, what)
    for cell, slab in floor.panels.items():
        if slab.thickness is None:
            what = f"a slab given by D alone (panel {cell_name(cell)}); it needs thickness and E"
            raise refusal(floor, METHOD, what)


def _solve(floor: Floor, matrix: sparse.sparray, loads: Array) -> Array:
    """Joints of no stiffness can make a mechanism. It shows as a pivot that is only round-off."""
    diagonal = matrix.diagonal()
    scale = sparse.diags_array(np.where(diagonal > 0, diagonal, 1) ** -0.5)
    try:
        scaled = (scale @ matrix @ scale).tocsc()
        factors = splu(
            scaled, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
        )
        u = scale @ factors.solve(scale @ loads)
        step = scale @ factors.solve(scale @ (loads - matrix @ u))
        if factors.U.diagonal().min() > 1e-13 and np.abs(step).max() <= 1e-4 * np.abs(u).max():
            return u + step
    except RuntimeError:  # exactly singular
        pass
    raise InputError(
        f"{floor.source}: the floor is a mechanism: joints of too little stiffness leave part of"
        " it free to move, or the slab is too thin beside its span for this method"
    )


def _field(elements: Elements, solved: Deformation, cell: Cell) -> Nodal:
    """w is known at the elements' centres, and the forces at the middles of the joints."""
    at = elements.of(cell)
    origin = elements.floor.place(cell)
    breaks = [elements.breaks[k][at[k].start : at[k].stop + 1] - origin[k] for k in (0, 1)]
    centres = [elements.centres[k][at[k]] - origin[k] for k in (0, 1)]
    ringed = [np.array([0, *centres[k], breaks[k][-1]]) for k in (0, 1)]
    u = np.pad(solved.u[at], ((1, 1), (1, 1), (0, 0)), mode="edge")
    arms = [ringed[k] - np.pad(centres[k], 1, mode="edge") for k in (0, 1)]
    w = u[..., 0] + u[..., 1] * arms[0][:, None] + u[..., 2] * arms[1]
    forces = []
    for k in (0, 1):
        faces = solved.joints[k][:, :, at[k].start : at[k].stop + 1, at[1 - k]]
        inside = np.concatenate([faces[:, 1, :-1], faces[:, 0, -1:]], axis=1)
        forces.append(np.pad(inside, ((0, 0), (0, 0), (1, 1)), mode="edge"))
    across_x = [(breaks[0], ringed[1], part) for part in forces[0]]
    across_y = [(ringed[0], breaks[1], part.T) for part in forces[1]]
    twist = Nodal([across_x[1], across_y[1]], smooth=False)(ringed[0], ringed[1]).mean(axis=0)
    deflection, twisting = (ringed[0], ringed[1], w), (ringed[0], ringed[1], twist)
    return Nodal([deflection, across_x[0], across_y[0], twisting, across_x[2], across_y[2]])
