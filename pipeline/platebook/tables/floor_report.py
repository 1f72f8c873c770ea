"""A solved floor as a report: plan, equilibrium, values, peaks, reactions and beam forces."""

from collections.abc import Iterator
from dataclasses import astuple
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from platebook.mechanics.floors.converged import negligible
from platebook.mechanics.floors.floor_solution import FloorSolution
from platebook.mechanics.floors.results import (
    PEAKS,
    averaged,
    panel_peaks,
    support_moments,
    values_at,
)
from platebook.mechanics.methods import estimate, solve_by
from platebook.structure.floor import Floor, cell_name
from platebook.structure.quantities import BENDING, SHEARS
from platebook.tables.floor_elements import element_tables
from platebook.tables.floor_figures import beam_charts, floor_contours
from platebook.tables.floor_input import input_parts
from platebook.tables.model import (
    Column,
    Heading,
    Missing,
    Part,
    Section,
    Solver,
    Subject,
    Table,
    Text,
    significant,
    supported,
    table,
    whole_at_least,
)
from platebook.tables.notation import INFINITE, REACTION_SIGNS

_SIGNS = (
    "x runs right and y down from the top left. Load and w are positive downward, and moments"
    " sagging. Mx bends the slab along x."
)
_PEAK_NAMES = {
    "w": "Largest w",
    "Mx_max": "Most sagging Mx",
    "Mx_min": "Most hogging Mx",
    "My_max": "Most sagging My",
    "My_min": "Most hogging My",
    "Mxy": "Largest Mxy",
}
_SINGULAR_NOTE = (
    "Peaks are sought no nearer than 1/20 of the short side to a singular crossing or a point load."
    " Moments within 1/5 of it of such a crossing are less accurate: use the averaged ones."
)


def floor_sections(solve: Solver, name: str, floor: Floor) -> list[Section]:
    return [FloorReport(f"floor-{name}", solve_by(floor, "converged")).section()]


