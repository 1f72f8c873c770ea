"""The solve cache never gives one function, or one case, the result of another."""

import json
import sys
from functools import wraps
from types import ModuleType

import numpy as np
import pytest

from platebook.publish.data import csv_file
from platebook.structure.plate import Plate
from platebook.tables.lookup import series
from platebook.tables.model import directly
from platebook.workflow.plan import Plan
from platebook.workflow.session import stored_config
from platebook.workflow.solving import Remembering, sections_of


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


def test_only_the_new_cases_are_solved_together(tmp_path, defined):
    one, solver, asked = defined("one", "-case"), Remembering(tmp_path), []

    def several(cases):
        asked.extend(cases)
        return [10 * case for (case,) in cases]

    solver(one, 2)
    for _ in range(2):
        solver.together(one, several, [(1,), (2,), (3,), (1,)])
    assert asked == [(1,), (3,)]
    assert [solver(one, case) for case in (1, 2, 3)] == [10, -2, 30]


def test_solving_ahead_leaves_nothing_to_solve_and_changes_no_number(tmp_path):
    design = {"edges": ["CFSF", "SFCF"], "aspect_ratios": [1, 1.15, 1.3, 1.5, 1.75]}
    config = {"edges": "CSSF", "aspect_ratios": [1, 2], "poisson_ratios": [0, 0.3]}
    config |= {"design": design | {"loads": ["hydrostatic", "uniform"]}, "chapters": "none"}
    volumes = Plan(stored_config(json.dumps(config | {"flexibility": []}))).volumes
    solver = Remembering(tmp_path)
    for task in (task for volume in volumes for task in volume.ahead):
        sections_of(task, solver)
    ahead = solver.solved
    assert list(tmp_path.glob("cache/*/draft_case-*"))
    for task in (task for volume in volumes for task in volume.tasks):
        if task.maker.startswith("design"):
            (quick,), (slow,) = sections_of(task, solver), sections_of(task, directly)
            assert (csv_file(quick.tables), series(quick)) == (csv_file(slow.tables), series(slow))
        elif not task.maker.startswith("grid"):
            sections_of(task, solver)
    assert solver.solved == ahead
