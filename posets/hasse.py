"""`draw`: the Hasse diagram of a poset, a block or a family."""

from posets.block import Block, block_picture
from posets.drawing import FORMATS, contents
from posets.errors import InputError
from posets.family import Family, member_picture
from posets.poset import Poset, picture_of


def draw(subject: Poset | Block | Family, n: int | None = None, *, format: str = "svg") -> bytes:
    """The Hasse diagram, as the contents of an "svg", "png", "dot" or "tikz" file.

    A family is drawn as its member n, by default one with three blocks. Colours tell the blocks
    apart, interface elements have a heavy rim, and strict relations are doubled and red.
    """
    if format not in FORMATS:
        raise InputError(f"a drawing's format must be one of {', '.join(FORMATS)}")
    if isinstance(subject, Family):
        return contents(member_picture(subject, n), format)
    if n is not None:
        raise InputError("n is for families, and this is a single poset")
    if not isinstance(subject, Poset | Block):
        raise InputError("only a finite poset, a block or a family can be drawn")
    return contents(
        picture_of(subject) if isinstance(subject, Poset) else block_picture(subject), format
    )
