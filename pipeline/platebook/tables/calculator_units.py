"""The units that the calculators offer. Their sizes are in kN and m."""

from typing import NamedTuple

from platebook.structure import units

_FOOT, _INCH = units.SYSTEMS["kip-ft"].metres, units.SYSTEMS["lb-in"].metres
_KIP = units.SYSTEMS["kip-ft"].newtons / 1000


class Unit(NamedTuple):
    label: str
    size: float


SYSTEMS = ("SI", "US")
UNITS = {
    "length": (Unit("m", 1), Unit("ft", _FOOT)),
    "thickness": (Unit("mm", 1e-3), Unit("in", _INCH)),
    "deflection": (Unit("mm", 1e-3), Unit("in", _INCH)),
    "modulus": (Unit("GPa", 1e6), Unit("ksi", _KIP / _INCH**2)),
    "stress": (Unit("MPa", 1e3), Unit("psi", _KIP / 1000 / _INCH**2)),
    "pressure": (Unit("kN/m²", 1), Unit("psf", _KIP / 1000 / _FOOT**2)),
    "force": (Unit("kN", 1), Unit("kip", _KIP)),
    "force per length": (Unit("kN/m", 1), Unit("kip/ft", _KIP / _FOOT)),
    "moment per length": (Unit("kN·m/m", 1), Unit("kip·ft/ft", _KIP)),
}
"""In the order of SYSTEMS."""
