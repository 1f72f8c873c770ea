"""One plate's design values, and the errors that they are given."""

from dataclasses import dataclass, field
from typing import NamedTuple

from platebook.mechanics.plates.resolution import ERROR_FLOOR
from platebook.mechanics.readout.peak_search import ZONE_MEAN
from platebook.structure.quantities import ACCURACY, QUANTITIES

_KINDS = {name: quantity.kind for name, quantity in QUANTITIES.items()}
SIGNS = {"max": 1, "min": -1}
_STEEP = 5e-3
"""The estimate that is allowed for a peak of shear, and for a mean across a singular zone. Both are
read close to a corner, where the coarser resolution that gives the estimate is at its worst."""


class Key(NamedTuple):
    """`what` is centre, max, min, mid, total or corner. `where` is a side or a corner.

    On a side, V and Q are positive when the support pushes up. Q without a side is the largest
    size of Qx and Qy anywhere.
    """

    quantity: str
    what: str
    where: int | None = None

    @property
    def kind(self) -> str:
        return _KINDS[self.quantity]


class Value(NamedTuple):
    """x and y are fractions of the sides. What is infinite or unresolved has the value NaN."""

    value: float
    x: float = 0.5
    y: float = 0.5


@dataclass(frozen=True)
class Summary:
    values: dict[Key, Value]
    scale: dict[str, float]  # the largest value of each kind
    error: dict[str, float]  # the estimated error of each kind, as a fraction of `scale`
    rougher: dict[Key, float] = field(default_factory=dict)  # the same, where a value's is larger
    notes: dict[Key, str] = field(default_factory=dict)  # on the peaks at a singular place

    def relative_error(self, key: Key) -> float:
        return self.rougher.get(key) or self.error[_KINDS[key.quantity]]

    def absolute_error(self, key: Key) -> float:
        return self.relative_error(key) * self.scale[_KINDS[key.quantity]]

    def misses(self, times: float = 1.0) -> dict[Key, float]:
        """Return the errors that are over so many `times` the allowed, as multiples of that."""
        excess = {
            key: error / (_STEEP if is_steep(key, self.notes) else ACCURACY[key.kind])
            for key, error in self.rougher.items()
        }
        return {key: multiple for key, multiple in excess.items() if multiple > times}


def is_steep(key: Key, notes: dict[Key, str]) -> bool:
    return notes.get(key) == ZONE_MEAN or (key.kind == "reaction" and key.what in SIGNS)


def judged(
    values: dict[Key, Value],
    changes: dict[Key, float],
    notes: dict[Key, str],
    scale: dict[str, float],
) -> Summary:
    """The values of one kind share their largest change, since one value's may be small by luck.

    A value that is steep, minor, derived or unconverged costs the others no digits.
    """
    relative = {key: change / (scale[key.kind] or 1) for key, change in changes.items()}
    for key in relative:
        if key.kind == "reaction" and key.what in SIGNS:  # the search for it stops sooner
            relative[key] = max(relative[key], 20 * ERROR_FLOOR)
    error = dict.fromkeys(scale, ERROR_FLOOR) | {"reaction": 5 * ERROR_FLOOR}  # it is noisier
    for key, change in relative.items():
        minor = key.what in SIGNS and abs(values[key].value) < 0.1 * scale[key.kind]
        apart = minor or key.quantity.startswith("Md") or is_steep(key, notes)
        if not apart and change <= ACCURACY[key.kind]:
            error[key.kind] = max(error[key.kind], change)
    rougher = {key: change for key, change in relative.items() if change > error[key.kind]}
    return Summary(values, scale, error, rougher, notes)
