"""Names the basis in which a field's numbers are written: products of a cosine and of roots."""

from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from zerove_formats import algebraic, numbers

from .library import flint

_SMALL_FACTOR_BITS = 15  # Only primes of about this size are looked for under a root.
_MOST_FACTORED_BITS = 4096  # In a much longer radicand, even that search would take seconds.


def small_factors(number: int) -> list[tuple[int, int]]:
    """Returns pairs (factor, exponent) that make up the number. A factor may be composite."""
    if number.bit_length() > _MOST_FACTORED_BITS:
        return [(number, 1)]
    factors = flint.fmpz(number).factor_smooth(_SMALL_FACTOR_BITS)
    return [(int(factor), int(exponent)) for factor, exponent in factors]


def simplified_root(radicand: int, index: int) -> tuple[int, int, int]:
    """Returns (c, m, k) such that radicand^(1/index) is c·m^(1/k), with m and k small."""
    if (root := int(flint.fmpz(radicand).root(index))) ** index == radicand:
        return root, 1, 1
    factors = small_factors(radicand)
    outside = inside = 1
    common = gcd(index, *[exponent for _, exponent in factors])
    for factor, exponent in factors:
        whole, rest = divmod(exponent, index)
        outside, inside = outside * factor**whole, inside * factor ** (rest // common)
    return outside, inside, index // common


def _power(base: str, exponent: Fraction) -> str:
    if exponent * 2 == 1:
        return f"sqrt({base})"
    return f"{base}^({exponent})" if base.isdigit() else f"({base})^({exponent})"


class Monomial(NamedTuple):
    """The number factor · cos(angle·pi) · radicand^(1/order) · nested, an algebraic integer."""

    factor: int = 1
    angle: Fraction = Fraction(0)
    radicand: int = 1
    order: int = 1
    nested: tuple[str, ...] = ()  # The texts of roots of irrational numbers.

    @property
    def is_root_of_an_integer(self) -> bool:
        return not self.angle and not self.nested

    def times_root(self, radicand: int, exponent: Fraction) -> "Monomial":
        """Multiplies by a power of an integer, so that sqrt(2)·sqrt(3) becomes sqrt(6)."""
        index = lcm(self.order, exponent.denominator)
        product = self.radicand ** (index // self.order) * radicand ** int(exponent * index)
        outside, inside, index = simplified_root(product, index)
        return self._replace(factor=self.factor * outside, radicand=inside, order=index)

    def times_nested_root(self, radicand: str, exponent: Fraction) -> "Monomial":
        return self._replace(nested=(*self.nested, _power(radicand, exponent)))

    @property
    def text(self) -> str:
        """The text without the `factor`. It is empty for a rational."""
        root = _power(numbers.show(self.radicand), Fraction(1, self.order))
        parts = [root] if self.radicand > 1 else []
        if self.angle:
            parts.append(algebraic.trigonometric("cos", self.angle).text)
        return "*".join([*parts, *self.nested])
