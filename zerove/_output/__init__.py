"""From a result to bytes that last.

`results` writes any result, and `merge` joins the parts of one. `layouts` has the formats, and
`files` the outputs that appear whole or not at all. `names` warns of a misleading one.
`hulls` writes facets.
"""

__all__ = ["files", "hulls", "layouts", "merge", "names", "results"]
