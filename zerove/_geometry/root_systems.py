"""The positive roots of the crystallographic root systems, in integer coordinates.

Each root keeps its true length, even where its entries have a common factor. So the Weyl group
permutes the roots up to their signs, which is what the search for symmetries looks for.
"""

from itertools import combinations

from .._support import InputError
from .linear import Row, identity

TYPES = ("A", "B", "C", "D", "E", "F", "G")

_LEAST_RANKS = {"A": 1, "B": 2, "C": 2, "D": 3}
# The Coxeter number of each exceptional type, by its rank.
_EXCEPTIONAL = {"E": {6: 12, 7: 18, 8: 30}, "F": {4: 12}, "G": {2: 6}}
# The bonds (i, j, m) of the Dynkin diagrams, in Bourbaki's numbering. The square of the length of
# the simple root i is m times that of j. E6 and E7 have the bonds of E8 among their own roots.
_BONDS = {
    "E": [(1, 3, 1), (2, 4, 1), (3, 4, 1), (4, 5, 1), (5, 6, 1), (6, 7, 1), (7, 8, 1)],
    "F": [(1, 2, 1), (2, 3, 2), (3, 4, 1)],
    "G": [(2, 1, 3)],
}


def checked_rank(letter: str, rank: int | None) -> int:
    """Returns the rank, or the type's default. Refuses a rank that the type does not have."""
    if letter in _LEAST_RANKS:
        if rank is not None and rank < _LEAST_RANKS[letter]:
            raise InputError(f"the type {letter} needs `d` to be at least {_LEAST_RANKS[letter]}")
        return rank or 3
    ranks = list(_EXCEPTIONAL[letter])
    if rank is not None and rank not in ranks:
        allowed = f"from {ranks[0]} to {ranks[-1]}" if ranks[1:] else ranks[0]
        raise InputError(f"the type {letter} needs `d` to be {allowed}")
    return rank or ranks[0]


def count_positive_roots(letter: str, rank: int) -> int:
    """Returns half the rank times the Coxeter number, without making the roots."""
    classical = {"A": rank + 1, "B": 2 * rank, "C": 2 * rank, "D": 2 * rank - 2}
    return rank * (classical.get(letter) or _EXCEPTIONAL[letter][rank]) // 2


def positive_roots(letter: str, rank: int) -> list[Row]:
    """Returns the positive roots, as forms in as many coordinates as the rank.

    Type A has y_i − y_j for i > j ≥ 0, where y_0 = 0. Types B, C and D have y_i ± y_j for i < j,
    and B adds y_i, while C adds 2y_i. In types E, F and G, y_i is the i-th simple root.
    """
    if letter in _EXCEPTIONAL:
        return _from_simple_roots(rank, [b for b in _BONDS[letter] if max(b[:2]) <= rank])
    axes = identity(rank)
    if letter == "A":
        axes = [(0,) * rank, *axes]
        return [_sum(axes[i], axes[j], -1) for i in range(rank + 1) for j in range(i)]
    roots = [_sum(*pair, sign) for pair in combinations(axes, 2) for sign in (-1, 1)]
    if letter == "B":
        roots += axes
    elif letter == "C":
        roots += [_sum(axis, axis, 1) for axis in axes]
    return roots


def _sum(first: Row, second: Row, factor: int) -> Row:
    return tuple(x + factor * y for x, y in zip(first, second))


def _from_simple_roots(rank: int, bonds: list[tuple[int, int, int]]) -> list[Row]:
    """Reflects the simple roots upwards until no new root appears, and sorts all by height."""
    simple = identity(rank)
    cartan = [[2 * x for x in axis] for axis in simple]
    for long, short, multiplicity in bonds:
        cartan[long - 1][short - 1], cartan[short - 1][long - 1] = -1, -multiplicity
    roots = list(simple)
    for root in roots:  # The list grows while it is read.
        for axis, coroot in zip(simple, cartan):
            step = -sum(x * y for x, y in zip(coroot, root))
            if step > 0 and (reflected := _sum(root, axis, step)) not in roots:
                roots.append(reflected)
    return sorted(roots, key=lambda root: (sum(root), [-x for x in root]))
