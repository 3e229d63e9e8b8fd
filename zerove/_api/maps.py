"""The public functions that map a polyhedron."""

from typing import Any

from .._geometry import Arrangement
from .._polyhedra import Polyhedron, affine_maps
from .arguments import as_polyhedron


def image(
    P: Polyhedron | Arrangement, M: Any, t: Any = None, *, as_written: bool = False
) -> Polyhedron:
    """Finds the set of all M·y + t for y in a polyhedron.

    Parameters
    ----------
    P : Polyhedron or Arrangement
        The polyhedron. The rows of an arrangement stand for the polyhedron b + A·y ≥ 0.
    M : array_like of shape (m, d)
        A matrix of any rank, with any entries that `Polyhedron.from_points` takes.
    t : array_like of shape (m,), optional
        The shift. By default it is zero.
    as_written : bool, default False
        Takes the numbers of `M` and `t` exactly as they are.

    Returns
    -------
    Polyhedron
        The image, in dimension m and in the same kind of description as `P`.

    Examples
    --------
    >>> import zerove
    >>> square = zerove.facets([[0, 0], [1, 0], [0, 1], [1, 1]])
    >>> zerove.image(square, [[1, 2]], [0.5]).vertices
    ((Fraction(1, 2),), (Fraction(7, 2),))
    """
    given, by = as_polyhedron(P, "image"), affine_maps.AffineMap.of(M, t, as_written)
    return given._derived(affine_maps.image(given, by), tolerance=by.tolerance)


def preimage(
    P: Polyhedron | Arrangement, M: Any, t: Any = None, *, as_written: bool = False
) -> Polyhedron:
    """Finds the set of all y for which M·y + t is in a polyhedron.

    Parameters
    ----------
    P, M, t, as_written : Polyhedron or Arrangement, array_like, and bool
        They mean what they do for `image`.

    Returns
    -------
    Polyhedron
        The preimage. Here `P` is in dimension m, and the result is in dimension d.

    Examples
    --------
    >>> import zerove
    >>> zerove.preimage(zerove.facets([[0], [1]]), [[1, 2]]).rows
    ((0, 1, 2), (1, -1, -2))
    """
    given, by = as_polyhedron(P, "preimage"), affine_maps.AffineMap.of(M, t, as_written)
    return given._derived(affine_maps.preimage(given, by), tolerance=by.tolerance)
