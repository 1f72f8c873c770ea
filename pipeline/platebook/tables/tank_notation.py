"""The words that the tank chapter and the `tank` command share."""

import re

from platebook.tables.notation import multiplier

SIGNS = (
    "Each wall is seen from inside: x runs along it from its left corner, and y down from the top."
    " Load and w are positive outwards. A negative moment puts the inside face in tension. Mx is"
    " carried by horizontal bars and My by vertical ones."
)
SUPPORT_SIGNS = (
    "A reaction or shear is positive when the support, or the next wall, holds the wall in."
)
ASSUMPTIONS = (
    "The four walls have one thickness and are joined rigidly, so the corners turn but stay in"
    " place. The load acts on every wall."
)
TENSION = (
    "N is the direct tension in the horizontal bars at a corner, per unit height. It is the next"
    " wall's reaction V there, and the total is that wall's whole pull. Compression is negative."
)
FREE_TOP = (
    "Where a corner meets a free edge, V and N are unbounded and the moment changes steeply. Peaks"
    " are sought no nearer than 1/20 of the wall's shorter side, but the mean moment over that"
    " length is given if it is worse. The totals include that length."
)
BARS = (
    "Size bars for the Wood-Armer moments, which add the twist Mxy: “sag” for those at the outside"
    " face and “hog” for those at the inside. Add the direct tension to the horizontal bars."
)
_WORDS = {
    r"\bx/a\b": "x/wall",
    r"\by/b\b": "y/H",
    "(Left|Right) edge(, clamped)?": r"\1 corner",
    "(left|right) edge": r"\1 corner",
    "Bottom edge": "Base",
    "bottom edge": "base",
    "simply supported": "hinged",
    "Bottom bars": "Outside bars",
    "Top bars": "Inside bars",
    "bottom bars": "outside bars",
    "top bars": "inside bars",
}


def in_height(symbol: str, power: int, over_D: bool = False) -> str:
    """As `multiplier`, with the height H for its length."""
    return multiplier(symbol, power, over_D).replace("a", "H")


def for_a_wall(text: str) -> str:
    """Reword one of a plate's own labels. It must hold no text of the user's."""
    for plate, wall in _WORDS.items():
        text = re.sub(plate, wall, text)
    return text
