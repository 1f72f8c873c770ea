"""`platebook table` and `platebook plate`."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import TYPE_CHECKING

from platebook.cli.options import AddParser, add_units, command, option, system, write_exactly
from platebook.errors import InputError
from platebook.inputs.document import from_text, from_value
from platebook.inputs.load_entries import read_fractions, read_plate_loads
from platebook.inputs.node import Node
from platebook.inputs.plate_entries import read_aspect, read_edges, read_poisson, read_slab
from platebook.structure.floor import Slab
from platebook.structure.loads import PRESSURES, Load
from platebook.structure.names import plate_title
from platebook.structure.plate import Plate, in_words
from platebook.structure.units import SYSTEMS, spelt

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
    parser.add_argument(
        "--load",
        action="append",
        help="uniform (default), hydrostatic, or a load placed by fractions of the sides,"
        " such as '{point: 50, at: [0.5, 0.5]}'; repeatable",
    )
    parser.add_argument(
        "--at", nargs=2, action="append", metavar=("X/A", "Y/B"), help="a point; repeatable"
    )
    parser.add_argument("--json", action="store_true", help="print unrounded values and warnings")
    parser.set_defaults(out=None)
    real = parser.add_argument_group("a real plate, in any consistent units")
    real.add_argument("--a", help="width, left to right")
    real.add_argument("--b", help="height, top to bottom")
    real.add_argument("--thickness", "--h")
    real.add_argument("--E", help="Young's modulus")
    real.add_argument("--q", help="the size of a uniform or hydrostatic load")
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
    _show(options, solved.plate, about, wanted or list(tables.values()))


def _symbols(units: str) -> str:
    kinds = {"a": "length", "D": "moment", "q": "pressure", "P": "force"}
    return ", ".join(f"{symbol} in {SYSTEMS[units].own(kind)}" for symbol, kind in kinds.items())


def plate(options: Namespace) -> None:
    if options.csv and options.json:
        raise InputError("command line: give --csv or --json, and not both")
    solved, a, slab = _real_plate(options)
    loads = _loads(options, a, solved.aspect * a, slab)
    points = [read_fractions(node) for node in option(options, "at").items(0, 1000)]

    from platebook.mechanics.plates.probe import Probe
    from platebook.tables.model import Section
    from platebook.tables.plate_report import Scale, point_tables, summary_tables, warnings
    from platebook.tables.summary_columns import NOTABLE

    scale = Scale(loads[0].symbol, loads[0].power, loads[0].size, a, slab)
    probe, units = Probe(solved, scale.reduced(loads)), system(options)
    whole = bool(slab) or not points
    tables = list(point_tables(probe, scale, points))
    if whole:
        tables += summary_tables(probe, scale, 0 if options.csv or options.json else NOTABLE)
    named = ", ".join(options.load or ["uniform"])
    word = next((name for name in PRESSURES if name == named.strip().lower()), "")
    tables = [replace(one, subject=one.subject._replace(load=word)) for one in tables]
    cautions = list(warnings(probe, scale, units)) if whole else []
    if options.json:
        from platebook.cli.delivery import deliver

        facts = asdict(solved) | {"a": a, "D": slab.D if slab else 1.0, scale.symbol: scale.size}
        deliver(options, Section("plate", "", "", (*cautions, *tables)), facts, units)
    else:
        _show(options, solved, f"load {named}{_given(scale, units)}", tables, cautions)


def _real_plate(options: Namespace) -> tuple[Plate, float, Slab | None]:
    """Return the plate, its width and its slab. Without dimensions these are 1 and None."""
    poisson, slab, a = read_poisson(option(options, "poisson")), None, 1.0
    aspect = read_aspect(option(options, "aspect")) if options.aspect is not None else 1.0
    real = {name: option(options, name) for name in ("a", "b", "thickness", "E", "q")}
    if any(node.value is not None for node in real.values()):
        if (options.b is None) == (options.aspect is None):
            raise InputError("command line: with --a, give either --b or --aspect")
        a = real["a"].positive(dimension="length")
        if options.b is not None:
            ratio = repr(real["b"].positive(dimension="length") / a)
            aspect = read_aspect(from_value(ratio, "command line", "--b / --a"))
        kinds = {"thickness": "length", "E": "stress"}
        values = {name: real[name].positive(dimension=kind) for name, kind in kinds.items()}
        slab = read_slab(from_value(values | {"poisson": poisson}, "command line"))
    elif options.units:
        raise InputError("command line: --units needs a real plate: --a, --b, --thickness and --E")
    return Plate(read_edges(_edges(options)), aspect, poisson), a, slab


def _given(scale: "Scale", units: str) -> str:
    intensity = ("force", "force per length", "pressure")[scale.power]
    given = (
        ("a", scale.a, "length"),
        ("D", scale.slab.D if scale.slab else 1, "moment"),
        (scale.symbol, scale.size, intensity),
    )
    words = ", ".join(f"{name} = {spelt(value, kind, units, 6)}" for name, value, kind in given)
    return f". Values are for {words}" if scale.has_values else ""


def _loads(options: Namespace, a: float, b: float, slab: Slab | None) -> list[Load]:
    q, thickness = (option(options, "q"), slab.thickness) if slab else (None, None)
    nodes = [from_text(text or "''", "--load") for text in options.load or ["uniform"]]
    nodes = [node.in_system(system(options)) for node in nodes]
    named = any(isinstance(item.value, str) for node in nodes for item in node.items())
    if q and q.value is not None and not named:
        raise q.error("only uniform and hydrostatic take this; other loads give their own size")
    allowed = "the pressure, such as --q 9"
    size = q.number(allowed=allowed, dimension="pressure") if q and named else 1.0
    loads = [p for node in nodes for p in read_plate_loads(node, a, b, size, thickness) if p.size]
    if not loads:
        culprit = q if q and named else nodes[0]
        raise culprit.error("the load is zero, and so is every result; give it a size")
    return loads


def _show(
    options: Namespace,
    plate: Plate,
    about: str,
    tables: Sequence["Table"],
    warnings: Sequence["Text"] = (),
) -> None:
    from platebook.tables.measured import in_units

    tables = [in_units(one, system(options), own=options.csv) for one in tables]
    if options.csv:
        from platebook.publish.data import csv_text

        write_exactly(csv_text(tables))
        for warning in warnings:
            print(f"Warning: {warning.text}", file=sys.stderr)
    else:
        from platebook.publish.terminal import as_text

        print(
            as_text(
                f"{plate_title(plate)}: {about}\nEdges: {in_words(plate.edges)}",
                [*warnings, *tables],
            )
        )
