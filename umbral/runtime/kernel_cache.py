"""Machine code on disk, in place of Numba's own cache files.

Numba freezes the constants and the other kernels that a kernel uses, but notices a change only to
the kernel's own file. Its index can also pair one process's signature with another's code. So here
each signature has a file of its own, which starts with a digest of its contents and of all that
went into them. A file that does not match is compiled again.
"""

import hashlib
import inspect
import logging
import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, cached_property, partial
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import serialize

from posets.errors import InputError
from umbral.runtime.files import atomic
from umbral.runtime.kernel_folder import SUFFIX, file_prefix, kernel_folder, mark_as_fresh

log = logging.getLogger("umbral")

# `_load_quickly` serves only the releases of Numba that it was tested with.
_QUICK_LOADING = {(0, 68)}
_DIGEST_BYTES = 32


def keep_on_disk(compiled: Any) -> None:
    """All use of Numba's private interface is in this function and `_load_quickly`.

    Where that interface has changed, or no folder can be written, each process compiles afresh.
    """
    try:
        compiled.enable_caching()
    except RuntimeError:
        return
    store = compiled._cache
    if not hasattr(store, "_cache_file"):
        store.disable()
        return
    store._cache_file = _Files(kernel_folder(), compiled.py_func)
    if tuple(numba.version_info.short) in _QUICK_LOADING:
        store.load_overload = partial(_load_quickly, store)


def _load_quickly(store: Any, signature: Any, context: Any) -> Any:
    """Numba imports its whole compiler before it reads the cache, which takes a third of a
    second. Our cached kernels need only its memory runtime."""
    from numba.core.runtime import rtsys

    rtsys.initialize(context)
    return store._load_overload(signature, context)


class _Files:
    """One kernel's files. Numba's `key` holds the signature and the processor."""

    def __init__(self, folder: Path, function: Callable[..., Any]) -> None:
        self._folder, self._function = folder, function

    def load(self, key: object) -> Any:
        with suppress(OSError):
            data = self._path(key).read_bytes()
            digest, body = data[:_DIGEST_BYTES], data[_DIGEST_BYTES:]
            if digest == self._digest(key, body):
                mark_as_fresh(self._path(key))
                return pickle.loads(body)
        _announce_once()
        return None

    def save(self, key: object, code: object) -> None:
        body = serialize.dumps(code)
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            with atomic(self._path(key)) as stream:
                stream.write(self._digest(key, body) + body)
        except (InputError, OSError):
            _warn_once()

    def flush(self) -> None:
        """Nothing to do, as a stale file is never loaded."""

    def _path(self, key: object) -> Path:
        module = file_prefix(self._function.__module__)
        mark = hashlib.sha256(repr((key, sys.implementation.cache_tag)).encode()).hexdigest()[:16]
        return self._folder / f"{module}-{self._function.__name__}-{mark}{SUFFIX}"

    def _digest(self, key: object, body: bytes) -> bytes:
        return hashlib.sha256(self._recipe + repr(key).encode() + body).digest()

    @cached_property
    def _recipe(self) -> bytes:
        tools = (numba.__version__, llvmlite.__version__, np.__version__, sys.version)
        options = [_source(str(Path(__file__).with_name("jit.py")))]
        return repr([*tools, *options, *ingredients(self._function, set())]).encode()


def ingredients(function: Any, seen: set[object]) -> Iterator[str]:
    """A function's source file, the values of the names that it uses, and the same for each of
    our functions among them."""
    seen.add(function)
    yield _source(function.__code__.co_filename)
    names = sorted(set(_names(function.__code__)))
    scopes = [function.__globals__]
    for scope in scopes:
        for name in filter(scope.__contains__, names):
            value = inspect.unwrap(scope[name])
            if isinstance(value, ModuleType):
                scopes += [vars(value)] * (_is_ours(value.__name__) and vars(value) not in scopes)
            elif not inspect.isfunction(value):
                yield f"{name} = {value.tolist() if isinstance(value, np.ndarray) else value}"
            elif _is_ours(value.__module__) and value not in seen:
                yield from ingredients(value, seen)


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _is_ours(module: str) -> bool:
    return module.partition(".")[0] in ("umbral", "posets")


@cache
def _source(path: str) -> str:
    return hashlib.sha256(Path(path).read_bytes()).hexdigest()


@cache
def _announce_once() -> None:
    log.info("compiling kernels for this machine, once; `umbral compile` builds them all")


@cache
def _warn_once() -> None:
    log.warning(
        "the compiled kernels cannot be saved, so each run compiles them again; "
        "set NUMBA_CACHE_DIR to a folder that has room"
    )
