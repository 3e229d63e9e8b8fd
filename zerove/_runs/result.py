"""The answer to a question: a description of its rows, and an engine that finds them.

Here a *row* is one record of the output, such as a vertex, a region or a facet. The rows that were
given are called *input rows*.
"""

from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from .._bridge import COUNT, START, Batches, Graph, Group, Position, Style, styles, tallies
from .._geometry import Point, Region
from .._support import Reading, counted, plural, report
from .answers import Answer
from .coordinates import Coordinates, RationalCoordinates
from .engine import Engine
from .options import OutputOptions, RunOptions
from .rays import ListedRays, Rays
from .shards import Part
from .wrappers import Collected

_NO_RAYS = ListedRays([])


def kind_of_lines(kind: str) -> str:
    """Returns what a linearity row is called among rows of this kind."""
    return "equation" if kind == "facet" else "line"


class Description(NamedTuple):
    """What a writer must know about the rows."""

    kind: str  # It is "vertex", "direction", "region", "face", "flat" or "facet".
    dimension: int
    answer: Answer = Answer()  # What a count prints.
    group: Group | None = None  # The symmetries in use, if they were asked for.
    are_orbits: bool = False  # Whether each row stands for its orbit, and carries that one's size.
    part: Part | None = None  # Which shard this is, if it is one.
    tree: str | None = None  # A checkpoint names this search. None stands for the Zero tree.
    has_other_kinds: bool = False  # Whether there may be rays, lines or equations too.
    is_a_selection: bool = False  # Whether they are only some vertices of a polyhedron.
    # Whether there is at most one row, the best. Among shards, the one with the least tally has it.
    is_the_best: bool = False
    # The linearity rows, which come first. Among points they are the directions in which every
    # point extends both ways, and among facets they are the equations.
    lines: tuple[Point, ...] = ()
    # The number of input rows that `incidence` can list. Those of a network have names, in one
    # tuple for each layer.
    row_count: int = 0
    row_names: tuple[tuple[str, ...], ...] = ()
    # The columns that the search itself writes after those of the layout. It then ends each row.
    more_fields: tuple[str, ...] = ()
    at_infinity: bool = False  # Whether an .ecd has one more row, on which all directions lie.


class Totals(NamedTuple):
    """How many rows of each kind an output has."""

    found: int = 0  # The vertices, or whatever stands in their place.
    rays: int = 0
    lines: int = 0
    is_truncated: bool = False  # Whether a limit has left rows out.
    resumed: int = 0  # How many of `found` an earlier run wrote.

    @property
    def rows(self) -> int:
        return self.found + self.rays + self.lines

    def summary(self, kind: str, are_orbits: bool = False) -> str:
        noun = "orbit" if are_orbits else kind
        others = (self.rays, "ray"), (self.lines, kind_of_lines(kind))
        return ", ".join([counted(self.found, noun), *[counted(n, x) for n, x in others if n]])


