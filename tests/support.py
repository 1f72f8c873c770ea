import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from platebook.inputs.document import load
from platebook.publish.excel.sheets import workbook
from platebook.publish.site import Site
from platebook.tables.model import Section, Text

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT / "tests" / "data"
FLOORS = ROOT / "examples" / "floors"
FORMAT1 = DATA / "format1"
ONE_CASE = "edges: CSSS\naspect_ratios: 1\npoisson_ratios: 0.2\nchapters: none\nflexibility: []\n"


def environment(**more):
    return os.environ | {"PYTHONPATH": str(ROOT / "pipeline")} | more


def command(*arguments):
    return [sys.executable, "-m", "platebook", *map(str, arguments)]


def platebook(*arguments, status=0, env=None, **more):
    """Run the command in a new process, and check its exit status."""
    done = subprocess.run(
        command(*arguments), capture_output=True, encoding="utf-8", env=env or environment(), **more
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done


def published_files(folder):
    paths = (path for path in sorted(folder.rglob("*")) if ".build" not in path.parts)
    return {p.relative_to(folder).as_posix(): p.read_bytes() for p in paths if p.is_file()}


def small_workbook(title):
    return workbook([Section("one", title, "one", (Text("Nothing"),))], Site("platebook"), title)


def example(name, **changes):
    return load(FLOORS / f"{name}.yaml", "floor").plain() | changes


def program(*names):
    """Find a program, or skip the test. CI requires them all."""
    if found := next(filter(None, map(shutil.which, names)), None):
        return found
    stop = pytest.fail if os.environ.get("PLATEBOOK_REQUIRE_PROGRAMS") else pytest.skip
    stop(f"{names[0]} is not installed")
