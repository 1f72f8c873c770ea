"""Thin rectangular plates and the floors made of them. Only the names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from platebook.errors import InputError

if TYPE_CHECKING:
    from platebook.api.floor_result import solve_floor
    from platebook.api.frequency_result import natural_frequencies
    from platebook.api.matrices import edge_tables, influence_coefficients
    from platebook.api.outline_result import estimate_deflection
    from platebook.api.plate_result import solve_plate
    from platebook.api.tank_result import solve_tank

__version__ = "1.1.1"
__all__ = [
    "InputError",
    "edge_tables",
    "estimate_deflection",
    "influence_coefficients",
    "natural_frequencies",
    "solve_floor",
    "solve_plate",
    "solve_tank",
]

_HOMES = {
    "edge_tables": "matrices",
    "estimate_deflection": "outline_result",
    "influence_coefficients": "matrices",
    "natural_frequencies": "frequency_result",
    "solve_floor": "floor_result",
    "solve_plate": "plate_result",
    "solve_tank": "tank_result",
}


def __getattr__(name: str) -> Any:
    """Import on first use, so that the Snakefile and the command start without numpy."""
    if name not in _HOMES:
        raise AttributeError(f"module 'platebook' has no attribute {name!r}")
    return getattr(import_module(f"platebook.api.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
