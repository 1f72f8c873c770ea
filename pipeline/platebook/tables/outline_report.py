"""The simplified deflection of one outline: points, the nodal grid and a contour plot."""

from platebook.mechanics.historic.four_strips import DIRECTIONS, METRES_ONLY, Shape
from platebook.structure.units import SYSTEMS
from platebook.tables.model import (
    Column,
    Contours,
    Figures,
    Missing,
    Part,
    Section,
    Subject,
    Text,
    significant,
    table,
)

_OFF = Missing("off", "The node is outside the plate or in a hole, or every arm ends at a hole.")
_ENDS = {"C": "clamped", "S": "simple", "H": "hole"}


def estimate_section(shape: Shape, id: str = "estimate", figures: bool = True) -> Section:
    outline, units = shape.outline, shape.outline.units
    x, y, w = shape.grid(outline.grid or (10, 10))
    found = [shape.checked(*point) for point in outline.report_at]
    decimals = significant([*w.ravel(), *found], 4).item()
    common = {
        "subject": Subject("simplified-deflection"),
        "signs": f"w is {'in metres, ' * (not outline.units)}positive in the direction of the load."
        + " The point load stands at each point in turn." * (not outline.uniform),
        "accuracy": "A rough hand check. The handbook tabulates its error, which is often large.",
    }
    strips = "They are 1 m wide in any units." if outline.units else METRES_ONLY
    parts: list[Part] = [Text(f"By Al-Ansari and Afzal's four strips. {strips}")]
    parts += [Text(warning, warning=True) for warning in shape.warnings()]
    if points := outline.report_at:
        arms = [shape.arms(*point) for point in points]
        parts.append(
            table(
                f"{id}-points",
                "Deflections at the points asked for",
                ("point", "arms end at"),
                [
                    (str(k + 1), ", ".join(_ENDS[arm.end] for arm in each))
                    for k, each in enumerate(arms)
                ],
                [
                    *(Column(axis, dimension="length") for axis in "xy"),
                    *(Column(f"arm_{way}", way, "Arm length", "length") for way in DIRECTIONS),
                    Column("w", dimension="deflection"),
                ],
                [
                    [*p, *(arm.length for arm in each), v]
                    for p, each, v in zip(points, arms, found, strict=True)
                ],
                [3] * 6 + [decimals],
                quantity="points",
                **common,  # type: ignore[arg-type]
            )
        )
    parts.append(
        table(
            f"{id}-grid",
            "Nodal deflections" + (f", with x and y in {SYSTEMS[units].length}" if units else ""),
            "y",
            [f"{place:.6g}" for place in y],
            [Column(f"{place:.6g}", group="x", dimension="deflection") for place in x],
            w.T,
            decimals,
            quantity="grid",
            gap=_OFF,
            **common,  # type: ignore[arg-type]
        )
    )
    if figures:
        rings = (outline.corners, *outline.holes)
        plot = Contours("Deflection w", *shape.grid((40, 40)), rings=rings, dimension="deflection")
        parts.append(Figures((plot,)))
    return Section(id, f"Simplified deflection: {outline.title}", "estimate", tuple(parts))
