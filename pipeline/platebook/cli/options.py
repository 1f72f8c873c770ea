"""What the subcommands share."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path

from platebook.errors import InputError
from platebook.inputs.document import from_value, load, read_units
from platebook.inputs.node import Node
from platebook.structure.units import SYSTEMS

AddParser = Callable[..., ArgumentParser]


def command(
    add: AddParser, name: str, run: Callable[[Namespace], int | None], about: str, example: str
) -> ArgumentParser:
    parser = add(name, help=about, description=about, epilog=f"Example: platebook {name} {example}")
    parser.set_defaults(run=run, parser=parser, units=None, given={})
    return parser


def add_units(parser: ArgumentParser, of: str = "bare numbers and results") -> None:
    parser.add_argument(
        "--units",
        help=f"of {of}: {', '.join(SYSTEMS)}. A value may then carry its own, as in 180mm",
    )


def system(options: Namespace) -> str:
    """Return what --units names, as a key of SYSTEMS, or nothing."""
    return read_units(from_value(options.units, "command line", "--units"))


def option(options: Namespace, name: str) -> Node:
    """Return an option's text as a node, so that it is checked like a value in a file."""
    node = from_value(getattr(options, name), "command line", f"--{name}")
    return node.in_system(system(options))


def document(options: Namespace, kind: str) -> Node:
    return load(options.file, kind).in_system(system(options))


def output_folder(path: Path) -> Path:
    blocking = next((p for p in (path, *path.parents) if p.exists()), path)
    if not blocking.is_dir():
        raise InputError(f"command line: --out: {blocking} is a file; expected a folder")
    return path


def write_exactly(text: str) -> None:
    """Data is UTF-8, whatever the terminal's code page."""
    sys.stdout.flush()
    sys.stdout.buffer.write(text.encode())
