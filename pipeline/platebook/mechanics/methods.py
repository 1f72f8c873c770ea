"""Analyse a floor by any of the four methods."""

from dataclasses import replace
from functools import partial

from platebook.errors import InputError
from platebook.mechanics.floors.analysis import Analysis, Check
from platebook.mechanics.floors.comparison import changes
from platebook.mechanics.floors.converged import analyse_converged, converged_check
from platebook.mechanics.floors.floor_solution import FloorSolution
from platebook.mechanics.historic.classic_floor import solve_classic
from platebook.mechanics.historic.marr_deck import solve_flexibility
from platebook.mechanics.historic.soliman_joints import solve_concentrated
from platebook.structure.floor import Floor

_HISTORIC = {
    "classic": solve_classic,
    "flexibility": solve_flexibility,
    "concentrated-deformation": solve_concentrated,
}
METHODS = ("converged", *_HISTORIC)


def analyse(floor: Floor, method: str = "converged") -> Analysis:
    if method == "converged":
        return analyse_converged(floor)
    return Analysis.of(_HISTORIC[method](floor), partial(_against_converged, floor))


def solve_by(floor: Floor, method: str) -> FloorSolution:
    """Return the solution under the plain sum of its loads."""
    if method in _HISTORIC:
        return _HISTORIC[method](floor)
    analysis = analyse(floor)
    errors = changes(analysis)
    change = (errors["deflection"], errors["moment"]) if errors else None
    return replace(analysis.whole.solution(), change=change)


def _against_converged(floor: Floor) -> Check:
    try:
        return converged_check(replace(floor, edge_points=None))
    except InputError:
        return Check(None, "the converged method cannot model this floor for comparison")
