"""The values that every output is rendered from: tables, figures and their sections."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Literal, NamedTuple, Protocol, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from platebook.mechanics.arrays import Array
from platebook.structure.floor import Floor
from platebook.structure.loads import Load
from platebook.structure.outline import Ring
from platebook.structure.plate import Plate
from platebook.tables.digits import (
    rounded_up,
    scientific,
)

T = TypeVar("T")


class Solver(Protocol):
    """Calls a function of the mechanics. The workflow's solver remembers each result on disk."""

    def __call__(self, function: Callable[..., T], *arguments: Any) -> T: ...

    def __hash__(self) -> int: ...


class Memory(Solver, Protocol):
    def together(
        self, one: Callable[..., T], several: Callable[[Any], list[T]], calls: Iterable[tuple]
    ) -> None:
        """Remember `one(*arguments)` for each of `calls`. `several` takes all that are new."""


def directly(function: Callable[..., T], *arguments: Any) -> T:
    return function(*arguments)


class Subject(NamedTuple):
    """What a table is about. A part that does not apply, or varies by row, is left out."""

    model: str = ""
    edges: str = ""
    aspect: float | None = None
    poisson: float | None = None
    load: str = ""

    @classmethod
    def of(cls, plate: Plate, model: str, load: str = "") -> "Subject":
        return cls(model, plate.edges, plate.aspect, plate.poisson, load)


class Column(NamedTuple):
    key: str  # in CSV files
    label: str = ""  # for readers, if it differs
    group: str = ""
    dimension: str = ""  # of a result in the user's units: a key of `quantities.DIMENSIONS`
    unit: str = ""  # what the values are in; `measured.in_units` sets it, and adds it to the label
    # Where its value acts, for the sketch: (x/a, y/b), or the two ends of a line. A peak whose
    # place is in the columns <key>_x and <key>_y needs none.
    at: tuple[float, ...] = ()

    @property
    def heading(self) -> str:
        return self.label or self.key


class Drawn(NamedTuple):
    """The plate in a table's sketch, where the table's subject does not give it."""

    edges: str  # J is an edge that is joined to the next wall
    across: str = "a"
    down: str = "b"


class Missing(NamedTuple):
    """Why a cell has no number: a word to stand in its place, and a sentence."""

    word: str
    note: str


@dataclass(frozen=True)
class Table:
    """Unrounded values. Each is shown to its own number of `decimals`, the same in every output."""

    id: str
    title: str
    stub: tuple[str, ...]  # the headings of the row labels
    rows: tuple[tuple[str, ...], ...]
    columns: tuple[Column, ...]
    values: Array
    decimals: NDArray[np.int8]
    multipliers: NDArray[np.object_]  # broadcast against the values
    formula: str  # how a value becomes a result
    signs: str
    accuracy: str
    error: float | None  # relative to the largest value of its kind; None if nothing is solved
    subject: Subject = field(default_factory=Subject)
    quantity: str = ""
    notes: tuple[str, ...] = ()
    missing: Mapping[tuple[int, int], Missing] = field(default_factory=dict)
    aspects: tuple[float, ...] = ()  # of the rows, if those are aspect ratios
    loads: tuple[Load, ...] = ()  # for the sketch: on a plate of sides 1 and subject.aspect, or 1
    row_dimensions: tuple[str, ...] = ()  # for the columns whose dimension is "by row"
    row_units: tuple[str, ...] = ()
    cited: str = ""  # its place in the book, and in the source that it follows
    scaled: bool = False  # pages move powers of ten into its heads, as in any table with `aspects`
    drawn: Drawn | None = None
    remarks: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # words after each row

    def __post_init__(self) -> None:
        if not self.values.shape == self.decimals.shape == (len(self.rows), len(self.columns)):
            raise ValueError(f"{self.id}: the values do not match the labels")
        holes = np.argwhere(~np.isfinite(self.values)).tolist()
        if set(map(tuple, holes)) != set(self.missing):
            raise ValueError(f"{self.id}: exactly the cells without a number must have a note")
        for array in (self.values, self.decimals, self.multipliers):
            array.flags.writeable = False

    @property
    def all_notes(self) -> list[str]:
        explained = (f"“{word}”: {note}" for word, note in self.missing.values())
        return [*dict.fromkeys(explained), *self.notes]

    @property
    def column_multipliers(self) -> list[str]:
        """One for each column, if they change by column alone. Otherwise none."""
        first = self.multipliers[0].tolist()
        return first if len(self.multipliers) == 1 and len(set(first)) > 1 else []

    def rounded(self) -> Array:
        power = 10.0 ** np.abs(self.decimals.astype(float))
        fine = np.round(self.values * power) / power
        return np.where(self.decimals < 0, np.round(self.values / power) * power, fine) + 0.0

    def texts(self) -> list[list[str]]:
        """Spell each value, or give the word that stands in its place."""
        values, decimals = self.rounded().tolist(), self.decimals.clip(0).tolist()
        rows = zip(values, decimals, strict=True)
        texts = [(_row_format(tuple(own)) % tuple(row)).split() for row, own in rows]
        for i, j in np.argwhere(self.decimals < 0).tolist():
            texts[i][j] = scientific(values[i][j], int(self.decimals[i, j]))
        for (i, j), missing in self.missing.items():
            texts[i][j] = missing.word
        return texts


