"""From a result to bytes that last.

`results` writes any result, and `merge` joins the parts of one. `layouts` has the formats, and
`files` the outputs that appear whole or not at all. `names` warns of a misleading one.
`counts` writes totals, and `hulls` facets.
"""

__all__ = ["counts", "files", "hulls", "layouts", "merge", "names", "results"]
