"""The compiled kernel. Every call that can take long releases the GIL, and answers Ctrl-C.

The kernel computes in the default floating-point environment, and gives the caller's own back.

In every function, `least_bits` lets a test force wider arithmetic than the numbers need.
"""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias, TypeVar

_T = TypeVar("_T")
_Rows = Iterable[Iterable[int]]
_Balls = Iterable[Iterable[tuple[float, float, float]]]  # See kernel/numbers/ball.hpp.
_Path = list[int]
_Tuples = tuple[tuple[_T, ...], ...]
_Problem = Any  # It is a zerove._geometry.Problem.

class Style:
    """How a row is written. zerove._bridge.Style describes the arguments."""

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
    """One random subtree, at `path`. In an estimate it stands for `weight` such subtrees."""

    path: _Path
    weight: float
    seconds: float  # Unlike the fields below, this has been multiplied by the weight.
    vertices: int
    bytes: int
    tally: str

class TaskTree:
    """Anything that a Run can search."""

class Tree(TaskTree):
    arithmetic: str
    bits: int  # Every number in the search is below 2**bits.
    has_root: bool  # Whether the normals have full rank. If not, the tree is empty.
    end: _Path  # The place after all rows. The place before them is [].

    def task_ends(self, start: _Path, stop: _Path, grain: float, most: int, /) -> list[_Path]:
        """Cuts a range into tasks of up to about `grain` rows. Returns the first `most` ends."""

    def samples(self, style: Style, grain: float, count: int, seed: int, /) -> list[Sample]: ...
    def deal(self, number: int, total: int, /) -> tuple[list[tuple[_Path, _Path]], int]:
        """Returns the ranges of shard `number`, from 0, and the depth of the nodes dealt out."""

class PathPrinter:
    """Rounds algebraic vertices to doubles, as kernel/flats/modular/path_printer.hpp describes."""

    def __init__(
        self,
        width: int,
        rows: _Balls,
        chart: _Balls,
        guards: _Balls,
        residues: tuple[int, _Rows, _Rows] | None,  # The prime, the rows and the chart.
        /,
    ) -> None: ...
    def print(self, style: Style, paths: bytes, at: int, /) -> tuple[bytes, int, int]:
        """Returns the text, its vertices' number, and where the first unsettled path starts."""

class Batch:
    vertices: int
    end: _Path
    tally: str  # It holds rationals, separated by spaces.

    def view(self) -> memoryview: ...

class Run:
    """Searches ranges (start, stop) of a tree on threads. Only one Python thread may read it.

    A forked child may stop it and free it, but must not read it.
    """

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
    """A compact list of homogeneous integer vectors. Positive multiples count as equal."""

    width: int

    def __init__(self, width: int, /) -> None: ...
    def __len__(self) -> int: ...
    def __getitem__(self, position: int, /) -> tuple[int, ...]: ...
    def append(self, row: Iterable[int], /) -> None: ...
    def append_lines(
        self, text: str, at: int, most: int, threads: int, only_points: bool, /
    ) -> int:
        """Appends up to `most` lines of plain numbers from `at` on, and returns where they end.

        With `only_points`, it stops before the first line whose first entry is not 1.
        """

    def directions(self) -> list[int]:
        """Returns the positions of the vectors whose first entry is not positive."""

    def remove(self, ascending: Sequence[int], /) -> None: ...
    def project(self, direction: Sequence[int], /) -> None:
        """Moves each point along the direction, until it is orthogonal to it."""

    def repeats(self) -> list[int]:
        """Returns the positions of the vectors that equal an earlier one."""

    def first_absent(self, others: PointList, /) -> int | None:
        """Returns the position in `others` of the first point that this list lacks."""

class Certifier:
    """Checks that points lie on `rank` independent rows and all equations, and inside the guards.

    It never passes a wrong point. It may doubt a right one, which the caller must then check.
    """

    def __init__(
        self, width: int, rows: _Rows, equations: _Rows, guards: _Rows, rank: int, /
    ) -> None: ...
    def first_doubtful(self, points: PointList, first: int, stop: int, /) -> int | None: ...

