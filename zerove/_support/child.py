"""Runs a generator in another process, where it can be timed out, measured and interrupted."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing.connection import Connection
from typing import Any, TypeVar

from .errors import lacks_memory

T = TypeVar("T")

# Not multiprocessing's own start, which would run the caller's script again.
_START = """import signal, sys
signal.signal(signal.SIGINT, signal.SIG_DFL)
sys.excepthook = lambda *failure: None  # the parent reports our death
sys.path[:] = sys.argv[3:]
from zerove._support.child import serve
serve(int(sys.argv[1]), int(sys.argv[2]))"""

# The end of its input means that the parent has died. A thread in the child would starve while
# cddlib holds the GIL, and a parent-death signal is Linux's alone and follows the parent's thread.
_WATCH = """import os, sys
os.read(0, 1)
os.kill(int(sys.argv[1]), 9)"""

_serving = False


def serve(requests: int, replies: int) -> None:
    global _serving
    _serving = True
    sys.set_int_max_str_digits(0)  # pycddlib passes large numbers as decimal text
    os.dup2(2, 1)  # what a backend prints is no result
    incoming, outgoing = Connection(requests, writable=False), Connection(replies, readable=False)
    with suppress(BrokenPipeError):  # the parent has gone
        try:
            function, arguments = incoming.recv()
            outgoing.send(("started", None))
            for item in function(*arguments):
                outgoing.send(("item", item))
            outgoing.send(("done", None))
        except Exception as error:
            outgoing.send(("error", _portable(error)))


def _portable(error: Exception) -> Exception:
    """Pickling drops an error's causes, and not every error survives it."""
    if lacks_memory(error):
        return MemoryError()
    try:
        pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError(f"{type(error).__name__}: {error}")
    return error


@contextmanager
def _process(*arguments: str, **options: Any) -> Iterator[subprocess.Popen[bytes]]:
    with subprocess.Popen([sys.executable, *arguments], **options) as process:
        try:
            yield process
        finally:
            process.kill()


def stream(
    function: Callable[..., Iterable[T]], *arguments: Any, timeout: float | None = None
) -> Generator[T, None, None]:
    """What `function` yields. Raises TimeoutError if it runs for over `timeout` seconds."""
    if _serving and timeout is None:
        yield from function(*arguments)
        return
    (child_in, requests), (replies, child_out) = os.pipe(), os.pipe()
    with ExitStack() as stack:
        out = stack.enter_context(Connection(requests, readable=False))
        back = stack.enter_context(Connection(replies, writable=False))
        start = ("-c", _START, str(child_in), str(child_out), *sys.path)
        try:
            child = stack.enter_context(
                _process(*start, stdin=subprocess.DEVNULL, pass_fds=(child_in, child_out))
            )
        finally:
            os.close(child_in)
            os.close(child_out)
        watch = ("-I", "-S", "-c", _WATCH, str(child.pid))
        stack.enter_context(_process(*watch, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL))
        try:
            out.send((function, arguments))
            yield from _replies(back, timeout)
        except (EOFError, BrokenPipeError):
            raise ChildProcessError(f"a helper process died with status {child.wait()}") from None


def _replies(connection: Connection[Any, Any], timeout: float | None) -> Generator[Any, None, None]:
    deadline = None
    while True:
        left = None if deadline is None else deadline - time.monotonic()
        if left is not None and (left <= 0 or not connection.poll(min(left, 1e6))):
            raise TimeoutError
        kind, value = connection.recv()
        if kind == "started" and timeout is not None:
            deadline = time.monotonic() + timeout
        elif kind == "item":
            yield value
        elif kind == "error":
            raise value
        elif kind == "done":
            return
