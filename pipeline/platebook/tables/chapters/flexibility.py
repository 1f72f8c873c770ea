"""Marr's flexibility method: the bridge deck, the two corrections and the measured error."""

import numpy as np

from platebook.mechanics.floors.comparison import difference
from platebook.mechanics.floors.floor_solution import FloorSolution
from platebook.mechanics.floors.point_readings import values_at
from platebook.mechanics.methods import solve_by
from platebook.tables.chapters.printed import example_floor
from platebook.tables.model import (
    Heading,
    Plan,
    Section,
    Solver,
    Table,
    Text,
    table,
)
from platebook.tables.notation import BENDING_SIGNS, ERROR_COLUMNS, ERROR_FORMULA, NOT_PRINTED


def flexibility_sections(solve: Solver) -> list[Section]:
    floor = example_floor("bridge-deck")
    exact, marr = solve_by(floor, "converged"), solve_by(floor, "flexibility")
    parts = (
        Text(
            "J. M. Marr (Oklahoma State University, 1963) cuts a one-way deck into simply"
            " supported plates and beams. The redundants are the plate's moments over the"
            " supports, the forces and torques between plate and beams, and the beams' moments"
            " over the supports. They follow from the flexibility tables, by making the cut parts"
            " fit together again."
        ),
        Text("It needs a deck one panel wide, with a wall on every line across it."),
        Heading("Two corrections"),
        Text(
            "As printed, the equations are singular, and the example's support moments total 1,446"
            " kip-ft where w L²/8 is 459. Two changes mend this. The beams take their exact end"
            " rotations, L/3EI and L/6EI. Each F takes the half cell's own rotation, Δx / (2 D b),"
            " where b is Δy, or Δy/2 on a free edge. Loads on the edge rows are halved."
        ),
        Heading("The bridge deck"),
        Text(
            "Two spans of 35 ft, 30 ft wide, carry 0.1 kip/ft². The edge beams have EI = 64 D, and"
            " ν = 0. On a 7 by 6 grid there are seven support moments, 24 edge forces and two beam"
            " moments, and symmetry leaves four, six and one."
        ),
        Plan(floor),
        _example_table(marr, exact),
        Heading("When to trust it"),
        _error_table(exact),
    )
    return [Section("method-flexibility", "Marr's flexibility method", "flexibility", parts)]


def _example_table(marr: FloorSolution, exact: FloorSolution) -> Table:
    strips = (2.5, 5, 5, 5)
    printed = np.divide((-122.4, -107.9, -93.1, -79.4), strips)

    def results(solution: FloorSolution) -> list[float]:
        beam = next(iter(solution.beams.values())).moment.values[-1]
        return [
            *(values_at(solution, 35, y).Mx for y in (0, 5, 10, 15)),
            beam,
            values_at(solution, 15, 15).w,
        ]

    return table(
        "method-flexibility-example",
        "Printed, corrected and converged results",
        "value",
        [
            *(f"support moment {y} ft from the edge, kip-ft/ft" for y in (0, 5, 10, 15)),
            "beam moment over the support, kip-ft",
            "w D at (15, 15)",
        ],
        ["printed", "corrected", "converged"],
        np.transpose([[*printed, -359.7, np.nan], results(marr), results(exact)]),
        [[1, 3, 2]] * 4 + [[1, 1, 0], [0, 2, 1]],
        signs=BENDING_SIGNS,
        error=max(exact.change or ()),
        gap=NOT_PRINTED,
        quantity="example",
        notes=("The printed moments are totals for each strip, here divided by its width.",),
    )


def _error_table(exact: FloorSolution) -> Table:
    grids = [(7, 6), (14, 12), (28, 24)]
    errors = [
        difference(solve_by(example_floor("bridge-deck", grid=g), "flexibility"), exact)
        for g in grids
    ]
    return table(
        "method-flexibility-error",
        "The bridge deck's error against the converged model",
        "grid",
        [f"{nx} by {ny}" for nx, ny in grids],
        ERROR_COLUMNS,
        100 * np.array(errors),
        1,
        formula=ERROR_FORMULA,
        quantity="error",
    )