@lru_cache(1024)
def _row_format(decimals: tuple[int, ...]) -> str:
    return " ".join(f"%.{d}f" for d in decimals)


def estimated(error: float) -> str:
    return f"Estimated error: under {rounded_up(error):.0e} of the largest value of its kind."


def table(
    id: str,
    title: str,
    stub: str | Sequence[str],
    rows: Sequence[str | Sequence[str]],
    columns: Sequence[str | Column],
    values: ArrayLike,
    decimals: ArrayLike,
    *,
    multipliers: ArrayLike = "",
    formula: str = "",
    signs: str = "",
    accuracy: str = "",
    error: float | None = None,
    gap: Missing | None = None,
    **more: Any,
) -> Table:
    """Make a Table from plain lists. `gap` explains every NaN."""
    array = np.array(values, dtype=float).reshape(len(rows), len(columns))
    if gap:
        holes = dict.fromkeys(map(tuple, np.argwhere(np.isnan(array)).tolist()), gap)
        more["missing"] = holes | more.get("missing", {})
    return Table(
        id,
        title,
        (stub,) if isinstance(stub, str) else tuple(stub),
        tuple((row,) if isinstance(row, str) else tuple(row) for row in rows),
        tuple(Column(column) if isinstance(column, str) else column for column in columns),
        array,
        np.broadcast_to(np.asarray(decimals), array.shape).astype(np.int8),
        np.atleast_2d(np.array(multipliers, dtype=object)),
        formula,
        signs,
        accuracy or ("" if error is None else estimated(error)),
        None if error is None else rounded_up(error),
        **more,
    )


class Mark(NamedTuple):
    """A labelled place on a figure, in the figure's own x and y."""

    x: float
    y: float
    text: str


@dataclass(frozen=True)
class Chart:
    title: str
    x_label: str
    y_label: str
    x: Array
    series: Mapping[str, Array]
    ratios: bool = False  # x is an aspect ratio, on a logarithmic scale
    downward: bool = False  # positive values are drawn below the axis
    marks: tuple[Mark, ...] = ()
    dimensions: tuple[str, str] = ("", "")  # of x and of the series: keys of DIMENSIONS
    x_ticks: tuple[tuple[float, str], ...] = ()  # places and their names, in place of numbers


@dataclass(frozen=True)
class Contours:
    """Values [x, y] on a plate with these `edges`, on a floor, or inside `rings`. NaN is a hole."""

    title: str
    x: Array
    y: Array
    values: Array
    edges: str = ""
    floor: Floor | None = None
    rings: tuple[Ring, ...] = ()  # an outline and its holes
    marks: tuple[Mark, ...] = ()  # such as the peaks
    dimension: str = ""


@dataclass(frozen=True)
class Plan:
    floor: Floor
    title: str = "Plan, with supports and loads"
    loads: tuple[Load, ...] | None = None  # to draw in place of the floor's own, such as a case's


@dataclass(frozen=True)
class PointSketch:
    """A plate with its numbered edge points and load points, and the positive directions."""

    plate: Plate
    points: int  # on each edge; with 0, the clamped edges are named


@dataclass(frozen=True)
class Figures:
    figures: tuple[Chart | Contours, ...]
    size: Literal["small", "usual", "full"] = "usual"  # small contours are shapes, with no scale


@dataclass(frozen=True)
class Heading:
    text: str
    folded: bool = False  # on screen, all up to the next heading is one click away


class Link(NamedTuple):
    text: str
    section: str  # its id
    chapter: str = ""  # the optional kind that holds it; without that kind the link is left out


@dataclass(frozen=True)
class Links:
    links: tuple[Link, ...]


@dataclass(frozen=True)
class Text:
    text: str
    warning: bool = False


@dataclass(frozen=True)
class Working:
    """Equations or arithmetic, line by line."""

    lines: tuple[str, ...]


class Folded(NamedTuple):
    """One panel's tables, in terms of the unknowns that symmetry leaves."""

    stiffness: Array
    fixed_end: Array
    centre: Array
    centre_load: Array


@dataclass(frozen=True)
class LiveSheet:
    """The three panels of the first example, for a worksheet that solves it again."""

    panels: tuple[Folded, ...]


@dataclass(frozen=True)
class Series:
    """For the calculators: `lookup.OUTPUTS` at each ratio, as a number, "infinite" or None."""

    subject: Subject
    aspects: list[float]
    rows: list[list[float | str | None]]


@dataclass(frozen=True)
class Embedded:
    """A calculator. Its page includes `template`, and its workbook has a writer of its own."""

    template: str
    data: Any


Prose = Heading | Text | Working | Links
Part = Prose | Table | Figures | Plan | PointSketch | LiveSheet | Series | Embedded


@dataclass(frozen=True)
class Section:
    """One page of the handbook, one sheet of a workbook and one CSV file."""

    id: str
    title: str
    sheet: str
    parts: tuple[Part, ...]
    subject: Subject = field(default_factory=Subject)

    @property
    def tables(self) -> list[Table]:
        return [part for part in self.parts if isinstance(part, Table)]
