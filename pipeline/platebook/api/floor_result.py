"""`solve_floor`: a continuous floor, by any of the four methods."""

import warnings

from platebook.api.threads import one_thread
from platebook.inputs.document import Source, from_value, load
from platebook.inputs.floor_file import read_floor
from platebook.inputs.floor_places import slab_point
from platebook.mechanics.floors.converged import within_accuracy
from platebook.mechanics.floors.floor_solution import FloorSolution
from platebook.mechanics.floors.results import values_at
from platebook.mechanics.methods import METHODS, estimate, solve_by
from platebook.mechanics.readout.values import PointValues


class FloorResult:
    """`total_load` and `total_reaction` are both positive under a downward load.

    `reactions` holds the upward force at each crossing, such as "B2", and on each stretch of
    wall, such as "A1-A2".
    """

    def __init__(self, solution: FloorSolution) -> None:
        self._solution = solution
        self.reactions = {reaction.place: reaction.force for reaction in solution.reactions}
        self.total_load = float(solution.floor.total_load)
        self.total_reaction = float(sum(self.reactions.values()))

    def at(self, x: float, y: float) -> PointValues:
        """Return the results at a point. What is infinite or undefined is NaN, with a note."""
        floor = self._solution.floor
        return values_at(self._solution, *slab_point(floor, from_value([x, y], floor.source, "at")))


def solve_floor(floor: Source, *, method: str = "converged") -> FloorResult:
    """Solve a floor, given as a path or as a dict in the floor file's form."""
    method = from_value(method, "solve_floor", "method").choice(METHODS)
    with one_thread():
        solution = solve_by(read_floor(load(floor, "floor")), method)
    if solution.change and not within_accuracy(solution.change):
        message = f"{solution.floor.source} missed its accuracy. {estimate(solution)}"
        warnings.warn(message, stacklevel=2)
    return FloorResult(solution)