@dataclass
class Result:
    """The answer to a question. Nothing is searched until its batches or its values are read."""

    description: Description
    engine: Engine
    run: RunOptions
    output: OutputOptions
    _: KW_ONLY
    coordinates: Coordinates = field(default_factory=RationalCoordinates)
    # The subject hands over what only it can work out. Each of these is called only if needed.
    fingerprint: Callable[[], str] = lambda: ""  # It identifies the question in stored files.
    why_empty: Callable[[], str | None] = lambda: None  # It explains a result without rows.
    find_rays: Callable[[], Rays] = lambda: _NO_RAYS  # It is called after the last vertex.
    # Under `adjacency`, this returns the neighbours of all rows, and how many are vertices.
    find_graph: Callable[["Result"], tuple[Graph, int]] | None = None
    # This is the engine, if that holds all rows.
    collected: Collected | None = field(default=None, init=False)
    reached: Position = field(default=START, init=False)  # How far the latest batches have come.

    def batches(self, style: Style, since: Position = START) -> Batches:
        """Yields the engine's batches, and keeps `reached` up to date."""
        self.reached = since
        if (group := self.description.group) and group.order == 1:
            style = style.for_orbits_of_one()
        with closing(self.engine.batches(style, since)) as batches:
            for batch in batches:
                self.reached = self.reached.after(batch)
                yield batch

    def progress(self) -> Reading:
        """Returns the engine's progress.

        Some counts add up a tally, such as the sizes of orbits. For those it shows the sum so far,
        in place of the number of rows.
        """
        reached, answer = self.reached, self.description.answer
        shown, share = self.engine.progress(reached)
        is_as_given = answer.quantity == "found" or isinstance(shown, str)
        return shown if is_as_given else answer.sum_so_far(reached.tally), share

    @property
    def noun(self) -> str:
        """What one row is called in a message."""
        return "orbit" if self.description.are_orbits else self.description.kind

    @property
    def unit(self) -> str:
        return plural(self.noun)

    @property
    def size_of_the_orbits(self) -> int:
        """The sum of the sizes of all orbits so far. The trivial group's search keeps no tally."""
        return int(sum(self.reached.tally)) or self.reached.found

    @property
    def keeps_checkpoints(self) -> bool:
        """Whether a run to a file saves checkpoints, from which `resume` can go on."""
        return self.run.is_on_a_tree and not self.collected and not self.output.adjacency

    def lines(self, found: int) -> list[Point]:
        """Returns the linearity rows that go with this many other rows.

        A result without a vertex is empty, and so has no lines. A shard always has them, because
        another shard may hold the vertices. Equations need no facet either.
        """
        are_due = found or self.run.shard or self.description.kind == "facet"
        return list(self.description.lines) if are_due else []

    def rays(self, reached: Position) -> Rays:
        """Returns the rays that go with the vertices so far. A truncated result has none."""
        are_due = (reached.found or self.run.shard) and not reached.is_truncated
        return self._rays if are_due else _NO_RAYS

    @cached_property
    def _rays(self) -> Rays:
        return self.find_rays()

    def totals(self, reached: Position) -> Totals:
        """Returns the numbers of rows for a search that has ended at this position."""
        rays, lines = self.rays(reached), self.lines(reached.found)
        return Totals(reached.found, rays.count, len(lines), reached.is_truncated)

    def warn_if_empty(self) -> None:
        """Warns if the finished search found nothing, for a reason that the user may not expect."""
        if not self.reached.found and (why := self.why_empty()):
            report.warn(why)

    # The methods below give the result as Python values. A subject with other rows than points and
    # regions reads `all_batches` in a style of its own.

    def all_batches(self, style: Style) -> Batches:
        """Yields every batch, and then calls `warn_if_empty`."""
        yield from self.batches(style)
        self.warn_if_empty()

    @property
    def style_for_points(self) -> Style:
        return styles.for_points(self.output.incidence, self.description.are_orbits)

    def points(self) -> Iterator[Point]:
        """Yields each row in homogeneous coordinates."""
        return self.coordinates.read_points(self.batches(self.style_for_points))

    def fractions(self) -> Iterator[Any]:
        """Yields each row as Fractions. Under `incidence`, it is paired with its input rows."""
        style = styles.for_fractions(self.output.incidence, self.description.are_orbits)
        return self.coordinates.read_values(self.all_batches(style))

    def regions(self) -> Iterator[Region]:
        return styles.read_regions(self.all_batches(styles.REGIONS))

    def sums(self) -> Position:
        """Runs the whole search without making rows, and returns what it has added up."""
        for _ in self.batches(COUNT):
            pass
        return self.reached._replace(tally=tallies.as_integers(self.reached.tally))

    def count(self) -> int:
        """Runs the whole search, and returns the number that was asked for."""
        sums = self.sums()
        self.warn_if_empty()
        return int(self.description.answer.number(sums.found, sums.tally))
