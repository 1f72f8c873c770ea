"""The limits of the theory, as ranges that a formula or a script can test."""

from typing import NamedTuple

_HUGE = 1e99
MEASURES = {
    "thickness": "Thickness over the main span",
    "deflection": "Deflection over the thickness",
    "modulus": "E in kN/m²",
}


class Caution(NamedTuple):
    """It applies where `low` < the measure ≤ `high`."""

    measure: str
    low: float
    high: float
    text: str


CAUTIONS = (
    Caution("thickness", 1, _HUGE, "Check the units: the slab is thicker than its span."),
    Caution(
        "thickness", 0, 1 / 2000, "Check the units: the span is over 2,000 times the thickness."
    ),
    Caution("modulus", 1.3e9, _HUGE, "Check the unit of E: no material is that stiff."),
    Caution("modulus", 0, 5e5, "Check the unit of E: it is less than that of any usual slab."),
    Caution(
        "thickness",
        0.1,
        1,
        "The slab is thicker than a tenth of its span. Shear deformation is left out, so the true"
        " deflection is larger.",
    ),
    Caution(
        "deflection",
        0.5,
        _HUGE,
        "The deflection is over half the thickness. Membrane action is left out, so the true"
        " deflection and moments are smaller if the edges are held in.",
    ),
)