class CornerList(TaskTree):
    size: int  # How many corners there are. The place [i] is before corner i.
    def in_integers(self) -> tuple[_Tuples[int], _Tuples[int]]:
        """Returns the corners in coprime integers, and the hyperplanes through each, from 0."""

    def in_fractions(self) -> tuple[_Tuples[Fraction], _Tuples[int]]:
        """Returns the coordinates of vertices, and the hyperplanes through each, from 1."""

class Graph:
    """The neighbours of each row of a result. kernel/text/graph.hpp describes the methods."""

    def __len__(self) -> int: ...
    def neighbours(self, row: int, /) -> list[int]: ...
    def rearranged(self, order: Sequence[int], lines: int, /) -> Graph: ...

class EadRows(TaskTree):
    """The rows of the graph's .ead. The place [i] is before row i."""

    def __init__(self, graph: Graph, /) -> None: ...

class EdgeCollector:
    """Holds the batches of an edge_tree `for_graph`, and joins them into a graph."""

    def __init__(self) -> None: ...
    def add(self, records: bytes | memoryview, /) -> None: ...
    def graph(self, rows: int, dimension: int, threads: int, /) -> Graph:
        """`rows` and `dimension` are those of the tree's problem."""

class Chore:
    """Work that the threads of a run may take over. Freeing it cancels it."""

    def offer(self, batch: Batch, /) -> None:
        """Offers it to the threads of the run that made this batch."""

    def finish(self) -> memoryview:
        """Does it or waits for it, and returns what it has printed."""

def copying_chore(pieces: Sequence[bytes | memoryview], array: object, /) -> Chore:
    """Copies the pieces into a contiguous array, which they must fill."""

def neighbours_chore(
    graph: Graph, rows: bytes | memoryview, first: int, open: str, between: str, close: str, /
) -> Chore:
    """Prints the rows with `open`, their neighbours and `close` in place of each newline."""

def prefer_huge_pages(array: object, /) -> None:
    """Asks Linux to use huge pages for all pages that hold the array."""

def corner_graph(lists: Sequence[CornerList], /) -> Graph:
    """Returns the edges between the listed corners of a cutter that has kept its edges."""

class Cutter:
    """Finds the corners of the cone in which no hyperplane of the problem is negative.

    A `kind` is 0 for vertices, 1 for rays and 2 for both. kernel/polyhedra/cutter.hpp describes
    `order` and `doubles`.
    """

    def __init__(
        self, problem: _Problem, order: int, doubles: bytes, least_bits: int, /
    ) -> None: ...
    def keep_edges(self) -> None: ...
    def advance(self, threads: int, most_corners: int, /) -> bool:
        """Cuts until it has finished or has more corners than this, and says which it was."""

    def progress(self) -> tuple[int, float]:
        """Returns the number of corners so far, and the share of the rows that have cut."""

    def arithmetic(self) -> str: ...
    def sorted_corners(self, threads: int, /) -> list[tuple[int, ...]]: ...
    def count(self, kind: int, /) -> int: ...
    def rows_at_close_corners(self, distance: float, /) -> list[list[int]]:
        """Finds a few pairs of corners within `distance`, and returns the rows through each."""
    def list(self, kind: int, /) -> CornerList: ...

def cone_dimension(cutter: Cutter, /) -> int: ...

class FaceCount:
    """Counts a polyhedron's faces, as kernel/polyhedra/f_vector.hpp describes."""

    def __init__(self, cutter: Cutter, is_dual: bool, only_bounded: bool, /) -> None: ...
    def f_vector(self, threads: int, /) -> tuple[int, ...]: ...
    def faces_so_far(self) -> int: ...

def cone_symmetries(
    points: _Rows, width: int, colours: Sequence[int], /
) -> tuple[int, list[list[int]]] | None:
    """Returns the order and generators, as kernel/facet_orbits/symmetries.hpp describes."""

_Faces: TypeAlias = list[list[int]]
_Hard: TypeAlias = list[tuple[list[int], float]]

