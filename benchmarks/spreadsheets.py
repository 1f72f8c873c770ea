"""Type into a workbook's defined names, and read what LibreOffice then works out."""

import csv
import re
import shutil
import subprocess
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape
from zipfile import ZipFile

from openpyxl import load_workbook
from openpyxl.utils import get_column_letter, rows_from_range

ALWAYS_RECALCULATE = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item></oor:items>"""
_SECOND_SHEET = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,true,true,false,false,false,2"
OLD_FUNCTIONS = "ABS AND COUNT IF INDEX ISNUMBER LEFT LEN MATCH MAX MIN MINVERSE MMULT NOT OR"
OLD_FUNCTIONS += " LN SUBSTITUTE SUMPRODUCT UPPER"


def flat(value: Any) -> list[Any]:
    return [v for item in value for v in flat(item)] if isinstance(value, list | tuple) else [value]


class Form:
    """The sheet of a workbook that the user sees. It is the second, after the read-me."""

    def __init__(self, path: Path) -> None:
        self.path = path
        book = load_workbook(path, read_only=True)
        self.title = book.sheetnames[1]
        places = {name: next(found.destinations) for name, found in book.defined_names.items()}
        self.names = {
            name: list(rows_from_range(cells.replace("$", "")))
            for name, (sheet, cells) in places.items()
            if sheet == self.title
        }
        book.close()

    def stored(self) -> dict[str, Any]:
        """Return the value of each cell and each name. Those of a range are a list of rows."""
        book = load_workbook(self.path, read_only=True, data_only=True)
        rows = list(book[self.title].values)
        book.close()
        return self._named(rows)

    def recalculated(
        self, changes: Iterable[Mapping[str, Any]], folder: Path
    ) -> list[dict[str, Any]]:
        """Return the values once for each set of changed inputs."""
        files = [self.typed(change, folder / f"{k}.xlsx") for k, change in enumerate(changes)]
        converted(files, _SECOND_SHEET, folder)
        paths = (folder / "out" / f"{file.stem}-{self.title}.csv" for file in files)
        texts = (path.read_text("utf-8").splitlines() for path in paths)
        # Only text is quoted, so an error in a cell fails here as a bad number.
        return [self._named(csv.reader(text, quoting=csv.QUOTE_NONNUMERIC)) for text in texts]

    def _named(self, rows: Iterable[Sequence[Any]]) -> dict[str, Any]:
        cells = {
            f"{get_column_letter(j)}{i}": value
            for i, row in enumerate(rows, 1)
            for j, value in enumerate(row, 1)
            if value not in (None, "")
        }
        assert not [at for at, value in cells.items() if str(value).startswith(("#", "Err:"))]
        grids = {n: [list(map(cells.get, row)) for row in at] for n, at in self.names.items()}
        return cells | {n: g[0][0] if len(flat(g)) == 1 else g for n, g in grids.items()}

    def typed(self, change: Mapping[str, Any], path: Path) -> Path:
        """Saving with openpyxl would take longer than all the rest, so edit the sheet's XML."""
        with ZipFile(self.path) as source, ZipFile(path, "w") as copy:
            for member in source.namelist():
                xml = source.read(member).decode()
                if member == "xl/worksheets/sheet2.xml":
                    for name, values in change.items():
                        for at, value in zip(flat(self.names[name]), flat(values), strict=True):
                            xml = _with_value(xml, at, value)
                copy.writestr(member, xml)
        return path


def _with_value(xml: str, at: str, value: Any) -> str:
    if value in (None, ""):
        cell = f'<c r="{at}"/>'
    elif isinstance(value, str):
        cell = f'<c r="{at}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
    else:
        cell = f'<c r="{at}"><v>{float(value)!r}</v></c>'
    found = re.search(f'<c r="{at}"( s="\\d+")[^>]*?(/>|>.*?</c>)', xml)
    assert found, at
    return (
        xml[: found.start()] + cell.replace(f'"{at}"', f'"{at}"{found[1]}', 1) + xml[found.end() :]
    )


def converted(files: Sequence[Path], suffix: str, folder: Path) -> list[Path]:
    (folder / "profile/user").mkdir(parents=True, exist_ok=True)
    (folder / "profile/user/registrymodifications.xcu").write_text(ALWAYS_RECALCULATE)
    options = [f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    options += ["--convert-to", suffix, "--outdir", str(folder / "out")]
    office = shutil.which("soffice") or "libreoffice"
    subprocess.run([office, *options, *files], check=True, capture_output=True, timeout=900)
    return [folder / "out" / f"{file.stem}.{suffix}" for file in files]


def functions_in(path: Path) -> set[str]:
    with ZipFile(path) as book:
        assert not [name for name in book.namelist() if "vba" in name.lower()]
        xml = "".join(
            book.read(name).decode() for name in book.namelist() if "sheets/sheet" in name
        )
    formulas = re.findall(r"<f[ >][^<]*</f>", xml)
    assert max(map(len, formulas)) < 8192  # Excel's limit
    return set(re.findall(r"([A-Z.]+)\(", re.sub('"[^"]*"', "", " ".join(formulas))))
