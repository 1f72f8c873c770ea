"""Cut a config's cases into tasks, those into workbooks, and those into batches of bounded size."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any, NamedTuple, TypeVar

from platebook.structure.catalogue import Cases, Config
from platebook.structure.named_loads import DESIGN_LOADS, GRID_LOADS
from platebook.structure.plate import Plate, label

T = TypeVar("T")

WALL_CALCULATOR = "wall-calculator"  # its page and its batch
_GRIDS, _CARRY_OVER = "grid_tables.grid_sections", "carry_over.carry_over_sections"

# The most that one file or job holds. They keep workbooks small enough to mail, and memory flat.
_PLATES_A_VOLUME = 12  # with five edge points
_VOLUMES_A_BATCH = 6  # each batch starts three processes
_DESIGN_CASES_A_VOLUME = 2400  # with the usual loads
_POISSONS_AT_ONCE = 4


class Task(NamedTuple):
    """A call of `tables.<maker>`, which takes a solver and the `arguments` and gives sections."""

    case: str  # for messages
    maker: str
    arguments: tuple[Any, ...] = ()


@dataclass(frozen=True)
class Volume:
    """One workbook."""

    name: str
    title: str
    tasks: tuple[Task, ...]
    chapter: str = ""  # the kind whose page lists its sections, if that page is a plain list
    # These only fill the solver's memory, in a quicker order. So no file's hash includes them.
    ahead: tuple[Task, ...] = field(default=(), repr=False)
    batch: str = ""  # volumes of one batch are one job; by default each is its own
    cases: Cases | None = None  # of a volume of design patterns
    writer: str = "sheets.workbook"  # in publish.excel; takes sections, site and title; or empty


Cutter = Callable[[Config], Iterator[Volume]]


def by_design_pattern(
    name: str, title: str, maker: str, ahead: str = "", loaded: bool = False
) -> Cutter:
    """One section for each design pattern and Poisson ratio, and a workbook for each ratio.

    `maker` takes the edges, ν and the aspect ratios, and if `loaded` the design loads.
    `ahead` takes the cases of a few volumes that differ only in ν, and some design loads.
    """

    def volumes(config: Config) -> Iterator[Volume]:
        design = config.design
        more = (config.design_loads,) if loaded else ()
        weight = max(len(config.design_loads) / len(DESIGN_LOADS), 1) if loaded else 1
        runs = _runs(design.edges, int(_DESIGN_CASES_A_VOLUME / weight / len(design.aspect_ratios)))
        for poisson in design.poisson_ratios:
            for run in runs:
                nu, aspects = label(poisson), design.aspect_ratios
                ends = (run[0], run[-1]) if len(runs) > 1 else ()
                cases = replace(design, edges=tuple(run), poisson_ratios=(poisson,))
                arguments = poisson, aspects, *more
                yield Volume(
                    "-".join([name, f"nu{nu}", *ends]),
                    f"{title}, ν = {nu}" + f", {' to '.join(ends)}" * bool(ends),
                    tuple(
                        Task(f"{title.lower()} of {e}, nu = {nu}", maker, (e, *arguments))
                        for e in run
                    ),
                    ahead=tuple(_design_ahead(config, cases, ahead)) if ahead else (),
                    batch="" if ahead else "-".join([name, *ends]),  # the others are quick
                    cases=cases,
                )

    return volumes


def _design_ahead(config: Config, cases: Cases, maker: str) -> Iterator[Task]:
    """The loads that cover the whole plate share a mesh, and so a task. Each other has its own."""
    runs = _runs(config.design.poisson_ratios, _POISSONS_AT_ONCE)
    poissons = next(tuple(run) for run in runs if cases.poisson_ratios[0] in run)
    loads = config.design_loads
    smooth = tuple(load for load in loads if all(part.covers(1, 1) for part in load.on(1.0)))
    for alike in filter(None, [smooth, *((load,) for load in loads if load not in smooth)]):
        case = f"design plates under {', '.join(load.name for load in alike)}"
        yield Task(case, maker, (replace(cases, poisson_ratios=poissons), alike))


def whole(name: str, title: str, *makers: str, writer: str = Volume.writer) -> Cutter:
    """One workbook of chapters that do not depend on the config's cases."""
    tasks = tuple(Task(f"the {maker.split('.')[-2]} chapter", maker) for maker in makers)
    return lambda config: iter([Volume(name, title, tasks, batch="chapters", writer=writer)])


def plate_volumes(config: Config) -> Iterator[Volume]:
    volumes = [volume for edges in config.plates.edges for volume in _of_pattern(config, edges)]
    for k, run in enumerate(_runs(volumes, _VOLUMES_A_BATCH) if volumes else []):
        first = replace(run[0], ahead=_plates_ahead(config, run))
        yield from (replace(volume, batch=f"plates{_part(k)}") for volume in (first, *run[1:]))


