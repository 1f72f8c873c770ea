"""Read and check a handbook's config, and write it back fully resolved."""

import os
from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from platebook.inputs.config_loads import read_named_loads, written
from platebook.inputs.document import load
from platebook.inputs.floor_file import read_floor
from platebook.inputs.node import Node, file_title
from platebook.inputs.plate_entries import (
    MODELS,
    MOST_POINTS,
    is_support,
    read_aspect,
    read_edges,
    read_poisson,
)
from platebook.inputs.tank_entries import read_letter, read_proportion
from platebook.structure.catalogue import (
    FLEXIBILITY_TABLES,
    Cases,
    Config,
    Deck,
    NamedFloor,
    Tanks,
    Walls,
    Wheels,
)
from platebook.structure.kinds import CHAPTERS, WRITTEN
from platebook.structure.named_loads import DESIGN_LOADS, GRID_LOADS, WALL_LOADS
from platebook.structure.names import slug
from platebook.structure.plate import STABLE_PATTERNS, label

MOST_RATIOS = 200
MOST_POISSONS = 21
MOST_CASES = 50_000
MOST_DECK_POINTS = 400
MOST_WHEEL_SIDES = 20
MOST_TANK_SIDES = 16
MOST_TANK_CASES = 3000

_CASE_KEYS = ("edges", "aspect_ratios", "poisson_ratios")
_OPTIONAL = (
    *("title", "edition", "models", "edge_points", "modified", "design"),
    *("flexibility", "chapters", "floors", "walls", "wheels", "tanks"),
)
_WALL_EDGES = ("SCCC", "SCSC", "FCCC", "FCSC")
_WHEEL_SIDES = (0.05, *(tenth / 10 for tenth in range(1, 11)))
_TANK_SIDES = (0.5, 1.0, 1.5, 2.0, 3.0, 4.0)
_TANKS = Tanks(_TANK_SIDES, _TANK_SIDES, ("F", "S"), ("C", "S"), (), GRID_LOADS[::-1])
_MARR = Deck((7, 6), 6 / 7, 0.0)


