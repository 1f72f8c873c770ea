"""The calculator's drawing: a chart of the plate to scale, its loads, and the fills' pressure."""

from collections.abc import Iterable, Iterator
from typing import Any

from openpyxl.chart import Reference, ScatterChart, Series
from openpyxl.chart.layout import Layout, ManualLayout
from openpyxl.chart.marker import Marker
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties

from platebook.publish.excel.calculator import SKETCH
from platebook.publish.excel.formulas import IF, INDEX, MAX, MIN, Page, Term, first_of, total
from platebook.publish.excel.lookup_case import Case, CheckedLoad
from platebook.tables.load_marks import DOTS, dots, marks

_NAVY, _RED, _POINT = "173A5E", "B0301F", 12700
_LINES = {"F": (0.5, "solid"), "S": (2, "dash"), "C": (4, "solid")}
_WIDE, _MARGIN = 1.62, 0.05  # the chart is 1 high
_HIGH = 6.1  # cm
_ROOM, _DIAGRAM = (1.15, 1 - 2 * _MARGIN), 0.3  # for the plate, and for the pressure
_AWAY = -9  # a place that is off the chart
_LEVELS = 100

Place = tuple[Any, Any]


def add_sketch(form: Page, case: Case) -> None:
    sketch = _Sketch(Page(form.book, form.book.sheet("Sketch", [11] * 40, "A2")), case)
    sketch.chart.width, sketch.chart.height = _WIDE * _HIGH, _HIGH
    form.sheet.add_chart(sketch.chart, SKETCH)


def _blank_chart() -> ScatterChart:
    chart = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    chart.legend, chart.roundedCorners = None, False
    chart.graphical_properties = GraphicalProperties(ln=LineProperties(noFill=True))
    chart.layout = Layout(ManualLayout("inner", "edge", "edge", x=0, y=0, w=1, h=1))
    for axis, size in (chart.x_axis, _WIDE), (chart.y_axis, 1):
        axis.scaling.min, axis.scaling.max, axis.delete, axis.majorGridlines = 0, size, True, None
    return chart


class _Sketch:
    def __init__(self, page: Page, case: Case) -> None:
        self.page, self.case, self.chart, self._column = page, case, _blank_chart(), 1
        (width,) = self._columns(["width"], [[MIN(_ROOM[0], _ROOM[1] / case.ratio)]])[0]
        sizes = width * case.ratio, width * MIN(case.ratio, 1)
        self.width, (self.height, self.short) = (
            width,
            self._columns(["height", "short"], [sizes])[0],
        )
        corners = [self._at(x, y) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1), (0, 0))]
        for side, letter in enumerate(case.letters):
            for kind, (thickness, dash) in _LINES.items():
                ends = [_if(letter.equals(kind), corner) for corner in corners[side : side + 2]]
                self._line(f"{kind} {side + 1}", ends, _NAVY, thickness, dash)
        self._loads()
        self._line("pressure", self._pressure(), _RED, 1.25, "solid")

    def _at(self, x: Any, y: Any) -> Place:
        return _MARGIN + self.width * x, 0.5 + self.height * (0.5 - y)

    def _columns(self, titles: list[str], rows: Iterable[Iterable[Any]]) -> list[list[Term]]:
        column, self._column = self._column, self._column + len(titles)
        self.page.row(1, column, titles, "head")
        return [self.page.row(k, column, row) for k, row in enumerate(rows, 2)]

    def _series(self, title: str, places: Iterable[Place]) -> Any:
        last = 1 + len(self._columns([f"{title} x", f"{title} y"], places))
        x, y = (Reference(self.page.sheet, self._column - k, 2, max_row=last) for k in (2, 1))
        self.chart.series.append(series := Series(y, x))
        series.smooth = False
        return series

    def _line(self, title: str, places: Iterable[Place], *look: Any) -> None:
        series, (colour, thickness, dash) = self._series(title, places), look
        line = LineProperties(solidFill=colour, w=int(thickness * _POINT), prstDash=dash)
        series.marker, series.graphicalProperties = Marker("none"), GraphicalProperties(ln=line)

    def _loads(self) -> None:
        offer = self.case.offer
        rows = [dot for x in offer.loads for dot in dots(marks(x, offer.design.aspect_ratios))]
        self._columns(["x/a", "y/b", "x/short", "y/short"], rows)
        stored = self.page.block(2, self._column - 4, len(rows), 4)
        for slot, load in enumerate(self.case.loads, 1):
            series = self._series(f"load {slot}", self._dots(load, stored))
            series.graphicalProperties = GraphicalProperties(ln=LineProperties(noFill=True))
            fill = GraphicalProperties(solidFill=_RED, ln=LineProperties(noFill=True))
            series.marker = Marker("circle", 3, fill)

    def _dots(self, load: CheckedLoad, stored: Term) -> Iterator[Place]:
        for k in range(1 - DOTS, 1):
            x, y, u, v = (INDEX(stored, load.number * DOTS + k, n) for n in (1, 2, 3, 4))
            x, y = self._at(x, 1 - load.depth * (1 - y))
            yield _if(load.used, (x + u * self.short, y - v * self.short))

    def _pressure(self) -> list[Place]:
        def share(x: CheckedLoad, up: float) -> Term:
            cases = x.depth < up, 0, x.shape.equals(1), 1, x.shape.equals(2), 1 - up / x.depth, 0
            return x.size * first_of(*cases)

        levels = [k / _LEVELS for k in range(_LEVELS + 1)]
        rows = ([total([share(load, up) for load in self.case.loads])] for up in levels)
        pressures = [row[0] for row in self._columns(["pressure"], rows)]
        whole = self.page.block(2, self._column - 1, len(levels))
        (least, extent), *_ = self._columns(
            ["least", "extent"], [(MIN(whole, 0), MAX(whole, 0) - MIN(whole, 0))]
        )

        def place(up: float, pressure: Any) -> Place:
            x, y = self._at(1, 1 - up)
            return _if(extent > 0, (x + _MARGIN + _DIAGRAM * (pressure - least) / extent, y))

        return [place(0, 0), *map(place, levels, pressures), place(1, 0), place(0, 0)]


def _if(test: Term, place: Place) -> Place:
    return IF(test, place[0], _AWAY), IF(test, place[1], _AWAY)
