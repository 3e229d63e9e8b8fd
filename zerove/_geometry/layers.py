"""A layer of rows in exact integers. A network has several, and an arrangement is a single one."""

from collections.abc import Iterable, Sequence
from math import lcm
from typing import NamedTuple, Self

from zerove_formats.numbers import Number

from .linear import Row, dot
from .sparse_rows import SparseRows


def _over_one_denominator(rows: Sequence[Sequence[Number]]) -> tuple[list[Row], int]:
    """Returns the numerators over the least common denominator, and that denominator."""
    scale = lcm(*{x.denominator for row in rows for x in row})
    return [tuple([x.numerator * (scale // x.denominator) for x in row]) for row in rows], scale


class IntegerLayer(NamedTuple):
    """A layer that acts on homogeneous integer vectors. It is `Layer` in the kernel.

    At the vector x, a row has the value dot(row, x) / (scale·x[0]). A neuron's activation keeps a
    positive value, and multiplies a negative one by slope / slope_scale. The last `carried` rows
    are no neurons. They pass their values on as they are, as a skip connection does, and never cut.
    """

    rows: Sequence[Row]  # They may be SparseRows.
    scale: int
    slopes: Sequence[int]  # There is one for each neuron.
    slope_scale: int
    carried: int = 0

    @classmethod
    def of_integers(
        cls,
        rows: Sequence[Row],
        scale: int = 1,
        slopes: Sequence[Number] | None = None,
        carried: int = 0,
    ) -> Self:
        """Makes a layer from rational slopes. Without any, the activation is ReLU."""
        if slopes is None:
            return cls(rows, scale, [0] * (len(rows) - carried), 1, carried)
        [whole_slopes], slope_scale = _over_one_denominator([slopes])
        return cls(rows, scale, whole_slopes, slope_scale, carried)

    @classmethod
    def of_rationals(
        cls,
        rows: Sequence[Sequence[Number]],
        slopes: Sequence[Number] | None = None,
        carried: int = 0,
    ) -> Self:
        """Makes a layer from rows (bias, weights…) of rationals."""
        return cls.of_integers(*_over_one_denominator(rows), slopes, carried)

    @property
    def neurons(self) -> int:
        return len(self.rows) - self.carried

    def values(self, vector: Sequence[int]) -> list[int]:
        """Returns dot(row, vector) for each row."""
        if isinstance(self.rows, SparseRows):
            return self.rows.times(vector)
        return [dot(row, vector) for row in self.rows]

    def activate(self, denominator: int, values: Sequence[int], active: Iterable[bool]) -> Row:
        """Returns the next layer's input. `values` are dot(row, x), and `denominator` is x[0]."""
        return (
            denominator * self.scale * self.slope_scale,
            *[
                x * (self.slope_scale if is_active else slope)
                for x, is_active, slope in zip(values, active, self.slopes)
            ],
            *[x * self.slope_scale for x in values[self.neurons :]],
        )

    def next_forms(
        self, one: int, forms: Sequence[Row], active: Sequence[bool], following: "IntegerLayer"
    ) -> tuple[int, list[Row]]:
        """Returns the affine forms of the following layer, where these neurons are active.

        `forms` are those of this layer's rows, and `one` stands for 1 in this layer's input. The
        first result is the same number for the following layer.
        """
        # The layer is linear there, so it maps each column of the forms on its own.
        constants, *gradients = zip(*forms)
        columns = [self.activate(one, constants, active)]
        columns += [self.activate(0, column, active) for column in gradients]
        return columns[0][0], list(zip(*map(following.values, columns)))

    def defining_rows(self) -> list[Row]:
        """Returns rows that determine the layer, for the fingerprints in stored files."""
        activation = (self.scale, self.slope_scale, *self.slopes)
        if not isinstance(self.rows, SparseRows):
            return [*self.rows, activation]
        return [(), *[(*columns, *values) for columns, values in self.rows.stored()], activation]
