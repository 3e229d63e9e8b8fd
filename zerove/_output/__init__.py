"""Writes a `Result` to a file or a stream.

`writer` writes any list of rows, in one of the `layouts`, and `companions` writes the incidence
and the adjacency beside it. `counts` writes totals, and `map_fields` adds to a network's regions.
"""

from . import counts, layouts, map_fields, writer

__all__ = ["counts", "layouts", "map_fields", "writer"]
