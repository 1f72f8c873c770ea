"""What the simplified deflection is worth on one outline: its error, and the warnings."""

from collections.abc import Iterator

import numpy as np
import shapely

from platebook.mechanics.arrays import Array
from platebook.mechanics.historic.four_strips import Shape
from platebook.mechanics.polygons.morley import thin_plate
from platebook.mechanics.polygons.triangles import turns
from platebook.structure.loads import Point, Pressure
from platebook.structure.validity import plate_warnings

MISLEADING = 1.5
"""An estimate that is out by this factor gets a warning. The authors' own plates come near it."""
UNCHECKED = "The outline is too intricate for a thin-plate solution, so the error is unknown."
_CURVE = (
    "Simple sides that meet almost in line make a thin plate stiffer than the curve that they"
    " follow, by about a quarter for a circle. The finite elements give a value between the two,"
    " and their error leaves that out."
)
_SAMPLES = 16  # intervals each way, over which the largest deflections are sought


class Worth:
    """`estimates` and `plate` hold w at the `places`: those asked for, then samples."""

    def __init__(self, shape: Shape) -> None:
        self.shape, outline = shape, shape.outline
        self.places = np.vstack([np.reshape(outline.report_at, (-1, 2)), _samples(shape.polygon)])
        self.estimates = np.array([shape.at(*place) for place in self.places])
        self.plate = thin_plate(outline, self.places)

    def peaks(self) -> tuple[int, int]:
        """Return the places where the plate's deflection, and then the estimate, is largest."""
        assert self.plate
        return int(np.abs(self.plate.w).argmax()), int(
            np.abs(np.nan_to_num(self.estimates)).argmax()
        )

    @property
    def ratio(self) -> float | None:
        """The largest estimate over the plate's largest deflection."""
        if not self.plate or not self.plate.w.any():
            return None
        true, estimated = self.peaks()
        return float(np.nan_to_num(self.estimates[estimated]) / self.plate.w[true])

    @property
    def misleads(self) -> bool:
        return self.ratio is not None and not 1 / MISLEADING <= self.ratio <= MISLEADING

    def verdict(self) -> str:
        if self.ratio is None:
            return "" if self.plate else UNCHECKED
        size = f"{self.ratio:.0f}" if self.ratio >= 10 else f"{self.ratio:.2g}"
        side = ", which is on the unsafe side" * (self.ratio < 0.95)
        return f"On this outline the largest estimate is {size} times the thin plate's{side}."

    def notes(self) -> tuple[str, ...]:
        outline = self.shape.outline
        angles, simple = np.abs(turns(np.array(outline.corners))), ~np.array(outline.clamped)
        is_slight = (angles > 1e-6) & (angles < np.radians(25))
        return (_CURVE,) if (is_slight & simple & np.roll(simple, 1)).any() else ()

    def warnings(self) -> list[str]:
        found = [*self.shape.warnings(), *self._theory()]
        if not self.plate:
            return [UNCHECKED, *found]
        if self.misleads:
            return [f"{self.verdict()} Do not use the estimate.", *found]
        return found

    def _theory(self) -> Iterator[str]:
        """Judge it as the rectangle of equal area that is as wide as the outline is."""
        outline, polygon = self.shape.outline, self.shape.polygon
        a = 2 * shapely.distance(polygon.exterior, shapely.points(self.places)).max()
        b = max(a, polygon.area / a)
        load = Pressure(outline.load, 0, 0, a, b) if outline.uniform else Point(outline.load, 0, 0)
        w = np.nanmax(np.abs(self.plate.w if self.plate else self.estimates), initial=0)
        yield from plate_warnings(outline.slab, "SSSS", (a, b), [load], w, outline.units)


def _samples(polygon: shapely.Polygon) -> Array:
    """A lattice that lies square to the outline, and points on the holes, whose sides sag most."""
    first, second, _, last = np.array(polygon.minimum_rotated_rectangle.exterior.coords[:4])
    s = np.arange(1, _SAMPLES) / _SAMPLES
    lattice = (first + s[:, None, None] * (second - first) + s[:, None] * (last - first)).reshape(
        -1, 2
    )
    shares = np.linspace(0, 1, max(2, 2 * _SAMPLES // max(1, len(polygon.interiors))), False)
    rims = [
        shapely.line_interpolate_point(hole, shares, normalized=True) for hole in polygon.interiors
    ]
    others = shapely.get_coordinates(np.concatenate([[polygon.representative_point()], *rims]))
    return np.vstack([lattice[shapely.contains_xy(polygon, *lattice.T)], others])
