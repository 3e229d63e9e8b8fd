"""Finds the symmetry group of an arrangement, and uses it where it saves time.

`choice` decides on the group and the engine, and `notes` tells the user. `race` keeps a count with
symmetry from being much slower than one without, and `advice` suggests symmetry during a long run.

`groups` and `automorphisms` find the group. They import NumPy, and so are imported only when it is
sought. `configuration` checks a group that the user gives, with the linear algebra of
`coordinates`, and `user_rows` applies it to an arrangement. `field_rows` does both jobs for
algebraic numbers. `region_groups` adds the signs that regions need, and takes from `lengths` a
scaling of the rows that the group keeps.
"""

from . import notes
from .advice import WORTH_SYMMETRY, suggest_symmetry, suggest_symmetry_if_long
from .choice import GroupChoice
from .configuration import MOST_POINTS, Configuration
from .region_groups import region_group, side_group
from .user_rows import row_generators

__all__ = [
    "MOST_POINTS",
    "WORTH_SYMMETRY",
    "Configuration",
    "GroupChoice",
    "notes",
    "region_group",
    "row_generators",
    "side_group",
    "suggest_symmetry",
    "suggest_symmetry_if_long",
]
