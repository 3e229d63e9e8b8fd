"""Writes and reads what a long run stores: its checkpoints, and the parts that its shards write.

Files of every earlier version must still open. `lrs_parts`, `list_parts` and `count_parts` each
know one kind of part, and `merge` joins parts of any kind.
"""

from . import count_parts, list_parts, lrs_parts, merge
from .checkpoints import Checkpoints, is_of_the_zero_tree

__all__ = ["Checkpoints", "count_parts", "is_of_the_zero_tree", "list_parts", "lrs_parts", "merge"]
