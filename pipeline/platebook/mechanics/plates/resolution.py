"""How fine a mesh each plate and load needs, at each level of refinement."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from math import dist, hypot

from platebook.mechanics.plates.sharpening import NEAR
from platebook.mechanics.splines.axis import Axis, cached_axis
from platebook.mechanics.splines.basis import Basis
from platebook.mechanics.splines.mesh import Focus, knots
from platebook.mechanics.splines.ritz import Space
from platebook.structure.loads import Load
from platebook.structure.plate import Plate

Ends = tuple[bool, bool]
"""Whether a clamped edge meets a free one at the start of an axis, and at its end."""

ERROR_FLOOR = 2e-6
"""No estimate is smaller than this. It keeps round-off and the search for peaks out of sight."""


@dataclass(frozen=True)
class Level:
    """Lengths are fractions of the short side."""

    degree: int
    cell: float  # the usual cell, which grows along a long plate
    growth: float  # of the cells away from a singular place
    corner: float  # the cell at a corner
    # Where a clamped edge meets a free one, smooth splines would carry the corner's ripples far
    # along the edge. Knots at these distances are repeated down to C1, which stops them.
    barriers: tuple[float, ...]


LEVELS = (
    Level(6, 0.1, 0.42, 0.008, (0.008,)),
    Level(6, 0.08, 0.33, 0.005, (0.0005, 0.002)),
    Level(7, 0.07, 0.27, 0.004, (0.0004, 0.0015)),
    Level(8, 0.055, 0.21, 0.003, (0.0003, 0.001)),
)
"""A level's time grows as the cube of its functions. `cell` sets the error in the span moments,
and `growth`, `corner` and `barriers` that in the shears near a corner. Change one while
test_levy.py and test_smooth_plate.py pass, and keep each level's error well under the last's."""

DEFAULT_LEVEL = 1
"""It meets ACCURACY under distributed loads. The level below serves to estimate its error."""


_FOOT = 1.7
"""On the edge beside a load, the cell is this many `cell`s of the load's distance."""

_DAMPING = 0.5
"""A small load leaves ripples that about halve in each cell. Sharpening cancels them at a clamped
edge. Towards any other, cells are this much shorter, so that enough of them lie between. For both
constants, smaller costs unknowns: test_near_edges.py shows what it buys."""

_RUNGS = (2.0, 4.5, 10.0)
"""Under smooth loads a side takes the mesh of the next longer rung, in short sides, shrunk to fit.
Plates then share their bases. More rungs mean fewer unknowns, and more bases to set up."""


def plate_space(plate: Plate, loads: Sequence[Load], level: Level) -> Space:
    x, y = (cached_axis(side, level.degree) for side in _both_sides(plate, loads, level))
    return Space(x, y, plate.poisson)


def stretched_space(plate: Plate, loads: Sequence[Load], level: Level, aspect: float) -> Space:
    """Return the mesh of this loaded plate, stretched to a nearby ratio. It needs no new bases."""
    x, y = (_kept(side, level.degree) for side in _both_sides(plate, loads, level))
    return Space(Axis(x, 1.0), Axis(y, aspect), plate.poisson)


@lru_cache(maxsize=128)
def _kept(side: tuple[float, ...], degree: int) -> Basis:
    return cached_axis(side, degree).basis


def _both_sides(plate: Plate, loads: Sequence[Load], level: Level) -> list[tuple[float, ...]]:
    sides = zip(
        (1.0, plate.aspect), load_foci(plate, loads, level), sharp_ends(plate.edges), strict=True
    )
    return [side_knots(length, plate.short, ends, level, (*foci,)) for length, foci, ends in sides]


def shared_basis(ratio: float, sharp: Ends, level: Level, half: bool = False) -> Basis:
    """Return the basis for smooth loads of a side that is `ratio` times the short one.

    With `half`, it is for the first half of a symmetric side.
    """
    return _on_rung(_RUNGS[bisect_left(_RUNGS[:-1], ratio)], sharp, level, half)


