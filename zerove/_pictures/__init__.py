"""Draws an arrangement, a polyhedron, a search tree, or a `race` of algorithms.

`choice` picks among the first three. `drawing` has what all pictures share, and `canvas` takes
exact points to the page. Importing this package needs matplotlib, the extra `plot`.
"""

from .._support import require

require("matplotlib", "plot")

from . import canvas, choice, drawing, race  # noqa: E402

__all__ = ["canvas", "choice", "drawing", "race"]
