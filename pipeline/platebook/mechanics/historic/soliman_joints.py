"""Soliman's concentrated deformation method: rigid elements, and springs in the joints."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from platebook.errors import InputError
from platebook.mechanics.arrays import Array
from platebook.mechanics.floors.floor_solution import (
    FloorSolution,
    Nodal,
    Reaction,
    refusal,
    refuse_springs,
)
from platebook.mechanics.floors.stability import check_stability, is_bare
from platebook.mechanics.historic.soliman_elements import METHOD, Elements
from platebook.structure.floor import CLAMPED, Beam, Cell, Floor, Stretch, cell_name

COLUMN_SPRING = 50
_NOTE = (
    "This method has no Poisson coupling and deforms in shear, so it matches thin-plate theory"
    " only for a thin slab with a Poisson ratio of 0."
)


@dataclass(frozen=True)
class Deformation:
    """The solved elements, and the forces in the joints."""

    elements: Elements
    u: Array  # [x, y, (w, dw/dx, dw/dy)], NaN in openings
    # For the joints across x, then y: [(moment, torque, shear), (before, after), joint, strip],
    # per unit length. The two faces of a joint differ over a wall.
    joints: tuple[Array, Array]
    reactions: list[Reaction]


class _Joints:
    """The springs across one axis, as rows of A and their stiffnesses S, in A' S A u = P.

    Each face of a joint has a row for each kind of spring. Where two elements join, the two rows
    are the same and each has half the stiffness. Over a wall, each face joins the ground.
    """

    def __init__(self, elements: Elements, axis: int) -> None:
        def faces(values: np.ndarray, fill: float) -> Array:
            """Return values [..., face, joint, strip] from the elements on either side."""
            turned = values.swapaxes(-1, -2) if axis else values
            padded = np.pad(
                turned, [(0, 0)] * (values.ndim - 2) + [(1, 1), (0, 0)], constant_values=fill
            )
            return np.stack([padded[..., :-1, :], padded[..., 1:, :]], axis=-3)

        floor = elements.floor
        number, own = faces(elements.number, -1).astype(int), faces(elements.springs(axis), 0)
        self.width = np.diff(elements.breaks[1 - axis])
        real = np.full((3, *number.shape[1:]), np.inf)
        grounded = np.zeros((3, 1, *number.shape[1:]), dtype=bool)
        self.walls: dict[Stretch, tuple[int, slice]] = {}
        for stretch in (s for s in (*floor.joints, *floor.walls) if s.axis != axis):
            line, strips = (
                elements.first[axis][stretch.start[axis]],
                elements.of(stretch.start)[1 - axis],
            )
            if joint := floor.joints.get(stretch):
                for k, spring in enumerate((joint.bending, joint.torsion, joint.shear)):
                    real[k, line, strips] = (
                        np.inf if spring is None else spring * self.width[strips]
                    )
            if wall := floor.walls.get(stretch):
                grounded[0 if wall == CLAMPED else 1 :, 0, line, strips] = True
                self.walls[stretch] = line, strips
        with np.errstate(divide="ignore"):
            to_ground = 1 / (1 / own + 1 / real[:, None])
            in_series = 1 / ((1 / own).sum(axis=1, keepdims=True) + 1 / real[:, None])
        self.grounded = grounded
        self.spring = np.where(grounded, to_ground, in_series)
        self.shared = np.where(grounded, 1.0, 0.5)

        # Each deformation is the face after less the face before.
        rows = np.arange(self.spring.size).reshape(self.spring.shape)
        half = faces(elements.lengths[axis], 0) / 2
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
        self.rows = sparse.csr_array((values, places), shape=(rows.size, 3 * elements.count))

    def stiffness(self) -> sparse.sparray:
        return self.rows.T @ sparse.diags_array((self.spring * self.shared).ravel()) @ self.rows

    def forces(self, u: Array) -> Array:
        forces = self.spring * (self.rows @ u).reshape(self.spring.shape) / self.width
        return forces * np.array([-1.0, 1.0, 1.0])[:, None, None, None] + 0.0


def deform(floor: Floor) -> Deformation:
    _refuse(floor)
    check_stability(floor)
    elements = Elements(floor)
    joints = _Joints(elements, 0), _Joints(elements, 1)
    shear = elements.springs(0)[2] / 2  # of a joint between two such elements
    props = sparse.lil_array((4 * len(floor.columns) or 1, 3 * elements.count))
    springs = np.zeros(props.shape[0])
    for k, crossing in enumerate(floor.columns):
        for row, element in enumerate(elements.touching(*floor.place(crossing)), 4 * k):
            first = 3 * elements.number[element]
            props[row, first : first + 3] = elements.lever(element, *floor.place(crossing))
            springs[row] = COLUMN_SPRING * shear[element]
    matrix = (
        joints[0].stiffness()
        + joints[1].stiffness()
        + props.T @ sparse.diags_array(springs) @ props
    )
    u = _solve(floor, matrix, elements.loads().ravel())

    forces = joints[0].forces(u), joints[1].forces(u)
    reactions = []
    for stretch in (wall for wall in floor.walls if not is_bare(floor, wall)):
        across = 1 - stretch.axis
        line, strips = joints[across].walls[stretch]
        before, after = forces[across][2, :, line, strips] @ joints[across].width[strips]
        reactions.append(Reaction(stretch.name, "wall", float(after - before)))
    pushes = np.pad(springs * (props @ u), (0, 3))
    for k, crossing in enumerate(floor.columns):
        reactions.append(
            Reaction(cell_name(crossing), "column", float(pushes[4 * k : 4 * k + 4].sum()))
        )
    movements = np.full((*elements.number.shape, 3), np.nan)
    movements[elements.number >= 0] = u.reshape(-1, 3)
    return Deformation(elements, movements, forces, reactions)


def solve_concentrated(floor: Floor) -> FloorSolution:
    solved = deform(floor)
    sizes = [np.diff(breaks).max() for breaks in solved.elements.breaks]
    resolution = f"{solved.elements.count:,} elements of up to {sizes[0]:.4g} by {sizes[1]:.4g}"
    fields = {cell: _field(solved, cell) for cell in floor.panels}
    return FloorSolution(
        floor,
        METHOD,
        resolution,
        fields,
        solved.reactions,
        notes=(_NOTE,),
        shears=2,
        deformation=solved,
    )


def _refuse(floor: Floor) -> None:
    refuse_springs(floor, METHOD)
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


def _field(solved: Deformation, cell: Cell) -> Nodal:
    """w is known at the elements' centres, and the forces at the middles of the joints."""
    elements, at = solved.elements, solved.elements.of(cell)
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
