"""Soliman's method: the two-panel flat slab, real joints and the measured error."""

import numpy as np

from platebook.mechanics.floors.comparison import difference
from platebook.mechanics.floors.floor_solution import FloorSolution
from platebook.mechanics.floors.point_readings import values_at
from platebook.mechanics.historic.soliman_elements import Elements
from platebook.mechanics.methods import solve_by
from platebook.structure.floor import Floor
from platebook.tables.chapters.printed import example_floor
from platebook.tables.model import (
    Column,
    Heading,
    Plan,
    Section,
    Solver,
    Table,
    Text,
    Working,
    table,
)
from platebook.tables.notation import BENDING_SIGNS, ERROR_COLUMNS, ERROR_FORMULA

_CONCENTRATED = "concentrated-deformation"


def concentrated_sections(solve: Solver) -> list[Section]:
    floor = example_floor("two-panel-flat-slab", element_size=0.5)
    ours, exact = solve_by(floor, _CONCENTRATED), solve_by(floor, "converged")
    parts = (
        Text(
            "S. H. Soliman (Helwan University) cuts the slab into rigid rectangles, each with w"
            " and two slopes. All deformation is in the joints, as springs for bending, torsion"
            " and shear. A joint is its two elements and any real joint in series, so the method"
            " suits precast units. It takes walls and columns, but not beams given by EI and GJ."
        ),
        Heading("The two-panel flat slab"),
        *_springs(floor),
        Plan(floor),
        _corner_table(ours),
        _moment_table(ours, exact),
        Heading("Real joints"),
        _joint_table(),
        Heading("When to trust it"),
        Text(
            "Bending here has no Poisson coupling, and shear deforms. So the error vanishes with"
            " the element size only for a thin slab with ν = 0."
        ),
        _concentrated_errors(),
    )
    return [
        Section(
            "method-concentrated",
            "Soliman's concentrated deformation method",
            "concentrated",
            parts,
        )
    ]


def _springs(floor: Floor) -> tuple[Text, Working]:
    springs = Elements(floor).springs(0)[:, 0, 0]
    return (
        Text(
            "Two 3 m panels, 0.1 m thick, stand on six columns and carry 0.6 t/m². E = 2,000,000"
            " t/m² and ν = 0.25. The elements are l = s = 0.5 m square. A column is a spring of 50"
            " times the joint's shear stiffness. Each element gives a joint these springs:"
        ),
        Working(
            tuple(
                f"{name} = {spring:,.1f}; two in series give {spring / 2:,.1f}"
                for name, spring in zip(
                    (
                        "bending: 2 E (s t³/12) / l",
                        "torsion: G t³ s / (3 l)",
                        "shear: 5 G t s / (3 l)",
                    ),
                    springs,
                    strict=True,
                )
            )
        ),
    )


def _corner_table(ours: FloorSolution) -> Table:
    assert ours.deformation
    return table(
        "method-concentrated-corner",
        "The corner element",
        "value",
        ["w, m", "∂w/∂x", "∂w/∂y"],
        ["printed", "computed"],
        np.transpose([(0.00193261, 0.00334106, 0.00438811), ours.deformation.u[0, 0]]),
        8,
        quantity="example",
    )


def _moment_table(ours: FloorSolution, exact: FloorSolution) -> Table:
    along = [(0.5 * k, 0.25, "Mx") for k in range(1, 7)]
    across = [(0.25 + 0.5 * k, 1.5, "My") for k in range(6)]
    printed = (0.429, 0.551, 0.522, 0.335, -0.136, -1.177, 0.707, 0.589, 0.546, 0.607, 0.759, 0.862)
    moments = [
        [getattr(values_at(s, x, y), name) for x, y, name in along + across] for s in (ours, exact)
    ]
    return table(
        "method-concentrated-moments",
        "Joint moments, t·m/m",
        "value",
        [f"{name} at ({x:g}, {y:g})" for x, y, name in along + across],
        ["printed", "computed", "converged"],
        np.transpose([printed, *moments]),
        [3, 3, 2],
        signs=BENDING_SIGNS,
        quantity="example",
        notes=(
            "The printed 0.759 is a misprint: with it"
            " the moments across a panel would not total q l b²/8 = 2.025 t·m.",
        ),
    )


def _joint_table() -> Table:
    ratios, rows = (None, 100, 30, 10, 3, 1, 0), []
    for ratio in ratios:
        joints = {} if ratio is None else {"B": {"bending": ratio * 2e6 * 0.1**3 / 12 / 3}}
        supports = dict.fromkeys("ABC", "simple")
        floor = example_floor(
            "two-panel-flat-slab",
            columns=[],
            supports=supports,
            joints=joints,
            element_size=[0.125, 3],
        )
        solution = solve_by(floor, _CONCENTRATED)
        span = [values_at(solution, x, 1.5) for x in np.arange(1, 24) / 8]
        rows.append(
            [values_at(solution, 3, 1.5).Mx, max(v.Mx for v in span), 1000 * max(v.w for v in span)]
        )
    return table(
        "method-concentrated-joints",
        "The same slab on three walls, with a joint over the middle one",
        "joint stiffness, in EI/L",
        ["rigid" if ratio is None else str(ratio) for ratio in ratios],
        [
            Column("support", "support moment, t·m/m"),
            Column("span", "span moment, t·m/m"),
            Column("w", "largest w, mm"),
        ],
        rows,
        3,
        signs=BENDING_SIGNS,
        quantity="joints",
        notes=("EI is E t³/12, and L is 3 m. A rigid joint gives −q L²/8 = −0.675.",),
    )


def _concentrated_errors() -> Table:
    labels, rows = [], []
    for poisson, thickness in ((0.25, 0.1), (0, 0.01)):
        slab = {"thickness": thickness, "E": 2e6, "poisson": poisson}
        exact = solve_by(example_floor("two-panel-flat-slab", slab=slab), "converged")
        for size in (0.5, 0.25, 0.125):
            floor = example_floor("two-panel-flat-slab", slab=slab, element_size=size)
            labels.append((f"{poisson:g}", f"{thickness:g}", f"{size:g}"))
            rows.append(difference(solve_by(floor, _CONCENTRATED), exact))
    return table(
        "method-concentrated-error",
        "The flat slab's error against the converged model",
        ("ν", "thickness, m", "element, m"),
        labels,
        ERROR_COLUMNS,
        100 * np.array(rows),
        1,
        formula=ERROR_FORMULA,
        quantity="error",
    )
