"""The ways to find a region with the fewest negative signs, and the choice among them.

Stored checkpoints and parts depend on that choice, and on the order of the rows in `_ByFlats`.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from hashlib import sha256
from math import comb
from typing import Protocol

from ..._bridge import (
    Batch,
    Cone,
    Style,
    Subdivision,
    TreeSearch,
    best_search,
    can_all_be_positive,
    empty_search,
    styles,
)
from ..._geometry import Row, dot, meets, negated, null_space, primitive, rank, unit
from ..._runs import Shard
from ..._support import CheckFailed, sorted_in_steps
from ..rational_formulation import RationalFormulation
from ..splitter_or_programs import with_the_faster_engine

# A region's number of negative signs, and then what its method needs to find it again. The least
# candidate wins. The empty tuple stands for none.
Candidate = tuple[int, ...]

_RAYS_FOR_A_REGION = 100  # Listing one region takes about as long as passing this many rays.
_BITS = bytes.maketrans(b"+0-", b"001")


class Method(Protocol):
    """A search whose batches, written in `style`, hold candidates."""

    style: Style

    def search(self, known: Candidate, shard: Shard | None) -> TreeSearch:
        """Returns a search that may pass over all that cannot beat the `known` candidate."""

    def least_in(self, batch: Batch) -> Candidate: ...

    def sides(self, candidate: Candidate) -> list[Row]:
        """Returns rows whose common positive side, within the guards, is the candidate."""


class _Settled:
    """Needs no search, because linear programs have found the best region, or that none exists."""

    style = styles.COUNT

    def __init__(self, candidate: Candidate, sides: list[Row]) -> None:
        self._candidate, self._sides = candidate, sides

    def search(self, known: Candidate, shard: Shard | None) -> TreeSearch:
        return empty_search(0)

    def least_in(self, batch: Batch) -> Candidate:
        return self._candidate

    def sides(self, candidate: Candidate) -> list[Row]:
        return self._sides


class _ByListing:
    """Lists all regions. A candidate has one bit for each row, which is set if that is negative."""

    style = styles.REGIONS

    def __init__(self, subdivision: Subdivision) -> None:
        self._subdivision = with_the_faster_engine(subdivision._replace(with_walls=False))

    def search(self, known: Candidate, shard: Shard | None) -> TreeSearch:
        # The engine that keeps the best candidate counts no rows, so they cannot measure progress.
        return replace(self._subdivision.region_search(), measure="size")

    def least_in(self, batch: Batch) -> Candidate:
        if not (regions := bytes(batch.data).split(b"\t")[:-1:3]):
            return ()
        negatives, signs = min([(signs.count(b"-"), signs) for signs in regions])
        return negatives, int(signs.translate(_BITS), 2)

    def sides(self, candidate: Candidate) -> list[Row]:
        rows = self._subdivision.problem.hyperplanes
        bits = f"{candidate[1]:0{len(rows)}b}"
        return [negated(row) if bit == "1" else row for row, bit in zip(rows, bits) if any(row)]


class _ByFlats:
    """Searches the Zero tree. A candidate has the path to a ray of its region.

    A region pays the `weights` of its negative rows, and `paid` more. It keeps to the guards if it
    pays less than `forbidden`.
    """

    style = styles.for_points()

    def __init__(self, weights: Counter[Row], paid: int, forbidden: int) -> None:
        # The search is fastest if a good region comes early, which sorted data would prevent.
        self._rows = sorted_in_steps(list(weights), _shuffled)
        self._weights = [weights[row] for row in self._rows]
        self._paid, self._forbidden = paid, forbidden

    def search(self, known: Candidate, shard: Shard | None) -> TreeSearch:
        cost, *path = known or (self._forbidden,)
        return best_search(self._rows, self._weights, (cost - self._paid, path), shard)

    def least_in(self, batch: Batch) -> Candidate:
        found = min((point.homogeneous for point in styles.read_points([batch])), default=())
        return found and (found[0] + self._paid, *found[1:])

    def sides(self, candidate: Candidate) -> list[Row]:
        cost, *path = candidate
        signs = _signs_beside(self._rows, self._weights, path)
        if self._paid + sum(w for w, sign in zip(self._weights, signs) if sign < 0) != cost:
            raise CheckFailed("check failed: the best region does not have the cost that was found")
        return [row if sign > 0 else negated(row) for row, sign in zip(self._rows, signs)]


def _shuffled(row: Row) -> bytes:
    return sha256(" ".join(map(hex, row)).encode()).digest()


def _signs_beside(rows: list[Row], weights: list[int], path: list[int]) -> list[int]:
    """Follows a path down to the origin, and takes the cheaper side of each hyperplane on it.

    A row gets its sign in the last flat on which it is not zero. There it is a multiple of the row
    that is entered.
    """
    signs, left, steps, det = [0] * len(rows), dict(enumerate(rows)), iter(path), 1
    while left:
        entered = left[next(steps, min(left))]
        p, r = max((abs(x), j) for j, x in enumerate(entered))
        if entered[r] < 0:
            entered = negated(entered)
        factors = {}
        for i, row in list(left.items()):
            left[i] = tuple([(x * p - y * row[r]) // det for x, y in zip(row, entered)])
            if not any(left[i]):
                factors[i] = 1 if row[r] > 0 else -1
                del left[i]
        side = -1 if dot([weights[i] for i in factors], factors.values()) < 0 else 1
        for i, factor in factors.items():
            signs[i] = side * factor
        det = p
    return signs


def choose(formulation: RationalFormulation, subdivision: Subdivision) -> Method:
    """Picks the method for the regions of this subdivision, from the input alone."""
    problem, width = subdivision.problem, subdivision.problem.dimension + 1
    infinity = unit(problem.dimension)
    guards = [infinity, *map(primitive, problem.guards)]
    if not can_all_be_positive(guards, width):
        return _Settled((), [])
    guards = [guards[i] for i in Cone(guards, width).facets(jobs=1)]

    weights, paid = _crossing(formulation, problem.hyperplanes)
    forbidden = len(problem.hyperplanes) + 1
    weights.update(dict.fromkeys(guards, forbidden))
    paid += _cancel_opposites(weights)
    if can_all_be_positive([infinity, *weights], width):
        return _Settled((paid,), list(weights))

    rows = sorted(weights.keys() - guards)
    for guard in _needless(guards, rows, width):
        del weights[guard]
    # The tree of flats enters the guards too. If they far outnumber the rows, a list is shorter.
    depth = rank(weights, width) - 1
    regions = sum(comb(len(rows), k) for k in range(depth + 1))
    if comb(len(weights), depth) > _RAYS_FOR_A_REGION * regions:
        return _ByListing(subdivision)
    return _ByFlats(weights, paid, forbidden)


def _needless(guards: list[Row], rows: list[Row], width: int) -> set[Row]:
    """Finds guards that keep out no region, such as a box around a point of all hyperplanes.

    If all rows are zero on a vector, adding it to a point changes no sign. If no guard is negative
    on it, adding enough of it satisfies the guards that are positive on it. Without those, the
    search mostly has one dimension less, and can rule out the flats through the shared point.
    """
    needless: set[Row] = set()
    for vector in null_space(rows, width):
        values = {guard: dot(guard, vector) for guard in guards if guard not in needless}
        if len({value > 0 for value in values.values() if value}) == 1:
            needless.update(filter(values.get, values))
    return needless


def _crossing(formulation: RationalFormulation, rows: Sequence[Row]) -> tuple[Counter[Row], int]:
    """Counts the copies of each row that may cross the part of the space that is searched.

    It also returns how many of the other rows are negative there.
    """
    within = formulation.within
    boxes = list(filter(None, [formulation.question.box, within.bounding_box if within else None]))
    copies, negatives = Counter[Row](), 0
    for row, given in zip(rows, formulation.rows):
        if missed := next((box for box in boxes if not meets(given, box)), None):
            negatives += given[0] + sum(a * low for a, (low, _) in zip(given[1:], missed)) < 0
        elif any(row[1:]):
            copies[row] += 1
        else:
            negatives += row[0] < 0
    return copies, negatives


def _cancel_opposites(weights: Counter[Row]) -> int:
    """Takes out the pairs of opposite rows, and returns their number. One of each is negative."""
    pairs = 0
    for row in list(weights):
        if common := min(weights[row], weights[opposite := negated(row)]):
            pairs += common
            for each in row, opposite:
                weights[each] -= common
                if not weights[each]:
                    del weights[each]
    return pairs
