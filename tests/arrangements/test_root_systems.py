"""The arrangements of root systems, checked by the theorems that their exponents give."""

from math import factorial

import pytest

import zerove
from support import zerove as run
from zerove._geometry import Problem, families, root_systems
from zerove._symmetry.groups import find

EXPONENTS = {
    **{("A", n): range(1, n + 1) for n in (1, 2, 4)},
    **{(letter, n): range(1, 2 * n, 2) for letter in "BC" for n in (2, 3, 4)},
    **{("D", n): [*range(1, 2 * n - 2, 2), n - 1] for n in (3, 4, 5)},
    ("E", 6): [1, 4, 5, 7, 8, 11],
    ("E", 7): [1, 5, 7, 9, 11, 13, 17],
    ("E", 8): [1, 7, 11, 13, 17, 19, 23, 29],
    ("F", 4): [1, 5, 7, 11],
    ("G", 2): [1, 5],
}
SMALL = [system for system in EXPONENTS if system[1] <= 6]


def with_zeros(zeros):
    """Returns the coefficients of the product of all t - zero, from the highest."""
    coefficients = [1]
    for zero in zeros:
        coefficients = [a - zero * b for a, b in zip([*coefficients, 0], [0, *coefficients])]
    return coefficients


def polynomial(family, letter, rank):
    arrangement = zerove.generate(family, rank, type=letter)
    return list(zerove.characteristic_polynomial(arrangement, symmetry=rank > 6))


def slow_for_e8(cases):
    return [pytest.param(*x, marks=pytest.mark.slow) if x[1] == 8 else x for x in cases]


@pytest.mark.parametrize(("letter", "rank"), slow_for_e8(EXPONENTS))
def test_the_zeros_of_the_mirrors_polynomial_are_the_exponents(letter, rank):
    exponents = EXPONENTS[letter, rank]
    assert polynomial("coxeter", letter, rank) == with_zeros(exponents)
    assert root_systems.count_positive_roots(letter, rank) == sum(exponents)


@pytest.mark.parametrize(("letter", "rank"), SMALL)
def test_shi_and_catalan(letter, rank):
    exponents = EXPONENTS[letter, rank]
    h = max(exponents) + 1
    assert zerove.count_regions(zerove.generate("shi", rank, type=letter)) == (h + 1) ** rank
    assert polynomial("catalan", letter, rank) == with_zeros(h + e for e in exponents)


@pytest.mark.parametrize(
    ("letter", "rank", "regions"), [("A", 4, 246), ("B", 2, 10), ("G", 2, 18), ("F", 4, 4568)]
)
def test_linial(letter, rank, regions):
    assert zerove.count_regions(zerove.generate("linial", rank, type=letter)) == regions


@pytest.mark.parametrize(
    ("letter", "rank", "automorphisms"),
    [
        ("A", 4, 2 * factorial(5)),
        ("B", 5, 2**5 * factorial(5)),
        ("C", 5, 2**5 * factorial(5)),
        ("D", 4, 1152),
        ("D", 5, 2**5 * factorial(5)),
        ("E", 6, 2 * 51_840),
        ("E", 7, 2_903_040),
        pytest.param("E", 8, 696_729_600, marks=pytest.mark.slow),
        ("F", 4, 1152),
        ("G", 2, 12),
    ],
)
def test_the_whole_group_is_found(letter, rank, automorphisms):
    # The map y -> -y permutes no mirror, and so does not count for the central arrangement.
    for family, order in ("coxeter", automorphisms // 2), ("catalan", automorphisms):
        arrangement = zerove.generate(family, rank, type=letter)
        assert find(arrangement, Problem.whole(rank, arrangement.rows, [])).order == order


def test_type_a_is_the_default_and_a_file_names_its_command():
    assert families.generate("shi", type="A")[1] == "zerove generate shi -d 3"
    assert run("generate", "coxeter", "--type", "g").stdout == (
        "H-representation\nbegin\n6 3 integer\n0 1 0\n0 0 1\n0 1 1\n0 2 1\n0 3 1\n0 3 2\nend\n"
        "* zerove generate coxeter -d 2 --type G\n"
    )


@pytest.mark.parametrize(
    ("family", "letter", "rank", "cause"),
    [
        ("coxeter", "E", 5, "E needs `d` to be from 6 to 8"),
        ("shi", "F", 3, "F needs `d` to be 4"),
        ("catalan", "G", 3, "G needs `d` to be 2"),
        ("linial", "B", 1, "at least 2"),
        ("coxeter", "D", 2, "at least 3"),
        ("coxeter", "E8", 8, "a letter from A to G"),
        ("coxeter", "H", 3, "coxeter-h"),
        ("cube", "A", 3, "takes no `type`"),
        ("coxeter", "B", 10**6, "that would have"),
    ],
)
def test_refusals(family, letter, rank, cause):
    with pytest.raises(zerove.InputError, match=cause):
        zerove.generate(family, rank, type=letter)
