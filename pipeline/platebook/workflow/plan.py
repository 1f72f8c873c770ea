"""What one config builds: its batches of workbooks, its calculators and its menu."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from platebook.publish.site import Site
from platebook.structure.catalogue import Cases, Config
from platebook.structure.kinds import KINDS
from platebook.structure.volumes import WALL_CALCULATOR, Task, Volume

_DESIGN_CASES_A_LOOKUP = 7500  # more would make a workbook too large to mail
_FIRST = (("index", "Start"), ("use", "How to use"), ("notation", "Notation"))
_LAST = (
    *(("stiffness", "Appendix A"), ("appendix-b", "Appendix B")),
    *(("method", "Assumptions"), ("files", "Files")),
)


class Lookup(NamedTuple):
    title: str
    cases: Cases
    batches: tuple[str, ...]


class Ahead(NamedTuple):
    task: Task
    batches: list[str]  # that wait for it


class Plan:
    def __init__(self, config: Config) -> None:
        self.config = config
        volumes: dict[str, Volume] = {}
        pages = set()
        for page, volume in _volumes(config):
            pages.add(page)
            if first := volumes.get(volume.name):
                volume = replace(first, tasks=first.tasks + volume.tasks)
            volumes[volume.name] = volume
        self.volumes = list(volumes.values())
        self.batches: dict[str, list[Volume]] = {}
        for volume in self.volumes:
            self.batches.setdefault(volume.batch or volume.name, []).append(volume)
        self.ahead = dict(self._ahead())
        self.listed = [
            name for name, batch in self.batches.items() if any(v.chapter for v in batch)
        ]
        self.lookups = dict(self._lookups())
        menu = ((name, kind.menu) for name, kind in KINDS.items() if name in pages and kind.menu)
        self.site = Site(config.title, config.edition, (*_FIRST, *menu, *_LAST))

    @property
    def workbooks(self) -> dict[str, str]:
        titles = {name: lookup.title for name, lookup in self.lookups.items()}
        return titles | {volume.name: volume.title for volume in self.volumes if volume.writer}

    def _ahead(self) -> Iterator[tuple[str, Ahead]]:
        """What several batches would each solve ahead is a job of its own."""
        users: dict[Task, list[str]] = {}
        for name, batch in self.batches.items():
            for task in (task for volume in batch for task in volume.ahead):
                users.setdefault(task, []).append(name)
        shared = (Ahead(task, names) for task, names in users.items() if len(names) > 1)
        return ((f"part{k}", job) for k, job in enumerate(shared, 1))

    def _lookups(self) -> Iterator[tuple[str, Lookup]]:
        """One look-up workbook if it can hold everything, and else one for each design workbook."""
        design = list(KINDS["design"].volumes(self.config))
        walls = (WALL_CALCULATOR,) * (WALL_CALCULATOR in self.batches)
        if len(self.config.design) <= _DESIGN_CASES_A_LOOKUP:
            batches = tuple(volume.name for volume in design) + walls
            yield "lookup", Lookup("Slab calculator", self.config.design, batches)
            return
        for volume in design:
            assert volume.cases
            title = volume.title.replace("Design tables", "Slab calculator")
            lookup = Lookup(title, volume.cases, (volume.name, *walls))
            yield volume.name.replace("design", "lookup"), lookup


def _volumes(config: Config) -> Iterator[tuple[str, Volume]]:
    """Yield each volume that the config asks for, with the page that leads to it."""
    for name, kind in KINDS.items():
        if name in config.chapters or not kind.optional:
            page = kind.listed_in or name
            for volume in kind.volumes(config):
                yield page, replace(volume, chapter=page if KINDS[page].lead else "")
