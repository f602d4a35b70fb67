"""Integers from any library: whatever has `__index__`, as Sage's and NumPy's do."""

import operator
from typing import Any

from posets.errors import InputError
from posets.names import excerpt


def as_int(value: Any) -> Any:
    """An integer of any type as a plain int, and anything else as it is."""
    try:
        return operator.index(value)
    except TypeError:
        return value


def whole(what: str, value: object) -> int:
    """The value as a plain int, which must be at least 0."""
    number = as_int(value)
    if isinstance(value, bool) or not isinstance(number, int) or number < 0:
        raise InputError(f"{what} must be an integer >= 0, not {excerpt(repr(value))}")
    return number
