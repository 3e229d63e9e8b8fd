"""The vector code for flats of tiny numbers, and each way in which it hands back to the general
search. That search runs alone if the numbers are said to have 64 bits."""

import random
from fractions import Fraction

import pytest

from support import oracle
from support.searches import TEXT, assert_lists, counted, search_of, tallied, written
from zerove import _kernel
from zerove._bridge import Numbers, Style, region_search, vertex_search
from zerove._geometry import Problem, distinct, families, primitive

STYLES = [
    TEXT,
    Style(Numbers.EXACT, '{"p": ["', '", "', '"]}\n'),
    Style(Numbers.EXACT, "a string too long for the vector code: ", ",", "\n"),
    Style(Numbers.DECIMAL, "", ",", "\n"),
    Style(Numbers.BINARY),
]


def assert_same_as_general(problem, styles=(TEXT,)):
    tiny, general = vertex_search(problem), vertex_search(problem, 64)
    assert counted(tiny) == counted(general) > 0
    for style in styles:
        assert written(tiny, style, grain=1e9) == written(general, style, grain=1e9)


def assert_same_regions(d, rows):
    problem = Problem.whole(d, distinct(map(primitive, rows)), [])
    tiny, general = (region_search(problem, None, bits) for bits in (0, 64))
    assert tallied(tiny, grain=1e9) == tallied(general, grain=1e9)


def with_long_rows(seed, d, n, bound):
    """Ternary rows, of which a few have one entry near the bound."""
    rng = random.Random(seed)
    rows = [list(row) for row in families.random(d, n, seed, 1)]
    for row in rng.sample(rows[d:], 3):
        row[rng.randrange(d + 1)] = rng.choice([-1, 1]) * rng.randint(bound // 2, bound)
    return rows


@pytest.mark.parametrize(("d", "n"), [(3, 13), (4, 11), (5, 10)])
def test_against_the_oracle(vector_path, d, n):
    rows = families.random(d, n, d, 1)
    assert_lists(search_of(d, rows), oracle.vertices(rows, d))


@pytest.mark.parametrize(("d", "n"), [(3, 60), (4, 30), (5, 22), (6, 18), (8, 16)])
@pytest.mark.parametrize("bound", [1, 2, 3, 6])
def test_the_order_and_the_bytes_are_those_of_the_general_search(vector_path, d, n, bound):
    rows = families.random(d, n, bound, bound)
    assert_same_as_general(Problem.whole(d, rows, []), STYLES if d == 4 else [TEXT])
    assert_same_regions(d, rows)


@pytest.mark.parametrize("bound", [1, 4, 9])
def test_directions(vector_path, bound):
    rows = [(0, *row[1:]) for row in families.random(4, 30, 0, bound)]
    assert_same_as_general(Problem.whole(4, rows, [])._replace(directions=True), STYLES)


@pytest.mark.parametrize(("family", "d"), [("catalan", 5), ("shi", 6), ("cube", 14)])
def test_families_with_many_coinciding_rows(vector_path, family, d):
    arrangement = families.generate(family, d)[0]
    rows = random.Random(d).sample(arrangement.rows, len(arrangement.rows))
    for order in (arrangement.rows, rows):
        assert_same_as_general(Problem.whole(arrangement.dimension, order, []))
        assert_same_regions(arrangement.dimension, order)


@pytest.mark.parametrize("bound", [20, 60, 180, 400, 1024, 5000])
def test_numbers_that_outgrow_floats_on_the_way(vector_path, bound):
    for seed in range(6):
        rows = with_long_rows(seed, d := 3 + seed % 3, 16, bound)
        assert_same_as_general(Problem.whole(d, rows, []))
        assert_same_regions(d, rows)


@pytest.mark.parametrize("scale", [31, 99, 255, 511, 1021])
def test_outputs_that_outgrow_floats_before_the_rows_do(vector_path, scale):
    outputs = [(1, 0, 0, 0), (0, scale, 1, 0), (1, -1, 0, scale), (scale, 0, 1, 1)]
    for seed in range(4):
        rows = [(0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1), *families.random(3, 12, seed, 15)]
        assert_same_as_general(Problem(3, [*rows, (1, 1, 1, 1)], [], outputs))


@pytest.mark.parametrize("most", [90, 179, 181, 300, 500])
def test_rows_that_nearly_coincide_are_kept_apart(vector_path, most):
    """Within the last row, the lines k·x + (k + 1)·y = 0 are as close as such numbers can be."""
    axes = [(0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1)]
    close = [(0, k, k + 1, 1) for k in range(most // 2 - 4, most // 2 + 4)]
    close += [(0, 1, k, 1) for k in range(most - 4, most + 4)]
    rows = [*axes, (1, 1, 0, 1), *close, (0, 0, 0, -1)]
    assert_lists(search_of(3, rows), oracle.vertices(rows, 3))


@pytest.mark.parametrize("lines", [255, 256, 257])
def test_planes_with_as_many_rows_as_fit(vector_path, lines):
    rows = distinct(primitive((*row, 0)) for row in families.random(2, 900, 0, 5) if any(row[1:]))
    assert_same_as_general(Problem.whole(3, [*rows[:lines], (0, 0, 0, 1)], []))


@pytest.mark.parametrize("coordinates", [63, 64])
def test_as_many_outputs_as_fit(vector_path, coordinates):
    outputs = [(1, 0, 0, 0, 0), *families.random(4, coordinates, 1, 1)]
    assert_same_as_general(Problem(4, families.random(4, 14, 0, 1), [], outputs))


def test_fractions_on_both_sides_of_the_tables_edge(vector_path):
    for top in (0, 1, -99, 127, -127, 128, -128, 1000):
        for bottom in (1, 2, 98, 99, 100, 1000):
            outputs = [(bottom, 0, 0, 0), (top, 0, 0, 0), (1, 0, 0, 0)]
            rows = [(1, 1, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1)]
            printed = written(vertex_search(Problem(3, rows, [], outputs))).decode()
            assert printed == f"{Fraction(top, bottom)} {Fraction(1, bottom)}\n" * 2


def test_a_tiny_subtree_stops_when_its_task_has_printed_enough(vector_path):
    search = search_of(5, families.random(5, 26, 0, 1))
    run = _kernel.Run(search.tree, search.everything, TEXT.compiled(), 1e30, 2000, 2)
    batches = [bytes(batch.view()) for batch in iter(run.next, None)]
    assert b"".join(batches) == written(search_of(5, families.random(5, 26, 0, 1), 64))
    assert max(map(len, batches)) < 10_000
