"""Checks a user's symmetries, and translates between them and the groups that the searches take.

A *symmetry* is an invertible linear map that takes each row to a positive multiple of its signed
image. So the rows' lengths do not matter, and any copy of a repeated row may be named.
docs/internals/proofs.md explains the check.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from operator import mul
from typing import Any

from .._bridge import Group, group_order
from .._geometry import GivenGroup, Images, Row, negated, primitive
from .._support import InputError, abridged, counted
from .coordinates import BasisCoordinates, Scalars

MOST_POINTS = 60_000  # The kernel numbers the points of a group in 16 bits.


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
        self._n, self._rows = len(rows), rows
        self._scalars = scalars or Scalars()
        self._coordinates = BasisCoordinates(rows, fixed, self._scalars)
        self._keys = list(map(primitive, rows) if keys is None else keys)

    def require_symmetries(self, given: GivenGroup, keeps_signs: bool = False) -> None:
        """Refuses the first generator that is no symmetry. `keeps_signs` is for inequalities."""
        for images, place in zip(given.generators, given.places):
            if cause := self._misspelling(images) or self._fault(images, keeps_signs):
                raise InputError(f"{place}: {cause}")

    def group_on(self, targets: Sequence[Row], generators: Iterable[Images]) -> Group:
        """Returns the group by which these symmetries permute the positions of `targets`.

        The targets are keys, or their negatives. If an image is no target, its negative stands for
        it. A target that is no row stays fixed.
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
        frame = [self._keys[j] for j in self._coordinates.frame if j < self._n]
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
        """Says why this is not one image for each row, if it is not."""
        if len(images) != self._n:
            rows = counted(self._n, "row")
            return f"this generator has {counted(len(images), 'image')}, but the input has {rows}"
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
        for i, image in enumerate(map(mul, signs, images)):
            if keeps_signs and image < 0 and any(self._rows[i]):
                return f"{start} of the polyhedron: it changes the sign of row {i + 1}"
        if -1 in signs:
            i = signs.index(-1)
            rest = counted(signs.count(-1) - 1, "more sign")
            more = f", with {rest} changed" if signs.count(-1) > 1 else ""
            return f"{start}, but it would be one if row {i + 1} went to {-images[i]}{more}"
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
        if (factors := self._coordinates.factors(images)) is None:
            return None
        signs = [self._scalars.sign(x) if x else 1 for x in factors]
        return None if -1 in signs[self._n :] else signs[: self._n]

    def _negations(self) -> Iterator[Images]:
        """Yields the negation of each summand that has no fixed vector."""
        for rows in map(set, self._coordinates.summands):
            if max(rows) < self._n:
                yield tuple([-i if i - 1 in rows else i for i in self._identity])


def _positions(rows: Sequence[Row]) -> dict[Row, int]:
    """Maps each row to its position, and its negative too, unless that is itself among the rows."""
    return {negated(row): i for i, row in enumerate(rows)} | {row: i for i, row in enumerate(rows)}


def _image(target: Row, mapped: dict[Row, Row]) -> Row:
    if target in mapped:
        return mapped[target]
    opposite = negated(target)
    return negated(mapped[opposite]) if opposite in mapped else target
