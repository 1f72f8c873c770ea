"""argparse, made to take what engineers type and to say what is wrong with the rest."""

import re
from argparse import Action, ArgumentParser, Namespace
from collections.abc import Sequence
from typing import Any

from platebook.errors import InputError
from platebook.inputs import measures
from platebook.inputs.node import suggestion


class _Once(Action):
    """Stores a value. A second one that differs would silently undo it, and is refused."""

    def __call__(
        self, parser: ArgumentParser, options: Namespace, value: Any, flag: str | None = None
    ) -> None:
        given = options.given
        if given.setdefault(self.dest, value) != value:
            raise InputError(
                f"command line: {flag} is given twice, as {given[self.dest]} and as {value};"
                " keep one"
            )
        setattr(options, self.dest, value)


class Parser(ArgumentParser):
    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.register("action", None, _Once)
        self._negative_number_matcher = re.compile(r"-\.?\d")  # as from Python 3.14: -9e3, -9kPa

    def refuse(self, extra: Sequence[str], line: Sequence[str]) -> InputError:
        """Explain the first of the `extra` words of a `line`, which no argument took."""
        word, flags = extra[0], [flag for flag in self._option_string_actions if flag[1] == "-"]
        before = line[line.index(word) - 1] if word in line else ""
        if word.startswith("--"):
            hint = f"{suggestion(word.partition('=')[0], flags)} Allowed: {', '.join(flags)}"
        elif measures.split(before) and measures.is_unit(word):
            hint = f' Write a value and its unit as {before}{word}, or in quotes: "{before} {word}"'
        else:
            hint = " A value or a file name with spaces in it needs double quotes"
        return InputError(f"command line: {self.prog} does not take {word!r}.{hint}")
