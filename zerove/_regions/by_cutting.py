"""The regions themselves, from the cutter."""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from .. import _kernel
from .._geometry import Query
from .._search import Method, TreeResult, advice
from .._support import Reporter
from ..backends._batches import EXACT, Style
from ..backends._subdivision import REGIONS, Subdivision
from ..backends._tasks import TreeSearch

if TYPE_CHECKING:
    from fractions import Fraction

_SIGNS = bytes.maketrans(b"+0-", b"\x01\x00\xff")


class Region(NamedTuple):
    """The sign of each row inside it, whether it is bounded, and a point inside it."""

    signs: tuple[int, ...]
    bounded: bool
    point: tuple["Fraction", ...]


class RegionList(TreeResult):
    """Of an arrangement's query, or of a network."""

    kind = noun = "region"

    def __init__(
        self,
        subdivision: Subdivision,
        method: Method,
        reporter: Reporter,
        query: Query | None = None,
        only_bounded: bool = False,
    ) -> None:
        self.subdivision, self.method, self.reporter = subdivision, method, reporter
        self.dimension = len(subdivision.problem.outputs) - 1
        self._query, self._only_bounded = query, only_bounded
        self.no_checkpoints = None if query else "a network"

    @cached_property
    def search(self) -> TreeSearch:
        return self.subdivision.search(REGIONS, self._only_bounded)

    @property
    def fingerprint(self) -> str:
        assert self._query
        return f"{self._query.fingerprint}_{'bounded' if self._only_bounded else 'regions'}"

    def regions(self) -> Iterator[Region]:
        for batch in self.batches(Style(EXACT, "\t", " ", "\n\t", before_bounded="\t")):
            fields = bytes(batch.data).split(b"\t")
            points = _kernel.read_fractions(b"".join(fields[2::3]))
            for signs, bounded, point in zip(fields[::3], fields[1::3], points):
                numbers = memoryview(signs.translate(_SIGNS)).cast("b")
                yield Region(tuple(numbers), bounded == b"true", point)

    def why_empty(self) -> str | None:
        if not (query := self._query) or self.is_part:
            return None
        if query.flat is None:
            return advice.NO_FLAT
        if self._only_bounded:
            return advice.none_bounded(query)
        return "the open box is empty, or misses the linearity's flat"
