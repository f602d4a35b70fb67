"""The memory budget. FLINT aborts when an allocation fails, so sizes are checked first."""

import math
import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from posets.errors import TooLargeError
from umbral.runtime.units import show_bytes

_SHARE_OF_FREE = 0.85
# Requests are only added up until they reach this, since measuring costs more than they do.
_UNMEASURED = 16 * 2**20
# Each counts as this much at least, for the objects that are made along with it.
_LEAST_REQUEST = 2**14
# Freeing takes memory too: FLINT adds each large integer to a list, to use it again.
_FREEING_SHARE = 1 / 16
# Address space that libraries and thread stacks reserve without using it.
_RESERVED = 800 * 2**20
# A control group's files for its limit and its use, and its statistic of inactive file pages.
_CGROUP_V1 = "memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"
_CGROUP_V2 = "memory.max", "memory.current", "inactive_file"


class OutOfMemory(TooLargeError):
    """The next step of a job would not fit the budget."""


class Budget:
    """How much the process may grow, from the first time that it is asked."""

    def __init__(self, limit: float | None) -> None:
        self._limit = limit
        self._baseline = resident() if limit else None
        self._unmeasured = 0.0

    @property
    def _margin(self) -> float:
        """What is granted without measuring, and so is kept back from every other request."""
        return min(_UNMEASURED, (self._limit or math.inf) / 16)

    def free(self) -> float:
        if self._baseline is None or self._limit is None:
            self._baseline, self._limit = resident(), _SHARE_OF_FREE * _available()
        grown = max(resident() - self._baseline, 0)
        return max(self._limit - self._margin - grown * (1 + _FREEING_SHARE), 0)

    def fits(self, size: float) -> bool:
        self._unmeasured += min(max(size, _LEAST_REQUEST), _UNMEASURED)
        if self._unmeasured < self._margin:
            return True
        if size > self.free():
            return False
        self._unmeasured = 0
        return True

    def require(self, size: float, what: str) -> None:
        if not self.fits(size):
            advice = "try a smaller case or a larger --memory"
            raise OutOfMemory(self.shortage(size, what), advice=advice)

    def shortage(self, size: float, what: str) -> str:
        return (
            f"{what} would need about {show_bytes(size)} of memory, and the budget leaves "
            f"{show_bytes(self.free())}"
        )


def resident() -> int:
    return int(_process(os.getpid()).memory_info().rss)


@cache
def _process(pid: int) -> Any:
    """Looking it up takes longer than measuring it."""
    import psutil

    return psutil.Process(pid)


def _available() -> float:
    """The least that the machine, the container and `ulimit` leave."""
    import psutil

    room = [float(psutil.virtual_memory().available), *_container_room()]
    if sys.platform != "win32":
        import resource

        used = _process(os.getpid()).memory_info()
        for kind, taken in (
            (resource.RLIMIT_AS, max(used.vms, used.rss + _RESERVED)),
            (resource.RLIMIT_DATA, used.rss + _RESERVED / 2),
        ):
            limit = resource.getrlimit(kind)[0]
            if limit != resource.RLIM_INFINITY:
                room.append(max(limit - taken, (limit - used.vms) / 4))
    return max(min(room), 0)


def _container_room(root: Path = Path("/")) -> list[float]:
    """What each control group above this process has left."""
    room: list[float] = []
    with suppress(OSError):
        for line in (root / "proc/self/cgroup").read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers:
                files = _CGROUP_V2
            elif "memory" in controllers.split(","):
                files = _CGROUP_V1
            else:
                continue
            group = Path(path.lstrip("/"))
            for folder in (group, *group.parents):
                with suppress(OSError, ValueError):
                    room.append(_group_room(root / "sys/fs/cgroup" / controllers / folder, *files))
    return room


def _group_room(folder: Path, limit: str, usage: str, inactive: str) -> int:
    """All of the group's processes count. Inactive file pages do not: the kernel gives them up."""
    allowed, used = int((folder / limit).read_text()), 0
    with suppress(OSError, ValueError):
        used = int((folder / usage).read_text())
        counts = dict(line.split() for line in (folder / "memory.stat").read_text().splitlines())
        used -= int(counts.get(inactive, 0))
    # Some sandboxes show a limit, but no use.
    return allowed - (used if used > 0 else resident())
