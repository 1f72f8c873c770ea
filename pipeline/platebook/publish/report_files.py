"""Write a report's page and workbook, over nothing but an untouched report of our own."""

import os
from collections.abc import Callable
from hashlib import sha256
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from platebook.errors import InputError
from platebook.publish.archive import is_our_zip, replace_together

_SEAL = b"\n<!-- platebook checksum "


def write_report(out: Path, name: str, page: bytes, book: bytes) -> tuple[Path, Path]:
    page_path, book_path = out / f"{name}.html", out / f"{name}.xlsx"
    _check(page_path, _is_our_page)
    _check(book_path, _is_our_workbook)
    files = {page_path: _sealed(page), book_path: book}
    replace_together(files.items(), out)
    return page_path, book_path


def _check(path: Path, is_ours: Callable[[Path], bool]) -> None:
    if os.path.lexists(path) and not (path.is_file() and is_ours(path)):
        raise InputError(
            f"{path}: platebook did not write this, or it has been changed since, so it is not"
            " replaced. Move it away, or give --out another folder"
        )


def _sealed(page: bytes) -> bytes:
    return page + _SEAL + sha256(page).hexdigest().encode() + b" -->\n"


def _is_our_page(path: Path) -> bool:
    """Earlier versions wrote no checksum."""
    data = path.read_bytes()
    page, is_sealed, _ = data.rpartition(_SEAL)
    if is_sealed:
        return data == _sealed(page)
    return b'<meta name="generator" content="platebook">' in data and b"<nav " not in data


def _is_our_workbook(path: Path) -> bool:
    """A spreadsheet that saves it again keeps its author, but packs it in a way of its own."""
    try:
        with ZipFile(path) as archive:
            return is_our_zip(archive) and b">platebook<" in archive.read("docProps/core.xml")
    except (BadZipFile, KeyError):
        return False
