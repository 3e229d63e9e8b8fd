"""Writes a `Result` to a file or a stream.

`writer` writes a list of any of the `kinds` of rows, in one of the `layouts`. `companions` writes
the incidence and the adjacency beside it, and `map_fields` adds to the rows of a network's regions.
`counts` writes totals.
"""

from . import counts, layouts, map_fields, writer
from .kinds import KINDS

__all__ = ["KINDS", "counts", "layouts", "map_fields", "writer"]
