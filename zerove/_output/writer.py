"""Writes the rows of any result: the head, the linearity rows, the main rows, the rays, the tail.

A *line* here is no line of text, but a linearity row.
"""

import os
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager, nullcontext
from itertools import chain
from tempfile import TemporaryFile

from .._bridge import COUNT, START, Batch, Batches, Graph, chores, in_groups
from .._files import File, Output, opened
from .._runs import Result, Totals
from .._stored import Checkpoints, list_parts
from .._support import InputError, report
from . import layouts
from .companions import IncidenceFile, write_adjacency

_HELD_BYTES = 8 << 20  # At most about this much output waits in memory for the count of rows.
_NO_ROWS = Batch(b"", 0)


class Writer:
    """Writes one result to one output. `companions` maps an option to the file that it needs."""

    def __init__(
        self, result: Result, layout: layouts.Layout, output: Output, companions: dict[str, File]
    ) -> None:
        self._result, self._layout, self._output = result, layout, output
        self._style = layout.style(layout.kind)
        if result.description.lines:
            layout.style(layout.kind_of_lines)  # A format without lines refuses them at once.
        incidence = companions.get("incidence")
        self._incidence = IncidenceFile(incidence, result.description) if incidence else None
        self._adjacency = companions.get("adjacency")
        self._graph: Graph | None = None
        # These files grow with each batch, and so a checkpoint covers them.
        self._files = [each for each in (output, incidence) if isinstance(each, File)]
        self._fills_in_the_head = layout.has_count and bool(self._files)
        self._rows = 0  # How many rows have been written.

    def write(self) -> Totals:
        """Runs the search, writes its rows, and returns how many there were."""
        with self.written() as totals:
            return totals

    @contextmanager
    def written(self) -> Iterator[Totals]:
        """Does the same on entry, but completes the files only if the block succeeds.

        Until then they keep their checkpoint. So a command can write its other outputs in the
        block, and a failure there has the same effect as one during this search.
        """
        result, totals = self._result, None
        if result.output.adjacency:
            assert result.find_graph, "only vertices have neighbours"
            self._graph, found = result.find_graph(result)
            totals = result.totals(START._replace(found=found))
        bar = report.progress(result.progress, "writing" if result.collected else "", result.unit)
        with ExitStack() as stack:
            with self._unless_on_a_terminal(bar):
                totals = self._write(totals, stack)
            yield totals
            if self._fills_in_the_head:  # This comes last, since a checkpoint may cover the head.
                for file, head in zip(self._files, self._heads(totals)):
                    file.rewrite_head(head)

        if self._graph is not None and self._adjacency:
            write_adjacency(self._adjacency, self._graph, result.run.jobs)
            self._adjacency.commit()
        if self._files and result.description.part and self._layout.name in list_parts.LAYOUTS:
            list_parts.write_identity(result, self._layout.name, totals, self._files[0])
        for file in reversed(self._files):  # The main file appears last, never without the others.
            file.commit()
        if totals.is_truncated:
            rows = totals.summary(result.description.kind, result.description.are_orbits)
            report.warn(f"the output is partial: `limit` stopped it at {rows}")
        elif not totals.found:
            result.warn_if_empty()

    def _unless_on_a_terminal(
        self, bar: AbstractContextManager[None]
    ) -> AbstractContextManager[None]:
        """A progress bar would mix with rows that go to a terminal."""
        return nullcontext() if os.isatty(self._output.descriptor) else bar

    def _write(self, known: Totals | None, stack: ExitStack) -> Totals:
        """Writes all from the head to the tail. `known` has the totals, if they are known yet."""
        result, layout = self._result, self._layout
        checkpoints = Checkpoints(self._files, self._identity) if self._files else None
        since = (stack.enter_context(checkpoints).restore() if checkpoints else None) or START
        search = stack.enter_context(closing(result.batches(self._style, since)))
        batches: Iterator[Batch] = search
        if layout.has_count and not self._fills_in_the_head and not known:
            known, batches = self._count_first(search, stack)
        if known and known.rays:
            layout.style("ray")  # A format without rays refuses them before any row is written.

        batches = self._with_neighbours(batches, len(result.description.lines))

        # The head waits for the first row, because a result without one has no lines.
        self._rows = since.found + len(result.description.lines) if since.found else 0
        for group in in_groups(batches, self._output.gathered_bytes):
            if with_rows := [batch for batch in group if batch.found]:
                if not self._rows:
                    self._begin(known or Totals(lines=len(result.description.lines)))
                self._write_rows(with_rows)
            if checkpoints and group[-1].is_checkpoint and result.keeps_checkpoints:
                checkpoints.record(result.reached)
        if not result.reached.found:
            self._begin(known or Totals(lines=len(result.lines(0))))
        self._write_rays()
        totals = result.totals(result.reached)
        assert known in (None, totals), "the rows differ from those that were counted"

        self._output.write(layout.tail(totals))
        if self._incidence:
            self._incidence.file.write(b"end\n")
        if checkpoints:
            checkpoints.stop()
        return totals._replace(resumed=since.found)

    def _heads(self, totals: Totals) -> list[bytes]:
        of_the_incidence = [self._incidence.head(totals.rows)] if self._incidence else []
        return [self._layout.head(totals), *of_the_incidence]

    def _begin(self, totals: Totals) -> None:
        """Writes the heads and the lines, in place of anything that an earlier run has left."""
        lines = self._result.description.lines[: totals.lines]
        rows = _NO_ROWS
        if lines:
            style = self._layout.style(self._layout.kind_of_lines)
            rows = self._result.coordinates.render(style, list(lines))
        for file in self._files:
            file.cut_to(0)
        for output, head in zip([self._output, *self._files[1:]], self._heads(totals)):
            output.write(head)
        self._write_other_rows(rows)

    def _with_neighbours(self, batches: Iterable[Batch], first: int) -> Iterator[Batch]:
        """Adds the field of neighbours, if the layout has one. The rows start at row `first`."""
        if self._graph is None or not (field := self._layout.neighbours):
            return iter(batches)
        return chores.with_neighbours(batches, self._graph, first, field, self._result.run.jobs)

    def _write_rays(self) -> None:
        rays = self._result.rays(self._result.reached)
        if rays.is_empty:
            return
        with (
            self._unless_on_a_terminal(report.progress(rays.progress, unit="rays")),
            closing(rays.batches(self._layout.style("ray"))) as batches,
        ):
            for batch in batches:
                self._write_other_rows(batch)

    def _write_other_rows(self, rows: Batch) -> None:
        self._write_rows(self._with_neighbours([rows], self._rows))

    def _write_rows(self, batches: Iterable[Batch]) -> None:
        pieces, incidence = [], self._incidence
        for batch in batches:
            pieces.append(incidence.split_off(batch.data, self._rows) if incidence else batch.data)
            self._rows += batch.found
        self._output.write_together(pieces)

    def _count_first(self, batches: Batches, stack: ExitStack) -> tuple[Totals, Iterator[Batch]]:
        """Runs the search to its end for the totals, and returns them with all the batches.

        The first batches wait in memory. Counting is far cheaper than writing, so if the engine can
        restart after those, it counts the rest and then searches that again for its rows.
        Otherwise the rest goes through a temporary file.
        """
        result, held, size = self._result, [], 0
        for batch in batches:
            held.append(Batch(bytes(batch.data), batch.found))
            if (size := size + len(batch.data)) > _HELD_BYTES and not batch.is_truncated:
                break
        else:
            return result.totals(result.reached), iter(held)

        rest: Iterator[Batch]
        if (since := result.reached).place is None:
            spool = stack.enter_context(TemporaryFile())  # noqa: SIM115
            sizes = [(spool.write(batch.data), batch.found) for batch in batches]
            spool.seek(0)
            rest = (Batch(spool.read(size), found) for size, found in sizes)
        else:
            batches.close()
            for _ in result.batches(COUNT, since):
                pass
            rest = stack.enter_context(closing(result.batches(self._style, since)))
        return result.totals(result.reached), chain(held, rest)

    def _identity(self) -> dict[str, object]:
        """Returns all that the bytes depend on. A run can resume only a checkpoint that agrees."""
        output, description = self._result.output, self._result.description
        return {
            "input": self._result.fingerprint(),
            "options": {
                "format": self._layout.name,
                "float": output.floats or self._layout.name == "npy",
                "incidence": output.incidence,
                "limit": output.limit,
                "shard": list(description.part) if description.part else None,
            },
            "tree": description.tree,
            "walls": output.walls or None,
            "symmetries": description.group.name if description.group else None,
        }


@contextmanager
def prepared(result: Result) -> Iterator[Writer]:
    """Opens the outputs of a result, and gives the writer for them.

    All that can be refused without a search is refused on entry. So a command with several outputs
    can prepare them all before it starts any work.
    """
    layout, options = layouts.of(result), result.output
    beside = {name: suffix for name, suffix in layout.companions.items() if getattr(options, name)}
    with ExitStack() as stack:
        output = stack.enter_context(opened(options.path, result.run.resume, beside.values()))
        if layout.name == "npy" and os.isatty(output.descriptor):
            raise InputError("npy is binary, and the output is a terminal; give -o FILE or a pipe")
        if layout.name == "npy" and result.description.are_orbits:
            report.warn("npy has no place for the orbits' sizes; csv and jsonl keep them")
        companions = {}
        for name, suffix in beside.items():
            if not isinstance(output, File):
                raise InputError(
                    f"`{name}` writes an {suffix} beside the .{layout.name}:"
                    " give -o FILE, or `format` csv or jsonl"
                )
            companions[name] = stack.enter_context(output.companion(suffix))
        yield Writer(result, layout, output, companions)
