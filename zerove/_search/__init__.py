"""From a query to its result: the choice of method, and what shares out or measures a search.

`advice` words what a user should know, `info` sizes a search, and `shards` splits one.
`totals` runs one for a count, and `symmetry` finds its group.
`hull` goes the other way, from the `generators` in an .ext to inequalities.
"""

from .choice import choose
from .enumeration import Enumeration
from .method import Method
from .on_tree import TreeResult
from .questions import ANSWERS, Question
from .result import START, Held, Part, Position, Result

__all__ = [
    "ANSWERS",
    "START",
    "Enumeration",
    "Held",
    "Method",
    "Part",
    "Position",
    "Question",
    "Result",
    "TreeResult",
    "advice",
    "choose",
    "estimate",
    "generators",
    "hull",
    "info",
    "shards",
    "symmetry",
    "totals",
]
