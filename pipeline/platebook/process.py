"""Settings for a process that is platebook's own. The public functions leave a caller's alone."""

import gc
import os


def tune() -> None:
    """Call this before numpy is imported."""
    # The last digits change with the thread count, and one thread is quicker for small matrices.
    for library in ("OPENBLAS_NUM", "MKL_NUM", "OMP_NUM", "VECLIB_MAXIMUM"):
        os.environ[f"{library}_THREADS"] = "1"
    gc.set_threshold(200_000)  # imports and tables make many objects and little garbage
