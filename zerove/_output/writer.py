"""The order of writing: to a stream, to a stream that needs the count first, or to a file."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing
from typing import TYPE_CHECKING

from .._geometry import Point, Row
from .._search import START, Position, Result
from ..backends._batches import BINARY, COUNT, DECIMAL, NONE, Batch, Style, render
from .checkpoints import Checkpoints
from .files import File, Output
from .layouts import Layout, Totals

if TYPE_CHECKING:
    from .ecd import Ecd

_HELD_BYTES = 8 << 20
_OVERFLOW = 2**1024 - 2**970  # the least integer that rounds to infinity


class Writer:
    """Set what differs from the defaults, then call `write`."""

    ecd: Ecd | None = None
    # With an identity, a run to a file keeps checkpoints, and takes up one that it finds.
    identity: Callable[[], dict[str, object]] | None = None

    def __init__(
        self,
        layout: Layout,
        output: Output,
        limit: int | None,
        comments: Callable[[Totals], list[str]],
    ) -> None:
        self._layout, self._output, self.limit, self.comments = layout, output, limit, comments
        self._stopped_early = False

    def write(self, result: Result) -> Totals:
        self._result = result
        if isinstance(self._output, File):
            return self._to_file(self._output)
        with ExitStack() as stack:
            totals = self._to_counted_stream(stack) if self._layout.counted else self._to_stream()
        self._output.write(self._layout.tail(totals, self.comments(totals)))
        return totals

    def _vertices(self, style: Style, since: Position = START) -> Iterator[Batch]:
        """Stops only on a vertex beyond the limit, so a whole result is never called partial."""
        found = since.found
        with closing(self._result.batches(style, since)) as batches:
            for batch in batches:
                if self.limit is not None and found + batch.vertices > self.limit:
                    self._stopped_early = True
                    yield _first(batch, self.limit - found, style)
                    return
                found += batch.vertices
                yield batch

    def _totals(self, vertices: int) -> Totals:
        partial = self._stopped_early or self._result.truncated
        lines, rays = self._result.directions(vertices, whole=not partial)
        return Totals(vertices, len(rays), len(lines), partial)

    def _directions(self, kind: str, directions: list[Point]) -> bytes | memoryview:
        if not directions:
            return b""
        style = self._layout.style(kind)
        points = [
            Point((_divisor(row) if style.numbers == DECIMAL else 1, *row[1:]), incidence)
            for row, incidence, _ in directions
        ]
        return render(style, points).data

    def _lines(self) -> bytes | memoryview:
        return self._directions("line", self._result.lines)

    def _rays(self, totals: Totals) -> bytes | memoryview:
        return self._directions("ray", self._result.rays if totals.rays else [])

    def _to_stream(self) -> Totals:
        output, found = self._output, 0
        output.write(self._layout.head(Totals()))
        lines = self._lines()
        for batch in self._vertices(self._layout.style()):
            if batch.vertices and not found:
                output.write(lines)
            output.write(batch.data)
            found += batch.vertices
        totals = self._totals(found)
        if totals.lines and not found:
            output.write(lines)
        output.write(self._rays(totals))
        return totals

    def _to_counted_stream(self, stack: ExitStack) -> Totals:
        """The count must come first. A small result waits in memory; of a large one we count the
        rest, which is cheap, or spool it if the search cannot be taken up again."""
        style, lines = self._layout.style(), self._lines()
        held: list[bytes] = []
        found = size = 0
        rest: Iterable[bytes | memoryview] = []
        batches = self._vertices(style)
        for batch in batches:
            held.append(bytes(batch.data))
            found, size = found + batch.vertices, size + len(batch.data)
            if size <= _HELD_BYTES or self._stopped_early:
                continue
            if batch.end is None:
                more, rest = _spooled(batches, stack)
            else:
                del batches  # stops its threads
                since = self._result.reached
                more = sum(b.vertices for b in self._vertices(COUNT, since))
                rest = (b.data for b in self._vertices(style, since))
            found += more
            break
        totals = self._totals(found)
        rays = self._rays(totals)
        self._output.write(self._layout.head(totals))
        self._output.write(b"".join([lines if totals.lines else b"", *held]))
        for data in rest:
            self._output.write(data)
        self._output.write(rays)
        return totals

    def _to_file(self, file: File) -> Totals:
        files = [file, self.ecd.file] if self.ecd else [file]
        lines = len(self._result.lines)
        with Checkpoints(files, self.identity or dict) as checkpoints:
            since = checkpoints.restore() or self._begin(files, lines)
            found = since.found
            for batch in self._vertices(self._layout.style(), since):
                self._write_rows(batch.data, lines + found)
                found += batch.vertices
                if self.identity and batch.end and self._result.worth_resuming:
                    checkpoints.note(self._result.reached)
            totals = self._totals(found)
            if lines and not totals.lines:
                checkpoints.finish()
                self._begin(files, 0)
            self._write_rows(self._rays(totals), lines + found)
            file.write(self._layout.tail(totals, self.comments(totals)))
            file.rewrite_head(self._layout.head(totals))
            if self.ecd:
                self.ecd.file.write(b"end\n")
                self.ecd.file.rewrite_head(self.ecd.head(totals.rows))
        for each in reversed(files):
            each.commit()
        return totals._replace(resumed=since.found)

    def _begin(self, files: list[File], lines: int) -> Position:
        for file in files:
            file.cut_to(0)
        self._output.write(self._layout.head(Totals(lines=lines)))
        if self.ecd:
            self.ecd.file.write(self.ecd.head(0))
        self._write_rows(self._lines() if lines else b"", 0)
        return START

    def _write_rows(self, data: bytes | memoryview, rows_before: int) -> None:
        self._output.write(self.ecd.split_off(data, rows_before) if self.ecd else data)


def _divisor(direction: Row) -> int:
    """1 if the direction fits in doubles. Otherwise a power of two that brings its largest entry
    to about 1, or as near to that as keeps its smallest entry from underflow."""
    sizes = [abs(x) for x in direction if x]
    if max(sizes) < _OVERFLOW:
        return 1
    most, least = max(sizes).bit_length(), min(sizes).bit_length()
    return 1 << max(most - 1023, min(most - 1, least + 1021))


def _first(batch: Batch, vertices: int, style: Style) -> Batch:
    if style.numbers in (NONE, BINARY):
        return Batch(batch.data[: len(batch.data) // batch.vertices * vertices], vertices)
    return Batch(b"".join(bytes(batch.data).splitlines(keepends=True)[:vertices]), vertices)


def _spooled(batches: Iterator[Batch], stack: ExitStack) -> tuple[int, Iterator[bytes]]:
    from tempfile import TemporaryFile

    spool, vertices = stack.enter_context(TemporaryFile()), 0  # noqa: SIM115
    for batch in batches:
        spool.write(batch.data)
        vertices += batch.vertices
    spool.seek(0)
    return vertices, iter(lambda: spool.read(1 << 20), b"")
