"""Settings for a process that is platebook's own. The public functions leave a caller's alone."""

import ctypes
import gc
import io
import os
import sys
from collections.abc import Callable
from functools import partial
from typing import IO

_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3  # as in malloc.h


def write_unicode() -> None:
    """Windows would write to a file or a pipe in an old code page, which has no Greek letters."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="replace")


def outlive_readers() -> None:
    """Drop the output once its reader, such as `head`, has gone.

    Otherwise Snakemake's report of a failed job fails in turn, and it waits for that job for ever.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and "write" not in vars(stream):
            for name in ("write", "flush"):  # in place, since loggers already hold the streams
                setattr(stream, name, partial(_or_drop, stream, getattr(stream, name)))


def _or_drop(stream: IO[str], action: Callable[..., int | None], *text: str) -> int | None:
    try:
        return action(*text)
    except OSError:
        drop(stream)
        return action(*text)


def drop(stream: IO[str]) -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def tune() -> None:
    """Call this before numpy is imported."""
    # The last digits change with the thread count, and one thread is quicker for small matrices.
    for library in ("OPENBLAS_NUM", "MKL_NUM", "OMP_NUM", "VECLIB_MAXIMUM"):
        os.environ[f"{library}_THREADS"] = "1"
    gc.set_threshold(200_000)  # imports and tables make many objects and little garbage
    # glibc would hand each freed array back to the system, and fault its pages in again.
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_TRIM_THRESHOLD, 64 << 20)
        mallopt(_MMAP_THRESHOLD, 16 << 20)
