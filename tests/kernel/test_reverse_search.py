"""Lexicographic reverse search, in each arithmetic and vector path, and in tasks of every size."""

import random
from fractions import Fraction
from itertools import combinations, product
from math import comb, gcd

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support import oracle
from support.searches import TEXT, counted, in_pieces, written
from support.strategies import arrangements, edgy_arrangements
from zerove import _kernel
from zerove._bridge import COUNT, Numbers, PolyhedronCutter, Sought, Style, lex_search
from zerove._geometry import Problem, families

WITH_ROWS = Style(Numbers.EXACT, "", " ", "\n", ":", " ")
WIDTHS = [0, 51, 126, 128]  # Doubles, words with and without room for a shift, and GMP.


def search_of(d, rows, bits=0, sought=Sought.VERTICES, guards=()):
    return lex_search(Problem.whole(d, list(map(tuple, rows)), list(guards)), sought, bits)


def lines(search, style=WITH_ROWS):
    return sorted(written(search, style).decode().splitlines())


def line(point, rows):
    return f"{' '.join(map(str, point))}:{' '.join(map(str, rows))}"


def by_the_oracle(d, rows, guards=()):
    points = oracle.vertices(rows, d)
    inside = [p for p in points if all(oracle.value(row, p) >= 0 for row in [*rows, *guards])]
    return sorted(line(p, oracle.incidence(rows, p)) for p in inside)


def by_the_cutter(d, rows):
    cutter = PolyhedronCutter(Problem.whole(d, list(map(tuple, rows)), []), 1)
    cutter.advance()
    return sorted(b"".join(x.data for x in cutter.batches(WITH_ROWS)).decode().splitlines())


def around_the_origin(rows):
    return [[abs(b), *a] for b, *a in rows]


def cyclic(n, d):
    return [[t**k for k in range(d + 1)] for t in range(1, n + 1)]


def klee_minty(d):
    rows = [[5**i, *(-(2 ** (i - j + 1)) for j in range(1, i)), -1] for i in range(1, d + 1)]
    rows = [row + [0] * (d + 1 - len(row)) for row in rows]
    return rows + [[0, *(int(i == j) for j in range(d))] for i in range(d)]


@settings(max_examples=250)
@given(arrangements(most_n=9) | edgy_arrangements(most_d=3, most_n=6), st.booleans())
def test_vertices_and_their_rows_in_every_arithmetic(case, is_around):
    d, rows = case
    rows = around_the_origin(rows) if is_around else rows
    expected = by_the_oracle(d, rows)
    for bits in WIDTHS:
        assert lines(search_of(d, rows, bits)) == expected
    assert counted(search_of(d, rows)) == len(expected)


@settings(max_examples=150)
@given(arrangements(most_n=8))
def test_rays_are_the_directions_that_stay_inside(case):
    d, rows = case
    normals, expected = [[0, *row[1:]] for row in rows], set()
    for direction in oracle.directions(rows, d) if oracle.rank(normals) == d else ():
        for ray in (direction, [-x for x in direction]):
            if all(oracle.value(row, ray) >= 0 for row in normals):
                expected.add(line(ray, oracle.incidence(normals, ray)))
    for bits in WIDTHS:
        assert lines(search_of(d, rows, bits, Sought.RAYS)) == sorted(expected)


@pytest.mark.parametrize("seed", range(12))
def test_degenerate_polytopes_against_the_cutter(vector_path, seed):
    """Rows of −1, 0 and 1 with small constants put many rows through most vertices."""
    rng, d = random.Random(seed), 4 + seed % 3
    rows = [[rng.randint(0, 2), *row[1:]] for row in families.random(d, 16, seed, 1)]
    rows += families.cube(d)
    searches = [search_of(d, rows, bits) for bits in WIDTHS]
    assert lines(searches[0]) == by_the_cutter(d, rows)
    assert len({written(search) for search in searches}) == 1


@pytest.mark.parametrize("bits", [8, 11, 12, 13, 24, 30, 31, 32, 60, 99, 101, 300])
def test_numbers_on_both_sides_of_each_limit(vector_path, bits):
    """Minors of four such numbers are near 2^50, 2^127, or 2^400, where doubles are scaled."""
    rng = random.Random(bits)
    pool = [2**bits, 2**bits - 1, 3 << bits - 2, rng.getrandbits(bits), rng.getrandbits(bits)]
    rows = around_the_origin(
        [[rng.choice(pool) * rng.choice([-1, 1]) for _ in range(4)] for _ in range(9)]
    )
    assert lines(search_of(3, rows)) == by_the_oracle(3, rows)


@pytest.mark.parametrize("tiny", [2**-45, 2**-52, 2**-60, Fraction(1, 2**900)])
def test_ratios_that_doubles_cannot_tell_apart(vector_path, tiny):
    """Corners are cut off a cube by a hair. The last size is beyond the range of scaled doubles."""
    scale = Fraction(tiny).denominator
    cuts = [[3 * scale - k % 3, *(-scale * x for x in signs)] for k, signs in enumerate(SIGNS)]
    rows = [[1, *(s * (i == j) for j in range(3))] for i in range(3) for s in (1, -1)] + cuts
    assert lines(search_of(3, rows)) == by_the_oracle(3, rows)


SIGNS = list(product((1, -1), repeat=3))


