"""A tank and its loads, as `solve_tank` and the command give them."""

from collections.abc import Callable, Mapping

from platebook.errors import InputError
from platebook.inputs.node import Node
from platebook.inputs.plate_entries import ASPECTS, read_poisson, read_support
from platebook.structure.loads import Load
from platebook.structure.tank import WALLS, Tank


def read_proportion(node: Node) -> float:
    low, high = ASPECTS  # with room for the round-off in a quotient
    allowed = f"a wall's length over the tank's height, from {low:g} to {high:g}"
    return node.number(low * (1 - 1e-12), high * (1 + 1e-12), allowed)


def read_letter(node: Node) -> str:
    return read_support(node)[0].upper()


def read_tank(fields: Mapping[str, Node]) -> Tank:
    length, width = (read_proportion(fields[name]) for name in WALLS)
    top, base = read_letter(fields["top"]), read_letter(fields["base"])
    return Tank(length, width, read_poisson(fields["poisson"]), top, base)


def read_wall(node: Node) -> int:
    return node.lookup({name: k for k, name in enumerate(WALLS)})


def on_each_wall(tank: Tank, read: Callable[[float], list[Load]]) -> list[list[Load]]:
    """`read` takes a wall's length over the height. A load may fit one wall and not the other."""
    loads = [read(tank.length)]
    try:
        return [*loads, read(tank.width)]
    except InputError as error:
        raise InputError(f"{error} (on the width wall)") from None
