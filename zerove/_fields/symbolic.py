"""Makes SymPy's numbers. They are built from parsed trees, so SymPy never reads any text."""

from functools import lru_cache
from typing import Any

from zerove_formats.algebraic import Entry, Expression

from .._support import require


def load() -> Any:
    """Imports SymPy, which takes far longer than a small search, and so is done only on demand."""
    return require("sympy", "algebraic")


@lru_cache(maxsize=4096)
def number(entry: Entry) -> Any:
    sympy = load()
    if not isinstance(entry, Expression):
        return sympy.Rational(entry.numerator, entry.denominator)
    operands = list(map(number, entry.operands))
    if operation := {"+": sympy.Add, "*": sympy.Mul, "^": sympy.Pow}.get(entry.operation):
        return operation(*operands)
    return getattr(sympy, entry.operation)(operands[0] * sympy.pi)
