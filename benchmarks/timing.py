"""Time a call, or a process and its children."""

import subprocess
import sys
from collections.abc import Callable
from statistics import median
from time import perf_counter
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")


class Usage(NamedTuple):
    seconds: float
    busy: float  # cores in use, on average
    megabytes: float  # of the largest process


def timed(function: Callable[..., T], *arguments: Any) -> tuple[T, float]:
    start = perf_counter()
    return function(*arguments), perf_counter() - start


# A child starts out as large as its parent, so a small process stands between us and it.
_METER = """
import os, subprocess, sys
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL)
_, status, used = os.wait4(child.pid, 0)
print(used.ru_utime + used.ru_stime, used.ru_maxrss)
sys.exit(bool(status))
"""


def python(*arguments: object, cwd: str | None = None) -> Usage:
    line = [sys.executable, *map(str, arguments)]
    start = perf_counter()
    done = subprocess.run([sys.executable, "-S", "-c", _METER, *line], cwd=cwd, capture_output=True)
    seconds = perf_counter() - start
    if done.returncode:
        raise RuntimeError(f"{line} failed:\n{done.stderr.decode()}")
    work, peak = map(float, done.stdout.split())
    return Usage(seconds, work / seconds, peak / (1e6 if sys.platform == "darwin" else 1e3))


def typical(*arguments: object, cwd: str | None = None) -> float:
    return median(python(*arguments, cwd=cwd).seconds for _ in range(5))


def report(what: str, figure: float, target: str = "", detail: str = "") -> None:
    """`target` is such as ">= 150"."""
    verdict = ""
    if target:
        sign, limit = target.split()
        met = figure >= float(limit) if sign == ">=" else figure <= float(limit)
        verdict = f"{target} {'met' if met else 'MISSED'}"
    print(f"{what:50}{figure:9.4g}  {verdict:16}{detail}", flush=True)
