"""A real number field Q(α): its arithmetic, its order, and the text and the double of a number."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, cmp_to_key
from math import inf, ldexp
from operator import mul
from typing import Any

from .._support import DOUBLE_OVERFLOW
from .generators import Generator, values_at
from .library import flint
from .monomials import Monomial

Element = Any  # A number is a flint.fmpq_poly in α, of lower degree than the field.
Vector = Sequence[Element]
Ball = tuple[float, float, float]

_FIRST_BITS = 128  # Enclosures start with this many bits after the point, which then double.
_SORTING_BITS = 64
_MOST_BITS_FOR_EUCLID = 4096  # A number with more in all its coefficients is inverted otherwise.
_HOUSE_BITS = 48  # A bound on a number's conjugates has about this many true bits.
# "Balls" in docs/internals/number-fields.md derives these.
_BALL_BITS = 104
_BALL_UNDERFLOW = 2.0**-1000


def rational(x: int | Fraction) -> Element:
    return flint.fmpq_poly([x.numerator], x.denominator)


def height(x: Element) -> int:
    """Returns the most bits that a coefficient has, over the common denominator."""
    return int(max(x.numer().height_bits(), x.denom().bit_length()))


def matrix_of(elements: Vector, degree: int) -> Any:
    """Returns the matrix whose columns are the coefficients of these polynomials."""
    return flint.fmpq_mat([[x[i] for x in elements] for i in range(degree)])


class NumberField:
    """The field Q(α), where the `generator` α is a real root of the monic polynomial `modulus`.

    Numbers are written in `basis`, a basis over Q of algebraic integers, which `monomials` names.
    Sums and differences need no method here, and a product must be `reduced`.
    """

    def __init__(
        self, modulus: Any, generator: Generator, basis: Vector, monomials: list[Monomial]
    ) -> None:
        self.modulus, self.generator = modulus, generator
        self.basis, self.monomials = basis, monomials
        self.degree: int = modulus.degree()
        self.zero, self.one = rational(0), rational(1)
        # These two are kept for each precision.
        self._powers: dict[int, list[int]] = {}
        self._conjugates: dict[int, list[Any]] = {}

    def reduced(self, x: Element) -> Element:
        return x % self.modulus

    def inverse(self, x: Element) -> Element:
        if x.degree() < 1:
            return self.one / x[0]
        if x.numer().height_bits() * self.degree < _MOST_BITS_FOR_EUCLID:
            return x.xgcd(self.modulus)[1]
        # Euclid's algorithm takes as long as for the longest possible inverse, while solving
        # equations stops at the true one. That is often a hundred times shorter.
        multiples, modulus = [x.numer()], self.modulus.numer()
        while len(multiples) < self.degree:
            multiples.append(multiples[-1].left_shift(1) % modulus)
        one = matrix_of([self.one * x.denom()], self.degree)
        return flint.fmpq_poly(matrix_of(multiples, self.degree).solve(one).entries())

    def key(self, x: Element) -> tuple[int, ...]:
        """Returns the denominator and the numerators of the coefficients, which identify x."""
        return (int(x.denom()), *map(int, x.numer().coeffs()))

    def squared_house(self, x: Element, places: int = 0) -> int:
        """Bounds the squared size of the number's conjugates, in units of 2^−places."""
        bits = _FIRST_BITS
        while True:
            with flint.ctx.workprec(bits):
                if bits not in self._conjugates:
                    self._conjugates[bits] = self.generator.conjugates()
                values = values_at(self._conjugates[bits][: None if x.degree() > 0 else 1], x)
                sizes = [value.abs_upper() for value in values]
                if all(size.is_finite() for size in sizes):
                    house = max(sizes)
                    if all(value.rad() * (1 << _HOUSE_BITS) <= house for value in values):
                        square = house**2 * (1 << places)
                        mantissa, exponent = map(int, square.upper().man_exp())
                        return mantissa << exponent if exponent > 0 else -(-mantissa >> -exponent)
            bits *= 2

    # The methods below write numbers.

    @cached_property
    def _to_basis(self) -> Any:
        return matrix_of(self.basis, self.degree).inv()

    def coordinates(self, x: Element) -> list[Any]:
        """Returns the rational coefficients of x in `basis`."""
        column = x.coeffs()
        column += [0] * (self.degree - len(column))
        return list((self._to_basis * flint.fmpq_mat(self.degree, 1, column)).entries())

    def content(self, vector: Vector) -> Element:
        """Returns the rational c > 0 for which vector / c has coprime integer coordinates."""
        together = flint.fmpq_poly([c for x in vector for c in self.coordinates(x)])
        return flint.fmpq(together.numer().content() or 1, together.denom())

    def primitive(self, vector: Vector) -> Vector:
        content = self.content(vector)
        return [x / content for x in vector]

    @cached_property
    def _names(self) -> list[tuple[int, str]]:
        return [(monomial.factor, monomial.text) for monomial in self.monomials]

    def text(self, x: Element) -> str:
        """Writes a number as a sum such as 1/2+sqrt(5)/2. Equal numbers get the same text."""
        terms = []
        for coordinate, (factor, name) in zip(self.coordinates(x), self._names):
            if coordinate:
                coefficient = coordinate * factor
                top, bottom = abs(coefficient.p), coefficient.q
                term = f"{top}*{name}" if name and top != 1 else name or str(top)
                terms += ["-" if coefficient < 0 else "+", term, f"/{bottom}" * (bottom != 1)]
        return "".join(terms).removeprefix("+") or "0"

    # The methods below use the order of the real numbers. Each refines an enclosure until that
    # decides. docs/internals/number-fields.md shows why each of them ends.

    def _scaled_powers(self, bits: int) -> list[int]:
        """Returns for each i below the degree an integer within 2 of 2^bits·α^i."""
        precision = 2 * bits
        while bits not in self._powers:
            with flint.ctx.workprec(precision):
                alpha = self.generator.value()
                balls = [alpha**i * (1 << bits) for i in range(self.degree)]
                if all(ball.rad() < 1 for ball in balls):
                    middles = [tuple(map(int, ball.mid().man_exp())) for ball in balls]
                    self._powers[bits] = [m << e if e > 0 else m >> -e for m, e in middles]
            precision *= 2
        return self._powers[bits]

    def enclosure(self, x: Element, bits: int) -> tuple[int, int, int]:
        """Returns (low, high, scale) such that low ≤ x·scale ≤ high. It is exact for a rational."""
        coefficients = list(map(int, x.numer().coeffs()))
        if len(coefficients) < 2:
            return sum(coefficients), sum(coefficients), int(x.denom())
        middle = sum(map(mul, coefficients, self._scaled_powers(bits)))
        error = 2 * sum(map(abs, coefficients))
        return middle - error, middle + error, int(x.denom()) << bits

    def sign(self, x: Element) -> int:
        bits = _FIRST_BITS
        while x:
            low, high, _ = self.enclosure(x, bits)
            if low > 0 or high < 0:
                return 1 if low > 0 else -1
            bits *= 2
        return 0

    def scaled_floor(self, x: Element, shift: int) -> int:
        """Returns the greatest integer that is at most 2^shift·x."""
        bits = _FIRST_BITS
        while True:
            low, high, scale = self.enclosure(x, bits)
            if (floor := (low << shift) // scale) == (high << shift) // scale:
                return floor
            bits *= 2

    def sort_key(self, x: Element) -> tuple[int, Any]:
        """Returns a key in the order of the numbers. Its first part nearly always decides."""
        return self.scaled_floor(x, _SORTING_BITS), self._exact_key(x)

    @cached_property
    def _exact_key(self) -> Any:
        return cmp_to_key(lambda x, y: self.sign(x - y))

    def ball(self, x: Element) -> Ball:
        """Returns two doubles and a radius, such that x is within that radius of their sum."""
        if not x:
            return 0.0, 0.0, 0.0
        bits = _FIRST_BITS
        while True:
            low, high, scale = self.enclosure(x, bits)
            if (high - low) << _BALL_BITS <= abs(low):
                break
            bits *= 2
        try:
            first = low / scale
        except OverflowError:
            return 0.0, 0.0, inf
        top, bottom = first.as_integer_ratio()
        second = (low * bottom - top * scale) / (scale * bottom)
        return first, second, ldexp(abs(first), 1 - _BALL_BITS) + _BALL_UNDERFLOW

    def nearest_doubles(self, point: Vector) -> list[float]:
        """Divides the point by its first entry, and rounds each other entry to the nearest double.

        Raises OverflowError if one is too large. Python rounds a quotient of integers correctly.
        """
        least, most, scale = self.enclosure(point[0], _FIRST_BITS)
        is_near_zero = least <= 0 <= most
        doubles = []
        for x in point[1:]:
            low, high, own_scale = self.enclosure(x, _FIRST_BITS)
            if not is_near_zero and (low > 0 or high < 0):
                # Each of the two enclosures has one sign, so these are the extreme quotients.
                ends = (least, most) if (low > 0) != (least > 0) else (most, least)
                try:
                    value = low * scale / (ends[0] * own_scale)
                    if value and value == high * scale / (ends[1] * own_scale):
                        doubles.append(value)
                        continue
                except OverflowError:
                    pass
            doubles.append(self._rounded(self.reduced(x * self.inverse(point[0]))) if x else 0.0)
        return doubles

    def _rounded(self, x: Element) -> float:
        sign, bits = self.sign(x), _FIRST_BITS
        while True:
            low, high, scale = self.enclosure(x * sign, bits)
            try:
                value = max(low, 0) / scale
            except OverflowError:
                raise OverflowError("a coordinate is too large for a double") from None
            if high // scale < DOUBLE_OVERFLOW and high / scale == value:
                return value * sign
            bits *= 2
