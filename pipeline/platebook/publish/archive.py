"""Files that appear whole or not at all, and zips whose bytes depend on their contents alone."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from struct import Struct
from typing import IO, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

_STAMP = (1980, 1, 1, 0, 0, 0), 3, 0o100644 << 16  # a member's time, system and permissions
_HEADER = Struct("<26xHH")  # before a member: it ends in the lengths of its name and extra field


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """Write a temporary file beside the path, and then move it into place."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.parent / f".{path.name}.{os.getpid()}.partial"
    try:
        with partial.open("wb") as file:
            yield file
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def replace_together(changes: Iterable[tuple[Path, bytes | Path | None]], scratch: Path) -> None:
    """Give each path its bytes, or a file to move there, or None to remove it: all, or none.

    Excel holds an open file so that it cannot be moved. So each old file is first moved aside, and
    all go back if one resists. The last is replaced in one step, and so is never absent.
    """
    folder = scratch / f".{os.getpid()}.partial"  # not tempfile's, which only its owner may read
    folder.mkdir(parents=True, exist_ok=True)
    try:
        moves = [(path, _staged(new, folder / f"{k}")) for k, (path, new) in enumerate(changes)]
        with ExitStack() as undo:
            for k, (path, new) in enumerate(moves):
                with naming_holder(path):
                    path.parent.mkdir(parents=True, exist_ok=True)
                    if new and k == len(moves) - 1:
                        new.replace(path)
                        break
                    if os.path.lexists(path):
                        undo.callback(path.replace(folder / f"{k}.old").replace, path)
                    if new:
                        undo.callback(new.replace(path).unlink)
            undo.pop_all()
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _staged(new: bytes | Path | None, place: Path) -> Path | None:
    if not isinstance(new, bytes):
        return new
    place.write_bytes(new)
    return place


@contextmanager
def naming_holder(path: Path) -> Iterator[None]:
    """Windows says only that access is denied. Say what to do about it."""
    try:
        yield
    except PermissionError as error:
        raise PermissionError(
            f"{path} cannot be replaced ({error.strerror or error}). If it is open in Excel or"
            " another program, close it and run the command again. Nothing has been changed"
        ) from error


class Deflated(NamedTuple):
    """A member as its zip holds it."""

    info: ZipInfo
    stream: bytes


def write_zip(file: IO[bytes], members: Iterable[tuple[str, bytes | Deflated]]) -> None:
    with ZipFile(file, "w") as archive:
        for name, data in members:
            info = ZipInfo(name)
            info.date_time, info.create_system, info.external_attr = _STAMP
            if isinstance(data, bytes):
                archive.writestr(info, data, ZIP_DEFLATED, 1 if name.endswith(".xlsx") else 6)
                continue
            # zipfile has no call for this, so do as `writestr` does once it has compressed.
            for key in ("compress_type", "CRC", "compress_size", "file_size"):
                setattr(info, key, getattr(data.info, key))
            info.header_offset = file.tell()
            file.write(info.FileHeader() + data.stream)
            archive.filelist.append(info)
            archive.start_dir = file.tell()


def read_zip(path: Path) -> Iterator[tuple[str, bytes, Deflated]]:
    """Yield each member's name and bytes, and what lets `write_zip` copy it without compressing."""
    with ZipFile(path) as archive, path.open("rb") as file:
        for info in archive.infolist():
            file.seek(info.header_offset)
            file.seek(sum(_HEADER.unpack(file.read(_HEADER.size))), os.SEEK_CUR)
            yield info.filename, archive.read(info), Deflated(info, file.read(info.compress_size))


def is_our_zip(archive: ZipFile) -> bool:
    return {(i.date_time, i.create_system, i.external_attr) for i in archive.infolist()} == {_STAMP}
