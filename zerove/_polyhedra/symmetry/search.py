"""Finds the orbits of a polyhedron's corners: its vertices and rays, or a hull's facets."""

import time
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import islice
from zlib import crc32

from ..._bridge import Batch, Batches, Decomposition, Group, Path, Position, Style, threads
from ..._geometry import Point
from ..._runs import OutputOptions, RunOptions
from ..._support import InputError, Reading, counted
from .cone import RowCone

TREE = "orbits"  # A checkpoint names the search by this word.

_ROWS_IN_A_BATCH = 2000
_TASKS_FOR_A_THREAD = 8
_CHECKPOINT_SHARE = 0.05  # At most this share of the time goes into making checkpoints.


class OrbitSearch:
    """Finds all orbits, and only then gives them in a fixed order.

    The work depends on the threads and on the bank, but the orbits and their canonical members do
    not. Until the end, each batch is empty and carries the whole state as its place.
    """

    def __init__(
        self, cone: RowCone, decomposition: Decomposition, run: RunOptions, output: OutputOptions
    ) -> None:
        self._cone, self._decomposition = cone, decomposition
        self._run, self._output = run, output
        self._sizes = (0, 0)  # The orbits that are known, and those that are untreated.

    @property
    def group(self) -> Group:
        return self._decomposition.group

    def states(self, since: Position) -> Batches:
        """Runs the search to its end."""
        compiled, due = self._decomposition.compiled, 0.0
        if since.place:
            self._restore(since.place)
        self._sizes = compiled.sizes()
        for _ in self._on_a_cluster() if self._run.scheduler else self._on_threads():
            self._sizes = compiled.sizes()
            if self._output.path and (began := time.monotonic()) >= due:
                state = self._state()
                due = began + (time.monotonic() - began) / _CHECKPOINT_SHARE
                yield Batch(b"", 0, state, is_checkpoint=True)

    def _on_threads(self) -> Iterator[None]:
        while self._decomposition.compiled.advance(threads(self._run.jobs)):
            yield

    def _on_a_cluster(self) -> Iterator[None]:
        from ..._runs import cluster  # It imports Dask.

        decomposition = self._decomposition
        with cluster.pool(str(self._run.scheduler), decomposition) as pool:
            while tasks := decomposition.next_tasks(_TASKS_FOR_A_THREAD * pool.threads()):
                for findings in pool.answers(tasks):
                    decomposition.compiled.record(*findings)
                    yield

    def _state(self) -> Path:
        """docs/reference/checkpoints.md describes these numbers."""
        treated, untreated = self._decomposition.compiled.state()
        numbers, state = self._cone.numbers, [len(treated)]
        for facet in treated + untreated:
            state += [len(facet), *[numbers[k] for k in facet]]
        return [*state, _checksum(state)]

    def _restore(self, state: Path) -> None:
        if state[-1] != _checksum(state[:-1]):
            raise InputError(
                f"the checkpoint of {self._output.path} is damaged; delete it to start again"
            )
        positions = {number: k for k, number in enumerate(self._cone.numbers)}
        rest = iter(state[1:-1])
        facets = [[positions[number] for number in islice(rest, size)] for size in rest]
        self._decomposition.compiled.record(False, facets, facets[: state[0]], [])

    def progress(self) -> Reading:
        (known, untreated), faces = self._sizes, 0
        if known:  # Otherwise another thread may still be making the search.
            faces = self._decomposition.compiled.solved_faces()
        text = f"{counted(known, 'orbit')} found, {known - untreated:,} treated"
        return text + (f"; {counted(faces, 'large face')} solved" if faces else ""), None

    @cached_property
    def corners(self) -> list[Point]:
        """One corner of each orbit, once the search has ended. Those on most rows come first."""
        cone, listed = self._cone, self._decomposition.compiled.listed(threads(self._run.jobs))
        # Row 0 of the inequalities passes through all rays, and so does not change their order.
        found = sorted((-rows, cone.corner(normal), size) for rows, normal, size in listed)
        wanted = self._output.incidence
        return [Point(x, cone.rows_through(x) if wanted else (), size) for _, x, size in found]


def _checksum(numbers: list[int]) -> int:
    return crc32(" ".join(map(str, numbers)).encode()) >> 1


class OrbitEngine:
    """Gives the corners that `is_wanted` accepts. The tally is the sum of their orbits' sizes."""

    def __init__(
        self,
        search: OrbitSearch,
        is_wanted: Callable[[Point], bool],
        render: Callable[[Style, list[Point]], Batch],
    ) -> None:
        self._search, self._is_wanted, self._render = search, is_wanted, render

    def batches(self, style: Style, since: Position) -> Batches:
        yield from self._search.states(since)
        wanted = list(filter(self._is_wanted, self._search.corners))
        for start in range(0, len(wanted), _ROWS_IN_A_BATCH):
            some = wanted[start : start + _ROWS_IN_A_BATCH]
            yield self._render(style, some)._replace(tally=(sum(x.orbit_size for x in some),))

    def progress(self, reached: Position) -> Reading:
        return self._search.progress()
