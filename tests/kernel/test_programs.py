"""Linear programs, and the engine that lists regions with them."""

import random
from fractions import Fraction
from itertools import combinations, cycle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support import oracle
from support.searches import in_pieces, tallied, written
from support.strategies import SMALL, arrangements, edgy_arrangements
from zerove._bridge import Cone, LinearProgram, Numbers, Style, Subdivision, region_search
from zerove._geometry import (
    IntegerLayer,
    Problem,
    common_lines,
    distinct,
    families,
    identity,
    primitive,
)
from zerove._kernel import GrowingCone

LISTED = Style(Numbers.EXACT, ";", " ", "\n", ";", " ", before_bounded=";")
BITS = st.sampled_from([0, 64])  # 64 rules out machine words.


def subdivision_of(rows, d, guards):
    rows, guards = list(map(primitive, rows)), [primitive(g) for g in guards if any(g)]
    problem = Problem.whole(d, rows, guards).within(common_lines(guards + rows, d))
    layers = [IntegerLayer.of_integers(problem.hyperplanes)]
    problem = problem._replace(repeats=problem.without_repeats().repeats)
    return Subdivision(problem, layers, not common_lines(rows, d), with_walls=True)


def engines(rows, d, bits, guards):
    """Returns the splitter's search and the programs', both with walls."""
    subdivision = subdivision_of(rows, d, guards)
    return [
        subdivision._replace(by_programs=by_programs).region_search(least_bits=bits)
        for by_programs in (False, True)
    ]


def signs_at(rows, point):
    return "".join("0+-"[s] for s in oracle.signs(rows, point))


def regions_of(search, rows, guards=(), ranges=None):
    """Checks each region's point, and returns the rest of its row."""
    found = []
    for line in written(search, LISTED, ranges).decode().splitlines():
        signs, bounded, point, walls = line.split(";")
        point = list(map(Fraction, point.split()))
        assert signs == signs_at(rows, point)
        assert all(oracle.value(guard, point) > 0 for guard in guards if any(guard))
        found.append((signs, bounded, walls))
    return found


def assert_engines_agree(rows, d, bits=0, guards=()):
    splitter, programs = engines(rows, d, bits, guards)
    found = regions_of(programs, rows, guards)
    assert found == regions_of(splitter, rows, guards)
    assert programs.tree.deal(1, 3) == splitter.tree.deal(1, 3)
    if not guards:
        problem = Problem.whole(d, distinct(map(primitive, rows)), [])
        assert len(set(found)) == len(found) == sum(tallied(region_search(problem))[1])
    return programs


@settings(max_examples=200)
@given(arrangements(most_d=5, most_n=7) | edgy_arrangements(most_n=6), BITS, st.data())
def test_both_engines_walk_the_same_tree(case, bits, data):
    d, rows = case
    guards = data.draw(st.lists(st.lists(SMALL, min_size=d + 1, max_size=d + 1), max_size=4))
    programs = assert_engines_agree(rows, d, bits, guards)
    pieces = [written(programs, LISTED, [piece]) for piece in in_pieces(programs)]
    assert b"".join(pieces[::-1]) == written(programs, LISTED, threads=2, grain=3)


