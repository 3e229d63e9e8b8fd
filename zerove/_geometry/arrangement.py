"""An arrangement of hyperplanes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from fractions import Fraction
from typing import Any, SupportsIndex

from zerove_formats import rationalize
from zerove_formats.algebraic import Expression
from zerove_formats.numbers import Number
from zerove_formats.origins import Origin

from .._support import InputError, counted, notebook
from . import algebraic, exact, excerpts
from .doubles import DoubleRows, is_array_of_doubles
from .interpretation import Interpretation


class Arrangement:
    """Hyperplanes in R^d, held as exact rows.

    The row (b, a1, …, ad) is the hyperplane b + a·y = 0, as in an .ine file. Where a polyhedron is
    asked for, the row is the inequality b + a·y ≥ 0. An arrangement cannot be changed. Two are
    equal if they have the same rows in the same order, the same linearity and the same dimension.

    Parameters
    ----------
    rows : array_like of shape (n, d + 1)
        Lists, a NumPy array, a DataFrame or a SciPy sparse matrix. An entry may be an integer, a
        Fraction, a Decimal, a string such as "1/3" or "0.1", or a float. If all floats print as
        short decimals, of up to 10 digits for doubles and 5 for float32, they mean those decimals.
        Otherwise they mean their binary values.
        With the extra "algebraic", an entry may also be a real algebraic number: a string such as
        "(1+sqrt(5))/2" or "cos(2*pi/7)", or such a number of SymPy's.
    linearity : iterable of int, optional
        The rows that are equations, numbered from 1. Every search is restricted to the flat where
        all of them hold, unless it is given `ignore_linearity=True`.
    dimension : int, optional
        The dimension d. It is needed only if there are no rows.
    as_written : bool, default False
        Takes the numbers exactly as they are: floats mean their binary values, and no question
        raises `RoundingError`.

    Raises
    ------
    InputError
        If an entry is not a finite real number, the rows differ in length, `linearity` names a row
        that does not exist, or `dimension` disagrees with the length of the rows.

    Examples
    --------
    >>> import zerove
    >>> zerove.Arrangement([["1/2", 1, 0], [0.25, 0, 1]]).rows
    ((Fraction(1, 2), 1, 0), (Fraction(1, 4), 0, 1))
    >>> zerove.Arrangement([[0.5, 1]]) == zerove.Arrangement([["1/2", 1]])
    True
    """

    _algebraic: algebraic.AlgebraicRows | None = None  # It is None if all numbers are rational.
    _name = ""  # The file that it was read from, which messages name.

    def __init__(
        self,
        rows: Any,
        *,
        linearity: Iterable[SupportsIndex] = (),
        dimension: SupportsIndex | None = None,
        as_written: bool = False,
    ) -> None:
        self._rows: tuple[tuple[Number, ...], ...] | DoubleRows
        if exact.is_matrix_of_ints(rows):
            self._rows = tuple(map(tuple, rows))
            self._origin = Origin.AS_WRITTEN if as_written else Origin.EXACT
        else:
            given = Interpretation(rows, as_written=as_written)
            self._origin, rows = given.origin, given.given(0)
            if doubles := given.in_doubles(rows):
                self._rows = doubles
            else:
                expressions: list[Expression] = []
                self._rows = tuple(exact.matrix(given.meant(0), "the arrangement", expressions))
                if expressions:
                    self._rows, self._algebraic = algebraic.evaluated(self._rows)
        self._dimension = _dimension_of(exact.width(self._rows, rows), dimension)
        self._linearity = _row_numbers(linearity, len(self._rows))

    @classmethod
    def from_equations(
        cls, A: Any, b: Any, *, linearity: Iterable[SupportsIndex] = (), as_written: bool = False
    ) -> Arrangement:
        """Makes the arrangement of the hyperplanes A·y = b. Their feasible side is A·y ≤ b.

        Parameters
        ----------
        A : array_like of shape (n, d)
            The normals. The entries and containers may be any that `Arrangement` takes.
        b : array_like of shape (n,), (n, 1) or (1, n)
            The right-hand sides.
        linearity : iterable of int, optional
            The rows that are equations, numbered from 1.
        as_written : bool, default False
            Takes the numbers exactly as they are: floats mean their binary values, and no question
            raises `RoundingError`.

        Returns
        -------
        Arrangement
            The arrangement with the rows (b, -a1, …, -ad).

        Raises
        ------
        InputError
            If an entry is not a finite real number, or the shapes do not fit.

        Examples
        --------
        >>> import zerove
        >>> zerove.Arrangement.from_equations([[1, 3], [5, 1]], [4, 5]).rows
        ((4, -1, -3), (5, -5, -1))
        """
        given = Interpretation(A, b, as_written=as_written)
        A, b = given.given(0), given.given(1)
        fit = is_array_of_doubles(A) and is_array_of_doubles(b, axes=1) and len(A) == len(b)
        if fit and (doubles := given.in_doubles(A, b, negate=True)):
            numbers = _row_numbers(linearity, len(doubles))
            return of_exact_rows(doubles, doubles.width - 1, numbers, given.origin)
        rows = rows_of_a_system(given, 0, ("A", "b"))
        dimension = len(rows[0]) - 1 if rows else exact.width(rows, A)
        arrangement = cls(rows, linearity=linearity, dimension=dimension)
        arrangement._origin = given.origin
        return arrangement

    def rationalized(self, tolerance: Any = 1e-12) -> Arrangement:
        """Replaces each entry by the simplest fraction near it, which undoes a small rounding.

        This helps where simple fractions were meant, as with 1/3 in a float. It cannot bring back
        irrational numbers, such as those of a rotation.

        Parameters
        ----------
        tolerance : number, default 1e-12
            The largest change that is allowed in an entry, as a share of its scale. That of a
            coefficient is the largest coefficient of its row.

        Returns
        -------
        Arrangement
            A new arrangement, with the changed rows and the same linearity.

        Raises
        ------
        InputError
            If the tolerance is not a number that is at least 0 and below 1, or if an entry is near
            no simple fraction.

        Examples
        --------
        >>> import zerove
        >>> zerove.Arrangement([[0.1, 1 / 3, 1e-17]]).rationalized().rows
        ((Fraction(1, 10), Fraction(1, 3), 0),)
        """
        algebraic.require_rational(self, "rationalized()")
        share = exact.number(tolerance, "`tolerance`")
        try:
            rows = rationalize.rows(self._rows, rationalize.checked_tolerance(share))
        except ValueError as error:
            raise InputError(str(error)) from None
        origin = self._origin if self._origin is Origin.AS_WRITTEN else Origin.FRACTIONS
        return of_exact_rows(map(tuple, rows), self._dimension, self._linearity, origin)

    @property
    def rows(self) -> tuple[tuple[int | Fraction, ...], ...]:
        """The rows (b, a1, …, ad). A whole number is an int, and any other rational a Fraction.

        An entry that was given as an algebraic expression is one of SymPy's numbers.
        """
        if self._algebraic:
            return self._algebraic.in_sympy
        return self._rows.all if isinstance(self._rows, DoubleRows) else self._rows

    @property
    def dimension(self) -> int:
        """The dimension d of the space."""
        return self._dimension

    @property
    def linearity(self) -> tuple[int, ...]:
        """The rows that are equations, numbered from 1, in ascending order."""
        return self._linearity

    def _value(self) -> tuple[object, ...]:
        return self._dimension, self._linearity, self._algebraic or self.rows

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Arrangement):
            return NotImplemented
        return self._value() == other._value()

    def __hash__(self) -> int:
        return hash(self._value())

    def __repr__(self) -> str:
        rows = "1 row" if len(self._rows) == 1 else f"{len(self._rows)} rows"
        return f"<Arrangement of {rows} in dimension {self._dimension}>"

    def _repr_html_(self) -> str:
        facts = f"of {counted(len(self._rows), 'row')} in dimension {self._dimension}"
        lines = excerpts.of_hyperplanes(self._rows, "=")
        flat = f"The linearity has {counted(len(self._linearity), 'row')}."
        return notebook.summary(
            "Arrangement", facts, self._name, lines, flat * bool(self._linearity)
        )


def of_exact_rows(
    rows: Iterable[tuple[Number, ...]],
    dimension: int,
    linearity: Iterable[int] = (),
    origin: Origin = Origin.EXACT,
    name: str = "",
) -> Arrangement:
    """Makes an arrangement of rows that zerove has made or read, and that need no second check."""
    arrangement = Arrangement.__new__(Arrangement)
    arrangement._rows = rows if isinstance(rows, DoubleRows) else tuple(rows)
    arrangement._dimension, arrangement._linearity = dimension, tuple(linearity)
    arrangement._origin, arrangement._name = origin, name
    return arrangement


def taken_exactly(arrangement: Arrangement, reverse: bool = False) -> Arrangement:
    """Returns a copy of rational rows that is not probed for rounding, in either order."""
    rows, linearity = lazy_rows(arrangement), arrangement.linearity
    if reverse:
        rows, linearity = rows[::-1], tuple([len(rows) + 1 - i for i in reversed(linearity)])
    return of_exact_rows(
        rows, arrangement.dimension, linearity, Origin.AS_WRITTEN, arrangement._name
    )


def rows_of_a_system(
    given: Interpretation, at: int, names: tuple[str, str]
) -> list[tuple[Any, ...]]:
    """Returns the rows (b, -a) for the matrix A at this position, and the vector b after it."""
    normals = exact.matrix(given.meant(at), names[0], [])
    constants = exact.row_or_column(given.meant(at + 1), names[1], [])
    if len(normals) != len(constants):
        in_A, in_b = counted(len(normals), "row"), counted(len(constants), "entry")
        raise InputError(f"{names[0]} has {in_A}, and {names[1]} has {in_b}")
    return [(c, *(-x for x in a)) for a, c in zip(normals, constants)]


def name_of(arrangement: Arrangement) -> str:
    return arrangement._name


def origin_of(arrangement: Arrangement) -> Origin:
    """Returns how the numbers were given, which tells whether they may be rounded ones."""
    return arrangement._origin


def lazy_rows(arrangement: Arrangement) -> Sequence[tuple[Number, ...]]:
    """Returns the rows. If they came from an array of floats, they are still DoubleRows."""
    return arrangement._rows


def _row_numbers(linearity: Iterable[SupportsIndex], row_count: int) -> tuple[int, ...]:
    """Checks that `linearity` names rows that exist, and returns each of them once, in order."""
    if type(linearity) is tuple and not linearity:
        return ()
    if isinstance(linearity, Set | Mapping):  # `exact` refuses these, since they have no order.
        linearity = list(linearity)
    linearity = exact.items(linearity, "linearity")
    if any(map(_has_truth_value, linearity)):
        raise InputError(
            "linearity takes the numbers of rows, from 1, and not True or False for each row;"
            " for a mask, give numpy.flatnonzero(mask) + 1"
        )
    numbers = exact.row_or_column(linearity, "linearity")
    for number in numbers:
        if number.denominator != 1 or not 1 <= number <= row_count:
            raise InputError(f"linearity row {number} is not among rows 1 to {row_count}")
    return tuple(sorted(set(map(int, numbers))))


def _has_truth_value(value: Any) -> bool:
    if exact.is_sequence(value):
        return any(map(_has_truth_value, exact.items(value, "linearity")))
    return isinstance(value.item() if hasattr(value, "item") else value, bool)


def _dimension_of(width: int | None, given: SupportsIndex | None) -> int:
    """Returns the dimension, from the rows' `width` or as it was `given`. The two must agree."""
    if given is not None:
        dimension = exact.number(given, "the dimension")
    elif width is not None:
        dimension = width - 1
    else:
        raise InputError("an arrangement without rows needs its dimension")
    if dimension.denominator != 1:
        raise InputError(f"the dimension must be a whole number, not {dimension}")
    if width not in (None, dimension + 1):
        raise InputError(f"rows in dimension {dimension} cannot have {width} entries")
    if dimension < 1 and width is None:
        raise InputError(f"the dimension must be at least 1, not {dimension}")
    if dimension < 1:
        raise InputError("a row needs a constant and at least one coefficient")
    return int(dimension)
