"""`estimate_deflection`: a quick hand check on a polygonal plate."""

import warnings
from dataclasses import dataclass

from platebook.inputs.document import Source, from_value, load
from platebook.inputs.outline_file import plate_point, read_outline
from platebook.mechanics.historic.four_strips import Shape
from platebook.mechanics.polygons.worth import Worth


@dataclass(frozen=True)
class Deflection:
    w: float


class EstimateResult:
    def __init__(self, shape: Shape) -> None:
        self._shape = shape

    def at(self, x: float, y: float) -> Deflection:
        """Return w in metres, or in the file's units. A point load stands at that point."""
        outline = self._shape.outline
        point = plate_point(outline, from_value([x, y], outline.source, "at"))
        return Deflection(self._shape.checked(*point))


def estimate_deflection(outline: Source) -> EstimateResult:
    """Apply Al-Ansari and Afzal's method to a path or a dict, in metres or in its `units`."""
    shape = Shape(read_outline(load(outline, "outline")))
    for message in Worth(shape).warnings():
        warnings.warn(message, stacklevel=2)
    return EstimateResult(shape)
