"""Short hashes of what each step's result depends on."""

from functools import cache
from hashlib import sha256
from pathlib import Path

from platebook.paths import PACKAGE, SHIPPED
from platebook.publish.release.manifest import versions

_MECHANICS = ("structure", "mechanics")
_PRINTED = ("reference", "examples/floor.yaml", "examples/floors", "examples/outlines")
_RENDERING = tuple(f"publish/{path.name}" for path in sorted(PACKAGE.glob("publish/*.py")))
_SOURCES = {
    "mechanics": _MECHANICS,
    "solve": (*_MECHANICS, "inputs", "tables", "workflow", *_PRINTED),
    "pages": (*_RENDERING, "publish/pages", "templates"),
    "workbooks": (*_RENDERING, "publish/excel"),
    "release": ("publish/archive.py", "publish/release"),
}


def digest(*values: object) -> str:
    return sha256(repr(values).encode()).hexdigest()[:12]


@cache
def code(step: str) -> str:
    """Hash the source files and library versions behind a step."""
    return digest(versions(), [_contents(name) for name in _SOURCES[step]])


@cache
def _contents(name: str) -> list[str]:
    root = PACKAGE / name if (PACKAGE / name).exists() else SHIPPED / name
    paths = [root] if root.is_file() else sorted(root.rglob("*"))
    return [sha256(path.read_bytes()).hexdigest() for path in paths if _is_source(path)]


def _is_source(path: Path) -> bool:
    return path.suffix in (".py", ".html", ".css", ".js", ".csv", ".yaml") and path.is_file()
