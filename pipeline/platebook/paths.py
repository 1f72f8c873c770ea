"""Where the Snakefile, templates, examples and printed tables are: in a wheel, or in a checkout."""

import os
from pathlib import Path


def absolute(path: str | Path) -> Path:
    """On Windows, resolving would turn a mapped drive into a UNC path, which cmd.exe refuses."""
    return Path(os.path.abspath(path)) if os.name == "nt" else Path(path).resolve()


PACKAGE = absolute(__file__).parent
SHIPPED = PACKAGE / "shipped" if (PACKAGE / "shipped").is_dir() else PACKAGE.parents[1]
