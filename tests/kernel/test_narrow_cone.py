"""The facets of cones of dimension 2 to 4, against cdd and known answers."""

import random
from math import gcd

import cdd
import cdd.gmp
import pytest

import zerove as library
from zerove._kernel import NarrowCone


@pytest.mark.parametrize("seed", range(90))
def test_cdd_finds_the_same_facets(seed):
    """Small entries make many rows meet. With a stretched axis, doubles cannot tell which do."""
    rng, width = random.Random(seed), 2 + seed % 3
    most, stretch = rng.choice([1, 2, 3, 10**6]), rng.choice([0, 0, 2**70])
    rows = {(1, *[int(i == j) for j in range(1, width)]) for i in range(width)}
    for _ in range(rng.choice([4, 15, 40])):
        row = [rng.choice([1, 1, 2]), *[rng.randint(-most, most) for _ in range(1, width)]]
        rows.add(tuple(x // gcd(*row) for x in row))
    rows = sorted(rows)
    rng.shuffle(rows)
    matrix = cdd.gmp.matrix_from_array([(0, *row) for row in rows], rep_type=cdd.RepType.INEQUALITY)
    needed = sorted(set(range(len(rows))) - cdd.gmp.redundant_rows(matrix))
    stretched = [[x + stretch * sum(row) for x in row] for row in rows]
    assert NarrowCone(stretched, width).facets() == needed


def test_a_pyramid_keeps_its_sides_and_loses_the_rows_that_touch_it():
    sides = [(0, -2 * t, 1, t * t) for t in range(1000)]  # Each touches a parabola.
    on_edges = [(0, -4 * t - 2, 2, 2 * t * t + 2 * t + 1) for t in range(999)]
    at_the_apex = [(0, -2 * t, 1, t * t + 1) for t in range(1000)]
    others = [(0, 0, 0, 1), (1, 0, -1, -1)]
    rows = [*on_edges, *sides, *at_the_apex, *others]
    assert library.irredundant(library.Arrangement(rows)).rows == (*sides, *others)
