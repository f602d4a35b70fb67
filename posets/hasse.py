"""`draw`: the Hasse diagram of a poset, a block or a family."""

from posets.block import Block, block_picture
from posets.drawing import FORMATS, contents
from posets.errors import InputError
from posets.family import Family, member_picture
from posets.poset import Poset, picture_of


def draw(subject: Poset | Block | Family, n: int | None = None, *, format: str = "svg") -> bytes:
    """The Hasse diagram.

    Colours tell a family's blocks apart, interface elements have a heavy rim, and strict relations
    are doubled and red.

    Parameters
    ----------
    subject : Poset, Block or Family
        What to draw.
    n : int, optional
        Which member of a family. By default it is the one with three repeated blocks.
    format : {"svg", "png", "dot", "tikz"}, default "svg"
        All but "dot" need Graphviz, from the ``draw`` extra or on the PATH.

    Returns
    -------
    bytes
        The contents of a file in that format.

    Examples
    --------
    >>> from umbral import draw, named
    >>> draw(named("diamonds"), 2, format="dot").startswith(b"digraph")
    True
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
