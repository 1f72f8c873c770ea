"""One entry point for each rule: python -m platebook.workflow.steps CONFIG OUTPUT LOG.

A step imports only what it uses, since each job is a new process.
"""

import gc
import json
import os
import pickle
import sys
import traceback
from collections.abc import Iterable, Iterator
from contextlib import redirect_stdout
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from filelock import FileLock

from platebook.errors import AccuracyError, InputError
from platebook.process import outlive_readers, tune, write_unicode
from platebook.publish.archive import replacing, write_zip
from platebook.workflow.session import FOLDER, stored_config
from platebook.workflow.targets import Targets

if TYPE_CHECKING:
    from platebook.structure.volumes import Task, Volume
    from platebook.tables.model import Section

Files = Iterator[tuple[str, bytes]]


class Step:
    def __init__(self, targets: Targets, output: Path) -> None:
        self.targets, self.plan, self.output = targets, targets.plan, output
        self.name = self.case = output.stem.rpartition("_")[0]

    def ahead(self) -> None:
        list(self._sections([[self.plan.ahead[self.name].task]]))
        self.output.touch()

    def solve(self) -> None:
        elsewhere = [job.task for job in self.plan.ahead.values()]
        volumes = self.plan.batches[self.name]
        tasks = ([task for task in v.ahead + v.tasks if task not in elsewhere] for v in volumes)
        with replacing(self.output) as file:
            for sections in self._sections(tasks):
                pickle.dump(sections, file)

    def pages(self) -> None:
        from platebook.publish.pages.calculator_page import calculator_data
        from platebook.publish.pages.render import section_page

        def files() -> Files:
            for volume, sections in self._solved([self.name]):
                for section in sections:
                    self.case = section.id
                    yield f"{section.id}.html", section_page(section, self.plan.site, volume.name)
                yield from calculator_data(sections)

        self._write((f"handbook/{name}", data) for name, data in files())

    def front(self) -> None:
        from platebook.publish.pages.contents import Listed
        from platebook.publish.pages.front import front_pages

        listed: dict[str, list[Listed]] = {}
        for volume, sections in self._solved(self.plan.listed):
            if volume.chapter:
                listed.setdefault(volume.chapter, []).extend(map(Listed.of, sections))
        pages = front_pages(self.plan.config, self.plan.site, listed, self.plan.workbooks)
        self._write((f"handbook/{name}", data) for name, data in pages)

    def workbooks(self) -> None:
        from platebook.publish.data import csv_file, listing
        from platebook.publish.release.writer import LISTING

        def files() -> Files:
            tables = []
            for volume, sections in self._solved([self.name]):
                if not volume.writer:
                    continue
                self.case = volume.name
                module, function = volume.writer.rsplit(".", 1)
                write = getattr(import_module(f"platebook.publish.excel.{module}"), function)
                book = write(sections, self.plan.site, volume.title)
                yield f"workbooks/{volume.name}.xlsx", book
                for section in (section for section in sections if section.tables):
                    tables += listing(section, volume.name)
                    yield f"data/{section.id}.csv", csv_file(section.tables)
            yield LISTING, json.dumps(tables).encode()

        self._write(files())

    def lookup(self) -> None:
        from platebook.publish.excel.lookup_book import lookup_workbook
        from platebook.tables.lookup import Offer, series
        from platebook.tables.wall_lookup import walls_in

        title, cases, batches = self.plan.lookups[self.name]
        found, walls = [], []
        for section in (section for _, part in self._solved(batches) for section in part):
            found += series(section)
            walls += walls_in(section)
        book = lookup_workbook(
            Offer.of(self.plan.config, cases), found, walls, self.plan.site, title
        )
        self._write([(f"workbooks/{self.name}.xlsx", book)])

    def release(self) -> None:
        from platebook.publish.release.writer import write_release

        targets, self.case = self.targets, "the release"
        parts = [Path(part) for part in targets.parts]
        config, generation = json.loads(targets.text), int(self.name)
        with FileLock(targets.work / "release.lock"):  # a killed build may leave this step running
            for remark in write_release(targets.out, parts, config, targets.digest, generation):
                print(remark, file=sys.stderr)
        self.output.touch()

    def _sections(self, runs: Iterable[Iterable["Task"]]) -> Iterator[list["Section"]]:
        from platebook.workflow.solving import Remembering, sections_of

        solver = Remembering(self.targets.work)
        for tasks in runs:
            sections = []
            for task in tasks:
                self.case = task.case
                print(task.case, flush=True)
                sections += sections_of(task, solver)
            yield sections
        print(f"{solver.solved} solved, {solver.reused} reused")

    def _solved(self, batches: Iterable[str]) -> Iterator[tuple["Volume", list["Section"]]]:
        for batch in batches:
            with open(self.targets.solved[batch], "rb") as file:
                for volume in self.plan.batches[batch]:
                    yield volume, pickle.load(file)
                    gc.collect()  # a workbook is full of cycles, and the next needs its memory
                    gc.freeze()  # what is left is mostly modules, which need no second look

    def _write(self, files: Iterable[tuple[str, bytes]]) -> None:
        with replacing(self.output) as file:
            write_zip(file, files)


def main(config: str, output: str, log: str) -> int:
    """The output's folder names the rule. Standard error reaches the user."""
    tune()
    write_unicode()
    outlive_readers()
    os.chdir(os.environ.get(FOLDER, "."))
    work = Path(config).parents[1]
    step = Step(Targets(stored_config(Path(config).read_text("utf-8")), work), Path(output))
    with open(log, "w", encoding="utf-8") as file, redirect_stdout(file):
        return _run(step, log)


def _run(step: Step, log: str) -> int:
    try:
        getattr(step, step.output.parent.name)()
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        reason = error if isinstance(error, InputError | AccuracyError | OSError) else repr(error)
        where = os.path.abspath(log)
        print(f"platebook: {step.case} failed: {reason}\n  Log: {where}", file=sys.stderr)
        traceback.print_exc(file=sys.stdout)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
