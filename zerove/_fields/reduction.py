"""Maps rows over a number field to rows modulo a prime, where no non-zero minor becomes zero.

docs/internals/number-fields.md derives the bound that the prime must exceed.
"""

import pickle
from collections.abc import Sequence
from hashlib import sha256
from heapq import nlargest
from itertools import count
from math import lcm, prod
from typing import Any

from zerove_formats import limits

from .._support import InputError, cancellation
from .library import flint
from .number_field import Element, NumberField, Vector

_FRACTION_BITS = 16  # The squared sizes of entries are rounded up to this many binary places.
_LEAST_BITS_OF_A_BASE = 128  # A prime whose power is used has about this many bits, or more.
_SPREAD_SHIFT = 16  # The seed raises that prime by at most 2^−16 of itself.


class Reduction:
    """The residues modulo `prime`, which may also be a power of a prime, and the rows in them.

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
        # Entries that are written alike are one object, whose key is made only once.
        keys = {i: field.key(x) for i, x in {id(x): x for row in rows for x in row}.items()}
        place_of = {i: places.setdefault(key, len(places)) for i, key in keys.items()}
        for row in rows:
            placed.append([place_of[id(x)] for x in row])
            for x, place in zip(row, placed[-1]):
                if place == len(contents):
                    content = field.content([x])
                    contents.append(content if x else 0)
                    primitives.append(x / content)
        multiples = [_coprime([contents[place] for place in row]) for row in placed]
        terms = [list(zip(*pair)) for pair in zip(multiples, placed)]

        sizes = [field.squared_house(x, _FRACTION_BITS) for x in primitives]
        norms = [sum(c * c * sizes[place] for c, place in row) for row in terms]
        bound = _norm_bound(norms, len(rows[0]) if rows else 0, field.degree)
        # With a prime that depends on all rows, no minor is a multiple of it but by sheer chance.
        seed = int.from_bytes(sha256(pickle.dumps((list(places), terms))).digest())
        self.prime, root = prime_above(field, bound, conductor, seed)
        residues = [residue(x, root, self.prime) for x in primitives]
        self.rows = [tuple([c * residues[place] % self.prime for c, place in row]) for row in terms]

    def reduced(self, x: int) -> int:
        return x % self.prime

    def inverse(self, x: int) -> int:
        return pow(x, -1, self.prime)


def residue(x: Element, root: int, prime: int) -> int:
    """Maps a number to its residue, by sending the field's generator to `root`."""
    return _value(x.numer(), root, prime) * pow(int(x.denom()), -1, prime) % prime


def _coprime(rationals: list[Any]) -> list[int]:
    """Scales some rationals by a positive factor, so that they are coprime integers."""
    integers = flint.fmpq_poly(rationals).numer()
    common = integers.content() or 1
    return [int(integers[i] // common) for i in range(len(rationals))]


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


def prime_above(field: NumberField, bound: int, conductor: int, seed: int) -> tuple[int, int]:
    """Returns a prime or its power above the bound, and a root of the field's polynomial there.

    The prime is odd, and divides no denominator of the field's basis. A long one would take minutes
    to find, so a power takes its place. The `seed` then picks the prime.
    """
    exponent = max(bound.bit_length() // _LEAST_BITS_OF_A_BASE, 1)
    least = flint.fmpz(bound).root(exponent)
    if exponent > 1:
        least += seed % (least >> _SPREAD_SHIFT) + 1
    step, polynomial = lcm(2, conductor), field.modulus.numer()
    denominators = lcm(*[int(x.denom()) for x in field.basis])
    for candidate in count(int(-(-least // step) * step + 1), step):
        cancellation.check()
        if flint.fmpz(candidate).is_probable_prime() and denominators % candidate:
            roots = flint.fmpz_mod_poly_ctx(candidate)(polynomial).roots()
            if usable := [int(root) for root, times in roots if times == 1 or exponent == 1]:
                power = candidate**exponent
                return power, _lifted(polynomial, min(usable), power)
    raise AssertionError("the count has no end")


def _lifted(polynomial: Any, root: int, power: int) -> int:
    """Turns a simple root modulo a prime into one modulo its power, by Newton's method."""
    while value := _value(polynomial, root, power):
        root = (root - value * pow(_value(polynomial.derivative(), root, power), -1, power)) % power
    return root


def _value(polynomial: Any, x: int, modulus: int) -> int:
    value = flint.fmpz(0)
    for coefficient in reversed(polynomial.coeffs()):
        value = (value * x + coefficient) % modulus
    return int(value)
