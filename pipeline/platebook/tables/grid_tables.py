"""Tenth-point tables and contour plots of one plate."""

import numpy as np

from platebook.mechanics.plates.sharpening import BENDING
from platebook.mechanics.plates.tenth_points import DRAWN, TENTHS, tenth_points
from platebook.structure.loads import PRESSURES
from platebook.structure.names import grid_id, plate_title
from platebook.structure.plate import Plate, label
from platebook.tables.model import (
    Column,
    Contours,
    Figures,
    Heading,
    Part,
    Section,
    Solver,
    Subject,
    supported,
    table,
)
from platebook.tables.notation import (
    BENDING_SIGNS,
    LOAD_NAMES,
    LOAD_WORDS,
    UNDEFINED,
    load_multiplier,
)


def grid_sections(solve: Solver, plate: Plate) -> list[Section]:
    grids = solve(tenth_points, plate)
    places = [f"{tenth:.1f}" for tenth in TENTHS]
    parts: list[Part] = []
    for k, load in enumerate(PRESSURES):
        multipliers = [load_multiplier(load, 2 if name == "w" else 0) for name in BENDING]
        plots = (
            Contours(f"{name}, times {unit}", DRAWN, DRAWN * plate.aspect, values, plate.edges)
            for name, unit, values in zip(BENDING[:3], multipliers, grids.drawn[k], strict=False)
        )
        parts += [Heading(LOAD_NAMES[load]), Figures(tuple(plots))]
        for q, name in enumerate(BENDING):
            scale = np.nanmax(np.abs(grids.tenths[k, 1:] if q else grids.tenths[k, 0]))
            parts.append(table(
                f"{grid_id(plate)}-{load}-{name}",
                f"{name} at the tenth-points: {LOAD_WORDS[load]}",
                "y/b",
                places,
                [Column(place, group="x/a") for place in places],
                grids.tenths[k, q].T,
                supported(grids.error[k, q]),
                multipliers=multipliers[q],
                formula=f"{name} = coefficient × {multipliers[q]}.",
                signs=BENDING_SIGNS + " Mxy = D (1 − ν) ∂²w/∂x∂y." * (name == "Mxy"),
                error=float(grids.error[k, q] / scale),
                gap=UNDEFINED,
                subject=Subject.of(plate, "converged", load),
                quantity=name,
            ))  # fmt: skip
    title, sheet = f"Tenth-point grids: {plate_title(plate)}", f"grids r{label(plate.aspect)}"
    return [Section(grid_id(plate), title, sheet, tuple(parts), Subject.of(plate, "converged"))]
