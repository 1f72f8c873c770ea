"""Run tasks, remembering each solved plate on disk so that no later build solves it again."""

import pickle
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from platebook.publish.archive import replacing
from platebook.structure.volumes import Task
from platebook.tables.model import Section, Solver
from platebook.workflow.digests import code, digest

T = TypeVar("T")


def sections_of(task: Task, solve: Solver) -> list[Section]:
    module, function = task.maker.rsplit(".", 1)
    maker = getattr(import_module(f"platebook.tables.{module}"), function)
    return list(maker(solve, *task.arguments))


def _address(function: Callable[..., Any]) -> str:
    """Return the one name that imports this function from the mechanics, if there is one.

    Nothing else is remembered. Two lambdas, closures or wrappers could share a name, and the
    cache's folder follows the code of the mechanics alone.
    """
    module, name = getattr(function, "__module__", ""), getattr(function, "__qualname__", "")
    is_own = getattr(sys.modules.get(module), name, None) is function
    return f"{module}.{name}" if is_own and module.startswith("platebook.mechanics.") else ""


class Remembering:
    def __init__(self, work: Path) -> None:
        self.folder = work / "cache" / code("mechanics")
        self.solved = self.reused = 0

    def __call__(self, function: Callable[..., T], *arguments: Any) -> T:
        if not (path := self._path(function, arguments)):
            return function(*arguments)
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            result = pickle.loads(path.read_bytes())
            self.reused += 1
            return result
        result = function(*arguments)
        self._keep(path, result)
        return result

    def together(
        self, one: Callable[..., T], several: Callable[[Any], list[T]], calls: Iterable[tuple]
    ) -> None:
        paths = {call: self._path(one, call) for call in calls}
        new = {call: path for call, path in paths.items() if path and not path.exists()}
        for path, result in zip(new.values(), several(list(new)), strict=True):
            self._keep(path, result)

    def _path(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Path | None:
        if not (name := _address(function)):
            return None
        with np.printoptions(threshold=sys.maxsize, floatmode="unique"):  # every digit of an array
            return self.folder / f"{function.__name__}-{digest(name, arguments)}.pickle"

    def _keep(self, path: Path, result: object) -> None:
        with replacing(path) as file:
            pickle.dump(result, file)
        self.solved += 1
