"""The regions of an arrangement: counted on the Zero tree, or cut out one by one."""

from .by_cutting import Region, RegionList
from .choice import counting, listing

__all__ = ["Region", "RegionList", "counting", "listing"]
