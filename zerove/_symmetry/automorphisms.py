"""Finds the linear maps that permute some vectors up to their signs.

Let Q = Σ v·vᵀ. A signed permutation of the vectors is linear exactly if it keeps every value
v·Q⁻¹·w. So the group is that of a graph with a node for each vector, and those values on its edges.

To save time, the values are taken modulo a prime, and only the rarest of them become edges. Either
step can make the graph's group too large, but never too small. So the group is the right one if
each of its generators passes an exact check.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial, reduce
from math import comb, lcm
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from .._bridge import Group
from .._geometry import Row, identity, independent, negated, null_space
from .._support import counted, require

_PRIMES = (67_108_859, 67_108_837, 67_108_819)  # These are the largest primes below 2^26.
_MOST_TERMS = 2**11  # A sum of this many products of residues fits in a machine word.
_MOST_VECTORS = 2_500
_MOST_PAIRS = 400_000
_MOST_LINKS = 4
_STEP = 10**8  # One step of a product in machine words has about this many terms.

NOT_FOUND = "the search for them failed modulo each prime that it tries"

T = TypeVar("T")
_Integers = NDArray[np.int64]  # Where numbers are long, the array holds Python's ints instead.


class TooCostly(Exception):
    """The group would take too long to find. The message says why."""


class Candidate(NamedTuple):
    """A group that holds the true one. In a map, the image i + n is the negative of vector i."""

    maps: list[_Integers]  # These generate the group.
    find_order: Callable[[], int]  # It takes as long as finding the maps did.


def largest_group(group_at: Callable[[T], Group], scalings: Iterable[T]) -> Group:
    """Finds the group at each scaling of the rows, and returns the first of the largest.

    A scaling that is too costly is passed over if another one shows some symmetry.
    """
    best, failure = Group(), None
    for scaling in scalings:
        try:
            best = max(best, group_at(scaling), key=lambda group: group.order)
        except TooCostly as error:
            failure = error
    if failure and best.order == 1:
        raise failure
    return best


def automorphisms(vectors: list[Row]) -> tuple[int, list[list[int]]]:
    """Returns the order and the generators of the group, as it acts on the vectors' positions.

    No two vectors may be parallel. Only maps that fix the last vector count.
    """
    basis = independent(vectors, len(vectors[0]))
    coordinates = _coordinates(vectors, basis)
    n = len(vectors)
    for prime in _PRIMES:
        for maps, find_order in candidate_groups((coordinates % prime).astype(np.int64), prime):
            if not maps:
                return 1, []
            if all(_is_linear(images, coordinates, basis) for images in maps):
                # The graph's group also holds the maps that negate a direct summand, which move no
                # position. So its order is halved for each summand but that of the fixed vector.
                moves = [(images % n).tolist() for images in maps]
                return find_order() >> (_summands(coordinates) - 1), moves
    raise TooCostly(NOT_FOUND)


def candidate_groups(residues: _Integers, prime: int) -> Iterator[Candidate]:
    """Yields ever smaller groups. It yields none if the prime is unlucky.

    The vectors are given modulo a prime below 2^26, in independent columns.
    """
    inverse = _inverse(_modular_product(residues.T, residues, prime), prime)
    if inverse is None:
        return
    duals = _modular_product(residues, inverse, prime)
    lengths = (duals * residues % prime).sum(axis=1) % prime
    if len(set(lengths[:-1].tolist())) == len(residues) - 1:
        yield Candidate([], lambda: 1)  # All lengths differ, so no vector can go to another.
    elif len(residues) > _MOST_VECTORS + 1:
        raise TooCostly(f"more than {_MOST_VECTORS:,} hyperplanes")
    else:
        yield from _by_graphs(_modular_product(duals, residues.T, prime), prime)


def _by_graphs(values: _Integers, prime: int) -> Iterator[Candidate]:
    """Yields the groups of graphs with ever more edges.

    In each graph, a vector is joined to those with which it has its rarest values.
    """
    n = len(values)
    is_negative = values > prime // 2
    # Two vectors get the same number here if they have the same squared length v·Q⁻¹·v.
    lengths = np.unique(values.diagonal(), return_inverse=True)[1]
    rarity = _rarity(np.minimum(values, prime - values))
    nearest = np.sort(rarity, axis=1)
    # Links are made only where no graph can be too costly. So they do not change which groups are
    # found, on which checkpoints depend.
    links = comb(n, 2) <= _MOST_PAIRS and _links(lengths, rarity)
    # Each vector is joined to about `reach` others.
    for reach in sorted({min(4**k, n - 1) for k in range(1, 7)}):
        joined = ((rarity <= nearest[:, reach, None]) | links) & (rarity < n * n)
        first, second = np.nonzero(np.triu(joined | joined.T))
        if len(first) > _MOST_PAIRS:
            raise TooCostly(f"a graph of {counted(len(first), 'edge')}")
        yield _of_graph(
            lengths, first, second + n * is_negative[first, second], rarity[first, second]
        )


def _links(lengths: _Integers, rarity: NDArray[np.int32]) -> NDArray[np.bool_]:
    """Joins each vector to a few that have the commonest length, by its rarest value with those.

    Under a small group, the rarest values of all are those within an orbit. Without links, each
    orbit could then be mapped on its own, until the graph had dozens of edges for each vector.
    """
    is_common = lengths == np.bincount(lengths).argmax()
    links: NDArray[np.bool_] = is_common & (rarity == rarity[:, is_common].min(axis=1)[:, None])
    links[links.sum(axis=1) > _MOST_LINKS] = False
    return links


def _rarity(sizes: _Integers) -> NDArray[np.int32]:
    """Replaces each value by its rank, from the rarest. Zeros and the diagonal come last, at n²."""
    np.fill_diagonal(sizes, 0)
    distinct, counts = np.unique(sizes, return_counts=True)
    numbers = np.argsort(np.argsort(counts, kind="stable")).astype(np.int32)
    numbers[0] = sizes.size
    return numbers[np.searchsorted(distinct, sizes)]


def _of_graph(
    lengths: _Integers, first: _Integers, second: _Integers, values: NDArray[np.int32]
) -> Candidate:
    """Returns the automorphisms of a graph with coloured edges.

    Node i is vector i, node i + n is its negative, and node i + 2n joins the two. igraph can
    colour only nodes. So each edge is split by a new node that has the edge's colour, except for
    the edges of the commonest colour.
    """
    n = len(lengths)
    vectors = np.arange(2 * n)
    first, second = np.r_[first, first + n], np.r_[second, (second + n) % (2 * n)]
    values = np.tile(values, 2)
    is_plain = values == np.bincount(values, minlength=1).argmax()
    middles = 3 * n + np.arange(np.count_nonzero(~is_plain))
    starts = np.r_[vectors, first[is_plain], first[~is_plain], second[~is_plain]]
    ends = np.r_[2 * n + vectors % n, second[is_plain], middles, middles]
    colours = np.r_[lengths + 3, lengths + 3, np.zeros(n, int), n + 3 + values[~is_plain]]
    colours[[n - 1, 2 * n - 1]] = 1, 2  # Colours of their own fix the last vector and its negative.

    edges = list(zip(starts.tolist(), ends.tolist()))
    graph = require("igraph", "symmetry").Graph(len(colours), edges)
    maps = graph.automorphism_group(color=colours.tolist())
    find_order = partial(graph.count_automorphisms, color=colours.tolist())
    return Candidate([np.array(m[:n]) for m in maps], find_order)


def _is_linear(images: _Integers, coordinates: _Integers, basis: list[int]) -> bool:
    """Says whether a signed permutation of the vectors comes from a linear map.

    It does if each vector's image has the same coordinates in the image of the basis as the vector
    has in the basis.
    """
    n = len(images)
    mapped = coordinates[images % n] * np.where(images < n, 1, -1)[:, None]
    scaled = _product(mapped, coordinates[basis])
    return bool((_product(coordinates, mapped[basis]) == scaled).all())


def _coordinates(vectors: list[Row], basis: list[int]) -> _Integers:
    """Returns the vectors' coordinates in terms of the basis, all times one positive integer."""
    rank = len(basis)
    rows = [(*negated(axis), *vectors[i]) for axis, i in zip(identity(rank), basis)]
    duals = null_space(rows, len(rows[0]))[:rank]
    scale = lcm(*(dual[k] for k, dual in enumerate(duals)))
    columns = [[x * (scale // dual[k]) for x in dual[rank:]] for k, dual in enumerate(duals)]
    return _product(np.array(vectors, dtype=object), np.array(columns, dtype=object).T)


def _product(a: _Integers, b: _Integers) -> _Integers:
    """Multiplies matrices exactly. It uses machine words only where no sum can overflow them."""
    fits = max(int(abs(a).max()), 1) * max(int(abs(b).max()), 1) * len(b) < 2**63
    if fits:
        return _product_in_steps(a.astype(np.int64), b.astype(np.int64))
    return _product_in_steps(a.astype(object), b.astype(object), terms=0)


def _product_in_steps(a: _Integers, b: _Integers, terms: int = _STEP) -> _Integers:
    """Multiplies a few rows at a time, since Ctrl-C has to wait for the end of each product."""
    size = 1 + terms // b.size
    return np.vstack([a[i : i + size] @ b for i in range(0, len(a), size)])


def _modular_product(a: _Integers, b: _Integers, prime: int) -> _Integers:
    cuts = (slice(k, k + _MOST_TERMS) for k in range(0, len(b), _MOST_TERMS))
    parts = (_product_in_steps(a[:, cut], b[cut]) % prime for cut in cuts)
    return reduce(np.add, parts) % prime


def _inverse(matrix: _Integers, prime: int) -> _Integers | None:
    """Inverts a matrix modulo the prime. Returns None if it is singular there."""
    size = len(matrix)
    rows = np.hstack([matrix.astype(np.int64), np.eye(size, dtype=np.int64)])
    for j in range(size):
        pivot = j + int(rows[j:, j].argmax())
        if not rows[pivot, j]:
            return None
        row = rows[pivot] * pow(int(rows[pivot, j]), -1, prime) % prime
        rows[pivot] = rows[j]
        rows = (rows - np.outer(rows[:, j], row)) % prime
        rows[j] = row
    return rows[:, size:]


def _summands(coordinates: _Integers) -> int:
    """Counts the direct summands. Two axes share a summand if some vector is non-zero on both."""
    used = (coordinates != 0).astype(np.float64)
    pairs = np.argwhere(np.triu(used.T @ used)).tolist()
    return len(require("igraph", "symmetry").Graph(used.shape[1], pairs).connected_components())
