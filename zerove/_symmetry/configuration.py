"""Checks a user's symmetries, and translates between them and the groups that the searches take.

A *symmetry* is an invertible linear map that takes each row to a positive multiple of its signed
image. So the rows' lengths do not matter, and any copy of a repeated row may be named.
docs/internals/proofs.md explains the check.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from math import gcd
from operator import mul
from typing import Any

from .._bridge import Group, group_order
from .._geometry import GivenGroup, Images, Row, negated, primitive
from .._support import InputError, abridged, cancellation, counted

MOST_POINTS = 60_000  # The kernel numbers the points of a group in 16 bits.

_Sparse = dict[int, Any]  # One coordinate of all vectors, by their positions. It has no zeros.


class Scalars:
    """What the check needs of the rows' entries, beside their products and differences.

    This class is for integers, and another kind of numbers overrides its methods.
    """

    def simplified(self, entries: _Sparse) -> _Sparse:
        """Drops the zeros. It may also divide all entries by any one number."""
        common = gcd(*entries.values())
        return {j: x // common for j, x in entries.items() if x}

    def quotient(self, a: Any, b: Any) -> Any:
        return Fraction(a, b) if a % b else a // b

    def sign(self, a: Any) -> int:
        return 1 if a > 0 else -1


class Configuration:
    """The rows of an input as vectors, with the `fixed` vectors that no symmetry may move.

    To fix the constant 1 is to allow only affine maps. `keys` has the rows in a form in which
    those of one hyperplane are equal up to their sign, and is needed unless they are integers.
    """

    def __init__(
        self,
        rows: Sequence[Sequence[Any]],
        fixed: Sequence[Sequence[Any]] = (),
        scalars: Scalars | None = None,
        keys: Sequence[Row] | None = None,
    ) -> None:
        self._n, self._vectors = len(rows), [*rows, *fixed]
        self._scalars = scalars or Scalars()
        self._keys = list(map(primitive, rows) if keys is None else keys)

    def require_symmetries(self, given: GivenGroup, keeps_signs: bool = False) -> None:
        """Refuses the first generator that is no symmetry. `keeps_signs` is for inequalities."""
        for images, place in zip(given.generators, given.places):
            if cause := self._misspelling(images) or self._fault(images, keeps_signs):
                raise InputError(f"{place}: {cause}")

    def group_on(self, targets: Sequence[Row], generators: Iterable[Images]) -> Group:
        """Returns the group by which these symmetries permute the positions of `targets`.

        The targets are keys, or their negatives. An image is taken for its negative if only that
        is a target. Whatever is no row stays fixed.
        """
        if len(targets) > MOST_POINTS + 1:
            raise InputError(f"`group` has a limit of {MOST_POINTS:,} rows")
        positions = _positions(targets)
        found = set()
        for images in generators:
            mapped = {key: self._key(image) for key, image in zip(self._keys, images)}
            moved = [_image(target, mapped) for target in targets]
            found.add(
                tuple([k if to == targets[k] else positions[to] for k, to in enumerate(moved)])
            )
        permutations = sorted(found - {tuple(range(len(targets)))})
        frame = [self._keys[j] for j in self._frame if j < self._n]
        base = [positions[key] for key in frame] if positions.keys() >= set(frame) else None
        return Group(group_order(permutations, base), permutations, is_given=True)

    def generators_of(self, group: Group, targets: Sequence[Row]) -> list[Images]:
        """Returns generators of all symmetries that permute the targets as `group` does.

        Among them are those that move no hyperplane, such as y ↦ −y in a central arrangement.
        """
        positions = _positions(targets)
        copies: dict[int, list[int]] = {}
        for i, key in enumerate(self._keys):
            if key in positions:
                copies.setdefault(positions[key], []).append(i)
        found = []
        for permutation in group.generators:
            images = list(range(1, self._n + 1))
            for position, rows in copies.items():
                others = copies[permutation[position]]
                for k, i in enumerate(rows):
                    images[i] = others[k % len(others)] + 1
            signed = self.with_signs(images)
            assert signed is not None, "a generator of the group is no symmetry"
            found.append(signed)
        found += self._negations()
        return [images for images in dict.fromkeys(found) if images != self._identity]

    def with_signs(self, images: Sequence[int]) -> Images | None:
        """Gives the images those signs that make them a symmetry. Returns None if no signs do."""
        signs = self._signs(images)
        return None if signs is None else tuple(map(mul, signs, images))

    @cached_property
    def _identity(self) -> Images:
        return tuple(range(1, self._n + 1))

    def _key(self, image: int) -> Row:
        return self._keys[image - 1] if image > 0 else negated(self._keys[-image - 1])

    def _misspelling(self, images: Images) -> str | None:
        if len(images) != self._n:
            rows = counted(self._n, "row")
            return f"it has {counted(len(images), 'image')}, but the input has {rows}"
        if 0 in images:
            return "0 is not the number of a row, since rows are numbered from 1"
        if images and abs(greatest := max(images, key=abs)) > self._n:
            return f"there is no row {abridged(abs(greatest))}, since the input has {self._n:,}"
        return None

    def _fault(self, images: Images, keeps_signs: bool) -> str | None:
        """Says why this is no symmetry, if it is none."""
        start = "this is no symmetry"
        signs = self._signs(images)
        if signs is None:
            cause = self._collision(images) or "no change of coordinates maps the rows in this way"
            return f"{start}: {cause}"
        if -1 in signs:
            i = signs.index(-1)
            rest = counted(signs.count(-1) - 1, "more sign")
            more = f", with {rest} changed" if signs.count(-1) > 1 else ""
            return f"{start}, but it would be one if row {i + 1} went to {-images[i]}{more}"
        for i, image in enumerate(images):
            if keeps_signs and image < 0 and any(self._vectors[i]):
                return f"{start} of the polyhedron: it reverses the inequality of row {i + 1}"
        return None

    def _collision(self, images: Images) -> str | None:
        first: dict[int, int] = {}
        for i, image in enumerate(map(abs, images)):
            j = first.setdefault(image, i)
            if self._keys[j] not in (self._keys[i], negated(self._keys[i])):
                return f"rows {j + 1} and {i + 1} both go to row {image}"
        return None

    def _signs(self, images: Sequence[int]) -> list[int] | None:
        """Returns the signs by which the images become a symmetry, or None if there are none."""
        if (factors := self.factors(images)) is None:
            return None
        signs = [self._scalars.sign(x) if x else 1 for x in factors]
        return None if -1 in signs[self._n :] else signs[: self._n]

    def factors(self, images: Sequence[int]) -> list[Any] | None:
        """Finds a linear map such that each image is a factor times the map's own, if there is one.

        The factor is 1 for a fixed vector of each summand, or else for its first row.
        """
        scalars, own = self._scalars, self._coordinates
        sources: list[list[tuple[int, int]]] = [[] for _ in self._vectors]
        for i, image in enumerate([*images, *range(self._n + 1, len(self._vectors) + 1)]):
            sources[abs(image) - 1].append((i, image))
        mapped = self._reduced(
            {i: x if image > 0 else -x for j, x in axis.items() for i, image in sources[j]}
            for axis in own
        )
        if [axis.keys() for axis in mapped] != [axis.keys() for axis in own]:
            return None

        # Each entry's ratio must be a factor of its axis times a factor of its vector.
        factors: dict[int, Any] = {}
        for summand in self._ties:
            for k, j in summand:
                ratios = {i: scalars.quotient(mapped[k][i], x) for i, x in own[k].items()}
                one = scalars.quotient(ratios[j], ratios[j])
                of_the_axis = scalars.quotient(ratios[j], factors.setdefault(j, one))
                for i, ratio in ratios.items():
                    factor = scalars.quotient(ratio, of_the_axis)
                    if factors.setdefault(i, factor) != factor:
                        return None
        return [factors.get(i, 0) for i in range(len(sources))]  # A row that is zero has 0.

    def _negations(self) -> Iterator[Images]:
        """Yields the negation of each summand that has no fixed vector."""
        for rows in map(set, self.summands):
            if max(rows) < self._n:
                yield tuple([-i if i - 1 in rows else i for i in self._identity])

    @cached_property
    def _coordinates(self) -> list[_Sparse]:
        return self._reduced(dict(enumerate(axis)) for axis in zip(*self._vectors))

    def _reduced(self, axes: Iterable[_Sparse]) -> list[_Sparse]:
        """Changes to the basis of the first independent vectors, by Gauss–Jordan elimination.

        The result is unique, but for one factor of each axis.
        """
        simplified = self._scalars.simplified

        def without(axis: _Sparse, pivot: _Sparse, j: int) -> _Sparse:
            if j not in axis:
                return axis
            p, c = pivot[j], axis[j]
            entries = {i: x * p for i, x in axis.items()}
            for i, y in pivot.items():
                entries[i] = entries.get(i, 0) - y * c
            return simplified(entries)

        done: dict[int, _Sparse] = {}  # Each axis, by the first vector that is not zero on it.
        for axis in map(simplified, axes):
            cancellation.check()
            for j in done.keys() & axis.keys():
                axis = without(axis, done[j], j)
            if axis:
                first = min(axis)
                done = {j: without(other, axis, first) for j, other in done.items()}
                done[first] = axis
        return [done[j] for j in sorted(done)]

    @cached_property
    def _ties(self) -> list[list[tuple[int, int]]]:
        """Lists the axes of each direct summand, each with a vector that ties it to an earlier one.

        A summand's first axis has its first vector instead, or a fixed one if there is any.
        """
        axes_of: dict[int, list[int]] = {}
        for k, axis in enumerate(self._coordinates):
            for j in axis:
                axes_of.setdefault(j, []).append(k)
        summands, seen = [], set()
        for start in sorted(axes_of, key=lambda j: (j < self._n, j)):
            summand, queue = [], [start]
            for j in queue:
                for k in axes_of.pop(j, ()):
                    if k not in seen:
                        seen.add(k)
                        summand.append((k, j))
                        queue += self._coordinates[k]
            if summand:
                summands.append(summand)
        return summands

    @cached_property
    def summands(self) -> list[list[int]]:
        """The positions of the vectors in each direct summand."""
        axes = self._coordinates
        return [sorted({j for k, _ in summand for j in axes[k]}) for summand in self._ties]

    @cached_property
    def _frame(self) -> list[int]:
        """A basis, and vectors that tie it together. Their images determine those of all rows."""
        ties = [j for summand in self._ties for _, j in summand]
        return sorted({*map(min, self._coordinates), *ties})


def _positions(rows: Sequence[Row]) -> dict[Row, int]:
    """Maps each row to its position, and its negative too, unless that is itself among the rows."""
    return {negated(row): i for i, row in enumerate(rows)} | {row: i for i, row in enumerate(rows)}


def _image(target: Row, mapped: dict[Row, Row]) -> Row:
    if target in mapped:
        return mapped[target]
    opposite = negated(target)
    return negated(mapped[opposite]) if opposite in mapped else target
