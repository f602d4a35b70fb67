"""The `umbral` command: set up the run, write the result, and turn errors into exit statuses."""

import gc
import os
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import BinaryIO, NoReturn

from umbral import CheckError, InputError, Resources, TooLargeError, UmbralError
from umbral.cli.arguments import parser
from umbral.cli.commands import Output, execute
from umbral.cli.inputs import Subject, subject_of, system_of
from umbral.cli.terminal import terminal
from umbral.counting.subjects import identity
from umbral.runtime.cluster import connected
from umbral.runtime.files import atomic
from umbral.runtime.memory import resident
from umbral.runtime.resources import running

# A plain UmbralError is the failure of a cluster.
_STATUSES = {CheckError: 1, InputError: 2, TooLargeError: 3, UmbralError: 4}
_INTERNAL_ERROR = 5
# The flags that change what is computed, as opposed to how it is computed or shown.
_QUESTION = ("command", "n", "terms", "catalytic", "full", "max_part", "major_index", "by_size")


def run() -> NoReturn:
    """The entry point. It leaves at once, without waiting for threads that Ctrl-C cut off."""
    # NumPy's BLAS, which we never use, would reserve memory for a thread on each core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # The collector would spend a tenth of a short run on the objects of imported modules.
    gc.set_threshold(200_000)
    status = main(sys.argv[1:])
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError):
            stream.flush()
    os._exit(status)


def main(words: Sequence[str]) -> int:
    try:
        try:
            arguments = parser().parse_args(words)
        except SystemExit:
            # argparse has printed the help or the version.
            return 0
        return _perform(arguments)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        return 0
    except MemoryError:
        print("umbral: the memory ran out; try a smaller poset", file=sys.stderr)
        return _STATUSES[TooLargeError]
    except UmbralError as error:
        print(f"umbral: {error}", file=sys.stderr)
        return _STATUSES[type(error)]
    except BaseException:
        # Python would exit with 1, which a script takes for a refutation.
        sys.excepthook(*sys.exc_info())
        print("umbral: internal error; please report it with the lines above", file=sys.stderr)
        return _INTERNAL_ERROR


def _perform(arguments: Namespace) -> int:
    given = vars(arguments)
    with ExitStack() as stack:
        screen = stack.enter_context(terminal())
        if arguments.output:
            _check_destination(Path(arguments.output), given.get("poset"))
        subject = subject_of(arguments) if "poset" in given else None
        system = system_of(arguments.system) if "system" in given else None
        problem = None
        if (
            given.get("checkpoint")
            and not given.get("dry_run")
            and isinstance(subject, Subject | None)
        ):
            problem = (
                system if subject is None else identity(subject),
                [given.get(key) for key in _QUESTION],
            )
        resources = Resources(
            jobs=given.get("jobs"),
            # The library's budget is for growth, and the command's is for the whole process.
            memory=arguments.memory and max(arguments.memory - resident(), 1),
            executor=stack.enter_context(connected(arguments.scheduler))
            if given.get("scheduler")
            else None,
            checkpoint=given.get("checkpoint"),
            progress=screen.progress if sys.stderr.isatty() else None,
        )
        stack.enter_context(running(resources, problem))
        output = execute(arguments, system if subject is None else subject)
        screen.clear()
        _deliver(output, arguments.output)
        return output.status


def _check_destination(path: Path, source: str | None) -> None:
    """Fail before the work, not after it."""
    if os.path.isdir(path) or not os.path.isdir(path.parent):
        raise InputError(f"cannot write {path}: it is a folder, or its folder does not exist")
    if not os.access(path if os.path.exists(path) else path.parent, os.W_OK):
        raise InputError(f"cannot write {path}: permission denied")
    if source and os.path.isfile(source) and os.path.exists(path) and path.samefile(source):
        raise InputError(f"-o would overwrite the input file {path}")


def _deliver(output: Output, destination: str | None) -> None:
    if destination:
        try:
            with atomic(Path(destination)) as stream:
                _write(output, stream)
            return
        except InputError as error:
            if not isinstance(output.content, str):
                raise
            _deliver(output, None)
            raise InputError(f"{error}. The result is on standard output") from None
    try:
        _write(output, sys.stdout.buffer)
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write the result: {error.strerror}") from None


def _write(output: Output, stream: BinaryIO) -> None:
    content = output.content
    for chunk in content if isinstance(content, Iterator) else [content]:
        stream.write(chunk.encode() if isinstance(chunk, str) else chunk)
