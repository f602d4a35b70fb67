"""Exact enumeration of P-partitions. All that `__all__` lists is public; the rest may change.

Names are imported on first use, since a small job takes less time than loading everything.
"""

from importlib import import_module
from typing import TYPE_CHECKING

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
    load_all,
    named,
    parse,
    realiser,
    to_networkx,
    to_sage,
)

__version__ = "0.1.0"

if TYPE_CHECKING:
    from umbral.algebra.dense import euler_exponents, topological_counts
    from umbral.algebra.results import GeneratingFunction, Polynomial
    from umbral.classical.hillman_grassl import hillman_grassl, inverse_hillman_grassl
    from umbral.classical.hooks import hook_lengths
    from umbral.classical.plane_partitions import (
        join_bounded,
        plane_partition_from_pivots,
        plane_partition_pivots,
        plane_partition_product,
        split_bounded,
    )
    from umbral.closed.proof import prove
    from umbral.closed.solving import solve
    from umbral.closed.verdict import Verdict
    from umbral.counting.extensions import count_extensions
    from umbral.counting.first_terms import series
    from umbral.counting.function import generating_function
    from umbral.counting.ideals import ideal_polynomial
    from umbral.counting.inequalities import inequalities
    from umbral.counting.polynomials import (
        euler_mahonian_polynomial,
        eulerian_polynomial,
        order_polynomial,
    )
    from umbral.counting.sampling import random_linear_extension, random_linear_extensions
    from umbral.planning.dry_run import Plan, plan
    from umbral.runtime.resources import Resources
    from umbral.transfer.matrix import UmbralMatrix
    from umbral.transfer.recurrence import UmbralRecurrence
else:
    _HOMES = {
        "algebra.dense": ["euler_exponents", "topological_counts"],
        "algebra.results": ["GeneratingFunction", "Polynomial"],
        "classical.hillman_grassl": ["hillman_grassl", "inverse_hillman_grassl"],
        "classical.hooks": ["hook_lengths"],
        "classical.plane_partitions": [
            "join_bounded",
            "plane_partition_from_pivots",
            "plane_partition_pivots",
            "plane_partition_product",
            "split_bounded",
        ],
        "closed.proof": ["prove"],
        "closed.solving": ["solve"],
        "closed.verdict": ["Verdict"],
        "counting.inequalities": ["inequalities"],
        "counting.extensions": ["count_extensions"],
        "counting.function": ["generating_function"],
        "counting.ideals": ["ideal_polynomial"],
        "counting.polynomials": [
            "euler_mahonian_polynomial",
            "eulerian_polynomial",
            "order_polynomial",
        ],
        "counting.sampling": ["random_linear_extension", "random_linear_extensions"],
        "counting.first_terms": ["series"],
        "planning.dry_run": ["Plan", "plan"],
        "runtime.resources": ["Resources"],
        "transfer.matrix": ["UmbralMatrix"],
        "transfer.recurrence": ["UmbralRecurrence"],
    }

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"umbral.{module}"), name)
        raise AttributeError(f"module 'umbral' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__


__all__ = [
    "Block",
    "CheckError",
    "Family",
    "GeneratingFunction",
    "InfinitePoset",
    "InputError",
    "Plan",
    "Polynomial",
    "Poset",
    "Resources",
    "TooLargeError",
    "UmbralError",
    "UmbralMatrix",
    "UmbralRecurrence",
    "Verdict",
    "count_extensions",
    "draw",
    "euler_exponents",
    "euler_mahonian_polynomial",
    "eulerian_polynomial",
    "from_matrix",
    "from_networkx",
    "from_sage",
    "generating_function",
    "graft",
    "hillman_grassl",
    "hook_lengths",
    "ideal_polynomial",
    "inequalities",
    "inverse_hillman_grassl",
    "join_bounded",
    "load",
    "load_all",
    "named",
    "order_polynomial",
    "parse",
    "plan",
    "plane_partition_from_pivots",
    "plane_partition_pivots",
    "plane_partition_product",
    "prove",
    "random_linear_extension",
    "random_linear_extensions",
    "realiser",
    "series",
    "solve",
    "split_bounded",
    "to_networkx",
    "to_sage",
    "topological_counts",
]
