"""The pruned trees, on groups whose every element is listed here."""

from math import comb, factorial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support.searches import in_pieces, tallied, written
from support.strategies import symmetric_arrangements
from zerove import Arrangement
from zerove._bridge import Group, Numbers, Style, orbit_search, region_search, vertex_search
from zerove._geometry import Problem, common_lines, families, primitive
from zerove._symmetry import groups as symmetry

LISTED = Style(Numbers.EXACT, "", " ", "\n", ":", " ", before_size=":")


def elements(generators, points):
    found = {tuple(range(points))}
    for element in (queue := list(found)):
        for generator in generators:
            if (product := tuple(generator[i] for i in element)) not in found:
                found.add(product)
                queue.append(product)
    return found


def problem_and_group(rows, d, directions=False):
    hyperplanes = [primitive((0 if directions else b, *a)) for b, *a in rows]
    problem = Problem.whole(d, hyperplanes, [])._replace(directions=directions).without_repeats()
    return problem._replace(repeats=()), symmetry.find(Arrangement(rows, dimension=d), problem)


def listed(search):
    for line in written(search, LISTED).decode().splitlines():
        point, rows, size = line.split(":")
        yield point, frozenset(int(i) - 1 for i in rows.split()), int(size)


@settings(max_examples=200)
@given(symmetric_arrangements(), st.booleans(), st.sampled_from([0, 0, 64]), st.data())
def test_orbits_partition_the_points(case, directions, bits, data):
    problem, group = problem_and_group(*case[::-1], directions)
    # Any subgroup will do.
    generators = [g for g in group.generators if data.draw(st.integers(0, 5))]
    whole = elements(generators, len(problem.hyperplanes) + 1)
    assert generators != list(group.generators) or len(whole) == group.order
    search = orbit_search(problem, Group(len(whole), generators), bits)

    points = {rows: point for point, rows, _ in listed(vertex_search(problem))}
    total, orbits = len(points), list(listed(search))
    for point, rows, size in orbits:
        assert points[rows] == point
        orbit = {frozenset(g[i] for i in rows) for g in whole}
        assert len(orbit) == size
        for image in orbit:
            del points[image]
    assert not points
    found, tally = tallied(search, in_pieces(search))
    assert (found, sum(tally)) == (len(orbits), total)


@settings(max_examples=200)
@given(symmetric_arrangements(most_d=5, most_n=30), st.sampled_from([0, 0, 64]))
def test_the_polynomial_is_the_plain_one(case, bits):
    problem, group = problem_and_group(*case[::-1])
    expected = tallied(region_search(problem))[1]
    search = region_search(problem, group, bits)
    assert tallied(search)[1] == expected
    assert tallied(search, in_pieces(search))[1] == expected


@settings(max_examples=100)
@given(symmetric_arrangements(most_d=5, most_n=30), st.booleans(), st.sampled_from([61, 127]))
def test_residues_give_the_orbits_and_the_polynomial_of_the_integers(case, directions, bits):
    problem, group = problem_and_group(*case[::-1], directions)
    residues = problem._replace(prime=2**bits - 1)
    found, wanted = ([x[1:] for x in listed(orbit_search(p, group))] for p in (residues, problem))
    if directions and len(common_lines(problem.hyperplanes, problem.dimension)) == 1:
        # The tree in integers needs full rank, and leaves this one direction to its caller.
        wanted = [({i for i, row in enumerate(problem.hyperplanes) if not row[0]}, 1)]
    assert found == wanted
    search = region_search(residues, group)
    assert tallied(search, in_pieces(search))[1] == tallied(region_search(problem))[1]


@pytest.mark.parametrize("size", [1, 89, 90, 91, 2047, 2048])
def test_planes_at_the_limits_of_the_perfect_hash(size, vector_path):
    """On the line y3 = 0, some fractions are as close as numbers of this size can be."""
    pairs = {
        (size, size - 1),
        (size - 1, size - 2),
        (size + 1, size),
        (1, 0),
        (1, 1),
        (2 * size - 1, 1),
    }
    rows = [(0, 0, 0, 1), (0, 1, 0, 0), (0, 0, 1, 0)]
    rows += [(0, *p, sign) for a, b in sorted(pairs) for p in ((a, b), (b, a)) for sign in (1, -1)]
    problem, group = problem_and_group(rows, 3)
    assert group.order >= 4
    assert tallied(region_search(problem, group))[1] == tallied(region_search(problem))[1]


def test_the_table_for_seven_variables(vector_path):
    problem, group = problem_and_group(families.threshold(7), 8)
    assert sum(tallied(region_search(problem, group), threads=2)[1]) == 8_378_070_864
    assert tallied(orbit_search(*problem_and_group(families.threshold(7), 8, True))) == (
        143,
        (71_343_208,),
    )


def with_axes(rows, count):
    """Adds axes in new dimensions. Each of them doubles the number of regions."""
    width = len(rows[0])
    axes = [tuple(int(j == width + k) for j in range(width + count)) for k in range(count)]
    return [(*row, *[0] * count) for row in rows] + axes


@pytest.mark.parametrize(
    ("rows", "regions", "bits"),
    [
        (families.threshold(6), 15_028_134, 0),
        (families.threshold(6), 15_028_134, 64),
        (families.threshold(7), 8_378_070_864, 0),
        (families.generate("catalan", 7)[0].rows, factorial(8) * comb(16, 8) // 9, 0),
    ],
    ids=["threshold 6", "threshold 6 in GMP", "threshold 7", "Catalan 7"],
)
def test_a_large_moebius_value_comes_from_the_symmetries_of_its_flat(rows, regions, bits):
    """All the given rows meet in one flat above the planes, so the search needs its value."""
    rows = with_axes(rows, 3)
    problem, group = problem_and_group(rows, len(rows[0]) - 1)
    assert sum(tallied(region_search(problem, group, bits), threads=2)[1]) == 8 * regions


@pytest.mark.parametrize(
    ("generators", "order"), [([[1, 0, 2, 3]], 4), ([[1, 2, 0, 3]], 1), ([[0, 0, 1, 3]], 2)]
)
def test_a_wrong_group_is_refused(generators, order):
    problem = Problem.whole(2, [(0, 1, 0), (0, 0, 1), (1, -1, -1)], [])
    with pytest.raises(ValueError, match="generator"):
        tallied(orbit_search(problem, Group(order, generators)))
