"""The dictionary that the four published algorithms share, in the paper's notation.

The paper is Dong, Fan, Xiong and Zeng, "An Efficient Algorithm for Vertex Enumeration of
Arrangement". Hyperplanes are numbered from 1.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from .._geometry import Arrangement
from . import Backend, Counters

G = 0  # the constant column
F = -1  # the objective's row

Table = dict[int, dict[int, int]]


class Dictionary:
    """x_i = Σ a[i][j]·x_j / det for i in the basis, in integers, with det > 0.

    So a[i][j] has the sign of the paper's entry. A dictionary is never changed.
    """

    __slots__ = ("a", "basis", "cobasis", "counters", "det")

    def __init__(self, a: Table, cobasis: Iterable[int], det: int, counters: Counters) -> None:
        self.a, self.det, self.counters = a, det, counters
        self.basis = sorted(i for i in a if i > 0)
        self.cobasis = tuple(sorted(cobasis))

    def pivot(self, r: int, s: int) -> Dictionary:
        """Exchanges the basic x_r for the cobasic x_s. Every division is exact (Bareiss)."""
        self.counters.pivots += 1
        sign = 1 if self.a[r][s] > 0 else -1
        p, det = sign * self.a[r][s], self.det
        solved = {j: -sign * x for j, x in self.a[r].items() if j != s}
        a = {}
        for i, row in self.a.items():
            if i != r:
                c = row[s]
                a[i] = {j: (row[j] * p + c * x) // det for j, x in solved.items()}
                a[i][r] = sign * c
        a[s] = solved | {r: sign * det}
        return Dictionary(a, {*self.cobasis, r} - {s}, p, self.counters)

    def is_lex_min(self) -> bool:
        """The lex-min test, which just one dictionary of each vertex passes."""
        a = self.a
        return not any(a[r][s] for r in self.basis if a[r][G] == 0 for s in self.cobasis if s < r)


class Visit(NamedTuple):
    dictionary: Dictionary
    parent: tuple[int, ...] | None  # its cobasis; None at the root of a tree
    depth: int


Walk = Callable[[Dictionary], Iterator[Visit]]  # visits every dictionary once, from the first


def first_dictionary(arrangement: Arrangement, counters: Counters) -> tuple[Dictionary, Table]:
    """The dictionary of the greedy cobasis, and the coordinates y in terms of it.

    Each slack is signed so that it is not negative there. That moves no hyperplane, and the
    Zero rule, which sees only what is zero, does not notice it.
    """
    axes = range(-1, -arrangement.dimension - 1, -1)  # y1…yd start as the cobasic variables
    a = {i: dict(zip([G, *axes], map(int, row))) for i, row in enumerate(arrangement.rows, 1)}
    dictionary = Dictionary(a, axes, 1, Counters())
    for r in list(a):
        if s := next((j for j in dictionary.cobasis if j < 0 and dictionary.a[r][j]), None):
            dictionary = dictionary.pivot(r, s)
    a = dictionary.a
    slacks = {i: {j: -x if a[i][G] < 0 else x for j, x in a[i].items()} for i in dictionary.basis}
    return Dictionary(slacks, dictionary.cobasis, dictionary.det, counters), {k: a[k] for k in axes}


def backend(walk: Walk) -> Backend:
    """Prints the vertex of each dictionary that passes the lex-min test."""

    def vertices(arrangement: Arrangement, counters: Counters, /) -> Iterator[list[list[Fraction]]]:
        root, y = first_dictionary(arrangement, counters)
        for dictionary, parent, depth in walk(root):
            counters.dictionaries += 1
            counters.trees += parent is None
            counters.depth = max(counters.depth, depth)
            if dictionary.is_lex_min():
                x = {j: dictionary.a[j][G] for j in root.cobasis if j in dictionary.a}
                x[G] = dictionary.det
                det = root.det * dictionary.det
                yield [[Fraction(sum(row[j] * x[j] for j in x), det) for row in y.values()]]

    return vertices
