"""The one way in which we call Numba."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

F = TypeVar("F", bound=Callable[..., Any])

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Indices = NDArray[np.int32]
Words = NDArray[np.uint32]

# `_load` uses Numba's internals, so it serves only the releases that it was tested with.
_QUICK_LOADING = {(0, 68)}


def kernel(function: F) -> F:
    """Compile on first use, release the GIL, and keep the machine code on disk.

    Numba uses the user's cache folder if the package's own is read-only. If both are, each
    process compiles afresh.
    """
    try:
        compiled = numba.njit(function, nogil=True, cache=True, error_model="numpy")
    except RuntimeError:
        return cast(F, numba.njit(function, nogil=True, error_model="numpy"))
    if tuple(numba.version_info.short) in _QUICK_LOADING:
        compiled._cache.load_overload = partial(_load, compiled._cache)
    return cast(F, compiled)


def _load(cache: Any, signature: Any, context: Any) -> Any:
    """Numba imports its whole compiler before it reads the cache, which takes a third of a
    second. Our cached kernels need only its memory runtime."""
    from numba.core.runtime import rtsys

    rtsys.initialize(context)
    with cache._guard_against_spurious_io_errors():
        return cache._load_overload(signature, context)
