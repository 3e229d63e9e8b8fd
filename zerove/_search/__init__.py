"""From a query to its result: the choice of method, and what shares out or measures a search.

`advice` words what a user should know, `info` sizes a search, and `shards` splits one.
`hull` goes the other way, from the `generators` in an .ext to inequalities.
"""

from .choice import choose
from .enumeration import Enumeration, Method
from .result import Held, Part, Result

__all__ = [
    "Enumeration",
    "Held",
    "Method",
    "Part",
    "Result",
    "advice",
    "choose",
    "generators",
    "hull",
    "info",
    "shards",
]
