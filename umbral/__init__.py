"""Exact enumeration of P-partitions. All that `__all__` lists is public; the rest may change."""

from posets import (
    Block,
    CheckError,
    Family,
    InfinitePoset,
    InputError,
    Poset,
    TooLargeError,
    UmbralError,
    draw,
    from_matrix,
    from_networkx,
    from_sage,
    graft,
    load,
    named,
    parse,
    realiser,
    to_networkx,
    to_sage,
)
from umbral.algebra.dense import euler_exponents
from umbral.algebra.results import GeneratingFunction, Polynomial
from umbral.classical.hooks import hook_lengths
from umbral.counting.extensions import count_extensions
from umbral.counting.function import generating_function
from umbral.counting.ideals import ideal_polynomial
from umbral.counting.polynomials import (
    euler_mahonian_polynomial,
    eulerian_polynomial,
    order_polynomial,
)
from umbral.counting.sampling import random_linear_extension, random_linear_extensions
from umbral.counting.truncated import series
from umbral.planning.routes import Plan, plan
from umbral.runtime.resources import Resources
from umbral.transfer.matrix import UmbralMatrix
from umbral.transfer.recurrence import UmbralRecurrence

__version__ = "0.1.0"
