"""A group that the user gives, and the generators that `info` shows."""

import json
import random
from fractions import Fraction
from itertools import permutations, product
from math import factorial
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy.combinatorics import Permutation, PermutationGroup

import zerove as library
from support import generated, in_process, oracle, refused, write_ine, zerove
from support.signed_groups import cube_group, found_generators, orbit_of
from support.strategies import linearities, symmetric_arrangements
from zerove import Arrangement, InputError
from zerove._bridge import group_order
from zerove._geometry import GivenGroup, families
from zerove._symmetry import Configuration

SQUARE = [[1, 1, 0], [1, 0, 1], [1, -1, 0], [1, 0, -1]]
TURN, MIRROR = (2, 3, 4, 1), (1, 4, 3, 2)


def test_the_directions_of_threshold_6_under_the_group_of_the_cube():
    rows = families.threshold(6)
    found = list(library.orbits(Arrangement(rows), directions=True, group=cube_group(rows)))
    assert (len(found), sum(size for _, size in found)) == (63, 252_434)  # OEIS A363505


@settings(max_examples=60)
@given(
    symmetric_arrangements(most_n=14), st.booleans(), st.randoms(use_true_random=True), st.data()
)
def test_each_orbit_of_a_subgroup_gives_its_share_of_the_vertices(case, directions, rng, data):
    d, rows = case
    options = {"directions": directions, "essential": True}
    shape = {"dimension": d, "linearity": data.draw(linearities(rows))[:1]}
    whole = found_generators(Arrangement(rows, **shape), **options)
    plain = dict(library.orbits(Arrangement(rows, **shape), **options))
    # The lengths of the rows do not matter to a group that is given.
    factors = [Fraction(rng.randint(1, 9), rng.randint(1, 9)) for _ in rows]
    scaled = Arrangement([[k * x for x in row] for k, row in zip(factors, rows)], **shape)
    assert dict(library.orbits(scaled, group=whole, **options)) == plain

    group = [images for images in whole if rng.random() < 0.6]
    through = {
        point: tuple(int(i + 1 in on) for i in range(len(rows)))
        for point, on in library.incidences(scaled, **options)
    }
    unsigned, expanded = [list(map(abs, images)) for images in group], []
    for point, size in library.orbits(scaled, group=group, **options):
        expanded += (orbit := orbit_of(through[point], unsigned))
        assert len(orbit) == size
    assert sorted(expanded) == sorted(through.values())
    assert library.count(scaled, symmetry=True, group=group, **options) == len(through)
    if not directions:
        polynomial = library.characteristic_polynomial(scaled, True, group=group)
        assert polynomial == library.characteristic_polynomial(scaled)


