"""Time a call, or a process and its children."""

import subprocess
import sys
from collections.abc import Callable
from statistics import median
from time import perf_counter, process_time
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")


class Usage(NamedTuple):
    seconds: float  # by the clock
    work: float  # CPU seconds, which other programs disturb less
    megabytes: float  # of the largest process
    printed: str


def timed(function: Callable[..., T], *arguments: Any) -> tuple[T, float]:
    """Return the result and the CPU seconds."""
    start = process_time()
    return function(*arguments), process_time() - start


# A child starts out as large as its parent, so a small process stands between us and it.
_METER = """
import os, resource, subprocess, sys
if cap := int(sys.argv[1]):
    resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
_, status, used = os.wait4(subprocess.Popen(sys.argv[2:]).pid, 0)
print(f"\\n{used.ru_utime + used.ru_stime} {used.ru_maxrss}", end="")
sys.exit(os.waitstatus_to_exitcode(status))
"""


def python(*arguments: object, cap: int = 0, status: int = 0, **options: Any) -> Usage:
    """Run Python, with at most `cap` bytes of address space. `options` go to `subprocess.run`."""
    line = [sys.executable, *map(str, arguments)]
    start = perf_counter()
    meter = [sys.executable, "-S", "-c", _METER, str(cap)]
    done = subprocess.run([*meter, *line], capture_output=True, text=True, **options)
    seconds = perf_counter() - start
    if done.returncode != status:
        raise RuntimeError(f"{line} ended with status {done.returncode}:\n{done.stderr}")
    printed, _, figures = done.stdout.rpartition("\n")
    work, peak = map(float, figures.split())
    return Usage(seconds, work, peak / (1e6 if sys.platform == "darwin" else 1e3), printed)


def typical(*arguments: object, cwd: str | None = None) -> float:
    return median(python(*arguments, cwd=cwd).work for _ in range(5))


def report(what: str, figure: float, target: str = "", detail: str = "") -> None:
    """`target` is such as ">= 150"."""
    verdict = ""
    if target:
        sign, limit = target.split()
        met = figure >= float(limit) if sign == ">=" else figure <= float(limit)
        verdict = f"{target} {'met' if met else 'MISSED'}"
    print(f"{what:62}{figure:9.4g}  {verdict:16}{detail}", flush=True)
