"""Finds one real number field that holds some expressions, and the value of each."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import partial
from math import lcm

from zerove_formats import limits
from zerove_formats.algebraic import TRIGONOMETRIC, Entry, Expression
from zerove_formats.budgets import ImpliedDigits
from zerove_formats.errors import quoted

from .._support import InputError
from . import extensions
from .library import flint
from .monomials import simplified_root, small_factors
from .number_field import Element, NumberField, Vector, height, rational

# One coefficient of a number may have this many bits, and all together ten times as many.
_MOST_BITS = 4 * limits.DIGITS
_TOO_LONG = f"written in the field, its value {limits.TOO_LONG}"
_TOO_HIGH = f"adding this number would raise the field's degree above the limit of {limits.DEGREE}"
# Euler's φ(n) is at least √(n/2). So the cosine of a greater order has too high a degree.
_MOST_ORDER = 8 * limits.DEGREE**2
# To find a root that the field has already, an algebra of at most this degree is built.
_MOST_TRIAL_DEGREE = 3 * limits.DEGREE
# This maps n to cos(2π/n), where that is rational.
_RATIONAL_COSINES: dict[int, int | Fraction] = {1: 1, 3: Fraction(-1, 2), 4: 0}


class _Extended(Exception):
    """The field has grown, so the intermediate values of an expression are out of date."""


def _cosine_turn(turn: Fraction) -> tuple[int, Fraction]:
    """Writes cos(2π·turn) as ±cos(2π·t), with the least denominator. Returns the sign and t."""
    return (-1, (turn + Fraction(1, 2)) % 1) if turn.denominator % 4 == 2 else (1, turn % 1)


def _turns(call: Expression) -> list[Fraction]:
    """Returns the turns whose cosines make up a cos, sin or tan. tan x is sin 2x / (1 + cos 2x)."""
    turn = Fraction(call.operands[0]) / 2
    if call.operation == "tan":
        return [Fraction(1, 4) - 2 * turn, 2 * turn]
    return [turn if call.operation == "cos" else Fraction(1, 4) - turn]


def _calls(entry: Entry) -> Iterator[Expression]:
    """Yields each cos, sin and tan within an entry."""
    if isinstance(entry, Expression):
        if entry.operation in TRIGONOMETRIC:
            yield entry
        for operand in entry.operands:
            yield from _calls(operand)


@contextmanager
def _refusing(expression: Expression) -> Iterator[None]:
    """Adds the expression and its place to the cause of a ValueError."""
    try:
        yield
    except ValueError as error:
        start = f"{expression.where}: " if expression.where else ""
        raise InputError(f"{start}{quoted(expression.text)}: {error}") from None


class Evaluation:
    """Evaluates entries in one `field`, or raises InputError for the first that has no real value.

    The field starts with the cosine that generates all angles, and gains a root whenever it lacks
    one. Its polynomial is likely to have a root modulo a prime that is 1 modulo `conductor`.
    """

    def __init__(self, entries: Iterable[Entry]) -> None:
        expressions = list(dict.fromkeys(x for x in entries if isinstance(x, Expression)))
        self._order, self._implied = 1, ImpliedDigits()
        for expression in expressions:
            with _refusing(expression):
                self._make_room_for_angles(expression)
        # Without any angle the field is Q, for which the order 4 gives the simplest α, which is 0.
        self.field, self._cosines = extensions.cosine_field(max(self._order, 4))
        self.conductor = self._order
        self._offset = self.field.zero  # The field's α without the latest root.
        self._values: dict[Entry, Element] = {}
        self._roots: dict[tuple[str, int], Element] = {}  # The key has the radicand and the index.
        for expression in expressions:
            with _refusing(expression):
                while expression not in self._values:
                    try:
                        self.value(expression)
                    except _Extended:
                        continue

    def _make_room_for_angles(self, expression: Expression) -> None:
        for call in _calls(expression):
            for turn in _turns(call):
                order = _cosine_turn(turn)[1].denominator
                if order not in _RATIONAL_COSINES and self._order % order:
                    self._order = order = lcm(self._order, order)
                    if order > _MOST_ORDER or flint.fmpz(order).euler_phi() > 2 * limits.DEGREE:
                        raise ValueError(_TOO_HIGH)

    def rows(self, rows: Iterable[Iterable[Entry]]) -> list[Vector]:
        return [list(map(self.value, row)) for row in rows]

    def value(self, entry: Entry) -> Element:
        """Returns the value of a rational, or of one of the expressions that were given."""
        if (value := self._values.get(entry)) is None:
            if isinstance(entry, Expression):
                value = self._compute(entry)
                self._count_digits(entry, value)
            else:
                value = rational(entry)
            self._values[entry] = value
        return value

    def _count_digits(self, expression: Expression, value: Element) -> None:
        """Counts the digits of a value that neither its text nor the field's basis accounts for."""
        # Each character of the text may give seven bits. A few products of members of the basis may
        # give three times the bits of the longest member.
        if (bits := height(value) - 7 * len(expression.text)) > 3 * limits.FREE_DIGITS:
            bits -= 3 * max(map(height, self.field.basis))
            self._implied.add(bits * value.length() * 3 // 10)

    def _compute(self, expression: Expression) -> Element:
        operation, operands = expression.operation, expression.operands
        if operation == "^":
            return self._power(self.value(operands[0]), operands[1])
        if operation in TRIGONOMETRIC:
            first, *second = map(self._cosine, _turns(expression))
            return self._product(first, self._power(1 + second[0], -1)) if second else first
        total, *others = map(self.value, operands)
        for x in others:
            total = _checked(total + x) if operation == "+" else self._product(total, x)
        return total

    def _cosine(self, turn: Fraction) -> Element:
        sign, turn = _cosine_turn(turn)
        if turn.denominator in _RATIONAL_COSINES:
            return rational(sign * _RATIONAL_COSINES[turn.denominator])
        return sign * self._cosines[int(turn * self._order)] / 2

    def _product(self, x: Element, y: Element) -> Element:
        return _checked(self.field.reduced(x * y))

    def _power(self, base: Element, exponent: int | Fraction) -> Element:
        if not base and exponent:
            if exponent < 0:
                raise ValueError("division by zero")
            return base
        if exponent.denominator > 1 and self.field.sign(base) < 0:
            raise ValueError("a root needs a positive base, as complex numbers are not supported")
        for prime, times in small_factors(exponent.denominator):
            for _ in range(times):
                base = self._root(base, prime)
        if exponent < 0:  # The inverse's coordinates can be longer by a factor of the degree.
            growth = self.field.degree if base.degree() else 1
            _checked(flint.fmpq_poly(self.field.coordinates(base)), growth)
            base = self.field.inverse(base)
        value = self.field.one
        for bit in f"{abs(exponent.numerator):b}":
            value = self._product(value, value)
            value = self._product(value, base) if bit == "1" else value
        return value

    def _root(self, x: Element, index: int) -> Element:
        """Returns the positive root of a positive number, for a prime index."""
        # The root is a rational times that of an algebraic integer with small coordinates.
        content = self.field.content([x])
        top, bottom = int(content.p), int(content.q)
        _checked(rational(bottom), index)
        outside, inside, power = simplified_root(top * bottom ** (index - 1), index)
        radicand = x / content * inside ** (index // power)
        if radicand == 1:
            return rational(Fraction(outside, bottom))
        key = self.field.text(radicand), index
        if key not in self._roots:
            self._adjoin(radicand, key)
        return self._roots[key] * outside / bottom

    def _adjoin(self, radicand: Element, key: tuple[str, int]) -> None:
        """Puts a root into `_roots`, and raises _Extended if the field had to grow for it."""
        field, (text, index) = self.field, key
        pure = _as_root_of_an_integer(field, radicand)
        if pure and (known := _in_the_basis(field, pure[0], index * pure[1])):
            self._roots[key] = known
            return
        has_room = field.degree * index <= limits.DEGREE
        if not has_room and not extensions.may_be_a_power(field, radicand, index, self._order):
            raise ValueError(_TOO_HIGH)
        if field.degree * index > _MOST_TRIAL_DEGREE:
            raise ValueError(_TOO_HIGH)
        adjoined = extensions.adjoin(field, radicand, index, self._offset)
        if adjoined.modulus.degree() == field.degree:
            self._roots[key] = extensions.in_the_same_field(adjoined)
            return
        if not has_room:
            raise ValueError(_TOO_HIGH)

        moved = partial(extensions.images, extensions.embedding(adjoined, field.degree))
        basis, monomials = moved(field.basis), list(field.monomials)
        for j in range(1, index):
            basis += [x * adjoined.y % adjoined.modulus for x in basis[-field.degree :]]
            for monomial in field.monomials:
                if pure:
                    monomials.append(monomial.times_root(pure[0], Fraction(j, index * pure[1])))
                else:
                    monomials.append(monomial.times_nested_root(text, Fraction(j, index)))
        if index == 2 and radicand.degree() == 0 and radicand[0] < _MOST_ORDER:
            self.conductor = lcm(self.conductor, 4 * int(radicand[0]))
        self.field = NumberField(adjoined.modulus, adjoined.gamma, basis, monomials)
        self._cosines, self._offset = moved(self._cosines), adjoined.offset
        self._values = dict(zip(self._values, moved(list(self._values.values()))))
        self._roots = dict(zip(self._roots, moved(list(self._roots.values()))))
        self._roots[key] = adjoined.y
        raise _Extended


def _checked(x: Element, growth: int = 1) -> Element:
    """Returns x, or raises ValueError if it is too long, or would be after the next operation.

    `growth` is the factor by which the next operation may lengthen each coefficient.
    """
    bits = height(x)
    if bits * growth > _MOST_BITS or bits * max(x.length(), growth**2) > 10 * _MOST_BITS:
        raise ValueError(_TOO_LONG)
    return x


def _in_the_basis(field: NumberField, radicand: int, index: int) -> Element | None:
    """Returns a root of an integer, if it is plainly a multiple of a member of the basis."""
    outside, *inside = simplified_root(radicand, index)
    for x, monomial in zip(field.basis, field.monomials):
        if monomial.is_root_of_an_integer and [monomial.radicand, monomial.order] == inside:
            return x * outside / monomial.factor
    return None


def _as_root_of_an_integer(field: NumberField, x: Element) -> tuple[int, int] | None:
    """Returns (m, k) if the positive algebraic integer x is written as a multiple of m^(1/k)."""
    terms = [(c, monomial) for c, monomial in zip(field.coordinates(x), field.monomials) if c]
    if len(terms) > 1 or not terms[0][1].is_root_of_an_integer:
        return None
    coordinate, monomial = terms[0]
    _checked(rational(int(coordinate)), monomial.order)
    return (int(coordinate) * monomial.factor) ** monomial.order * monomial.radicand, monomial.order
