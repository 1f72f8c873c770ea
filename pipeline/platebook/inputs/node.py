"""One value of an input file, and the checks that turn it into a number, word, list or mapping."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import pairwise
from math import isfinite
from typing import Any, TypeVar

from platebook.errors import InputError

T = TypeVar("T")

LARGEST, SMALLEST = 1e30, 1e-30
"""No length, stiffness or load is beyond these in any sensible units, and none then overflows."""

_DECIMAL = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_NUMBER = re.compile(rf"({_DECIMAL})(?:\s*/\s*({_DECIMAL}))?")


def suggestion(word: str, known: Collection[str]) -> str:
    by_case = {name.lower(): name for name in known}
    close = get_close_matches(word.lower()[:60], by_case, n=1)
    return f" Did you mean {by_case[close[0]]!r}?" if close else ""


@dataclass(frozen=True)
class Node:
    value: "str | list[Node] | dict[str, Node] | None"
    source: str
    key: str = ""
    line: int | None = None
    glued: bool = False  # digits straight after a whole number and a comma, like the 5 of 1,5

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

    def comma_error(self, following: "Node") -> InputError:
        first, second = self.value, following.value
        return self.error(
            f"'{first},{second}' may be a decimal comma. Write {first}.{second} for one number,"
            f" or '{first}, {second}' with a space for two"
        )

    def entries(self) -> dict[str, "Node"]:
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
                raise node.error(
                    f"unknown key.{suggestion(key, known)} Allowed: {', '.join(known)}"
                )
        for key in required:
            if key not in self.value:
                raise self.error(f"the key {key!r} is missing")
        return {
            k: node for k, node in self.value.items() if node.value is not None or k in required
        }

    def items(self, least: int = 0, most: int = 100_000) -> list["Node"]:
        """Return a list's items. One value stands for a list of one."""
        items = self.value if isinstance(self.value, list) else [self] * (self.value is not None)
        for first, second in pairwise(items):
            if second.glued:
                raise first.comma_error(second)
        if not least <= len(items) <= most:
            raise self.expected(f"{least} to {most:,} values")
        return items

    def pair(self, meaning: str = "[x, y]") -> tuple["Node", "Node"]:
        """Where exactly two numbers are due, `[1,5]` can mean nothing but two."""
        if not isinstance(self.value, list) or len(self.value) != 2:
            self.items()
            raise self.expected(f"two numbers, {meaning}")
        return self.value[0], self.value[1]

    def point(self) -> tuple[float, float]:
        x, y = self.pair()
        return x.number(), y.number()

    def text(self, longest: int = 200) -> str:
        if not isinstance(self.value, str) or not 0 < len(self.value.strip()) <= longest:
            raise self.expected(f"text of 1 to {longest} characters")
        text = " ".join(self.value.split())
        if re.search("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", text):
            raise self.expected("text without control characters")
        return text

    def is_word(self, word: str) -> bool:
        return isinstance(self.value, str) and self.value.strip().lower() == word

    def choice(self, options: Collection[str]) -> str:
        return self.lookup({option: option for option in options})

    def lookup(self, options: Mapping[str, T]) -> T:
        for word, meaning in options.items():
            if self.is_word(word.lower()):
                return meaning
        hint = suggestion(self.value, options) if isinstance(self.value, str) else ""
        raise self.expected(f"one of {', '.join(options)}.{hint}")

    def number(self, low: float = -LARGEST, high: float = LARGEST, allowed: str = "") -> float:
        if not allowed:
            bounded = (low, high) != (-LARGEST, LARGEST)
            allowed = f"a number from {low:g} to {high:g}" if bounded else "a finite number"
        text = self.value.strip().replace("−", "-") if isinstance(self.value, str) else ""
        found = _NUMBER.fullmatch(text) if len(text) < 100 else None
        if not found:
            if re.search(r"\d,\d", text):
                allowed += ". This may be a decimal comma: use a point, or [a, b] for a list"
            raise self.expected(allowed)
        divisor = float(found[2] or 1)
        value = float(found[1]) / divisor if divisor else float("inf")
        if not (isfinite(value) and low <= value <= high):
            raise self.expected(allowed)
        return value + 0.0  # no minus zero

    def positive(self) -> float:
        return self.number(SMALLEST, allowed=f"a positive number ({SMALLEST:g} to {LARGEST:g})")

    def not_negative(self) -> float:
        return self.number(0, allowed=f"zero or a positive number up to {LARGEST:g}")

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
