"""The cutter, against brute force, pycddlib and the Zero tree."""

import random
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support import oracle
from support.by_cdd import generators_by_cdd, modulo
from support.searches import TEXT, written
from support.strategies import arrangements, edgy_arrangements
from zerove._bridge import (
    Numbers,
    PolyhedronCutter,
    Style,
    vertex_search,
)
from zerove._geometry import Problem, families, fractions, primitive
from zerove._support import cancellation

WITH_ROWS = Style(Numbers.EXACT, "", " ", "\n", ":", " ")
# What each value of `least_bits` allows.
ARITHMETICS = {0: {"64-bit", "128-bit", "GMP"}, 64: {"128-bit", "GMP"}, 128: {"GMP"}}


def cut(d, rows, bits=0, jobs=1, deepest_first=None):
    problem = Problem.whole(d, list(map(primitive, rows)), [])
    cell = PolyhedronCutter(problem, jobs, bits, deepest_first)
    cell.advance()
    assert cell.compiled.arithmetic() in ARITHMETICS[bits]
    return cell


def text(cell, style=WITH_ROWS):
    return b"".join(bytes(batch.data) for batch in cell.batches(style))


def without_lines(d, rows):
    """Adds a lower bound for each coordinate, if the polyhedron would hold a line."""
    if oracle.rank([row[1:] for row in rows]) == d:
        return rows
    return rows + [[2, *(int(i == j) for j in range(d))] for i in range(d)]


def assert_agrees_with_cdd(d, rows, cell):
    points, rays, _ = generators_by_cdd(d, rows, ())
    assert sorted(text(cell).decode().splitlines()) == sorted(
        f"{' '.join(map(str, p))}:{' '.join(map(str, oracle.incidence(rows, p)))}" for p in points
    )
    if points:
        found = cell.rays(incidence=True)
        ours = [fractions(ray.homogeneous) for ray in found]
        assert modulo([], ours, rays=True) == modulo([], rays, rays=True)
        cone = [[0, *row[1:]] for row in rows]
        assert [[i + 1 for i in ray.incidence] for ray in found] == [
            oracle.incidence(cone, ray) for ray in ours
        ]


@settings(max_examples=400)
@given(arrangements(most_d=5, most_n=12) | edgy_arrangements(most_d=3, most_n=8), st.booleans())
def test_degenerate_input_in_every_arithmetic(case, around_origin):
    d, rows = case
    rows = [[abs(b), *a] for b, *a in rows] if around_origin else rows
    rows = without_lines(d, rows)
    assert_agrees_with_cdd(d, rows, cut(d, rows))
    by_tree = written(vertex_search(Problem.whole(d, rows, rows)), WITH_ROWS)
    for bits in ARITHMETICS:
        assert text(cut(d, rows, bits)) == by_tree


