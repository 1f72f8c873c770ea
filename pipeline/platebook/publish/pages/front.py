"""The handbook's front page, its written chapters and its lists of sections."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from platebook.mechanics.readout.values import ACCURACY
from platebook.paths import SHIPPED
from platebook.publish.pages.calculator_page import calculator_data, calculator_values
from platebook.publish.pages.contents import Listed, Patterns, arranged, thesis_contents
from platebook.publish.pages.render import render
from platebook.publish.site import Site
from platebook.structure import names
from platebook.structure.catalogue import Cases, Config
from platebook.structure.kinds import KINDS
from platebook.structure.plate import Plate
from platebook.tables.model import PointSketch, Subject
from platebook.tables.notation import CSV_COLUMNS

__all__ = ["calculator_data", "front_pages"]

_WRITTEN = ("index", "use", "notation", "design", "stiffness", "appendix-b", "method", "files")


def front_pages(
    config: Config,
    site: Site,
    listed: Mapping[str, Sequence[Listed]],
    workbooks: Mapping[str, str],
) -> Iterator[tuple[str, bytes]]:
    """`listed` gives the sections of each chapter that is a list of them."""
    values = calculator_values(config) | {
        "config": config,
        "site": site,
        "names": names,
        "Plate": Plate,
        "PointSketch": PointSketch,
        "workbooks": workbooks,
        "csv_columns": CSV_COLUMNS,
        "accuracy": ACCURACY,
        "kinds": KINDS,
        "thesis": thesis_contents(config),
        "design": _gallery(names.design_id, config.design.edges, config.design),
        "carry_over": _gallery(names.carry_over_id, config.carry_over, config.plates),
    }
    for name in _WRITTEN:
        yield f"{name}.html", render(f"{name}.html", page=name, **values)
    for name, sections in listed.items():
        patterns, lists = arranged(sections)
        own = {"kind": KINDS[name], "patterns": patterns, "lists": lists}
        yield f"{name}.html", render("list.html", site=site, page=name, **own)
    for path in sorted((SHIPPED / "templates" / "static").glob("[a-z]*.*s")):
        yield f"static/{path.name}", path.read_text("utf-8").encode()


def _gallery(id: Callable[[str, float], str], patterns: Iterable[str], cases: Cases) -> Patterns:
    return {
        edges: [Listed(id(edges, nu), "", Subject(poisson=nu)) for nu in cases.poisson_ratios]
        for edges in patterns
    }
