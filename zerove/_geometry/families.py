"""Named arrangements. The same arguments give the same rows, on every machine and release."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from hashlib import sha256
from itertools import combinations, count, permutations, product
from math import gcd, lcm
from typing import Any, NamedTuple, SupportsIndex

from zerove_formats import expressions, limits
from zerove_formats.algebraic import Entry, trigonometric

from .._support import InputError, whole_number
from . import root_systems
from .arrangement import Arrangement
from .linear import Row, identity

_RANDOM_BOUND = 10  # No entry is larger than this in the paper's published random cases.


def integers(seed: int, bound: int) -> Iterator[int]:
    """Yields uniform integers from −bound to bound, the same ones in every version of Python."""
    for i in count():
        yield int.from_bytes(sha256(b"%d %d" % (seed, i)).digest()[:16]) % (2 * bound + 1) - bound


def grid(d: int, n: int) -> list[Row]:
    """Returns the hyperplanes y_i = 0, 1, …, n − 1."""
    return [(-c, *axis) for axis in identity(d) for c in range(n)]


def cube(d: int) -> list[Row]:
    """Returns the faces of the unit cube, signed so that the cube is their feasible side."""
    axes = identity(d)
    return [(0, *axis) for axis in axes] + [(1, *(-x for x in axis)) for axis in axes]


def cut_cube(d: int) -> list[Row]:
    """Returns the faces of the unit cube, and the hyperplane Σ y = 3/2."""
    return [*cube(d), (3, *[-2] * d)]


def random(d: int, n: int, seed: int, bound: int = _RANDOM_BOUND) -> list[Row]:
    entries = integers(seed, bound)
    return [tuple(next(entries) for _ in range(d + 1)) for _ in range(n)]


def moment(d: int, n: int) -> list[Row]:
    """Returns the rows (t^d, 1, t, …, t^(d−1)), which are in general position by Vandermonde."""
    return [(t**d, *(t**k for k in range(d))) for t in range(-(n // 2), n - n // 2)]


def braid(d: int) -> list[Row]:
    """Returns the hyperplanes y_i = y_j."""
    return [(0, *(a - b for a, b in zip(*pair))) for pair in combinations(identity(d), 2)]


def _bits(d: int) -> list[Row]:
    """Returns all points of {0, 1}^d, starting with the origin."""
    return [tuple(k >> i & 1 for i in range(d)) for k in range(2**d)]


def resonance(d: int) -> list[Row]:
    """Returns one hyperplane for each non-empty sum of coordinates, on which that sum is zero."""
    return [(0, *p) for p in _bits(d)[1:]]


def threshold(d: int) -> list[Row]:
    """Returns the normals (1, p) for p in {0, 1}^d. Their regions are the threshold functions."""
    return [(0, 1, *p) for p in _bits(d)]


def polygon(d: int, n: int) -> list[tuple[Entry, ...]]:
    """Returns the lines through every two corners of the regular n-gon in the unit circle.

    The line through the corners j and k has the normal at the angle π(j + k)/n, and passes the
    origin at the signed distance cos(π(k − j)/n).
    """
    if n < 3:
        raise InputError("a polygon needs at least 3 corners")

    # Euler's φ(m) is twice the degree of the field of cos(2π/m).
    order = lcm(4, 2 * n)
    if sum(gcd(k, order) == 1 for k in range(order)) > 2 * limits.DEGREE:
        raise InputError(f"the {n}-gon has a field of a degree above the limit of {limits.DEGREE}")

    def at(function: str, steps: int) -> Entry:
        return trigonometric(function, Fraction(steps, n))

    pairs = combinations(range(n), 2)
    return [(-at("cos", k - j), at("cos", j + k), at("sin", j + k)) for j, k in pairs]


def coxeter_h(d: int) -> list[tuple[Entry, ...]]:
    """Returns the mirrors of the reflection group H3 or H4.

    With the golden ratio τ, the roots of H4 are the axes, (1, ±1, ±1, ±1), and the even
    permutations of (0, ±1, ±τ, ±1/τ). Those of H3 are the ones whose first entry is 0.
    """
    tau, inverse = expressions.entry("(1+sqrt(5))/2"), expressions.entry("(sqrt(5)-1)/2")
    roots: list[tuple[Entry, ...]] = [*identity(4)]
    roots += [(1, *signs) for signs in product((1, -1), repeat=3)]
    for order in permutations(range(4)):
        if sum(i > j for i, j in combinations(order, 2)) % 2 == 0:
            for a, b in product((tau, -tau), (inverse, -inverse)):
                entries: tuple[Entry, ...] = (0, 1, a, b)
                roots.append(tuple(entries[i] for i in order))
    return [(0, *root) for root in roots] if d == 4 else [root for root in roots if root[0] == 0]


def _two_to(d: int, n: int) -> int:
    """Returns 2^d for the check of a family's size, but at most 2^64.

    That many rows are refused anyway, and the true power could take long to compute.
    """
    return 1 << min(d, 64)


class _Family(NamedTuple):
    make: Callable[..., list[Any]]
    takes: tuple[str, ...]  # The options that `make` takes after d.
    size: Callable[[int, Any], int]  # The number of rows, from d and from n or the type.
    extra_axes: int = 0  # The arrangement's dimension is d plus this.
    dimensions: tuple[int, ...] = ()  # If d can only be one of these, the first is the default.


def _of_roots(*levels: int) -> _Family:
    """Returns the family of the hyperplanes on which a positive root equals one of the levels."""

    def make(d: int, type: str) -> list[Row]:
        return [(-c, *root) for root in root_systems.positive_roots(type, d) for c in levels]

    return _Family(
        make, ("type",), lambda d, type: len(levels) * root_systems.count_positive_roots(type, d)
    )


FAMILIES = {
    "cube": _Family(cube, (), lambda d, n: 2 * d),
    "cut-cube": _Family(cut_cube, (), lambda d, n: 2 * d + 1),
    "random": _Family(random, ("n", "seed"), lambda d, n: n),
    "moment": _Family(moment, ("n",), lambda d, n: n),
    "grid": _Family(grid, ("n",), lambda d, n: d * n),
    "coxeter": _of_roots(0),
    "shi": _of_roots(0, 1),
    "catalan": _of_roots(-1, 0, 1),
    "linial": _of_roots(1),
    "braid": _Family(braid, (), lambda d, n: d * (d - 1) // 2),
    "resonance": _Family(resonance, (), lambda d, n: _two_to(d, n) - 1),
    "threshold": _Family(threshold, (), _two_to, extra_axes=1),
    "polygon": _Family(polygon, ("n",), lambda d, n: n * (n - 1) // 2, dimensions=(2,)),
    "coxeter-h": _Family(coxeter_h, (), lambda d, n: 15 if d == 3 else 60, dimensions=(3, 4)),
}


def _letter(given: str | None) -> str:
    if given is None:
        return "A"
    if not isinstance(given, str):
        raise TypeError(f"`type` must be a letter, not {type(given).__name__}")
    if given.upper() == "H":
        raise InputError("the roots of type H are not integers; use the family coxeter-h")
    if given.upper() not in root_systems.TYPES:
        raise InputError(
            f"`type` must be a letter from A to G, with the rank as `d`, not {given!r}"
        )
    return given.upper()


def generate(
    name: str,
    d: SupportsIndex | None = None,
    n: SupportsIndex | None = None,
    seed: SupportsIndex | None = None,
    type: str | None = None,
) -> tuple[Arrangement, str]:
    """Returns the arrangement, and the command that makes it with every size written out."""
    if not (family := FAMILIES.get(name)):
        raise InputError(f"there is no family {name!r}; choose one of {', '.join(FAMILIES)}")
    d = None if d is None else whole_number("d", d)
    n = None if n is None else whole_number("n", n)
    seed = None if seed is None else whole_number("seed", seed, least=None)
    for option, value in (("n", n), ("seed", seed), ("type", type)):
        if value is not None and option not in family.takes:
            raise InputError(f"the family {name} takes no `{option}`")
    letter, n = _letter(type), n or 10
    if "type" in family.takes:
        d = root_systems.checked_rank(letter, d)
    elif d is None:
        d = family.dimensions[0] if family.dimensions else 3
    if family.dimensions and d not in family.dimensions:
        allowed = " or ".join(map(str, family.dimensions))
        raise InputError(f"the family {name} needs `d` to be {allowed}")
    dimension = d + family.extra_axes
    size = family.size(d, letter if "type" in family.takes else n)
    if excess := limits.excess(size, dimension + 1):
        raise InputError(f"that would have {excess}")
    values = {"n": n, "seed": seed or 0, "type": letter}
    options = {option: values[option] for option in family.takes}
    flags = {"n": "-n", "seed": "--seed", "type": "--type"}
    # Type A is left unsaid, so that it gives the same file whether or not it was asked for.
    words = [f"{flags[option]} {value}" for option, value in options.items() if value != "A"]
    command = " ".join([f"zerove generate {name} -d {d}", *words])
    return Arrangement(family.make(d, **options), dimension=dimension), command
