"""Seconds and bytes for one unit of work, measured on the machine of docs/performance.md.

They only rank routes and size them against the budget, so a factor of two does no harm.
"""

import math
import sys

from umbral.runtime.resources import current

# Plain Python.
PLAIN_UNROLL_WORD = 1.2e-6
PLAIN_FILTER_WORD = 2.0e-6
PLAIN_FILTER = 6e-6
FRONTIER_STATE = 0.7e-6
TABLE_MOVE = 15e-6
MEMBER_ELEMENT = 30e-6
ARRAY_ENTRY = 60e-9
ARRAY_STEP = 30e-6

# FLINT: a call, and then each coefficient that it touches.
FLINT_CALL = 0.7e-6
FLINT_SMALL_COEFFICIENT = 5e-9
FLINT_LARGE_COEFFICIENT = 40e-9
SPARSE_TERM = 15e-9
INTERPOLATED_POINT = 4e-6

# Compiled code.
LANES = 32
UNROLL_WORD = 40e-9
FILTER_WORD = 40e-9
KERNEL_WORD, CACHED_SLOTS = 3.3e-9, 20_000
PATH_COVER, PATH_LIMB = 10e-9, 1e-9
LAYER = 150e-6
SEARCH_IDEAL, SEARCH_PAIR_OF_TERMS = 20e-6, 3e-9
BYTES_PER_WORD = 15

_STARTUP_SECONDS, _STARTUP_BYTES = 0.6, 130 * 2**20


def startup() -> float:
    """Importing Numba and loading the kernels from their cache."""
    return 0.003 if "umbral.kernels" in sys.modules else _STARTUP_SECONDS


def startup_bytes() -> int:
    return 0 if "umbral.kernels" in sys.modules else _STARTUP_BYTES


def flint_seconds(length: float, bits: float) -> float:
    """One addition or shift of a polynomial."""
    each = FLINT_SMALL_COEFFICIENT if bits < 62 else FLINT_LARGE_COEFFICIENT * (1 + bits / 2000)
    return FLINT_CALL + length * each


def slowdown(slots: float) -> float:
    """The kernel waits for memory once its slots outgrow the cache."""
    return 1 + min(math.log2(1 + slots / CACHED_SLOTS), 6)


def shared(seconds: float, batches: float) -> float:
    """Work in independent batches, spread over the threads."""
    return seconds / max(min(current().jobs, batches), 1)


def bounded(count: float) -> float:
    """A count as a float that can still be multiplied."""
    return float(min(count, 10**150))
