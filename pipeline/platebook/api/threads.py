"""numpy and scipy each keep a pool of threads, and on small matrices the two pools compete."""

from contextlib import AbstractContextManager

import scipy.linalg  # noqa: F401 (the controller finds only the libraries that are loaded)
from threadpoolctl import ThreadpoolController

_CONTROLLER = ThreadpoolController()


def one_thread() -> AbstractContextManager:
    return _CONTROLLER.limit(limits=1, user_api="blas")
