"""A floor solved for several sets of loads at once. Cases and patterns are sums of these."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.floors.floor_solution import BeamForces, Diagram, FloorSolution, Reaction
from platebook.structure.floor import Cell, Stretch

MixedField = Callable[[Array, Array, bool], Array]
"""Like a `PanelField`, with a last axis that runs over several mixtures of the sets."""


class Support(NamedTuple):
    place: str
    kind: str  # as for a `Reaction`
    forces: Array  # [(force, moment_x, moment_y), set]
    note: str = ""

    def mixed(self, mix: Array) -> Reaction:
        force, moment_x, moment_y = (self.forces @ mix).tolist()
        return Reaction(self.place, self.kind, force, moment_x, moment_y, self.note)


class Responses(Protocol):
    @property
    def resolution(self) -> str: ...

    @property
    def supports(self) -> Sequence[Support]: ...

    @property
    def beams(self) -> Mapping[Stretch, BeamForces]:
        """Each diagram's values are [s, set]."""

    def field(self, cell: Cell, mix: Array) -> MixedField:
        """`mix` is [set, mixture]."""

    def held_moment(self, axis: int, at: float) -> Array | None:
        """Return the moment about a cut of the reactions before it, for each set, if known."""


class Stacked:
    """Responses from one separate solution for each set."""

    def __init__(self, solutions: Sequence[FloorSolution]) -> None:
        self._solutions, self.resolution = solutions, solutions[0].resolution
        self.supports = [
            Support(each[0].place, each[0].kind, np.array([r[2:5] for r in each]).T, each[0].note)
            for each in zip(*(solution.reactions for solution in solutions), strict=True)
        ]
        self.beams = {
            stretch: BeamForces(*map(_stacked, *(s.beams[stretch] for s in solutions)))
            for stretch in solutions[0].beams
        }

    def field(self, cell: Cell, mix: Array) -> MixedField:
        acting = np.flatnonzero(mix.any(axis=1)).tolist() or [0]
        fields = [self._solutions[k].fields[cell] for k in acting]
        return lambda x, y, shears: np.stack([f(x, y, shears) for f in fields], -1) @ mix[acting]

    def held_moment(self, axis: int, at: float) -> None:
        return None


def _stacked(*diagrams: Diagram) -> Diagram:
    if len(diagrams) == 1:
        return Diagram(diagrams[0].s, diagrams[0].values[:, None])
    s = np.unique(np.concatenate([diagram.s for diagram in diagrams]))
    return Diagram(s, np.column_stack([np.interp(s, *diagram) for diagram in diagrams]))
