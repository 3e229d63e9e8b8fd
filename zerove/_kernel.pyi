"""The compiled search. Everything that can take long releases the GIL and answers Ctrl-C."""

from collections.abc import Iterable, Sequence
from typing import Any

_Rows = Iterable[Iterable[int]]
_Path = list[int]
_Problem = Any  # a zerove._geometry.Problem

class Style:
    """How a vertex is written; see zerove.backends._batches."""

    def __init__(
        self,
        numbers: int,
        open: str,
        between: str,
        close: str,
        before_rows: str,
        between_rows: str,
        row_names: Sequence[str],
        before_size: str,
        before_signs: str,
        before_bounded: str,
        /,
    ) -> None: ...

class Sample:
    """A random subtree at `path`, which stands for `weight` of its kind."""

    path: _Path
    weight: float
    seconds: float  # times the weight already
    vertices: int
    bytes: int
    tally: str

class TaskTree:
    """What a Run can search."""

class Tree(TaskTree):
    arithmetic: str
    bits: int  # every number in the search is below 2**bits
    has_root: bool  # whether the normals have full rank
    end: _Path  # the place after every vertex; [] is before them

    def task_ends(self, start: _Path, stop: _Path, grain: float, most: int, /) -> list[_Path]:
        """The ends of the first `most` tasks, each of about `grain` vertices or fewer."""

    def samples(self, style: Style, grain: float, count: int, seed: int, /) -> list[Sample]: ...
    def deal(self, number: int, total: int, /) -> tuple[list[tuple[_Path, _Path]], int]:
        """The ranges of shard `number`, from 0, and the depth to which nodes were dealt."""

class Batch:
    vertices: int
    end: _Path
    tally: str  # rationals between spaces

    def view(self) -> memoryview: ...

class Run:
    """A search of ranges (start, stop), for one Python thread to read."""

    def __init__(
        self,
        tree: TaskTree,
        ranges: Sequence[tuple[_Path, _Path]],
        style: Style,
        grain: float,
        batch_bytes: int,
        threads: int,
        /,
    ) -> None: ...
    def next(self) -> Batch | None: ...
    def stop(self) -> None: ...

class PointList:
    """Points and directions in homogeneous integers. Positive multiples count as equal."""

    width: int

    def __init__(self, width: int, /) -> None: ...
    def __len__(self) -> int: ...
    def __getitem__(self, position: int, /) -> tuple[int, ...]: ...
    def append(self, row: Iterable[int], /) -> None: ...
    def append_lines(self, text: str, at: int, most: int, threads: int, /) -> int:
        """Takes up to `most` lines of plain numbers from `at` on, and says where they end."""

    def directions(self) -> list[int]:
        """The positions of those whose first entry is not positive."""

    def remove(self, ascending: Sequence[int], /) -> None: ...
    def project(self, direction: Sequence[int], /) -> None:
        """Moves each point along the direction, until it is orthogonal to it."""

    def repeats(self) -> list[int]:
        """The positions of those that equal an earlier one."""

    def first_absent(self, others: PointList, /) -> int | None:
        """The position in `others` of the first point that this list lacks."""

class Certifier:
    """Passes a point on `rank` independent rows and all equations, where no guard is negative.

    It may doubt a sound point, and passes no other.
    """

    def __init__(
        self, width: int, rows: _Rows, equations: _Rows, guards: _Rows, rank: int, /
    ) -> None: ...
    def first_doubtful(self, points: PointList, first: int, stop: int, /) -> int | None: ...

class CornerList(TaskTree):
    size: int  # the place [i] is before corner i

class Cutter:
    """The corners of the cone where no hyperplane of the problem is negative.

    A kind is 0 for vertices, 1 for rays and 2 for both.
    """

    def __init__(self, problem: _Problem, least_bits: int, /) -> None: ...
    def advance(self, threads: int, pause_after: float, give_up_after: float, /) -> bool:
        """Says whether it has finished. A pause waits for the end of a cut, and loses nothing."""

    def progress(self) -> tuple[int, float]:
        """The corners so far, and the share of the rows that have cut."""

    def arithmetic(self) -> str: ...
    def count(self, kind: int, /) -> int: ...
    def list(self, kind: int, /) -> CornerList: ...

def vertex_tree(problem: _Problem, least_bits: int, for_shards: bool, /) -> Tree:
    """`least_bits` can force a wider arithmetic.

    `for_shards` gives the tree whose task ends stored shards depend on.
    """

def region_tree(problem: _Problem, least_bits: int, /) -> Tree:
    """This and the next two are as in kernel/flats/trees.hpp."""

def orbit_tree(problem: _Problem, generators: _Rows, order: int, least_bits: int, /) -> Tree: ...
def symmetric_region_tree(
    problem: _Problem, generators: _Rows, order: int, least_bits: int, /
) -> Tree: ...
def subdivision_tree(
    problem: _Problem,
    layers: Iterable[Any],
    what: int,
    only_bounded: bool,
    is_pointed: bool,
    least_bits: int,
    /,
) -> Tree:
    """As in kernel/cells/subdivision.hpp."""

def render(style: Style, points: Iterable[tuple[Sequence[int], Sequence[int], int]], /) -> bytes:
    """Writes homogeneous coordinates, incident rows and an orbit's size, as a Run would."""

def read_fractions(text: bytes, /) -> list[Any]:
    """For each line, a tuple of its Fractions, or a pair of that and the numbers after a colon."""

def vector_paths() -> list[str]:
    """What ZEROVE_SIMD may be on this processor, best first."""
