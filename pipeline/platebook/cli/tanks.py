"""`platebook tank`."""

from argparse import Namespace
from dataclasses import replace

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
from platebook.inputs.document import from_value
from platebook.inputs.load_entries import read_fractions
from platebook.inputs.node import Node
from platebook.inputs.tank_entries import on_each_wall, read_tank, read_wall
from platebook.structure.floor import Slab
from platebook.structure.tank import SUPPORTS, WALLS, Tank, in_heights

_SUPPORTS = "free, hinged or clamped; default: "


def add_commands(add: AddParser) -> None:
    about = "Print the moments, shears and direct tension in a tank's joined walls."
    example = "--length 9 --width 6 --height 3 --poisson 0.2 --thickness 0.3 --E 30e6 --q 30"
    parser = command(add, "tank", tank, about, example)
    for name in WALLS:
        parser.add_argument(
            f"--{name}", required=True, help="over the height, if there is no --height"
        )
    parser.add_argument("--height")
    parser.add_argument("--poisson", required=True, help="Poisson's ratio, from 0 to 0.5")
    parser.add_argument("--top", default="free", help=_SUPPORTS + "free")
    parser.add_argument("--base", default="clamped", help=_SUPPORTS + "clamped")
    parser.add_argument(
        "--at",
        nargs=3,
        action="append",
        metavar=("WALL", "X/WALL", "Y/H"),
        help="a point of the length or width wall, from its left corner and the top; repeatable",
    )
    parser.add_argument("--csv", action="store_true", help="print the columns of a release's data")
    add_load(parser, "hydrostatic", "uniform")
    add_slab(parser.add_argument_group("a real tank, in any consistent units"))
    add_units(parser)


def tank(options: Namespace) -> None:
    check_format(options)
    solved, height, slab = _real_tank(options)
    loads = on_each_wall(
        solved, lambda side: given_loads(options, side * height, height, bool(slab))
    )
    points = [_point(node) for node in option(options, "at").items(0, 1000)]

    from platebook.mechanics.plates.tank_cases import Walls
    from platebook.tables.plate_report import Scale
    from platebook.tables.summary_columns import NOTABLE
    from platebook.tables.tank_report import TankReport, with_wall

    first = loads[0][0]
    scale = Scale(first.symbol, first.power, first.size, height, slab)
    report = TankReport(Walls(solved, in_heights(loads, height, scale.factor(0))), scale)
    found, whole = list(report.point_tables(points)), bool(slab) or not points
    if whole:
        found += report.summary_tables(0 if options.csv or options.json else NOTABLE)
    name = load_name(options)
    tables = [with_wall(one, wall) if options.json else one for wall, one in found]
    tables = [replace(one, subject=one.subject._replace(load=name)) for one in tables]
    facts = {
        **dict(zip(WALLS, (side * height for side in solved.sides), strict=True)),
        **{"height": height, "top": SUPPORTS[solved.top], "base": SUPPORTS[solved.base]},
        **{"poisson": solved.poisson, "D": slab.D if slab else 1.0, scale.symbol: scale.size},
    }
    about = load_words(options, scale, "H")
    title = f"Tank with a {solved.family_words}, {solved.proportions}\nOn every wall: {about}"
    show(options, title, tables, list(report.warnings(system(options), whole)), facts)


def _real_tank(options: Namespace) -> tuple[Tank, float, Slab | None]:
    """Return the tank, its height and its slab. For coefficients alone these are 1 and None."""
    fields = {name: option(options, name) for name in (*WALLS, "poisson", "top", "base")}
    is_real = any(getattr(options, name) is not None for name in ("thickness", "E", "q", "units"))
    if options.height is None and not is_real:
        return read_tank(fields), 1.0, None
    is_real = is_real or bool(options.load and not load_name(options))
    lacking = [f"--{name}" for name in ("height", "thickness", "E") if not getattr(options, name)]
    if is_real and lacking:
        raise InputError(f"command line: a real tank also needs {' and '.join(lacking)}")
    height = option(options, "height").positive(dimension="length")
    for name in WALLS:
        ratio = repr(fields[name].positive(dimension="length") / height)
        fields[name] = from_value(ratio, "command line", f"--{name} / --height")
    solved = read_tank(fields)
    if not is_real:
        return solved, 1.0, None
    return solved, height, real_slab(options, solved.poisson)


def _point(node: Node) -> tuple[int, float, float]:
    wall, *place = node.items()
    return read_wall(wall), *read_fractions(replace(node, value=place))
