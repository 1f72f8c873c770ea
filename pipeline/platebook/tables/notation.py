"""Multipliers and sign conventions, worded once for every table."""

import re
from functools import lru_cache

from platebook.mechanics.readout.values import CLAMPED_FREE
from platebook.structure.loads import PRESSURES
from platebook.structure.named_loads import NamedLoad
from platebook.tables.model import Column, Missing

BENDING_SIGNS = (
    "x runs left to right over side a, y top to bottom over side b. Load and w are positive"
    " downward, and moments sagging. Mx bends the plate along x."
)
REACTION_SIGNS = "Reactions and corner forces are positive when they push up on the plate."
WOOD_ARMER = (
    "Size bars that run along x and y for the Wood-Armer moments: “hog” for the top bars, at the"
    " loaded face, and “sag” for the bottom bars. They add the twist Mxy, which matters at simply"
    " supported corners, beside free edges and under lopsided loads. Adding those of several loads"
    " errs on the safe side."
)
EDGE_SIGNS = (
    "Δ is w, positive downward. θ is ∂w/∂y on the top and bottom, and ∂w/∂x on the sides."
    " M and R act on the plate in the direction of θ and Δ."
)

INFINITE = Missing("infinite", "The moment under a point load is infinite. Use a patch load.")
UNDEFINED = Missing("undefined", CLAMPED_FREE.note)
NOT_PRINTED = Missing("none", "The source prints no such value.")

ERROR_COLUMNS = (Column("w", "w, %"), Column("moments", "Mx and My, %"))
ERROR_FORMULA = "The largest difference on a grid, as a share of the largest converged value."

EDGE_TABLES = {
    "K": "Moment stiffness and carry-over K: edge moments for a unit rotation θ",
    "SM": "Moment stiffness SM: edge moments for a unit deflection Δ",
    "SR": "Reaction stiffness SR: edge forces for a unit rotation θ",
    "T": "Reaction stiffness T: edge forces for a unit deflection Δ",
    "FM": "Fixed-edge moments FM: for each load, with the edges held",
    "FR": "Fixed-edge reactions FR: for each load, with the edges held",
    "centre_rotation": "Centre values for a rotation: w, Mx and My for a unit θ",
    "centre_deflection": "Centre values for a deflection: w, Mx and My for a unit Δ",
    "centre_load": "Centre values under load: w, Mx and My, with the edges held",
    "M_corner": "Edge moments from a corner: for a unit corner movement",
    "R_corner": "Edge forces from a corner: for a unit corner movement",
    "corner_rotation": "Corner forces for a rotation: forces and moments for a unit θ",
    "corner_deflection": "Corner forces for a deflection: forces and moments for a unit Δ",
    "corner_corner": "Corner stiffness: forces and moments for a unit corner movement",
    "corner_load": "Corner forces under load: forces and moments, with the edges held",
    "centre_corner": "Centre values from a corner: w, Mx and My for a unit corner movement",
    "simple_rotation": "Simple-edge reactions for a rotation: for a unit θ",
    "simple_deflection": "Simple-edge reactions for a deflection: for a unit Δ",
    "simple_corner": "Simple-edge reactions from a corner: for a unit corner movement",
    "simple_load": "Simple-edge reactions under load: with the clamped edges held",
}
CSV_COLUMNS = {
    "table": "the table's permanent id",
    "model": "converged, classic, or another method",
    "edges": "top, right, bottom and left: C clamped, S simply supported, F free",
    "aspect": "b/a",
    "poisson": "Poisson's ratio",
    "load": "uniform, hydrostatic, or another load's name, if the whole table is for one load",
    "quantity": "the kind of table, such as K, Mx or span",
    "row": "the row's label; several labels are joined by |",
    "column": "the column's name",
    "value": "the coefficient to the handbook's digits, with no power of ten; or empty",
    "multiplier": "what turns the value into a result",
    "note": "why a value is empty",
}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def multiplier(symbol: str, power: int, over_D: bool = False) -> str:
    """Spell a symbol times a power of a, such as "q a^4/D" or "D/a^2"."""
    length = "a" if abs(power) == 1 else f"a^{abs(power)}"
    if power < 0:
        return f"{symbol or 1}/{length}"
    return (f"{symbol} {length}".strip() if power else symbol or "1") + "/D" * over_D


def load_multiplier(load: str, power: int) -> str:
    """`power` is that of length under a unit force: 2 for w, 0 for a moment, -1 for a shear."""
    symbol, extra = ("q", 2) if load in PRESSURES else ("P", 0)
    return multiplier(symbol, power + extra, over_D=power == 2)


def named_multiplier(load: NamedLoad, power: int) -> str:
    return multiplier(load.symbol, power + load.power, over_D=power == 2)


@lru_cache(1024)
def pretty(text: str) -> str:
    """Raise the powers of a multiplier, for people to read."""
    return re.sub(r"\^(-?\d+)(?![./]\d)", lambda power: power[1].translate(_RAISED), text)
