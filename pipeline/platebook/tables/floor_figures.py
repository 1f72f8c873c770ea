"""Contour plots of a floor, and diagrams of its beams."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from platebook.mechanics.floors.floor_solution import BeamForces, FloorSolution
from platebook.mechanics.floors.results import PanelPeaks
from platebook.structure.floor import Cell, Stretch, letters
from platebook.tables.model import Chart, Contours, Figures


def floor_contours(solution: FloorSolution, panels: dict[Cell, PanelPeaks]) -> Figures:
    floor = solution.floor
    count = int(np.clip(70 / len(panels) ** 0.5, 4, 21))
    steps = np.linspace(0, 1, count)
    starts = [np.array(lines[:-1])[:, None] for lines in floor.lines]
    x, y = ((starts[k] + np.outer(floor.spans(k), steps)).ravel() for k in (0, 1))
    values = np.full((4, len(x), len(y)), np.nan)
    for (i, j), field in solution.fields.items():
        a, b = (floor.length(Stretch((i, j), axis)) for axis in (0, 1))
        values[:, i * count : (i + 1) * count, j * count : (j + 1) * count] = field(
            a * steps, b * steps, False
        )
    # Singular moments depend on the mesh, so the colours stop at the tabulated peaks.
    limit = np.nanmax(
        np.abs([[p.value for p in each.peaks.values()][1:] for each in panels.values()])
    )
    values[1:] = values[1:].clip(-limit, limit)
    names = ("Deflection w", "Moment Mx", "Moment My", "Twisting moment Mxy")
    plots = (Contours(name, x, y, z, floor=floor) for name, z in zip(names, values, strict=True))
    return Figures(tuple(plots))


def beam_charts(solution: FloorSolution) -> Iterator[Figures]:
    def line_of(stretch: Stretch) -> tuple[int, int]:
        return stretch.axis, stretch.start[1 - stretch.axis]

    for (axis, line), stretches in groupby(
        sorted(solution.beams, key=lambda s: (line_of(s), s)), line_of
    ):
        run, charts = list(stretches), []
        for k, name in enumerate(BeamForces._fields):
            places, values = [], []
            for stretch in run:  # NaN parts the stretches, which need not meet
                diagram, start = (
                    solution.beams[stretch][k],
                    solution.floor.place(stretch.start)[axis],
                )
                places += [*(start + diagram.s), start + diagram.s[-1]]
                values += [*diagram.values, np.nan]
            if name != "torque" or any(solution.floor.beams[stretch].GJ for stretch in run):
                title = f"Line {letters(line) if axis else line + 1}: {name}"
                series = {name: np.array(values)}
                charts.append(
                    Chart(title, "xy"[axis], name, np.array(places), series, downward=not k)
                )
        yield Figures(tuple(charts))
