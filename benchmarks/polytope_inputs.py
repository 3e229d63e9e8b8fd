"""Seeded polytopes, as rows b + a·y ≥ 0."""

import random
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, product
from math import hypot

Rows = list[Sequence[int | Fraction]]


def permutahedron(n: int) -> Rows:
    """The permutations of 1…n, without their last coordinate."""
    rows: Rows = []
    for *subset, last in product((0, 1), repeat=n):
        if 0 < (k := sum(subset) + last) < n:
            rows.append([last * n * (n + 1) // 2 - k * (k + 1) // 2, *(x - last for x in subset)])
    return rows


def metric(n: int) -> Rows:
    """The triangle inequalities on n points, and perimeters of at most 2."""
    pairs = list(combinations(range(n), 2))
    rows: Rows = []
    for triple in combinations(range(n), 3):
        for b, *signs in ((0, 1, 1, -1), (0, 1, -1, 1), (0, -1, 1, 1), (2, -1, -1, -1)):
            sign = dict(zip(combinations(triple, 2), signs))
            rows.append([b, *(sign.get(pair, 0) for pair in pairs)])
    return rows


def cyclic(n: int, d: int) -> Rows:
    """The polar of n points on the moment curve. It has the most vertices that n rows can."""
    points = [[t**k for k in range(1, d + 1)] for t in range(-(n // 2), n - n // 2)]
    sums = list(map(sum, zip(*points)))
    return [[n, *(total - n * x for total, x in zip(sums, point))] for point in points]


def game(k: int, most: int = 20) -> Rows:
    """A player's best-response polytope: y ≥ 0 and B·y ≤ 1, for positive payoffs B."""
    rng = random.Random(0)
    signs = [[0] + [int(i == j) for j in range(k)] for i in range(k)]
    return [*signs, *([1] + [-rng.randint(1, most) for _ in range(k)] for _ in range(k))]


def klee_minty(d: int) -> Rows:
    """A deformed cube on which the simplex method can visit every vertex."""
    rows: Rows = []
    for i in range(1, d + 1):
        rows.append([5**i, *(-(2 ** (i - j + 1)) for j in range(1, i)), -1, *[0] * (d - i)])
        rows.append([0, *(int(j == i) for j in range(1, d + 1))])
    return rows


def integers(n: int, d: int) -> Rows:
    rng = random.Random(0)
    return [[1000] + [rng.randint(-100, 100) for _ in range(d)] for _ in range(n)]


def tangents(n: int, d: int) -> Rows:
    """Half-spaces around the unit ball, in doubles. None is redundant."""
    rng = random.Random(0)
    normals = [[rng.gauss(0, 1) for _ in range(d)] for _ in range(n)]
    return [[1, *(Fraction(x / hypot(*normal)) for x in normal)] for normal in normals]


def gaussian(n: int, d: int) -> Rows:
    """Half-spaces with Gaussian normals, in doubles. The longer normals make others redundant."""
    rng = random.Random(0)
    return [[1, *(Fraction(rng.gauss(0, 1)) for _ in range(d))] for _ in range(n)]


def birkhoff(n: int) -> Rows:
    """The doubly stochastic matrices, without their last row and column."""
    cells = list(product(range(n - 1), repeat=2))
    rows: Rows = [[0, *(int(other == cell) for other in cells)] for cell in cells]
    rows += [[1, *(-(cell[axis] == k) for cell in cells)] for axis in (0, 1) for k in range(n - 1)]
    return [*rows, [2 - n, *[1] * len(cells)]]


def correlations(m: int, n: int) -> Rows:
    """The points of Bell's polytope, for two parties that make m and n measurements."""
    return [
        [1, *a, *b, *(x * y for x in a for y in b)]
        for a in product((0, 1), repeat=m)
        for b in product((0, 1), repeat=n)
    ]


def three_parties() -> Rows:
    """The points of Bell's polytope, for three parties that make two measurements each."""
    outcomes = [(1, *signs) for signs in product((1, -1), repeat=2)]
    return [[x * y * z for x, y, z in product(*own)] for own in product(outcomes, repeat=3)]


def cuts(n: int) -> Rows:
    """The points of the cut polytope of the complete graph."""
    sides = [(0, *rest) for rest in product((0, 1), repeat=n - 1)]
    return [[1, *(a ^ b for a, b in combinations(side, 2))] for side in sides]
