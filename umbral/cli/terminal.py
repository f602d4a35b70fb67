"""Standard error: messages, and the progress bar."""

import logging
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

# A stage gets a bar only once it has run this long.
_DELAY_SECONDS = 0.7
_BAR = "{desc}: {percentage:3.0f}%|{bar}| {remaining} left"


class Terminal(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.INFO)
        self._bar: Any = None
        self._stage, self._done, self._begun = "", 0, 0.0

    def emit(self, record: logging.LogRecord) -> None:
        self.clear()
        print(f"umbral: {record.getMessage()}", file=sys.stderr)

    def flush(self) -> None:
        self.clear()

    def progress(self, stage: str, done: int, total: int) -> None:
        if stage != self._stage or done < self._done:
            self.clear()
            self._stage, self._begun = stage, time.monotonic()
        self._done = done
        if self._bar is not None:
            self._bar.total = total
            self._bar.update(done - self._bar.n)
        elif time.monotonic() - self._begun > _DELAY_SECONDS:
            from tqdm import tqdm

            self._bar = tqdm(
                desc=stage, initial=done, total=total, leave=False, smoothing=0.05, bar_format=_BAR
            )

    def clear(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None


@contextmanager
def terminal() -> Iterator[Terminal]:
    """Show the library's messages for as long as the command runs."""
    logger, handler = logging.getLogger("umbral"), Terminal()
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        yield handler
    finally:
        handler.clear()
        logger.removeHandler(handler)
        logger.setLevel(level)
