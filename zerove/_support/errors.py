"""What goes wrong. Bad input is a ValueError, and a failing system is an OSError."""

from __future__ import annotations

import errno
from collections.abc import Iterator
from types import ModuleType

# What the dynamic loader and C++ say when a library does not fit.
_NO_ROOM = ("failed to map segment", "cannot map zero-fill", "cannot allocate", "bad_alloc")


class InputError(ValueError):
    """Input or options that cannot be used. The message names the cause."""


class CheckFailed(Exception):
    """A check found differences. Each argument names one."""


class MissingExtra(ImportError):
    """An optional dependency is not installed. The message gives the command."""


def causes(error: BaseException) -> Iterator[BaseException]:
    """The error, and all that led to it."""
    seen: list[BaseException] = []
    cause: BaseException | None = error
    while cause is not None and cause not in seen:
        yield cause
        seen.append(cause)
        cause = cause.__cause__ or cause.__context__


def lacks_memory(error: BaseException) -> bool:
    return any(
        isinstance(cause, MemoryError)
        or (isinstance(cause, OSError) and cause.errno == errno.ENOMEM)
        or (isinstance(cause, ImportError) and any(x in str(cause).lower() for x in _NO_ROOM))
        for cause in causes(error)
    )


def require(module: str, extra: str) -> ModuleType:
    from importlib import import_module

    try:
        return import_module(module)
    except ImportError as error:
        if lacks_memory(error):
            raise MemoryError(f"no room to import {module}") from error
        raise MissingExtra(f"this needs the '{extra}' extra ({error}): {_install(extra)}") from None


def _install(extra: str) -> str:
    """zerove is not on PyPI, so the command names the place that this copy came from."""
    import json
    from importlib import metadata

    try:
        origin = json.loads(metadata.distribution("zerove").read_text("direct_url.json") or "{}")
    except metadata.PackageNotFoundError:
        origin = {}
    if "url" not in origin:
        return f"in a clone of zerove, run pip install '.[{extra}]'"
    scheme = "git+" if "vcs_info" in origin else ""
    return f"run pip install 'zerove[{extra}] @ {scheme}{origin['url']}'"
