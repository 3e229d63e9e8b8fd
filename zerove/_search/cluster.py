"""Runs the tasks of a search on Dask, and gives their results in order."""

from __future__ import annotations

import pickle
import time
from collections import deque
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import lru_cache, partial
from itertools import count
from typing import Any, NamedTuple

from .._support import Reporter, __version__, require
from ..backends._batches import NONE, Batch, Batches, Range, Style, Tally, added
from ..backends._tasks import TreeSearch
from .scheduler import ClusterError, address_of, connect

# What a task should come to. At four times as much, it stops and hands the rest back.
_TASK_SECONDS = 0.5
_TASK_BYTES = 4 << 20
# Dask gives a task up when it has lost a few workers. On pre-emptible nodes that is chance, but a
# task that kills its workers must not go round the cluster for ever.
_RESUBMISSIONS = 5


class _Task(NamedTuple):
    future: Any
    stretch: Range
    grain: float


def _require_version(version: str) -> None:
    if __version__ != version:
        raise ClusterError(f"a worker has zerove {__version__}, and this is {version}")


@lru_cache(maxsize=2)
def _search_of(recipe: bytes) -> TreeSearch:
    return TreeSearch(*pickle.loads(recipe))


def _work(
    version: str, recipe: bytes, style: Any, stretch: Range, most_grain: float
) -> tuple[Batch, float]:
    """Runs on a worker. Returns what it found, and how full the task was, 1 being just right."""
    _require_version(version)
    search = _search_of(recipe)
    search.most_grain = most_grain
    began = time.monotonic()
    data, vertices, end, load = bytearray(), 0, None, 0.0
    tally: Tally = ()
    for batch in search.batches(Style(*style), [stretch], jobs=1):
        data += batch.data
        vertices, end, tally = vertices + batch.vertices, batch.end, added(tally, batch.tally)
        load = max((time.monotonic() - began) / _TASK_SECONDS, len(data) / _TASK_BYTES)
        if load > 4:
            break
    return Batch(bytes(data), vertices, end, tally), load


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    client = connect(address)
    try:
        for answer in client.run(_require_version, __version__, on_error="return").values():
            worker_lost = isinstance(answer, OSError) and not isinstance(answer, ClusterError)
            if answer and not worker_lost:
                raise answer
        yield client
    except (ClusterError, OverflowError, MemoryError):
        raise
    except (CancelledError, OSError) as error:
        raise ClusterError(f"lost the Dask scheduler at {address}") from error
    except Exception as error:
        cause = f"{type(error).__name__}: {error}".splitlines()[0]
        raise ClusterError(
            f"the cluster failed; is this zerove on every node? ({cause})"
        ) from error
    finally:
        client.close(timeout=2)


def batches(
    scheduler: str, search: TreeSearch, ranges: list[Range], style: Style, reporter: Reporter
) -> Batches:
    todo = deque((start, stop) for start, stop in ranges if start < stop)
    window: deque[_Task] = deque()
    grain = search.grain(style)
    killed_worker = require("distributed", "cluster").KilledWorker
    with _connected(address := address_of(scheduler)) as client:
        # A task, not scattered data, so that the scheduler can make it again after a loss.
        send_recipe = partial(client.submit, bytes, pickle.dumps(search.recipe), pure=False)
        recipe, given_up = send_recipe(), 0

        def submit(stretch: Range, priority: int) -> _Task:
            arguments = (__version__, recipe, tuple(style), stretch, search.most_grain)
            future = client.submit(_work, *arguments, pure=False, priority=priority)
            return _Task(future, stretch, grain)

        order = count()  # earlier tasks first, since results are taken in order
        threads, counted_at = 0, float("-inf")
        while todo or window:
            if time.monotonic() > counted_at + 2:  # workers come and go
                threads, counted_at = sum(client.nthreads().values()), time.monotonic()
                if not threads:
                    reporter.warn(f"the scheduler at {address} has no workers; waiting for one")
            while todo and len(window) < (4 if style.numbers == NONE else 2) * threads + 2:
                start, stop = todo.popleft()
                [end] = search.tree.task_ends(start, stop, grain, 1)
                window.append(submit((start, end), priority=-next(order)))
                if end < stop:
                    todo.appendleft((end, stop))
            task = window.popleft()
            try:
                batch, load = task.future.result()
            except killed_worker:
                if (given_up := given_up + 1) > _RESUBMISSIONS:
                    raise ClusterError(
                        f"workers keep dying: Dask gave up {given_up} times on one task;"
                        " see their logs and their memory limit"
                    ) from None
                reporter.warn("Dask gave up on a task whose workers were lost; submitting it again")
                recipe = send_recipe()  # it may be what was given up
                window.appendleft(submit(task.stretch, priority=1))
                continue
            given_up = 0
            if batch.end < task.stretch[1]:
                window.appendleft(submit((batch.end, task.stretch[1]), priority=1))
            # The bytes do not depend on the cuts, so their size may follow the clock.
            grain = max(1.0, min(2 * grain, task.grain / max(load, 1 / 8), 1e280))
            yield batch
