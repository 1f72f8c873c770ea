"""Cut a config into workbooks, and those into batches of bounded size."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeVar

from platebook.publish.site import Site
from platebook.structure.catalogue import Cases, Config
from platebook.structure.plate import Plate, label

T = TypeVar("T")

# The most that one file or job holds. They keep workbooks small enough to mail, and memory flat.
_PLATES_A_VOLUME = 12  # with five edge points
_VOLUMES_A_BATCH = 3
_DESIGN_CASES_A_VOLUME = 2400
_DESIGN_CASES_A_LOOKUP = 7500

_MENU = {
    "index": "Find a plate",
    "use": "How to use",
    "notation": "Notation",
    "design": "Design tables",
    "stiffness": "Stiffness",
    "examples": "Examples",
    "methods": "Other methods",
    "floors": "Floors",
    "method": "Assumptions",
    "verification": "Verification",
    "errata": "Errata",
    "files": "Files",
}


class Task(NamedTuple):
    """A call of `tables.<maker>`, which takes a solver and the `arguments` and gives sections."""

    case: str  # for messages
    maker: str
    arguments: tuple[Any, ...] = ()


@dataclass(frozen=True)
class Volume:
    """One workbook. The page of its `chapter` lists its sections, if that page is a plain list."""

    name: str
    title: str
    tasks: tuple[Task, ...]
    chapter: str = ""
    ahead: tuple[Task, ...] = ()  # these only fill the solver's memory, in a quicker order


class Lookup(NamedTuple):
    title: str
    cases: Cases
    batches: tuple[str, ...]


class Plan:
    def __init__(self, config: Config) -> None:
        self.config = config
        self.design = list(_design_volumes(config.design))
        self.batches: dict[str, Sequence[Volume]] = {v.name: [v] for v, _ in self.design}
        self.batches |= {volume.name: [volume] for volume in _chapter_volumes(config)}
        for edges in config.plates.edges:
            runs = _runs(list(_plate_volumes(config, edges)), _VOLUMES_A_BATCH)
            self.batches |= {f"plates-{edges}{_part(k)}": run for k, run in enumerate(runs)}
        self.volumes = [volume for batch in self.batches.values() for volume in batch]
        self.listed = [name for name, batch in self.batches.items() if batch[0].chapter]
        self.lookups = dict(self._lookups())
        present = {*config.chapters, *(volume.chapter for volume in self.volumes)}
        absent = {"examples", "methods", "floors", "verification", "errata"} - present
        menu = tuple(item for item in _MENU.items() if item[0] not in absent)
        self.site = Site(config.title, config.edition, menu)

    @property
    def workbooks(self) -> dict[str, str]:
        titles = {name: lookup.title for name, lookup in self.lookups.items()}
        return titles | {volume.name: volume.title for volume in self.volumes}

    def _lookups(self) -> Iterator[tuple[str, Lookup]]:
        """One look-up workbook if it can hold everything, and else one for each design workbook."""
        if len(self.config.design) <= _DESIGN_CASES_A_LOOKUP:
            batches = tuple(volume.name for volume, _ in self.design)
            yield "lookup", Lookup("Slab calculator", self.config.design, batches)
            return
        for volume, cases in self.design:
            title = volume.title.replace("Design tables", "Slab calculator")
            yield volume.name.replace("design", "lookup"), Lookup(title, cases, (volume.name,))


def _runs(items: Sequence[T], most: int) -> list[Sequence[T]]:
    """Cut into the fewest runs of at most `most` items, of about equal length."""
    count = -(-len(items) // max(most, 1))
    step = -(-len(items) // count)
    return [items[start : start + step] for start in range(0, len(items), step)]


def _part(index: int) -> str:
    return f"-part{index + 1}" if index else ""


def _design_volumes(design: Cases) -> Iterator[tuple[Volume, Cases]]:
    runs = _runs(design.edges, _DESIGN_CASES_A_VOLUME // len(design.aspect_ratios))
    for poisson in design.poisson_ratios:
        for run in runs:
            name, title = f"design-nu{label(poisson)}", f"Design tables, ν = {label(poisson)}"
            if len(runs) > 1:
                name, title = f"{name}-{run[0]}-{run[-1]}", f"{title}, {run[0]} to {run[-1]}"
            tasks = tuple(
                Task(
                    f"design tables of {edges}, nu = {label(poisson)}",
                    "design.design_sections",
                    (edges, poisson, design.aspect_ratios),
                )
                for edges in run
            )
            cases = replace(design, edges=tuple(run), poisson_ratios=(poisson,))
            ahead = Task(f"design plates, nu = {label(poisson)}", "design.solve_ahead", (cases,))
            yield Volume(name, title, tasks, ahead=(ahead,)), cases


def _plate_volumes(config: Config, edges: str) -> Iterator[Volume]:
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
            yield Volume(name, title, tuple(t for p in plates for t in _plate_tasks(config, p)))


def _plate_tasks(config: Config, plate: Plate) -> Iterator[Task]:
    for model in config.models:
        arguments = plate, config.edge_points, model, plate in config.modified
        yield Task(f"{model} tables of {plate.name}", "stiffness.stiffness_sections", arguments)
    yield Task(f"grids of {plate.name}", "grids.grid_sections", (plate,))


def _chapter_volumes(config: Config) -> Iterator[Volume]:
    def chosen(chapter: str, *names: str) -> tuple[Task, ...]:
        tasks = (Task(f"the {n} chapter", f"chapters.{n}.{n}_sections") for n in names or [chapter])
        return tuple(tasks) if chapter in config.chapters else ()

    decks = tuple(
        Task("flexibility tables of a {} by {} grid".format(*d.grid), "marr.deck_sections", (d,))
        for d in config.flexibility
    )
    methods = chosen("methods", "flexibility", "concentrated", "simplified")
    checks = chosen("verification") + chosen("errata")
    first, *rest = _runs(decks, 2) if decks else [()]
    volumes = [
        Volume(
            "examples",
            "Worked examples",
            chosen("examples"),
            "examples",
        ),
        Volume("methods", "Other methods", (*methods, *first), "methods"),
        *(
            Volume(f"methods{_part(k)}", "Flexibility tables", tuple(run), "methods")
            for k, run in enumerate(rest, 1)
        ),
        Volume("checks", "Verification and errata", checks),
    ]
    for name, floor in ((named.name, named.floor) for named in config.floors):
        task = Task(f"floor {name}", "floor.floor_sections", (name, floor))
        volumes.append(Volume(f"floor-{name}", f"Floor: {floor.title}", (task,), "floors"))
    return (volume for volume in volumes if volume.tasks)
