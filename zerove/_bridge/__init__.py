"""The bridge to the compiled kernel, and the only package that starts its searches.

These modules start the searches:

    arrangements    zero_tree, edge_trees, best_search, subdivision
    polyhedra       cutter, reverse_search, facet_orbits
    networks        subdivision, maps, extremes
    programs        programs, linear_system

`tasks` runs a search of a tree on threads. It gives its rows in `batches` of bytes, written in one
of the `styles`. `tallies` are the other sums that it keeps, and `chores` shares further work among
its threads. `groups`, `integer_rows` and `packed_rows` hold input in the forms that the kernel
takes.
"""

from .. import _kernel
from .._kernel import (
    Certifier,
    Graph,
    PathPrinter,
    PointList,
    Sample,
    Volume,
    near_miss,
    split_incidence,
)
from .._support import cancellation, machine
from . import chores, edge_trees, maps, styles, tallies
from .batches import START, Batch, Batches, Path, Position, Range, in_groups
from .best_search import best_search
from .cutter import ConeCutter, PolyhedronCutter
from .edge_trees import Edge
from .extremes import extremes
from .facet_orbits import Decomposition, cone_group
from .groups import Group, group_order
from .integer_rows import IntegerRows, integer_rows, with_rows_after
from .linear_system import LinearSystem
from .maps import FieldStyle, MapSetting, MapStyle
from .packed_rows import PackedRows, packed
from .programs import Cone, LinearProgram, can_all_be_positive
from .reverse_search import Sought, lex_search
from .styles import COUNT, Numbers, Style
from .subdivision import SideGroup, Subdivision, empty_search
from .tallies import Tally
from .tasks import TreeSearch, cost, threads
from .zero_tree import (
    face_search,
    flat_search,
    orbit_search,
    region_search,
    vertex_search,
)

__all__ = [
    "COUNT",
    "START",
    "Batch",
    "Batches",
    "Certifier",
    "Cone",
    "ConeCutter",
    "Decomposition",
    "Edge",
    "FieldStyle",
    "Graph",
    "Group",
    "IntegerRows",
    "LinearProgram",
    "LinearSystem",
    "MapSetting",
    "MapStyle",
    "Numbers",
    "PackedRows",
    "Path",
    "PathPrinter",
    "PointList",
    "PolyhedronCutter",
    "Position",
    "Range",
    "Sample",
    "SideGroup",
    "Sought",
    "Style",
    "Subdivision",
    "Tally",
    "TreeSearch",
    "Volume",
    "best_search",
    "can_all_be_positive",
    "chores",
    "cone_group",
    "cost",
    "edge_trees",
    "empty_search",
    "extremes",
    "face_search",
    "flat_search",
    "group_order",
    "in_groups",
    "integer_rows",
    "lex_search",
    "maps",
    "near_miss",
    "orbit_search",
    "packed",
    "region_search",
    "split_incidence",
    "styles",
    "tallies",
    "threads",
    "vertex_search",
    "with_rows_after",
]

_kernel.set_interrupt_check(cancellation.check)
_kernel.set_memory_limit(machine.memory())
