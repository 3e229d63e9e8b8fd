"""From a file name and options to the library's objects."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, BinaryIO

import zerove
from zerove._geometry import Query, Selection, exact
from zerove._search import Enumeration, Method, choose
from zerove._support import InputError, Reporter

if TYPE_CHECKING:
    from zerove._search import shards


@contextmanager
def as_input(name: str) -> Iterator[None]:
    """A file that cannot be read is bad input, not a failure of the system."""
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror or error}") from None


@contextmanager
def reading(name: str) -> Iterator[BinaryIO]:
    with as_input(name):
        if name != "-":
            with open(name, "rb") as stream:
                yield stream
        elif sys.stdin:
            yield sys.stdin.buffer
        else:
            raise InputError("standard input is closed")


def load(name: str, reporter: Reporter) -> zerove.Arrangement:
    with reading(name) as stream:
        arrangement = zerove.read(stream)
    if skipped := arrangement._skipped_options:
        reporter.note(f"note: {name}: skipped the options {', '.join(skipped)}")
    for warning in arrangement._warnings:
        reporter.warn(warning)
    return arrangement


def posed(
    name: str,
    reporter: Reporter,
    *,
    algo: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    shard: shards.Shard | None = None,
    resume: bool = False,
    symmetry: bool = False,
    incidence: bool = False,
    box: Any = None,
    **flags: bool,
) -> tuple[Query, Method]:
    arrangement = load(name, reporter)
    try:
        selection = Selection(exact.box(box, arrangement.dimension), **flags)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if scheduler:
        _silence_dask()
    query = Query(arrangement, selection, incidence)
    return query, Method(algo, jobs, scheduler, shard, resume, symmetry)


def enumeration(name: str, reporter: Reporter, **choices: Any) -> Enumeration:
    return choose(*posed(name, reporter, **choices), reporter)


def draws_nothing() -> None:
    """igraph would spend a second on importing matplotlib, if that is installed."""
    sys.modules.setdefault("matplotlib", None)  # type: ignore[arg-type]


def _silence_dask() -> None:
    """Its logs would bury our one line."""
    import logging
    import warnings

    logging.disable(logging.CRITICAL)
    warnings.filterwarnings("ignore", module="distributed")


def title(name: str) -> str:
    return "standard input" if name == "-" else os.path.basename(name)