def _plates_ahead(config: Config, volumes: Sequence[Volume]) -> tuple[Task, ...]:
    tasks = [task for volume in volumes for task in volume.tasks]
    plates = tuple(task.arguments[0] for task in tasks if task.maker == _GRIDS)
    carried = tuple(task.arguments[:2] for task in tasks if task.maker == _CARRY_OVER)
    ratios = config.plates.aspect_ratios
    return (
        Task("stiffnesses", "ahead.stiffnesses", (plates, config.edge_points)),
        *[Task("carry-over", "ahead.carry_overs", (carried, ratios))] * bool(carried),
    )


def _of_pattern(config: Config, edges: str) -> Iterator[Volume]:
    most = min(_PLATES_A_VOLUME, _PLATES_A_VOLUME * 25 // config.edge_points**2)
    runs = _runs(config.plates.aspect_ratios, most)
    for poisson in config.plates.poisson_ratios:
        for run in runs:
            name = f"plates-{edges}-nu{label(poisson)}"
            title = f"Stiffness, load functions and grids: {edges}, ν = {label(poisson)}"
            if len(runs) > 1:
                name += f"-r{label(run[0])}-{label(run[-1])}"
                title += f", b/a = {label(run[0])} to {label(run[-1])}"
            plates = [Plate(edges, aspect, poisson) for aspect in run]
            tasks = [task for plate in plates for task in _plate_tasks(config, plate)]
            if run is runs[0] and edges in config.carry_over:
                arguments = edges, poisson, config.plates.aspect_ratios
                tasks.insert(0, Task(f"carry-over of {edges}", _CARRY_OVER, arguments))
            yield Volume(name, title, tuple(tasks))


def _plate_tasks(config: Config, plate: Plate) -> Iterator[Task]:
    for model in config.models:
        arguments = plate, config.edge_points, model, plate in config.modified, config.models
        maker = "stiffness_tables.stiffness_sections"
        yield Task(f"{model} tables of {plate.name}", maker, arguments)
    loads = (*GRID_LOADS, *(load for load in config.design_loads if load not in DESIGN_LOADS))
    yield Task(f"grids of {plate.name}", _GRIDS, (plate, loads))


def wall_volumes(config: Config) -> Iterator[Volume]:
    if not (walls := config.walls):
        return
    for edges, poisson in product(walls.edges, walls.poisson_ratios):
        about = f"{edges}, ν = {label(poisson)}"
        arguments = edges, poisson, walls.aspect_ratios, walls.loads
        task = Task(f"walls {about}".replace("ν", "nu"), "wall_tables.wall_sections", arguments)
        name = f"walls-{edges}-nu{label(poisson)}"
        yield Volume(name, f"Walls: {about}", (task,), batch=f"walls-nu{label(poisson)}")


def wheel_volumes(config: Config) -> Iterator[Volume]:
    if not (wheels := config.wheels):
        return
    for poisson in wheels.poisson_ratios:
        nu, arguments = label(poisson), (poisson, wheels.aspect_ratios, wheels.sides)
        tasks = tuple(
            Task(f"wheels on {e}, nu = {nu}", "wheel_tables.wheel_sections", (e, *arguments))
            for e in wheels.edges
        )
        yield Volume(f"wheels-nu{nu}", f"Wheel loads, ν = {nu}", tasks, batch="wheels")


def tank_volumes(config: Config) -> Iterator[Volume]:
    if not (tanks := config.tanks):
        return
    for family in tanks.families():
        name, words = family[0].family_id.replace("tank", "tanks"), family[0].family_words
        case, arguments = f"tanks with a {words}".replace("ν", "nu"), (tuple(family), tanks.loads)
        task = Task(case, "tank_tables.tank_sections", arguments)
        yield Volume(name, f"Tanks: {words}", (task,), batch=f"tanks-nu{label(family[0].poisson)}")


def wall_calculator_volumes(config: Config) -> Iterator[Volume]:
    if walls := config.calculator_walls:
        arguments = walls.edges, walls.aspect_ratios
        task = Task("the calculators' walls", "wall_lookup.wall_calculator_sections", arguments)
        yield Volume(WALL_CALCULATOR, "Wall calculator", (task,), writer="")


def deck_volumes(config: Config) -> Iterator[Volume]:
    """Marr's tables. The first two decks share the workbook of the other methods."""
    maker = "marr_tables.deck_sections"
    case = "flexibility tables of a {} by {} grid"
    decks = [Task(case.format(*deck.grid), maker, (deck,)) for deck in config.flexibility]
    for k, run in enumerate(_runs(decks, 2) if decks else []):
        yield Volume(f"methods{_part(k)}", "Flexibility tables" if k else "Other methods", (*run,))


def floor_volumes(config: Config) -> Iterator[Volume]:
    for name, floor in ((named.name, named.floor) for named in config.floors):
        task = Task(f"floor {name}", "floor_report.floor_sections", (name, floor))
        yield Volume(f"floor-{name}", f"Floor: {floor.title}", (task,))


def _runs(items: Sequence[T], most: int) -> list[Sequence[T]]:
    """Cut into the fewest runs of at most `most` items, of about equal length."""
    count = -(-len(items) // max(most, 1))
    step = -(-len(items) // count)
    return [items[start : start + step] for start in range(0, len(items), step)]


def _part(index: int) -> str:
    return f"-part{index + 1}" if index else ""
