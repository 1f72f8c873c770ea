"""The command and the workflow."""

import json
import os
import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.timing import Usage, python, report, typical
from platebook.paths import SHIPPED

FIRST_RELEASE = "32d690b"
_RATIOS = [0.5, "4/7", "2/3", 0.8, 1, 1.1, 1.25, 1.5, 1.75, 2]


def commands() -> None:
    imports = typical("-c", "import pandas, scipy.linalg")
    for words in ("table CCCC", "table CCFC --csv", "plate CCFC", "plate CCFC --csv"):
        seconds = typical("-m", "platebook", *words.split(), "--poisson", 0.2)
        report(
            f"platebook {words}, over the imports", seconds / imports, "<= 2", f"{seconds:.2f} s"
        )


def _build(folder: str, config: dict | None = None) -> Usage:
    path = Path(folder, "config.yaml") if config else SHIPPED / "config.yaml"
    if config:
        path.write_text(json.dumps(config))
    return python("-m", "platebook", "build", path, "--out", Path(folder, "out"), "--cores", 2)


def _first_release() -> Usage:
    """Build the first release's handbook from its own source, which git must hold."""
    with TemporaryDirectory() as folder:
        archive = Path(folder, "source.zip")
        subprocess.run(["git", "archive", "-o", archive, FIRST_RELEASE], cwd=SHIPPED, check=True)
        shutil.unpack_archive(archive, folder)
        own = os.environ | {"PYTHONPATH": str(Path(folder, "pipeline"))}
        words = "-m platebook build config.yaml --out out --cores 2"
        return python(*words.split(), cwd=folder, env=own)


def handbook() -> None:
    with TemporaryDirectory() as folder:
        cold, old = _build(folder), _first_release()
        detail = f"{cold.seconds:.0f} s and {old.seconds:.0f} s"
        what = f"Shipped handbook, over {FIRST_RELEASE}'s"
        report(what, cold.seconds / old.seconds, "<= 2", detail)
        detail = f"{cold.work:.0f} s and {old.work:.0f} s"
        report("  the same in CPU time", cold.work / old.work, "<= 2", detail)
        size = next(Path(folder, "out").glob("*.zip")).stat().st_size
        report("  its zip, MB", size / 1e6, "<= 60")
        report("  cores busy, of two", cold.work / cold.seconds, ">= 1.5")
        report("  largest process, MB", cold.megabytes, "<= 1000")
        idle = typical("-m", "platebook", "build", "--out", "out", cwd=folder)
        Path(folder, "Snakefile").write_text("rule all:\n    input: []\n")
        start = typical("-m", "snakemake", "--cores", 1, "--dry-run", cwd=folder)
        report("  nothing to do, over Snakemake's start-up", idle / start, "<= 2", f"{idle:.2f} s")


def build_growth() -> None:
    """Memory grows until a batch is full, so the smaller build is of one full batch."""
    used = []
    for count in 20, 200:
        ratios = [0.5 * 4 ** (k / (count - 1)) for k in range(count)]
        config = {"edges": "CCFC", "aspect_ratios": ratios, "poisson_ratios": [0, 0.2, 0.3]}
        with TemporaryDirectory() as folder:
            used.append(_build(folder, config | {"chapters": "none", "flexibility": []}))
    few, many = used
    detail = f"{few.seconds:.0f} s for 60 plates, {many.seconds:.0f} s for 600"
    report("Ten times the cases: time", many.seconds / few.seconds, "<= 12", detail)
    detail = f"{few.megabytes:.0f} MB and {many.megabytes:.0f} MB"
    report("  largest process", many.megabytes / few.megabytes, "<= 1.1", detail)


def catalogue() -> None:
    config = {"edges": "all", "aspect_ratios": _RATIOS, "poisson_ratios": [0, 0.2, 0.3]}
    with TemporaryDirectory() as folder:
        used = _build(folder, config | {"models": ["converged", "classic"]})
        report("Full catalogue, minutes", used.seconds / 60, detail=f"{used.megabytes:.0f} MB")
        for pattern in ("handbook/*.html", "workbooks/*", "data/*", "*.zip"):
            sizes = [path.stat().st_size / 1e6 for path in Path(folder, "out").glob(pattern)]
            detail = f"{len(sizes):,} files, the largest {max(sizes):.1f} MB"
            report(f"  {pattern}, MB", sum(sizes), detail=detail)
