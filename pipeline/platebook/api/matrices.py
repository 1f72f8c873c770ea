"""`edge_tables` and `influence_coefficients`: the handbook's matrices, without a build."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from platebook.api.threads import one_thread
from platebook.inputs.document import from_value
from platebook.inputs.node import Node
from platebook.inputs.plate_entries import (
    MODELS,
    MOST_POINTS,
    read_aspect,
    read_plate,
    read_poisson,
)
from platebook.mechanics.arrays import Array
from platebook.mechanics.edges.coefficients import SYMMETRIES, Coefficients, coefficients
from platebook.mechanics.historic.marr_plate import MOST_NODES, influence
from platebook.tables.flat import unrounded
from platebook.tables.stiffness_tables import block_tables

if TYPE_CHECKING:
    import pandas as pd


def edge_tables(
    edges: str | Mapping[str, str],
    aspect: float,
    poisson: float,
    *,
    model: str = "converged",
    points: int = 5,
    symmetry: str | None = None,
) -> "pd.DataFrame":
    """Return a plate's slope-deflection coefficients, unrounded, one to a row.

    The columns are quantity, row, column, value, multiplier and note. With `symmetry`, such as
    "symx" or "antix-symy", return the modified stiffnesses instead.
    """
    import pandas as pd  # `platebook table` starts sooner without it

    given: dict[str, object] = {"edges": edges, "aspect": aspect, "poisson": poisson}
    given |= {"model": model, "points": points, "symmetry": symmetry}
    solved = read_and_solve(from_value(given, "edge_tables").entries())
    return pd.DataFrame(unrounded(block_tables(*solved)))


def read_and_solve(fields: dict[str, Node]) -> tuple[Coefficients, str | None]:
    """Return the coefficients that the arguments of `edge_tables` ask for, and the symmetry."""
    plate, model = read_plate(fields), fields["model"].choice(MODELS)
    points, node = fields["points"].whole(1, MOST_POINTS), fields["symmetry"]
    symmetry = None if node.value is None else node.choice(SYMMETRIES)
    with one_thread():
        solved = coefficients(plate, points, model)
    if symmetry and symmetry not in solved.symmetries():
        allowed = ", ".join(solved.symmetries()) or "none"
        raise node.expected(f"a symmetry that the held edges of {plate.edges} have: {allowed}")
    return solved, symmetry


def influence_coefficients(nx: int, ny: int, aspect: float, poisson: float) -> Array:
    """Return Marr's η for a plate simply supported left and right, and free top and bottom.

    A force P at one point deflects another by P η Δx Δy / D. There are `nx` by `ny` intervals,
    `aspect` is b/a, and the (nx - 1)(ny + 1) points run row by row from the top edge.
    """
    given = {"nx": nx, "ny": ny, "aspect": aspect, "poisson": poisson}
    fields = from_value(given, "influence_coefficients").entries()
    nx, ny = fields["nx"].whole(2, 200), fields["ny"].whole(1, 200)
    if (nx - 1) * (ny + 1) > MOST_NODES:
        raise fields["nx"].error(f"{nx} by {ny} intervals have more than {MOST_NODES:,} points")
    return influence(nx, ny, read_aspect(fields["aspect"]), read_poisson(fields["poisson"]))
