"""A floor in the floor file's form, read for NGSolve without any of platebook's code.

It takes bare numbers and `loads` only, and checks nothing. x runs right and y down.
"""

from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any, NamedTuple

import numpy as np

Cell = tuple[int, int]
Box = tuple[float, float, float, float]  # x0, y0, x1, y1


class Stretch(NamedTuple):
    """From a crossing to the next, along x (axis 0) or y (axis 1)."""

    start: Cell
    axis: int

    @property
    def end(self) -> Cell:
        return self.start[0] + 1 - self.axis, self.start[1] + self.axis


def _cell(name: str) -> Cell:
    return ord(name[0]) - ord("A"), int(name[1:]) - 1


def _rigidity(slab: Mapping[str, float]) -> tuple[float, float]:
    nu = slab["poisson"]
    return slab.get("D") or slab["E"] * slab["thickness"] ** 3 / (12 * (1 - nu**2)), nu


class PeerFloor:
    def __init__(self, spec: Mapping[str, Any]) -> None:
        self.lines = [np.append(0, np.cumsum(spec["spans"][axis], dtype=float)) for axis in "xy"]
        self.counts = len(self.lines[0]) - 1, len(self.lines[1]) - 1
        self.loads = spec["loads"]
        own = {_cell(name): slab for name, slab in spec.get("panels", {}).items()}
        self.panels = {  # D and ν
            (i, j): _rigidity(spec["slab"] | own.get((i, j), {}))
            for i, j in np.ndindex(self.counts)
            if own.get((i, j)) != "opening"
        }
        corners = {(i + a, j + b) for i, j in self.panels for a, b in product((0, 1), repeat=2)}
        self.crossings = sorted(corners)
        named = sorted(spec.get("supports", {}).items(), key=lambda item: "-" in str(item[0]))
        found = {stretch: kind for name, kind in named for stretch in self._stretches(str(name))}
        self.walls = {
            s: kind for s, kind in found.items() if kind in ("simple", "clamped", "guided")
        }
        self.beams = {s: kind for s, kind in found.items() if isinstance(kind, Mapping)}
        self.columns = self._columns(spec.get("columns", []))

    def place(self, crossing: Cell) -> tuple[float, float]:
        return self.lines[0][crossing[0]], self.lines[1][crossing[1]]

    def box(self, panel: Cell) -> Box:
        return *self.place(panel), *self.place((panel[0] + 1, panel[1] + 1))

    def footprint(self, crossing: Cell) -> Box:
        half = np.broadcast_to(self.columns[crossing].get("size", 0), 2) / 2
        x, y = self.place(crossing)
        return x - half[0], y - half[1], x + half[0], y + half[1]

    def boxes(self, pressure: Mapping[str, Any]) -> list[Box]:
        """Where a pressure acts."""
        if "from" in pressure:
            return [(*pressure["from"], *pressure["to"])]
        if "panels" in pressure:
            return [self.box(_cell(name)) for name in pressure["panels"]]
        return [(0, 0, *self.place(self.counts))]

    def _stretches(self, name: str) -> Iterator[Stretch]:
        if "-" in name:
            first, last = sorted(map(_cell, name.split("-")))
        elif name.isdigit():
            first, last = (0, int(name) - 1), (self.counts[0], int(name) - 1)
        else:
            first, last = _cell(f"{name}1"), _cell(f"{name}{self.counts[1] + 1}")
        axis = int(first[0] == last[0])
        for k in range(first[axis], last[axis]):
            yield Stretch((first[0], k) if axis else (k, first[1]), axis)

    def _columns(self, given: Any) -> dict[Cell, Mapping[str, Any]]:
        if not isinstance(given, Mapping):
            given = {name: {} for name in ([given] if isinstance(given, str) else given)}
        found = dict.fromkeys(self.crossings, given["all"]) if "all" in given else {}
        return found | {_cell(name): column for name, column in given.items() if name != "all"}
