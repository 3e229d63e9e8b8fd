"""The public functions that optimise over a polyhedron."""

from fractions import Fraction
from typing import Any

from zerove_formats.objectives import Objective

from .._geometry import Arrangement
from .._polyhedra import Optimum, Polyhedron, optimum
from .._polyhedra import chebyshev_ball as balls
from .arguments import as_polyhedron


def maximize(P: Polyhedron | Arrangement, c: Any, *, as_written: bool = False) -> Optimum:
    """Finds the greatest value of c·y over a polyhedron, exactly.

    Parameters
    ----------
    P : Polyhedron or Arrangement
        The polyhedron. The rows of an arrangement stand for the polyhedron b + A·y ≥ 0.
    c : array_like of shape (d,)
        The objective. Its floats are read as those of `box` are.
    as_written : bool, default False
        Takes the numbers of `c` exactly as they are.

    Returns
    -------
    Optimum
        The answer, which may be that the program is unbounded or the polyhedron is empty.

    Examples
    --------
    >>> import zerove
    >>> triangle = zerove.Arrangement([[0, 1, 0], [0, 0, 1], [6, -2, -3]])
    >>> zerove.maximize(triangle, [1, 1]).point
    (Fraction(3, 1), Fraction(0, 1))
    """
    return _optimum(as_polyhedron(P, "maximize"), c, as_written, is_maximized=True)


def minimize(P: Polyhedron | Arrangement, c: Any, *, as_written: bool = False) -> Optimum:
    """Finds the least value of c·y over a polyhedron, exactly.

    Parameters
    ----------
    P, c, as_written : Polyhedron or Arrangement, array_like, and bool
        They mean what they do for `maximize`.

    Returns
    -------
    Optimum
        The answer, which may be that the program is unbounded or the polyhedron is empty.

    Examples
    --------
    >>> import zerove
    >>> best = zerove.minimize(zerove.Arrangement([[5, -1]]), [1])
    >>> best.status, best.ray
    ('unbounded', (Fraction(-1, 1),))
    """
    return _optimum(as_polyhedron(P, "minimize"), c, as_written, is_maximized=False)


def _optimum(given: Polyhedron, c: Any, as_written: bool, is_maximized: bool) -> Optimum:
    linear, origin = given._vector(c, "c", as_written)
    return optimum.of(given, Objective((0, *linear), is_maximized, origin))


def chebyshev_ball(P: Polyhedron | Arrangement) -> tuple[tuple[Fraction, ...], Fraction]:
    """Finds the largest ball within a polyhedron.

    The lengths of the normals are rounded up. So the ball is certainly inside, and its radius falls
    short of the true one by a share of at most 2^−64.

    Parameters
    ----------
    P : Polyhedron or Arrangement
        The polyhedron. The rows of an arrangement stand for the polyhedron b + A·y ≥ 0.

    Returns
    -------
    centre : tuple of Fraction
        If the polyhedron is flat, this is its `interior_point`.
    radius : Fraction
        It is 0 if the polyhedron is flat.

    Raises
    ------
    InputError
        If the polyhedron is empty, or holds balls of any size.

    Examples
    --------
    >>> import zerove
    >>> zerove.chebyshev_ball(zerove.facets([[0, 0], [4, 0], [0, 3]]))
    ((Fraction(1, 1), Fraction(1, 1)), Fraction(1, 1))
    """
    return balls.of(as_polyhedron(P, "chebyshev_ball"))
