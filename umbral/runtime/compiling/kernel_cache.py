"""Machine code on disk, in place of Numba's own cache.

Numba freezes the constants and the other kernels that a kernel uses, but notices a change only to
the kernel's own file. Its index can pair one process's signature with another's code, and it reads
no folder that it cannot write. So here each signature has a file of its own, which starts with a
digest of its contents and of all that went into them. A file that does not match is compiled again.

All use of Numba's private interface is in this file. pyproject.toml bounds Numba's version for it.
"""

import hashlib
import logging
import pickle
import sys
from contextlib import suppress
from functools import cache
from typing import Any

import numba
from numba.core import caching, compiler, serialize
from numba.core.runtime import rtsys

from posets.errors import InputError
from umbral.runtime.compiling.kernel_folder import (
    SUFFIX,
    file_prefix,
    kernel_folders,
    mark_as_fresh,
)
from umbral.runtime.compiling.kernel_recipe import recipe_of
from umbral.runtime.files import atomic

log = logging.getLogger("umbral")

# Whether this release of Numba is known to load our kernels without its compiler.
_LOADS_QUICKLY = tuple(numba.version_info.short) in {(0, 68)}
_DIGEST_BYTES = 32
# The recipe that each kernel had when this process first used it.
_RECIPES: dict[Any, bytes] = {}


def keep_on_disk(kernel: Any) -> None:
    kernel._cache = _Files(kernel)


class _Files(caching.NullCache):  # type: ignore[misc]
    """One kernel's files. Numba calls the two methods, on one thread at a time."""

    def __init__(self, kernel: Any) -> None:
        self._kernel = kernel

    def load_overload(self, signature: Any, context: Any) -> Any:
        if self._kernel not in _RECIPES:
            _RECIPES[self._kernel] = recipe_of(self._kernel)
        name = self._file_name(signature, context.codegen())
        for folder in kernel_folders():
            try:
                data = (folder / name).read_bytes()
            except OSError:
                continue
            digest, body = data[:_DIGEST_BYTES], data[_DIGEST_BYTES:]
            if digest == self._digest(name, body):
                mark_as_fresh(folder / name)
                _prepare_to_load(context)
                return compiler.CompileResult._rebuild(context, *pickle.loads(body))
        _announce_once()
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        # After a module is reloaded, new code may be linked with what was compiled before.
        is_mixed = any(recipe_of(kernel) != first for kernel, first in _RECIPES.items())
        if is_mixed or compiled.library.has_dynamic_globals:
            return
        name = self._file_name(signature, compiled.codegen)
        body = serialize.dumps(_contents(compiled))
        for folder in kernel_folders():
            with suppress(InputError, OSError):
                folder.mkdir(parents=True, exist_ok=True)
                with atomic(folder / name) as stream:
                    stream.write(self._digest(name, body) + body)
                return
        _warn_once()

    def _file_name(self, signature: Any, codegen: Any) -> str:
        key = (signature, codegen.magic_tuple(), sys.implementation.cache_tag)
        mark = hashlib.sha256(repr(key).encode()).hexdigest()[:16]
        function = self._kernel.py_func
        return f"{file_prefix(function.__module__)}-{function.__name__}-{mark}{SUFFIX}"

    def _digest(self, name: str, body: bytes) -> bytes:
        return hashlib.sha256(_RECIPES[self._kernel] + name.encode() + body).digest()


def _contents(compiled: Any) -> tuple[Any, ...]:
    """Numba keeps an *environment* of Python constants for each function that a kernel calls, and
    imports that function's module to load it. The empty ones are never read, so they are left."""
    *parts, environments = compiled._reduce()
    return *parts, tuple(each for each in environments if each.consts or not _LOADS_QUICKLY)


def _prepare_to_load(context: Any) -> None:
    """Numba's own way imports its whole compiler, which takes a third of a second. Our cached
    kernels need only its memory runtime."""
    if _LOADS_QUICKLY:
        rtsys.initialize(context)
    else:
        context.refresh()


@cache
def _announce_once() -> None:
    log.info("compiling kernels for this machine, once; `umbral compile` builds them all")


@cache
def _warn_once() -> None:
    log.warning(
        "the compiled kernels cannot be saved, so each run compiles them again; "
        "set NUMBA_CACHE_DIR to a folder that has room"
    )
