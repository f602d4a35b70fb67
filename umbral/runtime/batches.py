"""Running independent batches on threads, on any executor, or on Dask.

Compiled code runs off the main thread, which only waits. So Ctrl-C is seen at once, and never
lands inside Numba's compiler.
"""

import importlib
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from typing import Any, ParamSpec, TypeVar

from umbral.runtime.resources import current

P = ParamSpec("P")
T = TypeVar("T")

# Waits end this often, since on Windows a signal does not end them.
_POLL_SECONDS = 0.2
# Batches handed at one time to an executor whose size we do not know.
_FOREIGN_WINDOW = 1024


@contextmanager
def threads(count: int) -> Iterator[Executor]:
    """A pool that is not waited for on the way out."""
    pool = ThreadPoolExecutor(count, thread_name_prefix="umbral")
    try:
        yield pool
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def gather(futures: Iterable[Future[T]]) -> list[T]:
    pending = list(futures)
    while wait(pending, _POLL_SECONDS).not_done:
        pass
    return [future.result() for future in pending]


def aside(function: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
    """Call a function on another thread, and wait for it."""
    with threads(1) as pool:
        return gather([pool.submit(function, *args, **kwargs)])[0]


def import_whole(module: str) -> None:
    """Import a module so that Ctrl-C cannot leave it half done."""
    aside(importlib.import_module, module)


def run_batches(
    function: Callable[..., bytes],
    shared: object,
    batches: Mapping[str, tuple[Any, ...]],
    stage: str,
    *,
    width: int | None = None,
) -> Iterator[tuple[str, bytes]]:
    """Yield each batch's name and `function(shared, *arguments)`, as they finish.

    A name must identify its result, for it is the key in the checkpoint. `width` limits the
    number of our own threads.
    """
    run = current()
    todo = []
    for name in batches:
        if run.checkpoint and (saved := run.checkpoint.load(name)):
            yield name, bytes(saved[0])
        else:
            todo.append(name)
    done = len(batches) - len(todo)
    run.report(stage, done, len(batches))
    if not todo:
        return
    active: dict[Future[bytes], str] = {}
    with ExitStack() as stack:
        executor, window = run.resources.executor, _FOREIGN_WINDOW
        if executor is None:
            count = min(width or run.jobs, run.jobs)
            executor, window = stack.enter_context(threads(count)), 4 * count
        elif hasattr(executor, "get_executor"):
            executor, shared = _on_dask(executor, shared)
        stack.callback(lambda: [future.cancel() for future in active])
        todo.reverse()
        while todo or active:
            while todo and len(active) < window:
                name = todo.pop()
                active[executor.submit(function, shared, *batches[name])] = name
            for future in wait(active, _POLL_SECONDS, FIRST_COMPLETED).done:
                name, result = active.pop(future), future.result()
                if run.checkpoint:
                    run.checkpoint.save(name, [result])
                done += 1
                run.report(stage, done, len(batches))
                yield name, result


def _on_dask(client: Any, shared: object) -> tuple[Executor, object]:
    """Send the shared value once, as a task: unlike scattered data, that outlives any worker."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        return client.get_executor(pure=False), client.submit(_identity, shared, pure=False)


def _identity(value: T) -> T:
    return value
