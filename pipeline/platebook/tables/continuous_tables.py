"""What the continuous slab's workbook reads: a clamped panel's tables against b/a."""

from typing import NamedTuple

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.edges.coefficients import coefficients
from platebook.structure.plate import Plate
from platebook.tables.model import Embedded, Part, Section, Solver, Text, Working

PANELS = 4
"""Each way."""

POINTS = 5
"""On an edge. Three would leave the support moments 1% out."""

ASPECTS = (0.5, 4 / 7, 2 / 3, 5 / 7, 0.8, 10 / 11, 1.0, 1.1, 1.25, 1.4, 1.5, 1.75, 2.0)

SCOPE = (
    "A slab of up to 4 by 4 panels, continuous over walls or stiff beams on every grid line, with"
    " b/a from 0.5 to 2 in each panel."
)
METHOD = (
    "1. Slope-deflection. The supports do not deflect, and the inner ones do not resist rotation."
    " Each panel gives M = K θ + FM at five points of each edge.",
    "2. K and FM are the handbook’s converged tables for a CCCC panel. A cubic through four"
    " tabulated ratios gives them at the panel’s own b/a.",
    "3. The moments balance at each point of a joint, M = 0 on a simple edge, and θ = 0 on a"
    " clamped one. These equations are solved for a unit pressure on each panel in turn.",
    "4. A largest value is that of the dead load on every panel, plus each panel’s live load that"
    " raises it. A least value takes each that lowers it. That covers every pattern of live load.",
)
NOTES = (
    "Results are within 1% of a converged analysis of the whole floor, as a share of the largest"
    " value of their kind.",
    "Values are at the centres of panels and the middles of edges. A span moment can be larger off"
    " the centre, most of all in an end panel or a long one. Twisting moments are not given.",
    "The slab’s own weight is not added: include it in the dead load, which has the same factor on"
    " every panel. A beam that deflects raises the span moments. Corners are held down.",
)


class PanelTables(NamedTuple):
    """`values` is [row, column, aspect], at ν = 0. K and FM are the same for any ν.

    The rows are M at the `points`, then w, Mx and My at the centre. The columns are a unit
    rotation of each of the `points`, then a uniform load.
    """

    points: tuple[str, ...]
    values: Array


def panel_tables(solve: Solver) -> PanelTables:
    matrices = []
    for aspect in ASPECTS:
        solved = solve(coefficients, Plate("CCCC", aspect, 0.0), POINTS, "converged")
        blocks = {block.quantity: block for block in solved.blocks()}
        pairs = ("K", "FM"), ("centre_rotation", "centre_load")
        parts = [[blocks[turn].values, blocks[load].values[:, :1]] for turn, load in pairs]
        matrices.append(np.block(parts))
    values = np.stack(matrices, axis=-1)
    is_w = np.arange(len(values))[:, None, None] == 4 * POINTS
    return PanelTables(blocks["K"].rows, np.where(is_w, values.round(8), values.round(6)) + 0.0)


def continuous_sections(solve: Solver) -> list[Section]:
    parts: tuple[Part, ...] = (
        Text(SCOPE),
        Embedded("continuous_slab.html", panel_tables(solve)),
        Working(METHOD),
        *map(Text, NOTES),
    )
    return [Section("continuous", "A continuous slab in a spreadsheet", "Slab", parts)]
