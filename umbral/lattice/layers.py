"""The lattice of filters in plain Python. `umbral.lattice.layers_compiled` is the compiled one."""

from collections.abc import Iterator

from posets.diagram import Diagram, bits, mask_of
from umbral.runtime.resources import require
from umbral.tasks import costs


def filter_layers(diagram: Diagram, cap: int | None = None) -> Iterator[dict[int, int]]:
    """By size, the filters lighter than `cap`, each with its minimal elements."""
    covers = [mask_of(row) for row in diagram.upper]
    layer = {0: 0}
    addable = {0: mask_of(v for v, row in enumerate(diagram.upper) if not row)}
    while layer:
        yield layer
        require(
            (costs.PLAIN_FILTER_BYTES + len(diagram) // 2) * costs.LAYERS_HELD * len(layer),
            "the ideal lattice",
        )
        larger, following = {}, {}
        for whole, choices in addable.items():
            for v in bits(choices):
                grown = whole | 1 << v
                if grown in larger or (cap is not None and diagram.weigh(grown) >= cap):
                    continue
                larger[grown] = layer[whole] & ~covers[v] | 1 << v
                freed = (u for u in diagram.lower[v] if not covers[u] & ~grown)
                following[grown] = choices ^ 1 << v | mask_of(freed)
        layer, addable = larger, following


def extension_layers(diagram: Diagram) -> Iterator[dict[int, tuple[int, int]]]:
    """By size, the filters, each with its number of linear extensions and its minimal elements.

    For a long poset one table of all sizes is slow, as the hashes of long runs of bits collide.
    """
    table: dict[int, tuple[int, int]] = {}
    for layer in filter_layers(diagram):
        table = {
            whole: (sum(table[whole ^ 1 << v][0] for v in bits(minimal)) or 1, minimal)
            for whole, minimal in layer.items()
        }
        yield table


def extension_table(diagram: Diagram) -> dict[int, tuple[int, int]]:
    """All those layers in one table."""
    return {whole: entry for layer in extension_layers(diagram) for whole, entry in layer.items()}
