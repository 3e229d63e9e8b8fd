"""What goes wrong. Bad input is a ValueError, and a failing system is an OSError."""

from __future__ import annotations

from types import ModuleType


class InputError(ValueError):
    """Input or options that cannot be used. The message names the cause."""


class CheckFailed(Exception):
    """A check found a difference. The message names it."""


class MissingExtra(ImportError):
    """An optional dependency is not installed. The message gives the command."""


def require(module: str, extra: str) -> ModuleType:
    from importlib import import_module

    try:
        return import_module(module)
    except ImportError as error:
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
