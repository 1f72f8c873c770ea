"""The geometry of a floor's plan. The templates turn it into SVG."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from platebook.structure.floor import Cell, Floor, Stretch, cell_name, letters, runs
from platebook.structure.loads import Load
from platebook.structure.units import SYSTEMS
from platebook.tables.floor_input import size_dimension
from platebook.tables.model import Plan

Rectangle = tuple[float, float, float, float]  # left, top, right, bottom

_BUBBLE = 17  # the room that a grid line's name needs
_LETTER, _ROW = 6.4, 13  # of text
_MOST_LABELS = 60


class Frame:
    """Fits a rectangle into a drawing of at most `room`, inside a margin."""

    def __init__(
        self, x: float, y: float, a: float, b: float, room: tuple[int, int], margin: int
    ) -> None:
        self._origin, self._scale, self.margin = (x, y), min(room[0] / a, room[1] / b), margin
        self.width, self.height = round(a * self._scale, 1), round(b * self._scale, 1)

    def place(self, x: Any, y: Any) -> tuple[Any, Any]:
        x, y = (x - self._origin[0]) * self._scale, (y - self._origin[1]) * self._scale
        return x + self.margin, y + self.margin

    def spot(self, x: float, y: float) -> tuple[float, float]:
        x, y = self.place(x, y)
        return round(x, 1), round(y, 1)

    def box(self, x0: float, y0: float, x1: float, y1: float) -> tuple[float, ...]:
        return (
            *self.spot(x0, y0),
            round((x1 - x0) * self._scale, 1),
            round((y1 - y0) * self._scale, 1),
        )


def overlay(floor: Floor, frame: Frame) -> dict[str, Any]:
    """Return what a plan and a contour plot share: grid lines, openings and supports."""

    def ends(first: Stretch, last: Stretch) -> tuple[float, ...]:
        return *frame.spot(*floor.place(first.start)), *frame.spot(*floor.place(last.end))

    kinds: dict[str, list[Stretch]] = defaultdict(list, beam=[*floor.beams])
    for stretch, kind in floor.walls.items():
        kinds[kind].append(stretch)
    kinds["guided"] = [*floor.guides]
    across = [frame.spot(x, 0)[0] for x in floor.lines[0]]
    down = [frame.spot(0, y)[1] for y in floor.lines[1]]
    cells = ((i, j) for j in range(len(down) - 1) for i in range(len(across) - 1))
    return {
        "across": across,
        "down": down,
        "letters": [(across[k], at, letters(k)) for k, at in _spread(across)],
        "numbers": [(down[k], at, k + 1) for k, at in _spread(down)],
        "openings": [frame.box(*floor.box(cell)) for cell in cells if cell not in floor.panels],
        "lines": [(kind, *ends(*run)) for kind, held in kinds.items() for run in runs(held)],
        "columns": [
            _visible(frame.box(*floor.footprint(at))) for at, c in floor.columns.items() if c.size
        ],
        "points": [frame.spot(*floor.place(at)) for at, c in floor.columns.items() if not c.size],
        "dot": min(4, round(max(frame.width / len(across), frame.height / len(down)) / 7, 1)),
    }


def _spread(places: Sequence[float]) -> list[tuple[int, float]]:
    """Push apart the names of lines that are close. Where there are too many, skip some."""
    if len(places) * _BUBBLE > places[-1] - places[0] + 2 * _BUBBLE:
        kept = [0]
        for k, place in enumerate(places):
            kept += [k] if place - places[kept[-1]] >= _BUBBLE else []
        return [(k, places[k]) for k in kept]
    forth, back = list(places), list(places)
    for k in range(1, len(places)):
        forth[k] = max(forth[k], forth[k - 1] + _BUBBLE)
        back[-k - 1] = min(back[-k - 1], back[-k] - _BUBBLE)
    return [(k, round((forth[k] + back[k]) / 2, 1)) for k in range(len(places))]


def _visible(box: tuple[float, ...]) -> tuple[float, ...]:
    x, y, w, h = box
    wide, high = max(w, 3), max(h, 3)
    return round(x + (w - wide) / 2, 1), round(y + (h - high) / 2, 1), wide, high


def plan(part: Plan) -> dict[str, Any]:
    floor = part.floor
    loads = (*floor.loads, *floor.weights()) if part.loads is None else part.loads
    is_case = bool(part.loads) and len(floor.panels) <= 20  # two of these fit side by side
    room = (260, 260) if is_case else (620, 300 if len(floor.panels) < 4 else 520)
    frame = Frame(0, 0, *floor.size, room, 30 if is_case else 50)
    spread, local = _sorted(floor, loads)
    labels = _Labels(frame)
    for cell, slab in floor.panels.items():
        texts = [cell_name(cell), *(_pressure(*spread[cell]) if cell in spread else [])]
        if not part.loads:
            texts += [f"h = {slab.thickness:g}" if slab.thickness else f"D = {slab.D:g}"]
        labels.in_panel(frame.box(*floor.box(cell)), texts)
    points = [] if part.loads else [frame.spot(*point) for point in floor.report_at]
    for k, point in enumerate(points[:_MOST_LABELS]):
        labels.beside(point, str(k + 1), "mark")
    shapes = []
    for load in local:
        places = [frame.spot(*place) for place in load.sketch().places]
        shapes.append((len(places), " ".join(f"{x} {y}" for x, y in places)))
        if len(local) <= _MOST_LABELS:
            labels.beside(frame.spot(*load.centre), load.words, "load")
    return {
        "frame": frame,
        "panels": [(*frame.box(*floor.box(cell)), cell in spread) for cell in floor.panels],
        "spans": [[] if is_case else list(_spans(floor, frame, axis)) for axis in (0, 1)],
        "loads": shapes,
        "report_at": points,
        "labels": labels.placed,
        "units": _units(floor, loads),
        "keyed": not part.loads,
    }


def _sorted(floor: Floor, loads: Sequence[Load]) -> tuple[dict[Cell, list[float]], list[Load]]:
    """Add up the pressures that fill a panel, at its first and its last corner."""
    spread: dict[Cell, list[float]] = {}
    local = []
    for load in loads:
        cell = next(iter(floor.panels_at(*load.centre)), None)
        if cell and load.box == floor.box(cell) and load.fills(load.box):
            sizes, (first, last) = load.sketch().intensities, spread.get(cell, (0, 0))
            spread[cell] = [first + sizes[0], last + sizes[len(sizes) // 2]]
        else:
            local.append(load)
    return spread, local


def _pressure(first: float, last: float) -> list[str]:
    return [f"q = {first:.4g}", f"to {last:.4g}"][: 1 + (f"{first:.4g}" != f"{last:.4g}")]


def _spans(floor: Floor, frame: Frame, axis: int) -> Iterator[tuple[float, str]]:
    for start, end in pairwise(floor.lines[axis]):
        first, last = frame.spot(start, start)[axis], frame.spot(end, end)[axis]
        if last - first > _LETTER * len(text := f"{end - start:.6g}") + 2:
            yield round((first + last) / 2, 1), text


def _units(floor: Floor, loads: Sequence[Load]) -> str:
    if not floor.units:
        return ""
    own = SYSTEMS[floor.units].own
    kinds = dict.fromkeys(f", {load.symbol} in {own(size_dimension(load))}" for load in loads)
    return f"Lengths in {own('length')}{''.join(kinds)}."


class _Labels:
    """Texts, each clear of those before it. One that finds no room is left to the tables."""

    def __init__(self, frame: Frame) -> None:
        self.placed: list[tuple[float, float, str, str]] = []
        self._taken: list[Rectangle] = []
        self._right = frame.width + 2 * frame.margin

    def in_panel(self, box: tuple[float, ...], texts: list[str]) -> None:
        x, y, w, h = box
        inset = 8 if min(w, h) > 45 else 3
        for k, text in enumerate(texts, 1):
            if inset + _LETTER * len(text) > w or inset + _ROW * k > h:
                break
            self._put(x + inset, y + inset - 3 + _ROW * k, text, "side" if k > 1 else "")

    def beside(self, place: tuple[float, float], text: str, kind: str) -> None:
        width = _LETTER * len(text)
        for dy in (-6, 15, -19, 28):
            for dx in (6, -6 - width):
                x, y = place[0] + dx, place[1] + dy
                if 0 <= x <= self._right - width and not any(
                    x < right and left < x + width and y - _ROW < bottom and top < y
                    for left, top, right, bottom in self._taken
                ):
                    return self._put(x, y, text, kind)
        return None

    def _put(self, x: float, y: float, text: str, kind: str) -> None:
        self.placed.append((round(x, 1), round(y, 1), text.replace("-", "−"), kind))
        self._taken.append((x, y - _ROW + 2, x + _LETTER * len(text), y))
