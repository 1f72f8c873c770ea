"""What shapes the field on one rectangle: where it is singular, and where it has narrow peaks."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, product
from math import ceil, dist
from typing import NamedTuple

import numpy as np

from platebook.mechanics.arrays import Array, Mask
from platebook.structure.loads import Load, Place
from platebook.structure.plate import BOTTOM, LEFT, RIGHT, TOP, Plate
from platebook.structure.quantities import (
    MDX_HOG,
    MDX_SAG,
    MDY_HOG,
    MDY_SAG,
    MX,
    MXY,
    MY,
    QX,
    ROWS,
    VY,
    W,
)

CLEARANCE = 1 / 20
"""Of the short side: the half width of the square zone round a singular place."""

HELD, FREE, OPEN = "held", "free", "open"
"""A side has a wall or beam, or is a free edge, or has slab (or its mirror image) beyond."""

SHEAR_ROWS = frozenset(range(QX, VY + 1))
FORCE_ROWS = frozenset(range(len(ROWS))) - {W}
_SAME = 1e-9  # of the long side: nearer places are one place
_FOOT = 6  # zone widths: the scan's own grid resolves the peak opposite a load that is further off


class Zone(NamedTuple):
    """No peak of the `hidden` rows is sought in it. Each (row, sign) in `infinite` has no bound."""

    x: float
    y: float
    half: float
    hidden: frozenset[int] = FORCE_ROWS
    infinite: frozenset[tuple[int, int]] = frozenset()
    of_load: bool = False  # then it hides no held side
    means: tuple[int, ...] = ()  # sides along which its mean moment counts as a peak
    singular: bool = True


class Seed(NamedTuple):
    """A box that may hold a peak as narrow as itself, made by this much force."""

    x0: float
    y0: float
    x1: float
    y1: float
    force: float


@dataclass(frozen=True)
class Features:
    a: float
    b: float
    sides: Sequence[str]  # top, right, bottom, left
    zones: list[Zone] = field(default_factory=list)
    seeds: list[Seed] = field(default_factory=list)
    ridges: list[tuple[Place, Place]] = field(default_factory=list)  # oblique line loads

    @property
    def gap(self) -> float:
        return CLEARANCE * min(self.a, self.b)

    @property
    def near(self) -> float:
        return _SAME * max(self.a, self.b)

    def offsets(self, x: float, y: float) -> tuple[float, float, float, float]:
        """Return the distances inwards from the four sides."""
        return y, self.a - x, self.b - y, x

    def sides_at(self, x: float, y: float) -> list[int]:
        return [side for side, d in enumerate(self.offsets(x, y)) if abs(d) <= self.near]

    def on_held(self, x: Array, y: Array) -> Mask:
        on = np.zeros((*x.shape, y.shape[-1]), dtype=bool)
        offsets = y[..., None, :], self.a - x[..., None], self.b - y[..., None, :], x[..., None]
        for kind, offset in zip(self.sides, offsets, strict=True):
            if kind == HELD:
                on |= offset <= self.near
        return on

    def hidden(self, x: Array, y: Array) -> Mask:
        """Return whether each of ROWS is within a zone, as [row, ..., x, y]."""
        hidden = np.zeros((len(ROWS), *x.shape, y.shape[-1]), dtype=bool)
        groups = defaultdict(list)
        for zone in self.zones:
            groups[zone.hidden, zone.of_load].append(zone[:3])
        for (rows, of_load), squares in groups.items():
            inside = within(x, y, np.array(squares))
            hidden[list(rows)] |= inside & ~self.on_held(x, y) if of_load else inside
        return hidden

    def add_loads(self, loads: Iterable[Load]) -> None:
        """Add loads that act together, so that those at one place may cancel.

        They may reach past an open side. Those that stand on a support add no zone.
        """
        loads = [load for load in loads if load.size and not load.covers(self.a, self.b)]
        self.zones.extend(self._load_zones(loads))
        for load in loads:
            self.seeds.extend(self._seeds(load))
            places = load.sketch().places
            if len(places) == 2 and min(abs(p - q) for p, q in zip(*places, strict=True)) > 0:
                self.ridges.append((places[0], places[1]))

    def look_round(self, x: float, y: float, half_x: float, half_y: float) -> None:
        """Add six by six seeds round a place where the field turns quickly."""
        for (x0, x1), (y0, y1) in product(pairwise(k / 3 for k in range(-3, 4)), repeat=2):
            box = x + x0 * half_x, y + y0 * half_y, x + x1 * half_x, y + y1 * half_y
            if min(self.offsets((box[0] + box[2]) / 2, (box[1] + box[3]) / 2)) > 0:
                self.seeds.append(Seed(*box, 0))

    def add_column(self, x: float, y: float, width: float, depth: float) -> None:
        """A slab is designed at a column's faces, so overlapping zones cover its footprint."""
        self.look_round(x, y, 0.75 * width, 0.75 * depth)
        half, rows = min(width, depth) / 2, FORCE_ROWS - {MX, MY, MXY}
        steps = np.linspace(-0.5, 0.5, ceil(1.5 * abs(width - depth) / (2 * half)) + 1).tolist()
        for step in steps:
            at_x, at_y = x + step * (width - 2 * half), y + step * (depth - 2 * half)
            self.zones.append(Zone(at_x, at_y, half, rows, singular=False))

    def add_clamped_free(self, x: float, y: float, sides: Sequence[int]) -> None:
        """Add a corner whose restrained `sides` end at a free edge. Call it after `add_loads`,
        since its zone shrinks so as not to hide the peak beside a load."""
        feet = [
            max(abs((seed.x0 + seed.x1) / 2 - x), abs((seed.y0 + seed.y1) / 2 - y))
            for seed in self.seeds
            if seed.force and max(seed.x1 - seed.x0, seed.y1 - seed.y0) < 2 * self.gap
        ]
        half = min([self.gap, *(foot / 2 for foot in feet if foot > self.gap / 5)])
        self.zones.append(Zone(x, y, half, means=tuple(sides)))

    def _load_zones(self, loads: Sequence[Load]) -> Iterator[Zone]:
        """A term that is not integrated is a point force, and one integrated once a line's end."""
        groups = defaultdict(list)
        for load in loads:
            along = set.intersection(*(set(self.sides_at(*p)) for p in load.key_points()))
            kinds = [self.sides[side] for side in along]
            if HELD in kinds or kinds == [FREE, FREE]:  # a force on a free corner only twists it
                continue
            for term in load.terms():
                order = term.along + term.across
                if order < 2 and not term.radius and min(self.offsets(*term[:2])) > -self.gap:
                    groups[order, round(term.x / self.near), round(term.y / self.near)].append(term)
        for (order, _, _), terms in groups.items():
            x, y = terms[0][:2]
            net = sum(t.weight * complex(t.cos, t.sin) ** order for t in terms)
            if abs(net) > 1e-9 * sum(abs(t.weight) for t in terms):
                infinite = self._infinite(x, y, 0 if order else int(np.sign(net.real)))
                yield Zone(x, y, self.gap, SHEAR_ROWS if order else FORCE_ROWS, infinite, True)

    def _infinite(self, x: float, y: float, sign: int) -> frozenset[tuple[int, int]]:
        """For a point force of this sign, or for a line's end if it is 0."""
        if min(self.offsets(x, y)) < -self.near:
            return frozenset()
        free = {side for side in self.sides_at(x, y) if self.sides[side] == FREE}
        rows = []
        if sign and not free & {LEFT, RIGHT}:
            rows += [MX, MDX_SAG if sign > 0 else MDX_HOG]
        if sign and not free & {TOP, BOTTOM}:
            rows += [MY, MDY_SAG if sign > 0 else MDY_HOG]
        return frozenset([*product(rows, [sign]), *product(SHEAR_ROWS, (1, -1))])

    def _seeds(self, load: Load) -> Iterator[Seed]:
        """Yield boxes on the load, and opposite it on each side that it is near."""
        x0, y0, x1, y1 = load.box
        force, places = abs(load.total), load.sketch().places
        if len(places) == 2 and x0 < x1 and y0 < y1:
            part = min(1.0, self.gap / dist(*places)) * force
            boxes = [Seed(*place, *place, part) for place in places]
        else:
            xs, ys = (
                np.linspace(low, high, 1 + max(1, ceil((high - low) / (6 * self.gap)))).tolist()
                for low, high in ((x0, x1), (y0, y1))
            )
            cells = list(product(pairwise(xs), pairwise(ys)))
            boxes = [Seed(x[0], y[0], x[1], y[1], force / len(cells)) for x, y in cells]
            if min(len(xs), len(ys)) > 2:  # a wide patch has no narrow peak but along its border
                boxes = [s for s in boxes if s.x0 == x0 or s.y0 == y0 or s.x1 == x1 or s.y1 == y1]
        for box in boxes:
            yield box
            yield from self._feet(box)

    def _feet(self, box: Seed) -> Iterator[Seed]:
        x0, y0, x1, y1, force = box
        for side, offset in enumerate(self.offsets((x0 + x1) / 2, (y0 + y1) / 2)):
            d = max(abs(offset), self.gap / 20)
            if d < _FOOT * self.gap:
                at = {TOP: 0.0, RIGHT: self.a, BOTTOM: self.b, LEFT: 0.0}[side]
                if side in (TOP, BOTTOM):
                    yield Seed(x0 - d, at - d, x1 + d, at + d, force)
                else:
                    yield Seed(at - d, y0 - d, at + d, y1 + d, force)


def plate_features(plate: Plate, loads: Iterable[Load]) -> Features:
    features = Features(1.0, plate.aspect, [FREE if kind == "F" else HELD for kind in plate.edges])
    features.add_loads(loads)
    for _, x, y, kinds in plate.corners():
        if kinds == "CF":
            clamped = [side for side in features.sides_at(x, y) if plate.edges[side] == "C"]
            features.add_clamped_free(x, y, clamped)
        elif kinds == "FF":
            features.zones.append(Zone(x, y, features.gap, SHEAR_ROWS))
    return features


def within(x: Array, y: Array, squares: Array) -> Mask:
    """Return whether each place [..., x, y] is strictly inside any square (x, y, half)."""
    at_x, at_y, half = squares.T
    close_x = np.abs(x[..., :, None] - at_x) < half * (1 - 1e-7)
    close_y = np.abs(y[..., None, :] - at_y[:, None]) < half[:, None] * (1 - 1e-7)
    return close_x.astype(np.float32) @ close_y.astype(np.float32) > 0
