"""Multipliers and sign conventions, worded once for every table."""

from platebook.mechanics.readout.values import CLAMPED_FREE
from platebook.structure.loads import PRESSURES
from platebook.structure.named_loads import NamedLoad
from platebook.tables.model import Column, Missing

BENDING_SIGNS = (
    "x runs left to right over side a, y top to bottom over side b. Load and w are positive"
    " downward, and moments sagging. Mx bends the plate along x."
)
REACTION_SIGNS = "Reactions and corner forces are positive when they push up on the plate."
EDGE_SIGNS = (
    "Δ is w, positive downward. θ is ∂w/∂y on the top and bottom, and ∂w/∂x on the sides."
    " M and R act on the plate in the direction of θ and Δ."
)

INFINITE = Missing("infinite", "The moment under a point load is infinite. Use a patch load.")
UNDEFINED = Missing("undefined", CLAMPED_FREE.note)
NOT_PRINTED = Missing("none", "The source prints no such value.")

ERROR_COLUMNS = (Column("w", "w, %"), Column("moments", "Mx and My, %"))
ERROR_FORMULA = "The largest difference on a grid, as a share of the largest converged value."

LOAD_WORDS = {
    "uniform": "uniform load q",
    "hydrostatic": "hydrostatic load, 0 at the top and q at the bottom",
    "point": "point load P at the centre",
    "patch": "total load P on a central square, 1/10 of the short side wide",
}
LOAD_NAMES = {
    "uniform": "Uniform load",
    "hydrostatic": "Hydrostatic load",
    "point": "Central point load",
    "patch": "Central patch load",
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
    "value": "the number as the handbook shows it, or empty if there is none",
    "multiplier": "what turns the value into a result",
    "note": "why a value is empty",
}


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


def pretty(text: str) -> str:
    """Raise the powers of a multiplier, for people to read."""
    for power, raised in zip("234", "²³⁴", strict=True):
        text = text.replace(f"^{power}", raised)
    return text
