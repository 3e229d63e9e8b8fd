"""Finds a region with the fewest negative signs. docs/internals/best-region.md explains how.

`question` asks for it, `methods` has the searches that offer candidates, and `engine` keeps the
best of those and writes its region.
"""

from .question import BestRegion

__all__ = ["BestRegion"]
