"""The geometry of a floor's plan. The templates turn it into SVG."""

from collections import defaultdict
from typing import Any

from platebook.structure.floor import Cell, Floor, Stretch, cell_name, letters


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


def supports(floor: Floor, frame: Frame) -> dict[str, Any]:
    def ends(stretch: Stretch) -> tuple[float, ...]:
        return *frame.spot(*floor.place(stretch.start)), *frame.spot(*floor.place(stretch.end))

    kinds = floor.walls | dict.fromkeys(floor.beams, "beam")
    return {
        "lines": [(kind, *ends(stretch)) for stretch, kind in kinds.items()],
        "columns": [frame.spot(*floor.place(crossing)) for crossing in floor.columns],
    }


def plan(floor: Floor) -> dict[str, Any]:
    frame = Frame(0, 0, *floor.size, (620, 300 if len(floor.panels) < 10 else 560), 46)
    spread: dict[Cell | None, list[float]] = defaultdict(lambda: [0.0, 0.0])
    drawn: dict[str, list] = {"points": [], "lines": [], "patches": []}
    for load in floor.loads:
        places, sizes = load.sketch()
        cell = floor.panels_at(*load.centre)[0]
        if len(places) == 1:
            drawn["points"].append((*frame.spot(*places[0]), load.words))
        elif len(places) == 2:
            label = (0.88 * start + 0.12 * end for start, end in zip(*places, strict=True))
            ends = *frame.spot(*places[0]), *frame.spot(*places[1]), *frame.spot(*label)
            drawn["lines"].append((*ends, load.words))
        elif load.box == floor.box(cell):
            spread[cell] = [spread[cell][0] + sizes[0], spread[cell][1] + sizes[len(sizes) // 2]]
        else:
            drawn["patches"].append((*frame.box(*load.box), load.words))
    panels = []
    for cell, slab in floor.panels.items():
        texts = [
            cell_name(cell),
            f"h = {slab.thickness:g}" if slab.thickness else f"D = {slab.D:g}",
        ]
        texts += [_pressure(*spread[cell])] if cell in spread else []
        panels.append((*frame.box(*floor.box(cell)), cell in spread, texts))
    return {
        "frame": frame,
        "panels": panels,
        "supports": supports(floor, frame),
        "loads": drawn,
        "report_at": [frame.spot(*point) for point in floor.report_at],
        "across": [
            (frame.spot(x, 0)[0], letters(i), f"{x:g}") for i, x in enumerate(floor.lines[0])
        ],
        "down": [(frame.spot(0, y)[1], j + 1, f"{y:g}") for j, y in enumerate(floor.lines[1])],
    }


def _pressure(first: float, last: float) -> str:
    return f"q = {first:.4g}" if first == last else f"q = {first:.4g} to {last:.4g}"
