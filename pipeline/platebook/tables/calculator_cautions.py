"""The limits of the theory, as ranges that a formula or a script can test."""

from typing import NamedTuple

from platebook.structure import validity

_HUGE = 1e99
_THINNEST, _SOLID = validity.THICKNESSES
_THICKNESS_SLIP = (
    "This looks like a slip of units: the thickness is out of scale with the span. It is in mm or"
    " in, and spans are in m or ft."
)
MEASURES = {
    "thickness": "Thickness over the main span",
    "deflection": "Deflection over the thickness",
    "modulus": "E in kN/m²",
    "load": "Mean load in kN/m²",
}


class Caution(NamedTuple):
    """It applies where `low` < the measure ≤ `high`."""

    measure: str
    low: float
    high: float
    text: str


CAUTIONS = (
    Caution("thickness", 0, _THINNEST, _THICKNESS_SLIP),
    Caution("thickness", _SOLID, _HUGE, _THICKNESS_SLIP),
    Caution("modulus", 0, validity.MODULI[0] / 1000, validity.MODULUS_SLIP),
    Caution("modulus", validity.MODULI[1] / 1000, _HUGE, validity.MODULUS_SLIP),
    Caution("load", validity.HEAVIEST / 1000, _HUGE, validity.LOAD_SLIP),
    Caution("thickness", validity.THICKEST + 1e-9, _HUGE, validity.TOO_THICK),
    Caution("deflection", validity.DEEPEST, _HUGE, validity.TOO_DEEP),
)
