"""Runs a generator in a helper process, where it can be timed out, measured and interrupted."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from math import inf
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from . import cancellation, report
from .errors import lacks_memory

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

T = TypeVar("T")

_POLL_SECONDS = 0.05
_EXIT_SECONDS = 1.0

# The helper's program. `multiprocessing` is not used to start it, because that would run the user's
# script again. The helper prints no traceback, since the parent reports its death.
_HELPER = """import sys
sys.path[:] = sys.argv[3:]
sys.excepthook = lambda *failure: None
import signal
signal.signal(signal.SIGINT, signal.SIG_DFL)
from zerove._support.child import serve
serve(int(sys.argv[1]), int(sys.argv[2]))"""

# A second process kills the helper if the parent dies, which it notices as the end of its input.
# A thread in the helper could not do this, because cddlib never releases the GIL. Linux's
# parent-death signal would come as soon as the thread that started the helper ends.
_WATCHER = """import os, sys
os.read(0, 1)
os.kill(int(sys.argv[1]), 9)"""

_is_helper = False  # Whether this process is itself a helper.


def _connections(incoming: int, outgoing: int) -> list[Connection[Any, Any]]:
    """Wraps the two pipes of one process, so that they carry Python objects."""
    from multiprocessing.connection import Connection  # It is slow to import, and seldom needed.

    return [Connection(incoming, writable=False), Connection(outgoing, readable=False)]


def serve(requests: int, replies: int) -> None:
    """Runs in the helper: reads one function from a pipe, and sends back what it yields."""
    global _is_helper
    _is_helper = True
    report.use(report.Reporter())  # Stay silent, since the parent gives the same notes.
    sys.set_int_max_str_digits(0)  # pycddlib passes large numbers as decimal text.
    os.dup2(2, 1)  # What a backend prints must not end up among the results.
    incoming, outgoing = _connections(requests, replies)
    with suppress(BrokenPipeError):  # The parent has gone.
        try:
            function, arguments = incoming.recv()
            outgoing.send(("started", None))
            for item in function(*arguments):
                outgoing.send(("item", item))
            outgoing.send(("done", None))
        except Exception as error:
            outgoing.send(("error", _portable(error)))


def _portable(error: Exception) -> Exception:
    """Returns an error that the parent can unpickle, and that still shows a lack of memory."""
    if lacks_memory(error):
        return MemoryError()
    try:
        pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError(f"{type(error).__name__}: {error}")
    return error


@contextmanager
def _python(*arguments: str, **options: Any) -> Iterator[subprocess.Popen[bytes]]:
    """Starts Python, and kills it after the block. With -P it ignores the working folder."""
    with subprocess.Popen([sys.executable, "-P", *arguments], **options) as process:
        try:
            yield process
        finally:
            process.kill()  # In a forked child this does nothing, since Popen finds no such child.


def _module_path() -> list[str]:
    """Returns where the helper imports from: our own path, without the working folder.

    The folder that holds zerove comes last, in case zerove was found in the working folder.
    """
    folders = [str(folder) for folder in sys.path if folder not in ("", os.curdir)]
    return [*folders, str(Path(__file__).parents[2])]


def stream(
    function: Callable[..., Iterable[T]], *arguments: Any, timeout: float | None = None
) -> Generator[T, None, None]:
    """Yields what `function(*arguments)` yields in a helper process.

    Raises TimeoutError if the function runs for over `timeout` seconds.
    """
    if _is_helper and timeout is None:  # This is a helper already, so it needs no other.
        yield from function(*arguments)
        return
    (helper_in, our_out), (our_in, helper_out) = os.pipe(), os.pipe()
    with ExitStack() as stack:
        replies, requests = map(stack.enter_context, _connections(our_in, our_out))
        program = ("-c", _HELPER, str(helper_in), str(helper_out), *_module_path())
        try:
            helper = stack.enter_context(
                _python(*program, stdin=subprocess.DEVNULL, pass_fds=(helper_in, helper_out))
            )
        finally:
            os.close(helper_in)
            os.close(helper_out)
        # The watcher's input is a pipe that is never written, and that ends only when we do.
        watcher = ("-I", "-S", "-c", _WATCHER, str(helper.pid))
        with _python(*watcher, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL):
            try:
                requests.send((function, arguments))
                yield from _items(replies, timeout)
            except (EOFError, BrokenPipeError):
                status = helper.wait()
                raise ChildProcessError(f"a helper process died with status {status}") from None
        # A helper that has finished gets time to end by itself, so that a profiler in it can save.
        with suppress(subprocess.TimeoutExpired):
            helper.wait(_EXIT_SECONDS)


def _items(replies: Connection[Any, Any], timeout: float | None) -> Iterator[Any]:
    """Yields what the helper sends. The timeout starts only after the helper's imports."""
    deadline, owner = inf, os.getpid()
    while True:
        cancellation.check()
        if time.monotonic() > deadline:
            raise TimeoutError
        if not replies.poll(_POLL_SECONDS):
            continue
        kind, value = replies.recv()
        if kind == "started" and timeout is not None:
            deadline = time.monotonic() + timeout
        elif kind == "item":
            yield value
            cancellation.check_process(owner)  # A forked child would take the parent's replies.
        elif kind == "error":
            raise value
        elif kind == "done":
            return
