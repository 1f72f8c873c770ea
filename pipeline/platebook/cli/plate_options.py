"""What `plate` and `tank` share: a real slab and its loads, and the three ways to print."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from platebook.cli.options import option, system, write_exactly
from platebook.errors import InputError
from platebook.inputs.document import from_text, from_value
from platebook.inputs.load_entries import read_plate_loads
from platebook.inputs.plate_entries import read_slab
from platebook.structure.floor import Slab
from platebook.structure.loads import PRESSURES, Load
from platebook.structure.units import spelt

if TYPE_CHECKING:
    from platebook.tables.model import Table, Text
    from platebook.tables.plate_report import Scale


def add_load(parser: ArgumentParser, default: str, other: str) -> None:
    parser.add_argument(
        "--load",
        action="append",
        help=f"{default} (default), {other}, or a load placed by fractions of the sides,"
        " such as '{point: 50, at: [0.5, 0.5]}'; repeatable",
    )
    parser.add_argument("--json", action="store_true", help="print unrounded values and warnings")
    parser.set_defaults(out=None, default_load=default)


def add_slab(group: Any) -> None:
    group.add_argument("--thickness", "--h")
    group.add_argument("--E", help="Young's modulus")
    group.add_argument("--q", help="the size of a uniform or hydrostatic load")


def check_format(options: Namespace) -> None:
    if options.csv and options.json:
        raise InputError("command line: give --csv or --json, and not both")


def real_slab(options: Namespace, poisson: float) -> Slab:
    kinds = {"thickness": "length", "E": "stress"}
    values = {name: option(options, name).positive(dimension=kind) for name, kind in kinds.items()}
    return read_slab(from_value(values | {"poisson": poisson}, "command line"))


def given_loads(
    options: Namespace, a: float, b: float, is_real: bool, thickness: float | None = None
) -> list[Load]:
    q = option(options, "q") if is_real else None
    nodes = [from_text(text or "''", "--load") for text in options.load or [options.default_load]]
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


def load_name(options: Namespace) -> str:
    """Return the load's name, if it is a single one of PRESSURES."""
    name = ", ".join(options.load or [options.default_load]).strip().lower()
    return name if name in PRESSURES else ""


def load_words(options: Namespace, scale: "Scale", side: str = "a") -> str:
    intensity = ("force", "force per length", "pressure")[scale.power]
    given = (
        (side, scale.a, "length"),
        ("D", scale.slab.D if scale.slab else 1, "moment"),
        (scale.symbol, scale.size, intensity),
    )
    units, named = system(options), ", ".join(options.load or [options.default_load])
    words = ", ".join(f"{name} = {spelt(value, kind, units, 6)}" for name, value, kind in given)
    return f"load {named}" + f". Values are for {words}" * scale.has_values


def show(
    options: Namespace,
    title: str,
    tables: Sequence["Table"],
    warnings: Sequence["Text"] = (),
    facts: dict[str, Any] | None = None,
) -> None:
    """`facts` open the JSON of a command that has --json."""
    from platebook.tables.measured import in_units
    from platebook.tables.model import Section

    if facts and options.json:
        from platebook.cli.delivery import deliver

        deliver(options, Section("", "", "", (*warnings, *tables)), facts, system(options))
        return
    tables = [in_units(one, system(options), own=options.csv) for one in tables]
    if options.csv:
        from platebook.publish.data import csv_text

        write_exactly(csv_text(tables))
        for warning in warnings:
            print(f"Warning: {warning.text}", file=sys.stderr)
    else:
        from platebook.publish.terminal import as_text

        print(as_text(title, [*warnings, *tables]))
