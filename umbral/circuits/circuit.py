"""A circuit is a straight-line program for one accumulator.

A word holds an operation in its low three bits and an argument above them. Value 0 is the
constant 1. A node `(signed sum of earlier values) / (1 - q^m)` is a run of ADD and SUBTRACT,
then DIVIDE m, then STORE.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

from umbral.runtime.resources import current

T = TypeVar("T", bound=Any)

ADD, SUBTRACT = 0, 1  # the value with this number
DIVIDE = 2  # by 1 - q^argument
KEEP = 3  # the accumulator as the value with this number, and go on
STORE = 4  # likewise, and start again from 0
OUTPUT = 5  # the accumulator as the result with this number, and start again from 0
SHIFT, OPERATION = 3, 7
# Added to ADD or SUBTRACT once in so many terms, to tell the modular kernel to reduce its sum.
REDUCING, _LONGEST_RUN = 6, 24

# The modular kernel runs a circuit at this many points at once.
LANES = 32

_REPORT_EVERY = 4096


class Circuit(NamedTuple):
    """`code` is a list or an array."""

    code: Any
    slots: int
    outputs: int


def allocate(code: Any, slot_of: Any, free: Any, stop: Any = b"\0") -> tuple[int, int]:
    """Drop dead words and renumber values, so that a slot is reused after its last reading.

    This rewrites the end of `code`, and returns where the new code starts and the number of
    slots. `slot_of` is zeroed scratch space for each value, and `free` as much again.
    The same source runs on lists and, compiled, on arrays; there `stop` is the flag of
    `umbral.runtime.compiling.jit.until_stopped`.
    """
    start, slots, spare = len(code), 1, 0
    # Going backwards: whether anything reads the node at hand, and how many terms it has so far.
    wanted, run = False, 0
    for i in range(len(code) - 1, -1, -1):
        operation, argument = code[i] & OPERATION, code[i] // (1 << SHIFT)
        if operation == OUTPUT:
            wanted, run = True, 0
        elif operation in (KEEP, STORE):
            if operation == STORE:
                wanted, run = False, 0
                if stop[0]:
                    break
            if not slot_of[argument]:
                continue
            operation = KEEP if wanted else STORE
            argument = free[spare] = slot_of[argument]
            wanted, spare = True, spare + 1
        elif not wanted:
            continue
        elif operation != DIVIDE:
            run += 1
            if run % _LONGEST_RUN == 0:
                operation += REDUCING
            if argument and not slot_of[argument]:
                if spare:
                    spare -= 1
                    slot_of[argument] = free[spare]
                else:
                    slot_of[argument] = slots
                    slots += 1
            argument = slot_of[argument]
        start -= 1
        code[start] = argument << SHIFT | operation
    return start, slots


def assemble(code: list[int], values: int, outputs: int) -> Circuit:
    start, slots = allocate(code, [0] * values, [0] * values)
    return Circuit(code[start:], slots, outputs)


def interpret(
    circuit: Circuit, one: T, divide: Callable[[T, int], T], frees: bool = False
) -> list[T]:
    """Run a circuit on any values that add and subtract. `frees` is for large values: each is
    dropped after its last reading, long before its slot is used again."""
    zero = one - one
    slots = [one] * circuit.slots
    results = [zero] * circuit.outputs
    accumulator = zero
    run, last_readings = current(), _last_readings(circuit.code) if frees else ()
    for start in range(0, len(circuit.code), _REPORT_EVERY):
        run.report("evaluating", start, len(circuit.code))
        words: Sequence[int] = list(map(int, circuit.code[start : start + _REPORT_EVERY]))
        for place, word in enumerate(words, start):
            operation, argument = (word & OPERATION) % REDUCING, word >> SHIFT
            if operation == ADD:
                value = slots[argument]
                accumulator = value if accumulator is zero else accumulator + value
            elif operation == SUBTRACT:
                accumulator = accumulator - slots[argument]
            elif operation == DIVIDE:
                accumulator = divide(accumulator, argument)
            elif operation == KEEP:
                slots[argument] = accumulator
            else:
                (slots if operation == STORE else results)[argument] = accumulator
                accumulator = zero
            if place in last_readings:
                slots[argument] = zero
    return results


def _last_readings(code: Any) -> set[int]:
    places, wanted = set(), {0}
    for place in reversed(range(len(code))):
        operation, slot = (code[place] & OPERATION) % REDUCING, code[place] >> SHIFT
        if operation in (KEEP, STORE):
            wanted.discard(slot)
        elif operation in (ADD, SUBTRACT) and slot not in wanted:
            wanted.add(slot)
            places.add(place)
    return places
