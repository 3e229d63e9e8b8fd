"""Algebraic numbers as they are written: sums, products, rational powers, cos, sin and tan.

An expression here is only a tree with its text. `zerove._fields` finds its value, and so notices a
division by zero or the root of a negative number. Whatever is plainly rational stays a Number.
"""

from __future__ import annotations

from fractions import Fraction
from itertools import accumulate
from math import log10
from typing import Any

from . import limits, numbers
from .numbers import Number

TRIGONOMETRIC = ("cos", "sin", "tan")


class Expression:
    """One operation on its operands. Two expressions are equal if they have the same `text`.

    operation        operands
    "+"              the terms
    "*"              a rational, and then the other factors
    "^"              the base, and a rational exponent
    cos, sin, tan    the angle as a rational multiple of pi
    """

    __slots__ = ("operands", "operation", "size", "text", "where")

    def __init__(
        self, operation: str, operands: tuple[Any, ...], text: str, where: str = ""
    ) -> None:
        self.operation, self.operands, self.text = operation, operands, text
        self.size: int = sum(x.size if isinstance(x, Expression) else 1 for x in operands)
        self.where = where  # The place in the input, with which a refusal of its value starts.
        if self.size > limits.NUMBERS_IN_AN_EXPRESSION:
            most = limits.NUMBERS_IN_AN_EXPRESSION
            raise ValueError(f"an expression has more than the limit of {most:,} numbers")

    def __str__(self) -> str:
        return self.text

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Expression) and self.text == other.text

    def __hash__(self) -> int:
        return hash(self.text)

    def __neg__(self) -> Entry:
        return located(self * -1, self.where)

    def __add__(self, other: Entry) -> Entry:
        return _sum(self, other)

    def __radd__(self, other: Number) -> Entry:
        return _sum(other, self)

    def __mul__(self, other: Entry) -> Entry:
        (a, ours), (b, theirs) = _factors(self), _factors(other)
        return _product(numbers.checked(a * b), ours + theirs)

    __rmul__ = __mul__


Entry = Number | Expression


def show(entry: Entry) -> str:
    return entry.text if isinstance(entry, Expression) else numbers.show(entry)


def located(entry: Entry, where: str) -> Entry:
    """Returns the entry, marked with its place in the input if it is an expression."""
    if isinstance(entry, Expression):
        return Expression(entry.operation, entry.operands, entry.text, where)
    return entry


def estimated_digits(entry: Entry) -> float:
    """Estimates how many digits the entry has once it is multiplied out, if nothing cancels."""
    if not isinstance(entry, Expression):
        return log10(max(abs(entry.numerator), entry.denominator))
    if entry.operation in TRIGONOMETRIC:
        return log10(2)
    if entry.operation == "^":
        return estimated_digits(entry.operands[0]) * abs(float(entry.operands[1]))
    digits = list(map(estimated_digits, entry.operands))
    return sum(digits) if entry.operation == "*" else max(digits) + log10(len(digits))


def check_nesting(text: str) -> None:
    if text.count("(") > limits.NESTING:
        depths = accumulate(1 if x == "(" else -1 for x in text if x in "()")
        if max(depths) > limits.NESTING:
            raise ValueError(f"brackets nest deeper than the limit of {limits.NESTING}")


def _is(entry: Entry, operation: str) -> bool:
    return isinstance(entry, Expression) and entry.operation == operation


def _terms(entry: Any) -> tuple[Entry, ...]:
    terms: tuple[Entry, ...] = entry.operands if _is(entry, "+") else (entry,)
    return terms


def _sum(left: Entry, right: Entry) -> Entry:
    if left == 0 or right == 0:
        return right if left == 0 else left
    first, second = show(left), show(right)
    text = first + second if second.startswith("-") else f"{first}+{second}"
    return Expression("+", _terms(left) + _terms(right), text)


def _factors(entry: Entry) -> tuple[Number, tuple[Expression, ...]]:
    """Splits an entry into its rational factor and its other factors."""
    if not isinstance(entry, Expression):
        return entry, ()
    return (entry.operands[0], entry.operands[1:]) if _is(entry, "*") else (1, (entry,))


def _product(rational: Number, factors: tuple[Expression, ...]) -> Expression:
    """Makes a product. A factor 0 is kept, since the other factors may still be refused."""
    if rational == 1 and len(factors) == 1:
        return factors[0]
    above = [numbers.show(abs(rational.numerator))] if abs(rational.numerator) != 1 else []
    below = [numbers.show(rational.denominator)] if rational.denominator != 1 else []
    for factor in factors:
        if _is(factor, "^") and factor.operands[1] == -1:
            below.append(_bracketed(factor.operands[0]))
        else:
            above.append(f"({factor})" if _is(factor, "+") else factor.text)
    text = "/".join([("-" if rational < 0 else "") + ("*".join(above) or "1"), *below])
    return Expression("*", (rational, *factors), text)


def _bracketed(entry: Entry) -> str:
    """Returns the text, in brackets unless it is a natural number or the value of a function."""
    text = show(entry)
    is_call = isinstance(entry, Expression) and (
        entry.operation in TRIGONOMETRIC or (_is(entry, "^") and entry.operands[1] * 2 == 1)
    )
    return text if text.isdigit() or is_call else f"({text})"


def power(base: Entry, exponent: Number) -> Entry:
    """Returns base^exponent, or raises ValueError if that is plainly impossible or too large."""
    if exponent == -1 and not isinstance(base, Expression) and base:
        return numbers.simplest(Fraction(base) ** -1)  # Unlike a division, this takes no gcd.
    if abs(exponent.numerator) > limits.POWER:
        raise ValueError(f"a power is above the limit of {limits.POWER:,}")
    if exponent.denominator > limits.DEGREE:
        raise ValueError(f"a root has a degree above the limit of {limits.DEGREE}")
    if not isinstance(base, Expression):
        if not base and exponent < 0:
            raise ValueError("division by zero")
        if exponent.denominator == 1:
            bits = max(abs(base.numerator), base.denominator).bit_length() - 1
            # A digit takes less than four bits.
            if bits * abs(exponent.numerator) > 4 * limits.DIGITS:
                raise ValueError(f"a number {limits.TOO_LONG}")
            return numbers.simplest(numbers.checked(Fraction(base) ** exponent.numerator))
    if exponent * 2 == 1:
        text = f"sqrt({show(base)})"
    elif exponent == -1:
        text = f"1/{_bracketed(base)}"
    else:
        text = f"{_bracketed(base)}^{_bracketed(exponent)}"
    return Expression("^", (base, exponent), text)


def trigonometric(function: str, multiple: Number) -> Expression:
    """Returns the cos, sin or tan of this multiple of pi."""
    top = {1: "pi", -1: "-pi"}.get(multiple.numerator) or f"{numbers.show(multiple.numerator)}*pi"
    bottom = f"/{numbers.show(multiple.denominator)}" if multiple.denominator > 1 else ""
    return Expression(function, (multiple,), f"{function}({top}{bottom})")
