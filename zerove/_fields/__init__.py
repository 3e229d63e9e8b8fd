"""Real algebraic numbers, and their image modulo a prime. Importing this imports python-flint.

`Evaluation` finds a `NumberField` that holds some expressions, and their values in it. `Reduction`
maps rows modulo a prime that keeps their flats, and `small_images` modulo primes that fit in a
word. `linear` solves equations, and `symbolic` makes SymPy's numbers.
docs/internals/number-fields.md has the proofs.
"""

from . import linear, symbolic
from .evaluation import Evaluation
from .number_field import Element, NumberField, Vector
from .reduction import Reduction
from .small_images import small_images

__all__ = [
    "Element",
    "Evaluation",
    "NumberField",
    "Reduction",
    "Vector",
    "linear",
    "small_images",
    "symbolic",
]
