"""python -m benchmarks.mutation [COUNT [SEED [PATTERN ...]]]: do the tests notice a planted fault?

It draws from cosmic-ray's mutants of the read-out and table code, in a copy of the project. Each
faces the tests that run its line, quickest first. Tests that build a handbook are left out, and
with them the comparison with a stored release, which shows change and not correctness.
"""

import random
import re
import shutil
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator
from coverage import CoverageData

ROOT = Path(__file__).resolve().parents[1]
PATTERNS = [
    "mechanics/readout/*.py",
    "mechanics/floors/*.py",
    "mechanics/plates/design_cases.py",
    "mechanics/plates/summary.py",
    "tables/*.py",
]
OPERATORS = [
    *(f"ReplaceBinaryOperator_{swap}" for swap in ("Add_Sub", "Sub_Add", "Mul_Div", "Div_Mul")),
    *(f"ReplaceComparisonOperator_{swap}" for swap in ("Lt_Gt", "Gt_Lt", "Eq_NotEq", "NotEq_Eq")),
    *("ReplaceUnaryOperator_Delete_USub", "AddNot", "ReplaceAndWithOr", "ReplaceOrWithAnd"),
    "NumberReplacer",
]
BUDGET = 40  # seconds of tests for one mutant; one that outlasts them counts as a survivor
_PYTEST = sys.executable, "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider"


class Mutant(NamedTuple):
    path: Path
    line: int
    operator: str
    occurrence: int

    def code(self) -> str:
        operator = get_operator(f"core/{self.operator}")()
        return mutate_code(self.path.read_text("utf-8"), operator, self.occurrence)


def mutants(path: Path) -> Iterator[Mutant]:
    nodes = list(ast_nodes(get_ast(path.read_text("utf-8"))))
    for name in OPERATORS:
        operator = get_operator(f"core/{name}")()
        lines = (start[0] for node in nodes for start, _ in operator.mutation_positions(node))
        yield from (Mutant(path, line, name, k) for k, line in enumerate(lines))


class Suite:
    """The tests that pass on the sound code, with the lines that each runs and its seconds."""

    def __init__(self, copy: Path) -> None:
        self.copy = copy
        options = "--cov=pipeline --cov-context=test --cov-report= --durations=0 --durations-min=0"
        line = [*_PYTEST, *options.split(), "-m", "not built", "--ignore=tests/workflow"]
        printed = subprocess.run(line, cwd=copy, capture_output=True, text=True).stdout
        self.seconds: Counter[str] = Counter()
        for seconds, test in re.findall(r"^([\d.]+)s \w+ +(.*)", printed, re.MULTILINE):
            self.seconds[test] += float(seconds)  # type: ignore[assignment]
        self.failed = re.findall(r"^(?:FAILED|ERROR) (.*)", printed, re.MULTILINE)
        self.coverage = CoverageData(copy / ".coverage")
        self.coverage.read()
        if self._run(list(self.seconds), "--collect-only"):  # else every mutant would seem killed
            raise RuntimeError("Some tests cannot be found again by their ids")

    def _run(self, tests: list[str], option: str) -> int:
        (self.copy / "chosen.txt").write_text("\n".join(tests), "utf-8")
        line = [*_PYTEST, option, "@chosen.txt"]
        return subprocess.run(line, cwd=self.copy, capture_output=True, timeout=600).returncode

    def tests(self, mutant: Mutant) -> list[str]:
        """A line may run once, on import or for a cache, so its file's other tests follow."""
        by_line = self.coverage.contexts_by_lineno(str(mutant.path))
        own = {context.rpartition("|")[0] for context in by_line.get(mutant.line, [])}
        near = {context.rpartition("|")[0] for each in by_line.values() for context in each}
        sound = (t for t in near if t and not any(failure.startswith(t) for failure in self.failed))
        chosen, total = [], 0.0
        for test in sorted(sound, key=lambda t: (t not in own, self.seconds[t], t)):
            if (total := total + self.seconds[test] + 0.01) < BUDGET:
                chosen.append(test)
        return chosen

    def kills(self, mutant: Mutant) -> bool:
        sound, tests = mutant.path.read_bytes(), self.tests(mutant)
        mutant.path.write_text(mutant.code(), "utf-8")
        try:
            return bool(tests) and self._run(tests, "-x") != 0
        except subprocess.TimeoutExpired:
            return True
        finally:
            mutant.path.write_bytes(sound)


def main(count: str = "100", seed: str = "0", *patterns: str) -> None:
    with TemporaryDirectory() as folder:
        copy = Path(folder, "project").resolve()
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "results", "__pycache__"))
        package = copy / "pipeline" / "platebook"
        paths = sorted({path for each in patterns or PATTERNS for path in package.glob(each)})
        every = [mutant for path in paths for mutant in mutants(path)]
        suite, killed = Suite(copy), 0
        print(*(f"Left out, as it fails already: {test}" for test in suite.failed), sep="\n")
        sample = random.Random(int(seed)).sample(every, min(int(count), len(every)))
        for done, mutant in enumerate(sample, 1):
            killed += (noticed := suite.kills(mutant))
            changed = mutant.code().splitlines()[mutant.line - 1].strip()
            where = f"{mutant.path.relative_to(package)}:{mutant.line}"
            print(f"{done}. {'killed' if noticed else 'SURVIVED'} {where}: {changed}", flush=True)
        print(f"{killed} of {len(sample)} killed, drawn from {len(every):,} in {len(paths)} files")


if __name__ == "__main__":
    main(*sys.argv[1:])
