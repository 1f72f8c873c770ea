"""Solve a sample of a release's cases again, from the config in its manifest."""

import json
from functools import cache
from itertools import zip_longest
from random import Random

from platebook.publish.data import csv_file
from platebook.publish.release.compare import Change, file_changes
from platebook.publish.release.reader import Release
from platebook.structure.volumes import Task
from platebook.tables.model import directly
from platebook.workflow.plan import Plan
from platebook.workflow.session import stored_config
from platebook.workflow.solving import sections_of


def recomputed(release: Release, count: int | None) -> tuple[int, list[Change]]:
    """Return how many tables were solved, and how they differ from the release's.

    The sample takes each kind of table in turn. It follows from the checksums, so it repeats.
    """
    plan = Plan(
        stored_config(json.dumps(release.manifest.get("config")), f"{release.path}: config")
    )
    kinds: dict[str, list[Task]] = {}
    for task in (task for volume in plan.volumes for task in volume.tasks):
        kinds.setdefault(task.maker, []).append(task)
    for tasks in kinds.values():
        Random(repr(release.sums)).shuffle(tasks)
    sample = [task for turn in zip_longest(*kinds.values()) for task in turn if task][:count]
    changes: list[Change] = []
    tables, solve = 0, cache(directly)
    for section in (section for task in sample for section in sections_of(task, solve)):
        name = f"data/{section.id}.csv"
        stored = release.read(name) if name in release.sums else None
        tables += len(section.tables)
        changes += file_changes(stored, csv_file(section.tables), name)
    return tables, changes
