"""Estimates from random descents of the tree. They inform people and decide no result."""

from __future__ import annotations

import time
from bisect import bisect_left
from itertools import accumulate
from math import inf, isfinite, sqrt

from .._kernel import Sample
from ..backends._batches import Path, Style, read_tally
from ..backends._tasks import TreeSearch, cost

_SUBTREE = 256  # vertices, at most, that one sample searches in full
_ENOUGH = 50_000
_SHARE = 1 / 50  # of a long run's time, on one thread
_LONGEST = 0.3  # seconds, for which the progress bar may stand still


class Estimate:
    """`vertices` with its standard `error`, the sum of the `tally` with its `tally_error`, `bytes`,
    and one thread's `seconds`."""

    def __init__(self, search: TreeSearch, style: Style, budget: float) -> None:
        self._search, self._style, self._began = search, style, time.monotonic()
        self._samples: list[Sample] = []
        self._spent = 0.0
        self._sample(budget)

    def improve(self) -> None:
        """Samples again, each time that the run has lasted long enough to afford twice as many."""
        if (time.monotonic() - self._began) * _SHARE > self._spent and len(self._samples) < _ENOUGH:
            self._sample(min(self._spent, _LONGEST))

    def _sample(self, budget: float) -> None:
        samples, tree = self._samples, self._search.tree
        grain = _SUBTREE / cost(self._style, tree.bits)
        began, before, more = time.monotonic(), len(samples), 1
        while True:
            samples += tree.samples(self._style.compiled(), grain, more, len(samples))
            spent, new = time.monotonic() - began, len(samples) - before
            more = min(2 * new, int((budget - spent) / spent * new))
            if more < 1 or len(samples) >= _ENOUGH:
                break
        self._spent += spent
        size = len(samples)
        self.vertices, self.error = _mean([_weighted(s, s.vertices) for s in samples])
        sums = [_weighted(s, sum(read_tally(s.tally))) for s in samples]
        self.tally, self.tally_error = _mean(sums)
        self.bytes = sum(_weighted(s, s.bytes) for s in samples) / size
        self.seconds = sum(s.seconds for s in samples) / size

        places = sorted((s.path, self._work(s) / size) for s in samples)
        self._paths = [path for path, _ in places]
        self._before = [0.0, *accumulate(work for _, work in places)]

    def _work(self, sample: Sample) -> float:
        if self._search.measure == "time":
            return sample.seconds
        return sample.weight * (sample.vertices + (self._search.measure == "size"))

    def share_done(self, place: Path, vertices: int) -> float:
        """`vertices` is how many lie before `place`."""
        before = self._before[bisect_left(self._paths, place)]
        done = vertices if self._search.measure == "results" else before
        left = self._before[-1] - before
        return done / (done + left) if done and isfinite(left) else 0.0


def _weighted(sample: Sample, value: int) -> float:
    return sample.weight * (value if abs(value) < 1e308 else inf) if value else 0.0


def _mean(values: list[float]) -> tuple[float, float]:
    """With its standard error."""
    size, total = len(values), sum(values)
    squares = sum((x - total / size) * (x - total / size) for x in values)
    # If a few samples carry the sum, their spread says nothing, and the sum is likely low.
    sound = total >= 10 * max(values) > 0
    return total / size, sqrt(squares / size / (size - 1)) if sound else inf
