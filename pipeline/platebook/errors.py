"""The errors that a user can cause or act on."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Bad input. The message names the file, the key, the value and what is allowed."""


class AccuracyError(RuntimeError):
    """A case missed its stated accuracy at the finest resolution."""


@contextmanager
def reported() -> Iterator[None]:
    """End with one message and no traceback: status 2 for bad input, and 1 for a failure."""
    try:
        yield
    except (InputError, AccuracyError, OSError) as error:
        print(f"platebook: {error}", file=sys.stderr)
        raise SystemExit(2 if isinstance(error, InputError) else 1) from None
