"""Maps rows over a number field to residues modulo primes that are small enough for NumPy.

Unlike in a `Reduction`, numbers that differ may become equal. So these images only propose what is
then checked in the field.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import count

from .library import flint
from .number_field import NumberField, Vector
from .reduction import prime_above, residue

_LEAST_PRIME = 2**25


class SmallImage:
    """Some rows of a number field, as residues modulo a small prime."""

    def __init__(self, prime: int, rows: list[list[int]]) -> None:
        self.prime, self.rows = prime, rows

    def normalised(self, row: list[int], squared_length: int) -> list[int]:
        """Scales a row, up to its sign, so that its squared length is 1 or one fixed non-square."""
        square = squared_length * (1 if self._is_a_square(squared_length) else self._non_square)
        factor = pow(int(flint.fmpz(square).sqrtmod(self.prime)), -1, self.prime)
        return [x * factor % self.prime for x in row]

    def in_independent_columns(self, rows: list[list[int]]) -> list[list[int]]:
        """Writes the rows in a basis of their span."""
        echelon, rank = flint.nmod_mat(rows, self.prime).transpose().rref()
        return [list(map(int, row[:rank])) for row in echelon.transpose().tolist()]

    def _is_a_square(self, x: int) -> bool:
        return pow(x, self.prime // 2, self.prime) == 1

    @cached_property
    def _non_square(self) -> int:
        return next(x for x in count(2) if not self._is_a_square(x))


def small_images(field: NumberField, rows: Sequence[Vector]) -> Iterator[SmallImage]:
    """Yields the rows modulo one prime after another, from just above 2^25."""
    prime, denominators = _LEAST_PRIME, {int(x.denom()) for row in rows for x in row}
    while True:
        prime, root = prime_above(field, prime, conductor=1, seed=0)
        if all(denominator % prime for denominator in denominators):
            yield SmallImage(prime, [[residue(x, root, prime) for x in row] for row in rows])
