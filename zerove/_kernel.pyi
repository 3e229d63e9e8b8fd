"""The compiled search. Everything that can take long releases the GIL and answers Ctrl-C."""

from collections.abc import Iterable, Sequence

_Rows = Iterable[Iterable[int]]
_Path = list[int]

class Style:
    """How a vertex is written; see zerove.backends._batches."""

    def __init__(
        self, numbers: int, open: str, between: str, close: str, before: str, among: str, /
    ) -> None: ...

class Sample:
    """A random subtree at `path`, which stands for `weight` of its kind."""

    path: _Path
    weight: float
    seconds: float  # times the weight already
    vertices: int
    bytes: int

class Tree:
    arithmetic: str
    bits: int  # every number in the search is below 2**bits
    has_root: bool  # whether the normals have full rank
    end: _Path  # the place after every vertex; [] is before them

    def task_ends(self, start: _Path, stop: _Path, grain: float, most: int, /) -> list[_Path]:
        """The ends of the first `most` tasks, each of about `grain` vertices or fewer."""

    def samples(self, style: Style, grain: float, count: int, seed: int, /) -> list[Sample]: ...

class Batch:
    vertices: int
    end: _Path

    def view(self) -> memoryview: ...

class Run:
    """A search of ranges (start, stop), for one Python thread to read."""

    def __init__(
        self,
        tree: Tree,
        ranges: Sequence[tuple[_Path, _Path]],
        style: Style,
        grain: float,
        threads: int,
        /,
    ) -> None: ...
    def next(self) -> Batch | None: ...
    def stop(self) -> None: ...

def make_tree(
    dimension: int,
    hyperplanes: _Rows,
    guards: _Rows,
    outputs: _Rows,
    one_cell: bool,
    least_bits: int,
    /,
) -> Tree:
    """The tree of a zerove._geometry.Problem. `least_bits` can force a wider arithmetic."""

def render(style: Style, points: Iterable[tuple[Sequence[int], Sequence[int]]], /) -> bytes:
    """Writes pairs of homogeneous coordinates and incident rows, as a Run would."""

def vector_paths() -> list[str]:
    """What ZEROVE_SIMD may be on this processor, best first."""
