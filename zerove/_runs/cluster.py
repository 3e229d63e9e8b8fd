"""Runs the tasks of a search on a `Pool` of Dask's workers. Those of a tree are taken in order."""

import pickle
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache, partial
from itertools import count, pairwise
from typing import Any, NamedTuple

from .._bridge import START, Batch, Batches, Numbers, Range, Style, TreeSearch
from .._support import __version__, report
from .scheduler import (
    ClusterError,
    address_of,
    connect,
    dask_mismatch,
    distributed,
    require_same_dask,
)

# A task should take this long, or give this many bytes. At four times that it stops, and the rest
# of its range becomes another task.
_TASK_SECONDS = 0.5
_TASK_BYTES = 4 << 20
# Dask gives a task up after a few workers have died with it. On pre-emptible nodes that can be
# chance, so we submit it again. But a task that kills its workers must not do so for ever.
_RESUBMISSIONS = 5
_RECOUNT_SECONDS = 2  # Workers may come and go, so they are counted again after this long.


class _Task(NamedTuple):
    future: Any
    stretch: Range
    grain: float  # The most rows that the task should hold.


def _require_version(version: str) -> None:
    if __version__ != version:
        raise ClusterError(f"a worker has zerove {__version__}, and this client has {version}")


@lru_cache(maxsize=2)
def _search_of(recipe: bytes) -> Any:
    """Runs on a worker. The cache saves setting the search up again for each task."""
    return pickle.loads(recipe)


def _work(version: str, recipe: bytes, style: Style, stretch: Range) -> tuple[Batch, float]:
    """Runs on a worker. Returns what it found, and the task's load.

    The load is the time or the output as a share of what a task should have, whichever is larger.
    """
    _require_version(version)
    search, began = _search_of(recipe), time.monotonic()
    data, reached, load = bytearray(), START, 0.0
    for batch in search.batches(style, [stretch], jobs=1):
        data += batch.data
        reached = reached.after(batch)
        load = max((time.monotonic() - began) / _TASK_SECONDS, len(data) / _TASK_BYTES)
        if load > 4:
            break
    return Batch(bytes(data), reached.found, reached.place, reached.tally, is_checkpoint=True), load


def _answer(version: str, recipe: bytes, task: tuple[Any, ...]) -> Any:
    """Runs on a worker, for a search that is not a tree."""
    _require_version(version)
    return _search_of(recipe).work(*task)


class Pool:
    """The workers of a cluster, each of which gets a copy of one search."""

    def __init__(self, client: Any, address: str, search: Any) -> None:
        self._client, self._address = client, address
        # The recipe is a copy of the search without its compiled part. It goes out as a task, and
        # not as scattered data, so that the scheduler can make it again when a worker is lost.
        self._send_recipe = partial(client.submit, bytes, pickle.dumps(replace(search)), pure=False)
        self._recipe, self._is_waiting = self._send_recipe(), False

    def threads(self) -> int:
        """Counts the workers' threads. If there is none, it warns and returns 1."""
        threads: int = sum(self._client.nthreads().values())
        if not threads and not self._is_waiting:
            report.warn(f"the scheduler at {self._address} has no workers; waiting for one")
        self._is_waiting = not threads
        return threads or 1

    def submit(self, work: Callable[..., Any], priority: int = 0, **task: Any) -> Any:
        """Returns the future of `work`, which takes our version, the recipe and the `task`."""
        # As plain arguments, a task's lists would be searched for futures, one entry at a time.
        bound = partial(work, __version__, **task)
        return self._client.submit(bound, self._recipe, pure=False, priority=priority)

    def allow_resubmission(self, given_up: int) -> None:
        """Takes how often Dask has given up on one task."""
        if given_up > _RESUBMISSIONS:
            raise ClusterError(
                f"workers keep dying: Dask gave up {given_up} times on one task;"
                " see their logs and their memory limit"
            ) from None
        report.warn("Dask gave up on a task whose workers were lost; submitting it again")
        self._recipe = self._send_recipe()  # The task that Dask gave up may have been the recipe's.

    def answers(self, tasks: list[tuple[Any, ...]]) -> Iterator[Any]:
        """Yields what the search's method `work` returns for each task, as soon as it has."""
        running = {self.submit(_answer, task=task): (task, 0) for task in tasks}
        while running:
            try:
                with self._client.as_current():
                    done, _ = distributed.wait(list(running), _RECOUNT_SECONDS, "FIRST_COMPLETED")
            except TimeoutError:  # The last worker may have died.
                self.threads()
                continue
            for future in done:
                task, given_up = running.pop(future)
                try:
                    yield future.result()
                except distributed.KilledWorker:
                    self.allow_resubmission(given_up + 1)
                    running[self.submit(_answer, task=task)] = task, given_up + 1