def read_config(root: Node, folder: Path) -> Config:
    """Floor files are sought from `folder`."""
    fields = root.fields(_CASE_KEYS, _OPTIONAL)
    plates = _cases(root, fields, Cases((), (), ()))
    design, design_loads = plates, DESIGN_LOADS
    if node := fields.get("design"):
        given = node.fields((), (*_CASE_KEYS, "loads"))
        design = _cases(node, given, plates)
        if "loads" in given:
            aspects = sorted(design.aspect_ratios + plates.aspect_ratios)
            design_loads = read_named_loads(given["loads"], aspects)
            _limit(node, len(design) * len(design_loads) // len(DESIGN_LOADS))
    return Config(
        title=fields["title"].text() if "title" in fields else "Rectangular plate coefficients",
        edition=fields["edition"].text(40) if "edition" in fields else "1.0",
        plates=plates,
        models=_chosen(fields.get("models"), MODELS, least=1) if "models" in fields else MODELS[:1],
        edge_points=fields["edge_points"].whole(1, MOST_POINTS) if "edge_points" in fields else 5,
        modified=_modified(fields.get("modified"), plates),
        design=design,
        flexibility=tuple(_decks(fields["flexibility"])) if "flexibility" in fields else (_MARR,),
        chapters=_chapters(fields.get("chapters")),
        floors=tuple(_floors(fields["floors"], folder)) if "floors" in fields else (),
        design_loads=design_loads,
        walls=_walls(fields.get("walls"), plates),
        wheels=_wheels(fields.get("wheels"), plates),
        tanks=_tanks(fields.get("tanks"), plates),
    )


def resolved(config: Config) -> dict[str, Any]:
    """Return a config that gives the same handbook, with no defaults and no other files."""
    design, walls, wheels = asdict(config.design), config.walls, config.wheels
    tanks = config.tanks
    if config.design_loads != DESIGN_LOADS:
        design["loads"] = written(config.design_loads)
    return {
        "title": config.title,
        "edition": config.edition,
        **asdict(config.plates),
        "models": config.models,
        "edge_points": config.edge_points,
        "modified": asdict(config.modified) if config.modified else "none",
        "design": design,
        "flexibility": [asdict(deck) for deck in config.flexibility],
        "chapters": config.chapters,
        "floors": [{"name": named.name, "floor": named.data} for named in config.floors],
        **({"walls": asdict(walls) | {"loads": written(walls.loads)}} if walls else {}),
        **({"wheels": asdict(wheels)} if wheels else {}),
        **({"tanks": asdict(tanks) | {"loads": written(tanks.loads)}} if tanks else {}),
    }


def _chosen(node: Node | None, options: tuple[str, ...], least: int = 0) -> tuple[str, ...]:
    if node is None or node.is_word("all"):
        return options
    if node.is_word("none") and not least:
        return ()
    wanted = {item.choice(options) for item in node.items(least)}
    return tuple(option for option in options if option in wanted)


def _chapters(node: Node | None) -> tuple[str, ...]:
    """`all` is the written chapters. A config gains no other unless it names it."""
    if node is None:
        return WRITTEN
    meanings = {name: (name,) for name in CHAPTERS} | {"all": WRITTEN, "none": ()}
    wanted = {name for item in node.items() for name in item.lookup(meanings)}
    return tuple(name for name in CHAPTERS if name in wanted)


def _cases(node: Node, fields: dict[str, Node], cases: Cases) -> Cases:
    if edges := fields.get("edges"):
        items = edges.items(1, 1000)
        if len(items) == 4 and all(map(is_support, items)):
            items = [replace(edges, value=items)]
        every = any(item.is_word("all") for item in items)
        wanted = {read_edges(item) for item in items if not item.is_word("all")}
        cases = replace(cases, edges=tuple(p for p in STABLE_PATTERNS if every or p in wanted))
    if aspects := fields.get("aspect_ratios"):
        cases = replace(cases, aspect_ratios=_ratios(aspects, read_aspect, MOST_RATIOS))
    if poissons := fields.get("poisson_ratios"):
        cases = replace(cases, poisson_ratios=_ratios(poissons, read_poisson, MOST_POISSONS))
    _limit(node, len(cases))
    return cases


def _limit(node: Node, count: int) -> None:
    if count > MOST_CASES:
        raise node.error(f"found {count:,} cases; the limit is {MOST_CASES:,}")


def _walls(node: Node | None, plates: Cases) -> Walls | None:
    if node is None or node.is_word("none"):
        return None
    fields, loads = node.fields((), (*_CASE_KEYS, "loads")), WALL_LOADS
    cases = _cases(node, fields, replace(plates, edges=_WALL_EDGES))
    if "loads" in fields:
        loads = read_named_loads(fields["loads"], cases.aspect_ratios)
    _limit(node, len(cases) * len(loads))
    return Walls(**asdict(cases), loads=loads)


def _wheels(node: Node | None, plates: Cases) -> Wheels | None:
    def side(item: Node) -> float:
        return item.number(0.01, 1, "a fraction of the plate's side, from 0.01 to 1")

    if node is None or node.is_word("none"):
        return None
    fields = node.fields((), (*_CASE_KEYS, "sides"))
    cases = _cases(node, fields, replace(plates, edges=("SSSS",)))
    sides = _ratios(fields["sides"], side, MOST_WHEEL_SIDES) if "sides" in fields else _WHEEL_SIDES
    _limit(node, len(cases) * len(sides) ** 2)
    return Wheels(**asdict(cases), sides=sides)


def _tanks(node: Node | None, plates: Cases) -> Tanks | None:
    if node is None or node.is_word("none"):
        return None
    tanks = replace(_TANKS, poisson_ratios=plates.poisson_ratios)
    fields = node.fields((), list(asdict(tanks)))
    given: dict[str, Any] = {}
    for key, value in fields.items():
        if key in ("lengths", "widths"):
            given[key] = _ratios(value, read_proportion, MOST_TANK_SIDES)
        elif key in ("top", "base"):
            given[key] = tuple(dict.fromkeys(map(read_letter, value.items(1, 10))))
        elif key == "poisson_ratios":
            given[key] = _ratios(value, read_poisson, MOST_POISSONS)
    tanks = replace(tanks, **given)
    if "loads" in fields:
        aspects = sorted(1 / side for side in tanks.lengths + tanks.widths)
        tanks = replace(tanks, loads=read_named_loads(fields["loads"], aspects))
    if (count := sum(map(len, tanks.families())) * len(tanks.loads)) > MOST_TANK_CASES:
        raise node.error(f"found {count:,} loaded tanks; the limit is {MOST_TANK_CASES:,}")
    return tanks


def _ratios(node: Node, read: Callable[[Node], float], most: int) -> tuple[float, ...]:
    values: list[float] = []
    for item in node.items(1, 1000):
        if isinstance(item.value, dict):
            fields = item.fields(("from", "to", "step"), ())
            first, last, step = read(fields["from"]), read(fields["to"]), fields["step"].positive()
            count = (last - first) / step + 1 + 1e-9
            if not 1 <= count < most + 1:
                raise item.error(
                    f"from {first:g} to {last:g} by {step:g} must give 1 to {most} values"
                )
            values += [min(first + k * step, last) for k in range(int(count))]
        else:
            values.append(read(item))
    distinct = sorted(set(map(_canonical, values)))
    if len(distinct) > most:
        raise node.error(f"found {len(distinct)} values; the limit is {most}")
    return tuple(distinct)


def _canonical(ratio: float) -> float:
    """Ids spell ratios to six digits, so each spelling stands for one number: 0.666667 for 2/3."""
    spelt = label(round(ratio, 6))
    fractions = (round(ratio * parts) / parts for parts in range(1, 101))
    return next((value for value in fractions if label(round(value, 6)) == spelt), float(spelt))


def _modified(node: Node | None, plates: Cases) -> Cases:
    square = replace(plates, aspect_ratios=tuple(r for r in plates.aspect_ratios if r == 1))
    if node is None:
        return square
    if not isinstance(node.value, dict):
        return node.lookup({"square": square, "all": plates, "none": Cases((), (), ())})
    fields = node.fields((), _CASE_KEYS)
    cases = _cases(node, fields, plates)
    for key, value in fields.items():
        extra = [item for item in getattr(cases, key) if item not in getattr(plates, key)]
        if extra and not value.is_word("all"):
            raise value.error(f"{extra[0]} is not among the handbook's own {key}")
    return replace(cases, edges=tuple(edges for edges in cases.edges if edges in plates.edges))


def _decks(node: Node) -> Iterator[Deck]:
    decks: dict[Deck, set[str]] = {}
    for item in node.items(0, 100):
        fields = item.fields(("grid",), ("aspect", "poisson", "tables"))
        along, across = fields["grid"].pair("the intervals along the span and across it")
        nx, ny = along.whole(2, 40), across.whole(2, 40)
        if (nx - 1) * (ny + 1) > MOST_DECK_POINTS:
            raise fields["grid"].error(f"{nx} by {ny} has more than {MOST_DECK_POINTS} points")
        aspect = read_aspect(fields.get("aspect", replace(item, value=f"{ny}/{nx}")))
        poisson = read_poisson(fields["poisson"]) if "poisson" in fields else 0.0
        deck = Deck((nx, ny), _canonical(aspect), _canonical(poisson))
        decks.setdefault(deck, set()).update(_chosen(fields.get("tables"), FLEXIBILITY_TABLES, 1))
    for deck, tables in decks.items():
        yield replace(deck, tables=tuple(name for name in FLEXIBILITY_TABLES if name in tables))


def _floors(node: Node, folder: Path) -> Iterator[NamedFloor]:
    seen: dict[str, Any] = {}
    for item in node.items(0, 100):
        if isinstance(item.value, dict):
            fields = item.fields(("name", "floor"), ())
            name, root = fields["name"].text(), fields["floor"]
        else:
            path = item.value if isinstance(item.value, str) else item.text()
            path = path if os.path.lexists(folder / path) else path.replace("\\", "/")
            name, root = file_title(path), load(folder / path, "floor").in_system(item.units)
        floor = read_floor(root)
        title = root.entries().get("title")
        floor = replace(floor, title=floor.title if title and title.value else name)
        data = root.plain() | {"title": floor.title}
        data |= {"units": floor.units} if floor.units else {}
        if data in seen.values():
            continue
        safe = stem = slug(name) or "floor"
        while safe in seen:
            safe = f"{stem[:30]}-{len(seen) + 1}" if safe == stem else safe + "x"
        seen[safe] = data
        yield NamedFloor(safe, floor, data)