class FloorReport:
    def __init__(self, id: str, solution: FloorSolution) -> None:
        self.id, self.solution, self.floor = id, solution, solution.floor
        self.estimate = estimate(solution)
        self.panels = {cell: panel_peaks(solution, cell) for cell in self.floor.panels}
        self.total_reaction = sum(reaction.force for reaction in solution.reactions)
        self.warnings = list(solution.notes)
        if solution.method == "converged" and self.estimate.is_poor:
            self.warnings.append(
                f"These results may miss 0.1% in w or 0.5% in moments. {self.estimate}"
            )
        sizes = np.abs([[p.value for p in each.peaks.values()] for each in self.panels.values()])
        errors = (self.estimate.errors if solution.method == "converged" else None) or (0, 0)
        least = negligible(self.floor)
        self._w = _decimals([*sizes[:, 0], least[0]], errors[0])
        self._moment = _decimals([*sizes[:, 1:].ravel(), least[1]], errors[1])
        self._place = _decimals(self.floor.size, 1e-3)

    def section(self, figures: bool = True) -> Section:
        solution = self.solution
        parts: list[Part] = [
            Text(
                f"Method: {solution.method}, {solution.resolution}. Units are those of the input."
            ),
            Text(str(self.estimate)),
            *(Text(warning, warning=True) for warning in self.warnings),
            *input_parts(self.id, self.floor),
            self._equilibrium(),
            Heading("Slab"),
            *([floor_contours(solution, self.panels)] if figures else []),
            *self._points(),
            self._peaks(),
            *self._stresses(),
            Heading("Supports"),
            *self._supports(),
        ]
        if solution.beams:
            parts += [Heading("Beams"), self._beams(), *(beam_charts(solution) if figures else [])]
        if solution.deformation:
            tables = element_tables(
                solution.deformation, self._table, self._place + 1, self._moment
            )
            parts += [Heading("Elements and joints"), *tables]
        return Section(self.id, f"Floor: {self.floor.title}", self.id[:31], tuple(parts))

    def _table(self, name: str, title: str, *arguments: Any, **more: Any) -> Table:
        errors = self.estimate.errors
        more = {"signs": _SIGNS, "accuracy": str(self.estimate)} | more
        subject, error = Subject(self.solution.method), max(*errors, 1e-5) if errors else None
        return table(
            f"{self.id}-{name}",
            title,
            *arguments,
            subject=subject,
            quantity=name,
            error=error,
            **more,
        )

    def _equilibrium(self) -> Table:
        totals = self.floor.total_load, self.total_reaction
        rows = ["Load, with the beams' weight", "Reactions", "Difference"]
        values = [*totals, totals[1] - totals[0]]
        digits = significant([*totals, *(r.force for r in self.solution.reactions)], 7).item()
        return self._table(
            "equilibrium",
            "Equilibrium",
            "total",
            rows,
            ["force"],
            values,
            digits,
            signs="",
            accuracy=" ",
        )

    def _points(self) -> Iterator[Table]:
        points = self.floor.report_at
        found = [values_at(self.solution, x, y) for x, y in points]
        names = [*BENDING, *SHEARS[: self.solution.shears]]
        values = np.array(
            [[*p, *astuple(v)[: len(names)]] for p, v in zip(points, found, strict=True)]
        )
        if not points:
            return
        holes = np.argwhere(np.isnan(values)).tolist()
        shear = _decimals([*values[:, 6:].ravel(), *(p.shear for p in self.panels.values())], 1e-2)
        rough = [
            f"Point {k + 1}: {v.note}" for k, v in enumerate(found) if "less accurate" in v.note
        ]
        yield self._table(
            "points",
            "Values at the points asked for",
            "point",
            [str(k + 1) for k in range(len(points))],
            ["x", "y", *names],
            values,
            [self._place + 1] * 2 + [self._w] + [self._moment] * 3 + [shear] * (len(names) - 4),
            missing={(i, j): Missing("singular", found[i].note) for i, j in holes},
            notes=("Moments and shears are per unit length.", *rough),
        )

    def _peaks(self) -> Table:
        columns = [
            Column(name + suffix, text, _PEAK_NAMES[name])
            for name in PEAKS
            for suffix, text in (("", name.split("_")[0]), ("_x", "x"), ("_y", "y"))
        ]
        return self._table(
            "panels",
            "Peaks in each panel",
            "panel",
            [cell_name(cell) for cell in self.panels],
            columns,
            [[astuple(peak) for peak in each.peaks.values()] for each in self.panels.values()],
            [
                d
                for name in PEAKS
                for d in (self._w if name == "w" else self._moment, *[self._place] * 2)
            ],
            gap=INFINITE,
            notes=(_SINGULAR_NOTE,) if self.solution.singular else (),
        )

    def _stresses(self) -> Iterator[Table]:
        rows = {}
        for cell, each in self.panels.items():
            if h := self.floor.panels[cell].thickness:
                sizes = np.abs([peak.value for peak in each.peaks.values()])
                moments = np.array([sizes[1:3].max(), sizes[3:5].max(), sizes[5]])
                rows[cell_name(cell)] = [*6 * moments / h**2, 1.5 * each.shear / h]
        names = {"sigma_x": "σx", "sigma_y": "σy", "tau_xy": "τxy", "tau": "transverse τ"}
        count = 4 if self.solution.shears else 3
        if rows:
            values = np.array(list(rows.values()))[:, :count]
            yield self._table(
                "stresses",
                "Peak stresses in each panel",
                "panel",
                list(rows),
                [Column(*name) for name in names.items()][:count],
                values,
                whole_at_least(significant(values, 3, axis=0)),
                formula="Stresses are 6 M / h² and 1.5 Q / h, in an uncracked section.",
                signs="All are sizes.",
                gap=Missing("infinite", "Stresses are infinite under a point load. Use a patch."),
                notes=("Q is sought no nearer to a corner than 1/10 of the short side.",)[
                    : count - 3
                ],
            )

    def _supports(self) -> Iterator[Table]:
        if moments := support_moments(self.floor, self.panels):
            yield self._table(
                "support_moments",
                "Moments across the lines, per unit length",
                "stretch",
                [stretch.name for stretch in moments],
                ["middle", "peak"],
                list(moments.values()),
                self._moment,
                gap=INFINITE,
                notes=("Where the two sides of a line differ, the worse is given.",),
            )
        if singular := self.solution.singular:
            yield self._table(
                "averaged_moments",
                "Singular crossings: moments averaged over a width",
                ("crossing", "singular at"),
                [(cell_name(crossing), why) for crossing, why in singular.items()],
                ["Mx", "My", "width"],
                [averaged(self.solution, crossing) for crossing in singular],
                [self._moment, self._moment, self._place + 1],
                notes=("The width is centred on the crossing. Only its part on the slab counts.",),
            )
        reactions = self.solution.reactions
        values = np.array([reaction[2:] for reaction in reactions])
        count = 3 if values[:, 1:].any() else 1
        notes = [
            "A corner force is concentrated at a crossing on a wall, apart from the wall's total."
            " Where a beam or a free edge meets a clamped wall, only their sum is accurate."
        ]
        notes += ["The springs' moments are kx ∂w/∂x and ky ∂w/∂y."] * (count > 1)
        yield self._table(
            "reactions",
            "Reactions",
            ("place", "kind"),
            [reaction[:2] for reaction in reactions],
            ["force", "moment_x", "moment_y"][:count],
            values[:, :count],
            [_decimals(values[:, 0], 1e-4), *[_decimals(values[:, 1:], 1e-3)] * 2][:count],
            signs=REACTION_SIGNS,
            notes=tuple(notes),
        )

    def _beams(self) -> Table:
        rows = [
            [
                m.values[0],
                m.values.max(),
                m.values.min(),
                m.values[-1],
                v.values.max(),
                v.values.min(),
                np.abs(t.values).max(),
            ]
            for m, v, t in self.solution.beams.values()
        ]
        values = np.array(rows)
        groups = {
            "moment": ("start", "max", "min", "end"),
            "shear": ("max", "min"),
            "torque": ("peak",),
        }
        moment = _decimals(values[:, [0, 1, 2, 3, 6]], 1e-4)
        return self._table(
            "beams",
            "Beam forces",
            "stretch",
            [stretch.name for stretch in self.solution.beams],
            [
                Column(f"{g}_{name}", name, g.capitalize())
                for g, names in groups.items()
                for name in names
            ],
            values,
            [moment] * 4 + [_decimals(values[:, 4:6], 1e-3)] * 2 + [moment],
            signs="Moment is positive sagging, and shear is its slope. The torque is a size.",
            notes=("The error estimate is of the slab. The shears are the least accurate.",),
        )


def _decimals(values: ArrayLike, error: float) -> int:
    """Give the largest value the digits that its relative error supports, from three to five."""
    largest = np.nanmax(np.abs(values), initial=0)
    wanted = supported(largest * max(error, 1e-9))
    return whole_at_least(
        np.clip(wanted, significant([largest], 3), significant([largest], 5))
    ).item()
