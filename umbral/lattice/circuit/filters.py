"""The circuit of the ideal lattice, in plain Python, for any pattern of strict relations.

Order-preserving maps are chains of filters, the complements of ideals. Let G(U) count the maps
on a filter U. Removing the elements of part 0 leaves a filter V, and no strict relation joins
two of those removed, so G(U) is the sum of q^weight(V) G(V) over all such V, with V = U among
them. R(U, A) is the part of that sum in which only elements of A are removed.
"""

from collections.abc import Sequence

from posets.diagram import Diagram, bits, mask_of
from umbral.circuits.circuit import (
    ADD,
    DIVIDE,
    KEEP,
    OUTPUT,
    SHIFT,
    STORE,
    SUBTRACT,
    Circuit,
    assemble,
)
from umbral.lattice.layers import filter_layers
from umbral.runtime.resources import current, require
from umbral.tasks import costs

_Removals = list[tuple[int, int]]


def plain_filter_circuit(
    diagram: Diagram, members: Sequence[int], cap: int | None = None, keeps_sums: bool = False
) -> Circuit:
    """One result for each filter in `members`.

    With `cap`, the one result is the whole poset's series below that degree, for which lighter
    filters suffice. `keeps_sums` spends a value on each filter to save subtractions, which pays
    where each of them must find a common denominator.
    """
    forced = [0] * len(diagram)
    for u, v in diagram.strict:
        forced[u] |= diagram.up[v]
    positive = mask_of(v for _, v in diagram.strict)
    layers = list(filter_layers(diagram, cap))

    def removals(whole: int, allowed: int, minimal: int) -> _Removals:
        """R(U, A) without its term V = U, split by the first element removed."""
        found = []
        for v in bits(minimal & allowed):
            found.append((whole ^ 1 << v, allowed & ~(1 << v | forced[v])))
            allowed &= ~diagram.up[v]
        return found

    # From the largest filters down, find which R(U, A) are needed, and give each a value.
    asked: dict[int, dict[int, int]] = {whole: {} for layer in layers for whole in layer}
    values = 1
    blocks = []
    for layer in reversed(layers[1:]):
        require(costs.PLAIN_WORD_BYTES * 20 * len(layer), "the circuit")
        for whole, minimal in layer.items():
            wanted = asked.pop(whole)
            reading: dict[int, list[int]] = {}
            for allowed in dict.fromkeys([whole, *wanted]):
                reading[allowed] = []
                for rest, still in removals(whole, allowed, minimal):
                    if rest and still not in asked[rest]:
                        asked[rest][still], values = values, values + 1
                    reading[allowed].append(asked[rest].get(still, 0) << SHIFT)
            own, bare, values = values << SHIFT, values + 1 << SHIFT, values + 2
            summands = reading[whole]
            code = [value | ADD for value in summands]
            if keeps_sums:
                summands, values = [values << SHIFT], values + 1
                code.append(summands[0] | KEEP)
            code += [diagram.weigh(whole) << SHIFT | DIVIDE, own | KEEP]
            # What is left is q^weight(U) G(U), the term V = U.
            code += [value | SUBTRACT for value in summands] + [bare | STORE]
            for allowed, value in wanted.items():
                words = [bare | ADD, *(v | ADD for v in reading[allowed])]
                if keeps_sums:
                    # G(U) without the terms that R(U, A) lacks may be the shorter sum.
                    lacking = [v | SUBTRACT for v in reading[whole] if v not in reading[allowed]]
                    further = [v | ADD for v in reading[allowed] if v not in reading[whole]]
                    words = min([*further, *lacking, own | ADD], words[::-1], key=len)
                code += [*words, value << SHIFT | STORE]
            blocks.append((whole, own, bare, code))
        current().report("building the circuit", len(blocks), len(blocks) + len(asked) - 1)

    # The code itself runs from the smallest up.
    outputs = {whole: index for index, whole in enumerate(members)}
    code = [ADD, outputs[0] << SHIFT | OUTPUT] if 0 in outputs else []
    running = [] if positive else [ADD]
    for whole, own, bare, block in reversed(blocks):
        code += block
        if whole in outputs:
            code += [own | ADD, outputs[whole] << SHIFT | OUTPUT]
        if cap is not None and not positive & ~whole:
            code += [*running, bare | ADD, values << SHIFT | STORE]
            running, values = [values << SHIFT | ADD], values + 1
    if cap is not None:
        code += [*running, OUTPUT]
    return assemble(code, values, len(members) if cap is None else 1)
