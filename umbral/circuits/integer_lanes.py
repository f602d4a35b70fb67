"""A short vector of 64-bit residues as a Numba type, for sums that need no multiplication.

Each lane has a prime of its own, below 2^62. The primes come as a tuple, so that their number is
known when a kernel is compiled. See `umbral.circuits.lanes` for the doubles.
"""

from functools import cache
from typing import Any

from llvmlite import ir

from umbral.circuits.lanes import row_pointer
from umbral.runtime.jit import models, operation, register_model, types


@cache
def _vector(width: int) -> Any:
    return ir.VectorType(ir.IntType(64), width)


class _Residues(types.Type):  # type: ignore[misc]
    def __init__(self, width: int) -> None:
        self.width = width
        super().__init__(name=f"Residues{width}")


@register_model(_Residues)
class _ResiduesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _vector(numba_type.width))


@operation
def vector_of(_: Any, numbers: Any) -> Any:
    """A tuple of integers as lanes."""

    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        lanes = ir.Constant(_vector(len(numbers)), None)
        for i in range(len(numbers)):
            number = builder.extract_value(values[0], i)
            lanes = builder.insert_element(lanes, number, ir.IntType(32)(i))
        return lanes

    return _Residues(len(numbers))(numbers), emit


@operation
def load_like(_: Any, like: Any, array: Any, row: Any) -> Any:
    """Row `row` of a contiguous array whose rows are as wide as `like`."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        pointer = row_pointer(context, builder, array, values[1], values[2], _vector(like.width))
        return builder.load(pointer, align=8)

    return like(like, array, types.intp), emit


@operation
def store_row(_: Any, array: Any, row: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, _: Any, values: Any) -> None:
        pointer = row_pointer(context, builder, array, values[0], values[1], _vector(value.width))
        builder.store(values[2], pointer, align=8)

    return types.void(array, types.intp, value), emit


@operation
def add_modulo(_: Any, a: Any, b: Any, primes: Any) -> Any:
    """For residues from 0 to p - 1. Where the sum is below p, taking p off wraps round."""

    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        total = builder.add(values[0], values[1])
        less = builder.add(values[0], builder.sub(values[1], values[2]))
        return builder.select(builder.icmp_unsigned("<", less, total), less, total)

    return a(a, b, primes), emit
