"""The solve cache never gives one function, or one case, the result of another."""

import sys
from functools import wraps
from types import ModuleType

import numpy as np
import pytest

from platebook.structure.plate import Plate
from platebook.workflow.solving import Remembering


@pytest.fixture
def defined(monkeypatch):
    def defined(module, result):
        made = ModuleType(f"platebook.mechanics.{module}")
        monkeypatch.setitem(sys.modules, made.__name__, made)
        exec(f"def solve(case): return {result}", vars(made))
        return made.solve

    return defined


def test_functions_of_one_name_keep_their_own_results(tmp_path, defined):
    first, second = defined("first", "'first'"), defined("second", "'second'")
    wrapped = wraps(first)(lambda case: "wrapped")
    functions = first, second, wrapped, lambda case: "one", lambda case: "two"
    for reused in 0, 2:
        solver = Remembering(tmp_path)
        assert [solver(f, 1) for f in functions] == ["first", "second", "wrapped", "one", "two"]
        assert solver.reused == reused


def test_cases_that_print_alike_keep_their_own_results(tmp_path, defined):
    same, solver = defined("same", "case"), Remembering(tmp_path)
    for aspect in 1.0, 1 + 1e-12:
        assert solver(same, Plate("CCCC", aspect, 0.2)).aspect == aspect
        assert solver(same, (np.array([aspect]),))[0][0] == aspect
        assert solver(same, np.r_[np.zeros(2000), aspect, np.zeros(2000)]).sum() == aspect
