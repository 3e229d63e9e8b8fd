"""Adjacency decomposition, with its limits set so that small cones take the paths of large ones."""

import random
from itertools import permutations, product
from operator import mul

import pytest

from support import oracle
from support.by_cdd import inequalities_by_cdd
from support.symmetric_polytopes import (
    correlations,
    cuts,
    images_of,
    signed_orbits,
    triangles,
)
from zerove._bridge import Decomposition, Group, cone_group, group_order

# The steps before a recursion, and the size up to which untreated facets are enclosed.
EFFORTS = [(1, 1), (0, 0), (0, 1), (1e-4, 100)]
ENCLOSE = 2  # This is Job::enclose.


def group_of(points):
    return cone_group(points, [0] * len(points))


def zeros(points, normal):
    return frozenset(i for i, point in enumerate(points) if not sum(map(mul, point, normal)))


def listed(points, group, effort, threads=1):
    search = Decomposition(points, group, *effort).compiled
    while search.advance(threads):
        pass
    return search.listed(threads)


def check(points, group):
    """Each orbit must be exactly its share of cdd's list, and no effort may change the answer."""
    rows, _ = inequalities_by_cdd([], points, [])
    wanted = {zeros(points, row[1:]) for row in rows if any(row[1:])}
    found = listed(points, group, EFFORTS[0])
    for _, normal, size in found:
        assert min(sum(map(mul, point, normal)) for point in points) == 0
        orbit = images_of(zeros(points, normal), group.generators)
        assert len(orbit) == size and orbit <= wanted
        wanted -= orbit
    assert not wanted
    for effort in EFFORTS[1:]:
        assert listed(points, group, effort, threads=3) == found


def rank(rows):
    return len(oracle.echelon(rows))


@pytest.mark.parametrize("seed", range(30))
def test_orbits_of_seeded_cones(seed):
    rng = random.Random(seed)
    d, points = rng.randint(3, 6), []
    while rank(points) <= d:
        points = [(1, *x) for x in signed_orbits(rng, d, 22)]
    # Long heights make words overflow at some point of the search, or from its start.
    height = rng.choice((1, 1, 2**13 + 1, 2**70 + 1))
    points = [(height + sum(x * x for x in row[1:]) * (height > 1), *row[1:]) for row in points]
    group = group_of(points)
    check(points, group)
    some = group.generators[:1]
    check(points, Group(group_order(some), some))


@pytest.mark.parametrize(
    ("points", "order"),
    [(cuts(5), 1920), (triangles(5), 1920), (correlations(2, 3), 384)],
    ids=["cuts", "triangles", "correlations"],
)
def test_orbits_of_known_cones(points, order):
    group = group_of(points)
    assert group.order == order
    check(points, group)


@pytest.mark.parametrize("seed", range(10))
def test_an_enclosure_finds_a_facet_whose_neighbours_are_all_untreated(seed):
    """No treated facet leads to it, so a search that missed it would stop too early."""
    rng, points = random.Random(seed), []
    while rank(points) < 5:
        points = [(1, *x) for x in rng.sample(list(product((0, 1), repeat=4)), 9)]
    rows, _ = inequalities_by_cdd([], points, [])
    facets = {zeros(points, row[1:]) for row in rows if any(row[1:])}
    search = Decomposition(points, Group())
    for hidden in facets:
        around = [x for x in facets if rank([points[k] for k in x & hidden]) == 3]
        _, found, _, _ = search.work(ENCLOSE, [sorted(x) for x in around])
        assert sorted(hidden) in found and set(map(frozenset, found)) <= facets.difference(around)


def test_a_group_that_changes_the_lengths_of_points():
    points = cuts(5)
    group = group_of(points)
    check([[(1 + i % 3) * x for x in row] for i, row in enumerate(points)], group)


def test_faces_with_far_more_symmetries_than_they_inherit():
    """Here the orbits of a face's own group are split by random draws."""
    cube = [(1, *(s * (i == j) for j in range(12))) for i in range(12) for s in (1, -1)]
    prism = [(*row, h) for h in (0, 1) for row in cube]
    # The symmetric group on the axes, with changes of sign on only pairs of them.
    turn, swap = [(k + 2) % 24 for k in range(24)], [2, 3, 0, 1, *range(4, 24)]
    moves = [[*m, *(24 + k for k in m)] for m in (turn, swap, [1, 0, 3, 2, *range(4, 24)])]
    found = listed(prism, Group(group_order(moves), moves), (1e-3, 0))
    assert sorted(size for *_, size in found) == [1, 1, 2048, 2048]


@pytest.mark.parametrize("seed", range(20))
def test_the_group_has_exactly_the_linear_permutations(seed):
    rng = random.Random(seed)
    points = rng.sample([(1, *x) for x in product((0, 1, 2), repeat=2)], 5)
    colours = [rng.random() < 0.1 for _ in points]
    linear = {
        images
        for images in permutations(range(5))
        if all(colours[k] == colour for k, colour in zip(images, colours))
        and rank([(*points[k], *point) for k, point in zip(images, points)]) == 3
    }
    group = cone_group(points, colours)
    assert group.order == len(linear) == group_order(group.generators)
    assert set(map(tuple, group.generators)) <= linear


def test_the_members_do_not_depend_on_the_generators():
    points = cuts(6)
    group = group_of(points)
    first, *rest = group.generators
    others = [*([first[k] for k in images] for images in reversed(rest)), first]
    assert listed(points, Group(group.order, others), (1, 1)) == listed(points, group, (1, 1))
