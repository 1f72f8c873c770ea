"""The handbook's front page, its written chapters and its lists of sections."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby

from platebook.paths import SHIPPED
from platebook.publish.html import render
from platebook.publish.site import Site
from platebook.structure import names
from platebook.structure.catalogue import Config
from platebook.structure.plate import Plate, label
from platebook.tables.lookup import EDGE_CHOICES, MESSAGES, OUTPUTS, first_slab, series, windows
from platebook.tables.model import Section
from platebook.tables.notation import LOAD_NAMES, LOAD_WORDS

_WRITTEN = ("index", "use", "notation", "design", "stiffness", "method", "files")


def front_pages(
    config: Config,
    site: Site,
    listed: Mapping[str, Sequence[tuple[str, str]]],
    workbooks: Mapping[str, str],
) -> Iterator[tuple[str, bytes]]:
    """`listed` gives the ids and titles in each chapter that is a list of sections."""
    design = config.design
    calculator = {
        "edges": design.edges,
        "stiffness": config.plates.edges,
        "aspects": design.aspect_ratios,
        "windows": windows(design.aspect_ratios),
        "poissons": {label(poisson): poisson for poisson in design.poisson_ratios},
        "outputs": [output._asdict() for output in OUTPUTS],
        "messages": MESSAGES,
    }
    values = {
        "config": config,
        "site": site,
        "names": names,
        "Plate": Plate,
        "workbooks": workbooks,
        "calculator": calculator,
        "outputs": [(group, list(run)) for group, run in groupby(OUTPUTS, lambda o: o.group)],
        "slab": first_slab(design),
        "edge_choices": EDGE_CHOICES,
        "load_names": LOAD_NAMES,
        "load_words": LOAD_WORDS,
    }
    for name in _WRITTEN:
        yield f"{name}.html", render(f"{name}.html", **values)
    for name, sections in listed.items():
        yield f"{name}.html", render("list.html", site=site, page=name, sections=sections)
    for path in sorted((SHIPPED / "templates" / "static").iterdir()):
        yield f"static/{path.name}", path.read_text("utf-8").encode()


def calculator_data(sections: Iterable[Section]) -> Iterator[tuple[str, bytes]]:
    """A page opened from disk may load scripts but not fetch data, so the data is a script."""
    for section in sections:
        loads = json.dumps({one.load: one.rows for one in series(section)}, separators=(",", ":"))
        yield f"series/{section.id}.js", f"addSeries({json.dumps(section.id)},{loads});\n".encode()
