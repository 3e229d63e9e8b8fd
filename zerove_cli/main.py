"""The entry point. It handles signals, and turns every way that a run can end into an exit code."""

import gc
import os
import signal
import sys
from contextlib import suppress

from . import crashes
from .messages import say


class Interrupted(BaseException):
    """A signal has stopped the run. click would turn a KeyboardInterrupt into exit code 1."""


_STOPS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def _ignore_signals() -> None:
    for number in _STOPS:
        signal.signal(number, signal.SIG_IGN)


def _interrupt(number: int, frame: object) -> None:
    _ignore_signals()  # A second signal must not interrupt the tidying up.
    raise Interrupted


def _prepare() -> None:
    for number in _STOPS:
        is_under_nohup = number == signal.SIGHUP and signal.getsignal(number) == signal.SIG_IGN
        if not is_under_nohup:
            signal.signal(number, _interrupt)
    if not sys.stdout:
        # Standard output is closed. A descriptor that is open only for reading takes its place, so
        # that writing fails, and none of our files gets that number.
        os.dup2(os.open(os.devnull, os.O_RDONLY), 1)
        sys.stdout = os.fdopen(1, "w")
    # zerove needs no threads in NumPy's BLAS, and each of them would take memory.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    crashes.silence_side_failures()


def _run() -> int:
    try:
        _prepare()
        # The library and click are imported here, so that a signal or a lack of memory during the
        # import still gives our exit code. What they make lives until the end, so the garbage
        # collector need not search it: neither while it is made, nor when Python exits.
        gc.disable()
        from .group import run

        gc.freeze()
        gc.enable()
        code = run()
        _ignore_signals()  # The work is done, so a late signal must not change the exit code.
        return code
    except Interrupted as stop:
        say("; ".join(["interrupted", *getattr(stop, "__notes__", ())]))
        # All tidying up is done. Python would go on to free the run's objects, which takes seconds
        # after a long run.
        _drop_unwritable_text()
        os._exit(130)
    except MemoryError:
        cause = "out of memory"  # It is printed below, after the failed work's memory is freed.
    except BaseException as error:
        cause = crashes.describe(error)
    say(f"error: {cause}")
    return 3


def _drop_unwritable_text() -> None:
    """Keeps Python from failing, with exit code 120, when it flushes a broken stream at exit."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except (OSError, ValueError):
            with suppress(OSError, ValueError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def main() -> None:
    try:
        code = _run()
        _drop_unwritable_text()
    except MemoryError:  # There was not even the memory to phrase a message.
        os.write(2, b"zerove: error: out of memory\n")
        os._exit(3)
    sys.exit(code)
