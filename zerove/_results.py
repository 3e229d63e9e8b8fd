"""What a writer needs of a result, whether it is still being searched or is held in memory."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Protocol

from . import _style
from ._style import Path, Point, Style

if TYPE_CHECKING:
    from ._enumeration import Batches

_BATCH = 2000


class Result(Protocol):
    def batches(self, style: Style, start: Path | None = None) -> Batches: ...

    @property
    def lines(self) -> list[Point]: ...

    @property
    def rays(self) -> list[Point]: ...


class Listed:
    """A result in memory."""

    def __init__(self, points: list[Point], rays: list[Point], lines: list[Point]) -> None:
        self.points, self.rays, self.lines = points, rays, lines

    def batches(self, style: Style, start: Path | None = None) -> Batches:
        for at in range(0, len(self.points), _BATCH):
            yield _style.render(style, self.points[at : at + _BATCH])


class Labelled(Listed):
    """Points whose incidence is written as names, not as row numbers."""

    def __init__(self, points: list[Point], labels: list[str]) -> None:
        super().__init__(points, [], [])
        self._labels = labels

    def batches(self, style: Style, start: Path | None = None) -> Batches:
        for point in self.points:
            names = style.between_rows.join(self._labels[i] for i in point.incidence)
            close = style.before_rows + names + style.close
            yield _style.render(style._replace(before_rows="", close=close), [point])


def in_order(points: Iterable[Point]) -> list[Point]:
    """Numeric lexicographic order, decided on integers.

    Fractions over denominators below 2^k differ by more than 2^−2k, so floor(x·2^2k) keeps it.
    """
    points = list(points)
    shift = 2 * max((point.homogeneous[0] for point in points), default=0).bit_length()
    points.sort(key=lambda p: [(x << shift) // p.homogeneous[0] for x in p.homogeneous[1:]])
    return points
