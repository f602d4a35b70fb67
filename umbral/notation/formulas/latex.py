"""A formula in LaTeX. It is set from the tree, so no text of a user's is markup."""

from collections.abc import Sequence

from umbral.notation.formulas.functions import BINDERS, FUNCTIONS, POSTFIX
from umbral.notation.formulas.tree import INFINITY, ZERO, Expr
from umbral.notation.printing import LATEX

# A side that is wider than so many digits is not set as a fraction, which TeX cannot break.
_WIDEST_FRACTION = 80
_SIGNS = {">=": r"\ge", "<=": r"\le", "..": r", \dots,"}


def latex_of(formula: Expr) -> str:
    kind, children = formula.kind, formula.children
    if kind == "number":
        return formula.text
    if kind == "name":
        return LATEX.name(formula.text)
    if kind == "term":
        # Entry 2 of a vector is named v[2].
        letter, _, place = formula.text.rstrip("]").partition("[")
        return f"{letter}_{{{_index(children[0])}}}" + (f"^{{({place})}}" if place else "")
    if kind == "entry":
        index, state, *arguments = children
        text = f"{LATEX.name(formula.text)}_{{{latex_of(index)}}}"
        if state != ZERO:
            text += f"^{{({state.text})}}"
        return f"{text}({', '.join(map(latex_of, arguments))})" if arguments else text
    if kind == "relation":
        return _relation(formula.text, *children)
    if kind == "call":
        return _call(formula)
    if kind == "^":
        return f"{_operand(children[0])}^{{{_script(children[1])}}}"
    if kind == "-":
        return "-" + _factor(children[0], is_last=True)
    return _sum(children) if kind == "+" else _quotient(children)


def _relation(sign: str, left: Expr, right: Expr) -> str:
    if sign == ".." and left.kind == "number" and right.text == str(int(left.text) + 1):
        return f"{left.text}, {right.text}"
    return f"{latex_of(left)} {_SIGNS.get(sign, sign)} {latex_of(right)}"


def _index(formula: Expr) -> str:
    """A subscript, or the end of a product. Anywhere else, inf is the name of a weight."""
    return r"\infty" if formula == INFINITY else _script(formula)


def _script(formula: Expr) -> str:
    """A fraction would be too small to read there."""
    children = formula.children
    if formula.kind == "*" and len(children) == 2 and children[1].kind == "/":
        return f"{_factor(children[0], is_last=False)}/{_operand(children[1].children[0])}"
    return latex_of(formula)


def _operand(formula: Expr) -> str:
    is_closed = formula.kind == "call" and formula.text not in BINDERS
    is_bare = is_closed or formula.kind in ("number", "name", "term")
    return latex_of(formula) if is_bare else _bracketed(formula)


def _call(call: Expr) -> str:
    if call.text == "lim":
        return rf"\lim_{{n \to \infty}} {latex_of(call.children[0])}"
    function, fields = FUNCTIONS[call.text, len(call.children)], {}
    for parameter, argument in zip(function.parameters, call.children, strict=True):
        if call.text in POSTFIX:
            is_bare = argument.kind in ("number", "name")
            fields[parameter.upper()] = latex_of(argument) if is_bare else _bracketed(argument)
        elif call.text in BINDERS and not fields:
            fields[parameter] = _factor(argument, is_last=True)
        else:
            fields[parameter] = (_index if parameter in function.whole else latex_of)(argument)
    return function.latex.format(**fields)


def _sum(summands: Sequence[Expr]) -> str:
    pieces = [latex_of(summands[0])]
    for summand in summands[1:]:
        if summand.kind == "-":
            pieces += "-", _factor(summand.children[0], is_last=True)
        else:
            pieces += "+", _factor(summand, is_last=True)
    return " ".join(pieces)


def _quotient(factors: Sequence[Expr]) -> str:
    if factors[0].kind == "-":
        return "-" + _quotient([factors[0].children[0], *factors[1:]])
    above, below = _sides(factors)
    if not below:
        return _product(above)
    top, bottom = (
        latex_of(side[0]) if len(side) == 1 else _product(side) for side in (above, below)
    )
    if _is_fraction(factors):
        return rf"\frac{{{top}}}{{{bottom}}}"
    return rf"{top if top.isdigit() else f'({top})'} \big/ ({bottom})"


def _sides(factors: Sequence[Expr]) -> tuple[list[Expr], list[Expr]]:
    above = [factor for factor in factors if factor.kind != "/"]
    return above, [factor.children[0] for factor in factors if factor.kind == "/"]


def _is_fraction(factors: Sequence[Expr]) -> bool:
    above, below = (sum(map(_width, side)) for side in _sides(factors))
    return below > 0 and max(above, below) <= _WIDEST_FRACTION


def _width(formula: Expr) -> float:
    """Roughly, in digits."""
    if not formula.children:
        return 1 if formula == INFINITY else len(formula.text)
    widths = list(map(_width, formula.children))
    if formula.kind == "^":
        return widths[0] + 0.7 * widths[1]
    # A sign with its spaces, or else the brackets and commas of a function.
    return sum(widths) + {"+": 2.4, "*": 0.3, "call": 0.8}.get(formula.kind, 0) * len(widths)


def _product(factors: Sequence[Expr]) -> str:
    pieces = [_factor(factors[0], is_last=len(factors) == 1)]
    for place, factor in enumerate(factors[1:], 2):
        # Side by side, two numbers would read as one, and 3 and 1/6 as a mixed number.
        pieces.append(r" \cdot " if _starts_with_number(factor) else r"\,")
        pieces.append(_factor(factor, is_last=place == len(factors)))
    return "".join(pieces)


def _starts_with_number(formula: Expr) -> bool:
    if formula.kind == "*" and _is_fraction(formula.children):
        return True
    if formula.kind in ("*", "^") or formula.text in POSTFIX:
        return any(map(_starts_with_number, formula.children[:1]))
    return formula.kind == "number"


def _factor(formula: Expr, is_last: bool) -> str:
    is_signed = formula.kind == "-" or (formula.kind == "*" and formula.children[0].kind == "-")
    if formula.kind == "+" or is_signed or (not is_last and _is_open(formula)):
        return _bracketed(formula)
    return latex_of(formula)


def _is_open(formula: Expr) -> bool:
    """Whether it would take in a factor that follows, as a sum or a product over an index does."""
    if formula.kind == "call":
        return formula.text in BINDERS
    if formula.kind == "*" and _sides(formula.children)[1]:
        return not _is_fraction(formula.children)
    return formula.kind in ("*", "-") and _is_open(formula.children[-1])


def _bracketed(formula: Expr) -> str:
    return f"({latex_of(formula)})"
