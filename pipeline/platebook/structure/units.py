"""The systems of units. Bare numbers and results are in one force and one length throughout."""

from typing import NamedTuple

from platebook.structure.quantities import DIMENSIONS

_POWERS = {1: "", 2: "²", 3: "³", 4: "⁴"}
_POUND, _INCH = 4.4482216152605, 0.0254  # in newtons and in metres, by definition


class Unit(NamedTuple):
    symbol: str
    factor: float = 1.0  # how many of it make the system's own unit


class System(NamedTuple):
    force: str
    length: str
    newtons: float
    metres: float
    deflection: Unit
    stress: Unit

    def own(self, dimension: str) -> str:
        """Spell the unit of a bare number, for a key of DIMENSIONS."""
        if dimension == "moment per length":
            return f"{self.own('moment')}/{self.length}"
        force, power = DIMENSIONS[dimension]
        if not power:
            return self.force * force
        length = self.length + _POWERS[abs(power)]
        if power < 0:
            return f"{self.force * force or 1}/{length}"
        return f"{self.force}·{length}" if force else length

    def shown(self, dimension: str) -> Unit:
        """Return the unit that engineers read a result in."""
        usual = {"deflection": self.deflection, "stress": self.stress}
        return usual.get(dimension) or Unit(self.own(dimension))


SYSTEMS = {
    "kN-m": System("kN", "m", 1e3, 1.0, Unit("mm", 1e3), Unit("MPa", 1e-3)),
    "N-mm": System("N", "mm", 1.0, 1e-3, Unit("mm"), Unit("MPa")),
    "kip-ft": System("kip", "ft", 1e3 * _POUND, 0.3048, Unit("in", 12), Unit("psi", 1e3 / 144)),
    "lb-in": System("lb", "in", _POUND, _INCH, Unit("in"), Unit("psi")),
}


def spelt(value: float, dimension: str, system: str, digits: int = 4) -> str:
    """Write a result for a sentence or a figure, with its unit if there is a system."""
    symbol, factor = SYSTEMS[system].shown(dimension) if system else Unit("")
    return f"{float(f'{value * factor:.{digits}g}'):g} {symbol}".rstrip()
