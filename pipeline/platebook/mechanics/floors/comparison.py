"""How far two solutions of one floor differ, and how far they may."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from platebook.mechanics.arrays import Array
from platebook.mechanics.floors.analysis import Analysis, Check, Loading
from platebook.mechanics.floors.floor_solution import FloorSolution
from platebook.mechanics.readout.features import Features
from platebook.structure.floor import Floor
from platebook.structure.quantities import MX, QX, W

FLOOR_ACCURACY = {
    "deflection": 1e-3,
    "moment": 5e-3,
    "averaged moment": 5e-2,  # on walls, a re-entrant corner's converges as the cube root of a cell
    "shear": 1e-1,  # at the border of a singular place's zone; elsewhere about 1%
    "force": 5e-3,
    "column moment": 5e-3,
    "strip moment": 1e-2,
    "beam moment": 5e-3,
    "beam shear": 2e-2,
}
"""The promised errors, each relative to the largest value of its kind in the floor."""

_SURVEY = np.array([0, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1])
_MOST_SEEDS = 24  # of a panel's, the strongest
_MOST_CASES = 12  # beyond this, cases are checked in this many sums


def negligible(floor: Floor, force: float) -> dict[str, float]:
    """Return a value of each kind that is too small to matter beside loads of this total size.

    Loads on the supports leave only round-off.
    """
    span, least = min(*floor.spans(0), *floor.spans(1)), 1e-6 * force + np.finfo(float).tiny
    stiffest = max(slab.D for slab in floor.panels.values())
    powers = {"shear": -1, "column moment": 1, "strip moment": 1, "beam moment": 1}
    sizes = {kind: least * span ** powers.get(kind, 0) for kind in FLOOR_ACCURACY}
    return sizes | {"deflection": 0.01 * least * span**2 / stiffest}


def error_words(errors: Mapping[str, float], basis: str) -> str:
    if not errors:
        return f"No error estimate: {basis}."
    w, moments = (
        f"{100 * max(error, 1e-5):.2g}" if error < 0.99 else f"{100 * error:.0f}"
        for error in (errors["deflection"], errors["moment"])
    )
    return f"Estimated error: {w}% of the largest w and {moments}% of the largest moment, {basis}."


def changes(analysis: Analysis) -> dict[str, float]:
    """Return the largest difference from its check in any case, over that case's largest value."""
    if (other := analysis.check.responses) is None:
        return {}
    sets = analysis.sets
    groups = [sets.cases[k::_MOST_CASES] for k in range(min(len(sets.cases), _MOST_CASES))]
    mix = np.column_stack([sets.summed(dict.fromkeys(names, 1.0)) for names in groups])
    own, checking = (Loading(analysis, r, mix, ()) for r in (analysis.responses, other))
    largest = defaultdict[str, list[Array]](list)
    for kind, first, second in _pairs(own, checking):
        sizes = np.abs([first, first - second]).reshape(2, -1, len(groups))
        largest[kind].append(sizes.max(axis=1, initial=0))
    least = negligible(analysis.floor, sets.sizes.sum())
    worst = {kind: np.max(found, axis=0) for kind, found in largest.items()}
    return {
        k: float((change / np.maximum(size, least[k])).max()) for k, (size, change) in worst.items()
    }


def difference(rough: FloorSolution, fine: FloorSolution) -> tuple[float, float]:
    """Return how far another method is from the converged one, in w and in Mx or My.

    Both are relative to the largest value. Moments are not compared at the crossings, or within
    a fifth of the short side of a singular one.
    """
    loading = Analysis.of(fine, lambda: Check(None, "")).whole
    survey = np.delete(_SURVEY, [3, 5])
    change, largest = np.zeros(3), np.zeros(3)
    for cell, field in fine.fields.items():
        features = loading.features.of(cell)
        x, y = survey * features.a, survey * features.b
        values = np.stack([field(x, y, False)[:3], rough.fields[cell](x, y, False)[:3]])
        values[:, 1:, :: len(x) - 1, :: len(y) - 1] = 0
        values[:, features.hidden(x, y)[:3]] = 0
        largest = np.maximum(largest, np.abs(values[0]).max(axis=(1, 2)))
        wider = [
            zone if zone.of_load else zone._replace(half=4 * features.gap)
            for zone in features.zones
        ]
        values[:, Features(features.a, features.b, features.sides, wider).hidden(x, y)[:3]] = 0
        change = np.maximum(change, np.abs(values[0] - values[1]).max(axis=(1, 2)))
    return float(change[0] / (largest[0] or 1)), float(change[1:].max() / (largest[1:].max() or 1))


def _pairs(own: Loading, other: Loading) -> Iterator[tuple[str, Array, Array]]:
    """Yield a kind, and values [..., case] of it from each solution."""
    for cell in own.floor.panels:
        features = own.analysis.whole.features.of(cell)
        for x, y in _places(features):
            first, second = (loading.field(cell)(x, y, False) for loading in (own, other))
            shown = ~features.hidden(x, y)[MX:QX]
            yield "deflection", first[W], second[W]
            yield "moment", first[MX:][shown], second[MX:][shown]
    for ours, theirs in zip(own.responses.supports, other.responses.supports, strict=True):
        yield "force", ours.forces[0] @ own.mix, theirs.forces[0] @ own.mix
    for stretch, beam in own.responses.beams.items():
        moments = beam.moment.values, other.responses.beams[stretch].moment.values
        yield "beam moment", moments[0] @ own.mix, moments[1] @ own.mix


def _places(features: Features) -> Iterator[tuple[Array, Array]]:
    gap = features.gap * np.array([1, 2])
    x, y = (np.concatenate([_SURVEY * s, gap, s - gap]) for s in (features.a, features.b))
    yield x, y
    if seeds := sorted(features.seeds, key=lambda seed: -seed.force)[:_MOST_SEEDS]:
        x0, y0, x1, y1, _ = np.transpose(seeds)[..., None]
        yield ((x0 + x1) / 2).clip(0, features.a), ((y0 + y1) / 2).clip(0, features.b)
