"""`natural_frequencies`: the lowest modes of any plate."""

from collections.abc import Mapping

from platebook.api.threads import one_thread
from platebook.inputs.document import from_value
from platebook.inputs.plate_entries import read_plate
from platebook.mechanics.arrays import Array
from platebook.mechanics.plates.vibration import MOST_MODES, frequencies, twin


def natural_frequencies(
    edges: str | Mapping[str, str], aspect: float, poisson: float, modes: int = 6
) -> Array:
    """Return ω a² √(m/D) of the lowest `modes`, rising, each to 1e-4. m is the mass per area.

    `edges` run top, right, bottom, left, and `aspect` is b/a. A double mode is there twice.
    """
    given = {"edges": edges, "aspect": aspect, "poisson": poisson, "modes": modes}
    fields = from_value(given, "natural_frequencies").entries()
    (plate, factor), count = twin(read_plate(fields)), fields["modes"].whole(1, MOST_MODES)
    with one_thread():
        return factor * frequencies(plate, count).frequencies
