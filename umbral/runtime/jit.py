"""The one way in which we call Numba.

Importing it takes longer than a small job. So a module that has kernels is imported only inside
the functions that need it, and it takes all of Numba from here.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from posets.errors import InputError
from umbral.runtime.batches import import_whole

import_whole("numba")

import numba  # noqa: E402
from numba import extending  # noqa: E402
from numba.cpython.unsafe import numbers  # noqa: E402

from umbral.runtime.kernel_cache import keep_on_disk  # noqa: E402

types, cgutils, trailing_zeros = numba.types, numba.core.cgutils, numbers.trailing_zeros
models, register_model = extending.models, extending.register_model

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


def writable(value: Any) -> Any:
    """Arrays may arrive read-only from a cluster, and Numba would compile again for those."""
    return value.copy() if isinstance(value, np.ndarray) and not value.flags.writeable else value


def operation(typer: Callable[..., Any]) -> Callable[..., Any]:
    """An operation for kernels that is written in LLVM's own instructions."""
    return cast(Callable[..., Any], extending.intrinsic(typer))
