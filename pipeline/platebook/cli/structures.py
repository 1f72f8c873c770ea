"""`platebook floor` and `platebook estimate`."""

import json
import sys
from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from platebook.cli.options import AddParser, command, option, output_folder
from platebook.inputs.document import load

if TYPE_CHECKING:
    from platebook.tables.model import Section


def add_commands(add: AddParser) -> None:
    about = "Analyse a continuous floor."
    floors = command(add, "floor", floor, about, "floor.yaml --out report")
    floors.add_argument(
        "--method",
        default="converged",
        help="converged (default), classic, flexibility or concentrated-deformation",
    )
    about = "Estimate the deflection of a polygonal plate, in metres."
    outlines = command(add, "estimate", estimate, about, "outline.yaml --at 1 3")
    for parser in floors, outlines:
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--at", nargs=2, action="append", metavar=("X", "Y"), help="a further point; repeatable"
        )
        parser.add_argument("--json", action="store_true", help="print unrounded results as JSON")
        parser.add_argument("--out", type=Path, help="a folder for an HTML report and a workbook")


def floor(options: Namespace) -> None:
    from platebook.inputs.floor_file import read_floor
    from platebook.inputs.floor_places import slab_point
    from platebook.mechanics.methods import METHODS, solve_by
    from platebook.tables.floor_report import FloorReport

    method = option(options, "method").choice(METHODS)
    given = read_floor(load(options.file, "floor"))
    points = [slab_point(given, node) for node in option(options, "at").items()]
    given = replace(given, report_at=(*given.report_at, *points))
    out = options.out and output_folder(options.out)
    report = FloorReport("floor", solve_by(given, method))
    errors = report.estimate.errors
    facts = {
        "title": given.title,
        "method": method,
        "resolution": report.solution.resolution,
        "total_load": given.total_load,
        "total_reaction": report.total_reaction,
        "error_estimate": errors and dict(zip(("w", "moments"), errors, strict=True)),
    }
    _deliver(options, report.section(figures=bool(out)), facts)


def estimate(options: Namespace) -> None:
    from platebook.inputs.outline_file import plate_point, read_outline
    from platebook.mechanics.historic.four_strips import Shape
    from platebook.tables.outline_report import estimate_section

    given = read_outline(load(options.file, "outline"))
    points = [plate_point(given, node) for node in option(options, "at").items()]
    shape = Shape(replace(given, report_at=(*given.report_at, *points)))
    out = options.out and output_folder(options.out)
    _deliver(
        options, estimate_section(shape, figures=bool(out)), {"title": given.title, "unit": "m"}
    )


def _deliver(options: Namespace, section: "Section", facts: dict[str, Any]) -> None:
    from platebook.publish.data import records
    from platebook.publish.terminal import as_text
    from platebook.tables.model import Text

    written = _write_report(section, options.out, options.file.stem) if options.out else ""
    if options.json:
        warnings = [part.text for part in section.parts if isinstance(part, Text) and part.warning]
        tables = {table.quantity: records(table) for table in section.tables}
        print(json.dumps(facts | {"warnings": warnings} | tables, indent=1, allow_nan=False))
    else:
        print(as_text(section.title, section.parts, shorten=True))
    if written:
        print(written, file=sys.stderr if options.json else sys.stdout)


def _write_report(section: "Section", out: Path, name: str) -> str:
    from platebook.publish.archive import replacing
    from platebook.publish.excel.sheets import workbook
    from platebook.publish.pages.render import report_page
    from platebook.publish.site import Site

    files = {
        out / f"{name}.html": report_page(section),
        out / f"{name}.xlsx": workbook([section], Site("platebook"), section.title),
    }
    for path, data in files.items():
        with replacing(path) as file:
            file.write(data)
    return "\nWrote {} and {}".format(*files)
