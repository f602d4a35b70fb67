"""The one way in which we call Numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

F = TypeVar("F", bound=Callable[..., Any])

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Indices = NDArray[np.int32]
Words = NDArray[np.uint32]


def kernel(function: F) -> F:
    """Compile on first use, release the GIL, and keep the machine code on disk.

    Numba uses the user's cache folder if the package's own is read-only. If both are, each
    process compiles afresh.
    """
    try:
        return cast(F, numba.njit(function, nogil=True, cache=True, error_model="numpy"))
    except RuntimeError:
        return cast(F, numba.njit(function, nogil=True, error_model="numpy"))
