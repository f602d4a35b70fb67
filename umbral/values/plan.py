"""What `plan` returns."""

from dataclasses import dataclass

from umbral.runtime.units import show_bytes, show_seconds


@dataclass(frozen=True, repr=False)
class Plan:
    """What a call would do: the method, in a word and in full, with rough seconds and bytes."""

    __module__ = "umbral"
    method: str
    detail: str
    seconds: float
    memory: float
    alternatives: tuple["Plan", ...] = ()

    def __repr__(self) -> str:
        lines = [
            f"method: {self.method}",
            f"route:  {self.detail}",
            f"time:   about {show_seconds(self.seconds)}",
            f"memory: about {show_bytes(self.memory)}",
        ]
        lines += [
            f"passed over: {p.detail}: {show_seconds(p.seconds)}, {show_bytes(p.memory)}"
            for p in self.alternatives
        ]
        return "\n".join(lines)
