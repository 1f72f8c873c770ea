"""One value of an input file, and the checks that turn it into a number, word, list or mapping."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import pairwise, takewhile
from math import isfinite
from pathlib import PurePath
from typing import Any, TypeVar
from unicodedata import normalize

from platebook.errors import InputError
from platebook.inputs import measures
from platebook.structure.units import SYSTEMS

T = TypeVar("T")

LARGEST, SMALLEST = 1e30, 1e-30
"""No length, stiffness or load is beyond these in any sensible units, and none then overflows."""

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_COMMA = re.compile(r"(?<![0-9]),|,(?![0-9])")
_COMMA_AFTER_FILE = re.compile(r"(?:(?<=\.yaml)|(?<=\.yml)|(?<=\.json)),", re.IGNORECASE)


def suggestion(word: str, known: Collection[str]) -> str:
    by_case = {name.lower(): name for name in known}
    close = get_close_matches(word.lower()[:60], by_case, n=1)
    return f" Did you mean {by_case[close[0]]!r}?" if close else ""


def file_title(path: str) -> str:
    """Return a file's name as text that a page or a cell can hold."""
    return " ".join(_CONTROL.sub(" ", PurePath(path).stem).split())[:200] or "Untitled"


def comma_readings(text: str, several: bool) -> str:
    """Say how to write each thing that digits around a comma may mean, since we cannot choose."""
    digits = max(
        re.findall(r"[-+]?[0-9][0-9.]*(?:,[0-9][0-9.]*)+(?:[eE][-+]?[0-9]+)?", text), key=len
    )
    readings = []
    if re.fullmatch(r"[-+]?[1-9][0-9]{0,2}(,[0-9]{2,3})*,[0-9]{3}(\.[0-9]*)?", digits):
        readings.append(f"{digits.replace(',', '')} if the comma separates thousands")
    if re.fullmatch(r"[-+]?([0-9]+|[0-9]{1,3}(\.[0-9]{3})+),[0-9]+([eE].*)?", digits):
        readings.append(f"{digits.replace('.', '').replace(',', '.')} if it is a decimal comma")
    if (several or not readings) and not re.search(",0[0-9]", digits):
        readings.append(f"[{digits.replace(',', ', ')}], with spaces, for a list")
    return "Write " + (", or ".join(readings) or "the number without commas")