@lru_cache(maxsize=64)
def _on_rung(rung: float, sharp: Ends, level: Level, half: bool) -> Basis:
    foci, fixed = _side_foci(
        (1 + half) / rung, zip((0.0, 1.0)[: 2 - half], sharp, strict=False), level
    )
    return Basis(knots(1.0, foci, fixed, level.degree - 1), level.degree)


@cache
def sharp_ends(edges: str) -> tuple[Ends, Ends]:
    corners = Plate(edges, 1, 0).clamped_free_corners()
    along_x, along_y = ({corner[k] for corner in corners} for k in (0, 1))
    return (0 in along_x, 1 in along_x), (0 in along_y, 1 in along_y)


@lru_cache(maxsize=256)
def side_knots(
    length: float, short: float, sharp: Ends, level: Level, loads: tuple[Focus, ...] = ()
) -> tuple[float, ...]:
    foci, fixed = _side_foci(short, zip((0.0, length), sharp, strict=True), level)
    return knots(length, [*loads, *foci], fixed, level.degree - 1)


def _side_foci(
    short: float, ends: Iterable[tuple[float, bool]], level: Level
) -> tuple[list[Focus], set[float]]:
    """Return the foci and barriers for each end's place, and whether it is sharp."""
    foci, barriers = [], set()
    for end, sharp in ends:
        foci += [Focus(end, level.corner * short, level.growth), _broad(end, short, level)]
        if sharp:
            foci.append(Focus(end, 0.45 * level.barriers[-1] * short, level.growth))
            barriers |= {abs(end - distance * short) for distance in level.barriers}
    return foci, barriers


def load_foci(plate: Plate, loads: Sequence[Load], level: Level) -> tuple[list[Focus], list[Focus]]:
    """Return where the mesh closes in for the loads, along x and along y.

    Their closed forms leave a remainder that is smooth, but for its mirror image beyond a
    nearby edge. So the cells shrink on the edge beside the load, not under the load.
    """
    foci: tuple[list[Focus], list[Focus]] = [], []
    for load in loads:
        smallest = _smallest_cell(load, plate.short, level)
        for x, y in _stations(load, plate.short):
            on_corner = min(x, 1 - x) + min(y, plate.aspect - y) < NEAR
            if load.power == 2 and on_corner and smallest > level.corner * plate.short:
                continue
            foci[0].append(_broad(x, plate.short, level))
            foci[1].append(_broad(y, plate.short, level))
            feet = (x, 0.0), (1.0, y), (x, plate.aspect), (0.0, y)
            for side, (kind, foot) in enumerate(zip(plate.edges, feet, strict=True)):
                distance = dist(foot, (x, y))
                size = max(
                    _FOOT * level.cell * distance, smallest * (0.2 if distance > NEAR else 1)
                )
                if size < 0.7 * level.cell * plate.short:
                    ripples = kind != "C" and dist(load.box[:2], load.box[2:]) < distance
                    across, finer = 1 - side % 2, _DAMPING if ripples else 1
                    foci[across].append(Focus(foot[across], size * finer, level.growth / 2 * finer))
                    foci[1 - across].append(Focus(foot[1 - across], size, level.growth / 2))
    return foci


def _smallest_cell(load: Load, short: float, level: Level) -> float:
    """For where a load touches an edge. A narrow patch is as sharp there as it is narrow."""
    if load.power < 2:
        return 0.15 * level.corner * short
    x0, y0, x1, y1 = load.box
    return min(1.5 * level.corner * short, 0.3 * level.cell * min(x1 - x0, y1 - y0))


def _stations(load: Load, short: float) -> list[tuple[float, float]]:
    """Return a load's key points, and points along an oblique line a short side apart."""
    points = load.key_points()
    (x0, y0), (x1, y1) = points[0], points[-1]
    if load.power == 1 and x0 != x1 and y0 != y1:
        count = int(hypot(x1 - x0, y1 - y0) / short) + 1
        return [(x0 + k / count * (x1 - x0), y0 + k / count * (y1 - y0)) for k in range(count + 1)]
    return points


def _broad(position: float, short: float, level: Level) -> Focus:
    """Along a long plate, effects die away within a few short sides and cells may grow."""
    return Focus(position, 0.8 * level.cell * short, level.cell)
