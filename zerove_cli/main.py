"""The entry point: signals, and a fast start and end."""

import atexit
import gc
import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress

from . import crashes, shortcuts
from .messages import say


class Interrupted(BaseException):
    """Not KeyboardInterrupt, which click would turn into exit code 1."""


_STOPS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def _interrupt(number: int, frame: object) -> None:
    for each in _STOPS:  # so that tidying up is not interrupted in turn
        signal.signal(each, signal.SIG_IGN)
    raise Interrupted


def _command(arguments: list[str]) -> Callable[[], object]:
    if command := shortcuts.command(arguments):
        return command
    from .group import zerove

    return zerove


def _run() -> int:
    for number in _STOPS:
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # nohup
            signal.signal(number, _interrupt)
    if not sys.stdout:  # closed: make writing fail, and keep our files off that descriptor
        os.dup2(os.open(os.devnull, os.O_RDONLY), 1)
        sys.stdout = os.fdopen(1, "w")
    try:
        gc.disable()  # imports make many objects and no garbage
        crashes.prepare()
        from .failures import exit_code

        command = _command(sys.argv[1:])
        gc.freeze()
        gc.set_threshold(50_000)
        gc.enable()
        return exit_code(command)
    except Interrupted:
        say("interrupted")
        return 130
    except MemoryError:
        cause = "out of memory"  # leaving this block frees what the failed work held
    except BaseException as error:
        cause = crashes.describe(error)
    say(f"error: {cause}")
    return 3


def main() -> None:
    code = 3  # stands if there is no memory even to say so
    with suppress(BaseException):
        code = _run()
        # All is written by now. Taking the interpreter apart would be a tenth of a short run.
        atexit._run_exitfuncs()
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with suppress(BaseException):
            stream.flush()
    os._exit(code)
