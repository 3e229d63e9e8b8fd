"""The searches modulo a prime, against the flats that brute force finds modulo the same prime."""

import hashlib
import math
import random
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support.strategies import arrangements
from zerove._bridge import COUNT, START, face_search, region_search, styles, vertex_search
from zerove._bridge.zero_tree import ModularGoal, modular_search
from zerove._geometry import Problem, families
from zerove._runs import Shard

# These have one, two, three and nine limbs, and two of them nearly fill their last limb.
PRIMES = [3, 7, 2**64 - 59, 2**89 - 1, 2**192 - 237, 2**521 - 1]


def rank(rows, p):
    rows, found = [[x % p for x in row] for row in rows], 0
    while rows:
        pivot = rows.pop()
        if any(pivot):
            j = next(j for j, x in enumerate(pivot) if x)
            rows = [[(x * pivot[j] - y * row[j]) % p for x, y in zip(row, pivot)] for row in rows]
            found += 1
    return found


def flats(rows, p):
    """Maps the set of rows through each non-empty flat to the flat's codimension."""

    def closure(chosen):
        some = [rows[i] for i in chosen]
        size = rank(some, p)
        if size == rank([row[1:] for row in some], p):
            return frozenset(i for i, row in enumerate(rows) if rank([*some, row], p) == size)

    found, level, codimension = {}, {closure([])}, 0
    while level:
        found |= dict.fromkeys(level, codimension)
        level = {closure([*flat, i]) for flat in level for i in range(len(rows)) if i not in flat}
        level, codimension = level - {None}, codimension + 1
    return found


def whitney_numbers(found):
    """Entry [j][k] sums |μ(X, Y)| over the flats X of codimension j and Y of codimension j + k."""

    @cache
    def mu(x, y):
        return 1 if x == y else -sum(mu(x, z) for z in found if x <= z < y)

    size = max(found.values()) + 1
    table = [[0] * size for _ in range(size)]
    for x, j in found.items():
        for y in found:
            if x <= y:
                table[j][found[y] - j] += abs(mu(x, y))
    return table


def search(d, rows, p, goal, directions=False):
    problem = Problem.whole(d, list(map(tuple, rows)), [])
    return modular_search(problem._replace(prime=p, directions=directions), goal)


def totals(tree, **options):
    reached = START
    for batch in tree.batches(COUNT, **options):
        reached = reached.after(batch)
    return reached.found, list(reached.tally)


@settings(max_examples=60)
@given(arrangements(most_n=6), st.sampled_from(PRIMES), st.booleans(), st.sampled_from([1, None]))
def test_each_goal_against_brute_force(arrangement, p, directions, grain):
    d, rows = arrangement
    rows = [[0, *row[1:]] for row in rows] if directions else rows
    found = flats(rows, p)
    tree = search(d, rows, p, ModularGoal.VERTICES, directions)
    points = list(styles.read_points(tree.batches(styles.for_points(True), grain=grain)))
    wanted = [sorted(flat) for flat, codimension in found.items() if codimension == d - directions]
    assert sorted(list(point.incidence) for point in points) == sorted(wanted)
    for (_, *path), incidence, _ in points:
        path = [i for i in path if i < len(rows)]
        assert set(path) <= set(incidence)
        assert rank([rows[i] for i in path], p) == d - directions

    table = whitney_numbers(found)
    assert totals(search(d, rows, p, ModularGoal.REGIONS), grain=grain)[1] == table[0]
    faces = totals(search(d, rows, p, ModularGoal.FACES), grain=grain)[1]
    bounded = [abs(sum(row[::2]) - sum(row[1::2])) for row in table]
    assert faces == [*map(sum, table), *bounded, *[row[0] for row in table]]


@pytest.mark.parametrize("goal", ModularGoal)
def test_shards_and_threads_add_up_to_the_whole(goal):
    tree = search(3, families.random(3, 14, 1, 2), 2**89 - 1, goal)
    found, tally = totals(tree, jobs=1)
    assert found or any(tally)
    parts = [totals(tree, ranges=tree.tree.deal(k, 3)[0], jobs=3, grain=5) for k in range(3)]
    assert sum(part[0] for part in parts) == found
    assert list(map(sum, zip(*[part[1] for part in parts]))) == tally