@pytest.mark.parametrize("seed", range(12))
def test_larger_degenerate_polyhedra(vector_path, seed):
    rng, d = random.Random(seed), 5 + seed % 3
    rows = [[rng.randint(seed % 2, 2), *rng.choices([-1, 0, 1], k=d)] for _ in range(4 * d)]
    assert_agrees_with_cdd(d, rows, cut(d, rows, list(ARITHMETICS)[seed // 4]))


@pytest.mark.parametrize("seed", range(20))
def test_equations_that_only_cutting_shows(seed):
    """Rows that sum to zero hold with equality, and the cell shrinks to a face."""
    rng, d = random.Random(seed), 6
    rows = [[rng.randint(1, 2), *rng.choices([-1, 0, 1], k=d)] for _ in range(14)]
    hidden = [[0, *rng.choices([-1, 0, 1, 2], k=d)] for _ in range(2 + seed % 2)]
    rows += [*hidden, [-sum(column) for column in zip(*hidden)]]
    assert_agrees_with_cdd(d, rows, cut(d, rows, seed % 3 * 64))


@pytest.mark.parametrize(("size", "arithmetic"), [(4, "64-bit"), (20, "128-bit"), (40, "GMP")])
def test_words_that_overflow_are_widened(size, arithmetic):
    rng = random.Random(size)
    rows = [[0, *(int(i == j) for j in range(4))] for i in range(4)]
    rows += [[2**size, *(-rng.getrandbits(size) for _ in range(4))] for _ in range(9)]
    cell = cut(4, rows)
    assert cell.compiled.arithmetic() == arithmetic
    assert_agrees_with_cdd(4, rows, cell)


def test_structured_input_stays_in_words_far_beyond_the_bound():
    """The polar of a cyclic polytope. Gale's evenness condition counts its vertices."""
    n, d = 16, 8
    points = [[t**k for k in range(1, d + 1)] for t in range(-8, 8)]
    rows = [[n, *(sum(column) - n * x for column, x in zip(zip(*points), p))] for p in points]
    cell = cut(d, rows)
    assert (
        vertex_search(Problem.whole(d, rows, [])).tree.arithmetic
        == "GMP"
        != cell.compiled.arithmetic()
    )
    assert len(text(cell).splitlines()) == 660
    assert text(cell) == text(cut(d, rows, 128))


def metric(n):
    pairs = list(combinations(range(n), 2))
    signs = ((0, 1, 1, -1), (0, 1, -1, 1), (0, -1, 1, 1), (2, -1, -1, -1))
    return [
        [b, *(dict(zip(combinations(triple, 2), s)).get(pair, 0) for pair in pairs)]
        for triple, (b, *s) in product(combinations(range(n), 3), signs)
    ]


def test_known_counts_on_any_threads(vector_path):
    cross = [[1, *signs] for signs in product((1, -1), repeat=7)]
    for d, rows, vertices in [(15, metric(6), 544), (7, cross, 14), (13, families.cube(13), 8192)]:
        threaded = text(cut(d, rows, jobs=3), TEXT)
        assert len(set(threaded.splitlines())) == vertices
        assert d == 15 or threaded == text(cut(d, rows), TEXT)


def test_a_time_limit_stops_an_endless_cut():
    cell = PolyhedronCutter(Problem.whole(60, families.cube(60), []), 2)
    with pytest.raises(TimeoutError), cancellation.time_limit(0):
        cell.advance()


def test_pausing_changes_nothing():
    problem = Problem.whole(13, families.cube(13), [])
    cell = PolyhedronCutter(problem, 2)
    assert not cell.advance_within(100)
    with pytest.raises(RuntimeError, match="not finished"):
        text(cell)
    while not cell.advance_within(cell.corner_count):
        pass
    assert text(cell) == written(vertex_search(problem), WITH_ROWS)


@settings(max_examples=250)
@given(arrangements(most_d=4, most_n=14) | edgy_arrangements(most_d=3, most_n=8), st.booleans())
def test_both_orders_of_cutting_give_the_same_bytes(case, around_origin):
    d, rows = case
    rows = [[abs(b), *a] for b, *a in rows] if around_origin else rows
    rows = without_lines(d, rows)
    in_order, deepest = (cut(d, rows, deepest_first=flag) for flag in (False, True))
    assert text(deepest) == text(in_order)
    assert not text(deepest) or deepest.rays(True) == in_order.rays(True)


@pytest.mark.parametrize("gap", [30, 48, 50, 52, 54, 60])
def test_rows_that_miss_a_corner_by_less_than_doubles_can_see(gap):
    rng = random.Random(gap)
    corner = [rng.randrange(2**gap) for _ in range(3)]
    normals = [[rng.randrange(1, 2**30) for _ in range(3)] for _ in range(30)]
    rows = [
        [rng.randint(-1, 1) * 2**30 - oracle.value([0, *a], corner), *[x << gap for x in a]]
        for a in normals
    ]
    assert_agrees_with_cdd(3, rows, cut(3, rows, deepest_first=True))
