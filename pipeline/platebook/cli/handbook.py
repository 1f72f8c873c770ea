"""`platebook build` and `platebook init`."""

import sys
from argparse import ArgumentParser, Namespace
from logging import INFO, LogRecord
from pathlib import Path

from platebook.cli.options import AddParser, add_units, command, option, output_folder, system
from platebook.errors import InputError
from platebook.paths import SHIPPED, absolute
from platebook.process import outlive_readers

_FIRST_FILES = {
    "config.yaml": "examples/config.yaml",
    "floor.yaml": "examples/floor.yaml",
    "outline.yaml": "examples/outlines/slab-with-hole.yaml",
}
_ECHOES = ("exit status 1.", "Exiting because a job", "At least one job did not complete")
"""Snakemake's words for a step that has already said why it failed. They would bury the reason."""
_OURS = {
    ("--configfile", "--configfiles"): "name the config before the --",
    ("--directory", "-d"): "use --out before the --",
    ("--snakefile", "-s"): "run snakemake for another workflow",
    ("--workflow-profile",): "use --profile",
}


def add_commands(add: AddParser) -> None:
    about = "Build a handbook. Arguments after -- go to Snakemake."
    parser = command(add, "build", build, about, "config.yaml --out results -- -n")
    parser.add_argument(
        "config", nargs="?", type=Path, help="default: config.yaml here, or else the shipped one"
    )
    parser.add_argument("--out", type=Path, default=Path("results"), help="default: results")
    parser.add_argument("--cores", default="all", help="how many to use; default: all")
    add_units(parser, "floors that name none")

    parser = command(add, "init", init, "Write a commented config and example files.", "my-slabs")
    parser.add_argument("folder", nargs="?", type=Path, default=Path(), help="default: here")
    parser.add_argument("--slurm", action="store_true", help="write only the Slurm profile")


def build(options: Namespace) -> int:
    from platebook.publish.release.journal import WORK
    from platebook.workflow import session
    from platebook.workflow.targets import Targets

    passed, changes = _passed_on(options)
    cores = option(options, "cores")
    count = "all" if cores.is_word("all") else str(cores.whole(1, 4096))
    path = options.config or session.default_config()
    config = session.checked_config(path, changes, system(options))
    targets = Targets(config, absolute(output_folder(options.out)) / WORK)
    outlive_readers()
    session.start(targets)
    print(f"Building {path} into {options.out}", flush=True)

    from snakemake.cli import main as snakemake
    from snakemake.logging import logger

    if not passed:
        logger.addFilter(_is_news)
    stored = Path(targets.config).relative_to(targets.work).as_posix()
    released = targets.is_released()
    sys.argv[1:] = [  # where the Snakefile can see them too
        *passed,
        *("--cores", count, "--snakefile", str(SHIPPED / "Snakefile")),
        *("--directory", str(targets.work)),
        *("--workflow-profile", str(SHIPPED / "profiles" / "default")),
        *("--config", f"stored={stored}"),
    ]
    try:
        snakemake(sys.argv[1:])
    except SystemExit as end:
        if end.code:
            return 2 if end.code == 2 else 1
    if released:  # Snakemake had nothing to do, and so has not said it
        session.finish(targets)
    return 0


def _passed_on(options: Namespace) -> tuple[list[str], list[str]]:
    """Split what follows -- into Snakemake's arguments and --config's entries.

    The command sets some arguments itself, and would silently undo the user's.
    """
    parser = ArgumentParser("platebook build --", add_help=False, allow_abbrev=False)
    parser.add_argument("--config", "-C", nargs="*", action="extend", default=[])
    parser.add_argument("--cores", "-c", nargs="?", const="all")
    for flags in _OURS:
        parser.add_argument(*flags, dest=flags[0], nargs="*")
    found, passed = parser.parse_known_args(options.snakemake)
    for (flag, *_), advice in _OURS.items():
        if getattr(found, flag) is not None:
            raise InputError(f"command line: `platebook build` sets {flag} itself; {advice}")
    if found.cores and "cores" in options.given and found.cores != options.cores:
        raise InputError("command line: --cores is given twice, before and after --; keep one")
    options.cores = found.cores or options.cores
    return passed, found.config


def _is_news(record: LogRecord) -> bool:
    """Of Snakemake's running commentary, keep the progress and the trouble."""
    event, text = str(getattr(record, "event", "")), str(record.msg)
    if event == "job_error" or any(words in text for words in _ECHOES):
        return False
    return event == "progress" or record.levelno > INFO or text.startswith("Nothing to be done")


def init(options: Namespace) -> None:
    files = {"slurm/config.yaml": "profiles/slurm/config.yaml"} if options.slurm else _FIRST_FILES
    paths = {output_folder(options.folder) / name: SHIPPED / files[name] for name in files}
    for path, source in paths.items():
        if path.exists() and not (path.is_file() and path.read_bytes() == source.read_bytes()):
            raise InputError(f"{path} already exists; move it away, or name another folder")
    for path, source in paths.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(source.read_bytes())
        print(f"Wrote {path}")
    run = "platebook build" + " -- --profile slurm" * options.slurm
    print(f"Edit what you need, then run this in {absolute(options.folder)}: {run}")
