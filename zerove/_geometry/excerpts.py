"""Writes the first few rows of an arrangement or a polyhedron as formulas, for a summary.

Only those rows are touched, so the time does not depend on how many there are.
"""

from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import Any

from zerove_formats.algebraic import Expression

from .._support import abridged, notebook

_MOST_TERMS = 6
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")

_Rows = Sequence[Sequence[Any]]


def _cut_short(words: list[str], rest: str) -> list[str]:
    return words if len(words) <= _MOST_TERMS else [*words[: _MOST_TERMS - 2], rest, words[-1]]


def _term(column: int, entry: Any) -> str:
    """Returns a term of b + a·y with its sign, as in "− 3 y₂"."""
    name = f"y{column}".translate(_SUBSCRIPTS) if column else ""
    if isinstance(entry, Expression):
        return f"+ ({entry}) {name}".rstrip()
    size = "" if abs(entry) == 1 and name else abridged(abs(entry))
    return " ".join(filter(None, ["−" if entry < 0 else "+", size, name]))


def of_hyperplanes(rows: _Rows, relation: str, linearity: Collection[int] = ()) -> list[str]:
    """Writes each row with the `relation` to 0, or as an equation if it is in the linearity."""

    def formula(number: int) -> str:
        row = rows[number - 1]
        terms = _cut_short([_term(j, x) for j, x in enumerate(row) if x], "+ …")
        form = " ".join(terms).removeprefix("+ ") or "0"
        form = f"−{form[2:]}" if form.startswith("− ") else form
        return f"{form} {'=' if number in linearity else relation} 0"

    return notebook.first_lines(len(rows), formula)


def of_generators(rows: _Rows, linearity: Collection[int]) -> list[str]:
    def vector(number: int) -> str:
        row = rows[number - 1]
        kind = "point" if row[0] else "line" if number in linearity else "ray"
        entries = [abridged(Fraction(x, row[0] or 1)).replace("-", "−") for x in row[1:]]
        listed = ", ".join(_cut_short(entries, "…"))
        return f"{kind} {'≈ ' * ('≈' in listed)}({listed.replace('≈', '')})"

    return notebook.first_lines(len(rows), vector)
