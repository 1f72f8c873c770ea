"""Worked examples of the three other methods, with their errors against the converged model."""

from itertools import product

import numpy as np

from platebook.inputs.document import load
from platebook.inputs.outline import read_outline
from platebook.mechanics.floors.converged import difference
from platebook.mechanics.floors.methods import solve_by
from platebook.mechanics.floors.results import values_at
from platebook.mechanics.floors.solution import FloorSolution
from platebook.mechanics.plate import solve as solve_plate
from platebook.mechanics.simplified import DIRECTIONS, Arm, Shape, deflection
from platebook.paths import SHIPPED
from platebook.structure.loads import Point, uniform
from platebook.structure.plate import Plate
from platebook.tables.estimate import estimate_section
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
from platebook.tables.notation import BENDING_SIGNS, NOT_PRINTED
from platebook.tables.printed import example_floor

_CONCENTRATED = "concentrated-deformation"
_ERRORS = [Column("w", "w, %"), Column("moments", "Mx and My, %")]
_ERROR_FORMULA = (
    "The largest difference on a grid of points, as a share of the largest converged value."
)


def method_sections(solve: Solver) -> list[Section]:
    return [_flexibility(), _concentrated(), _simplified()]


def _flexibility() -> Section:
    floor = example_floor("bridge-deck")
    exact, marr = solve_by(floor, "converged"), solve_by(floor, "flexibility")
    strips = (2.5, 5, 5, 5)
    printed = np.divide((-122.4, -107.9, -93.1, -79.4), strips)

    def results(solution: FloorSolution) -> list[float]:
        beam = next(iter(solution.beams.values())).moment.values[-1]
        return [
            *(values_at(solution, 35, y).Mx for y in (0, 5, 10, 15)),
            beam,
            values_at(solution, 15, 15).w,
        ]

    grids = [(7, 6), (14, 12), (28, 24)]
    errors = [
        difference(solve_by(example_floor("bridge-deck", grid=g), "flexibility"), exact)
        for g in grids
    ]
    parts = (
        Text("J. M. Marr (Oklahoma State University, 1963) cuts a one-way deck into simply supported"
             " plates and beams. The redundants are the plate's moments over the supports, the forces"
             " and torques between plate and beams, and the beams' moments over the supports. They"
             " follow from the flexibility tables, by making the cut parts fit together again."),
        Text("It needs a deck one panel wide, with a wall on every line across it."),
        Heading("Two corrections"),
        Text("As printed, the equations are singular, and the example's support moments total 1,446"
             " kip-ft where w L²/8 is 459. Two changes mend this. The beams take their exact end"
             " rotations, L/3EI and L/6EI. Each F takes the half cell's own rotation, Δx / (2 D b),"
             " where b is Δy, or Δy/2 on a free edge. Loads on the edge rows are halved."),
        Heading("The bridge deck"),
        Text("Two spans of 35 ft, 30 ft wide, carry 0.1 kip/ft². The edge beams have EI = 64 D, and"
             " ν = 0. On a 7 by 6 grid there are seven support moments, 24 edge forces and two beam"
             " moments, and symmetry leaves four, six and one."),
        Plan(floor),
        table(
            "method-flexibility-example", "Printed, corrected and converged results", "value",
            [*(f"support moment {y} ft from the edge, kip-ft/ft" for y in (0, 5, 10, 15)),
             "beam moment over the support, kip-ft", "w D at (15, 15)"],
            ["printed", "corrected", "converged"],
            np.transpose([[*printed, -359.7, np.nan], results(marr), results(exact)]),
            [[1, 3, 2]] * 4 + [[1, 1, 0], [0, 2, 1]],
            signs=BENDING_SIGNS, error=max(exact.change or ()), gap=NOT_PRINTED, quantity="example",
            notes=("The printed moments are totals for each strip, here divided by its width.",),
        ),
        Heading("When to trust it"),
        table(
            "method-flexibility-error", "The bridge deck's error against the converged model", "grid",
            [f"{nx} by {ny}" for nx, ny in grids], _ERRORS, 100 * np.array(errors), 1,
            formula=_ERROR_FORMULA, quantity="error",
        ),
    )  # fmt: skip
    return Section("method-flexibility", "Marr's flexibility method", "flexibility", parts)


