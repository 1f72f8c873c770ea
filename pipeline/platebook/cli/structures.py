"""`platebook floor` and `platebook estimate`."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from platebook.cli.options import AddParser, add_units, command, document, option, output_folder
from platebook.structure.units import SYSTEMS


def add_commands(add: AddParser) -> None:
    about = "Analyse a continuous floor."
    floors = command(add, "floor", floor, about, "floor.yaml --out report")
    floors.add_argument(
        "--method",
        default="converged",
        help="converged (default), classic, flexibility or concentrated-deformation",
    )
    about = "Estimate the deflection of a polygonal plate."
    outlines = command(add, "estimate", estimate, about, "outline.yaml --at 1 3")
    for parser in floors, outlines:
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--at", nargs=2, action="append", metavar=("X", "Y"), help="a further point; repeatable"
        )
        add_units(parser, "a file that names none")
        parser.add_argument("--json", action="store_true", help="print unrounded results as JSON")
        parser.add_argument("--out", type=Path, help="a folder for an HTML report and a workbook")


def floor(options: Namespace) -> None:
    from platebook.cli.delivery import deliver
    from platebook.inputs.floor_file import read_floor
    from platebook.inputs.floor_places import slab_point
    from platebook.mechanics.methods import METHODS, analyse
    from platebook.tables.floor_report import FloorReport

    method = option(options, "method").choice(METHODS)
    given = read_floor(document(options, "floor"))
    points = [slab_point(given, node) for node in option(options, "at").items()]
    given = replace(given, report_at=(*given.report_at, *points))
    out = options.out and output_folder(options.out)
    report = FloorReport("floor", analyse(given, method))
    section = report.section(figures=bool(out))
    deliver(options, section, report.facts(section), given.units)


def estimate(options: Namespace) -> None:
    from platebook.cli.delivery import deliver
    from platebook.inputs.outline_file import plate_point, read_outline
    from platebook.mechanics.historic.four_strips import Shape
    from platebook.tables.outline_report import estimate_section

    given = read_outline(document(options, "outline"))
    points = [plate_point(given, node) for node in option(options, "at").items()]
    shape = Shape(replace(given, report_at=(*given.report_at, *points)))
    out = options.out and output_folder(options.out)
    facts = {"title": given.title, "unit": SYSTEMS[given.units].length if given.units else "m"}
    deliver(options, estimate_section(shape, figures=bool(out)), facts, given.units)
