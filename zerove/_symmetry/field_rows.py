"""Finds and checks the symmetries of rows with algebraic numbers. It imports python-flint.

The graph of `automorphisms` is made modulo a small prime at which the field has an image. Each of
its generators is then checked exactly in the field.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from .._bridge import Group
from .._fields import Element, NumberField, Vector, linear, small_images
from .._geometry import Arrangement, Problem, Row, algebraic, integral, unsigned
from .automorphisms import NOT_FOUND, TooCostly, candidate_groups, largest_group
from .configuration import Configuration
from .coordinates import Scalars

_PRIMES_TRIED = 3


class _FieldScalars(Scalars):
    def __init__(self, field: NumberField) -> None:
        self._field = field

    def simplified(self, entries: dict[int, Any]) -> dict[int, Any]:
        kept = {j: x for j, product in entries.items() if (x := self._field.reduced(product))}
        return dict(zip(kept, linear.monic(self._field, list(kept.values()))))

    def quotient(self, a: Element, b: Element) -> Element:
        return self._field.reduced(a * self._field.inverse(b))

    def sign(self, a: Element) -> int:
        return self._field.sign(a)


class FieldRows:
    """An algebraic arrangement's rows, within the flat of a problem that was made from it."""

    def __init__(self, arrangement: Arrangement, problem: Problem) -> None:
        given = algebraic.rows_of(arrangement)
        assert given, "only algebraic rows are searched modulo a prime"
        self._field = field = given.evaluation.field
        rows: list[Vector] = list(given.values)
        self._squared_lengths = [linear.dot(field, row[1:], row[1:]) for row in rows]
        if problem.directions:
            rows = [(field.zero, *row[1:]) for row in rows]
        if equations := [rows[i - 1] for i in problem.linearity]:
            chart = linear.null_space(field, equations, arrangement.dimension + 1)
            rows = [[linear.dot(field, row, axis) for axis in chart] for row in rows]
        self._rows, self._keys = rows, list(map(self._key, rows))
        self._one = [field.one] + [field.zero] * (len(rows[0]) - 1)
        # The rows of each hyperplane. The search knows a hyperplane by the last of them.
        self._copies: dict[Row, list[int]] = {}
        for i, row in enumerate(rows):
            if any(row[1:]):
                self._copies.setdefault(unsigned(self._keys[i]), []).append(i)

    def _key(self, row: Vector) -> Row:
        """Returns integers that identify the row up to a positive factor."""
        field = self._field
        sign = field.sign(next(filter(None, row), field.one))
        entries = [x[k] for x in linear.monic(field, row) for k in range(field.degree)]
        return integral([sign * Fraction(int(x.p), int(x.q)) for x in entries])

    @cached_property
    def configuration(self) -> Configuration:
        return Configuration(self._rows, [self._one], _FieldScalars(self._field), self._keys)

    @cached_property
    def points(self) -> list[Row]:
        """What the search's group permutes: the last row of each hyperplane, in its place.

        All other places hold the constant 1, including a final one for the hyperplane at infinity.
        """
        points = [self._key(self._one)] * (len(self._rows) + 1)
        for *_, last in self._copies.values():
            points[last] = self._keys[last]
        return points

    def find(self) -> Group:
        """Tries the rows as they are written and with normals of length 1, for the larger group."""
        return largest_group(self._group, (False, True))

    def _group(self, is_normalised: bool) -> Group:
        shortest = [min(copies, key=self._size) for copies in self._copies.values()]
        for prime, residues in islice(self._residues(shortest, is_normalised), _PRIMES_TRIED):
            for maps, _ in candidate_groups(residues, prime):
                found = [self._symmetry(images.tolist(), shortest) for images in maps]
                if all(found):
                    group = self.configuration.group_on(self.points, filter(None, found))
                    return Group(group.order, group.generators, (int(is_normalised),))
        raise TooCostly(NOT_FOUND)

    def _size(self, i: int) -> Any:
        """Returns a key that sorts the rows of one hyperplane by their lengths."""
        first = next(filter(None, self._rows[i]))
        return self._field.sort_key(first * self._field.sign(first))

    def _residues(self, rows: list[int], is_normalised: bool) -> Iterator[tuple[int, Any]]:
        """Yields primes, each with the residues of these rows and then of the constant 1.

        It skips a prime at which a length or the rank is lost, since symmetries might be lost too.
        """
        vectors = [*(self._rows[i] for i in rows), self._one]
        lengths = [self._squared_lengths[i] for i in rows]
        for image in small_images(self._field, [*vectors, lengths]):
            *residues, squares = image.rows
            if not all(squares):
                continue
            if is_normalised:
                residues[:-1] = map(image.normalised, residues, squares)
            residues = image.in_independent_columns(residues)
            if (rank := len(residues[0])) == len(self._one) or rank == self._rank:
                yield image.prime, np.array(residues)

    @cached_property
    def _rank(self) -> int:
        width = len(self._one)
        return width - len(linear.null_space(self._field, [self._one, *self._rows], width))

    def _symmetry(self, images: list[int], rows: list[int]) -> tuple[int, ...] | None:
        """Turns a map of the graph's vectors into a symmetry of all rows, if it is one."""
        of_all = list(range(1, len(self._rows) + 1))
        for copies, image in zip(self._copies.values(), images):
            for i in copies:
                of_all[i] = rows[image % len(images)] + 1
        return self.configuration.with_signs(of_all)
