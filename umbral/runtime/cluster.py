"""Batches on a Dask cluster, with one clear error for each way in which a cluster fails."""

import hashlib
import logging
import pkgutil
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar

from posets.errors import InputError, UmbralError
from posets.names import excerpt

log = logging.getLogger("umbral")

T = TypeVar("T")

_CONNECT_SECONDS = 10
_NEEDS_UMBRAL = "the scheduler and each worker need this same version of umbral"


@contextmanager
def connected(address: str) -> Iterator[Any]:
    """A Dask client. Dask's own log is silenced, since it would repeat our error as tracebacks."""
    try:
        from distributed import Client

        for name in ("distributed", "distributed.client"):
            logging.getLogger(name).handlers = [logging.NullHandler()]
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except ImportError:
        raise InputError(
            '--scheduler needs Dask: run `pip install ".[cluster]"` in a clone, or '
            "`pip install distributed`"
        ) from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        yield client


class Cluster:
    """A client, and the value that all batches share."""

    def __init__(self, client: Any, shared: object) -> None:
        self._client, self._is_idle = client, False
        # As a task, unlike scattered data, the value is sent once and outlives any worker.
        with self.explaining(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            # A worker that lacks the package would die of its first task, so ask beforehand.
            client.run(pkgutil.resolve_name, "umbral:__version__")
            self._shared = client.submit(_identity, shared, pure=False)

    def submit(self, function: Callable[..., bytes], *arguments: Any) -> Future[bytes]:
        """Dask's own executor fails if a worker dies just as its result is fetched."""
        arguments = (code_digest(), function, self._shared, *arguments)
        task, future = self._client.submit(_run_if_same, *arguments, pure=False), Future[bytes]()
        task.add_done_callback(partial(_pass_on, future))
        future.add_done_callback(lambda _: task.release())
        return future

    def watch(self) -> None:
        """To be called while no batch comes back. A cluster may grow, so we wait for workers."""
        if self._client.status != "running":
            raise CancelledError
        is_idle = not self._client.nthreads()
        if is_idle and not self._is_idle:
            log.warning("the cluster has no workers; waiting for one that has umbral to join")
        self._is_idle = is_idle

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """Turn Dask's errors into ours."""
        try:
            yield
        except (UmbralError, MemoryError):
            raise
        except Exception as error:
            if isinstance(error, CancelledError | OSError) or self._client.status != "running":
                cause = "the scheduler was lost, or gave up the job"
            else:
                reason = str(error.__cause__ or error).strip().partition("\n")[0]
                cause = f"{excerpt(reason)}; {_NEEDS_UMBRAL}"
            raise UmbralError(
                f"the cluster failed: {cause}. With --checkpoint, finished batches are kept"
            ) from error


@cache
def code_digest() -> str:
    """Of all our source. A circuit means what the code that built it says it means."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[1].rglob("*.py"), key=Path.as_posix):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def _run_if_same(digest: str, function: Callable[..., bytes], *arguments: Any) -> bytes:
    if digest != code_digest():
        raise UmbralError(f"the cluster failed: a worker runs other code; {_NEEDS_UMBRAL}")
    return function(*arguments)


def _pass_on(future: Future[bytes], task: Any) -> None:
    if future.set_running_or_notify_cancel():
        try:
            future.set_result(task.result())
        except BaseException as error:
            future.set_exception(error)


def _identity(value: T) -> T:
    return value
