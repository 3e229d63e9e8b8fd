"""The trees that list flats, and that count faces with symmetry, in every arithmetic."""

from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support import flat_oracle
from support.searches import in_pieces, tallied, written
from support.strategies import arrangements, edgy_arrangements, symmetric_arrangements
from zerove import Arrangement
from zerove._bridge import Batch, Group, face_search, flat_search, styles
from zerove._geometry import Problem, families, primitive
from zerove._symmetry import groups

# It is above every minor of the small rows here, so their residues have the same flats.
PRIME = 2**89 - 1
ARITHMETICS = st.sampled_from([(0, 0), (0, 0), (64, 0), (0, PRIME)])  # The least bits, and a prime.


def problem_of(d, rows):
    return Problem.whole(d, [primitive(row) for row in rows], []).without_repeats()


def modulo(problem, prime):
    if not prime:
        return problem
    rows = [tuple(x % prime for x in row) for row in problem.hyperplanes]
    return problem._replace(hyperplanes=rows, prime=prime)


def listed(search, orbits=False):
    """The flats in their order, which must not depend on where the tasks end."""
    style = styles.for_flats(orbits)
    text = written(search, style)
    last_first = [written(search, style, [piece]) for piece in in_pieces(search)[:20]]
    assert text.endswith(b"".join(reversed(last_first)))  # Each of these has a walker of its own.
    assert written(search, style, grain=1, threads=2) == text
    return list(styles.read_flats([Batch(text, 0)], orbits))


def assert_lists_all(d, rows, bits, prime, rank):
    expected = sorted((k, flat, mu) for flat, (k, mu) in flat_oracle.flats(rows, d).items())
    problem = modulo(problem_of(d, rows), prime)
    search = flat_search(problem, None, None, bits)
    flats = listed(search)
    assert sorted(flats) == expected
    assert not any(set(b.rows) < set(a.rows) for a, b in combinations(flats, 2))
    assert tallied(search, in_pieces(search))[0] == len(flats)
    assert listed(flat_search(problem, rank, None, bits)) == [x for x in flats if x.rank == rank]


@settings(max_examples=70)
@given(arrangements(most_d=5, most_n=9), ARITHMETICS, st.integers(0, 5))
def test_each_flat_comes_once_with_its_rows_and_its_value(case, arithmetic, rank):
    assert_lists_all(*case, *arithmetic, rank)


@settings(max_examples=30)
@given(edgy_arrangements(), st.integers(0, 4))
def test_numbers_at_the_edges_of_the_arithmetics(case, rank):
    assert_lists_all(*case, 0, 0, rank)


def orbit_of(rows, generators):
    orbit = {frozenset(rows)}
    for flat in (queue := list(orbit)):
        for image in {frozenset(g[i - 1] + 1 for i in flat) for g in generators} - orbit:
            orbit.add(image)
            queue.append(image)
    return orbit


def problem_and_group(d, rows):
    problem = problem_of(d, rows)._replace(repeats=())
    return problem, groups.find(Arrangement(rows, dimension=d), problem)


@settings(max_examples=40)
@given(symmetric_arrangements(most_n=16), ARITHMETICS, st.integers(0, 4))
def test_the_orbits_partition_the_flats(case, arithmetic, rank):
    (problem, group), (bits, prime) = problem_and_group(*case), arithmetic
    expected = flat_oracle.flats(problem.hyperplanes, problem.dimension)
    total, problem = len(expected), modulo(problem, prime)
    search = flat_search(problem, None, group, bits)
    orbits = listed(search, True)
    for flat, size in orbits:
        orbit = orbit_of(flat.rows, group.generators)
        assert len(orbit) == size
        assert {expected.pop(tuple(sorted(rows))) for rows in orbit} == {(flat.rank, flat.mobius)}
    assert not expected
    assert tallied(search, in_pieces(search)) == (len(orbits), (total,))
    of_one_rank = listed(flat_search(problem, rank, group, bits), True)
    assert of_one_rank == [x for x in orbits if x[0].rank == rank]


@settings(max_examples=50)
@given(symmetric_arrangements(most_d=5), ARITHMETICS)
def test_the_faces_are_those_of_the_plain_count(case, arithmetic):
    (problem, group), (bits, prime) = problem_and_group(*case), arithmetic
    expected = tallied(face_search(problem))[1]
    search = face_search(modulo(problem, prime), group, bits)
    assert tallied(search)[1] == tallied(search, in_pieces(search))[1] == expected


@pytest.mark.parametrize(("bits", "prime"), [(64, 0), (0, PRIME)])
def test_nested_searches_in_the_other_arithmetics(bits, prime):
    """E8's largest flats would take minutes without their own groups."""
    problem, group = problem_and_group(8, families.generate("coxeter", 8, type="E")[0].rows)
    faces = tallied(face_search(problem, group))[1]
    assert tallied(face_search(modulo(problem, prime), group, bits))[1] == faces
    orbits = written(flat_search(problem, None, group), styles.for_flats(True))
    search = flat_search(modulo(problem, prime), None, group, bits)
    assert written(search, styles.for_flats(True)) == orbits


def test_the_trivial_group_gives_orbits_of_one_flat():
    problem = problem_of(3, families.cube(3))
    orbits = listed(flat_search(problem, None, Group()), True)
    assert orbits == [(flat, 1) for flat in listed(flat_search(problem))]
