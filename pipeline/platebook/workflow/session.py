"""What happens around the rules: read the config, claim the folder, and report."""

import json
import os
import shlex
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from platebook.errors import InputError
from platebook.inputs.config_file import read_config, resolved
from platebook.inputs.document import from_value, load
from platebook.paths import PACKAGE, SHIPPED
from platebook.process import outlive_readers, write_unicode
from platebook.publish.archive import replacing
from platebook.publish.release.journal import WORK, Journal
from platebook.publish.release.manifest import ZIP
from platebook.structure.catalogue import Config
from platebook.workflow.habits import changed, read_changes, refuse_repeats
from platebook.workflow.targets import Targets

FOLDER = "PLATEBOOK_FOLDER"
"""Tells a step where Snakemake runs. cmd.exe would leave a network share for the Windows folder."""

_claims: dict[Path, FileLock] = {}


def checked_config(path: Path, changes: Iterable[str] = (), units: str = "") -> Config:
    """Read a user's config, and refuse now any floor that the solver would refuse later.

    `changes` are --config's entries, and `units` are those of the floors that name none.
    """
    root = load(path, "config")
    if entries := read_changes(changes):
        root = changed(root, entries)
    if units and (floors := root.entries().get("floors")):
        root = changed(root, {"floors": floors.in_system(units)})
    config = read_config(root, path.parent)
    for named in config.floors:
        from platebook.mechanics.floors.converged import check_floor

        check_floor(named.floor)
    return stored_config(json.dumps(resolved(config)))


def default_config() -> Path:
    return Path("config.yaml") if Path("config.yaml").exists() else SHIPPED / "config.yaml"


def stored_config(text: str, source: str = "config") -> Config:
    """Read a resolved config, which no longer says where its files were."""
    return read_config(from_value(json.loads(text), source), Path())


def snakefile_targets(settings: Any) -> Targets:
    """Take Snakemake's config `settings`. A --configfile replaces config.yaml; none is merged.

    `platebook build` runs Snakemake in the work folder, and sets `stored` to the config there.
    """
    write_unicode()
    outlive_readers()
    os.environ[FOLDER] = os.getcwd()
    if not SHIPPED.is_relative_to(PACKAGE):  # a checkout, which need not be installed
        paths = [str(PACKAGE.parent), os.environ.get("PYTHONPATH", "")]
        os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    if stored := settings.config.get("stored"):
        return Targets(stored_config(Path(stored).read_text("utf-8")), Path())
    refuse_repeats(sys.argv)
    if len(files := settings.configfiles) > 1:
        raise InputError(f"--configfile: found {len(files)} files; give one")
    config = checked_config(files[0] if files else default_config(), settings.config_args or ())
    return Targets(config, Path("results", WORK))


def step_program() -> str:
    """Quote this Python for the shell. Snakemake's own quoting lets cmd.exe split at an &."""
    python = f'"{sys.executable}"' if os.name == "nt" else shlex.quote(sys.executable)
    return f"{python} -P -m platebook.workflow.steps"


def start(targets: Targets, afresh: bool = False) -> None:
    """Claim the output folder until this process ends, however it ends, and store the config."""
    if targets.out not in _claims:
        targets.work.mkdir(parents=True, exist_ok=True)
        lock = FileLock(targets.out / WORK / "lock", timeout=0, thread_local=False)
        try:
            lock.acquire()
        except Timeout:
            raise InputError(
                f"{targets.out}: this folder is in use by another build."
                " Wait for it to end, or build into another folder"
            ) from None
        _claims[targets.out] = lock
    with replacing(Path(targets.config)) as file:
        file.write(targets.text.encode())
    if afresh:
        targets.forget()


def finish(targets: Targets, asked: Iterable[str] = ()) -> None:
    """If the output folder holds the whole release, tidy up and say what to open."""
    out, journal = targets.out, Journal.read(targets.out)
    if not journal.holds(out, targets.digest):
        return
    targets.tidy()
    if missing := [name for name in asked if not Path(name).exists()]:
        raise InputError(f"the release is built, but {missing[0]} is no part of it")
    names = list(journal.sums)
    pages, books, data = (sum(n.endswith(e) for n in names) for e in (".html", ".xlsx", ".csv"))
    print(
        f"{out} holds {pages:,} pages, {books:,} workbooks and {data:,} CSV files.\n"
        f"  Open the handbook:    {out / 'handbook' / 'index.html'}\n"
        f"  Calculator in Excel:  {out / 'workbooks' / next(iter(targets.plan.lookups))}.xlsx\n"
        f"  All of it, to share:  {out / ZIP} ({(out / ZIP).stat().st_size / 1e6:.1f} MB)"
    )
