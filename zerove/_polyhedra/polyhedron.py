"""The public type for a polyhedron."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from zerove_formats.numbers import Number
from zerove_formats.origins import Origin

from .. import _rounding
from .._bridge import integer_rows
from .._geometry import (
    Generators,
    Inequalities,
    Point,
    Readable,
    algebraic,
    dot,
    fractions,
    interpretation,
    stream_of,
)
from .._runs import RunOptions
from .._support import InputError, RoundingError, counted, notebook
from . import reading
from .conversion import listing
from .conversion.facets import in_doubles
from .conversion.listing import Listing, Vectors
from .lazy_descriptions import LazyDescriptions
from .operations import containment, intersection, minkowski_sum

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_DEFAULT_RUN = RunOptions()


class Polyhedron(LazyDescriptions):
    """A closed convex set with flat sides, which may be empty, flat or unbounded.

    Make one with `from_inequalities`, `from_points` or `read`, or with the functions `polyhedron`
    and `facets`. It keeps the description that it was given, and computes the other one only when
    that is asked for. So a `RoundingError` comes from the first attribute or function whose answer
    depends on the rounding. A polyhedron cannot be changed.

    It is a set. `P & Q` is the intersection, `P + Q` is the Minkowski sum, and `P - Q` is the
    Pontryagin difference {y : y + Q ⊆ P}. `y in P`, `P <= Q` and `P == Q` test membership,
    containment and equality, and only the empty set is false. Two polyhedra of different dimensions
    are unequal, and the other operators raise `InputError` for them.

    Examples
    --------
    >>> import zerove
    >>> triangle = zerove.Polyhedron.from_points([[0, 0], [2, 0], [0, 2], [1, 1]])
    >>> triangle
    <Polyhedron of 4 generators in dimension 2>
    >>> len(triangle.vertices), triangle.rows
    (3, ((0, 0, 1), (0, 1, 0), (2, -1, -1)))
    """

    __module__ = "zerove"

    def __init__(
        self, description: Inequalities | Generators, run: RunOptions | None = None
    ) -> None:
        if not isinstance(description, Inequalities | Generators):
            raise TypeError("make a Polyhedron with from_inequalities(), from_points() or read()")
        super().__init__(description, run or _DEFAULT_RUN)

    @classmethod
    def from_inequalities(
        cls, A: Any, b: Any, A_eq: Any = None, b_eq: Any = None, *, as_written: bool = False
    ) -> Polyhedron:
        """Makes the polyhedron A·y ≤ b, A_eq·y = b_eq.

        The arguments are those of SciPy's `linprog`, but here a coordinate may be negative.

        Parameters
        ----------
        A, b : array_like of shapes (n, d) and (n,), or None
            The inequalities, with any entries and containers that `Arrangement` takes, except
            algebraic numbers.
        A_eq, b_eq : array_like of shapes (k, d) and (k,), optional
            The equations. They come after the inequalities in `rows`.
        as_written : bool, default False
            Takes the numbers exactly as they are: floats mean their binary values, and no question
            raises `RoundingError`.

        Returns
        -------
        Polyhedron
            The polyhedron. Nothing is computed yet.

        Examples
        --------
        >>> import zerove
        >>> zerove.Polyhedron.from_inequalities([[-1, 0], [0, -1]], [0, 0], [[1, 1]], [2]).rows
        ((0, 1, 0), (0, 0, 1), (2, -1, -1))
        """
        description = Inequalities.of(A, b, A_eq, b_eq, as_written)
        algebraic.require_rational(description.hyperplanes, "a polyhedron")
        return cls(description)

    @classmethod
    def from_points(
        cls, points: Any, rays: Any = (), lines: Any = (), *, as_written: bool = False
    ) -> Polyhedron:
        """Makes the convex hull of some points, plus the cone of some rays and the span of lines.

        Parameters
        ----------
        points : array_like of shape (n, d)
            The points, with any entries and containers that `Arrangement` takes, except algebraic
            numbers. If there are rays or lines but no point, the origin is the only point.
        rays, lines : array_like of shapes (r, d) and (l, d), optional
            The directions in which the hull is unbounded one way, and both ways.
        as_written : bool, default False
            Takes the numbers exactly as they are: floats mean their binary values, and no question
            raises `RoundingError`.

        Returns
        -------
        Polyhedron
            The hull. Nothing is computed yet.

        Examples
        --------
        >>> import zerove
        >>> zerove.Polyhedron.from_points([[1]], rays=[[1]]).rows
        ((-1, 1),)
        """
        return cls(Generators.of(points, rays, lines, as_written))

    @classmethod
    def read(cls, path: Readable, *, as_written: bool = False) -> Polyhedron:
        """Reads inequalities from an .ine, or points, rays and lines from an .ext.

        Parameters
        ----------
        path : str, path-like or binary stream
            The file, which may be compressed with gzip. A stream is read to its end.
        as_written : bool, default False
            Takes the numbers as meant exactly, so that no question raises `RoundingError`.

        Returns
        -------
        Polyhedron
            The polyhedron, in the file's own description.

        Examples
        --------
        >>> import io, zerove
        >>> zerove.Polyhedron.read(io.BytesIO(b"V-representation begin 2 2 integer 1 0 1 3 end"))
        <Polyhedron of 2 generators in dimension 1>
        """
        with stream_of(path) as (stream, name):
            return cls(reading.read(stream, name, as_written, jobs=None)[0])

    @property
    def dimension(self) -> int:
        """The dimension d of the space."""
        return self._description.dimension

    @property
    def rows(self) -> tuple[tuple[int | Fraction, ...], ...]:
        """The inequalities b + a·y ≥ 0 as rows (b, a1, …, ad), just as they were given.

        For a hull, they are its equations and then its facets, in coprime integers.
        """
        return self._inequalities.hyperplanes.rows

    @property
    def linearity(self) -> tuple[int, ...]:
        """The rows that are equations, numbered from 1."""
        return self._inequalities.linearity

    @property
    def vertices(self) -> Vectors:
        """The vertices, as tuples of Fractions. Those of a hull keep the order of its points.

        If there are `lines`, these are the vertices of the section orthogonal to them.
        """
        return self._listing.vertices

    @property
    def rays(self) -> Vectors:
        """The extreme directions in which it is unbounded one way, in coprime integers."""
        return self._listing.rays

    @property
    def lines(self) -> Vectors:
        """A basis of the directions in which it is unbounded both ways."""
        return self._listing.lines

    @property
    def incidence(self) -> tuple[tuple[int, ...], ...]:
        """For each vertex, the `rows` through it, numbered from 1."""
        if isinstance(self._description, Generators):
            return tuple([tuple([i + 1 for i in x.incidence]) for x in self._vertices_on_facets])
        if self.vertices and not self._listing.incidence:
            # `_listing` was refused the incidence, so this search raises the RoundingError.
            return self._searched(incidence=True).incidence
        return self._listing.incidence

    @property
    def is_empty(self) -> bool:
        """Whether it has no point."""
        return self._is_empty

    @property
    def is_bounded(self) -> bool:
        """Whether it is a polytope. The empty set is one."""
        if isinstance(given := self._description, Generators):
            return not any(any(row) for row in integer_rows(given.rows) if not row[0])
        _rounding.check_boundedness(given, self._system.is_empty)
        return self._system.is_bounded

    @property
    def affine_dimension(self) -> int:
        """The dimension of the smallest flat that contains it, or -1 if it is empty."""
        return self._affine_dimension

    @property
    def interior_point(self) -> tuple[Fraction, ...] | None:
        """A point of its relative interior, or None if it is empty."""
        if isinstance(self._description, Inequalities):
            # Rounding that changes the dimension also changes which points are interior.
            return fractions(self._system.interior_point) if self.affine_dimension >= 0 else None
        if self.is_empty:
            return None
        # This is a combination of all generators with positive weights, so it is interior in
        # whichever dimension they span.
        weight, *sums = map(sum, zip(*self._description.rows))
        return tuple([Fraction(x, weight or 1) for x in sums])

    def inequalities(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Returns the rows that are not equations, as A·y ≤ b in doubles.

        Returns
        -------
        A, b : ndarray of shapes (n, d) and (n,)
            Each row is scaled so that the largest entry in A is 1 or -1, and is then rounded.

        Examples
        --------
        >>> import zerove
        >>> A, b = zerove.facets([[0, 0], [4, 0], [0, 1]]).inequalities()
        >>> A.tolist(), b.tolist()
        ([[0.0, -1.0], [-1.0, 0.0], [0.25, 1.0]], [0.0, 0.0, 1.0])
        """
        return self._in_doubles(are_equations=False)

    def equations(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Returns the rows of the `linearity`, as A·y = b in doubles.

        Returns
        -------
        A, b : ndarray of shapes (k, d) and (k,)
            The rows are scaled as those of `inequalities` are.

        Examples
        --------
        >>> import zerove
        >>> A, b = zerove.facets([[0, 1], [4, 1]]).equations()
        >>> A.tolist(), b.tolist()
        ([[0.0, 1.0]], [1.0])
        """
        return self._in_doubles(are_equations=True)

    def __and__(self, other: Polyhedron) -> Polyhedron:
        if not self._goes_with(other):
            return NotImplemented
        return self._combined_with(other, intersection.intersection(self, other))

    def __add__(self, other: Polyhedron) -> Polyhedron:
        if not self._goes_with(other):
            return NotImplemented
        found = minkowski_sum.of(self, other)
        result = self._combined_with(other, found.description)
        if found.extreme_points:
            result._extreme_points = found.extreme_points
        if found.facets:
            result._unchecked_inequalities = found.facets
        return result

    def __sub__(self, other: Polyhedron) -> Polyhedron:
        if not self._goes_with(other):
            return NotImplemented
        return self._combined_with(other, intersection.difference(self, other))

    def __contains__(self, point: Any) -> bool:
        coordinates, origin = self._vector(point, "the point")
        return Polyhedron(Generators([(1, *coordinates)], self.dimension, (), origin)) <= self

    def __le__(self, other: Polyhedron) -> bool:
        if not self._goes_with(other):
            return NotImplemented
        return containment.is_subset(self, other)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Polyhedron):
            return NotImplemented
        return self.dimension == other.dimension and containment.are_equal(self, other)

    def __bool__(self) -> bool:
        return not self.is_empty

    def __hash__(self) -> int:
        return hash(self.dimension)  # Nothing else that equal sets share is quick to find.

    def __reduce__(self) -> tuple[Any, ...]:
        given = self._description
        plain = replace(given, rows=list(given.rows)) if isinstance(given, Generators) else given
        return type(self), (plain, self._run), {"_inherited_tolerance": self._inherited_tolerance}

    def __repr__(self) -> str:
        return f"<Polyhedron {self._size_in_words()}>"

    def _repr_html_(self) -> str:
        """Shows the description, and the vertices' number only if they have been found already."""
        given, found = self._description, ""
        if listing := vars(self).get("_listing"):
            counts = zip(map(len, listing), ("vertex", "ray", "line"))
            found = (
                f"It has {', '.join(counted(n, noun) for n, noun in counts if n) or 'no point'}."
            )
        return notebook.summary(
            "Polyhedron", self._size_in_words(), given.name, given.excerpt(), found
        )

    # All below is private to zerove.

    def _size_in_words(self) -> str:
        noun = "row" if isinstance(self._description, Inequalities) else "generator"
        return f"of {counted(len(self._description.rows), noun)} in dimension {self.dimension}"

    def _goes_with(self, other: object) -> bool:
        """Says whether the other operand is a polyhedron, and refuses one of another dimension."""
        if isinstance(other, Polyhedron) and other.dimension != self.dimension:
            raise InputError(f"the dimensions differ: {self.dimension} and {other.dimension}")
        return isinstance(other, Polyhedron)

    def _combined_with(self, other: Polyhedron, result: Inequalities | Generators) -> Polyhedron:
        return self._derived(result, tolerance=other._operand.tolerance)

    def _vector(
        self, values: Any, where: str, as_written: bool = False
    ) -> tuple[tuple[Number, ...], Origin]:
        """Converts a point or an objective that a caller gives for this polyhedron."""
        origin = self._description.origin
        return interpretation.vector(values, where, self.dimension, origin, as_written)

    @cached_property
    def _listing(self) -> Listing:
        if isinstance(self._description, Generators):
            found = self._extreme_points
            return Listing.of(found.vertices, found.rays, found.lines)
        try:
            return self._searched(incidence=True)
        except RoundingError:  # A near miss may decide only the incidence.
            return self._searched(incidence=False)

    def _searched(self, incidence: bool) -> Listing:
        assert isinstance(self._description, Inequalities)
        return listing.of_inequalities(self._description, self._run, incidence)

    @cached_property
    def _vertices_on_facets(self) -> list[Point]:
        """The vertices of a hull, each with the rows through it."""
        rows = list(enumerate(integer_rows(self.rows)))
        vertices = self._extreme_points.vertices
        return [Point(x, tuple([i for i, row in rows if not dot(row, x)])) for x in vertices]

    @cached_property
    def _is_empty(self) -> bool:
        if isinstance(given := self._description, Generators):
            return not len(given.rows)
        _rounding.check_emptiness(given, self._system.is_empty)
        return self._system.is_empty

    @cached_property
    def _affine_dimension(self) -> int:
        if isinstance(given := self._description, Inequalities):
            found = self._system.affine_dimension
        else:
            found = -1 if self.is_empty else self.dimension - len(self._hull.equations)
        _rounding.check_dimension(given, found)
        return found

    def _in_doubles(self, are_equations: bool) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        import numpy as np

        equations = set(self.linearity)
        rows = enumerate(integer_rows(self._inequalities.rows), 1)
        chosen = [row for i, row in rows if (i in equations) == are_equations]
        array = np.array(in_doubles(chosen), dtype=np.float64).reshape(-1, self.dimension + 1)
        return 0.0 - array[:, 1:], array[:, 0].copy()  # Unlike a negation, this gives no −0.0.
