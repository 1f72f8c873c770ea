"""Choose a method, and say how far its answer can be trusted."""

from dataclasses import replace
from typing import NamedTuple

from platebook.errors import InputError
from platebook.mechanics.floors.converged import difference, solve_converged, within_accuracy
from platebook.mechanics.floors.floor_solution import FloorSolution
from platebook.mechanics.historic.classic_floor import solve_classic
from platebook.mechanics.historic.marr_deck import solve_flexibility
from platebook.mechanics.historic.soliman_joints import solve_concentrated
from platebook.structure.floor import Floor

METHODS = {
    "converged": solve_converged,
    "classic": solve_classic,
    "flexibility": solve_flexibility,
    "concentrated-deformation": solve_concentrated,
}


class Estimate(NamedTuple):
    """Errors in w and in moments, relative to the largest in the floor."""

    errors: tuple[float, float] | None
    basis: str

    @property
    def is_poor(self) -> bool:
        return not within_accuracy(self.errors)

    def __str__(self) -> str:
        if self.errors is None:
            return f"No error estimate: {self.basis}."
        w, moments = (
            f"{100 * max(error, 1e-5):.2g}" if error < 0.99 else f"{100 * error:.0f}"
            for error in self.errors
        )
        sizes = f"{w}% of the largest w and {moments}% of the largest moment"
        return f"Estimated error: {sizes}, {self.basis}."


def solve_by(floor: Floor, method: str) -> FloorSolution:
    return METHODS[method](floor)


def estimate(solution: FloorSolution) -> Estimate:
    floor = solution.floor
    if solution.change:
        return Estimate(solution.change, "from the change since the last refinement")
    try:
        reference = solve_converged(replace(floor, edge_points=None), checked=True)
    except InputError:
        return Estimate(None, "the converged method cannot model this floor for comparison")
    if reference.change is None:
        return Estimate(None, "a finer solve would take too much memory")
    errors = difference(solution, reference)
    return Estimate(errors, f"against the converged method with {reference.resolution}")
