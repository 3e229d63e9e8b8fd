"""Symmetric polyhedra, and their orbits by brute force. Nothing here comes from zerove."""

from itertools import combinations, product


def cuts(n):
    pairs = list(combinations(range(n), 2))
    sides = [(0, *rest) for rest in product((0, 1), repeat=n - 1)]
    return [[1, *(side[i] ^ side[j] for i, j in pairs)] for side in sides]


def triangles(n, perimeters=True):
    """The metric polytope, or without the perimeters the metric cone."""
    pairs, rows = list(combinations(range(n), 2)), []
    for triple in combinations(range(n), 3):
        for b, *signs in [(0, 1, 1, -1), (0, 1, -1, 1), (0, -1, 1, 1), (2, -1, -1, -1)]:
            sign = dict(zip(combinations(triple, 2), signs))
            rows += [[b, *(sign.get(pair, 0) for pair in pairs)]] * (perimeters or not b)
    return rows


def correlations(*settings):
    """Bell's polytope, for parties that make so many measurements each."""
    rows = [[1]]
    for count in settings:
        outcomes = [(1, *signs) for signs in product((1, -1), repeat=count)]
        rows = [[x * y for x in row for y in own] for row in rows for own in outcomes]
    return rows


def closure(start, generators, act):
    found = [start]
    seen = {start}
    for member in found:
        for image in {act(generator, member) for generator in generators} - seen:
            found.append(image)
            seen.add(image)
    return seen


def images_of(members, generators, first=0):
    """The orbit of a set, whose members are numbered from `first`."""

    def act(images, some):
        return frozenset(images[x - first] for x in some)

    return closure(frozenset(members), generators, act)


def signed_orbits(rng, d, most):
    """The images of a few vectors under some signed permutations of the axes."""
    moves = [[(j, rng.choice((1, 1, -1))) for j in rng.sample(range(d), d)] for _ in range(2)]
    vectors = set()
    for _ in range(6):
        start = tuple(rng.choice((-1, 0, 0, 1, 1, 2)) for _ in range(d))
        orbit = closure(start, moves, lambda move, x: tuple(s * x[j] for j, s in move))
        vectors |= orbit if len(vectors | orbit) <= most else set()
    return sorted(vectors)
