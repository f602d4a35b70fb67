"""What `prove` and `solve` return."""

from dataclasses import dataclass
from typing import Literal

Status = Literal["proved", "conjecture", "refuted", "unknown"]


@dataclass(frozen=True, repr=False)
class Verdict:
    """`report` is for reading: the proof, the failure, the range checked, or what was tried.

    `formulas` holds what is claimed, and `n` is where a refuted formula first fails.
    """

    __module__ = "umbral"
    status: Status
    report: str
    formulas: tuple[str, ...] = ()
    n: int | None = None

    def __repr__(self) -> str:
        return f"{self.status}: {self.report}"
