"""The entry point: signals, and the exit code of every failure."""

import os
import signal
import sys
from collections.abc import Callable

from .messages import say


class Interrupted(BaseException):
    """Not KeyboardInterrupt, which click would turn into exit code 1."""


_STOPS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def _interrupt(number: int, frame: object) -> None:
    for each in _STOPS:  # so that tidying up is not interrupted in turn
        signal.signal(each, signal.SIG_IGN)
    raise Interrupted


def guarded(action: Callable[[], object]) -> None:
    """Runs `action`, and exits with one line if it fails."""
    from zerove._errors import InputError, MissingExtra
    from zerove_formats.errors import FormatError

    try:
        action()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python complains as it exits
        sys.exit(0)
    except (InputError, FormatError, MissingExtra, OverflowError) as error:
        say(f"error: {error}", *getattr(error, "__notes__", ()))
        sys.exit(2)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        say(f"error: {place}{error.strerror or error}")
        sys.exit(3)


def main() -> None:
    for number in _STOPS:
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # nohup
            signal.signal(number, _interrupt)
    try:
        from .group import zerove

        guarded(zerove)
    except Interrupted:
        say("interrupted")
        sys.exit(130)
    except MemoryError:
        pass  # leaving this block frees what the failed work held
    say("error: out of memory")
    sys.exit(3)
