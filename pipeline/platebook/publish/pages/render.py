"""Render pages through Jinja2."""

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
from platebook.tables.model import Drawn, Heading, Part, Section, Table, Working
from platebook.tables.notation import pretty

PAGE_WIDTH = 160
"""Characters of a table that fit across A4 or Letter paper, in small but readable type."""
_MOST_OPEN = 10  # tables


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
        edge_sketch=lambda edges: sketches.edge_sketch(Drawn(edges)),
        table_sketch=sketches.table_sketch,
        point_sketch=sketches.point_sketch,
        sketch_words=_sketch_words,
        shapes=lambda shapes: Markup("".join(map(_shape, shapes))),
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


@lru_cache(4096)
def _shape(shape: sketches.Shape) -> Markup:
    """Most shapes are in thousands of sketches."""
    macros: Any = _environment().get_template("sketches.html").module
    return macros.shape(*shape)


def _sketch_words(table: Table) -> str:
    plate = "A wall, in elevation" if table.drawn else in_words(table.subject.edges)
    return plate + ", with its load" * bool(table.loads)


def _under_headings(section: Section) -> list[tuple[Heading | None, list[Part]]]:
    """A long page of a plate's tables opens with its first part alone, unless it has working."""
    is_long = sum(bool(one.subject.edges or one.drawn) for one in section.tables) > _MOST_OPEN
    is_read = any(isinstance(part, Working) for part in section.parts)
    runs: list[tuple[Heading | None, list[Part]]] = [(None, [])]
    for part in section.parts:
        if isinstance(part, Heading):
            folded = part.folded or (is_long and not is_read and len(runs) > 1)
            runs.append((Heading(part.text, folded), []))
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