@dataclass(frozen=True)
class Node:
    value: "str | list[Node] | dict[str, Node] | None"
    source: str
    key: str = ""
    line: int | None = None
    glued: bool = False  # digits straight after a whole number and a comma, like the 5 of 1,5
    units: str = ""  # the system of bare numbers: a key of SYSTEMS, or nothing

    def in_system(self, units: str) -> "Node":
        """Return a copy whose values, at every depth, are read in this system of units."""
        value = self.value
        if units == self.units:
            return self
        if isinstance(value, dict):
            value = {key: node.in_system(units) for key, node in value.items()}
        elif isinstance(value, list):
            value = [node.in_system(units) for node in value]
        return replace(self, value=value, units=units)

    def error(self, problem: str) -> InputError:
        place = f"{self.source}, line {self.line}" if self.line else self.source
        return InputError(": ".join(filter(None, [place, self.key[:120], problem])))

    def expected(self, allowed: str) -> InputError:
        if isinstance(self.value, str):
            found = repr(self.value if len(self.value) < 60 else self.value[:57] + "...")
        elif isinstance(self.value, list):
            found = f"a list of {len(self.value)}"
        else:
            found = "nothing" if self.value is None else "a mapping"
        return self.error(f"found {found}; expected {allowed}")

    def comma_error(self, *following: "Node") -> InputError:
        text = ",".join(str(node.value) for node in (self, *following))
        return self.error(f"the comma in '{text[:60]}' is unclear. {comma_readings(text, True)}")

    def entries(self) -> dict[str, "Node"]:
        if self.is_word("none"):
            return {}
        if not isinstance(self.value, dict):
            raise self.expected("a mapping of keys to values")
        return self.value

    def fields(self, required: Collection[str], optional: Collection[str]) -> dict[str, "Node"]:
        """Return a mapping's entries. An optional key with no value counts as left out."""
        known = [*required, *optional]
        if not isinstance(self.value, dict):
            raise self.expected(f"a mapping with the keys {', '.join(known)}")
        for key, node in self.value.items():
            if key not in known:
                hint = suggestion(key, known)
                if not hint and node.value is None:
                    hint = " If it belongs to a list, put the list in brackets: [a, b]."
                raise node.error(f"unknown key.{hint} Allowed: {', '.join(known)}")
        for key in required:
            if key not in self.value:
                raise self.error(f"the key {key!r} is missing")
        return {
            k: node for k, node in self.value.items() if node.value is not None or k in required
        }

    def items(self, least: int = 0, most: int = 100_000) -> list["Node"]:
        """Return a list's items. One value stands for a list of one, and `none` for no items."""
        items = self._listed()
        if len(items) == 1 and items[0].is_word("none"):
            items = []
        for k, (first, second) in enumerate(pairwise(items)):
            if second.glued:
                raise first.comma_error(*takewhile(lambda node: node.glued, items[k + 1 :]))
        if not least <= len(items) <= most:
            allowed = f"{least} to {most:,} values"
            raise self.expected(allowed if items else f"{allowed}: this list cannot be empty")
        return items

    def _listed(self) -> list["Node"]:
        """A list may lack its brackets. A comma between digits or in a file's name divides none."""
        if not isinstance(self.value, str):
            return self.value if isinstance(self.value, list) else [self] * (self.value is not None)
        is_file = _COMMA_AFTER_FILE.search(self.value + ",")
        text = re.sub(r"^\(([^()]*)\)$", r"\1", self.value)
        parts = (_COMMA_AFTER_FILE if is_file else _COMMA).split(text)
        parts = [part.strip() for part in parts if part.strip()]
        return [replace(self, value=part) for part in parts] if len(parts) > 1 else [self]

    def pair(self, meaning: str = "[x, y]") -> tuple["Node", "Node"]:
        """Where exactly two numbers are due, `[1,5]` can mean nothing but two."""
        items = self._listed()
        if len(items) != 2:
            self.items()
            raise self.expected(f"two numbers, {meaning}")
        if items[1].glued and re.match("0[0-9]", str(items[1].value)):
            raise items[0].comma_error(items[1])
        return items[0], items[1]

    def point(self, *, dimension: str = "") -> tuple[float, float]:
        x, y = self.pair()
        return x.number(dimension=dimension), y.number(dimension=dimension)

    def text(self, longest: int = 200) -> str:
        if not isinstance(self.value, str) or not 0 < len(self.value.strip()) <= longest:
            raise self.expected(f"text of 1 to {longest} characters")
        text = " ".join(normalize("NFC", self.value).split())
        if _CONTROL.search(text):
            raise self.expected("text without control characters")
        return text

    def is_word(self, word: str) -> bool:
        return isinstance(self.value, str) and normalize("NFKC", self.value).strip().lower() == word

    def choice(self, options: Collection[str]) -> str:
        return self.lookup({option: option for option in options})

    def lookup(self, options: Mapping[str, T]) -> T:
        for word, meaning in options.items():
            if self.is_word(word.lower()):
                return meaning
        hint = suggestion(self.value, options) if isinstance(self.value, str) else ""
        raise self.expected(f"one of {', '.join(options)}.{hint}")

    def number(
        self,
        low: float = -LARGEST,
        high: float = LARGEST,
        allowed: str = "",
        *,
        dimension: str = "",
    ) -> float:
        """With a `dimension`, a key of DIMENSIONS, the value may carry a unit of that kind."""
        if not allowed:
            bounded = (low, high) != (-LARGEST, LARGEST)
            allowed = f"a number from {low:g} to {high:g}" if bounded else "a finite number"
        if dimension and self.units:
            allowed += f", in {SYSTEMS[self.units].own(dimension)} or with its own unit"
        text = self.value if isinstance(self.value, str) else ""
        if not (found := measures.split(text)):
            if re.search("[0-9],[0-9]", text[:100]):
                allowed += f". {comma_readings(text[:100], False)}"
            elif re.search(r"[0-9][\s;'_]+[0-9]", text):
                allowed += ". Write one number without gaps, or a list as [a, b]"
            raise self.expected(allowed)
        value = self._converted(*found, dimension, allowed) if found[1] else found[0]
        if not (isfinite(value) and low <= value <= high):
            raise self.expected(allowed)
        return value + 0.0  # no minus zero

    def _converted(self, size: float, unit: str, dimension: str, allowed: str) -> float:
        if dimension and self.units:
            try:
                return measures.converted(size, unit, self.units, dimension)
            except ValueError as error:
                raise self.expected(f"{allowed}. But {error}") from None
        if not measures.is_unit(unit):
            raise self.expected(allowed)
        if not dimension:
            raise self.expected(f"{allowed}, without a unit")
        how = "`units: kN-m` in the file, or --units kN-m" if self.line else "--units or `units`"
        raise self.expected(
            f"{allowed}. A value may carry a unit once the system of units is named, with {how}"
            f" ({', '.join(SYSTEMS)})"
        )

    def positive(self, *, dimension: str = "") -> float:
        allowed = f"a positive number ({SMALLEST:g} to {LARGEST:g})"
        return self.number(SMALLEST, allowed=allowed, dimension=dimension)

    def not_negative(self, *, dimension: str = "") -> float:
        allowed = f"zero or a positive number up to {LARGEST:g}"
        return self.number(0, allowed=allowed, dimension=dimension)

    def whole(self, low: int, high: int) -> int:
        allowed = f"a whole number from {low} to {high}"
        value = self.number(low, high, allowed)
        if value % 1:
            raise self.expected(allowed)
        return int(value)

    def plain(self) -> Any:
        """Return lists, dicts and text, ready for JSON."""
        if isinstance(self.value, dict):
            return {key: node.plain() for key, node in self.value.items()}
        if isinstance(self.value, list):
            return [node.plain() for node in self.value]
        return self.value
