"""Factor a floor's equations, and solve them so that the reactions balance the load."""

from collections.abc import Callable, Sequence

import numpy as np

from platebook.errors import InputError
from platebook.mechanics.arrays import Array, Mask
from platebook.mechanics.floors.dissection import Dissection, Element
from platebook.structure.floor import Floor

_BALANCE = 1e-9  # of the load
_MOST_REFINEMENTS = 12


def factored(
    floor: Floor, elements: Sequence[Element], fixed: Mask, multipliers: Mask
) -> Dissection:
    try:
        return Dissection(elements, fixed, multipliers)
    except np.linalg.LinAlgError:
        raise _too_stiff(floor) from None


def balanced(
    floor: Floor,
    factors: Dissection,
    applied: Array,
    forces: Callable[[Array], Array],
    free: Mask,
    load: Array,
) -> tuple[Array, Array]:
    """Return the unknowns and the residual, whose `free` forces sum to next to none of `load`.

    Very stiff beams cost the factorisation digits. Refinement wins them back, as long as `forces`
    gives none for rigid motion.
    """
    u, residual = np.zeros_like(applied), applied
    for _ in range(_MOST_REFINEMENTS):
        step = factors.solve(residual)
        u, residual = u + step, residual - forces(step)
        if (np.abs(residual[free].sum(axis=0)) <= _BALANCE * load).all():
            return u, residual
    raise _too_stiff(floor)


def _too_stiff(floor: Floor) -> InputError:
    return InputError(
        f"{floor.source}: the stiffnesses differ too much to solve, or the floor is nearly"
        " a mechanism. Check the units of EI, GJ and E, and give a rigid beam as a wall"
    )
