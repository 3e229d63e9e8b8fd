"""The searches for faces and for edges, in each arithmetic and in tasks of every size."""

import random
from fractions import Fraction
from math import comb

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support import face_oracle, oracle
from support.searches import in_pieces, tallied
from support.strategies import arrangements, boxes, edgy_arrangements
from zerove._bridge import edge_trees, face_search, styles, vertex_search
from zerove._geometry import Problem, box_rows, common_lines, distinct, primitive

BITS = st.sampled_from([0, 0, 51, 128])


def assert_counts(expected, d, rows, bits):
    rank = oracle.rank([row[1:] for row in rows])
    if rank < d:  # The kernel judges boundedness in the span of the normals.
        flat = Problem.whole(d, list(map(tuple, rows)), []).within(common_lines(rows, d))
        bounded = face_oracle.by_the_lattice(flat.hyperplanes, rank)["bounded"]
        expected = expected | {"bounded": bounded}
    # The tally has each of the three lists by codimension, from 0 to the rank.
    tally = sum((expected[key][::-1][: rank + 1] for key in ("faces", "bounded", "flats")), ())
    search = face_search(Problem.whole(d, distinct(map(primitive, rows)), []), None, bits)
    for ranges in (None, in_pieces(search)):
        assert tallied(search, ranges)[1] == tally


@settings(max_examples=80)
@given(arrangements(most_d=5) | edgy_arrangements(most_n=7), BITS)
def test_faces_follow_from_the_lattice(case, bits):
    d, rows = case
    assert_counts(face_oracle.by_the_lattice(rows, d), d, rows, bits)


@pytest.mark.parametrize("seed", range(6))
def test_faces_where_many_rows_coincide_deep_in_the_tree(seed):
    rng, d = random.Random(seed), 4 + seed % 2
    rows = [[rng.choice([-1, 0, 0, 1]) for _ in range(d + 1)] for _ in range(15 - d)]
    expected = face_oracle.by_the_lattice(rows, d)
    for bits in (0, 51, 128):
        assert_counts(expected, d, rows, bits)


@pytest.mark.parametrize("bits", [0, 128])
def test_faces_of_a_simple_arrangement(bits, vector_path):
    n, d = 12, 4
    rows = [[t**k for k in range(d + 1)] for t in range(1, n + 1)]
    ks = range(d + 1)
    expected = {
        "faces": tuple(sum(comb(d - i, k - i) * comb(n, d - i) for i in range(k + 1)) for k in ks),
        "bounded": tuple(comb(n, d - k) * comb(n - d + k - 1, k) for k in ks),
        "flats": tuple(comb(n, d - k) for k in ks),
    }
    assert_counts(expected, d, rows, bits)


def assert_edges(expected, problem, bits):
    search = edge_trees.edge_search(problem, False, bits)
    listed = list(
        edge_trees.read_edges(search.batches(styles.for_fractions(), in_pieces(search), 1))
    )
    assert len(listed) == len(expected) == tallied(search)[0]
    assert set(map(frozenset, listed)) == expected

    points = list(styles.read_fractions(vertex_search(problem).batches(styles.for_fractions())))
    search = edge_trees.edge_search(problem, True, bits)
    records = search.batches(edge_trees.RECORDS, jobs=2, grain=1)
    graph = edge_trees.collect_edges(problem, records, 2)
    neighbours = [[j + 1 for j in graph.neighbours(i)] for i in range(len(graph))]
    assert face_oracle.pairs(points, neighbours) == expected
    assert sum(map(len, neighbours)) == 2 * len(expected)


@settings(max_examples=60)
@given(arrangements(most_n=7) | edgy_arrangements(most_d=3, most_n=6), BITS, st.data())
def test_edges_join_the_vertices_that_no_row_separates(case, bits, data):
    d, rows = case
    box = data.draw(st.just([]) | boxes(d))
    points = [p for p in oracle.vertices(rows, d) if oracle.in_box(p, box)]
    problem = Problem.whole(d, list(map(tuple, rows)), box_rows(box))
    assert_edges(face_oracle.edges(rows, d, points), problem, bits)


