"""`platebook table` and `platebook plate`."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict, replace
from typing import TYPE_CHECKING

from platebook.cli.options import AddParser, add_units, command, option, system
from platebook.cli.plate_options import (
    add_load,
    add_slab,
    check_format,
    given_loads,
    load_name,
    load_words,
    real_slab,
    show,
)
from platebook.errors import InputError
from platebook.inputs.document import from_text, from_value
from platebook.inputs.load_entries import read_fractions
from platebook.inputs.mass_entry import mass_warnings, read_mass
from platebook.inputs.node import Node
from platebook.inputs.plate_entries import read_aspect, read_edges, read_poisson
from platebook.structure.floor import Slab
from platebook.structure.names import plate_title
from platebook.structure.plate import Plate, in_words
from platebook.structure.units import SYSTEMS
from platebook.structure.validity import plate_warnings

if TYPE_CHECKING:
    from platebook.tables.model import Table, Text
    from platebook.tables.plate_report import Scale

_EDGES = "top, right, bottom, left: C clamped, S simply supported, F free"


def add_commands(add: AddParser) -> None:
    about = "Print a plate's stiffness, carry-over and load-function tables."
    parser = command(add, "table", table, about, "CCSC --aspect 1.5 --poisson 0.2 --quantity K")
    _add_plate(parser)
    add_units(parser, "the multipliers")
    parser.add_argument("--model", default="converged", help="converged (default) or classic")
    parser.add_argument("--points", default="5", help="on each edge; default: 5")
    parser.add_argument("--symmetry", help="for modified stiffnesses, such as symx or antix-symy")
    parser.add_argument("--quantity", action="append", help="only this one, such as K; repeatable")

    example = "CSSC --a 5.2 --b 7.1 --poisson 0.2 --thickness 0.18 --E 30e6 --q 9"
    parser = command(add, "plate", plate, "Print a plate's moments and deflections.", example)
    _add_plate(parser)
    add_load(parser, "uniform", "hydrostatic")
    parser.add_argument(
        "--at", nargs=2, action="append", metavar=("X/A", "Y/B"), help="a point; repeatable"
    )
    real = parser.add_argument_group("a real plate, in any consistent units")
    real.add_argument("--a", help="width, left to right")
    real.add_argument("--b", help="height, top to bottom")
    add_slab(real)
    real.add_argument("--mass", help="per unit area, for the natural frequencies in hertz")
    add_units(parser)


def _add_plate(parser: ArgumentParser) -> None:
    parser.add_argument("edges", help=_EDGES)
    parser.add_argument("--aspect", help="b/a, from 0.1 to 10; default: 1")
    parser.add_argument("--poisson", required=True, help="Poisson's ratio, from 0 to 0.5")
    parser.add_argument("--csv", action="store_true", help="print the columns of a release's data")


def _edges(options: Namespace) -> Node:
    if options.edges.lstrip().startswith("{"):
        return from_text(options.edges, "command line")
    return from_value(options.edges, "command line", "edges")


def table(options: Namespace) -> None:
    options.aspect = "1" if options.aspect is None else options.aspect
    names = ("aspect", "poisson", "model", "points", "symmetry")
    fields = {name: option(options, name) for name in names} | {"edges": _edges(options)}

    from platebook.api.matrices import read_and_solve
    from platebook.tables.stiffness_tables import labelled_tables

    solved, symmetry = read_and_solve(fields)
    tables = {one.quantity: one for one in labelled_tables(solved, symmetry)}
    wanted = [node.lookup(tables) for node in option(options, "quantity").items()]
    about = f"{solved.model} model"
    if units := system(options):
        about += f". Multiply with {_symbols(units)}"
    show(options, _title(solved.plate, about), wanted or list(tables.values()))


def _symbols(units: str) -> str:
    kinds = {"a": "length", "D": "moment", "q": "pressure", "P": "force"}
    return ", ".join(f"{symbol} in {SYSTEMS[units].own(kind)}" for symbol, kind in kinds.items())


def plate(options: Namespace) -> None:
    check_format(options)
    solved, a, slab = _real_plate(options)
    tables, cautions = _vibration(options, solved, a, slab)
    facts, about = asdict(solved) | {"a": a, "D": slab.D if slab else 1.0}, "free vibration"
    if not tables or options.load or options.at or options.q is not None:
        scale, statics, warnings = _statics(options, solved, a, slab)
        tables, cautions = statics + tables, warnings + cautions
        facts[scale.symbol], about = scale.size, load_words(options, scale)
    show(options, _title(solved, about), tables, cautions, facts)


def _statics(
    options: Namespace, solved: Plate, a: float, slab: Slab | None
) -> tuple["Scale", list["Table"], list["Text"]]:
    thickness = slab.thickness if slab else None
    loads = given_loads(options, a, solved.aspect * a, bool(slab), thickness)
    points = [read_fractions(node) for node in option(options, "at").items(0, 1000)]

    from platebook.mechanics.plates.probe import Probe
    from platebook.tables.plate_report import Scale, point_tables, summary_tables, warnings
    from platebook.tables.summary_columns import NOTABLE

    scale = Scale(loads[0].symbol, loads[0].power, loads[0].size, a, slab)
    probe, whole = Probe(solved, scale.reduced(loads)), bool(slab) or not points
    tables = list(point_tables(probe, scale, points))
    if whole:
        tables += summary_tables(probe, scale, 0 if options.csv or options.json else NOTABLE)
    name = load_name(options)
    tables = [replace(one, subject=one.subject._replace(load=name)) for one in tables]
    return scale, tables, list(warnings(probe, scale, system(options))) if whole else []


def _vibration(
    options: Namespace, solved: Plate, a: float, slab: Slab | None
) -> tuple[list["Table"], list["Text"]]:
    if options.mass is None or not slab:
        return [], []
    mass = read_mass(option(options, "mass"))

    from platebook.tables.frequency_tables import hertz_table
    from platebook.tables.model import Text

    units, sides = system(options), (a, a * solved.aspect)
    cautions = mass_warnings(slab, mass, units)
    if options.q is None and not options.load:  # or else the statics give these
        cautions += plate_warnings(slab, solved.edges, sides, [], 0.0, units)
    return [hertz_table(solved, a, slab.D, mass)], [Text(text, warning=True) for text in cautions]


def _real_plate(options: Namespace) -> tuple[Plate, float, Slab | None]:
    """Return the plate, its width and its slab. Without dimensions these are 1 and None."""
    poisson, slab, a = read_poisson(option(options, "poisson")), None, 1.0
    aspect = read_aspect(option(options, "aspect")) if options.aspect is not None else 1.0
    real = {name: option(options, name) for name in ("a", "b", "thickness", "E", "q", "mass")}
    if any(node.value is not None for node in real.values()):
        if lacking := [f"--{name}" for name in ("a", "thickness", "E") if real[name].value is None]:
            raise InputError(f"command line: a real plate also needs {' and '.join(lacking)}")
        if (options.b is None) == (options.aspect is None):
            raise InputError("command line: with --a, give either --b or --aspect")
        a = real["a"].positive(dimension="length")
        if options.b is not None:
            ratio = repr(real["b"].positive(dimension="length") / a)
            aspect = read_aspect(from_value(ratio, "command line", "--b / --a"))
        slab = real_slab(options, poisson)
    elif options.units:
        raise InputError("command line: --units needs a real plate: --a, --b, --thickness and --E")
    return Plate(read_edges(_edges(options)), aspect, poisson), a, slab


def _title(plate: Plate, about: str) -> str:
    return f"{plate_title(plate)}: {about}\nEdges: {in_words(plate.edges)}"
