"""The files that a build must make.

Each is named by a hash of the cases, code and templates behind it. So a file that exists is up to
date, whatever its time says and however the last build ended.
"""

import json
import os
import shutil
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from platebook.inputs.config_file import resolved
from platebook.publish.release.journal import Journal
from platebook.structure.catalogue import Config
from platebook.workflow.digests import code, digest
from platebook.workflow.plan import Plan


class Targets:
    def __init__(self, config: Config, work: Path) -> None:
        self.work, self.out = work, Path(os.path.abspath(work)).parent
        self.plan = plan = Plan(config)
        self.text = json.dumps(resolved(config))
        self.config = self._name("config", "handbook", "json", self.text)
        self.solved = {
            name: self._name("solve", name, "pickle", code("solve"), volumes)
            for name, volumes in plan.batches.items()
        }
        self.ahead = {
            name: self._name("ahead", name, "done", code("solve"), job.task)
            for name, job in plan.ahead.items()
        }
        self.listed = [self.solved[name] for name in plan.listed]
        self.looked_up = {
            name: [self.solved[batch] for batch in lookup.batches]
            for name, lookup in plan.lookups.items()
        }

        def part(rule: str, name: str, step: str, sources: list[str], *more: object) -> str:
            names = [Path(source).name for source in sources]
            return self._name(rule, name, "zip", code(step), plan.site, names, more)

        self.parts = [
            part("front", "front", "pages", self.listed, code("solve"), self.text),
            *(part("lookup", n, "workbooks", files) for n, files in self.looked_up.items()),
            *(part("workbooks", n, "workbooks", [file]) for n, file in self.solved.items()),
            *(part("pages", n, "pages", [file]) for n, file in self.solved.items()),
        ]
        self.digest = digest(code("release"), [Path(file).name for file in self.parts])

    def ahead_of(self, batch: str, afresh: bool) -> list[str]:
        """A solved batch waits for nothing. Snakemake would run it again after any job it needs."""
        if os.path.exists(self.solved[batch]) and not afresh:
            return []
        return [self.ahead[name] for name, job in self.plan.ahead.items() if batch in job.batches]

    def is_released(self) -> bool:
        return Journal.read(self.out).holds(self.out, self.digest)

    @cached_property
    def release(self) -> str:
        """A new name whenever the output folder has drifted, so that the rule runs again."""
        journal = Journal.read(self.out)
        generation = journal.generation + (not journal.holds(self.out, self.digest))
        return (self.work / "release" / f"{generation}_{self.digest}.done").as_posix()

    def tidy(self) -> None:
        """Remove the intermediate files and logs of earlier configs, code and interruptions."""
        wanted = {Path(n).stem for n in (self.config, *self.solved.values(), *self.parts)}
        wanted |= {Path(name).stem for name in (self.release, *self.ahead.values())}
        old = [path for path in self.intermediates() if path.stem not in wanted]
        old += [path for path in self.work.glob("logs/*/*") if path.stem not in wanted]
        old += [path for path in self.cached() if path.parent.name != code("mechanics")]
        _remove([*old, *self.work.glob(".*.partial")])

    def forget(self) -> None:
        """Empty the cache, so that every plate is solved again."""
        _remove(self.cached())

    def intermediates(self) -> list[Path]:
        rules = ("config", "ahead", "solve", "front", "lookup", "workbooks", "pages", "release")
        return [path for rule in rules for path in self.work.glob(f"{rule}/*")]

    def cached(self) -> list[Path]:
        return list(self.work.glob("cache/*/*"))

    def _name(self, rule: str, name: str, suffix: str, *sources: object) -> str:
        return (self.work / rule / f"{name}_{digest(*sources)}.{suffix}").as_posix()


def _remove(paths: list[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            shutil.rmtree(path) if path.is_dir() else path.unlink()
