"""What every method of analysing a floor returns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.interpolate import make_interp_spline

from platebook.errors import InputError
from platebook.mechanics.arrays import Array
from platebook.mechanics.floors.deformation import Deformation
from platebook.structure.floor import Cell, Floor, Stretch, cell_name
from platebook.structure.loads import Load

PanelField = Callable[[Array, Array, bool], Array]
"""Like `Field.grid`, in the floor's units, with x and y measured from the panel's top left."""


class Reaction(NamedTuple):
    """An upward force, of a wall's stretch or at a crossing. Springs add moments."""

    place: str
    kind: str  # wall, column, or corner: a concentrated force on a wall
    force: float
    moment_x: float = 0.0  # kx dw/dx
    moment_y: float = 0.0
    note: str = ""


class Diagram(NamedTuple):
    s: Array  # from the start of the stretch
    values: Array


class BeamForces(NamedTuple):
    """Moment is positive sagging, shear is its slope, and torque is GJ times the twist."""

    moment: Diagram
    shear: Diagram
    torque: Diagram


@dataclass(frozen=True)
class FloorSolution:
    floor: Floor
    method: str
    resolution: str
    fields: Mapping[Cell, PanelField]
    reactions: Sequence[Reaction]
    beams: Mapping[Stretch, BeamForces] = field(default_factory=dict)
    singular: Mapping[Cell, str] = field(default_factory=dict)  # crossings, with the reason
    notes: tuple[str, ...] = ()
    shears: int = 0  # how many of Qx, Qy, Vx and Vy the method gives
    deformation: Deformation | None = None
    change: tuple[float, float] | None = None  # the converged method's error in w and in moments


def panel_loads(floor: Floor) -> dict[Cell, list[Load]]:
    loads: dict[Cell, list[Load]] = {cell: [] for cell in floor.panels}
    for load in floor.loads:
        for cell, piece in floor.pieces(load):
            assert cell is not None  # the reader refuses loads off the slab
            loads[cell].append(piece)
    return loads


def point_kind(floor: Floor, crossing: Cell) -> str:
    return "column" if crossing in floor.columns else "corner"


def refusal(floor: Floor, method: str, what: str) -> InputError:
    return InputError(f"{floor.source}: the {method} method cannot model {what}")


def refuse_special(floor: Floor, method: str) -> None:
    """Only the concentrated deformation method has real joints and two moduli."""
    for cell, slab in floor.panels.items():
        if slab.Ex != slab.Ey:
            what = f"different Ex and Ey (panel {cell_name(cell)}); use concentrated-deformation"
            raise refusal(floor, method, what)
    for stretch in floor.joints:
        raise refusal(floor, method, f"joints ({stretch.name}); use concentrated-deformation")


@dataclass(frozen=True)
class Nodal:
    """A panel's field known at nodes: x, y and values for each quantity in turn."""

    quantities: Sequence[tuple[Array, Array, Array]]
    smooth: bool = True  # the first is w, which takes a cubic; the rest go straight between nodes

    def __call__(self, x: Array, y: Array, shears: bool = False) -> Array:
        results = []
        for k, (nodes_x, nodes_y, values) in enumerate(self.quantities[: 8 if shears else 4]):
            degree = 3 if self.smooth and not k else 1
            along_y = _weights(nodes_y, y, degree).swapaxes(-1, -2)
            results.append(_weights(nodes_x, x, degree) @ values @ along_y)
        return np.stack(results)


def _weights(nodes: Array, at: Array, degree: int) -> Array:
    spline = make_interp_spline(nodes, np.eye(len(nodes)), min(degree, len(nodes) - 1))
    return spline(at.clip(nodes[0], nodes[-1]))
