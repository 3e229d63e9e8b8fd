"""Batches, in which every search gives its rows, and the positions between them."""

from collections.abc import Generator, Iterable, Iterator, Sequence
from typing import NamedTuple

from .._geometry import Point
from . import tallies
from .tallies import Tally

Path = list[int]  # A place in a compiled search tree, as kernel/run/range.hpp defines it.
Range = tuple[Path, Path]  # All that lies from the first place up to the second.

_SMALL_BYTES = 1 << 16


class Batch(NamedTuple):
    """Some consecutive rows of a result, written in the style that was asked for."""

    data: bytes | memoryview
    found: int  # The number of rows. In the style COUNT they are counted, but `data` is empty.
    # The place from which the same engine can go on after this batch, or None if it cannot.
    end: Path | None = None
    tally: Tally = ()
    is_checkpoint: bool = False  # Whether `end` may be saved, for a later run with --resume.
    is_truncated: bool = False  # Whether a limit has left out rows after this batch.
    # Algebraic coordinates do not fit in the style `for_points`, and come here in place of `data`.
    points: Sequence[Point] = ()


Batches = Generator[Batch, None, None]


def in_groups(batches: Iterable[Batch], least_bytes: int) -> Iterator[list[Batch]]:
    """Gathers batches until they have this many bytes. It reads none beyond the group it yields.

    A small batch also ends its group. It comes from a slow search, whose rows should not wait.
    """
    group, size = [], 0
    for batch in batches:
        group.append(batch)
        if (size := size + len(batch.data)) >= least_bytes or len(batch.data) < _SMALL_BYTES:
            yield group
            group, size = [], 0
    if group:
        yield group


class Position(NamedTuple):
    """How far a search has come: a place, and the sums of all batches before it."""

    place: Path | None
    found: int
    tally: Tally
    is_truncated: bool = False

    def after(self, batch: Batch) -> "Position":
        tally = tallies.added(self.tally, batch.tally)
        return Position(batch.end, self.found + batch.found, tally, batch.is_truncated)


START = Position(None, 0, ())
