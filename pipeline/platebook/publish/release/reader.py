"""Open a release, as a folder or as a zip, and check it against its checksums."""

import json
import zlib
from collections.abc import Iterator
from functools import cached_property
from hashlib import sha256
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from platebook.errors import InputError
from platebook.publish.release.manifest import FORMAT, MANIFEST, SUMS, ZIP, read_sums

_MOST_BYTES = 500_000_000  # of one file, unpacked


class Release:
    def __init__(self, path: Path) -> None:
        self.path, self._archive, self._prefix = path, None, ""
        if not path.is_dir():
            try:
                self._archive = ZipFile(path)
            except (OSError, BadZipFile) as error:
                reason = getattr(error, "strerror", "it is not a whole zip")
                raise InputError(f"{path}: expected a release folder or zip ({reason})") from None
            lists = [name for name in self._archive.namelist() if Path(name).name == SUMS]
            self._prefix = min(lists, key=len, default="").removesuffix(SUMS)
        self.sums = read_sums(self.read(SUMS), path)
        if MANIFEST not in self.sums:
            raise InputError(f"{path}: this is not a release, since {SUMS} lists no {MANIFEST}")

    def read(self, name: str) -> bytes:
        try:
            if not self._archive:
                return (self.path / name).read_bytes()
            if self._archive.getinfo(self._prefix + name).file_size > _MOST_BYTES:
                raise InputError(f"{self.path}: {name} is past the limit of {_MOST_BYTES:,} bytes")
            return self._archive.read(self._prefix + name)
        except (FileNotFoundError, KeyError):
            raise InputError(f"{self.path}: {name} is missing from the release") from None
        except (OSError, EOFError, RuntimeError, BadZipFile, zlib.error) as error:
            raise InputError(f"{self.path}: {name} cannot be read ({error})") from None

    @cached_property
    def manifest(self) -> dict[str, Any]:
        data = self.read(MANIFEST)
        try:
            manifest = json.loads(data)
            found = manifest["format_version"]
        except (ValueError, KeyError, TypeError):
            raise InputError(f"{self.path}: {MANIFEST} is not a platebook manifest") from None
        if found not in range(1, FORMAT + 1):
            raise InputError(
                f"{self.path}: {MANIFEST}: format_version: found {found!r};"
                f" this platebook reads formats up to {FORMAT}, so install a later one"
            )
        return manifest

    @property
    def data_files(self) -> set[str]:
        return {name for name in self.sums if name.startswith("data/")}

    def faults(self) -> Iterator[str]:
        for name, checksum in self.sums.items():
            try:
                if sha256(self.read(name)).hexdigest() != checksum:
                    yield f"{self.path}: {name} does not match its checksum"
            except InputError as error:
                yield str(error)

    def zip_faults(self) -> list[str]:
        """Check the zip that stands in a release's folder."""
        try:
            packed = Release(self.path / ZIP)
        except InputError as error:
            return [str(error)]
        other = f"{packed.path}: this is not the same release as the folder"
        return [*packed.faults(), *([other] if packed.sums != self.sums else [])]
