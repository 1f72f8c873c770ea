"""numpy and scipy each keep a pool of threads, and on small matrices the two pools compete."""

from collections.abc import Iterator
from contextlib import contextmanager

import scipy.linalg  # noqa: F401 (the controller finds only the libraries that are loaded)
from threadpoolctl import ThreadpoolController

_POOLS = ThreadpoolController().select(user_api="blas").lib_controllers


@contextmanager
def one_thread() -> Iterator[None]:
    """The controller's own `limit` takes as long as reading a point off a plate."""
    wide = [(pool, count) for pool in _POOLS if (count := pool.num_threads or 1) > 1]
    for pool, _ in wide:
        pool.set_num_threads(1)
    try:
        yield
    finally:
        for pool, count in wide:
            pool.set_num_threads(count)
