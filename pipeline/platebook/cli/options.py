"""What the subcommands share."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path

from platebook.errors import InputError
from platebook.inputs.document import from_value
from platebook.inputs.node import Node

AddParser = Callable[..., ArgumentParser]


def command(
    add: AddParser, name: str, run: Callable[[Namespace], int | None], about: str, example: str
) -> ArgumentParser:
    parser = add(name, help=about, description=about, epilog=f"Example: platebook {name} {example}")
    parser.set_defaults(run=run)
    return parser


def option(options: Namespace, name: str) -> Node:
    """Return an option's text as a node, so that it is checked like a value in a file."""
    return from_value(getattr(options, name), "command line", f"--{name}")


def output_folder(path: Path) -> Path:
    blocking = next((p for p in (path, *path.parents) if p.exists()), path)
    if not blocking.is_dir():
        raise InputError(f"command line: --out: {blocking} is a file; expected a folder")
    return path


def write_exactly(text: str) -> None:
    """Data is UTF-8, whatever the terminal's code page."""
    sys.stdout.flush()
    sys.stdout.buffer.write(text.encode())
