"""Checks and races.

`verify` checks a list of vertices. `compare` races algorithms, and `suites` has the
paper's experiments.
"""

__all__ = ["compare", "suites", "verify"]
