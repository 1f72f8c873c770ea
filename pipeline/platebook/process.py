"""Settings for a process that is platebook's own. The public functions leave a caller's alone."""

import gc
import io
import os
import sys


def write_unicode() -> None:
    """Windows would write to a file or a pipe in an old code page, which has no Greek letters."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="replace")


def tune() -> None:
    """Call this before numpy is imported."""
    # The last digits change with the thread count, and one thread is quicker for small matrices.
    for library in ("OPENBLAS_NUM", "MKL_NUM", "OMP_NUM", "VECLIB_MAXIMUM"):
        os.environ[f"{library}_THREADS"] = "1"
    gc.set_threshold(200_000)  # imports and tables make many objects and little garbage