def _concentrated() -> Section:
    floor = example_floor("two-panel-flat-slab", element_size=0.5)
    ours, exact = solve_by(floor, _CONCENTRATED), solve_by(floor, "converged")
    assert ours.deformation
    along = [(0.5 * k, 0.25, "Mx") for k in range(1, 7)]
    across = [(0.25 + 0.5 * k, 1.5, "My") for k in range(6)]
    printed = (0.429, 0.551, 0.522, 0.335, -0.136, -1.177, 0.707, 0.589, 0.546, 0.607, 0.759, 0.862)
    moments = [
        [getattr(values_at(s, x, y), name) for x, y, name in along + across] for s in (ours, exact)
    ]
    springs = ours.deformation.elements.springs(0)[:, 0, 0]
    parts = (
        Text("S. H. Soliman (Helwan University) cuts the slab into rigid rectangles, each with w and"
             " two slopes. All deformation is in the joints, as springs for bending, torsion and shear."
             " A joint is its two elements and any real joint in series, so the method suits precast"
             " units. It takes walls and columns, but not beams given by EI and GJ."),
        Heading("The two-panel flat slab"),
        Text("Two 3 m panels, 0.1 m thick, stand on six columns and carry 0.6 t/m². E = 2,000,000 t/m²"
             " and ν = 0.25. The elements are l = s = 0.5 m square. A column is a spring of 50 times"
             " the joint's shear stiffness. Each element gives a joint these springs:"),
        Working(tuple(
            f"{name} = {spring:,.1f}; two in series give {spring / 2:,.1f}"
            for name, spring in zip(("bending: 2 E (s t³/12) / l", "torsion: G t³ s / (3 l)", "shear: 5 G t s / (3 l)"), springs, strict=True)
        )),
        Plan(floor),
        table(
            "method-concentrated-corner", "The corner element", "value", ["w, m", "∂w/∂x", "∂w/∂y"],
            ["printed", "computed"], np.transpose([(0.00193261, 0.00334106, 0.00438811), ours.deformation.u[0, 0]]),
            8, quantity="example",
        ),
        table(
            "method-concentrated-moments", "Joint moments, t·m/m", "value",
            [f"{name} at ({x:g}, {y:g})" for x, y, name in along + across],
            ["printed", "computed", "converged"], np.transpose([printed, *moments]), [3, 3, 2],
            signs=BENDING_SIGNS, quantity="example", notes=("The printed 0.759 is a misprint: with it"
            " the moments across a panel would not total q l b²/8 = 2.025 t·m.",),
        ),
        Heading("Real joints"),
        _joint_table(),
        Heading("When to trust it"),
        Text("Bending here has no Poisson coupling, and shear deforms. So the error vanishes with the"
             " element size only for a thin slab with ν = 0."),
        _concentrated_errors(),
    )  # fmt: skip
    return Section(
        "method-concentrated", "Soliman's concentrated deformation method", "concentrated", parts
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
        _ERRORS,
        100 * np.array(rows),
        1,
        formula=_ERROR_FORMULA,
        quantity="error",
    )


def _simplified() -> Section:
    shape = Shape(
        read_outline(load(SHIPPED / "examples" / "outlines" / "slab-with-hole.yaml", "outline"))
    )
    outline, (x, y) = shape.outline, shape.outline.report_at[0]
    arms = shape.arms(x, y)
    parts = (
        Text("M. S. Al-Ansari and M. S. Afzal (Qatar University, 2019) run four strips from a point to"
             " the outline. Then w = F / (D Σ k/L²), where k is 12 for a clamped end and 3 for a simple"
             " one. F is q ΣL / 2 for a uniform load, or P for a load at the point. An arm that ends at"
             " a hole is dropped, and the opposite arm then carries its whole length of load."),
        Text("The authors limit it to 6 by 6 m, or rectangles of 5 by 10 m, with central holes. It has"
             " no free edges."),
        Heading("A clamped slab with a hole"),
        Working((
            f"At ({x:g}, {y:g}) the arms are " + ", ".join(f"{arm.length:g} m {way}" for arm, way in zip(arms, DIRECTIONS, strict=True)) + ".",
            f"F = {outline.load:g} × ({' + '.join(f'{arm.length:g}' for arm in arms)}) / 2",
            f"Σ k/L² = {' + '.join(f'12/{arm.length:g}²' for arm in arms)}",
            f"w = F / ({outline.D:g} × Σ k/L²) = {shape.at(x, y):.4f} m",
        )),
        *estimate_section(shape, "method-simplified-example").parts,
        Heading("When to trust it"),
        Text("The estimate grows as the cube of the plate's size under a uniform load, and the true"
             " deflection as the fourth power. So it is right at one size only, and too small above it."),
        *_simplified_errors(),
    )  # fmt: skip
    return Section(
        "method-simplified", "Al-Ansari and Afzal's simplified deflection", "simplified", parts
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
    return [table(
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
    )]  # fmt: skip
