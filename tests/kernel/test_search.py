"""The compiled search, in every arithmetic and vector path. CI also runs these under sanitizers."""

import math
import random
import struct
from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support import oracle
from support.searches import TEXT, WIDTHS, assert_lists, in_pieces, search_of, written
from support.strategies import PRIME, arrangements, edgy_arrangements
from zerove import _kernel
from zerove._bridge import (
    Group,
    Numbers,
    Style,
    edge_trees,
    face_search,
    orbit_search,
    region_search,
    vertex_search,
)
from zerove._bridge.styles import render
from zerove._geometry import Point, Problem, families, primitive

SWAP = Group(2, [[1, 0, 2, 3]])  # It exchanges the first two of three rows.


@settings(max_examples=300)
@given(arrangements(most_d=5, most_n=9))
def test_degenerate_input_in_every_arithmetic(case):
    d, rows = case
    points = oracle.vertices(rows, d)
    for bits in WIDTHS:
        assert_lists(search_of(d, rows, bits), points)


@settings(max_examples=120)
@given(edgy_arrangements(most_d=3, most_n=6))
def test_coefficients_around_every_boundary(vector_path, case):
    d, rows = case
    assert_lists(search_of(d, rows), oracle.vertices(rows, d))


@pytest.mark.parametrize("d", [2, 3, 4])
def test_every_size_of_coefficient(vector_path, d):
    """Entries at the ends of their range, and rich in twos, take minors close to the bound."""
    rng, seen = random.Random(d), set()
    for size in [*range(2, 140 // d), *range(140 // d, 640 // d, 3)]:
        pool = [2**size, 2**size - 1, 3 << size - 2, rng.getrandbits(size)]
        rows = [
            [rng.choice(pool) * rng.choice([-1, 1]) for _ in range(d + 1)] for _ in range(d + 2)
        ]
        search = search_of(d, rows)
        seen.add(search.tree.arithmetic)
        assert_lists(search, oracle.vertices(rows, d))
    assert seen == {"64-bit", "128-bit", "GMP"}


@pytest.mark.parametrize(
    ("make", "most_in_one_word", "most_in_two"),
    [
        (vertex_search, 63, 127),
        (lambda problem, bits: region_search(problem, None, bits), 50, 127),
        (lambda problem, bits: face_search(problem, None, bits), 50, 127),
        (lambda problem, bits: edge_trees.edge_search(problem, False, bits), 50, 127),
        (lambda problem, bits: orbit_search(problem, SWAP, bits), 50, 50),
        (lambda problem, bits: region_search(problem, SWAP, bits), 50, 50),
    ],
    ids=["vertices", "regions", "faces", "edges", "orbits", "regions with symmetry"],
)
def test_least_bits_reaches_each_arithmetic_of_a_search(make, most_in_one_word, most_in_two):
    """The other tests rely on this when they ask for a wider arithmetic."""
    triangle = Problem.whole(2, [(0, 1, 0), (0, 0, 1), (1, -1, -1)], [])
    for bits in (50, 51, 63, 64, 127, 128):
        name = "64-bit" if bits <= most_in_one_word else "128-bit" if bits <= most_in_two else "GMP"
        tree = make(triangle, bits).tree
        assert (tree.arithmetic, tree.bits) == (name, bits)


def test_fractions_of_every_length_are_reduced_and_printed(vector_path):
    rng, fibonacci = random.Random(0), [1, 1]
    while fibonacci[-1] < 2**47:
        fibonacci.append(sum(fibonacci[-2:]))
    edges = [base**k + e for base in (2, 10) for k in range(50) for e in (-1, 0, 1)]
    numbers = [x for x in edges + fibonacci + [99_999_999 * 10**7] if 0 < x < 2**50]
    factors = [(rng.getrandbits(rng.randint(1, 24)) + 1 for _ in range(3)) for _ in range(300)]
    pairs = [(a * c, b * c) for a, b, c in factors] + list(pairwise(numbers))
    for top, bottom in pairs + [(x, 1) for x in numbers] + [(1, x) for x in numbers]:
        outputs = [(bottom, 0, 0), (top, 0, 0), (-top, 0, 0), (0, 0, 0)]
        search = vertex_search(Problem(2, [(0, 1, 0), (0, 0, 1)], [], outputs))
        assert search.tree.bits <= 50  # or the vector code would not run
        assert written(search).decode() == f"{Fraction(top, bottom)} {Fraction(-top, bottom)} 0\n"


def test_long_fractions_are_reduced_and_printed(vector_path):
    rng = random.Random(0)

    def number(bits):
        """Often with limbs at the ends of their range, in base 2^64 or 10^8."""
        digits = bits * 3 // 10
        nines_and_halves = int(
            "1" + "".join(rng.choices(["99999999", "50000000", "49999999", "0" * 8], k=digits // 8))
        )
        return max(
            1,
            rng.choice([rng.getrandbits(bits)] * 3 + [2**bits, 10**digits, nines_and_halves])
            - rng.randint(0, 1),
        )

    points = []
    for bits in range(1, 800):
        common = rng.choice([1, 1, 6, 2**26 - 1, 2**26, number(rng.randint(1, 60))])
        others = [number(max(1, bits + rng.choice([0, 0, -3, 23, -25, -90]))) for _ in range(4)]
        bottom = number(bits) * common
        points.append(
            (bottom, 0, bottom, -bottom * 7, *(rng.choice([-common, common]) * x for x in others))
        )
    a, b = 1, 1
    while b < 2**770:  # Euclid's slowest, and Pell's for the nearest remainder
        a, b = b, a + b * (1 + (b > 2**400))
        points.append((b, a, -2 * a, *[1] * 5))
    for chosen in (points, rng.sample(points, len(points))):
        text = render(TEXT, [Point(point) for point in chosen]).data.decode()
        assert text.splitlines() == [
            " ".join(str(Fraction(x, p[0])) for x in p[1:]) for p in chosen
        ]


@pytest.mark.parametrize("bits", [3, 27, 53, 80, 213, 240, 426, 740])
def test_one_gcd_serves_a_whole_point(vector_path, bits):
    """Whole blocks of ordinary points, with small factors in common, and a few blocks that fail."""
    rng, points = random.Random(bits), []

    def number(extra=0):
        size = max(1, bits - rng.randint(0, 30) + extra)
        return (rng.getrandbits(size) + 1) * rng.choice([1, 1, 2, 3, 4, 10, 49])

    for k in range(1000):
        bottom = number() * (2**27 - 39 if k % 301 == 0 else 1)
        tops = [number(), -number(), rng.choice([0, number(-20)]), number(20), bottom * (k == 77)]
        points.append((bottom, *tops))
    assert render(TEXT, list(map(Point, points))).data.decode().splitlines() == [
        " ".join(str(Fraction(x, p[0])) for x in p[1:]) for p in points
    ]


@pytest.mark.parametrize("bits", [0, 64, 128])
def test_equal_keys_are_confirmed_exactly(bits):
    # Ratios that are very close or have one residue, and rows that the prime divides.
    n = 2**40
    rows = [[-n - k - 1, n + k, 0] for k in range(4)] + [[0, 0, 1]]
    assert_lists(search_of(2, rows, bits), oracle.vertices(rows, 2))
    rows = [[1, 1, 0], [1 + PRIME, 1, 0], [PRIME, PRIME, 1], [1, PRIME, 0], [2, 2 * PRIME, 1]]
    for order in (rows, rows[::-1]):
        assert_lists(
            search_of(2, [*order, [0, 0, 1]], bits), oracle.vertices([*rows, [0, 0, 1]], 2)
        )


@given(arrangements(), st.sampled_from(WIDTHS), st.data())
def test_guards_and_incidence(case, bits, data):
    d, rows = case
    guards = data.draw(st.lists(st.tuples(*[st.integers(-3, 3)] * (d + 1)), max_size=3))
    kept = [p for p in oracle.vertices(rows, d) if all(oracle.value(g, p) >= 0 for g in guards)]
    lines = written(search_of(d, rows, bits, guards), Style(Numbers.EXACT, "", " ", "\n", ":", " "))
    assert sorted(lines.decode().splitlines()) == sorted(
        f"{' '.join(map(str, p))}:{' '.join(map(str, oracle.incidence(rows, p)))}" for p in kept
    )


@pytest.mark.parametrize("rows", [families.random(4, 22, 1), families.generate("shi", 5)[0].rows])
def test_bytes_do_not_depend_on_threads_tasks_or_arithmetic(vector_path, rows):
    d = len(rows[0]) - 1
    search = search_of(d, rows)
    whole = written(search, grain=1e9)
    for grain, threads, bits in [(1, 3, 0), (40, 8, 51), (700, 2, 64), (300, 5, 128)]:
        assert written(search_of(d, rows, bits), grain=grain, threads=threads) == whole
    places = [[], *search.tree.task_ends([], search.tree.end, 100, 10**6)]
    assert len(places) > 10
    assert b"".join(written(search, ranges=[task]) for task in pairwise(places)) == whole


def test_samples_estimate_the_count():
    search = search_of(5, families.generate("catalan", 5)[0].rows)
    samples = search.tree.samples(TEXT.compiled(), 20, 4000, 0)
    assert sum(s.weight * s.vertices for s in samples) / 4000 == pytest.approx(4683, rel=0.15)


def test_a_run_can_be_dropped_midway():
    search = search_of(4, families.random(4, 300, 0))
    run = _kernel.Run(search.tree, search.everything, TEXT.compiled(), 1000, 10**5, 4)
    first = run.next().view()
    copy = bytes(first)
    run.stop()
    assert run.next() is None
    del run
    assert first == copy != b""


def assert_rounds(top, bottom):
    point = [Point((bottom, top))]
    try:
        wanted = float(Fraction(top, bottom))
    except OverflowError:
        with pytest.raises(OverflowError):
            render(Style(Numbers.BINARY), point)
    else:
        assert render(Style(Numbers.BINARY), point).data == struct.pack("d", wanted)
        assert float(render(Style(Numbers.DECIMAL), point).data) == wanted


@settings(max_examples=500)
@given(st.integers(-(2**70), 2**70), st.integers(1, 2**70), st.integers(-1200, 1200))
def test_doubles_are_correctly_rounded(top, bottom, exponent):
    assert_rounds(top << max(exponent, 0), bottom << max(-exponent, 0))


@pytest.mark.parametrize(
    "x", [0.0, 5e-324, 1e-323, 2.0**-1022, 1.0, 1 + 2**-52, 2.0**53, 1.7976931348623157e308]
)
def test_halfway_between_doubles(x):
    for half in (Fraction(math.ulp(x)) / 2, -Fraction(math.ulp(x)) / 2, -Fraction(math.ulp(x)) / 4):
        for nudge in (-1, 0, 1):
            exact = Fraction(x) + half + Fraction(nudge, 2**1200)
            assert_rounds(exact.numerator, exact.denominator)


@given(arrangements() | edgy_arrangements(), st.sampled_from(WIDTHS))
def test_directions_agree_with_brute_force(case, bits):
    d, rows = case
    normals = [primitive((0, *row[1:])) for row in rows]
    problem = Problem.whole(d, normals, [])._replace(directions=True).without_repeats()
    search = vertex_search(problem, bits)
    assert_lists(search, oracle.directions(rows, d) if oracle.rank(normals) == d else [])
    pieces = [written(search, ranges=[piece]) for piece in in_pieces(search)]
    assert b"".join(pieces[::-1]) == written(search)
