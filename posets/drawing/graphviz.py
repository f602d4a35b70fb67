"""DOT, and what Graphviz makes of it."""

import re
import unicodedata
import warnings
from collections.abc import Mapping

from posets.drawing.picture import STRICT_COLOUR, Node, Picture
from posets.errors import InputError

_PNG_DPI = 144
_DOUBLED = f"#{STRICT_COLOUR}:invis:#{STRICT_COLOUR}"
_WEIGHTED = r"(.*) \[([\w*^]+)\]"


def to_dot(picture: Picture) -> str:
    lines = [
        "digraph poset {",
        "  graph [rankdir=BT, splines=line, nodesep=0.3, ranksep=0.4, mclimit=4];",
        '  node [style=filled, fontname="Helvetica", fontsize=10, width=0.36, height=0.36, '
        "margin=0.02];",
        '  edge [dir=none, color="#555555"];',
    ]
    for i, node in enumerate(picture.nodes):
        # Graphviz reads backslash escapes and HTML entities even inside quotes.
        text = node.text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
        rim = 2.2 if node.in_interface else 0.8
        look = f'fillcolor="#{node.fill}", penwidth={rim}'
        lines.append(f'  n{i} [label="{text}", {look}{_exact_element(node)}];')
    for edge in picture.edges:
        look = f' [color="{_DOUBLED}"]' if edge.strict else ""
        lines.append(f"  n{edge.lower} -> n{edge.upper}{look};")
    return "\n".join([*lines, "}", ""])


def _exact_element(node: Node) -> str:
    """Attributes that spell out a name and a weight, if the label alone would not give them."""
    shows_name = node.name.isprintable() and unicodedata.is_normalized("NFC", node.name)
    if node.name and shows_name and not re.fullmatch(_WEIGHTED, node.name):
        return ""
    code_points = " ".join(f"{ord(character):x}" for character in node.name)
    return f', element="{code_points}", element_weight="{node.weight}"'


def drawn_element(attributes: Mapping[str, str]) -> dict[str, str]:
    """The name, as "label", and the "weight" of a node that `to_dot` wrote."""
    if "element_weight" in attributes:
        try:
            name = "".join(chr(int(code, 16)) for code in attributes.get("element", "").split())
        except (ValueError, OverflowError):
            raise InputError("`element` holds a name as hexadecimal code points") from None
        return {"label": name, "weight": attributes["element_weight"]}
    if "label" not in attributes:
        return dict(attributes)
    text = attributes["label"].replace("\\\\", "\\").replace("&amp;", "&")
    if match := re.fullmatch(_WEIGHTED, text):
        return {"label": match[1], "weight": match[2]}
    return {"label": text, "weight": attributes.get("weight", "1")}


def is_drawn_strict(colour: str) -> bool:
    """Whether `to_dot` gives this colour to strict relations."""
    return colour.upper() == _DOUBLED.upper()


def render(picture: Picture, format: str) -> bytes:
    """Run Graphviz: the copy inside PyGraphviz, or else the `dot` program."""
    source = to_dot(picture)
    options = [f"-Gdpi={_PNG_DPI}"] if format == "png" else []
    try:
        import pygraphviz
    except ImportError:
        import shutil
        import subprocess

        if program := shutil.which("dot"):
            command = [program, f"-T{format}", *options]
            done = subprocess.run(command, input=source.encode(), capture_output=True, check=False)
            if done.returncode:
                reason = done.stderr.decode(errors="replace").strip()
                raise InputError(f"Graphviz failed: {reason}") from None
            return done.stdout
        raise InputError(
            'drawing needs Graphviz: run `pip install ".[draw]"` in a clone or '
            "`pip install pygraphviz`, or write DOT"
        ) from None
    with warnings.catch_warnings(action="ignore"):
        graph = pygraphviz.AGraph(string=source)
        return bytes(graph.draw(format=format, prog="dot", args=" ".join(options)))


def positions(picture: Picture) -> list[tuple[float, float]]:
    """Where Graphviz puts each node, in inches."""
    rows = [line.split()[:4] for line in render(picture, "plain").split(b"\n")]
    found = {
        int(row[1][1:]): (float(row[2]), float(row[3])) for row in rows if row[:1] == [b"node"]
    }
    return [found[i] for i in range(len(picture.nodes))]
