"""Running independent batches on threads, on any executor, or on Dask.

Compiled code runs off the main thread, which only waits. So Ctrl-C is seen at once, and never
lands inside Numba's compiler.
"""

import importlib
import threading
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, closing, contextmanager, nullcontext
from functools import partial
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar

from umbral.runtime.parallel.stopping import stoppable
from umbral.runtime.resources import current, require

if TYPE_CHECKING:
    from umbral.runtime.parallel.cluster import Cluster

P = ParamSpec("P")
T = TypeVar("T")

# Waits end this often, since on Windows a signal does not end them.
_POLL_SECONDS = 0.2
# Batches handed at one time to an executor whose size we do not know.
_FOREIGN_WINDOW = 1024
_OWN_THREAD = threading.local()


@contextmanager
def threads(count: int) -> Iterator[Executor]:
    """A pool whose work is stopped on the way out. After an error it is not waited for."""
    pool = ThreadPoolExecutor(count, "umbral", lambda: setattr(_OWN_THREAD, "scratch", {}))
    try:
        with stoppable(pool) as executor:
            yield executor
    except BaseException:
        pool.shutdown(wait=False, cancel_futures=True)
        raise
    pool.shutdown(cancel_futures=True)


def scratch() -> dict[str, Any]:
    """Where a batch may leave its arrays for the next batch of the same job on the same thread.

    They go with the thread. So on a thread that is not ours, nothing is kept.
    """
    return getattr(_OWN_THREAD, "scratch", {})


def gather(futures: Iterable[Future[T]]) -> list[T]:
    pending = list(futures)
    while wait(pending, _POLL_SECONDS).not_done:
        pass
    return [future.result() for future in pending]


def on_another_thread(function: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
    """Call a function on another thread, and wait for it."""
    with threads(1) as pool:
        return gather([pool.submit(function, *args, **kwargs)])[0]


def import_whole(module: str) -> None:
    """Import a module so that Ctrl-C cannot leave it half done."""
    on_another_thread(importlib.import_module, module)


def threads_that_fit(each: float, what: str) -> int:
    """How many batches fit the memory budget at once, if each takes so many bytes."""
    require(each, what)
    run = current()
    return run.jobs if run.budget.fits(each * run.jobs) else int(run.budget.free() // each) or 1


def run_batches(
    function: Callable[..., bytes],
    shared: object,
    batches: Mapping[str, tuple[Any, ...]],
    stage: str,
    *,
    width: int | None = None,
) -> Iterator[tuple[str, bytes]]:
    """Yield each batch's name and `function(shared, *arguments)`, as they finish.

    A name must identify its result, for it is the key in the checkpoint. `function` must not
    change `shared`. `width` limits the number of our own threads.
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
    with ExitStack() as stack:
        executor, window, cluster = run.resources.executor, _FOREIGN_WINDOW, None
        if executor is None:
            count = min(width or run.jobs, run.jobs)
            executor, window = stack.enter_context(threads(count)), 4 * count
        elif hasattr(executor, "get_executor"):
            from umbral.runtime.parallel.cluster import Cluster

            cluster = Cluster(executor, shared)
        else:
            executor = stack.enter_context(stoppable(executor))
        submit = (
            partial(cluster.submit, function)
            if cluster
            else partial(executor.submit, function, shared)
        )
        finished = _as_finished(submit, {name: batches[name] for name in todo}, window, cluster)
        for name, result in stack.enter_context(closing(finished)):
            if run.checkpoint:
                run.checkpoint.save(name, [result])
            done += 1
            run.report(stage, done, len(batches))
            yield name, result


def _as_finished(
    submit: Callable[..., Future[bytes]],
    batches: Mapping[str, tuple[Any, ...]],
    window: int,
    cluster: "Cluster | None",
) -> Generator[tuple[str, bytes]]:
    """Keep `window` batches under way, and cancel those that are left on the way out."""
    todo, active = list(batches)[::-1], dict[Future[bytes], str]()
    with cluster.explaining() if cluster else nullcontext():
        try:
            while todo or active:
                while todo and len(active) < window:
                    name = todo.pop()
                    active[submit(*batches[name])] = name
                finished = wait(active, _POLL_SECONDS, FIRST_COMPLETED).done
                if cluster and not finished:
                    cluster.watch()
                for future in finished:
                    yield active.pop(future), future.result()
        finally:
            for future in active:
                future.cancel()
