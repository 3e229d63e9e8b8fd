"""Failures that nobody foresaw. This imports nothing of zerove, whose import may be the failure."""

import _thread
import os
import sys
from contextlib import suppress

_TRACEBACK = "ZEROVE_TRACEBACK"


def prepare() -> None:
    # We need no threads in BLAS, and each would take memory.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.meta_path.insert(0, _BeforeNumpy())
    if not os.environ.get(_TRACEBACK):  # what fails on the side also fails the work, or is harmless
        sys.unraisablehook = lambda failure: None
        # `threading` takes this up when it is imported, which a short run never pays for.
        _thread._excepthook = lambda failure: None
        if "threading" in sys.modules:
            sys.modules["threading"].__dict__["excepthook"] = _thread._excepthook


class _BeforeNumpy:
    """NumPy's OpenBLAS calls exit(1) when it has no memory. This turns that into exit code 3.

    We ourselves leave by `os._exit`, which runs no handler. Waiting for NumPy, which imports ctypes
    anyway, spares the commands that need neither.
    """

    def find_spec(self, name: str, path: object, target: object = None) -> None:
        if name == "numpy":
            import ctypes

            libc = ctypes.CDLL(None)
            with suppress(AttributeError):
                libc["__cxa_atexit"](libc["_exit"], ctypes.c_void_p(3), None)


def describe(error: BaseException) -> str:
    if os.environ.get(_TRACEBACK):
        sys.__excepthook__(type(error), error, error.__traceback__)
    while error.__cause__:  # NumPy wraps a failed import in a page of advice
        error = error.__cause__
    what = ": ".join([type(error).__name__, *str(error).strip().splitlines()[:1]])
    if _memory_is_limited():
        return f"unexpected {what}; the limit on memory may be too low"
    return f"unexpected {what}; set {_TRACEBACK}=1 to see where"


def _memory_is_limited() -> bool:
    try:
        import resource
    except ImportError:  # no room even for this
        return True
    limits = (resource.RLIMIT_AS, resource.RLIMIT_DATA)
    return any(resource.getrlimit(limit)[0] != resource.RLIM_INFINITY for limit in limits)
