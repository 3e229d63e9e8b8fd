"""Estimates the size of a search from random descents of its tree, by Knuth's method.

An estimate never changes an answer. It informs the user, picks between two searches that give the
same answer, or refuses a network that is far too large.
"""

import time
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import suppress
from itertools import accumulate
from math import inf, isfinite, sqrt

from .._bridge import COUNT, Path, Sample, Style, TreeSearch, cost, tallies
from .._support import cancellation

_SUBTREE = 256  # A sample descends until its subtree has at most about this many rows.
_ENOUGH_SAMPLES = 50_000
_PROGRESS_SHARE = 1 / 50  # The progress bar samples for this share of the run's time.
# The bar stands still during a round of samples, so even the longest round is short.
_FIRST_SECONDS, _LONGEST_SECONDS = 0.1, 0.3
_FIRST_ADVICE = 1.0  # A run that ends within this many seconds pays for no estimate for advice.
_ADVICE_SHARE = 0.02  # Such an estimate samples for this share of the run's time so far.


class Estimate:
    """Samples a search for about `seconds`, and estimates its totals.

    The attribute `rows` estimates the number of rows, and `tally` the sum of the tally's entries.
    Their standard errors are `rows_error` and `tally_error`. `bytes` estimates the size of the
    output in this style, and `seconds` the time on one thread.
    """

    def __init__(self, search: TreeSearch, style: Style, seconds: float) -> None:
        self._search, self._style = search, style
        self._samples: list[Sample] = []
        self.add_samples(seconds)

    def add_samples(self, seconds: float) -> None:
        """Samples for about `seconds` more, in rounds that grow as long as the time allows."""
        samples, tree = self._samples, self._search.tree
        grain = _SUBTREE / cost(self._style, tree.bits)
        began, before, more = time.monotonic(), len(samples), 1
        while more >= 1 and len(samples) < _ENOUGH_SAMPLES:
            samples += tree.samples(self._style.compiled(), grain, more, len(samples))
            spent, new = time.monotonic() - began, len(samples) - before
            more = min(2 * new, int((seconds - spent) / spent * new))
        if len(samples) > before:
            self._sum_up()

    def _sum_up(self) -> None:
        """Computes the estimates from all samples so far."""
        samples, size = self._samples, len(self._samples)
        self.rows, self.rows_error = _mean([_weighted(s, s.vertices) for s in samples])
        sums = [_weighted(s, sum(tallies.parse(s.tally))) for s in samples]
        self.tally, self.tally_error = _mean(sums)
        self.bytes = sum(_weighted(s, s.bytes) for s in samples) / size
        self.seconds = sum(s.seconds for s in samples) / size

        places = sorted((s.path, self._work(s) / size) for s in samples)
        self._paths = [path for path, _ in places]
        self._work_before = [0.0, *accumulate(work for _, work in places)]

    def _work(self, sample: Sample) -> float:
        """Returns the work that a sample stands for, in the search's own measure."""
        if self._search.measure == "time":
            return sample.seconds
        if self._search.measure == "size":  # A subtree without a row is some work too.
            return sample.weight * (sample.vertices + 1)
        return sample.weight * sample.vertices

    def share_done(self, place: Path, found: int) -> float:
        """Estimates the share of the work before `place`, given the rows `found` up to there."""
        before = self._work_before[bisect_left(self._paths, place)]
        done = found if self._search.measure == "rows" else before
        left = self._work_before[-1] - before
        return done / (done + left) if done and isfinite(left) else 0.0


class ProgressEstimate:
    """Tells a progress bar how much is done. It takes more samples as the run goes on."""

    def __init__(self, search: TreeSearch) -> None:
        self._search = search
        self._estimate: Estimate | None = None
        self._began: float | None = None
        self._spent = 0.0

    def share_done(self, place: Path, found: int) -> float | None:
        estimate = self._refreshed()
        return estimate.share_done(place, found) if estimate else None

    def share_of_the_tally(self, done: int) -> float | None:
        """Compares a sum with that of the whole tally. It is unknown if that seems less."""
        estimate = self._refreshed()
        return done / estimate.tally if estimate and done < estimate.tally < inf else None

    def _refreshed(self) -> Estimate | None:
        now = time.monotonic()
        self._began = self._began or now
        if (now - self._began) * _PROGRESS_SHARE >= self._spent:
            self._sample(min(self._spent or _FIRST_SECONDS, _LONGEST_SECONDS))
            self._spent += time.monotonic() - now
        return self._estimate

    def _sample(self, seconds: float) -> None:
        # A single sample can take minutes. So each round has a time limit, which grows every time.
        with suppress(TimeoutError), cancellation.time_limit(3 * seconds + self._spent):
            if self._estimate:
                self._estimate.add_samples(seconds)
            else:
                self._estimate = Estimate(self._search, COUNT, seconds)


def estimates_during_a_run(search: TreeSearch, style: Style) -> Iterator[tuple[float, float]]:
    """Yields the seconds spent so far, and the estimated seconds of the search on one thread.

    It is for a background task. A few samples may give far too low an estimate, so that is made
    again whenever the time has tripled.
    """
    began, due = time.monotonic(), _FIRST_ADVICE
    while True:
        cancellation.sleep(began + due - time.monotonic())
        budget = _ADVICE_SHARE * due
        try:
            with cancellation.time_limit(3 * budget):  # A single sample can take minutes.
                seconds = Estimate(search, style, budget).seconds
        except TimeoutError:
            pass
        else:
            yield due, seconds
        due *= 3


def _weighted(sample: Sample, value: int) -> float:
    if not value:  # The weight may be infinite, and infinity times 0 is not a number.
        return 0.0
    return sample.weight * (value if abs(value) < 1e308 else inf)


def _mean(values: list[float]) -> tuple[float, float]:
    """Returns the mean and its standard error."""
    size, total = len(values), sum(values)
    squares = sum((x - total / size) * (x - total / size) for x in values)
    # If one sample makes up over a tenth of the sum, the spread says nothing about the error.
    is_sound = total >= 10 * max(values) > 0
    return total / size, sqrt(squares / size / (size - 1)) if is_sound else inf
