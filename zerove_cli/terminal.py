"""What the library has to tell, on standard error."""

import sys
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext

from zerove._support import Reading, Reporter

from .messages import say

_DELAY = 0.7  # a short run shows no bar


class Terminal(Reporter):
    def __init__(self, quiet: bool = False) -> None:
        self.shows_notes = not quiet
        self._warned: set[str] = set()
        self._bars_from: float | None = None

    def note(self, message: str) -> None:
        if self.shows_notes:
            say(message)

    def warn(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            say(f"warning: {message}")

    def progress(
        self, read: Callable[[], Reading] | None = None, phase: str = "", unit: str = "vertices"
    ) -> AbstractContextManager[None]:
        if not self.shows_notes or not (sys.stderr and sys.stderr.isatty()):
            return nullcontext()
        from .progress import bar

        now = time.monotonic()
        self._bars_from = self._bars_from or now + _DELAY  # later phases do not wait again
        return bar(read, phase, unit, delay=self._bars_from - now)
