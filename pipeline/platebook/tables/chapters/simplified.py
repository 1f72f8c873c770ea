"""Al-Ansari and Afzal's method: a slab with a hole, and the measured error."""

from itertools import product

import numpy as np

from platebook.inputs.document import load
from platebook.inputs.outline_file import read_outline
from platebook.mechanics.historic.four_strips import DIRECTIONS, Arm, Shape, deflection
from platebook.mechanics.plates.plate_solution import solve as solve_plate
from platebook.paths import SHIPPED
from platebook.structure.loads import Point, uniform
from platebook.structure.plate import Plate
from platebook.tables.model import (
    Column,
    Heading,
    Section,
    Solver,
    Table,
    Text,
    Working,
    table,
)
from platebook.tables.outline_report import estimate_section


def simplified_sections(solve: Solver) -> list[Section]:
    shape = Shape(
        read_outline(load(SHIPPED / "examples" / "outlines" / "slab-with-hole.yaml", "outline"))
    )
    parts = (
        Text(
            "M. S. Al-Ansari and M. S. Afzal (Qatar University, 2019) run four strips from a"
            " point to the outline. Then w = F / (D Σ k/L²), where k is 12 for a clamped end and 3"
            " for a simple one. F is q ΣL / 2 for a uniform load, or P for a load at the point. An"
            " arm that ends at a hole is dropped, and the opposite arm then carries its whole"
            " length of load."
        ),
        Text(
            "The authors limit it to 6 by 6 m, or rectangles of 5 by 10 m, with central holes. It"
            " has no free edges."
        ),
        Heading("A clamped slab with a hole"),
        _working(shape),
        *estimate_section(shape, "method-simplified-example").parts,
        Heading("When to trust it"),
        Text(
            "The estimate grows as the cube of the plate's size under a uniform load, and the"
            " true deflection as the fourth power. So it is right at one size only, and too small"
            " above it."
        ),
        *_simplified_errors(),
    )
    return [
        Section(
            "method-simplified", "Al-Ansari and Afzal's simplified deflection", "simplified", parts
        )
    ]


def _working(shape: Shape) -> Working:
    outline, (x, y) = shape.outline, shape.outline.report_at[0]
    arms = shape.arms(x, y)
    return Working(
        (
            f"At ({x:g}, {y:g}) the arms are "
            + ", ".join(
                f"{arm.length:g} m {way}" for arm, way in zip(arms, DIRECTIONS, strict=True)
            )
            + ".",
            f"F = {outline.load:g} × ({' + '.join(f'{arm.length:g}' for arm in arms)}) / 2",
            f"Σ k/L² = {' + '.join(f'12/{arm.length:g}²' for arm in arms)}",
            f"w = F / ({outline.slab.D:g} × Σ k/L²) = {shape.at(x, y):.4f} m",
        )
    )


def _simplified_errors() -> list[Table]:
    cases = list(product(("CCCC", "CCCS", "CSCS", "CCSS", "CSSS", "SSSS"), (1.0, 1.5, 2.0)))
    sizes, spread, single = (1, 2, 3, 4, 5, 6, 8), [], []
    for edges, b in cases:
        solutions = solve_plate(Plate(edges, b, 0.3), [[uniform(b)], [Point(1, 0.5, b / 2)]])
        exact = [s.grid(np.array([0.5]), np.array([b / 2]))[0].item() for s in solutions]
        ends = (0.5, edges[3]), (0.5, edges[1]), (b / 2, edges[0]), (b / 2, edges[2])
        spread.append(
            [
                deflection([Arm(a * s, end) for s, end in ends], 1, 1, True) / (exact[0] * a**4)
                for a in sizes
            ]
        )
        single.append(deflection([Arm(*arm) for arm in ends], 1, 1, False) / exact[1])
    columns = [Column(f"uniform_{a}", f"a = {a} m", "Uniform load") for a in sizes]
    return [
        table(
            "method-simplified-error",
            "Error of the centre deflection against the converged model, %",
            ("edges", "b/a"),
            [(edges, f"{b:g}") for edges, b in cases],
            [*columns, Column("point", "any size", "Point load")],
            100 * (np.column_stack([spread, single]) - 1),
            0,
            formula="Estimate less converged, as a share of converged. A negative error is unsafe.",
            signs="Edges run top, right, bottom, left: C clamped, S simply supported.",
            quantity="error",
        )
    ]
