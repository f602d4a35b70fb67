"""Thin orders of the elements."""

import pytest

from umbral import named
from umbral.transfer.ordering import live_sets, thin_order


@pytest.mark.parametrize("name", ["40x2x2", "2x40x2", "2x2x40"])
def test_a_thin_order_is_found_whichever_way_a_box_lies(name):
    box = named(name)
    for diagram in (box._diagram, box.subposet(box.elements[1:-1])._diagram):
        assert max(map(int.bit_count, live_sets(diagram, thin_order(diagram)))) == 4
