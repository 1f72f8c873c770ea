"""A mass per unit area, the one input whose unit is not made of a force and a length alone."""

from dataclasses import replace
from math import sqrt

from platebook.errors import InputError
from platebook.inputs import measures
from platebook.inputs.node import Node
from platebook.structure.floor import Slab
from platebook.structure.units import SYSTEMS

_GRAVITY = 9.80665  # m/s²
_SOUND = 300, 20_000  # √(E/ρ) in m/s, from a soft plastic under a heavy load to diamond
_SLIP = (
    "This looks like a slip of units: the mass must be a weight per area over g. In kN and m that"
    " is tonnes per m². With --units it may carry its own, as in 450kg/m2, 4.4kPa or 90psf."
)


def read_mass(node: Node) -> float:
    """Return it as force × s² / length³. With a unit, it may be a mass or a weight per area."""
    size, unit = measures.split(str(node.value)) or (0, "")
    if not (unit and node.units):
        return node.positive(dimension="pressure" * bool(unit))
    for spelling in (unit, f"gravity {unit}"):
        try:
            weight = replace(node, value=f"{size} {spelling}").positive(dimension="pressure")
        except InputError:
            continue
        return weight * SYSTEMS[node.units].metres / _GRAVITY
    raise node.expected("a positive mass or weight per area, such as 450kg/m2, 4.4kPa or 90psf")


def mass_warnings(slab: Slab, mass: float, units: str) -> list[str]:
    """Without `units`, the lengths may be anything from millimetres to metres."""
    speed = sqrt((slab.Ex or 0) * (slab.thickness or 0) / mass)
    shortest, longest = [SYSTEMS[units].metres] * 2 if units else (1e-3, 1)
    is_sound = _SOUND[0] / longest <= speed <= _SOUND[1] / shortest
    return [] if is_sound else [f"The mass is {mass:.4g}. {_SLIP}"]
