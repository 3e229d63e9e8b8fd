"""Builds fields: first that of a cosine, and then others by adjoining one real root at a time."""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from itertools import chain, count
from math import lcm
from operator import mul
from typing import Any, NamedTuple

from zerove_formats import limits

from .generators import Cosine, WithRoot
from .library import flint
from .monomials import Monomial
from .number_field import Element, NumberField, Vector, height, matrix_of, rational

_POWER_TESTS = 12  # A number that is no power fails the test at about every other prime.


def cosine_field(order: int) -> tuple[NumberField, Vector]:
    """Returns Q(α) for α = 2·cos(2π/order), and its 2·cos(2πk/order) for each k below `order`."""
    modulus = flint.fmpq_poly(flint.fmpz_poly.cos_minpoly(order))
    alpha = flint.fmpq_poly([0, 1]) % modulus
    cosines = [rational(2), alpha]
    while len(cosines) < order:
        cosines.append((alpha * cosines[-1] - cosines[-2]) % modulus)
    degree = modulus.degree()
    monomials = [Monomial(), *[Monomial(2, Fraction(2 * k, order)) for k in range(1, degree)]]
    basis = [rational(1), *cosines[1:degree]]
    return NumberField(modulus, Cosine(order), basis, monomials), cosines


class Adjoined(NamedTuple):
    """The field Q(γ) that a field Q(α) generates with a root y."""

    modulus: Any
    gamma: WithRoot
    alpha: Element  # These three are polynomials in γ.
    y: Element
    offset: Element  # γ is this plus a multiple of y.


def adjoin(field: NumberField, radicand: Element, index: int, offset: Element) -> Adjoined:
    """Adjoins the positive root y of a positive algebraic integer. It may be in the field already.

    In the algebra Q(α)[t] / (t^index − radicand), the element γ = α + c·t generates everything for
    all but a few c. Its minimal polynomial then has one factor that is zero at the real α + c·y.

    `offset` is that of the root before this one. If y is a root of that root, offset + t generates
    everything too. It is tried first, since its numbers are far shorter.
    """
    degree, size = field.degree, field.degree * index
    alpha = field.reduced(flint.fmpq_poly([0, 1]))
    padding = [field.zero] * index

    def columns(elements: Sequence[Vector]) -> Any:
        """Lays out elements of the algebra, which are given by their coefficients of 1, t, …."""
        rows = [[x[j][i] for x in elements] for j in range(index) for i in range(degree)]
        return flint.fmpq_mat(rows)

    shortcuts = [(offset, 1)] if radicand.degree() > 0 else []
    for start, c in chain(shortcuts, ((alpha, c) for c in count(1))):
        _check_size(field, start, radicand, index)
        powers = [[field.one, *padding]]
        for _ in range(size):
            last = powers[-1]
            times_t = [last[index - 1] * radicand, *last[: index - 1]]
            powers.append([field.reduced(start * x + c * y) for x, y in zip(last, times_t)])
        wanted = [powers.pop(), [alpha, *padding], [field.zero, field.one, *padding]]
        try:
            solved = columns(powers).solve(columns(wanted))
        except ZeroDivisionError:  # The powers of γ are dependent.
            continue
        top, new_alpha, y = (flint.fmpq_poly(row) for row in solved.transpose().tolist())
        polynomial = flint.fmpq_poly([0, 1]) ** size - top
        gamma = WithRoot(field.generator, start, c, radicand, index)
        modulus = _factor_at(polynomial.numer(), gamma)
        if modulus.degree() == size and height(y) > (most := limits.FIELD_BITS // size):
            raise _too_long("written in the field's generator", height(y), most)
        new_offset = flint.fmpq_poly([0, 1]) - c * y
        return Adjoined(modulus, gamma, new_alpha % modulus, y % modulus, new_offset % modulus)
    raise AssertionError("the count has no end")


def _check_size(field: NumberField, start: Element, radicand: Element, index: int) -> None:
    """Raises ValueError if the field that start + y generates would take too long to build."""
    first, second = (field.squared_house(x).bit_length() for x in (start, radicand))
    bits, degree = max(first, second // index) // 2, min(field.degree * index, limits.DEGREE)
    if bits > (most := min(limits.PRIME_BITS // degree, limits.ROOT_WORK // degree**3)):
        raise _too_long("once its denominator is cleared", bits, most)


def _too_long(how: str, bits: int, most: int) -> ValueError:
    return ValueError(
        f"{how}, a root has {bits:,} bits, and the limit in a field of this degree is {most:,};"
        " use shorter numbers or fewer different roots"
    )


def _factor_at(polynomial: Any, gamma: WithRoot) -> Any:
    """Returns the irreducible factor that is zero at γ."""
    factors, bits = [factor for factor, _ in polynomial.factor()[1]], 128
    while len(factors) > 1:
        with flint.ctx.workprec(bits):
            value = gamma.value()
            factors = [x for x in factors if not abs(flint.arb_poly(x)(value)) > 0]
        bits *= 2
    return flint.fmpq_poly(factors[0])


def embedding(adjoined: Adjoined, degree: int) -> list[Element]:
    """Returns the powers of α, whose field has this degree, as polynomials in γ."""
    powers = [rational(1)]
    while len(powers) < degree:
        powers.append(powers[-1] * adjoined.alpha % adjoined.modulus)
    return powers


def images(powers: Vector, elements: Vector) -> list[Element]:
    """Applies an `embedding` to some numbers. In integers, that needs far fewer divisions."""
    scale = reduce(flint.fmpz.lcm, [x.denom() for x in powers])
    scaled = [x.numer() * (scale // x.denom()) for x in powers]
    zero = flint.fmpz_poly()
    return [
        flint.fmpq_poly(sum(map(mul, x.numer().coeffs(), scaled), zero), scale * x.denom())
        for x in elements
    ]


def in_the_same_field(adjoined: Adjoined) -> Element:
    """Writes y as a polynomial in α, if adjoining it has not raised the degree."""
    degree = adjoined.modulus.degree()
    solved = matrix_of(embedding(adjoined, degree), degree).solve(matrix_of([adjoined.y], degree))
    return flint.fmpq_poly(solved.entries())


def may_be_a_power(field: NumberField, x: Element, index: int, order: int) -> bool:
    """False proves that x has no root of this index in the field. True only makes that likely.

    A power stays a power modulo every prime at which the field has a simple root. If the field was
    built on the cosine of this `order`, such primes are common among those that are 1 modulo it.
    """
    step, tests = lcm(2, index, order), 0
    for prime in count(1 + (step << 16), step):
        if not flint.fmpz(prime).is_prime() or x.denom() % prime == 0:
            continue
        numerator = flint.nmod_poly(x.numer() * x.denom() ** (index - 1), prime)
        roots = flint.nmod_poly(field.modulus.numer(), prime).roots()
        values = [numerator(root) for root, times in roots if times == 1]
        if any(value and value ** ((prime - 1) // index) != 1 for value in values):
            return False
        if (tests := tests + bool(values)) == _POWER_TESTS:
            break
    return True
