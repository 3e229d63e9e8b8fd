"""Runs the tasks of a search on Dask: those of a tree in order, and others through a `Pool`."""

import pickle
import time
from collections import deque
from collections.abc import Iterator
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


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    """Gives a client whose workers have our version, and turns Dask's errors into ClusterError."""
    client = connect(address)
    try:
        for answer in client.run(_require_version, __version__, on_error="return").values():
            worker_lost = isinstance(answer, OSError) and not isinstance(answer, ClusterError)
            if answer and not worker_lost:
                raise answer
        # A worker of another version may die at its first task, and then cannot be asked any more.
        if mismatch := dask_mismatch(address):
            report.warn(mismatch)
        yield client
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


def _warn_of_no_workers(address: str) -> None:
    report.warn(f"the scheduler at {address} has no workers; waiting for one")


def _allow_resubmission(given_up: int) -> None:
    """Takes how often Dask has given up on one task."""
    if given_up > _RESUBMISSIONS:
        raise ClusterError(
            f"workers keep dying: Dask gave up {given_up} times on one task;"
            " see their logs and their memory limit"
        ) from None
    report.warn("Dask gave up on a task whose workers were lost; submitting it again")


def batches(scheduler: str, search: TreeSearch, ranges: list[Range], style: Style) -> Batches:
    """Keeps a window of tasks in flight, a few for each worker thread, and yields their batches."""
    todo = deque((start, stop) for start, stop in ranges if start < stop)
    window: deque[_Task] = deque()
    grain = search.grain(style)
    tasks_for_a_thread = 4 if style.numbers == Numbers.NONE else 2  # A count takes no memory.
    with _connected(address := address_of(scheduler)) as client:
        # The recipe is a copy of the search without its tree. It goes out as a task, and not as
        # scattered data, so that the scheduler can make it again when a worker is lost.
        send_recipe = partial(client.submit, bytes, pickle.dumps(replace(search)), pure=False)
        recipe, given_up = send_recipe(), 0

        def submit(stretch: Range, priority: int) -> _Task:
            arguments = (__version__, recipe, style, stretch)
            future = client.submit(_work, *arguments, pure=False, priority=priority)
            return _Task(future, stretch, grain)

        order = count()  # Earlier tasks get a higher priority, since results are taken in order.
        threads, counted_at, is_waiting = 0, float("-inf"), False
        while todo or window:
            if time.monotonic() > counted_at + _RECOUNT_SECONDS:
                threads, counted_at = sum(client.nthreads().values()), time.monotonic()
                if not threads and not is_waiting:
                    _warn_of_no_workers(address)
                is_waiting = not threads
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
                _allow_resubmission(given_up)
                recipe = send_recipe()  # The task that Dask gave up may have been the recipe's.
                window.appendleft(submit(task.stretch, priority=1))
                continue
            given_up = 0
            if batch.end < task.stretch[1]:
                # The rest may be most of an uneven tree, so all threads get a share of it.
                stop = task.stretch[1]
                ends = search.tree.task_ends(batch.end, stop, grain, max(threads - 1, 0))
                shares = pairwise([batch.end, *(end for end in ends if end < stop), stop])
                window.extendleft(reversed([submit(share, priority=1) for share in shares]))
            # The output does not depend on where tasks end, so the next ones may be sized by the
            # load of this one. They grow by at most a factor of two at a time.
            grain = max(1.0, min(2 * grain, task.grain / max(load, 1 / 8), 1e280))
            yield batch


def _answer(version: str, recipe: bytes, task: tuple[Any, ...]) -> Any:
    """Runs on a worker."""
    _require_version(version)
    return _search_of(recipe).work(*task)


class Pool:
    """Calls the method `work` on the workers' copies of a search that is not a tree."""

    def __init__(self, client: Any, address: str, search: Any) -> None:
        self._client, self._address = client, address
        self._send_recipe = partial(client.submit, bytes, pickle.dumps(search), pure=False)
        self._recipe, self._is_waiting = self._send_recipe(), False

    def threads(self) -> int:
        """Counts the workers' threads. If there is none, it warns and returns 1."""
        threads: int = sum(self._client.nthreads().values())
        if not threads and not self._is_waiting:
            _warn_of_no_workers(self._address)
        self._is_waiting = not threads
        return threads or 1

    def answers(self, tasks: list[tuple[Any, ...]]) -> Iterator[Any]:
        """Yields what `work` returns for each of these arguments, as soon as it has."""
        running = {self._submit(task): (task, 0) for task in tasks}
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
                    _allow_resubmission(given_up + 1)
                    self._recipe = self._send_recipe()
                    running[self._submit(task)] = task, given_up + 1

    def _submit(self, task: tuple[Any, ...]) -> Any:
        # Dask would search a task's lists for futures, one entry at a time.
        work = partial(_answer, __version__, task=task)
        return self._client.submit(work, self._recipe, pure=False)


@contextmanager
def pool(scheduler: str, search: Any) -> Iterator[Pool]:
    with _connected(address := address_of(scheduler)) as client:
        yield Pool(client, address, search)
