"""The public functions that make a polyhedron, or measure one."""

from fractions import Fraction
from typing import Any, SupportsIndex

from .._geometry import Arrangement, Generators
from .._polyhedra import Polyhedron, affine_maps, description_of, projection, redundancy
from .._polyhedra import volume as volumes
from .._runs import RunOptions
from .arguments import as_polyhedron


def polyhedron(
    arrangement: Arrangement | Polyhedron,
    *,
    algo: str | None = None,
    jobs: SupportsIndex | None = None,
    ignore_linearity: bool = False,
) -> Polyhedron:
    """Reads an arrangement's rows as the polyhedron b + A·y ≥ 0, as lrs and cdd do.

    Parameters
    ----------
    arrangement : Arrangement or Polyhedron
        The inequalities. The rows of its `linearity` are equations.
    algo, jobs : optional
        They mean what they do for `vertices`, and hold for the result's attributes. `algo` matters
        only for inequalities.
    ignore_linearity : bool, default False
        Treats the equations as inequalities, like all other rows.

    Returns
    -------
    Polyhedron
        The polyhedron. Nothing is computed until it is asked for.

    Examples
    --------
    >>> import zerove
    >>> quadrant = zerove.polyhedron(zerove.Arrangement([[0, 1, 0], [0, 0, 1]]))
    >>> quadrant.incidence, [tuple(map(int, ray)) for ray in quadrant.rays]
    (((1, 2),), [(0, 1), (1, 0)])
    """
    given = as_polyhedron(arrangement, "polyhedron")
    return given._derived(description_of(given, ignore_linearity), RunOptions(algo, jobs))


def facets(
    points: Any,
    rays: Any = (),
    lines: Any = (),
    *,
    jobs: SupportsIndex | None = None,
    as_written: bool = False,
) -> Polyhedron:
    """Makes the convex hull of some points, rays and lines, whose `rows` are its facets.

    Parameters
    ----------
    points, rays, lines, as_written : array_like, and bool
        They mean what they do for `Polyhedron.from_points`.
    jobs : int, optional
        The number of threads. By default there is one for each core.

    Returns
    -------
    Polyhedron
        The hull. Its facets are found when they are first needed.

    Examples
    --------
    >>> import zerove
    >>> zerove.facets([[0, 0], [2, 0], [1, 0]], rays=[[0, 1]]).rows
    ((0, 0, 1), (0, 1, 0), (2, -1, 0))
    """
    return Polyhedron(Generators.of(points, rays, lines, as_written), RunOptions(jobs=jobs))


def irredundant(
    arrangement: Polyhedron | Arrangement, *, jobs: SupportsIndex | None = None
) -> Polyhedron:
    """Removes what a polyhedron's description does not need, by linear programs.

    Parameters
    ----------
    arrangement : Polyhedron or Arrangement
        The polyhedron. The rows of an arrangement stand for the polyhedron b + A·y ≥ 0.
    jobs : int, optional
        The number of threads. By default there is one for each core.

    Returns
    -------
    Polyhedron
        The same set, given by the fewest of its own inequalities, or of its own points and rays.
        docs/guides/polyhedra.md says which of them stay.

    Examples
    --------
    >>> import zerove
    >>> zerove.irredundant(zerove.Arrangement([[0, 1], [5, -1], [4, -2]])).rows
    ((0, 1), (4, -2))
    """
    given = as_polyhedron(arrangement, "irredundant")
    run = given._run_with(jobs)
    kept = redundancy.needed_rows(given._description, run.jobs)
    return given._derived(given._description.selected(*kept), run)


def project(
    arrangement: Polyhedron | Arrangement, keep: Any, *, jobs: SupportsIndex | None = None
) -> Polyhedron:
    """Finds the shadow of a polyhedron on some of its coordinates.

    It is quick if the shadow has few vertices, or if few coordinates are eliminated.

    Parameters
    ----------
    arrangement : Polyhedron or Arrangement
        The polyhedron. The rows of an arrangement stand for the polyhedron b + A·y ≥ 0.
    keep : sequence of int
        The coordinates that stay, numbered from 1, in the order in which the shadow has them.
    jobs : int, optional
        The number of threads. By default there is one for each core.

    Returns
    -------
    Polyhedron
        The shadow, whose `rows` are its equations and facets.

    Examples
    --------
    >>> import zerove
    >>> triangle = zerove.Arrangement([[0, 1, 0], [0, 0, 1], [6, -2, -3]])
    >>> zerove.project(triangle, [2]).rows
    ((0, 1), (2, -1))
    """
    given = as_polyhedron(arrangement, "project")
    run, coordinates = given._run_with(jobs), projection.coordinates(keep, given.dimension)
    return given._derived(affine_maps.shadow(given, coordinates, run.jobs), run)


def volume(arrangement: Polyhedron | Arrangement, *, jobs: SupportsIndex | None = None) -> Fraction:
    """Computes the exact volume of a polytope.

    Parameters
    ----------
    arrangement : Polyhedron or Arrangement
        The polyhedron. The rows of an arrangement stand for the polyhedron b + A·y ≥ 0.
    jobs : int, optional
        The number of threads. By default there is one for each core.

    Returns
    -------
    Fraction
        The volume in the dimension of the whole space. It is 0 if the polytope is flat or empty.
        For input in floats it can have too many digits for Python to print, so apply `float` first.

    Raises
    ------
    InputError
        If the polyhedron is unbounded.

    Examples
    --------
    >>> import zerove
    >>> zerove.volume(zerove.facets([[0, 0], [1, 0], [0, "1/6"]]))
    Fraction(1, 12)
    """
    given = as_polyhedron(arrangement, "volume")
    return volumes.of(given._description, given._run_with(jobs).jobs)
