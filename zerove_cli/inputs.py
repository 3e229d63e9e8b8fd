"""From a file name and options to the library's objects."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from math import comb
from typing import TYPE_CHECKING, Any, BinaryIO

import zerove
from zerove import _exact
from zerove._enumeration import Enumeration, Means
from zerove._errors import InputError
from zerove._problem import Selection
from zerove._style import COUNT
from zerove.backends._zero import cores

from .messages import duration, say

if TYPE_CHECKING:
    from zerove._shards import Shard

_LONG_SECONDS = 30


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


def load(name: str, quiet: bool = False) -> zerove.Arrangement:
    with reading(name) as stream:
        arrangement = zerove.read(stream)
    if arrangement._skipped_options and not quiet:
        say(f"note: {name}: skipped the options {', '.join(arrangement._skipped_options)}")
    return arrangement


def question(
    name: str,
    *,
    quiet: bool = False,
    algo: str = "zero",
    jobs: int | None = None,
    scheduler: str | None = None,
    shard: Shard | None = None,
    incidence: bool = False,
    box: Any = None,
    **flags: bool,
) -> Enumeration:
    arrangement = load(name, quiet)
    try:
        selection = Selection(_exact.box(box, arrangement.dimension), **flags)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    means = Means(algo, jobs, scheduler)
    enumeration = Enumeration(arrangement, selection, means, incidence=incidence, shard=shard)
    if scheduler:
        _silence_dask()
        enumeration.notify = cache(lambda message: say(f"warning: {message}"))
    return enumeration


def _silence_dask() -> None:
    """Its logs would bury our one line."""
    import logging
    import warnings

    logging.disable(logging.CRITICAL)
    warnings.filterwarnings("ignore", module="distributed")


def warn_if_hopeless(enumeration: Enumeration) -> None:
    """One cell is found by walking the arrangement, which can be far larger."""
    problem = enumeration.problem
    if not enumeration.selection.feasible or enumeration.means.algo == "cdd" or not problem:
        return
    slowdown = 1 if enumeration.compiled else 5000
    bound = comb(len(problem.hyperplanes), problem.dimension)
    if bound * slowdown < 10**7:
        return
    from zerove._estimate import Estimate

    threads = (enumeration.means.jobs or cores()) if enumeration.compiled else 1
    seconds = Estimate(enumeration.search, COUNT, budget=0.2).seconds * slowdown / threads
    if not seconds <= _LONG_SECONDS:
        say(
            f"warning: --feasible walks the arrangement, for an estimated {duration(seconds)} here;"
            " --algo cdd or lrs suits this input better"
        )


def warn_if_empty(enumeration: Enumeration, name: str, vertices: int) -> None:
    if not vertices and (why := enumeration.why_empty()):
        say(f"warning: {name}: {why}")


def title(name: str) -> str:
    return "standard input" if name == "-" else os.path.basename(name)
