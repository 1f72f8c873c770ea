"""Render pages through Jinja2."""

from functools import cache
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from platebook import __version__
from platebook.paths import SHIPPED
from platebook.publish import layout
from platebook.publish.pages import plots
from platebook.publish.pages.floor_plan import overlay, plan
from platebook.publish.site import LIMITS, Site, defined_name
from platebook.structure.plate import SIDES, in_words, label
from platebook.tables.model import Section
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
        in_words=in_words,
        defined_name=defined_name,
        described=layout.described,
        groups=layout.groups,
        pieces=lambda table: layout.pieces(table, PAGE_WIDTH),
        kind=lambda part: type(part).__name__,
        chart=plots.chart,
        contours=plots.contours,
        plan=plan,
        overlay=overlay,
    )
    environment.globals.update(version=__version__, limits=LIMITS, sides=SIDES)
    return environment


def render(template: str, **values: Any) -> bytes:
    return _environment().get_template(template).render(values).encode()


def section_page(section: Section, site: Site, workbook: str) -> bytes:
    return render("section.html", section=section, site=site, workbook=workbook)


def report_page(section: Section) -> bytes:
    """One file, with its style and script inside it."""
    return render("section.html", section=section, site=Site("platebook"), workbook="")
