"""Builds fields: first that of a cosine, and then others by adjoining one real root at a time."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import count
from math import lcm
from typing import Any, NamedTuple

from .library import flint
from .monomials import Monomial
from .number_field import Element, NumberField, Vector, matrix_of, rational, real_roots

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
    # The conjugates of α are the other cosines, and so α is the greatest root.
    return NumberField(modulus, degree - 1, [rational(1), *cosines[1:degree]], monomials), cosines


class Adjoined(NamedTuple):
    """The field Q(γ) that a field Q(α) generates with a root y."""

    modulus: Any
    root: int  # Which real root of the modulus γ is.
    alpha: Element  # These two are polynomials in γ.
    y: Element


def adjoin(field: NumberField, radicand: Element, index: int) -> Adjoined:
    """Adjoins the positive root y of a positive algebraic integer. It may be in the field already.

    In the algebra Q(α)[t] / (t^index − radicand), the element γ = α + c·t generates everything for
    all but a few c. Its minimal polynomial then has one factor that is zero at the real α + c·y.
    """
    degree, size = field.degree, field.degree * index
    alpha = field.reduced(flint.fmpq_poly([0, 1]))
    padding = [field.zero] * index

    def columns(elements: Sequence[Vector]) -> Any:
        """Lays out elements of the algebra, which are given by their coefficients of 1, t, …."""
        rows = [[x[j][i] for x in elements] for j in range(index) for i in range(degree)]
        return flint.fmpq_mat(rows)

    for c in count(1):
        powers = [[field.one, *padding]]
        for _ in range(size):
            last = powers[-1]
            times_t = [last[index - 1] * radicand, *last[: index - 1]]
            powers.append([field.reduced(alpha * x + c * y) for x, y in zip(last, times_t)])
        wanted = [powers.pop(), [alpha, *padding], [field.zero, field.one, *padding]]
        try:
            solved = columns(powers).solve(columns(wanted))
        except ZeroDivisionError:  # The powers of γ are dependent.
            continue
        top, new_alpha, y = (flint.fmpq_poly(row) for row in solved.transpose().tolist())
        polynomial = flint.fmpq_poly([0, 1]) ** size - top
        modulus, root = _locate(polynomial.numer(), field, radicand, index, c)
        return Adjoined(modulus, root, new_alpha % modulus, y % modulus)
    raise AssertionError("the count has no end")


def _locate(
    polynomial: Any, field: NumberField, radicand: Element, index: int, c: int
) -> tuple[Any, int]:
    """Returns the factor that is zero at α + c·radicand^(1/index), and the number of that root."""
    factors = [factor for factor, _ in polynomial.factor()[1]]
    bits = 128
    while True:
        with flint.ctx.workprec(bits):
            alpha = field.generator()
            value = flint.arb_poly(radicand.numer())(alpha) / radicand.denom()
            if value > 0:
                gamma = alpha + c * value.root(index)
                near = [
                    (flint.fmpq_poly(factor), number)
                    for factor in factors
                    for number, root in enumerate(real_roots(factor))
                    if root.overlaps(gamma)
                ]
                if len(near) == 1:
                    return near[0]
        bits *= 2


def embedding(adjoined: Adjoined, degree: int) -> Any:
    """Returns the matrix that writes a polynomial in α, whose field has this degree, in γ."""
    powers = [rational(1)]
    while len(powers) < degree:
        powers.append(powers[-1] * adjoined.alpha % adjoined.modulus)
    return matrix_of(powers, adjoined.modulus.degree())


def images(matrix: Any, elements: Vector) -> list[Element]:
    """Applies an `embedding` to some numbers."""
    if not elements:
        return []
    columns = (matrix * matrix_of(elements, matrix.ncols())).transpose().tolist()
    return list(map(flint.fmpq_poly, columns))


def in_the_same_field(adjoined: Adjoined) -> Element:
    """Writes y as a polynomial in α, if adjoining it has not raised the degree."""
    degree = adjoined.modulus.degree()
    solved = embedding(adjoined, degree).solve(matrix_of([adjoined.y], degree))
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
