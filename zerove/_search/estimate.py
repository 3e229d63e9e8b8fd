"""Estimates from random descents of the tree. They inform people and decide no result."""

from __future__ import annotations

import time
from bisect import bisect_left
from itertools import accumulate
from math import inf, isfinite, sqrt

from .._kernel import Sample
from ..backends._batches import Path, Style
from ..backends._tasks import cost
from ..backends._zero import Search

_SUBTREE = 256  # vertices, at most, that one sample searches in full
_ENOUGH = 50_000


class Estimate:
    """`vertices` with its standard `error`, `bytes`, and one thread's `seconds`."""

    def __init__(self, search: Search, style: Style, budget: float) -> None:
        samples: list[Sample] = []
        grain = _SUBTREE / cost(style, search.tree.bits)
        began, more = time.monotonic(), 1
        while True:
            samples += search.tree.samples(style.compiled(), grain, more, len(samples))
            spent = time.monotonic() - began
            more = min(2 * len(samples), int((budget - spent) / spent * len(samples)))
            if more < 1 or len(samples) >= _ENOUGH:
                break
        size = len(samples)
        counts = [s.weight * s.vertices if s.vertices else 0.0 for s in samples]
        self.vertices = sum(counts) / size
        self.bytes = sum(s.weight * s.bytes for s in samples if s.bytes) / size
        self.seconds = sum(s.seconds for s in samples) / size
        squares = sum((x - self.vertices) * (x - self.vertices) for x in counts)
        # If a few samples carry the sum, their spread says nothing, and the sum is likely low.
        sound = sum(counts) >= 10 * max(counts) > 0
        self.error = sqrt(squares / size / (size - 1)) if sound else inf

        # Guards can leave few vertices, or bunch them. Then the size of the tree measures progress.
        self._by_size = bool(search.problem.guards)
        places = sorted((s.path, s.weight * (s.vertices + self._by_size) / size) for s in samples)
        self._paths = [path for path, _ in places]
        self._before = [0.0, *accumulate(work for _, work in places)]

    def share_done(self, place: Path, vertices: int) -> float:
        """`vertices` is how many lie before `place`."""
        before = self._before[bisect_left(self._paths, place)]
        done, left = before if self._by_size else vertices, self._before[-1] - before
        return done / (done + left) if done and isfinite(left) else 0.0
