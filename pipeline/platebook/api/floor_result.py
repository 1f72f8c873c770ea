"""`solve_floor`: a continuous floor, by any of the four methods."""

import warnings
from collections.abc import Collection
from functools import cached_property
from typing import NamedTuple

from platebook.api.threads import one_thread
from platebook.errors import InputError
from platebook.inputs.document import Source, from_value, load
from platebook.inputs.floor_file import read_floor
from platebook.inputs.floor_places import slab_point
from platebook.mechanics.floors.analysis import Analysis, Loading
from platebook.mechanics.floors.point_readings import range_at
from platebook.mechanics.floors.readings import PointRange
from platebook.mechanics.methods import METHODS, analyse
from platebook.mechanics.readout.envelopes import extremes
from platebook.mechanics.readout.values import PointValues


class ForceRange(NamedTuple):
    max: float
    min: float


class CaseResult:
    """`total_load` and `total_reaction` are both positive under a downward load.

    `reactions` holds the upward force at each crossing, such as "B2", and on each stretch of
    wall, such as "A1-A2".
    """

    def __init__(self, loading: Loading) -> None:
        self._loading = loading

    @cached_property
    def reactions(self) -> dict[str, float]:
        return {place: forces.max for place, forces in _reactions(self._loading).items()}

    @cached_property
    def total_load(self) -> float:
        return self._loading.total_load

    @cached_property
    def total_reaction(self) -> float:
        return sum(self.reactions.values())

    def at(self, x: float, y: float) -> PointValues:
        """Return the results at a point. What is infinite or undefined is NaN, with a note."""
        return _at(self._loading, x, y).max


class EnvelopeResult:
    """The greatest and least results of a combination, over every pattern of its loads."""

    def __init__(self, loading: Loading) -> None:
        self._loading = loading

    @cached_property
    def reactions(self) -> dict[str, ForceRange]:
        return _reactions(self._loading)

    def at(self, x: float, y: float) -> PointRange:
        """Return `max` and `min`. Under patterns, their Wood-Armer moments are safe bounds."""
        return _at(self._loading, x, y)


class FloorResult(CaseResult):
    """The results under the floor's `loads`, or under the unfactored sum of its `cases`."""

    def __init__(self, analysis: Analysis) -> None:
        super().__init__(analysis.whole)
        self._analysis = analysis

    def case(self, name: str) -> CaseResult:
        """Return one case, unfactored and with every panel loaded."""
        known = self._analysis.floor.cases
        return CaseResult(self._analysis.case(self._known("case", name, known)))

    def envelope(self, name: str) -> EnvelopeResult:
        known = self._analysis.floor.combinations
        return EnvelopeResult(self._analysis.combination(self._known("combination", name, known)))

    def _known(self, what: str, name: object, names: Collection[str]) -> str:
        if str(name) not in names:
            allowed = f"it has {', '.join(map(repr, names))}" if names else "it has none"
            raise InputError(
                f"{self._analysis.floor.source}: no {what} is named {name!r}; {allowed}"
            )
        return str(name)


def _at(loading: Loading, x: float, y: float) -> PointRange:
    floor = loading.floor
    return range_at(loading, *slab_point(floor, from_value([x, y], floor.source, "at")))


def _reactions(loading: Loading) -> dict[str, ForceRange]:
    return {
        support.place: ForceRange(*(extremes(support.forces[0] @ loading.mix) + 0.0).tolist())
        for support in loading.responses.supports
    }


def solve_floor(floor: Source, *, method: str = "converged") -> FloorResult:
    """Solve a floor, given as a path or as a dict in the floor file's form."""
    method = from_value(method, "solve_floor", "method").choice(METHODS)
    with one_thread():
        analysis = analyse(read_floor(load(floor, "floor")), method)
    if analysis.missed:
        message = f"{analysis.floor.source} missed its accuracy. {analysis.missed}"
        warnings.warn(message, stacklevel=2)
    return FloorResult(analysis)
