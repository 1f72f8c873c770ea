"""A solved floor, and each loading of it: a case, a combination, or all its loads."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import compress

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.floors.deformation import Deformation
from platebook.mechanics.floors.floor_features import FloorFeatures
from platebook.mechanics.floors.floor_solution import (
    BeamForces,
    Diagram,
    FloorSolution,
    PanelField,
)
from platebook.mechanics.floors.load_paths import LoadPaths
from platebook.mechanics.floors.load_sets import LoadSets
from platebook.mechanics.floors.readings import Range, Reading, Share
from platebook.mechanics.floors.responses import Responses, Stacked
from platebook.mechanics.readout.design_moments import Bounds
from platebook.mechanics.readout.envelopes import extremes, row_bounds
from platebook.structure.floor import Cell, Floor


@dataclass(frozen=True)
class Check:
    """Another solution of the same sets, to measure errors against. `basis` says which."""

    responses: Responses | None
    basis: str


@dataclass(eq=False)
class Analysis:
    floor: Floor
    method: str
    sets: LoadSets
    paths: LoadPaths
    responses: Responses
    singular: Mapping[Cell, str]
    find_check: Callable[[], Check]
    notes: Sequence[str] = ()
    shears: int = 4  # how many of Qx, Qy, Vx and Vy the method gives
    deformation: Deformation | None = None
    missed: str = ""  # a warning, if refinement stopped short of the promised accuracy

    @classmethod
    def of(cls, solution: FloorSolution, find_check: Callable[[], Check]) -> "Analysis":
        floor, sets = solution.floor, LoadSets(solution.floor)
        parts = sets, LoadPaths(floor, sets.loads), Stacked([solution]), solution.singular
        more = solution.notes, solution.shears, solution.deformation
        return cls(floor, solution.method, *parts, find_check, *more)

    @property
    def resolution(self) -> str:
        return self.responses.resolution

    @cached_property
    def check(self) -> Check:
        return self.find_check()

    @cached_property
    def whole(self) -> "Loading":
        """The plain sum of all its loads."""
        return self._summed(dict.fromkeys(self.sets.cases, 1.0))

    def case(self, name: str) -> "Loading":
        """With every panel loaded."""
        return self._summed({name: 1.0})

    def combination(self, name: str) -> "Loading":
        return Loading(self, self.responses, *self.sets.patterned(self.floor.combinations[name]))

    def _summed(self, factors: Mapping[str, float]) -> "Loading":
        return Loading(self, self.responses, self.sets.summed(factors)[:, None], ())


class Loading:
    """`mix` is [set, effect], where the first effect is permanent and the rest are `shares`."""

    def __init__(
        self, analysis: Analysis, responses: Responses, mix: Array, shares: Sequence[Share]
    ) -> None:
        self.analysis, self.floor, self.responses = analysis, analysis.floor, responses
        self.mix, self.shares = mix, tuple(shares)
        self.field = lru_cache(maxsize=max(4, 400 // mix.shape[1]))(self._field)

    @cached_property
    def features(self) -> FloorFeatures:
        analysis = self.analysis
        return FloorFeatures(analysis.paths, self.mix, analysis.singular, analysis.method)

    @cached_property
    def check(self) -> "Loading | None":
        if (other := self.analysis.check.responses) is None:
            return None
        loading = Loading(self.analysis, other, self.mix, self.shares)
        loading.features = self.features
        return loading

    @property
    def total_load(self) -> float:
        """With every share on."""
        return float(self.mix.sum(axis=1) @ self.analysis.sets.totals)

    def bounds(self, cell: Cell) -> Bounds:
        """With x and y measured from the panel's top left."""
        field = self.field(cell)
        return lambda x, y, shears: row_bounds(field(x, y, shears))

    def effects(self, cell: Cell, x: Array, y: Array, shears: bool = False) -> Array:
        """Return [row, ..., x, y, effect] at places in the floor."""
        x0, y0, x1, y1 = self.floor.box(cell)
        return self.field(cell)(x.clip(x0, x1) - x0, y.clip(y0, y1) - y0, shears)

    def range(self, effects: Array, x: float = np.nan, y: float = np.nan, note: str = "") -> Range:
        """Return the range of one number, from its effects."""
        if not self.shares:
            only = Reading(float(effects[0]) + 0.0, x, y, note)
            return Range(only, only)
        high, low = extremes(effects).tolist()
        return Range(
            Reading(high, x, y, note, self.loaded(effects, 1)),
            Reading(low, x, y, note, self.loaded(effects, -1)),
        )

    def loaded(self, effects: Array, sign: int) -> tuple[Share, ...]:
        """Return the shares that are on for the greatest or least value."""
        matters = sign * effects[1:] > 1e-9 * np.abs(effects).max()
        return tuple(compress(self.shares, matters.tolist()))

    def solution(self) -> FloorSolution:
        """Return it with every share on, in the form that the other methods give."""
        analysis, responses, mix = self.analysis, self.responses, self.mix.sum(axis=1)

        def field(cell: Cell) -> PanelField:
            mixed = responses.field(cell, mix[:, None])
            return lambda x, y, shears: mixed(x, y, shears)[..., 0]

        return FloorSolution(
            self.floor,
            analysis.method,
            responses.resolution,
            {cell: field(cell) for cell in self.floor.panels},
            [support.mixed(mix) for support in responses.supports],
            {
                stretch: BeamForces(*(Diagram(s, values @ mix) for s, values in forces))
                for stretch, forces in responses.beams.items()
            },
            analysis.singular,
            tuple(analysis.notes),
            analysis.shears,
        )

    def _field(self, cell: Cell) -> Callable[[Array, Array, bool], Array]:
        return self.responses.field(cell, self.mix)