def is_a_symmetry(rows, images):
    """Tries the factors 1/2, 1 and 2 for the images. A linear map adds nothing to the rank."""
    mapped = [[x * image // abs(image) for x in rows[abs(image) - 1]] for image in images]
    own, mapped = [*rows, (1, 0, 0)], [*mapped, (1, 0, 0)]
    return oracle.rank(mapped) == oracle.rank(own) and any(
        oracle.rank([[*v, *(k * x for x in w)] for v, w, k in zip(own, mapped, [*factors, 6])])
        == oracle.rank(own)
        for factors in product([3, 6, 12], repeat=len(rows))
    )


@pytest.mark.parametrize(
    "rows",
    [
        [(0, 1, 0), (1, 2, 0), (-1, 2, 0)],
        pytest.param([(0, 1, 0), (0, 0, 2), (1, -1, -1)], marks=pytest.mark.slow),
    ],
)
def test_exactly_the_symmetries_are_taken(rows):
    verdicts = []
    for order, signs in product(permutations([1, 2, 3]), product([1, -1], repeat=3)):
        images = [s * i for s, i in zip(signs, order)]
        try:
            Configuration(rows, [(1, 0, 0)]).require_symmetries(GivenGroup.of([images]))
            verdicts.append(True)
        except InputError:
            verdicts.append(False)
        assert verdicts[-1] == is_a_symmetry(rows, images), images
    assert 1 < sum(verdicts) < len(verdicts)


def test_the_order_agrees_with_sympy():
    rng = random.Random(0)
    for _ in range(60):
        n, generators = rng.randint(2, 12), []
        for _ in range(rng.randint(1, 3)):
            moved = rng.sample(range(n), rng.randint(2, n))
            images = dict(zip(moved, rng.sample(moved, len(moved))))
            generators.append([images.get(i, i) for i in range(n)])
        assert group_order(generators) == PermutationGroup(*map(Permutation, generators)).order()
    assert group_order([[*range(1, 40), 0], [1, 0, *range(2, 40)]]) == factorial(40)


@pytest.mark.parametrize(
    ("images", "cause"),
    [
        ([2, 1, 3, 4], "no symmetry: no change of coordinates"),
        ([2, 3, -4, 1], "would be one if row 3 went to 4$"),
        ([-1, -2, -3, -4], "row 1 went to 1, with 3 more signs changed"),
        ([2, 2, 4, 1], "rows 1 and 2 both go to row 2"),
        ([2, 3, 4], "3 images, but the input has 4 rows"),
        ([1, 2, 3, 0], "numbered from 1"),
        ([2, 3, 4, -5], "no row 5"),
    ],
)
def test_what_is_no_symmetry_is_refused(images, cause):
    with pytest.raises(InputError, match=f"generator 2 of `group`: .*{cause}"):
        library.orbits(Arrangement(SQUARE), group=[TURN, images])


def test_a_projective_map_is_no_symmetry():
    """It would take the bounded region between the points 0 and 1 to an unbounded one."""
    with pytest.raises(InputError, match="no symmetry"):
        library.orbits(Arrangement([[0, 1], [1, -1], [-3, 1]]), group=[[2, 1, 3]])


def test_an_inequality_keeps_its_sign():
    quadrant = Configuration([(0, 1, 0), (0, 0, 1), (0, 0, 0)], [(1, 0, 0)])
    quadrant.require_symmetries(GivenGroup.of([[2, 1, -3]]), keeps_signs=True)
    with pytest.raises(InputError, match="changes the sign of row 2"):
        quadrant.require_symmetries(GivenGroup.of([[1, -2, 3]]), keeps_signs=True)


def test_a_repeated_row_may_stand_for_its_copies():
    points = Arrangement([[1, 1], [-2, -2], [1, -1], [5, 0], [0, 0]])
    assert found_generators(points) == [(3, -3, 1, 4, 5)]
    assert [size for _, size in library.orbits(points, group=[[3, -3, -2, 4, -5]])] == [2]


@pytest.mark.parametrize(
    "text",
    [
        "2 3 4 1\n1 4 3 2",
        "\ufeff# a turn\r\n2,3,4,1,\r\n,,,\r\n+1;4;3;2 * and a mirror\r\n",
        "[2,3,4,1]\n[1,4,3,2]\n",
        "[[2, 3, 4, 1], [1, 4,\n 3, 2]]",
        "{{2, 3, 4, 1},\n {1, 4, 3, 2}}",
        "2.000e+00\t3.0\t4\t1\n\n1 4 3 2\n",
        '{"group_order": 8,\n "generators": [[2,3,4,1],\n[1,4,3,2]]}',
    ],
)
def test_the_spellings_of_a_file(text):
    Path("group").write_text(text, newline="")
    assert GivenGroup.of("group").generators == [TURN, MIRROR]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("\n# none\n", "group: there is no generator"),
        ("2 3 4 1\n(1,2,3,4)", "group:2: parentheses may mean cycles"),
        ("2 3 4 1.5", "group:1: '1.5' is not the number of a row"),
        ("2,3,4,1\n#REF!,4,3,2", "group:2: '#REF!' is not the number of a row"),
        ("[[2,3,4,1],\n[1,4", "group:2: a bracket is still open"),
        ("2 3 4 1]", "group:1: a bracket is closed"),
        ('\n{"generators": [[2,3', "group:2: broken JSON"),
        ('{"rows": 4}', 'no "generators"'),
        ('{"generators": [[2, 1, 3, 4]]}', "group: generator 1: this is no symmetry"),
        ("* two\n2 3 4 1\n\n2 1 3 4\n", "group:4: this is no symmetry"),
    ],
)
def test_a_bad_file_is_refused_by_its_line(text, cause):
    Path("group").write_text(text)
    with pytest.raises(InputError, match=cause):
        library.orbits(Arrangement(SQUARE), group=Path("group"))


def test_a_group_needs_an_option_that_uses_it():
    with pytest.raises(InputError, match="`group` needs `orbits` or `symmetry`"):
        library.count(Arrangement(SQUARE), group=[TURN])
    for function in library.f_vector, library.characteristic_polynomial:
        with pytest.raises(InputError, match=r"`group` needs `symmetry`$"):
            function(Arrangement(SQUARE), group=[TURN])


@pytest.mark.parametrize("group", [TURN, [dict(enumerate(TURN, 1))], [set(TURN)]])
def test_a_generator_must_be_a_list(group):
    with pytest.raises(InputError, match="list of generators"):
        library.orbits(Arrangement(SQUARE), group=group)


@pytest.mark.slow
def test_what_info_prints_is_a_group_file():
    ine = generated("cut-cube", "-d", 3)
    facts = zerove("info", ine, "--symmetry", "--json").stdout
    done = zerove("count", ine, "--orbits", "--group", "-", input=facts)
    assert (done.stdout, done.stderr) == ("4\n", "zerove: the given group has order 12\n")
    assert "standard input" in refused("count", "-", "--orbits", "--group", "-", input=facts)
    assert all(len(images) == 7 for images in json.loads(facts)["generators"])


def test_parts_with_different_groups_of_one_order_do_not_merge():
    ine = write_ine(SQUARE)
    for k, text in ((1, "2 3 4 1"), (2, "1 4 3 2\n3 2 1 4")):
        Path("group").write_text(text)
        in_process("enumerate", ine, "--orbits", "--group", "group", "--shard", f"{k}/2", "-o", k)
    assert "the same generators under --group" in refused("merge", 1, 2)
