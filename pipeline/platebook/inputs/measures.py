"""Numbers and units as engineers type them. pint converts, and loads only when it is needed."""

import re
from functools import cache
from typing import Any

from platebook.structure.quantities import DIMENSIONS
from platebook.structure.units import SYSTEMS

_DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_AMOUNT = rf"[0-9]+[ -][0-9]+/[0-9]+(?=\s*[a-zA-Z\"'])|{_DECIMAL}(?:\s*/\s*[-+]?{_DECIMAL})?"
_MEASURE = re.compile(rf"([-+]?)({_AMOUNT})\s*((?![eE]\b)[a-zA-Zµμ\"'].*)?")
_FEET_AND_INCHES = re.compile(
    rf"([-+]?)([0-9]+)\s*(?:'|ft|feet)[\s-]*({_AMOUNT})\s*(?:\"|''|in|inch|inches)", re.IGNORECASE
)
_FACTOR = re.compile(r"([/\s*·⋅.-]*)([a-zA-Zµμ_]+|\"|')(?:(?:\^|\*\*)?(-?[1-4]))?")
_TYPOGRAPHY = str.maketrans("−–²³⁴⁻′’″”", "--234-''\"\"")

_FORCES = {"n": "N", "kn": "kN", "mn": "MN", "dan": "daN", "kgf": "kgf", "tf": "tf"}
_FORCES |= dict.fromkeys(("k", "kip", "kips"), "kip") | dict.fromkeys(("lb", "lbs", "lbf"), "lbf")
_LENGTHS = {"m": "m", "cm": "cm", "mm": "mm", "ft": "ft", "'": "ft", "in": "inch", '"': "inch"}
_SPELLINGS = {
    **{f + s: f"{_FORCES[f]} {_LENGTHS[s]}" for f in _FORCES if f != "k" for s in _LENGTHS},
    **_FORCES,
    **_LENGTHS,
    **{name.lower(): name for name in ("Pa", "kPa", "MPa", "GPa")},
}
"""In any letter case: here a pound is a force, and nobody means millipascals or nanometres."""

_DEFINITIONS = {
    "psf": "lbf / ft ** 2",
    "ksf": "kip / ft ** 2",
    "plf": "lbf / ft",
    "klf": "kip / ft",
    "pcf": "lbf / ft ** 3",
    "kcf": "kip / ft ** 3",
    "pci": "lbf / inch ** 3",
}


def split(text: str) -> tuple[float, str] | None:
    """Return the number and the unit, which may be empty. None if the text is no such thing."""
    if len(text) >= 100:
        return None
    text = text.strip().translate(_TYPOGRAPHY) if not re.search("[0-9][²³⁴⁻]", text) else ""
    if found := _FEET_AND_INCHES.fullmatch(text):
        size, unit = 12 * int(found[2]) + _amount(found[3]), "in"
    elif found := _MEASURE.fullmatch(text):
        size, unit = _amount(found[2]), found[3] or ""
    else:
        return None
    return -size if found[1] == "-" else size, unit


def _amount(text: str) -> float:
    if mixed := re.fullmatch(r"([0-9]+)[ -]([0-9]+/[0-9]+)", text):
        return int(mixed[1]) + _amount(mixed[2])
    top, _, bottom = text.partition("/")
    divisor = float(bottom or 1)
    return float(top) / divisor if divisor else float("inf")


def converted(size: float, unit: str, system: str, dimension: str) -> float:
    """Return the size in the system's own unit. A ValueError says what is wrong with the unit."""
    one, units = _parsed(unit), SYSTEMS[system]
    force, length = DIMENSIONS[dimension]
    target = _parsed(units.force) ** force * _parsed(units.length) ** length
    if not one.is_compatible_with(target):
        is_mass = (one * _registry().Unit("gravity")).is_compatible_with(target)
        hint = ": it holds a mass, so give the weight" if is_mass else ""
        raise ValueError(f"{unit} is a unit of another kind{hint}")
    return float(f"{size * one.to(target.units).magnitude:.15g}")  # 7200 mm is exactly 7.2 m


def is_unit(text: str) -> bool:
    try:
        _parsed(text)
    except ValueError:
        return False
    return True


@cache
def _registry() -> Any:
    from pint import UnitRegistry

    registry: Any = UnitRegistry(on_redefinition="ignore")
    for name, meaning in _DEFINITIONS.items():
        registry.define(f"{name} = {meaning}")
    return registry


@cache
def _parsed(unit: str) -> Any:
    """Everything after a slash divides. Only single names reach pint, so nothing is evaluated."""
    from pint import PintError

    text = re.sub(r"\bsq\.? ?(\w+)", r"\g<1>2", unit.removesuffix(".").replace(" per ", "/"))
    unknown = ValueError(f"{unit} is not a known unit")
    if _FACTOR.sub("", text):
        raise unknown
    one, sign = _registry().Quantity(1.0), 1
    for joint, word, power in _FACTOR.findall(text):
        sign = -1 if "/" in joint else sign
        *first, last = _SPELLINGS.get(word.lower(), word.lower()).split()
        try:
            for name, exponent in (*((name, 1) for name in first), (last, int(power or 1))):
                one = one * _registry().Quantity(1.0, _registry().get_name(name)) ** (
                    sign * exponent
                )
        except (PintError, ValueError):
            raise unknown from None
    return one