@settings(max_examples=60)
@given(arrangements(most_d=4, most_n=6) | edgy_arrangements(most_n=5), BITS, st.data())
def test_many_redundant_guards_change_no_region_and_no_place(case, bits, data):
    d, rows = case
    guard = st.lists(SMALL, min_size=d + 1, max_size=d + 1).filter(any)
    few = data.draw(st.lists(guard, min_size=1, max_size=4))
    many = few + [
        [9 * b + k // 3, *[9 * x for x in a]] for k, (b, *a) in zip(range(140), cycle(few))
    ]
    expected = engines(rows, d, bits, few)[0]
    for search in engines(rows, d, bits, many):
        assert regions_of(search, rows, few) == regions_of(expected, rows, few)
        assert search.tree.deal(1, 3) == expected.tree.deal(1, 3)
        pieces = [written(search, LISTED, [piece]) for piece in in_pieces(search)]
        assert b"".join(pieces[::-1]) == written(search, LISTED, threads=2, grain=3)


@pytest.mark.parametrize(("bits", "scale"), [(0, 1), (64, 1), (0, 2**80)])
def test_the_regions_within_a_polygon_of_many_sides(bits, scale):
    """With a large scale, each row cuts a sliver that doubles cannot see from the polygon."""
    guards = [(t * t, -2 * t, 1) for t in range(-70, 70)] + [(4000, 0, -1)]
    rng = random.Random(0)
    rows = [[rng.randint(-2000, 2000), rng.randint(-60, 60), rng.randint(-2, 2)] for _ in range(25)]
    rows += [[scale * b - k, scale * x, scale * y] for b, x, y in guards[::30] for k in (0, 1)]
    found = regions_of(assert_engines_agree(rows, 2, bits, guards), rows, guards)
    # The corners of the regions are listed by cutting with every guard.
    centres = [
        [sum(Fraction(p.homogeneous[j], p.homogeneous[0]) for p in ps) / len(ps) for j in (1, 2)]
        for ps in subdivision_of(rows, 2, guards).polytopes()
    ]
    assert len(found) > 50
    assert [signs for signs, *_ in found] == [signs_at(rows, centre) for centre in centres]


def test_cells_that_were_dropped_from_memory_come_back_the_same():
    d, rng = 170, random.Random(0)  # In this dimension, a cell is kept for only 17 steps.
    rows = [(0, *axis) for axis in identity(d)]
    rows += [[rng.randint(-9, 9) for _ in range(d + 1)] for _ in range(21)]
    search = engines(rows, d, 0, [])[1]
    for shared in (d - 3, d + 1):  # The walk climbs to an orthant's step, or to a split.
        top, below = [0] * shared, d + 21 - shared - 2
        start, middle, stop = (
            top + [0] + [1] * below,
            [*top, 1],
            top + [1] + [0] * (below - 1) + [1],
        )
        halves = [written(search, LISTED, [part]) for part in ((start, middle), (middle, stop))]
        assert all(halves)
        assert written(search, LISTED, [(start, stop)]) == b"".join(halves)
        assert len(regions_of(search, rows, ranges=[(start, stop)])) == 4


def graded(d, n, bits, seed):
    """Rows whose entries differ in length by up to this many bits."""
    rng = random.Random(seed)
    return [[rng.randint(-999, 999) << rng.randrange(bits) for _ in range(d + 1)] for _ in range(n)]


@pytest.mark.parametrize(("d", "bits"), [(4, 30), (3, 200), (2, 700), (2, 1200)])
def test_rows_whose_entries_span_many_orders(d, bits):
    rows = graded(d, d + 2, bits, seed=d)
    # These are a combination of two others, exactly and almost, and a row with zeros.
    rows += [[x - 3 * y + miss for x, y in zip(*rows[:2])] for miss in (0, 1)]
    rows += [[x * (j % 2) for j, x in enumerate(rows[2])]]
    assert_engines_agree(rows, d)
    assert_engines_agree(rows[2:], d, guards=rows[:2] * 70)


def test_such_rows_seldom_need_long_integers():
    effort = [0] * 5
    for seed in range(40):
        cone = GrowingCone(graded(6, 30, 200, seed), 7, 0)
        assert cone.add_from(0) < 30
        effort = [a + b for a, b in zip(effort, cone.effort())]
    assert effort[2] > 200 and sum(effort[3:]) <= 4


@pytest.mark.parametrize("seed", range(10))
def test_degenerate_graded_rows_are_refused_with_a_proof(seed):
    rows = [(0, *axis) for axis in identity(5)] + graded(5, 5, 60, seed)
    rows = [(abs(b) + 1, *a) for b, *a in rows]  # The cone holds the first axis.
    for pair in combinations(rows[3:], 2):
        cone = GrowingCone([*rows, [-x - y for x, y in zip(*pair)]], 6, 64)
        assert cone.add_from(0) == len(rows)
        conflict = [rows[i] for i in cone.conflict()]
        assert oracle.rank([*conflict, [x + y for x, y in zip(*pair)]]) == len(conflict)


def near_one_point(d, n, gap):
    """Rows that miss one far point by about 2^−gap, or not at all."""
    rng = random.Random(gap)
    centre = [rng.randrange(1, 2**gap) for _ in range(d)]
    normals = [[rng.randint(-(2**20), 2**20) for _ in range(d)] for _ in range(n)]
    return [
        [rng.randint(-1, 1) - oracle.value([0, *a], centre), *[x << gap for x in a]]
        for a in normals
    ]


@pytest.mark.parametrize("gap", [10, 20, 26, 40, 53, 200])
@pytest.mark.parametrize("d", [2, 5])
def test_regions_that_doubles_cannot_see(d, gap):
    assert_engines_agree(near_one_point(d, d + 3, gap), d)


@pytest.mark.parametrize("bits", [0, 64])
@pytest.mark.parametrize(("family", "d"), [("resonance", 4), ("shi", 3), ("cube", 4)])
def test_degenerate_families(family, d, bits):
    assert_engines_agree(families.generate(family, d)[0].rows, d, bits)


@pytest.mark.parametrize(
    ("way", "bits", "rows"),
    [
        (0, 0, [(1, 0, 0), (0, 1, 0), (0, 0, 1), (-1, -1, -1)]),  # in words
        (1, 64, [(1, 0, 0), (0, 1, 0), (0, 0, 1), (-1, -1, -1)]),  # in doubles
        (3, 64, [(1, 0, 0), (0, 1, 0), (0, 0, 1), (-1, -1, 0)]),  # exactly, from a few rows
        (
            4,
            0,
            [(1, 1, 1), (2**80, 2**80 + 1, 2**80), (-(2**80), -(2**80) - 2, -(2**80)), (-1, 0, -1)],
        ),
    ],
)
def test_each_way_of_deciding_is_reached(way, bits, rows):
    cone = GrowingCone(rows, 3, bits)
    assert cone.add_from(0) == len(rows) - 1
    assert cone.effort()[way] and not any(cone.effort()[way + 1 :])
    conflict = [rows[i] for i in (*cone.conflict(), len(rows) - 1)]
    assert oracle.rank(conflict) == len(conflict) - 1


@settings(max_examples=150)
@given(arrangements(most_d=3, most_n=6) | edgy_arrangements(most_d=3, most_n=5), st.data())
def test_the_maximum_is_that_of_the_best_vertex(case, data):
    d, rows = case
    rows += [[5, *[int(i == j) for j in range(d)]] for i in range(d)]  # Now there is no line.
    vertices = [p for p in oracle.vertices(rows, d) if min(oracle.signs(rows, p)) >= 0]
    program = LinearProgram(rows, d + 1)
    for form in data.draw(st.lists(st.lists(SMALL, min_size=d + 1, max_size=d + 1), max_size=3)):
        found = program.maximize(form)
        assert (found is None) == (not vertices)
        if found:
            assert all(sum(a * x for a, x in zip(row, found)) >= 0 for row in rows)
        if found and found[0]:
            best = oracle.value(form, [Fraction(x, found[0]) for x in found[1:]])
            assert best == max(oracle.value(form, p) for p in vertices)
            rays = [r for r in oracle.directions(rows, d) for r in (r, [-x for x in r])]
            inside = [r for r in rays if all(oracle.value([0, *a[1:]], r) >= 0 for a in rows)]
            assert all(oracle.value([0, *form[1:]], r) <= 0 for r in inside)
        elif found:
            assert oracle.value([0, *form[1:]], found[1:]) > 0


def test_a_program_on_which_dantzigs_rule_cycles():
    """This is Beale's example. Its maximum is 5/4."""
    rows = [[0, *[int(i == j) for j in range(4)]] for i in range(4)]
    rows += [[0, -1, 32, 4, -36], [0, -1, 24, 1, -6], [1, 0, 0, -1, 0]]
    assert LinearProgram(rows, 5).maximize([0, 3, -80, 2, -24]) == (1, 1, 0, 1, 0)


@pytest.mark.parametrize("bits", [0, 64])
def test_the_facets_of_a_cone_with_many_rows_on_two_threads(bits):
    tangents = [(t * t, -2 * t, 1) for t in range(-150, 150)]  # Each touches a parabola.
    weaker = [primitive((b + 1, *a)) for b, *a in tangents]
    cone = Cone([*weaker, *tangents, (1, 0, 0)], 3, least_bits=bits)
    assert cone.compiled.facets(2) == cone.facets(2) == list(range(300, 601))


def test_the_first_task_reaches_a_region():
    """Otherwise the tasks would grow before the run knows how long one region takes."""
    for search in engines(families.random(5, 60, 0, 100), 5, 0, []):
        [end] = search.tree.task_ends([], search.tree.end, 3, 1)
        assert written(search, LISTED, [([], end)])


@pytest.mark.parametrize("sign", [1, -1])
def test_long_entries_of_either_sign_avoid_linear_programs(sign):
    cone = Cone([(k, sign * 2**300, 1 + k * k) for k in range(6)], 3)
    assert cone.facets(1) == list(range(6))
    assert cone._narrow
