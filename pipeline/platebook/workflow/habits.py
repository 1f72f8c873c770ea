"""Snakemake's own arguments, where they need help: --config, targets, -F and deleting output."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from platebook.errors import InputError
from platebook.inputs.document import from_text, from_value
from platebook.inputs.node import Node
from platebook.publish.release.manifest import MANIFEST, SUMS, ZIP
from platebook.publish.release.writer import unchanged_files
from platebook.workflow.targets import Targets

_PUBLISHED = ("handbook", "workbooks", "data", MANIFEST, SUMS, ZIP)


def read_changes(entries: Iterable[str]) -> dict[str, Node]:
    """Read --config's KEY=VALUE entries from their text, in which 1.10 is not yet 1.1."""
    changes: dict[str, Node] = {}
    for entry in entries:
        key, equals, text = (part.strip() for part in entry.partition("="))
        if not (equals and key.isidentifier()):
            raise InputError(f"--config: found {entry[:60]!r}; expected KEY=VALUE")
        value = text
        if key not in ("title", "edition") or text[:1] in "\"'":
            value = from_text(f"{key}: {text}", "--config").plain()[key]
        node = from_value(value, "--config", key)
        if changes.setdefault(key, node) != node:
            raise node.error("this is given twice, in different ways; keep one")
    return changes


def changed(root: Node, changes: dict[str, Node]) -> Node:
    """As in any Snakemake workflow, a mapping is merged with the file's, and the rest replaces."""
    entries = dict(root.entries())
    for key, node in changes.items():
        old = entries.get(key)
        is_merged = old and isinstance(old.value, dict) and isinstance(node.value, dict)
        entries[key] = changed(old, node.entries()) if old and is_merged else node
    return replace(root, value=entries)


def refuse_repeats(line: Sequence[str]) -> None:
    """Snakemake would keep only the last."""
    for flags in ("--config", "-C"), ("--configfile", "--configfiles"):
        if sum(word.partition("=")[0] in flags for word in line) > 1:
            raise InputError(f"{flags[0]} is given twice; give it once, with all its values")


def published_targets(words: Iterable[str], targets: Targets) -> list[str]:
    """Return the words of a command line that name a part of the release.

    These files are no rule's output, since Snakemake would remove them before each build.
    """

    def is_published(name: str) -> bool:
        path = Path(os.path.abspath(name))
        inside = any(path.is_relative_to(targets.out / top) for top in _PUBLISHED)
        return path == targets.out or (inside and (path.exists() or not targets.is_released()))

    return sorted(filter(is_published, set(words)))


def forces_solving(settings: Any) -> bool:
    """Whether Snakemake's DAG `settings` hold -F, or force the rule `solve` or one of its files."""
    forced = [*settings.forcerun, *(settings.targets if settings.forcetargets else ())]
    return settings.forceall or any("solve" in Path(name).parts[-2:] for name in forced)


def doomed_files(line: Sequence[str], targets: Targets) -> list[str]:
    """Return what --delete-all-output removes, if the command `line` holds it.

    That is all we made but the logs, and files that the user has changed.
    """
    if not any(word.startswith("--delete-a") for word in line):  # or any abbreviation of it
        return []
    paths = [*unchanged_files(targets.out), *targets.intermediates(), *targets.cached()]
    return sorted(Path(os.path.relpath(path)).as_posix() for path in paths if path.is_file())
