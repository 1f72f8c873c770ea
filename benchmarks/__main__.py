"""python run.py benchmark [PART ...]. With no part named, it runs all but the catalogue."""

import sys

from threadpoolctl import threadpool_limits

from benchmarks import builds, solvers

PARTS = {
    "plate": solvers.plate,
    "floor": solvers.floor,
    "commands": builds.commands,
    "handbook": builds.handbook,
    "floor-growth": solvers.floor_growth,
    "build-growth": builds.build_growth,
    "catalogue": builds.catalogue,
}

if unknown := set(sys.argv[1:]) - set(PARTS):
    sys.exit(f"There is no part {unknown.pop()!r}. Choose from: {', '.join(PARTS)}")
with threadpool_limits(1):
    for name in sys.argv[1:] or list(PARTS)[:-1]:
        PARTS[name]()
