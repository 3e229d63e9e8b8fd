"""The public functions that list or count vertices."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, SupportsIndex

from .._arrangements import Orbits
from .._geometry import Arrangement
from .._polyhedra import Polyhedron, description_of
from .._polyhedra import orbits as polyhedron_orbits
from .._runs import OutputOptions, RunOptions
from .._support import InputError, refuse_options
from .arguments import ask_for_vertices, source


def vertices(
    arrangement: Arrangement | Polyhedron,
    *,
    algo: str | None = None,
    jobs: SupportsIndex | None = None,
    box: Any = None,
    within: Arrangement | Polyhedron | None = None,
    feasible: bool = False,
    essential: bool = False,
    ignore_linearity: bool = False,
    directions: bool = False,
) -> Iterator[tuple[Fraction, ...]]:
    """Lists each vertex of the arrangement once, in exact fractions.

    In dimension d, a vertex is a point where d hyperplanes with independent normals meet.

    Parameters
    ----------
    arrangement : Arrangement or Polyhedron
        The hyperplanes, in a space of dimension d. A polyhedron stands for its own vertices.
    algo : str, optional
        The algorithm: "zero", "zero-paper", "af", "enhanced-af", "moss", "cdd", the name of a
        plugin, or with `feasible` also "cut" and "lex". Only "zero", "cut" and "lex" use several
        threads. The default is "zero", or with `feasible` whichever of "cut" and "lex" suits the
        input. "lex" is reverse search, which gives the first vertices at once and holds none.
    jobs : int, optional
        The number of threads. By default there is one for each core.
    box : (low, high), or one such pair for each axis, optional
        Keeps only the vertices in this closed box. The sides of the box add no vertices.
    within : Polyhedron or Arrangement, optional
        Keeps only the vertices in this closed polyhedron, which may be unbounded. Like a box, it
        adds no vertices. The rows of an arrangement stand for the polyhedron b + A·y ≥ 0.
    feasible : bool, default False
        Keeps only the vertices of the polyhedron b + A·y ≥ 0. `polyhedron` also gives its rays.
    essential : bool, default False
        If the normals have a rank below d, there is no vertex. This option then takes each smallest
        flat of the arrangement as a vertex, and represents it by its point nearest to the origin.
    ignore_linearity : bool, default False
        By default, the search is restricted to the flat where all equations in the arrangement's
        `linearity` hold. This option treats those equations as ordinary rows instead.
    directions : bool, default False
        In place of vertices, finds the directions that are orthogonal to d - 1 independent normals.
        Each is in coprime integers, and stands for its opposite too. This option cannot be
        combined with `box`, `within` or `feasible`.

    Returns
    -------
    iterator of tuples of Fraction
        The vertices. The search runs as the iterator is read, and stops when it is dropped. If the
        input has algebraic numbers, all coordinates are SymPy's numbers.

    Examples
    --------
    >>> import zerove
    >>> list(zerove.vertices(zerove.Arrangement([[-1, 2, 0], [-1, 0, 3]])))
    [(Fraction(1, 2), Fraction(1, 3))]
    """
    question = ask_for_vertices(
        arrangement,
        "vertices",
        box=box,
        within=within,
        feasible=feasible,
        essential=essential,
        ignore_linearity=ignore_linearity,
        directions=directions,
    )
    return question.choose(RunOptions(algo, jobs)).fractions()


def count(
    arrangement: Arrangement | Polyhedron,
    *,
    algo: str | None = None,
    jobs: SupportsIndex | None = None,
    box: Any = None,
    within: Arrangement | Polyhedron | None = None,
    feasible: bool = False,
    essential: bool = False,
    ignore_linearity: bool = False,
    directions: bool = False,
    symmetry: bool = False,
    group: Any = None,
) -> int:
    """Counts the vertices, which is far faster than listing them.

    Parameters
    ----------
    arrangement : Arrangement or Polyhedron
        The hyperplanes, in a space of dimension d. A polyhedron stands for its own vertices.
    algo, jobs, box, within, feasible, essential, ignore_linearity, directions : optional
        They mean what they do for `vertices`.
    symmetry : bool, default False
        Uses the symmetries, which often gives the same answer far sooner. It does not work with
        `box` or `within`. An arrangement needs the extra "symmetry" and the algorithm "zero".
    group : list of lists of int, or path, optional
        The group that `symmetry` uses, in place of the one that zerove finds. Each generator lists
        the images of rows 1 to n, negative for a change of sign. This needs no extra.

    Returns
    -------
    int
        The number of vertices.

    Examples
    --------
    >>> import zerove
    >>> zerove.count(zerove.Arrangement([[0, 1], [-1, 1], [-2, 1]]), box=(0, 1))
    2
    """
    question = ask_for_vertices(
        arrangement,
        "count",
        box=box,
        within=within,
        feasible=feasible,
        essential=essential,
        ignore_linearity=ignore_linearity,
        directions=directions,
    )
    return question.choose(
        RunOptions(algo, jobs, symmetry, group), OutputOptions(as_list=False)
    ).count()


def incidences(
    arrangement: Arrangement | Polyhedron,
    *,
    algo: str | None = None,
    jobs: SupportsIndex | None = None,
    box: Any = None,
    within: Arrangement | Polyhedron | None = None,
    feasible: bool = False,
    essential: bool = False,
    ignore_linearity: bool = False,
    directions: bool = False,
) -> Iterator[tuple[tuple[Fraction, ...], tuple[int, ...]]]:
    """Lists each vertex once, together with all rows that pass through it.

    Parameters
    ----------
    arrangement : Arrangement or Polyhedron
        The hyperplanes, in a space of dimension d. A polyhedron stands for its own vertices.
    algo, jobs, box, within, feasible, essential, ignore_linearity, directions : optional
        They mean what they do for `vertices`.

    Returns
    -------
    iterator of pairs (tuple of Fraction, tuple of int)
        Each vertex, in the order of `vertices`, with the rows through it, numbered from 1.

    Examples
    --------
    >>> import zerove
    >>> list(zerove.incidences(zerove.Arrangement([[0, 1], [-1, 2], [0, -3]])))
    [((Fraction(1, 2),), (2,)), ((Fraction(0, 1),), (1, 3))]
    """
    question = ask_for_vertices(
        arrangement,
        "incidences",
        box=box,
        within=within,
        feasible=feasible,
        essential=essential,
        ignore_linearity=ignore_linearity,
        directions=directions,
    )
    return question.choose(RunOptions(algo, jobs), OutputOptions(incidence=True)).fractions()


def orbits(
    arrangement: Arrangement | Polyhedron,
    *,
    of: str = "vertices",
    group: Any = None,
    jobs: SupportsIndex | None = None,
    essential: bool = False,
    ignore_linearity: bool = False,
    directions: bool = False,
) -> Iterator[tuple[tuple[Fraction, ...], int]]:
    """Lists one vertex from each orbit of the symmetries, or one ray or facet of a polyhedron.

    An arrangement needs the extra "symmetry". docs/guides/symmetry.md says which group is used.

    Parameters
    ----------
    arrangement : Arrangement or Polyhedron
        The hyperplanes, in a space of dimension d. A polyhedron stands for its own vertices.
    of : {"vertices", "rays", "facets"}, default "vertices"
        What to list of a polyhedron. A facet is a row (b, a1, …, ad), which stands for b + a·y ≥ 0.
    group : optional
        The group to use in place of the one that zerove finds, as for `count`. For a hull, it
        permutes the points, rays and lines, in that order.
    jobs, essential, ignore_linearity, directions : optional
        They mean what they do for `vertices`.

    Returns
    -------
    iterator of pairs (tuple of Fraction, int)
        Each vertex, ray or facet, with the size of its orbit.

    Examples
    --------
    >>> import zerove
    >>> list(zerove.orbits(zerove.Arrangement([[1, 1], [0, 1], [-1, 1]])))
    [((Fraction(0, 1),), 1), ((Fraction(1, 1),), 2)]
    >>> pyramid = zerove.facets([[1, 0, 0], [0, 1, 0], [-1, 0, 0], [0, -1, 0], [0, 0, 1]])
    >>> [size for facet, size in zerove.orbits(pyramid, of="facets")]
    [1, 4]
    """
    run = RunOptions(jobs=jobs, group=group)
    if isinstance(given := source(arrangement, "orbits()"), Polyhedron):
        refuse_options("{} does not work with a polyhedron", directions=bool(directions))
        return polyhedron_orbits.listed(description_of(given, ignore_linearity), of, run)
    if of != "vertices":
        raise InputError(f"`of` is for a Polyhedron, and an Arrangement has no {of!r}")
    result = Orbits(given, essential, ignore_linearity, directions).choose(run)
    # Each row holds the coordinates of a vertex, and then the size of its orbit.
    return ((row[:-1], int(row[-1])) for row in result.fractions())