class FacetOrbits:
    """The Decomposition of kernel/facet_orbits/. A facet goes by the positions of its points."""

    def __init__(
        self,
        points: _Rows,
        width: int,
        generators: _Rows,
        order: int,
        steps: float,
        hull_size: float,
        /,
    ) -> None: ...
    def advance(self, threads: int, /) -> bool:
        """Plans, works on and records one round. It returns False if the list is complete."""
    def next_round(self) -> tuple[int, _Faces]:
        """Plans a round for many processes, and returns its job and its facets."""
    def work(self, job: int, facets: _Faces, /) -> tuple[bool, _Faces, _Faces, _Hard]:
        """Works on a round or a part of one, and returns the arguments of `record`."""
    def record(self, encloses: bool, facets: _Faces, treated: _Faces, hard: _Hard, /) -> None: ...
    def sizes(self) -> tuple[int, int]:
        """Returns how many orbits are known, and how many of those are untreated."""
    def solved_faces(self) -> int: ...
    def state(self) -> tuple[_Faces, _Faces]:
        """Returns the treated orbits, and the untreated ones."""
    def listed(self, threads: int, /) -> list[tuple[int, tuple[int, ...], int]]:
        """Returns for each treated orbit a facet's number of points, its normal, and the size."""

class Volume:
    """The volume of a polytope of full dimension, as kernel/polyhedra/volume.hpp describes it."""

    def __init__(
        self, points: _Rows, rows: _Rows, width: int, points_on_rows: Sequence[Sequence[int]], /
    ) -> None: ...
    def bounds(self, bits: int, /) -> tuple[Fraction, Fraction]:
        """Bounds the volume times d!, to about this many bits. For 0, both bounds are exact."""

    def share_done(self) -> float: ...

class NarrowCone:
    """A cone of dimension 2 to 4, as kernel/polyhedra/narrow_cone.hpp describes it."""

    def __init__(self, rows: _Rows, width: int, /) -> None: ...
    def facets(self) -> list[int]:
        """Returns the rows that are not redundant."""

    def rows_done(self) -> int: ...

def integer_rows(doubles: bytes, width: int, /) -> list[tuple[int, ...]]:
    """Scales each row of finite doubles to coprime integers."""

class LinearProgram:
    """Maximises forms over the polyhedron on which none of the affine `rows` is negative."""

    def __init__(self, rows: _Rows, width: int, /) -> None: ...
    def maximize(self, form: Iterable[int], /) -> tuple[int, ...] | None:
        """Returns a best point, or else a ray on which the form rises, in coprime integers.

        A ray starts with 0, and a point with its denominator. An empty polyhedron gives None.
        """

    def solve(
        self, form: Iterable[int], /
    ) -> tuple[tuple[int, ...], tuple[int, ...], int, tuple[int, ...]]:
        """Returns the point, ray, weight and multipliers of kernel/lp/linear_program.hpp."""

class GrowingCone:
    """An open cone that starts as the whole space, and is cut by `rows` as far as it can be."""

    def __init__(self, rows: _Rows, width: int, least_bits: int, /) -> None: ...
    def add_from(self, first: int, /) -> int:
        """Adds rows until one would leave no point. Returns that row, or the number of rows."""

    def conflict(self) -> list[int]:
        """Returns the rows that cannot all be positive together with the one last refused."""

    def facets(self, threads: int, /) -> list[int]:
        """Returns the rows that are not redundant. All must be added, and no two be parallel."""

    def steps(self) -> int:
        """Says how far `facets` has come, out of twice the number of rows."""

    def effort(self) -> list[int]:
        """Counts the rows decided in words, in doubles, as graded, from a few rows, and in GMP."""

def group_order(points: int, generators: _Rows, base: Sequence[int], /) -> int:
    """Finds the order by the deterministic Schreier–Sims method, from the images of `base`."""

def vertex_tree(problem: _Problem, least_bits: int, for_shards: bool, /) -> Tree:
    """Lists vertices, as kernel/flats/vertices/trees.hpp describes."""

def region_tree(problem: _Problem, least_bits: int, /) -> Tree:
    """Counts regions, as kernel/flats/regions/trees.hpp describes."""

def best_region_tree(
    problem: _Problem, weights: Sequence[int], known: tuple[int, Sequence[int]], least_bits: int, /
) -> Tree:
    """Finds a region of the least cost, as kernel/flats/best/trees.hpp describes."""

def face_tree(problem: _Problem, least_bits: int, /) -> Tree:
    """Counts faces. kernel/flats/faces/trees.hpp describes it and the next."""

