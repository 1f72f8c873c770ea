"""Sketches as DrawingML shapes. openpyxl draws only bitmaps, which are large and print badly."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import count
from typing import Any, NamedTuple
from xml.sax.saxutils import escape

from openpyxl.writer.excel import ExcelWriter

from platebook.publish.sketches import Drawing, Shape

_EMU = 9525  # in a pixel
_SPACES = (
    'xmlns:xdr="http://schemas.openxmlformats.org/drawingml/2006/spreadsheetDrawing"'
    ' xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main"'
)


class Look(NamedTuple):
    line: str
    width: float = 1  # in pixels
    fill: str = ""
    dash: str = "solid"


_INK, _NAVY, _GREY, _RED = "1B2733", "173A5E", "4A5866", "B0301F"
_LOOKS = {
    "": Look(_INK),
    "line": Look(_NAVY),
    "side": Look(_GREY),
    "guide": Look(_GREY),
    "slab": Look("9AA8B5", fill="F1F5F9"),
    "edge C": Look(_NAVY, 4.5),
    "edge S": Look(_NAVY, 2, dash="sysDash"),
    "edge J": Look("00664B", 4),
    "edge beam": Look("64798C", 3.5),
    "spot": Look(_GREY, fill=_GREY),
    "spot held": Look(_NAVY, 1.5, "FFFFFF"),
    "pressure": Look(_RED, 0.8, "F5E2DF"),
    "arrow": Look(_RED),
    "load": Look(_RED, 3),
    "force": Look(_RED, fill=_RED),
}


class Placed(NamedTuple):
    drawing: Drawing
    row: int
    column: int
    scale: float = 1.0


class Writer(ExcelWriter):
    """Takes the `Placed` sketches of a sheet from its list of images."""

    def _write_drawing(self, drawing: Any) -> None:
        if drawing.charts:  # the calculator's, which follows its input
            super()._write_drawing(drawing)
            return
        self._drawings.append(drawing)
        drawing._id = len(self._drawings)
        self._archive.writestr(drawing.path[1:], _document(tuple(drawing.images)))
        self.manifest.append(drawing)


@lru_cache(32)
def _document(sketches: Sequence[Placed]) -> str:
    ids = count(2)
    anchors = "".join(_anchor(placed, ids) for placed in sketches)
    return f"<xdr:wsDr {_SPACES}>{anchors}</xdr:wsDr>"


def _anchor(placed: Placed, ids: Iterator[int]) -> str:
    drawing, row, column, scale = placed
    size = f'cx="{round(drawing.width * scale * _EMU)}" cy="{round(drawing.height * scale * _EMU)}"'
    frame = Shape("frame", ((0, 0), (drawing.width, drawing.height)))  # keeps the group's size
    shapes = (frame, *(shape for shape in drawing.shapes if "spare" not in shape.style))
    return (
        f"<xdr:oneCellAnchor><xdr:from><xdr:col>{column - 1}</xdr:col><xdr:colOff>0</xdr:colOff>"
        f"<xdr:row>{row - 1}</xdr:row><xdr:rowOff>0</xdr:rowOff></xdr:from><xdr:ext {size}/>"
        f'<xdr:grpSp><xdr:nvGrpSpPr><xdr:cNvPr id="{next(ids)}" name="Sketch"/><xdr:cNvGrpSpPr/>'
        f'</xdr:nvGrpSpPr><xdr:grpSpPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/>'
        f'<a:chOff x="0" y="0"/><a:chExt {size}/></a:xfrm></xdr:grpSpPr>'
        + "".join(
            f'<xdr:sp><xdr:nvSpPr><xdr:cNvPr id="{next(ids)}" name="Part"/><xdr:cNvSpPr/>'
            f"</xdr:nvSpPr>{_shape(shape, scale)}</xdr:sp>"
            for shape in shapes
        )
        + "</xdr:grpSp><xdr:clientData/></xdr:oneCellAnchor>"
    )


@lru_cache(2048)
def _shape(shape: Shape, scale: float) -> str:
    unit = scale * _EMU
    xs, ys = ([round(s * unit) for s in along] for along in zip(*shape.points, strict=True))
    room = (3.2 * len(shape.text) + 1, 6) if shape.text else (shape.radius, shape.radius)
    dx, dy = (round(s * unit) for s in room)
    x, y = max(min(xs) - dx, 0), max(min(ys) - dy, 0)
    w, h = max(max(xs) + dx - x, 1), max(max(ys) + dy - y, 1)
    start = f'<xdr:spPr><a:xfrm><a:off x="{x}" y="{y}"/><a:ext cx="{w}" cy="{h}"/></a:xfrm>'
    if shape.text or shape.style == "frame":
        unseen = f"{start}{_preset('rect')}<a:noFill/><a:ln><a:noFill/></a:ln></xdr:spPr>"
        return unseen + (_text(shape, scale) if shape.text else "")
    first, *rest = (f'<a:pt x="{s - x}" y="{t - y}"/>' for s, t in zip(xs, ys, strict=True))
    look = _LOOKS[shape.style]
    outline = (
        '<a:custGeom><a:avLst/><a:gdLst/><a:ahLst/><a:cxnLst/><a:rect l="0" t="0" r="r" b="b"/>'
        f'<a:pathLst><a:path w="{w}" h="{h}"><a:moveTo>{first}</a:moveTo>'
        + "".join(f"<a:lnTo>{point}</a:lnTo>" for point in rest)
        + "<a:close/>" * bool(look.fill)
        + "</a:path></a:pathLst></a:custGeom>"
    )
    return (
        f"{start}{_preset('ellipse') if shape.radius else outline}{_fill(look.fill)}"
        f'<a:ln w="{round(look.width * unit)}">{_fill(look.line)}<a:prstDash val="{look.dash}"/>'
        "</a:ln></xdr:spPr>"
    )


def _preset(name: str) -> str:
    return f'<a:prstGeom prst="{name}"><a:avLst/></a:prstGeom>'


def _fill(colour: str) -> str:
    return f'<a:solidFill><a:srgbClr val="{colour}"/></a:solidFill>' if colour else "<a:noFill/>"


def _text(shape: Shape, scale: float) -> str:
    return (
        '<xdr:txBody><a:bodyPr wrap="none" lIns="0" tIns="0" rIns="0" bIns="0" anchor="ctr"/>'
        f'<a:p><a:pPr algn="ctr"/><a:r><a:rPr lang="en-GB" sz="{round(900 * scale)}">'
        f'{_fill(_LOOKS[shape.style].line)}<a:latin typeface="Calibri"/></a:rPr>'
        f"<a:t>{escape(shape.text)}</a:t></a:r></a:p></xdr:txBody>"
    )
