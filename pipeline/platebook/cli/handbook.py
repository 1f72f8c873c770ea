"""`platebook build` and `platebook init`."""

from argparse import Namespace
from logging import INFO, LogRecord
from pathlib import Path

from platebook.cli.options import AddParser, command, option, output_folder
from platebook.errors import InputError
from platebook.paths import SHIPPED

_FIRST_FILES = {
    "config.yaml": "examples/config.yaml",
    "floor.yaml": "examples/floor.yaml",
    "outline.yaml": "examples/outlines/slab-with-hole.yaml",
}


def add_commands(add: AddParser) -> None:
    about = "Build a handbook. Arguments after -- go to Snakemake."
    parser = command(add, "build", build, about, "config.yaml --out results -- -n")
    parser.add_argument(
        "config", nargs="?", type=Path, help="default: config.yaml here, or else the shipped one"
    )
    parser.add_argument("--out", type=Path, default=Path("results"), help="default: results")
    parser.add_argument("--cores", default="all", help="how many to use; default: all")

    parser = command(add, "init", init, "Write a commented config and example files.", "my-slabs")
    parser.add_argument("folder", nargs="?", type=Path, default=Path(), help="default: here")
    parser.add_argument("--slurm", action="store_true", help="write only the Slurm profile")


def build(options: Namespace) -> int:
    from platebook.publish.release.journal import WORK
    from platebook.workflow import session
    from platebook.workflow.targets import Targets

    cores = option(options, "cores")
    count = "all" if cores.is_word("all") else str(cores.whole(1, 4096))
    path = options.config or session.default_config()
    config = session.checked_config(path)
    targets = Targets(config, output_folder(options.out).resolve() / WORK)
    session.start(targets)
    print(f"Building {path} into {options.out}", flush=True)

    from snakemake.cli import main as snakemake
    from snakemake.logging import logger

    if not options.snakemake:
        logger.addFilter(_is_news)
    stored = Path(targets.config).relative_to(targets.work).as_posix()
    released = targets.is_released()
    try:
        snakemake([
            *options.snakemake,
            *(() if {"-c", "--cores"} & set(options.snakemake) else ("--cores", count)),
            *("--snakefile", str(SHIPPED / "Snakefile"), "--directory", str(targets.work)),
            *("--workflow-profile", str(SHIPPED / "profiles" / "default")),
            *("--config", f"stored={stored}"),
        ])  # fmt: skip
    except SystemExit as end:
        if end.code:
            return 2 if end.code == 2 else 1
    if released:  # Snakemake had nothing to do, and so has not said it
        session.finish(targets)
    return 0


def _is_news(record: LogRecord) -> bool:
    """Of Snakemake's running commentary, keep the progress and the trouble."""
    progress = str(getattr(record, "event", "")) == "progress"
    return progress or record.levelno > INFO or str(record.msg).startswith("Nothing to be done")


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
    print(f"Edit what you need, then run this in {options.folder.resolve()}: {run}")
