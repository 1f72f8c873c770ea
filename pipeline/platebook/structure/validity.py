"""Where thin-plate theory stops, and what a slip of units looks like.

The limits and their words are public, so that the calculators can apply them in their own formulas.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from math import inf

from platebook.structure.floor import Cell, Floor, Slab, cell_name
from platebook.structure.loads import Load
from platebook.structure.units import SYSTEMS

THICKEST = 0.1  # thickness over main span
TOO_THICK = (
    "The slab is thicker than a tenth of its main span. Thin-plate theory leaves out shear"
    " deformation, so the true deflection is larger than that shown; moments change less."
)
DEEPEST = 0.5  # deflection over thickness
TOO_DEEP = (
    "The deflection is over half the thickness. Thin-plate theory leaves out membrane action, so"
    " the true deflection and moments are smaller than those shown, and there are forces in the"
    " slab's plane that are not shown."
)
THICKNESSES = 1 / 2000, 1 / 3  # over the main span
THICKNESS_SLIP = "This looks like a slip of units: give the thickness in the spans' own unit."
MODULI = 3e8, 1.3e12  # Pa, from soft plastic to diamond
MODULUS_SLIP = "This looks like a slip of units: no structural material has such a modulus E."
HEAVIEST = 2e6  # Pa, over the whole slab
LOAD_SLIP = "This looks like a slip of units: no slab carries such a load."
STRAINS = 1e-9, 2.5e-5  # mean pressure over E, for when the units are not named
STRAIN_SLIP = (
    "This looks like a slip of units: E and the loads must be in the same ones. Concrete's"
    " 30 GPa is 30e6 in kN and m, and 30000 in N and mm."
)


def main_span(edges: str, a: float, b: float) -> float:
    """Return twice the furthest distance from a support, but no more than the longer side."""
    top, right, bottom, left = (edge != "F" for edge in edges)
    across = (2 * side / held for side, held in ((a, left + right), (b, top + bottom)) if held)
    return min(max(a, b), *across)


def plate_warnings(
    slab: Slab,
    edges: str,
    sides: tuple[float, float],
    loads: Sequence[Load],
    deflection: float,
    units: str = "",
) -> list[str]:
    """All in one system's own units. `deflection` is the largest of either sign."""
    span = main_span(edges, *sides)
    return [
        *_slips(slab, span, _pressures(loads, sides[0] * sides[1]), units),
        *_too_thick(slab, span, units),
        *_too_deep(slab, deflection, units),
    ]


def floor_warnings(floor: Floor, deflections: Mapping[Cell, float]) -> list[str]:
    """`deflections` holds the largest of either sign in each panel, or in the worst alone.

    Corridors, overhangs and drop panels may be as thick as they like: only a slab that has half
    the floor's main span, or more, is held to the limit.
    """
    boxes = [floor.box(cell) for cell in floor.panels]
    pressures = _pressures(floor.loads, sum((x1 - x0) * (y1 - y0) for x0, y0, x1, y1 in boxes))
    spans = _spans(floor)
    main = max(spans.values())
    slabs = sorted(spans, key=lambda slab: -(slab.thickness or 0))
    slips = (list(_slips(slab, main, pressures, floor.units)) for slab in slabs)
    thick = (t for s in slabs if spans[s] >= main / 2 for t in _too_thick(s, main, floor.units))
    warnings = [*next(filter(None, slips), []), *list(thick)[:1]]
    if deflections:
        ratios = {c: abs(w) / (floor.panels[c].thickness or inf) for c, w in deflections.items()}
        cell = max(ratios, key=ratios.__getitem__)
        where = f" in panel {cell_name(cell)}"
        warnings += _too_deep(floor.panels[cell], deflections[cell], floor.units, where)
    return warnings


def _said(value: float, dimension: str, units: str) -> str:
    return f"{value:.4g} {SYSTEMS[units].own(dimension)}" if units else f"{value:.4g}"


def _too_thick(slab: Slab, span: float, units: str) -> Iterator[str]:
    if slab.thickness and slab.thickness > THICKEST * span * (1 + 1e-9):
        h, L = (_said(size, "length", units) for size in (slab.thickness, span))
        yield f"{TOO_THICK} The thickness is {h} and the span {L}."


