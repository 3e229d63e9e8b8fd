"""Maps rows over a number field to rows modulo a prime, where no non-zero minor becomes zero.

docs/internals/number-fields.md derives the bound that the prime must exceed.
"""

from collections.abc import Sequence
from heapq import nlargest
from math import lcm, prod
from typing import Any

from zerove_formats import limits

from .._support import InputError, cancellation
from .library import flint
from .number_field import Element, NumberField, Vector

_FRACTION_BITS = 16  # The squared sizes of entries are rounded up to this many binary places.
_SHORT_PRIME_BITS = 128  # Up to this length, FLINT's general proof of primality is quick.
_POCKLINGTON_PRIME = 2**16 + 1


class Reduction:
    """The residues modulo `prime`, and the given rows in them.

    `rows` holds each row after a scaling that makes its entries algebraic integers. The prime is 1
    modulo `conductor`, which only shortens the search for it.
    """

    zero, one = 0, 1

    def __init__(self, field: NumberField, rows: Sequence[Vector], conductor: int = 1) -> None:
        # Each entry is an integer times one of a few primitive numbers. The size and the residue of
        # each of those are computed only once.
        places: dict[tuple[int, ...], int] = {}
        contents: list[Any] = []
        primitives, placed = [], []
        for row in rows:
            placed.append([places.setdefault(field.key(x), len(places)) for x in row])
            for x, place in zip(row, placed[-1]):
                if place == len(contents):
                    content = field.content([x])
                    contents.append(content if x else 0)
                    primitives.append(x / content)
        multiples = [_coprime([contents[place] for place in row]) for row in placed]
        terms = [list(zip(*pair)) for pair in zip(multiples, placed)]

        sizes = _squared_houses(field, primitives)
        norms = [sum(c * c * sizes[place] for c, place in row) for row in terms]
        bound = _norm_bound(norms, len(rows[0]) if rows else 0, field.degree)
        self.prime, root = prime_above(field, bound, conductor)
        residues = [self._residue(x, root) for x in primitives]
        self.rows = [tuple([c * residues[place] % self.prime for c, place in row]) for row in terms]

    def reduced(self, x: int) -> int:
        return x % self.prime

    def inverse(self, x: int) -> int:
        return pow(x, -1, self.prime)

    def _residue(self, x: Element, root: int) -> int:
        value = 0
        for coefficient in reversed(x.numer().coeffs()):
            value = (value * root + int(coefficient)) % self.prime
        return value * self.inverse(int(x.denom())) % self.prime


def _coprime(rationals: list[Any]) -> list[int]:
    """Scales some rationals by a positive factor, so that they are coprime integers."""
    integers = flint.fmpq_poly(rationals).numer()
    common = integers.content() or 1
    return [int(integers[i] // common) for i in range(len(rationals))]


def _squared_houses(field: NumberField, elements: Vector) -> list[int]:
    """Bounds the squared size of each number's conjugates, in units of 2^−_FRACTION_BITS."""
    modulus = field.modulus.numer()
    heights = [x.numer().height_bits() for x in elements if x.degree() > 0]
    # Too low a precision would only make the balls wider, and so the bound larger.
    with flint.ctx.workprec(128 + 2 * modulus.height_bits() + max(heights, default=0)):
        roots = [root for root, _ in modulus.complex_roots() if not root.imag < 0]
        houses = []
        for x in elements:
            numerator = flint.acb_poly(x.numer())
            house = max(numerator(root).abs_upper() for root in roots[: None if x.degree() else 1])
            square = (house / x.denom()) ** 2 * (1 << _FRACTION_BITS)
            mantissa, exponent = map(int, square.upper().man_exp())
            houses.append(mantissa << exponent if exponent > 0 else -(-mantissa >> -exponent))
        return houses


def _norm_bound(squared_norms: list[int], width: int, degree: int) -> int:
    """Bounds the norm of every minor, by Hadamard's inequality for each of its conjugates."""
    largest = nlargest(width, [norm for norm in squared_norms if norm >> _FRACTION_BITS])
    places = _FRACTION_BITS * len(largest)
    bits = (sum(norm.bit_length() - 1 for norm in largest) - places) * degree // 2
    if bits <= limits.PRIME_BITS:  # So far, `bits` is only a lower bound.
        bits = ((prod(largest) ** degree).bit_length() - places * degree + 1) // 2
    if bits > limits.PRIME_BITS:
        raise InputError(
            f"in a field of degree {degree}, these rows need a prime of {bits:,} bits or more,"
            f" and the limit is {limits.PRIME_BITS:,}; use shorter numbers or fewer different roots"
        )
    return 1 << bits


def prime_above(field: NumberField, bound: int, conductor: int) -> tuple[int, int]:
    """Returns an odd prime above the bound, and a root of the field's polynomial modulo it.

    The prime divides no denominator of the field's basis. A long one is chosen to be 1 modulo a
    large power of `_POCKLINGTON_PRIME`, so that it is quickly proved to be prime.
    """
    bits, known_factor = bound.bit_length(), 1
    if bits > _SHORT_PRIME_BITS:
        known_factor = _POCKLINGTON_PRIME ** (max(bits // 2, conductor.bit_length()) // 16 + 3)
    step = lcm(2, conductor, known_factor)
    denominators = lcm(*[int(x.denom()) for x in field.basis])
    small_primes = flint.fmpz.primorial_ui(10 * bits)
    candidate = flint.fmpz(-(-bound // step) * step + 1)
    while True:
        cancellation.check()
        if candidate.gcd(small_primes) == 1 and _is_proved_prime(candidate, known_factor):
            roots = flint.fmpz_mod_poly_ctx(candidate)(field.modulus.numer()).roots()
            if roots and denominators % candidate:
                return int(candidate), min(int(root) for root, _ in roots)
        candidate += step


def _is_proved_prime(n: Any, known_factor: int) -> bool:
    """True proves that n is prime. `known_factor` is a power of _POCKLINGTON_PRIME in n − 1.

    This is Pocklington's test. If it passes, each prime factor of n is 1 modulo `known_factor`, and
    so is above the square root of n.
    """
    if known_factor**2 <= n:
        return bool(n.is_prime())
    root = pow(flint.fmpz(2), (n - 1) // _POCKLINGTON_PRIME, n)
    return bool(pow(root, _POCKLINGTON_PRIME, n) == 1 and n.gcd(root - 1) == 1)