@contextmanager
def pool(scheduler: str, search: Any) -> Iterator[Pool]:
    """Gives a pool whose workers have our version, and turns Dask's errors into ClusterError."""
    client = connect(address := address_of(scheduler))
    try:
        for answer in client.run(_require_version, __version__, on_error="return").values():
            worker_lost = isinstance(answer, OSError) and not isinstance(answer, ClusterError)
            if answer and not worker_lost:
                raise answer
        # A worker of another version may die at its first task, and then cannot be asked any more.
        if mismatch := dask_mismatch(address):
            report.warn(mismatch)
        yield Pool(client, address, search)
    except (ClusterError, OverflowError, MemoryError):
        raise
    except (CancelledError, OSError) as error:
        require_same_dask(address)
        raise ClusterError(f"lost the Dask scheduler at {address}") from error
    except Exception as error:
        require_same_dask(address)
        cause = f"{type(error).__name__}: {error}".splitlines()[0]
        raise ClusterError(
            f"the cluster failed; is this zerove on every node? ({cause})"
        ) from error
    finally:
        client.close(timeout=2)


def batches(scheduler: str, search: TreeSearch, ranges: list[Range], style: Style) -> Batches:
    """Keeps a window of tasks in flight, a few for each worker thread, and yields their batches."""
    todo = deque((start, stop) for start, stop in ranges if start < stop)
    window: deque[_Task] = deque()
    grain = search.grain(style)
    tasks_for_a_thread = 4 if style.numbers == Numbers.NONE else 2  # A count takes no memory.
    with pool(scheduler, search) as workers:

        def submit(stretch: Range, priority: int) -> _Task:
            future = workers.submit(_work, priority, style=style, stretch=stretch)
            return _Task(future, stretch, grain)

        order = count()  # Earlier tasks get a higher priority, since results are taken in order.
        threads, counted_at, given_up = 1, float("-inf"), 0
        while todo or window:
            if time.monotonic() > counted_at + _RECOUNT_SECONDS:
                threads, counted_at = workers.threads(), time.monotonic()
            while todo and len(window) < tasks_for_a_thread * threads + 2:
                start, stop = todo.popleft()
                [end] = search.tree.task_ends(start, stop, grain, 1)
                window.append(submit((start, end), priority=-next(order)))
                if end < stop:
                    todo.appendleft((end, stop))
            task = window.popleft()
            try:
                task.future.exception(timeout=_RECOUNT_SECONDS)  # This only waits for the task.
            except TimeoutError:  # The last worker may have died, so count them again.
                window.appendleft(task)
                continue
            try:
                batch, load = task.future.result()
            except distributed.KilledWorker:
                given_up += 1
                workers.allow_resubmission(given_up)
                window.appendleft(submit(task.stretch, priority=1))
                continue
            given_up = 0
            if batch.end < task.stretch[1]:
                # The rest may be most of an uneven tree, so all threads get a share of it.
                stop = task.stretch[1]
                ends = search.tree.task_ends(batch.end, stop, grain, threads - 1)
                shares = pairwise([batch.end, *(end for end in ends if end < stop), stop])
                window.extendleft(reversed([submit(share, priority=1) for share in shares]))
            # The output does not depend on where tasks end, so the next ones may be sized by the
            # load of this one. They grow by at most a factor of two at a time.
            grain = max(1.0, min(2 * grain, task.grain / max(load, 1 / 8), 1e280))
            yield batch
