"""Put a release in its folder, so that an interruption at any point loses nothing."""

import json
import os
from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from hashlib import file_digest, sha256
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from platebook.errors import InputError
from platebook.publish.archive import (
    Deflated,
    naming_holder,
    read_zip,
    replace_together,
    replacing,
    write_zip,
)
from platebook.publish.release.journal import WORK, Journal, mark
from platebook.publish.release.manifest import (
    MANIFEST,
    SUMS,
    ZIP,
    manifest_file,
    read_sums,
    sums_file,
)

LISTING = "tables.json"
"""The member of a part that lists its tables for the manifest."""


def write_release(
    out: Path, parts: Sequence[Path], config: Mapping[str, Any], digest: str, generation: int
) -> Iterator[str]:
    """Gather zipped `parts` into `out`. Yield what the user should be told."""
    sums: dict[str, str] = {}
    journal, staged = Journal.read(out), out / WORK / ZIP
    with replacing(staged) as file:
        write_zip(file, _members(parts, config, sums))
        file.flush()
        os.fsync(file.fileno())
    sums[ZIP] = _checksum(staged)
    ours = journal.sums or _listed(out)
    present = {name: _checksum(out / name) for name in ours | sums if (out / name).is_file()}
    for name in sums:
        if name not in ours and os.path.lexists(out / name) and present.get(name) != sums[name]:
            raise _foreign(out / name)
        if (out / name).is_dir():
            raise _foreign(out / name)
    known = {n: sorted({*ours.get(n, ()), sums.get(n, "")} - {""}) for n in ours | sums}
    edited = {name for name, checksum in present.items() if checksum not in known[name]}
    kept = {name: _set_aside(out, name) for name in sums if name in edited}
    stale = [name for name in present if name not in sums and name not in edited]
    Journal(journal.generation, "", known).write(out)
    _put(out, staged, stale, [name for name in sums if present.get(name) != sums[name]])
    marks = {name: mark(out / name) for name in sums}
    Journal(generation, digest, {n: [s] for n, s in sums.items()}, marks).write(out)
    for name, copy in kept.items():
        yield f"{name} had been changed. That copy is now {copy}."


def unchanged_files(out: Path) -> list[Path]:
    """Return the files in `out` that are just as a build wrote them."""
    ours = Journal.read(out).sums or _listed(out)
    return [
        out / n for n, sums in ours.items() if (out / n).is_file() and _checksum(out / n) in sums
    ]


def _foreign(path: Path) -> InputError:
    return InputError(
        f"{path}: platebook did not write this, and will not replace it."
        " Move it away, or build into another folder"
    )


def _put(out: Path, staged: Path, stale: Sequence[str], fresh: Sequence[str]) -> None:
    """Remove the `stale` files and take the `fresh` ones from the `staged` zip, which goes last."""

    def changes() -> Generator[tuple[Path, bytes | Path | None], None, None]:
        yield from ((out / name, None) for name in stale)
        with ZipFile(staged) as archive:
            yield from ((out / name, archive.read(name)) for name in fresh if name != ZIP)
        if ZIP in fresh:
            yield out / ZIP, staged

    try:
        with closing(changes()) as each:  # Windows cannot remove the zip while it is open
            replace_together(each, out / WORK)
    finally:
        staged.unlink(missing_ok=True)
    for folder in {(out / name).parent for name in stale}:
        with suppress(OSError):  # only an empty folder goes
            folder.rmdir()


def _members(
    parts: Sequence[Path], config: Mapping[str, Any], sums: dict[str, str]
) -> Iterator[tuple[str, bytes | Deflated]]:
    """Yield every file of the release, one at a time, and note its checksum in `sums`."""
    tables = []

    def noted(name: str, data: bytes, copy: Deflated | None = None) -> tuple[str, bytes | Deflated]:
        sums[name] = sha256(data).hexdigest()
        return name, copy or data

    for part in parts:
        for name, data, deflated in read_zip(part):
            if name == LISTING:
                tables += json.loads(data)
            else:
                yield noted(name, data, deflated)
    yield noted(MANIFEST, manifest_file(config, tables))
    yield noted(SUMS, sums_file(sums))


def _checksum(path: Path) -> str:
    with naming_holder(path), path.open("rb") as file:
        return file_digest(file, "sha256").hexdigest()


def _listed(out: Path) -> dict[str, list[str]]:
    """With no journal, a release that is already there vouches for its own files."""
    with suppress(OSError, InputError):
        sums = read_sums((out / SUMS).read_bytes(), out)
        if MANIFEST in sums and b'"platebook"' in (out / MANIFEST).read_bytes():
            sums |= {name: _checksum(out / name) for name in (SUMS, ZIP) if (out / name).is_file()}
            return {name: [checksum] for name, checksum in sums.items()}
    return {}


def _set_aside(out: Path, name: str) -> Path:
    kept = out / WORK / "replaced" / _checksum(out / name)[:8] / name
    with replacing(kept) as file:
        file.write((out / name).read_bytes())
    return kept
