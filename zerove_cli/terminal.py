"""What the library has to tell, on standard error."""

from collections.abc import Callable
from contextlib import AbstractContextManager

from zerove._support import Reading, Reporter

from .messages import say
from .progress import bar


class Terminal(Reporter):
    def __init__(self, quiet: bool = False) -> None:
        self._quiet = quiet
        self._warned: set[str] = set()

    def note(self, message: str) -> None:
        if not self._quiet:
            say(message)

    def warn(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            say(f"warning: {message}")

    def progress(self, read: Callable[[], Reading]) -> AbstractContextManager[None]:
        return bar(read, not self._quiet)
