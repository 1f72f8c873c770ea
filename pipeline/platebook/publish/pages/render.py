"""Render pages through Jinja2."""

from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from platebook import __version__
from platebook.paths import SHIPPED
from platebook.publish import layout, sketches
from platebook.publish.pages import cells, contents, plots
from platebook.publish.pages.floor_plan import overlay, plan
from platebook.publish.places import places
from platebook.publish.site import LIMITS, Site, defined_name
from platebook.structure.plate import SIDES, in_words, label, ratio
from platebook.tables.measured import with_row_units
from platebook.tables.model import Drawn, Heading, Part, Section, Table
from platebook.tables.notation import pretty

PAGE_WIDTH = 160
"""Characters of a table that fit across A4 or Letter paper, in small but readable type."""


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(SHIPPED / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters.update(
        pretty=pretty,
        label=label,
        ratio=ratio,
        in_words=in_words,
        defined_name=defined_name,
        kind=lambda part: type(part).__name__,
        under_headings=_under_headings,
        by_free_edges=contents.by_free_edges,
    )
    environment.filters.update(
        described=layout.described,
        groups=layout.groups,
        as_printed=layout.as_printed,
        pieces=lambda table: layout.pieces(table, PAGE_WIDTH),
        places=places,
        heads=cells.heads,
        body=cells.body,
        common_multiplier=cells.common_multiplier,
        place_key=cells.place_key,
    )
    environment.filters.update(
        chart=plots.chart,
        contours=plots.contours,
        path=plots.path,
        plan=plan,
        overlay=overlay,
        sketch=lambda edges: _svg(sketches.edge_sketch(Drawn(edges)), in_words(edges)),
        table_sketch=sketches.table_sketch,
        point_sketch=sketches.point_sketch,
        sketch_words=_sketch_words,
        svg=_svg,
    )
    environment.tests["grid"] = cells.is_grid
    environment.globals.update(
        version=__version__,
        limits=LIMITS,
        sides=SIDES,
        nicknames=contents.NICKNAMES,
        fine=plots.FINE,
    )
    return environment


@lru_cache(256)
def _svg(drawing: sketches.Drawing, words: str) -> Markup:
    macros: Any = _environment().get_template("sketches.html").module
    return macros.drawing(drawing, words)


def _sketch_words(table: Table) -> str:
    plate = "A wall, in elevation" if table.drawn else in_words(table.subject.edges)
    return plate + ", with its load" * bool(table.loads)


def _under_headings(parts: Iterable[Part]) -> list[tuple[Heading | None, list[Part]]]:
    runs: list[tuple[Heading | None, list[Part]]] = [(None, [])]
    for part in parts:
        if isinstance(part, Heading):
            runs.append((part, []))
        else:
            runs[-1][1].append(part)
    return runs


def render(template: str, **values: Any) -> bytes:
    return _environment().get_template(template).render(values).encode()


def section_page(section: Section, site: Site, workbook: str) -> bytes:
    return render("section.html", section=with_row_units(section), site=site, workbook=workbook)


def report_page(section: Section) -> bytes:
    """One file, with its style and script inside it."""
    return section_page(section, Site("platebook"), "")
