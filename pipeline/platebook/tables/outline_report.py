"""The simplified deflection of one outline: what it is worth, points, the nodal grid and a plot."""

from collections.abc import Callable
from functools import partial

import numpy as np

from platebook.mechanics.historic.four_strips import DIRECTIONS, METRES_ONLY, Shape
from platebook.mechanics.polygons.worth import Worth
from platebook.structure.units import SYSTEMS
from platebook.tables.digits import rounded_up, significant, supported
from platebook.tables.model import (
    Column,
    Contours,
    Figures,
    Missing,
    Part,
    Section,
    Subject,
    Table,
    Text,
    table,
)

_OFF = Missing("off", "The node is outside the plate or in a hole, or every arm ends at a hole.")
_NONE = Missing("none", "Every arm ends at a hole, or the plate does not deflect there.")
_ENDS = {"C": "clamped", "S": "simple", "H": "hole"}
_PLACE = [Column(axis, dimension="length") for axis in "xy"]
_Make = Callable[..., Table]


def estimate_section(shape: Shape, id: str = "estimate", figures: bool = True) -> Section:
    outline, worth = shape.outline, Worth(shape)
    make = partial(
        table,
        subject=Subject("simplified-deflection"),
        signs=f"w is {'in metres, ' * (not outline.units)}positive in the direction of the load."
        + " The point load stands at each point in turn." * (not outline.uniform),
        accuracy=f"A rough hand check. {worth.verdict()}",
    )
    decimals = significant(worth.estimates, 2 if worth.misleads else 3).item()
    strips = "They are 1 m wide in any units." if outline.units else METRES_ONLY
    parts: list[Part] = [Text(f"By Al-Ansari and Afzal's four strips. {strips}")]
    parts += [Text(warning, warning=True) for warning in worth.warnings()]
    if outline.report_at:
        parts.append(_points(make, f"{id}-points", shape, decimals))
    if worth.plate:
        parts.append(_comparison(make, f"{id}-comparison", worth, decimals))
    parts.append(_grid(make, f"{id}-grid", shape, decimals))
    if figures:
        rings = (outline.corners, *outline.holes)
        plot = Contours("Deflection w", *shape.grid((40, 40)), rings=rings, dimension="deflection")
        parts.append(Figures((plot,)))
    return Section(id, f"Simplified deflection: {outline.title}", "estimate", tuple(parts))


def _points(make: _Make, id: str, shape: Shape, decimals: int) -> Table:
    points = shape.outline.report_at
    arms = [shape.arms(*point) for point in points]
    return make(
        id,
        "Deflections at the points asked for",
        ("point", "arms end at"),
        [(str(k + 1), ", ".join(_ENDS[arm.end] for arm in each)) for k, each in enumerate(arms)],
        [
            *_PLACE,
            *(Column(f"arm_{way}", way, "Arm length", "length") for way in DIRECTIONS),
            Column("w", dimension="deflection"),
        ],
        [
            [*point, *(arm.length for arm in each), shape.checked(*point)]
            for point, each in zip(points, arms, strict=True)
        ],
        [3] * 6 + [decimals],
        quantity="points",
    )


def _comparison(make: _Make, id: str, worth: Worth, decimals: int) -> Table:
    assert worth.plate
    asked = range(len(worth.shape.outline.report_at))
    rows, largest = [*asked, *worth.peaks()], np.abs(worth.plate.w).max()
    error = max(worth.plate.error, 1e-3)
    estimates, plate = worth.estimates[rows], worth.plate.w[rows]
    ratios = estimates / np.where(np.abs(plate) > 2 * error * largest, plate, np.nan)
    return make(
        id,
        "The estimate beside the thin plate's deflection",
        "point",
        [*(str(k + 1) for k in asked), "plate's largest", "estimate's largest"],
        [
            *_PLACE,
            Column("w", "estimate", dimension="deflection"),
            Column("w_plate", "thin plate", dimension="deflection"),
            Column("ratio"),
        ],
        np.column_stack([worth.places[rows], estimates, plate, ratios]),
        [3, 3, decimals, supported(error * largest / 2).item(), 2],
        accuracy="The thin plate is solved by finite elements, with free sides to its holes. Its"
        f" error is under {100 * rounded_up(error):g}% of its largest deflection.",
        quantity="comparison",
        gap=_NONE,
        notes=worth.notes(),
    )


def _grid(make: _Make, id: str, shape: Shape, decimals: int) -> Table:
    units = shape.outline.units
    x, y, w = shape.grid(shape.outline.grid or (10, 10))
    return make(
        id,
        "Nodal deflections" + (f" at x and y in {SYSTEMS[units].length}: w" if units else ""),
        "y",
        [f"{place:.6g}" for place in y],
        [Column(f"{place:.6g}", group="x", dimension="deflection") for place in x],
        w.T,
        decimals,
        quantity="grid",
        gap=_OFF,
    )
