"""Linear programs, and the engine that lists regions with them."""

import random
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support import oracle
from support.searches import in_pieces, tallied, written
from support.strategies import SMALL, arrangements, edgy_arrangements
from zerove._bridge import Cone, LinearProgram, Numbers, Style, Subdivision, region_search
from zerove._geometry import IntegerLayer, Problem, common_lines, distinct, families, primitive
from zerove._kernel import GrowingCone

LISTED = Style(Numbers.EXACT, ";", " ", "\n", ";", " ", before_bounded=";")
BITS = st.sampled_from([0, 64])  # 64 rules out machine words.


def engines(rows, d, bits, guards):
    """Returns the splitter's search and the programs', both with walls."""
    rows, guards = list(map(primitive, rows)), [primitive(g) for g in guards if any(g)]
    problem = Problem.whole(d, rows, guards).within(common_lines(guards + rows, d))
    layers = [IntegerLayer.of_integers(problem.hyperplanes)]
    problem = problem._replace(repeats=problem.without_repeats().repeats)
    subdivision = Subdivision(problem, layers, not common_lines(rows, d), with_walls=True)
    return [
        subdivision._replace(by_programs=by_programs).region_search(least_bits=bits)
        for by_programs in (False, True)
    ]


def regions_of(search, rows, guards=()):
    """Checks each region's point, and returns the rest of its row."""
    found = []
    for line in written(search, LISTED).decode().splitlines():
        signs, bounded, point, walls = line.split(";")
        point = list(map(Fraction, point.split()))
        assert signs == "".join("0+-"[s] for s in oracle.signs(rows, point))
        assert all(oracle.value(guard, point) >= 0 for guard in guards)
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
        (2, 64, [(1, 0, 0), (0, 1, 0), (0, 0, 1), (-1, -1, 0)]),  # exactly, from a few rows
        (3, 0, [(1, 0, 0), (0, 1, 0), (0, 0, 1), (-(2**80), -(2**80), 1), (0, 0, -1)]),  # in GMP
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
