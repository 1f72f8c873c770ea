"""What every page and workbook knows about the release that it belongs to."""

from dataclasses import dataclass

LIMITS = (
    "Thin, linear elastic, isotropic plates with small deflections. Cracking, creep, shear"
    " deformation and load factors are left to the designer."
)


@dataclass(frozen=True)
class Site:
    title: str
    edition: str = ""
    chapters: tuple[tuple[str, str], ...] = ()  # each page's name and its label in the menu

    @property
    def stamp(self) -> str:
        return f"{self.title}, edition {self.edition}" if self.edition else self.title


def defined_name(table_id: str) -> str:
    """Excel allows no hyphen in a name."""
    return table_id.replace("-", "_")
