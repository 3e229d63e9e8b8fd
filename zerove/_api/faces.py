"""The public functions that say how the pieces fit together: the faces, and the edges."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, SupportsIndex

from .._arrangements import FVector, Vertices
from .._geometry import Arrangement
from .._polyhedra import (
    Polyhedron,
    PolyhedronFaces,
    PolyhedronVertices,
    by_its_inequalities,
    confinement,
    description_of,
)
from .._runs import OutputOptions, RunOptions
from .arguments import as_polyhedron, source


def f_vector(
    arrangement: Arrangement | Polyhedron,
    bounded: bool = False,
    symmetry: bool = False,
    *,
    group: Any = None,
    jobs: SupportsIndex | None = None,
    feasible: bool = False,
    essential: bool = False,
    ignore_linearity: bool = False,
) -> tuple[int, ...]:
    """Counts the faces of each dimension: the vertices, the edges, and so on up to the regions.

    A face is the set of all points that have one vector of signs, each of which is +, 0 or -. Of a
    polyhedron, only its own faces are counted, up to itself. The faces are not stored.

    Parameters
    ----------
    arrangement : Arrangement or Polyhedron
        The hyperplanes, in a space of dimension d, or a polyhedron.
    bounded : bool, default False
        Counts only the bounded faces.
    symmetry, group : optional
        They mean what they do for `count_regions`, and do not work with a polyhedron.
    jobs : int, optional
        The number of threads. By default there is one for each core.
    feasible : bool, default False
        Reads the rows as the inequalities b + a·y ≥ 0, and counts the faces of that polyhedron.
    essential : bool, default False
        Restricts the arrangement to the span of its normals, whose rank takes the place of d.
        Without it, a rank below d puts a line in every face.
    ignore_linearity : bool, default False
        By default, the search is restricted to the flat where all equations in the arrangement's
        `linearity` hold. This option treats those equations as ordinary rows instead.

    Returns
    -------
    tuple of int
        The numbers of faces of dimension 0 to d, or to that of the flat of the `linearity`. For a
        polyhedron they go up to its own dimension, so the empty one gives an empty tuple.

    Examples
    --------
    >>> import zerove
    >>> triangle = zerove.Arrangement([[0, 1, 0], [0, 0, 1], [1, -1, -1]])
    >>> zerove.f_vector(triangle), zerove.f_vector(triangle, bounded=True)
    ((3, 9, 7), (3, 3, 1))
    >>> zerove.f_vector(zerove.Polyhedron.from_points([[0, 0], [1, 0]], rays=[[0, 1]]))
    (2, 3, 1)
    """
    given = source(arrangement, "f_vector()")
    if feasible or isinstance(given, Polyhedron):
        polyhedron = as_polyhedron(given, "f_vector")
        run = RunOptions(jobs=polyhedron._run_with(jobs).jobs, symmetry=symmetry, group=group)
        faces = PolyhedronFaces(description_of(polyhedron, ignore_linearity), run, essential)
        return faces.f_vector(bool(bounded))
    question = FVector(given, essential, ignore_linearity, bounded)
    run = RunOptions(jobs=jobs, symmetry=symmetry, group=group)
    result = question.choose(run, OutputOptions(as_list=False))
    tally = result.sums().tally
    result.warn_if_empty()
    return result.description.answer.f_vectors(tally)["bounded" if bounded else "faces"]


def edges(
    arrangement: Arrangement | Polyhedron,
    *,
    jobs: SupportsIndex | None = None,
    box: Any = None,
    within: Arrangement | Polyhedron | None = None,
    feasible: bool = False,
    essential: bool = False,
    ignore_linearity: bool = False,
) -> Iterator[tuple[tuple[Fraction, ...], tuple[Fraction, ...]]]:
    """Lists each pair of neighbouring vertices once, in exact fractions.

    Two vertices are neighbours if a line of the arrangement joins them with no vertex between. An
    edge that goes off to infinity has only one vertex, and is not listed.

    Parameters
    ----------
    arrangement : Arrangement or Polyhedron
        The hyperplanes, in a space of dimension d. A polyhedron stands for its own vertices.
    jobs, box, within, feasible, essential, ignore_linearity : optional
        They mean what they do for `vertices`. An edge is kept if both its ends are.

    Returns
    -------
    iterator of pairs of tuples of Fraction
        The two ends of each edge, found as they are read. Only a polyhedron is held in memory.

    Examples
    --------
    >>> import zerove
    >>> points_on_a_line = zerove.Arrangement([[0, 1], [-3, 1], [-1, 1]])
    >>> sorted(sorted([int(a), int(b)]) for (a,), (b,) in zerove.edges(points_on_a_line))
    [[0, 1], [1, 3]]
    """
    given = source(arrangement, "edges()")
    options = {"box": box, "within": confinement(within), "ignore_linearity": ignore_linearity}
    if isinstance(given, Polyhedron):
        return by_its_inequalities(given, **options).edges(RunOptions(jobs=jobs))
    question = (PolyhedronVertices if feasible else Vertices).of(
        given, essential=essential, **options
    )
    return question.edges(RunOptions(jobs=jobs))
