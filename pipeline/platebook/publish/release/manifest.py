"""The files by which a release describes itself: its manifest and its checksums."""

import json
import re
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.metadata import version
from typing import Any

from platebook import __version__
from platebook.errors import InputError

FORMAT = 1
MANIFEST, SUMS, ZIP = "manifest.json", "SHA256SUMS", "platebook-release.zip"
_LIBRARIES = ("contourpy", "jinja2", "numpy", "openpyxl", "pandas", "scipy", "shapely", "snakemake")


@cache
def versions() -> dict[str, str]:
    return {"platebook": __version__} | {name: version(name) for name in _LIBRARIES}


def manifest_file(config: Mapping[str, Any], tables: Sequence[Mapping[str, Any]]) -> bytes:
    """One table to a line, so that two manifests are easy to compare as text."""
    head = {"format_version": FORMAT, "edition": config["edition"], "versions": versions()}
    text = json.dumps(head | {"config": config}, indent=1)
    lines = ",\n  ".join(map(json.dumps, tables))
    return f'{text[:-2]},\n "tables": [\n  {lines}\n ]\n}}\n'.encode()


def sums_file(sums: Mapping[str, str]) -> bytes:
    return "".join(f"{sums[name]}  {name}\n" for name in sorted(sums)).encode()


def read_sums(data: bytes, source: object) -> dict[str, str]:
    """Every name is checked to lie inside the release, since files are read and removed by it."""
    sums = {}
    for number, line in enumerate(data.decode(errors="replace").splitlines(), 1):
        found = re.fullmatch(r"([0-9a-f]{64}) [ *]((?:\w[-\w.]*/)*\w[-\w.]*)", line)
        if not found:
            raise InputError(
                f"{source}: {SUMS}, line {number}: found {line[:120]!r};"
                " expected a checksum and the name of a file inside the release"
            )
        sums[found[2]] = found[1]
    return sums
