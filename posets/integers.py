"""Integers from any library: whatever has `__index__`, as Sage's and NumPy's do."""

import operator
from typing import Any

from posets.errors import InputError
from posets.names import excerpt


def as_integer(value: Any) -> int | None:
    """The plain int that the value stands for, if there is one."""
    try:
        return operator.index(value)
    except TypeError:
        return None


def whole(what: str, value: object) -> int:
    """The value as a plain int, which must be at least 0."""
    number = None if isinstance(value, bool) else as_integer(value)
    if number is None or number < 0:
        raise InputError(f"{what} must be an integer >= 0, not {excerpt(repr(value))}")
    return number
