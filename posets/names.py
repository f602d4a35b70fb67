"""How labels and other users' text appear in messages and output."""

from collections.abc import Hashable

Label = Hashable

_LONGEST_QUOTE = 100
_LATEX = {
    **{sign: "\\" + sign for sign in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"{\ttfamily\char34}",
    "`": r"{\ttfamily\char18}",
}


def display(label: Label) -> str:
    """One printable line for a label. The parts of a tuple are joined by dots.

    >>> display(("b", 3))
    'b.3'
    """
    if isinstance(label, tuple) and label:
        return ".".join(map(display, label))
    return printable(str(label))


def printable(text: str) -> str:
    """Text with line breaks and control characters spelled out."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def excerpt(text: str) -> str:
    """Users' text, cut to a length that suits a message."""
    cut = text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "..."
    return printable(cut.replace("\t", " "))


def latex_text(text: str) -> str:
    """Text that LaTeX prints as it stands.

    Letters beyond Latin are shown by code point, since pdflatex stops at them.
    """
    return "".join(
        _LATEX.get(
            c,
            c
            if c.isascii() or (c.isalpha() and "À" <= c <= "ÿ" and c not in "ÐðÞþ")
            else f"[U+{ord(c):04X}]",
        )
        for c in printable(text)
    )
