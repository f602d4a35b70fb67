"""Compiled inner loops.

Importing any of these modules imports Numba, which takes longer than a small job, so the rest
of the package imports them only inside the functions that need them.
"""

from umbral.runtime.batches import import_whole

import_whole("numba")
