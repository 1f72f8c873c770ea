"""What the builds so far have put in an output folder. Nothing else there is ever touched."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

from platebook.publish.archive import replacing

WORK = ".build"
"""The folder, inside the output folder, for logs and intermediate files."""


@dataclass(frozen=True)
class Journal:
    generation: int = 0  # counts the finished releases
    digest: str = ""  # of the release that is there; empty while one is being put in place
    sums: dict[str, list[str]] = field(default_factory=dict)  # what each of our files may hold
    marks: dict[str, list[int]] = field(default_factory=dict)  # each one's size and time

    @classmethod
    def read(cls, out: Path) -> "Journal":
        with suppress(OSError, ValueError, TypeError):
            return cls(**json.loads((out / WORK / "journal.json").read_bytes()))
        return cls()

    def write(self, out: Path) -> None:
        with replacing(out / WORK / "journal.json") as file:
            file.write(json.dumps(asdict(self)).encode())

    def holds(self, out: Path, digest: str) -> bool:
        """Whether the folder holds this release, with no file changed or removed since."""
        return self.digest == digest and all(mark(out / n) == m for n, m in self.marks.items())


def mark(path: Path) -> list[int]:
    with suppress(OSError):
        status = path.stat()
        return [status.st_size, status.st_mtime_ns]
    return []