def test_guards_only_select():
    rows, guards = around_the_origin(families.random(3, 14, 1, 9)), [(0, 1, 1, 0), (1, 0, 0, -2)]
    selected = by_the_oracle(3, rows, guards)
    assert lines(search_of(3, rows, guards=guards)) == selected != by_the_oracle(3, rows)


@pytest.mark.parametrize(("n", "d"), [(9, 4), (16, 12), (18, 14)])
def test_the_facets_of_a_cyclic_polytope_obey_gales_rule(vector_path, n, d):
    """From dimension 12 on, the minors have a common factor that the search divides out."""

    def is_even(facet):
        gaps = [t for t in range(1, n + 1) if t not in facet]
        return all((b - a) % 2 for a, b in zip(gaps, gaps[1:]))  # noqa: RUF007

    points, found = cyclic(n, d), {}
    for text in lines(search_of(d, points, sought=Sought.CORNERS)):
        row, on = (tuple(map(int, half.split())) for half in text.split(":"))
        values = [sum(a * x for a, x in zip(row, point)) for point in points]
        assert gcd(*row) == 1 and min(values) == 0
        assert on == tuple(t for t, value in enumerate(values, 1) if not value)
        found[on] = found.get(on, 0) + 1
    assert found == dict.fromkeys(filter(is_even, combinations(range(1, n + 1), d)), 1)


def test_guards_and_outputs_survive_the_dividing_out_of_a_common_factor():
    points = cyclic(16, 12)
    centre = [sum(column) for column in zip(*points)]
    rows = [[1, *(c - 16 * x for c, x in zip(centre[1:], point[1:]))] for point in points]
    everything = by_the_cutter(12, rows)
    assert lines(search_of(12, rows)) == everything
    selected = lines(search_of(12, rows, guards=[(0, 1, *[0] * 11)]))
    assert selected == [text for text in everything if not text.startswith("-")] != everything


@pytest.mark.parametrize("threads", [1, 3])
def test_the_bytes_do_not_depend_on_the_tasks_or_the_threads(threads):
    search = search_of(6, [[4, *a] for _, *a in families.random(6, 24, 0, 3)])
    whole = written(search, grain=1e9)
    assert written(search, grain=1, threads=threads) == whole
    pieces = [written(search, ranges=[piece]) for piece in in_pieces(search)]
    assert b"".join(reversed(pieces)) == whole and len(pieces) > 100

    run = _kernel.Run(search.tree, search.everything, TEXT.compiled(), 1e30, 300, threads)
    batches = [bytes(batch.view()) for batch in iter(run.next, None)]
    assert b"".join(batches) == whole and max(map(len, batches)) < len(whole) / 2


def test_short_and_long_points_keep_their_order(vector_path):
    search = search_of(9, [[b << 40, *a] for b, *a in klee_minty(9)])
    exact = [list(map(Fraction, x.split())) for x in written(search).decode().splitlines()]
    style = Style(Numbers.DECIMAL, "", " ", "\n")  # This style waits in no queue.
    rounded = [list(map(float, x.split())) for x in written(search, style).decode().splitlines()]
    assert [list(map(float, point)) for point in exact] == rounded and len(exact) == 2**9


def test_a_tree_that_is_deeper_than_the_copies_that_are_kept():
    """A polygon's tree is two long paths, and a prism's branches off them at every level."""
    polygon = [[t * t, -2 * t, 1, 0] for t in range(-80, 81)]
    rows = [*polygon, [10**4, 0, -1, 0], [0, 0, 0, 1], [1, 0, 0, -1]]
    search = search_of(3, rows)
    assert max(map(len, search.tree.task_ends([], search.tree.end, 1, 10**4))) > 64
    assert lines(search) == by_the_cutter(3, rows)


@pytest.mark.parametrize("order", [1, -1])
def test_the_cube_of_klee_and_minty_gives_a_shallow_tree(order):
    tree = search_of(12, klee_minty(12)[::order]).tree
    assert max(map(len, tree.task_ends([], tree.end, 1, 10**4))) < 60


def test_a_cone_is_one_basis():
    """Its perturbation has C(26, 6) bases and more."""
    search = search_of(12, [[0, *row] for row in cyclic(40, 11)])
    assert search.tree.task_ends([], search.tree.end, 1, 5) == [search.tree.end]
    assert written(search) == b"0 " * 11 + b"0\n"


def test_shards_share_out_every_vertex_once():
    search = search_of(6, [[50, *a] for _, *a in families.random(6, 40, 0, 50)])
    shares = [written(search, ranges=search.tree.deal(k, 3)[0]).splitlines() for k in range(3)]
    assert sorted(sum(shares, [])) == sorted(written(search).splitlines())  # noqa: RUF017
    assert max(map(len, shares)) < 1.2 * min(map(len, shares))


def test_samples_estimate_the_bases_and_the_vertices():
    search = search_of(10, cyclic(24, 10), sought=Sought.CORNERS)
    samples = search.tree.samples(COUNT.compiled(), 128, 30, 0)
    facets = comb(19, 5) + comb(18, 4)
    assert 0.7 < sum(s.weight * s.vertices for s in samples) / 30 / facets < 1.4
    assert all(s.vertices == int(s.tally.split()[0]) for s in samples)
