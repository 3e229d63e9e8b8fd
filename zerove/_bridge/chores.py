"""Lets the threads of a search share the work that is done on its batches after they are read.

The reader would otherwise do that work alone, and a run on any number of threads would take at
least that long. kernel/run/chore.hpp describes a *chore*.
"""

from collections import deque
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from typing import TYPE_CHECKING

from .. import _kernel
from .batches import Batch, Batches, in_groups
from .tasks import threads

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

# A thread copies about one huge page at a time. If several were the first to touch the same page,
# each would clear a page of its own for it.
_COPIED_BYTES = 2 << 20
_BYTES_IN_A_DOUBLE = 8
_MOST_RESERVED = 1 << 25  # An array starts with room for at most this many numbers.


class _Chores:
    """The chores that are on offer, in order. Few wait at a time, so their memory stays flat."""

    def __init__(self, most: int) -> None:
        self._most = most
        self._waiting: deque[_kernel.Chore] = deque()

    def offer(self, chore: _kernel.Chore, batch: Batch) -> memoryview | None:
        """Offers a chore to the batch's run. If too many wait, returns the text of the oldest."""
        if isinstance(source := memoryview(batch.data).obj, _kernel.Batch):
            chore.offer(source)
        self._waiting.append(chore)
        return self._waiting.popleft().finish() if len(self._waiting) > self._most else None

    def finish(self) -> list[memoryview]:
        """Returns the texts of all chores that still wait."""
        return [self._waiting.popleft().finish() for _ in range(len(self._waiting))]


def as_array(
    batches: Iterable[Batch], most: int, width: int, jobs: int | None
) -> "NDArray[float64]":
    """Joins batches of binary doubles. At first it makes room for no more than `most` rows."""
    import numpy as np

    helpers = threads(jobs) - 1
    chores, rows = _Chores(2 * helpers), 0
    # Memory that is never written costs nothing. So the array starts large, and seldom has to grow.
    array = np.empty((min(most, _MOST_RESERVED // width), width))
    for group in in_groups(batches, _COPIED_BYTES if helpers else 0):
        end = rows + sum([batch.found for batch in group])
        if end > len(array):
            chores.finish()  # The array may move.
            _enlarge(array, end + end // 4)
        pieces = [batch.data for batch in group]
        chores.offer(_kernel.copying_chore(pieces, array[rows:end]), group[-1])
        rows = end
    chores.finish()
    array.resize((rows, width), refcheck=False)
    return array


def as_arrays(
    batches: Batches, size: int, width: int, jobs: int | None
) -> "Generator[NDArray[float64], None, None]":
    """Joins batches of binary doubles into arrays of `size` rows. The last one may have fewer."""
    surplus: list[Batch] = []  # The part of a batch for which the previous array had no room.

    def for_one_array() -> Iterator[Batch]:
        room = size
        while room and (batch := surplus.pop() if surplus else next(batches, None)):
            if batch.found > room:
                data, cut = memoryview(batch.data), room * width * _BYTES_IN_A_DOUBLE
                surplus.append(Batch(data[cut:], batch.found - room))
                batch = Batch(data[:cut], room)
            room -= batch.found
            yield batch

    with closing(batches):
        while len(array := as_array(for_one_array(), size, width, jobs)):
            yield array


def _enlarge(array: "NDArray[float64]", rows: int) -> None:
    """Adds rows to an array in place, and touches none of its pages."""
    # NumPy asks for huge pages for all of an array but its first page. That splits its mapping in
    # two, which Linux could not move without a copy.
    _kernel.prefer_huge_pages(array)
    array.flags.writeable = False  # NumPy fills the new rows of a writable array with zeros.
    array.resize((rows, array.shape[1]), refcheck=False)
    array.flags.writeable = True


def with_neighbours(
    batches: Iterable[Batch],
    graph: _kernel.Graph,
    first: int,
    field: tuple[str, str, str],
    jobs: int | None,
) -> Iterator[Batch]:
    """Adds its neighbours to each row of text, from row `first` of the graph on.

    `field` has the strings before, between and after them, which replace the row's newline.
    """
    chores = _Chores(4 * (threads(jobs) - 1))
    sizes: deque[int] = deque()
    for batch in batches:
        chore = _kernel.neighbours_chore(graph, batch.data, first, *field)
        first += batch.found
        sizes.append(batch.found)
        if (text := chores.offer(chore, batch)) is not None:
            yield Batch(text, sizes.popleft())
    yield from map(Batch, chores.finish(), sizes)