def edge_tree(problem: _Problem, for_graph: bool, least_bits: int, /) -> Tree: ...
def orbit_tree(problem: _Problem, generators: _Rows, order: int, least_bits: int, /) -> Tree:
    """Lists orbits of vertices. kernel/flats/symmetry/trees.hpp describes it and the next."""

def symmetric_region_tree(
    problem: _Problem, generators: _Rows, order: int, least_bits: int, /
) -> Tree: ...
def modular_tree(problem: _Problem, goal: int, for_shards: bool, /) -> Tree:
    """Searches modulo `problem.prime`. kernel/flats/modular/trees.hpp describes it and the next."""

def modular_symmetric_tree(
    problem: _Problem, goal: int, generators: _Rows, order: int, /
) -> Tree: ...
def flat_tree(
    problem: _Problem, generators: _Rows, order: int, rank: int, least_bits: int, /
) -> Tree:
    """Lists flats. kernel/flats/lattice/trees.hpp describes it and the next.

    An order of 0 stands for no group, and a rank of −1 for all ranks.
    """

def symmetric_face_tree(
    problem: _Problem, generators: _Rows, order: int, least_bits: int, /
) -> Tree: ...
def lex_tree(problem: _Problem, sought: int, least_bits: int, /) -> Tree:
    """Makes the tree of reverse search, which kernel/reverse_search/trees.hpp describes."""

def region_orbit_tree(
    problem: _Problem,
    layers: Sequence[object],
    only_bounded: bool,
    is_pointed: bool,
    by_programs: bool,
    with_walls: bool,
    group: object,
    sifts: bool,
    least_bits: int,
    /,
) -> Tree:
    """Lists one region of each orbit, as kernel/region_orbits/trees.hpp describes."""

def subdivision_tree(
    problem: _Problem,
    layers: Iterable[Any],
    what: int,
    only_bounded: bool,
    is_pointed: bool,
    by_programs: bool,
    with_walls: bool,
    by_classes: bool,
    least_bits: int,
    /,
) -> Tree:
    """Makes the tree of a subdivision, which kernel/subdivision/subdivision.hpp describes."""

def map_tree(
    problem: _Problem,
    layers: Iterable[Any],
    what: int,
    is_pointed: bool,
    by_classes: bool,
    maps: Any,
    /,
) -> Tree:
    """Makes a tree that also gives each region's map, as in kernel/subdivision/maps/tree.hpp."""

def read_maps(text: bytes, /) -> list[tuple[Any, ...]]:
    """Turns rows of a map_tree into Python values, as kernel/bindings/maps.hpp describes."""

class Extremes:
    """The search for a network's extremes. See kernel/subdivision/ranges/extremes.hpp."""

    def find(self, threads: int, /) -> list[tuple[int, tuple[int, ...]]]:
        """Returns the numerator and the point of each objective's record."""

    def progress(self) -> tuple[int, float]: ...

def extremes(
    problem: _Problem,
    layers: Iterable[Any],
    plateaus: Iterable[Iterable[tuple[int, Iterable[tuple[int, int]]]]],
    /,
) -> Extremes: ...
def render(style: Style, points: Iterable[tuple[Sequence[int], Sequence[int], int]], /) -> bytes:
    """Writes points as a Run would. Each is a zerove._geometry.Point."""

def split_incidence(text: bytes | memoryview, number: int, infinity: str, /) -> tuple[bytes, bytes]:
    """Returns the rows without their incidence, and their .ecd. See kernel/text/incidence.hpp."""

def read_fractions(text: bytes, /) -> list[Any]:
    """Returns a tuple of Fractions for each line, paired with any row numbers after a colon."""

def near_miss(
    rows: _Rows, width: int, equations: int, tolerance: float, lines: int, work: int, /
) -> list[int]:
    """Looks for rows that are almost dependent, as kernel/checks/near_miss.hpp describes."""

def call_in_default_environment(work: Callable[[], _T], /) -> _T:
    """Calls `work` in the floating-point environment in which the kernel computes."""

def set_memory_limit(size: float, /) -> None:
    """Has the cutting of cells raise MemoryError before the process grows to this many bytes."""

def vector_paths() -> list[str]:
    """Returns the values that ZEROVE_SIMD may have on this processor, the fastest first."""

def set_interrupt_check(check: Callable[[], None], /) -> None:
    """Has every long call run `check` about every 50 ms. If that raises, the call ends with it."""
