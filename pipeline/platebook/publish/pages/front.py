"""The handbook's front page, its written chapters and its lists of sections."""

from collections.abc import Iterator, Mapping, Sequence

from platebook.mechanics.readout.values import ACCURACY
from platebook.paths import SHIPPED
from platebook.publish.pages.calculator_page import calculator_data, calculator_values
from platebook.publish.pages.render import render
from platebook.publish.site import Site
from platebook.structure import names
from platebook.structure.catalogue import Config
from platebook.structure.kinds import KINDS
from platebook.structure.plate import Plate
from platebook.tables.notation import CSV_COLUMNS

__all__ = ["calculator_data", "front_pages"]

_WRITTEN = ("index", "use", "notation", "design", "stiffness", "method", "files")


def front_pages(
    config: Config,
    site: Site,
    listed: Mapping[str, Sequence[tuple[str, str]]],
    workbooks: Mapping[str, str],
) -> Iterator[tuple[str, bytes]]:
    """`listed` gives the ids and titles in each chapter that is a list of sections."""
    values = calculator_values(config) | {
        "config": config,
        "site": site,
        "names": names,
        "Plate": Plate,
        "workbooks": workbooks,
        "csv_columns": CSV_COLUMNS,
        "accuracy": ACCURACY,
    }
    for name in _WRITTEN:
        yield f"{name}.html", render(f"{name}.html", page=name, **values)
    for name, sections in listed.items():
        page = render("list.html", site=site, page=name, kind=KINDS[name], sections=sections)
        yield f"{name}.html", page
    for path in sorted((SHIPPED / "templates" / "static").glob("[a-z]*.*s")):
        yield f"static/{path.name}", path.read_text("utf-8").encode()
