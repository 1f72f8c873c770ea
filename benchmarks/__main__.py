"""python run.py benchmark [PART ...]. With no part named, it runs all but the last two."""

import sys
from pkgutil import resolve_name

from threadpoolctl import threadpool_limits

PARTS = {
    "plate": "solvers:plate",
    "floor": "solvers:floor",
    "everyday": "scaling:everyday",
    "load-growth": "scaling:load_growth",
    "floor-growth": "scaling:floor_growth",
    "limits": "scaling:limits",
    "cases": "scaling:cases",
    "envelope": "scaling:envelope",
    "commands": "builds:commands",
    "handbook": "builds:handbook",
    "build-growth": "builds:build_growth",
    "slow-peers": "slow_peers:compare",
    "catalogue": "builds:catalogue",
}

if unknown := set(sys.argv[1:]) - set(PARTS):
    sys.exit(f"There is no part {unknown.pop()!r}. Choose from: {', '.join(PARTS)}")
for name in sys.argv[1:] or list(PARTS)[:-2]:
    part = resolve_name(f"benchmarks.{PARTS[name]}")  # first, so that its BLAS is loaded
    with threadpool_limits(1):
        part()
