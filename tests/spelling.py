"""Short ways to write a poset in a test."""

from hypothesis import strategies as st


def pairs(words):
    """The text "ab bc" as [("a", "b"), ("b", "c")]."""
    return [tuple(word) for word in words.split()]


def soup(*pieces):
    return st.lists(st.sampled_from(pieces), max_size=14).map("".join) | st.text(max_size=20)