def _too_deep(slab: Slab, deflection: float, units: str, where: str = "") -> Iterator[str]:
    if slab.thickness and abs(deflection) > DEEPEST * slab.thickness:
        w, h = (_said(abs(size), "length", units) for size in (deflection, slab.thickness))
        yield f"{TOO_DEEP} The deflection{where} is {w} and the thickness {h}."


def _pressures(loads: Sequence[Load], area: float) -> tuple[float, float]:
    """Return the mean of all the loads, and the greatest of those that are spread on an area."""
    spread = (abs(load.size) for load in loads if load.power == 2)
    return sum(abs(load.total) for load in loads) / area, max(spread, default=0)


def _slips(slab: Slab, span: float, pressures: tuple[float, float], units: str) -> Iterator[str]:
    if slab.thickness and not THICKNESSES[0] <= slab.thickness / span <= THICKNESSES[1]:
        h, L = (_said(size, "length", units) for size in (slab.thickness, span))
        yield f"The thickness is {h} and the main span {L}. {THICKNESS_SLIP}"
    mean = pressures[0]
    E, q = _said(slab.Ex or 0, "stress", units), _said(mean, "pressure", units)
    if units:
        pascals = SYSTEMS[units].newtons / SYSTEMS[units].metres ** 2
        if slab.Ex and not MODULI[0] <= slab.Ex * pascals <= MODULI[1]:
            yield f"E is {E}, which is {slab.Ex * pascals / 1e9:.3g} GPa. {MODULUS_SLIP}"
        if mean * pascals > HEAVIEST:
            yield f"The mean load is {q}, which is {mean * pascals / 1e3:,.0f} kPa. {LOAD_SLIP}"
    elif slab.Ex and _mismatched(slab.Ex, *pressures):
        yield f"E is {E} and the mean load {q}. {STRAIN_SLIP}"


def _mismatched(E: float, mean: float, pressure: float) -> bool:
    """A load that is small because it is local, or is a unit load, is no sign of a slip."""
    is_light = 0 < max(mean, pressure) < STRAINS[0] * E and pressure not in (0, 1)
    return is_light or (E != 1 and mean > STRAINS[1] * E)


def _spans(floor: Floor) -> dict[Slab, float]:
    """Return each slab's main span: twice its furthest distance from a wall or column.

    That is at least a panel's shorter side, which settles nearly every floor without a search.
    """
    spans = dict.fromkeys(floor.panels.values(), 0.0)
    for cell, slab in floor.panels.items():
        x0, y0, x1, y1 = floor.box(cell)
        spans[slab] = max(spans[slab], min(x1 - x0, y1 - y0))
    main = max(spans.values())
    ratios = [slab.thickness / main for slab in spans if slab.thickness]
    if all(THICKNESSES[0] <= r <= THICKEST for r in ratios) or not (floor.walls or floor.columns):
        return spans
    mirrored = {1 - stretch.axis for stretch in floor.guides}
    longest = max(size * (1 + (axis in mirrored)) for axis, size in enumerate(floor.size))
    for slab, reach in zip(floor.panels.values(), _reaches(floor), strict=True):
        spans[slab] = max(spans[slab], min(2 * reach, longest))
    return spans


def _reaches(floor: Floor) -> list[float]:
    """Measure along x or y, whichever is further, so that a flat slab's span is its bay's."""
    from scipy.spatial import KDTree

    x, y = (
        [[start + k * (end - start) / 8 for k in range(9)] for start, end in pairwise(lines)]
        for lines in floor.lines
    )
    held = [floor.place(crossing) for crossing in floor.columns]
    for (i, j), axis in floor.walls:
        x0, y0 = floor.place((i, j))
        held += [(x0, s) for s in y[j]] if axis else [(s, y0) for s in x[i]]
    places = [[(s, t) for s in x[i] for t in y[j]] for i, j in floor.panels]
    return list(map(float, KDTree(held).query(places, p=inf)[0].max(axis=1)))
