"""The number that generates a field, as balls at flint's precision.

The balls come from the way in which the number was built. Finding them as the roots of its
polynomial could take minutes, since those may lie very close together.
"""

from math import gcd
from typing import Any, NamedTuple, Protocol

from .library import flint


class Generator(Protocol):
    """At too low a precision, a ball may be infinite."""

    def value(self) -> Any:
        """Returns a real ball around the number."""

    def conjugates(self) -> list[Any]:
        """Returns a complex ball around each root of the number's minimal polynomial."""


class Cosine(NamedTuple):
    """The number 2·cos(2π/order)."""

    order: int

    def _multiple(self, k: int) -> Any:
        return 2 * flint.arb.cos_pi_fmpq(flint.fmpq(2 * k, self.order))

    def value(self) -> Any:
        return self._multiple(1)

    def conjugates(self) -> list[Any]:
        units = [k for k in range(1, self.order // 2 + 1) if gcd(k, self.order) == 1]
        return [flint.acb(self._multiple(k)) for k in units]


class WithRoot(NamedTuple):
    """The number offset + factor·radicand^(1/order), with two polynomials in the number `below`.

    Its `conjugates` are right only if the root multiplies the degree by `order`.
    """

    below: Generator
    offset: Any
    factor: int
    radicand: Any
    order: int

    def value(self) -> Any:
        alpha = self.below.value()
        offset, radicand = (
            flint.arb_poly(x.numer())(alpha) / x.denom() for x in (self.offset, self.radicand)
        )
        return offset + self.factor * radicand.root(self.order)

    def conjugates(self) -> list[Any]:
        alphas, order, found = self.below.conjugates(), self.order, []
        offsets, radicands = (values_at(alphas, x) for x in (self.offset, self.radicand))
        for offset, radicand in zip(offsets, radicands):
            # A ball around a negative number would straddle the cut of the principal root.
            half_turns = int(radicand.real < 0)
            root = self.factor * (-radicand if half_turns else radicand).root(order)
            for k in range(half_turns, 2 * order, 2):
                found.append(offset + root * (flint.acb(k) / order).exp_pi_i())
        return found


def values_at(balls: list[Any], polynomial: Any) -> list[Any]:
    """Evaluates a rational polynomial at some complex balls."""
    numerator, denominator = flint.acb_poly(polynomial.numer()), polynomial.denom()
    return [numerator(ball) / denominator for ball in balls]
