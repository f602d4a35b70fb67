"""The one way in which we call Numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from posets.errors import InputError
from umbral.runtime.kernel_cache import keep_on_disk

F = TypeVar("F", bound=Callable[..., Any])

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Indices = NDArray[np.int32]
Words = NDArray[np.uint32]


def kernel(function: F) -> F:
    """Compile on first use, release the GIL, and keep the machine code on disk."""
    if numba.config.DISABLE_JIT:
        raise InputError("this job runs on compiled kernels, so unset NUMBA_DISABLE_JIT")
    compiled = numba.njit(function, nogil=True, error_model="numpy")
    keep_on_disk(compiled)
    return cast(F, compiled)
