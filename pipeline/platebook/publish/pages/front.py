"""The handbook's front page, its written chapters and its lists of sections."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby

from platebook.mechanics.readout.values import ACCURACY
from platebook.paths import SHIPPED
from platebook.publish.pages.render import render
from platebook.publish.site import Site
from platebook.structure import names
from platebook.structure.catalogue import Config
from platebook.structure.kinds import KINDS
from platebook.structure.plate import EDGE_WORDS, SIDES, Plate
from platebook.tables.lookup import MESSAGES, OUTPUTS, SAME, first_slab, outside, series, window
from platebook.tables.model import Section
from platebook.tables.notation import CSV_COLUMNS, LOAD_NAMES, LOAD_WORDS

_WRITTEN = ("index", "use", "notation", "design", "stiffness", "method", "files")


def front_pages(
    config: Config,
    site: Site,
    listed: Mapping[str, Sequence[tuple[str, str]]],
    workbooks: Mapping[str, str],
) -> Iterator[tuple[str, bytes]]:
    """`listed` gives the ids and titles in each chapter that is a list of sections."""
    design, slab = config.design, first_slab(config.design)
    calculator = {
        "sides": SIDES,
        "words": EDGE_WORDS,
        "loads": LOAD_WORDS,
        "first": slab["edges"],
        "edges": design.edges,
        "stiffness": config.plates.edges,
        "range": (design.aspect_ratios[0], design.aspect_ratios[-1]),
        "same": SAME,
        "outputs": [
            {"key": o.key, "power": o.power, "multipliers": o.multipliers} for o in OUTPUTS
        ],
        "messages": MESSAGES | {"outside": outside(design)},
    }
    values = {
        "config": config,
        "site": site,
        "names": names,
        "Plate": Plate,
        "workbooks": workbooks,
        "calculator": calculator,
        "outputs": [(group, list(run)) for group, run in groupby(OUTPUTS, lambda o: o.group)],
        "slab": slab,
        "load_names": LOAD_NAMES,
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


def calculator_data(sections: Iterable[Section]) -> Iterator[tuple[str, bytes]]:
    """A page opened from disk may load scripts but not fetch data, so the data is a script."""
    for section in sections:
        loads = {
            one.subject.load: {
                "aspects": one.aspects,
                "windows": [window(one.aspects, gap) for gap in range(len(one.aspects))],
                "rows": one.rows,
            }
            for one in series(section)
        }
        if loads:
            arguments = json.dumps([section.id, loads], separators=(",", ":"))
            yield f"series/{section.id}.js", f"addSeries(...{arguments});\n".encode()
