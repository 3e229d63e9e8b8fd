"""The characteristic polynomial, and what Zaslavsky's theorem reads from it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from zerove_formats import numbers

if TYPE_CHECKING:
    from zerove_formats.numbers import Number


class Polynomial(NamedTuple):
    """χ(t) = Σ (−1)^k b_k t^(degree − k), where k goes up to the rank.

    All that it gives is linear in b, so the answers for a run's shards add up.
    """

    b: Sequence["Number"]
    degree: int

    @property
    def coefficients(self) -> list["Number"]:
        """From t^degree down."""
        signed = [-x if k % 2 else x for k, x in enumerate(self.b)]
        return signed + [0] * (self.degree + 1 - len(signed))

    @property
    def regions(self) -> "Number":
        return sum(self.b)

    @property
    def bounded(self) -> "Number":
        if len(self.b) <= self.degree:  # every region holds a line
            return 0
        return -sum(self.coefficients) if self.degree % 2 else sum(self.coefficients)

    def __str__(self) -> str:
        text = ""
        for power, x in zip(range(self.degree, -1, -1), self.coefficients):
            size = -x if x < 0 else x
            factors = [numbers.show(size)] * (size != 1 or not power)
            factors += ["t" if power == 1 else f"t^{power}"] * (power > 0)
            text += f" {'-' if x < 0 else '+'} {'*'.join(factors)}" * (x != 0)
        return "-" * text.startswith(" -") + text[3:] or "0"
