"""One question put to one backend. The public functions and the commands all go through here."""

from __future__ import annotations

import os
from collections.abc import Callable, Generator, Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from . import _kernel, _style, backends
from ._errors import InputError
from ._linear import Row, dot, integral, primitive
from ._problem import Problem, Selection, common_lines, faces, pose
from ._style import Batch, Path, Point, Range, Style
from .backends import _zero

if TYPE_CHECKING:
    from ._arrangement import Arrangement
    from ._shards import Shard
    from .backends._cdd import Generators

Batches = Generator[Batch, None, None]
Meter = Callable[[int, "Path | None"], None]  # told the vertices so far, and the place reached


class Means(NamedTuple):
    """How to search. None of this changes which vertices there are."""

    algo: str = "zero"
    jobs: int | None = None
    scheduler: str | None = None


class Enumeration:
    def __init__(
        self,
        arrangement: Arrangement,
        selection: Selection,
        means: Means,
        *,
        incidence: bool = False,
        shard: Shard | None = None,
    ) -> None:
        self.arrangement, self.selection, self.means = arrangement, selection, means
        self.incidence, self.shard = incidence, shard
        self.dimension = arrangement.dimension
        self.counters = backends.Counters()
        self.notify: Callable[[str], None] = lambda message: None

        self._backend = None if means.algo == "zero" else backends._load(means.algo)
        self.compiled = self._backend is None
        if means.jobs is not None and (not isinstance(means.jobs, int) or means.jobs < 1):
            raise InputError(f"jobs must be a whole number from 1, not {means.jobs!r}")
        if (path := os.environ.get("ZEROVE_SIMD")) and path not in _kernel.vector_paths():
            raise InputError(
                f"here, ZEROVE_SIMD must be one of {', '.join(_kernel.vector_paths())}"
            )
        for option, given in (
            ("-j above 1", (means.jobs or 1) > 1),
            ("--shard", shard),
            ("--scheduler", means.scheduler),
        ):
            if given and not self.compiled:
                raise InputError(f"{option} works only with --algo zero, not with {means.algo}")

        self.rows = [integral(row) for row in arrangement.rows]
        linearity = () if selection.ignore_linearity else arrangement.linearity
        self.equations = [self.rows[i - 1] for i in linearity]

    @cached_property
    def common_lines(self) -> list[Row]:
        return common_lines(self.rows, self.dimension)

    @cached_property
    def problem(self) -> Problem | None:
        """None if the equations have no common point."""
        selection, equations = self.selection, self.equations
        if selection.feasible or selection.essential:
            equations = equations + self.common_lines  # read as normals, they pick the section
        problem = pose(self.dimension, self.rows, equations, selection)
        return problem.without_repeats() if problem and not self.incidence else problem

    @cached_property
    def search(self) -> _zero.Search:
        return _zero.Search(self.problem or Problem.whole(self.dimension, [], []))

    @cached_property
    def plan(self) -> tuple[list[Range], str]:
        """The ranges to search, and a name for the way that they were cut."""
        return self.shard.plan(self.search) if self.shard else (self.search.everything, "")

    @cached_property
    def fingerprint(self) -> str:
        """Names the input and the selection, however the file spells them."""
        from hashlib import sha256

        selection = self.selection
        digest = sha256(b"%d %d %d" % (self.dimension, selection.feasible, selection.essential))
        for rows in (self.rows, self.equations, faces(selection.box or ())):
            digest.update(b";")
            for row in rows:
                digest.update(" ".join(map(hex, row)).encode() + b"\n")
        return digest.hexdigest()[:32]

    def batches(self, style: Style, start: Path | None = None) -> Batches:
        """The vertices, from `start` on."""
        if not self.compiled:
            return (_style.render(style, points) for points in self._interpreted(self.problem))
        ranges = [(max(first, start or []), stop) for first, stop in self.plan[0]]
        if self.means.scheduler:
            from . import _cluster

            return _cluster.batches(self.means.scheduler, self.search, ranges, style, self.notify)
        return self.search.batches(style, ranges, self.means.jobs)

    def metered(self, style: Style, meter: Meter | None) -> Iterator[Batch]:
        found = 0
        for batch in self.batches(style):
            found += batch.vertices
            if meter:
                meter(found, batch.end)
            yield batch

    def points(self, meter: Meter | None = None) -> Iterator[Point]:
        return _style.parse(self.metered(_style.for_python(self.incidence), meter))

    def count(self, meter: Meter | None = None) -> int:
        return sum(batch.vertices for batch in self.metered(_style.COUNT, meter))

    @cached_property
    def lines(self) -> list[Point]:
        """The directions in which every listed point extends to a flat."""
        wanted = self.selection.feasible or self.selection.essential
        return self._with_incidence(self.common_lines if wanted else [])

    @cached_property
    def rays(self) -> list[Point]:
        """The polyhedron's extreme rays, if it is not empty. Sorted, in coprime integers."""
        if not self.selection.feasible or self.selection.box or not self.problem:
            return []
        if self.means.algo == "cdd":
            return self._with_incidence(sorted(self._by_cdd.rays))
        cone = self.problem.recession()
        if cone is None:
            return []
        points: Iterable[Point]
        if self.compiled:
            search = _zero.Search(cone.without_repeats())
            ranges = self.shard.plan(search)[0] if self.shard else search.everything
            points = _style.parse(search.batches(_style.for_python(False), ranges, self.means.jobs))
        else:
            points = (point for batch in self._interpreted(cone) for point in batch)
        return self._with_incidence(sorted(primitive((0, *p.homogeneous[1:])) for p in points))

    @cached_property
    def _by_cdd(self) -> Generators:
        from .backends import _cdd

        return _cdd.polyhedron(self.dimension, self.rows, self.equations)

    def _interpreted(self, problem: Problem | None) -> Iterator[list[Point]]:
        from .backends._adapter import solve

        if problem is None or self._backend is None:
            return
        if self.means.algo == "cdd" and self.selection.feasible:
            box = faces(self.selection.box or ())
            inside = [v for v in self._by_cdd.vertices if all(dot(face, v) >= 0 for face in box)]
            yield self._with_incidence(inside)
        else:
            for batch in solve(self._backend, problem, self.counters):
                yield self._with_incidence(batch)

    def _with_incidence(self, points: list[Row]) -> list[Point]:
        rows = self.rows if self.incidence else []
        return [Point(p, tuple(i for i, row in enumerate(rows) if not dot(row, p))) for p in points]

    def why_empty(self) -> str | None:
        """What a user should know about a result without vertices."""
        selection = self.selection
        if self.problem is None:
            return "the linearity rows have no common point; --ignore-linearity drops them"
        if selection.feasible:
            if self.shard:
                return None
            return (
                "the polyhedron has no vertex in the box"
                if selection.box
                else "the polyhedron is empty"
            )
        if selection.essential or (self.compiled and self.search.tree.has_root):
            return None
        if rank_lost := len(self.common_lines):
            return (
                f"no vertices: the normals have rank {self.dimension - rank_lost}, below the"
                f" dimension {self.dimension}; --essential lists the smallest flats"
            )
        return None
