"""What a count is to print. Parts store it, so that `merge` prints the same."""

from typing import NamedTuple

from zerove_formats import numbers

from .._geometry import Polynomial
from ..backends._batches import Tally

OF_POLYNOMIAL = ("regions", "bounded", "polynomial", "json")
ANSWERS = ("found", "total", *OF_POLYNOMIAL)


class Question(NamedTuple):
    """`answer` is "found" for what the search finds, "total" for the sizes of the orbits that it
    finds, or else something of a polynomial of this `degree`. None stands for the rank."""

    answer: str = "found"
    degree: int | None = None

    def polynomial(self, tally: Tally) -> Polynomial:
        return Polynomial(tally, max(len(tally) - 1, 0) if self.degree is None else self.degree)

    def number(self, found: int, tally: Tally) -> "numbers.Number":
        if self.answer == "found":
            return found
        return self.polynomial(tally).bounded if self.answer == "bounded" else sum(tally)

    def text(self, found: int, tally: Tally) -> str:
        polynomial = self.polynomial(tally)
        if self.answer == "polynomial":
            return str(polynomial)
        if self.answer != "json":
            return numbers.show(self.number(found, tally))
        import json

        counts = {name: numbers.show(getattr(polynomial, name)) for name in ("regions", "bounded")}
        return json.dumps(counts | {"polynomial": [*map(numbers.show, polynomial.coefficients)]})