@pytest.mark.parametrize("padding", [0, 6, 3000])
def test_vertices_are_numbered_however_many_subsets_of_rows_there_are(padding):
    """Rows that meet nothing make the keys sparse, and then too long for a word."""
    d = 7
    axes = [tuple(int(i == j) for j in range(d)) for i in range(d)]
    rows = [(0, *axis) for axis in axes] + [(-1, *axis) for axis in axes[:2]]
    rows.append((-1, 1, 1, 1, 0, 0, 0, 0))
    expected = face_oracle.edges(rows, d, oracle.vertices(rows, d))
    assert_edges(expected, Problem.whole(d, [(1,) + (0,) * d] * padding + rows, []), 0)


@pytest.mark.parametrize("seed", range(3))
def test_edges_where_rows_coincide_at_several_depths(seed):
    d = 4
    rows = [(0, 1, -1, 0, 0), (0, 0, 1, -1, 0), (0, 1, 0, -1, 0), (-1, 1, 0, 0, 0), (0, 0, 0, 0, 1)]
    rows += [(0, 1, 0, 0, 0), (0, 0, 1, 0, 0), (0, 0, 0, 1, 0), (0, 0, 0, 1, -1), (-1, 0, 1, 0, 1)]
    random.Random(seed).shuffle(rows)
    assert_edges(
        face_oracle.edges(rows, d, oracle.vertices(rows, d)), Problem.whole(d, rows, []), 0
    )


def test_degenerate_vertices_whose_hashes_are_equal():
    """Three rows meet at each point of a triangular lattice. At this size, some hashes collide."""
    size = 300
    rows = [(-c, 1, 0) for c in range(size)] + [(-c, 0, 1) for c in range(size)]
    rows += [(-c, 1, 1) for c in range(2 * size - 1)]
    problem = Problem.whole(2, rows, box_rows([(0, size - 1)] * 2))
    records = edge_trees.edge_search(problem, True).batches(edge_trees.RECORDS, jobs=3)
    graph = edge_trees.collect_edges(problem, records, 3)
    points = vertex_search(problem).points()
    number = {(x // scale, y // scale): i for i, (scale, x, y) in enumerate(points)}
    assert len(graph) == len(number) == size**2
    for (x, y), i in number.items():
        near = (x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1), (x + 1, y - 1), (x - 1, y + 1)
        assert sorted(graph.neighbours(i)) == sorted(number[p] for p in near if p in number)


@pytest.mark.parametrize("offset", [0, 2**19, 2**40, 2**100, 10**400])
@pytest.mark.parametrize("reach", [40, 70])  # Few points and many are sorted in different ways.
def test_points_too_close_for_doubles_are_put_in_order(offset, reach):
    steps = [*range(-reach, reach), 0, 7]
    random.Random(0).shuffle(steps)
    # The first two rows become the axes, so the other points lie close together far from them.
    rows = [(0, 0, 1), (1000, 1, 0), *[(-offset - k, 1, 0) for k in steps]]
    points = [(Fraction(x), Fraction(0)) for x in [-1000, *range(offset - reach, offset + reach)]]
    expected = {frozenset(points[i : i + 2]) for i in range(2 * reach)}
    assert_edges(expected, Problem.whole(2, rows, []), 0)


def test_samples_of_a_large_degenerate_tree_can_still_look_up_the_path():
    """A sample may free the large flats that it has left, but faces need their numbers."""
    rng = random.Random(0)
    rows = distinct(primitive([rng.randint(-2, 2) for _ in range(8)]) for _ in range(6000))
    tree = face_search(Problem.whole(7, rows, [])).tree
    samples = tree.samples(styles.COUNT.compiled(), 1, 8, 0)
    assert any(set(sample.tally.split()) - {"0"} for sample in samples)
