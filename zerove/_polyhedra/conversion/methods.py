"""Chooses between the cutter and reverse search, for a polyhedron's vertices or a hull's facets.

The two give their rows in different orders. So the choice rests on counted work and on seeded
samples alone, which are the same for every number of threads and on every machine.
"""

from collections.abc import Callable
from contextlib import closing
from functools import cache
from typing import NamedTuple, Self

from ..._bridge import COUNT, Batches, ConeCutter, Position, Style, TreeSearch, tallies
from ..._runs import Advised, Engine, OutputOptions, RunOptions
from ..._support import Reading, report

# The cutter runs first, and the choice is made only if it comes to hold more corners than this.
# Getting there mostly takes a fraction of a second, and some tens of megabytes.
_FEW_CORNERS = 10_000
_ENOUGH_CORNERS = 75_000  # For fewer, the cutter takes under a second, and little memory.
_MANY_CORNERS = 1_000_000  # The cutter would need about a gigabyte for so many.
# The next figures are in the kernel's unit of work, which is about a nanosecond.
_WORK_FOR_A_CORNER = 12_000  # The cutter takes about this much.
_WORK_FOR_A_LEVEL = 600_000  # Each level of a sample may take this much.
_WORTH_ADVICE = 2e8  # A search of less work is too brief for a warning.
_FAR_SLOWER = 10  # A warning needs this factor between the methods.
_FEW_BASES = 5  # With more bases for each corner, the ties cost far more than the work shows.
_SAMPLES = 4
# A sample's width is the number of bases that it follows on each level of the tree.
_NARROWEST, _WIDEST = 4, 64


class Forecast(NamedTuple):
    """Estimates the bases that reverse search visits, the corners that it finds, and its work."""

    bases: float
    corners: float
    work: float

    @classmethod
    def of(cls, *searches: TreeSearch) -> Self:
        """Returns the forecast for these searches together."""
        return cls(*map(sum, zip(*map(cls._of_one, searches))))

    @classmethod
    def _of_one(cls, search: TreeSearch) -> Self:
        """One narrow sample tells the work of a basis, and so how wide the others can be."""
        pilot = cls._from_samples(search, _NARROWEST, 1)
        width = min(_WORK_FOR_A_LEVEL * pilot.bases // (pilot.work or 1), _WIDEST)
        return cls._from_samples(search, width, _SAMPLES) if width > _NARROWEST else pilot

    @classmethod
    def _from_samples(cls, search: TreeSearch, width: float, count: int) -> Self:
        bases = corners = work = 0.0
        for sample in search.tree.samples(COUNT.compiled(), width, count, 0):
            sampled, their_work = tallies.parse(sample.tally) or (0, 0)
            weight = min(sample.weight, 1e200) / count
            bases += weight * sampled
            corners += weight * sample.vertices
            work += weight * their_work
        return cls(bases, corners, work)

    @property
    def favours_reverse_search(self) -> bool:
        """Whether it is about as fast as the cutter, or the cutter would need much memory."""
        is_nearly_simple = self.bases <= _FEW_BASES * self.corners
        is_large = self.corners >= _ENOUGH_CORNERS
        is_as_fast = is_large and self.work <= _WORK_FOR_A_CORNER * self.corners
        is_empty = not self.bases  # Finding that there is no root has answered the question.
        return is_empty or (is_nearly_simple and (is_as_fast or self.corners >= _MANY_CORNERS))

    @property
    def favours_the_cutter_by_far(self) -> bool:
        is_degenerate = self.bases > _FAR_SLOWER * self.corners
        is_slow = self.work > _FAR_SLOWER * _WORK_FOR_A_CORNER * self.corners
        is_long = self.work > _WORTH_ADVICE
        return (is_degenerate or is_slow) and is_long and not self.favours_reverse_search


def _options_that_stream(run: RunOptions, output: OutputOptions) -> list[str]:
    """Returns those of the given options under which the default is reverse search."""
    stops_early = output.limit is not None and not output.sort
    return ["limit"] * stops_early + run.options_that_split


def must_stream(run: RunOptions, output: OutputOptions) -> bool:
    """Says whether the options call for reverse search, whatever the input."""
    return run.algo == "lex" if run.algo else bool(_options_that_stream(run, output))


def adviser(
    forecast: Callable[[], Forecast], run: RunOptions, output: OutputOptions
) -> Callable[[Engine], Engine]:
    """Returns a wrapper for the engines of one run of reverse search.

    They then warn, once in all, if only an option has chosen them and the cutter is far faster.
    """
    if run.algo or not run.gives_advice:
        return lambda engine: engine

    @cache
    def advise() -> None:
        if forecast().favours_the_cutter_by_far:
            named = " and ".join(f"`{option}`" for option in _options_that_stream(run, output))
            report.warn(
                f"because of {named}, this run takes reverse search; without {named} it would take"
                " the cutter, which would probably find the whole answer far sooner"
            )

    return lambda engine: Advised(engine, lambda style: advise())


class DefaultEngine:
    """Starts with the cutter, and changes to reverse search if that suits the input better.

    It also changes if the cutter runs out of memory. The engine `cutting` takes its rows from
    `cutter`, and `make_streaming` makes the other one. `entries` is the size of its dictionaries.
    """

    def __init__(
        self,
        cutter: ConeCutter,
        cutting: Engine,
        make_streaming: Callable[[], Engine],
        forecast: Callable[[], Forecast],
        entries: int,
    ) -> None:
        self._cutter, self._make_streaming = cutter, make_streaming
        self._forecast, self._entries = forecast, entries
        self._engine, self._has_chosen = cutting, False
        self.cuts = True  # Whether the rows come from the cutter.

    def _choose(self) -> None:
        """Decides which method gives the rows. That may take a moment."""
        if self._has_chosen:
            return
        # A pivot on so many entries costs more than a corner of the cutter, and is slow to sample.
        is_large = self._entries > _WORK_FOR_A_CORNER
        is_settled = (
            is_large or self._cutter.is_finished or self._cutter.advance_within(_FEW_CORNERS)
        )
        if not is_settled and self._forecast().favours_reverse_search:
            self._stream()
        self._has_chosen = True

    def _stream(self) -> None:
        self._cutter.abandon()
        self._engine, self.cuts = self._make_streaming(), False

    def batches(self, style: Style, since: Position) -> Batches:
        has_begun = bool(since.found)
        try:
            self._choose()
            with closing(self._engine.batches(style, since)) as batches:
                for batch in batches:
                    has_begun = True
                    yield batch
            return
        except MemoryError:
            if has_begun or not self.cuts:
                raise
        # The failed work is freed only here, once its exception is gone.
        self._stream()
        self._has_chosen = True
        report.warn("the cutter ran out of memory, so the run goes on with reverse search")
        yield from self._engine.batches(style, since)

    def progress(self, reached: Position) -> Reading:
        return self._engine.progress(reached)
