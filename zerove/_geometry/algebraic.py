"""The rows of an arrangement that has irrational algebraic numbers, and how they are refused.

Only the functions that get such rows import `_fields`, so rational input does not pay for it.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import chain
from typing import Any, Protocol

from zerove_formats import expressions, numbers
from zerove_formats.algebraic import Entry, Expression, located
from zerove_formats.budgets import ImpliedDigits

from .._support import InputError, about

Rows = tuple[tuple[Any, ...], ...]

_ONLY_RATIONAL = "works only with rational numbers, and the input has algebraic ones"


class AlgebraicRows:
    """Rows as they were `written`, and their `values` in the field of `evaluation`.

    Two of these are equal if their values are, however those were written.
    """

    def __init__(self, written: Rows) -> None:
        from .._fields import Evaluation

        self.written = written
        self.evaluation = Evaluation(chain(*written))
        self.values = self.evaluation.rows(written)

    def __reduce__(self) -> tuple[Any, ...]:
        return AlgebraicRows, (self.written,)

    @cached_property
    def in_sympy(self) -> Rows:
        """The rows with SymPy's numbers in place of the expressions."""
        from .._fields import symbolic

        return tuple(
            tuple([symbolic.number(x) if isinstance(x, Expression) else x for x in row])
            for row in self.written
        )

    @cached_property
    def _approximations(self) -> tuple[int, ...]:
        """Integers that depend only on the values, and not on the field."""
        return tuple([self.evaluation.field.scaled_floor(x, 64) for x in chain(*self.values)])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, AlgebraicRows) or self._approximations != other._approximations:
            return False
        both = AlgebraicRows(self.written + other.written).values
        return both[: len(self.written)] == both[len(self.written) :]

    def __hash__(self) -> int:
        return hash(self._approximations)


def evaluated(rows: Rows) -> tuple[Rows, AlgebraicRows | None]:
    """Checks rows with expressions. If all values turn out rational, it returns those and None."""
    algebraic = AlgebraicRows(rows)
    if any(x.degree() > 0 for x in chain(*algebraic.values)):
        return rows, algebraic
    rationals = ([numbers.ratio(int(x[0].p), int(x[0].q)) for x in row] for row in algebraic.values)
    return tuple(map(tuple, rationals)), None


def entry(value: Any, where: str, implied: ImpliedDigits) -> Entry:
    """Converts the text of an expression, one of SymPy's numbers, or an Expression."""
    if isinstance(value, Expression):
        return value
    try:
        if not isinstance(value, str):
            if any(atom.is_Float for atom in value.atoms()):
                raise ValueError(f"{value} holds a Float; use SymPy's Rational, which is exact")
            value = str(value).replace("GoldenRatio", "((1+sqrt(5))/2)")
        return located(expressions.entry(value, implied), where)
    except ValueError as error:
        raise InputError(f"{where}: {error}") from None


def is_symbolic(value: object) -> bool:
    """Says whether a value is an Expression or one of SymPy's, without importing SymPy."""
    return isinstance(value, Expression) or hasattr(value, "as_coeff_Mul")


class _Arrangement(Protocol):
    _name: str
    _algebraic: AlgebraicRows | None

    @property
    def rows(self) -> Rows: ...


def rows_of(arrangement: _Arrangement) -> AlgebraicRows | None:
    """Returns an arrangement's algebraic rows, or None if all its numbers are rational."""
    return arrangement._algebraic


def as_written(arrangement: _Arrangement) -> Sequence[Sequence[Any]]:
    """Returns the rows in Numbers and Expressions, as the writers of files take them."""
    return found.written if (found := rows_of(arrangement)) else arrangement.rows


def require_rational(arrangement: _Arrangement, what: str) -> None:
    """Refuses an arrangement with algebraic numbers. `what` names the command or the option."""
    if rows_of(arrangement):
        raise InputError(about(arrangement._name, f"{what} {_ONLY_RATIONAL}"))
