"""For the verification chapter: tanks beside the PCA's tables, and frequencies beside Leissa's."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from platebook.mechanics.plates.tank_cases import Walls
from platebook.mechanics.plates.vibration import frequencies
from platebook.structure.named_loads import NAMED_LOADS
from platebook.structure.plate import Plate
from platebook.structure.tank import WALLS, Tank
from platebook.tables.chapters.printed import printed, printed_decimals
from platebook.tables.model import Column, Heading, Part, Solver, Text, table
from platebook.tables.tank_notation import SIGNS
from platebook.tables.tank_tables import on_walls

_QUOTED = "They are as quoted by others, and turned to our axes."
_OURS = "Our values have the accuracy of the converged model."


def tank_comparison() -> Iterator[Part]:
    @cache
    def walls(tank: Tank, load: str) -> Walls:
        return Walls(tank, on_walls(tank, NAMED_LOADS[load]))

    rows, values = [], []
    for row in printed("published_tanks").to_dict("records"):
        sides = row["length_over_height"], row["width_over_height"]
        top, base = row["top"][0].upper(), row["base"][0].upper()
        tank = Tank(float(sides[0]), float(sides[1]), float(row["poisson"]), top, base)
        name, x, y = row["quantity"], row["x_over_wall"], row["y_over_height"]
        found = walls(tank, row["load"]).at(WALLS.index(row["wall"]), float(x), float(y))
        ours = 1000 * (abs(found.Mxy) if name == "Mxy" else getattr(found, name))
        rows.append((*sides, row["load"], row["wall"], f"{name} at ({x}, {y})"))
        values.append((float(row["printed"]), ours, float(row["printed"]) - ours))
    yield Heading("Joined tank walls")
    yield Text(
        f"The {len(rows)} moments below are from chapter 3 of the Portland Cement Association's"
        " Rectangular Concrete Tanks, for a free top, a clamped base and ν = 0.2."
        f" {_QUOTED} The largest difference is {np.abs(values)[:, 2].max():.1f} of the last digit."
    )
    yield table(
        "verification-tanks",
        "PCA, Rectangular Concrete Tanks, cases 3 and 7",
        ("L/H", "W/H", "load", "wall", "value at (x/wall, y/H)"),
        rows,
        ["published", "computed", Column("difference", "book less ours")],
        values,
        [0, 1, 1],
        multipliers="q H^2/1000",
        formula="Moment = value × q H^2/1000.",
        signs=f"{SIGNS} Mxy is a size.",
        accuracy=_OURS,
        quantity="verification",
    )


def frequency_comparison(solve: Solver) -> Iterator[Part]:
    rows, values, decimals, solve = [], [], [], cache(solve)
    for row in printed("published_frequencies").to_dict("records"):
        plate = Plate(row["edges"], float(row["aspect"]), float(row["poisson"]))
        ours, book = solve(frequencies, plate, 6).frequencies[int(row["mode"]) - 1], row["printed"]
        rows.append((row["source"], row["edges"], row["aspect"], row["mode"]))
        values.append((float(book), ours, 100 * (float(book) / ours - 1)))
        decimals.append((printed_decimals(book), 4 - int(np.log10(ours)), 3))
    yield Heading("Natural frequencies")
    yield Text(
        f"The {len(rows)} values below are for ν = 0.3. {_QUOTED} The largest difference is"
        f" {np.abs(values)[:, 2].max():.2f}%. A series of a few terms gives a frequency too high."
    )
    yield table(
        "verification-frequencies",
        "Leissa and Blevins",
        ("source", "edges", "b/a", "mode"),
        rows,
        ["published", "computed", Column("percent", "book less ours, %")],
        values,
        decimals,
        multipliers=["√(D/m)/a^2", "√(D/m)/a^2", ""],
        accuracy=_OURS,
        quantity="verification",
    )
