"""Checks and races.

`verify` checks `claims`, which are lists of vertices. `compare` races algorithms, and `suites` has
the paper's experiments.
"""

__all__ = ["claims", "compare", "suites", "verify"]
