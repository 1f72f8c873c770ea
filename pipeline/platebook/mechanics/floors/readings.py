"""The numbers that a report gives for one loading of a floor, in the floor's units.

Each is a `Range` over every pattern of load. With nothing patterned, one number's two ends are
equal, and a peak's are its greatest and least over the places searched.
"""

from dataclasses import dataclass
from math import isnan, nan
from typing import NamedTuple

from platebook.mechanics.arrays import Array
from platebook.mechanics.readout.values import PointValues
from platebook.structure.floor import Cell, Stretch

Share = tuple[str, Cell]
"""A patterned case's load on one panel."""


class Reading(NamedTuple):
    value: float  # NaN where it is infinite or undefined, and then `note` says why
    x: float = nan
    y: float = nan
    note: str = ""
    loaded: tuple[Share, ...] = ()  # the shares that are on


class Range(NamedTuple):
    max: Reading
    min: Reading

    @property
    def worst(self) -> Reading:
        """The end of greater size. Of two that differ only by round-off, the greatest."""
        high, low = abs(self.max.value), abs(self.min.value)
        return self.min if low > high * (1 + 1e-6) or (isnan(low) and not isnan(high)) else self.max


class PointRange(NamedTuple):
    max: PointValues
    min: PointValues


class LineMoments(NamedTuple):
    """The moment across a stretch, per unit length, from whichever side is the worse."""

    middle: Range
    peak: Range


class Means(NamedTuple):
    """Mean moments on the two cuts through a singular crossing, over the slab within `width`."""

    Mx: Range
    My: Range
    width: float
    why: str


class SupportForces(NamedTuple):
    """`kind` is wall, column or corner. The moments are a column's, kx dw/dx and ky dw/dy."""

    place: str
    kind: str
    force: Range
    moment_x: Range
    moment_y: Range
    note: str = ""


class Envelope(NamedTuple):
    """A diagram: the greatest and least value at each distance `s`."""

    s: Array
    max: Array
    min: Array


class BeamReadings(NamedTuple):
    """`diagrams` and `peaks` have moment, shear and torque, with s from the stretch's start."""

    diagrams: dict[str, Envelope]
    peaks: dict[str, Range]
    start: Range  # the end moments
    end: Range


class Strip(NamedTuple):
    name: str  # a column strip's line, such as "2", or a middle strip's two, such as "2-3"
    kind: str  # column or middle
    width: float  # of the slab that the cut crosses within it
    moment: Range  # in all; divide by `width` for the mean


class Cut(NamedTuple):
    """A straight cut through the whole floor at x = `at` (axis 0: Mx) or y = `at` (axis 1: My).

    The statics check has every share on. `total` adds the strips and `beams`, and should equal
    `statics`, the moment of the loads and reactions on one side.
    """

    axis: int
    at: float
    span: str  # between two lines of columns, such as "A-B"
    where: str  # such as "face of A", "line A" (no size), or "mid-span"
    strips: list[Strip]
    beams: float
    total: float
    statics: float


@dataclass(frozen=True)
class Readings:
    """`panels` has w, Mx, My, Mxy, the four Wood-Armer moments (use max of a sagging one and min
    of a hogging one), and Q if the method gives shears: the worst of Qx and Qy, in both ends.

    `faces` has, for each sized column, the moment across those of its faces that are in slab
    (left, right, top, bottom), and Mx and My at its centre.

    `scales` has the largest size of each kind of number: the keys of FLOOR_ACCURACY, where a force
    is a support's and a beam moment may be a torque. `errors` has
    the estimated error of each kind, as a fraction of that, and is empty if there is no estimate.
    """

    points: list[PointRange]  # at the floor's `report_at`
    panels: dict[Cell, dict[str, Range]]
    lines: dict[Stretch, LineMoments]
    means: dict[Cell, Means]
    supports: list[SupportForces]
    faces: dict[Cell, dict[str, Range]]
    beams: dict[Stretch, BeamReadings]
    cuts: list[Cut]  # of a floor with columns, by the converged method
    total_load: float  # with every share on
    total_reaction: float
    scales: dict[str, float]
    errors: dict[str, float]
    basis: str  # how the errors were estimated, or why they were not