@pytest.mark.parametrize("goal", ModularGoal)
def test_samples_estimate_what_the_leaves_hold(goal):
    """That is the vertices, or else the last entry of the tally."""
    tree = search(3, families.random(3, 14, 1, 2), 2**89 - 1, goal)
    found, tally = totals(tree)
    samples = tree.tree.samples(COUNT.compiled(), 4, 4000, 0)
    estimate = sum(s.weight * int([s.vertices, *s.tally.split()][-1]) for s in samples)
    assert estimate / 4000 == pytest.approx([found, *tally][-1], rel=0.15)


@pytest.mark.parametrize("modulus", [0, 1, 10, 15])
def test_a_modulus_that_is_no_odd_prime_is_refused_when_that_shows(modulus):
    with pytest.raises(ValueError, match="odd prime"):
        totals(search(1, [(1, 3)], modulus, ModularGoal.REGIONS))


# ---- Shortcuts


def with_a_pencil(d, are_parallel, seed):
    """Most rows are in one pencil. They are shuffled, and small, so that others coincide too."""
    rng = random.Random(seed)
    a, b, *others = families.random(d, 9, seed, 3)
    a, b = (a[0], 1, *a[2:]), (1, *[0] * d) if are_parallel else (b[0], 0, 1, *b[3:])
    rows = [tuple(x + k * y for x, y in zip(a, b)) for k in range(-50, 50)] + others
    return rng.sample(rows, len(rows))


@pytest.mark.parametrize("are_parallel", [False, True])
@pytest.mark.parametrize(("d", "seed"), [(2, 0), (2, 1), (3, 2), (3, 3)])
def test_a_pencil_changes_no_answer(d, seed, are_parallel):
    rows, style = with_a_pencil(d, are_parallel, seed), styles.for_points(True)
    rational = Problem.whole(d, rows, []).without_repeats()
    wanted = [x.incidence for x in styles.read_points(vertex_search(rational).batches(style))]
    for options in ({"jobs": 1}, {"jobs": 2, "grain": 7}):
        tree = search(d, rows, 2**89 - 1, ModularGoal.VERTICES)
        assert [x.incidence for x in styles.read_points(tree.batches(style, **options))] == wanted
        for goal, other in [(ModularGoal.REGIONS, region_search), (ModularGoal.FACES, face_search)]:
            assert totals(search(d, rows, 2**89 - 1, goal), **options) == totals(other(rational))


def test_shapes_that_would_take_hours_without_the_shortcuts():
    p, n = 2**127 - 1, 200
    central = [(0, *[k**j for j in range(8)]) for k in range(n)]
    assert totals(search(8, central, p, ModularGoal.VERTICES))[0] == 1
    along_a_line = [(*row, 0) for row in central]
    assert totals(search(9, along_a_line, p, ModularGoal.VERTICES, True))[0] == 1
    braid = [(0, *[(k == i) - (k == j) for k in range(24)]) for i in range(24) for j in range(i)]
    assert sum(totals(search(24, braid, p, ModularGoal.REGIONS))[1]) == math.factorial(24)


@pytest.mark.parametrize(
    ("goal", "directions", "digest"),
    [
        (ModularGoal.VERTICES, False, "200478d5f22305c1"),
        (ModularGoal.VERTICES, True, "cb464723018a9fbe"),
        (ModularGoal.REGIONS, False, "d71b34f622b9269e"),
        (ModularGoal.FACES, False, "4f58a6ae6f55908a"),
    ],
)
def test_shards_are_cut_where_the_stored_ones_are(goal, directions, digest):
    """Stored parts and checkpoints rely on these digests. All rows meet in one flat."""
    rows = [
        (0, *row[1:], 0) if directions else (0, *row[1:]) for row in families.random(4, 12, 0, 2)
    ]
    tree = search(4 + directions, rows, 2**89 - 1, goal, directions)
    if goal is ModularGoal.VERTICES and not directions:
        plans = [Shard(k, 3).plan_for_vertices(tree.problem) for k in (1, 2, 3)]
    else:
        plans = [Shard(k, 3).plan(tree) for k in (1, 2, 3)]
    parts = [(plan.ranges, totals(tree, ranges=plan.ranges)) for plan in plans]
    assert hashlib.sha256(repr(parts).encode()).hexdigest()[:16] == digest
