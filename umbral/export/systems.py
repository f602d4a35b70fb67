"""The algebra systems that we write programs for. Users' names become identifiers or comments."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from posets.names import printable
from umbral.notation.printing import Notation

# Single letters that the programs use for themselves.
_TAKEN = frozenset("fn")


@dataclass(frozen=True)
class System:
    notation: Notation
    comment: str
    assignment: str
    member: str  # how the result for one n is named

    def remark(self, text: str) -> str:
        """A comment that no name can end early, continue, or turn into an encoding line."""
        safe = printable(text).replace("\\", "/").replace("(*", "( *").replace("*)", "* )")
        return self.comment.format(re.sub(r"coding([:=])", r"coding \1", safe)).rstrip()

    def naming(self, variables: Iterable[str]) -> tuple["System", list[str]]:
        """This system with safe identifiers for the variables, and comments on any changed."""
        names = list(variables)
        unsafe = [v for v in names if not re.fullmatch("[a-z][0-9]*", v) or v in _TAKEN]
        fresh = (f"w{i}" for i in range(1, 2 * len(names) + 1) if f"w{i}" not in names)
        renamed = dict(zip(unsafe, fresh, strict=False))
        notes = [self.remark(f"{new} stands for {old}") for old, new in renamed.items()]
        return replace(self, notation=replace(self.notation, names=renamed)), notes

    def identifiers(self, variables: Sequence[str]) -> str:
        return ", ".join(map(self.notation.name, variables))


SYSTEMS = {
    "python": System(
        Notation(caret="**", long_sum="Add({})", ratio="Rational({}, {})"),
        "# {}",
        "{} = {}",
        "f_{}",
    ),
    "sage": System(Notation(long_sum="sum([{}])"), "# {}", "{} = {}", "f_{}"),
    "maple": System(Notation(), "# {}", "{} := {}:", "f[{}]"),
    "mathematica": System(Notation(), "(* {} *)", "{} = {};", "f[{}]"),
}
