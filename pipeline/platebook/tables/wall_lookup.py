"""The walls' fields, packed small enough for the calculators.

The peak of a sum of loads is not the sum of their peaks, so the calculators add whole fields. Each
field is stored as a few amplitudes of shapes that all the cases of one edge pattern share.
"""

from collections.abc import Sequence
from itertools import product
from math import ceil, log
from typing import Any, NamedTuple

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.structure.plate import Plate
from platebook.structure.volumes import WALL_CALCULATOR
from platebook.structure.wall_fills import DEPTHS, LOADS, SHAPES
from platebook.tables.digits import supported
from platebook.tables.model import Embedded, Section, Solver

POISSONS = (0.0, 0.15, 0.3)

_CHECKED = 0.25, 2  # beyond these ratios the places are too far apart for the stated error
_STEP = 1.33  # between ratios, at most
_LOSS = 0.0035  # of a field's largest value; halving it stores about a third more numbers


class Family(NamedTuple):
    """Quantities that share their shapes. They are stored per q s^length (d/b)^depth, where s is
    `unit_length` and d the height of the fill, and so change slowly from case to case."""

    name: str
    letters: str  # with which its runs' names begin
    length: int
    depth: int


FAMILIES = (
    Family("deflection", "w", 4, 2),
    Family("moment", "M", 2, 2),
    Family("shear", "VQ", 1, 1),
    Family("force", "R", 1, 1),  # and per a
)


class Packed(NamedTuple):
    runs: dict[str, int]  # the length of each, in order
    shapes: Array  # [place, shape]
    amplitudes: Array  # [ν, ratio, shape, load]


class WallData(NamedTuple):
    edges: str
    aspects: list[float]
    packed: list[Packed]  # for each of FAMILIES


def wall_calculator_sections(
    solve: Solver, patterns: Sequence[str], aspects: Sequence[float]
) -> list[Section]:
    page = Embedded("wall_calculator.html", [wall_data(solve, e, aspects) for e in patterns])
    return [Section(WALL_CALCULATOR, "Wall calculator", "", (page,))]


def walls_in(section: Section) -> list[WallData]:
    pages = (part for part in section.parts if isinstance(part, Embedded))
    return next(pages).data if section.id == WALL_CALCULATOR else []


def unit_length(ratio: Any) -> Any:
    """Return a length that follows the height of a long wall and the width of a tall one."""
    return ratio / (1 + 4 * ratio**2) ** 0.5


def wall_aspects(aspects: Sequence[float]) -> list[float]:
    """Return ratios that span these and 1, with at least four on each side of 1 that is used."""
    low, high = max(aspects[0], _CHECKED[0]), min(aspects[-1], _CHECKED[1])

    def outwards(end: float) -> list[float]:
        steps = max(3, ceil(abs(log(end)) / log(_STEP)))
        return [end ** (k / steps) for k in range(steps + 1)]

    below = outwards(min(low, 0.8)) if low < 1 else []
    above = outwards(max(high, 1.25)) if high > 1 or not below else []
    return sorted({float(f"{ratio:.6g}") for ratio in below + above})


def wall_data(solve: Solver, edges: str, aspects: Sequence[float]) -> WallData:
    from platebook.mechanics.plates.wall_fields import wall_fields  # the pages need no SciPy

    ratios = wall_aspects(aspects)
    plates = [Plate(edges, ratio, poisson) for ratio, poisson in product(ratios, POISSONS)]
    fields = [solve(wall_fields, plate) for plate in plates]
    packed = []
    for family in FAMILIES:
        runs = {name: run.shape[1] for name, run in fields[0].items() if name[0] in family.letters}
        values = [
            np.hstack([field[name] for name in runs])
            / _unit(family, unit_length(plate.aspect))[:, None]
            for plate, field in zip(plates, fields, strict=True)
        ]
        shapes, amplitudes = _factors(np.vstack(values))
        cases = amplitudes.reshape(len(ratios), len(POISSONS), len(LOADS), -1)
        packed.append(Packed(runs, shapes, cases.transpose(1, 0, 3, 2)))
    return WallData(edges, ratios, packed)


def _unit(family: Family, s: float) -> Array:
    """For each of LOADS. The last is the line load."""
    fills = np.tile(DEPTHS, len(SHAPES)) ** family.depth * s
    return np.append(fills, 1) * s ** (family.length - 1)


def _factors(values: Array) -> tuple[Array, Array]:
    """Return shapes and amplitudes whose product is within about _LOSS of each row's largest."""
    sizes = np.abs(values).max(axis=1, keepdims=True)
    sizes = np.where(sizes > 1e-9, sizes, 1)
    low = np.append(np.tile(DEPTHS, len(SHAPES)), 1) < 0.1  # these may lose more
    sizes = sizes * np.resize(np.where(low, 4, 1), len(sizes))[:, None]
    left = values / sizes
    shapes = np.linalg.eigh(left @ left.T)[1][:, ::-1].T[:200] @ left
    shapes = np.linalg.qr(shapes.T)[0].T
    amplitudes, count = left @ shapes.T, 0
    while np.abs(left).max() > _LOSS and count < len(shapes):
        left = left - np.outer(amplitudes[:, count], shapes[count])
        count += 1
    peaks = np.take_along_axis(shapes, np.abs(shapes).argmax(axis=1)[:, None], axis=1)[:count]
    shapes, amplitudes = shapes[:count] / peaks, amplitudes[:, :count] * peaks.T
    error = _LOSS / 12
    rounded = _rounded(amplitudes * sizes, error * sizes)
    return _rounded(shapes.T, error / np.abs(amplitudes).max(axis=0)), rounded


def _rounded(values: Array, error: Array) -> Array:
    power = 10.0 ** np.maximum(supported(error) + 1, 1)
    return np.round(values * power) / power + 0.0
