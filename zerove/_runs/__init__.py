"""Runs the search for any subject. It imports none of them.

A `Question` and the options give a `Result`, whose `Engine` finds the rows. `TreeEngine` runs a
compiled tree on threads or on Dask, whole or as one `Shard`. The engines in `wrappers` limit or
sort the rows of another, and an `Estimate` samples a tree. `cluster` imports Dask, and so is
imported only for a run on a cluster.
"""

from .answers import QUANTITIES, Answer
from .coordinates import Coordinates, RationalCoordinates
from .engine import Engine, Wrapper
from .estimate import Estimate, ProgressEstimate, estimates_during_a_run
from .options import OutputOptions, RunOptions
from .question import Question
from .rays import ListedRays, Rays, SearchedRays
from .result import Description, Result, Totals, kind_of_lines
from .shards import MOST_SHARDS, Part, Plan, Shard
from .tree_engine import TreeEngine
from .wrappers import Advised, Limited

__all__ = [
    "MOST_SHARDS",
    "QUANTITIES",
    "Advised",
    "Answer",
    "Coordinates",
    "Description",
    "Engine",
    "Estimate",
    "Limited",
    "ListedRays",
    "OutputOptions",
    "Part",
    "Plan",
    "ProgressEstimate",
    "Question",
    "RationalCoordinates",
    "Rays",
    "Result",
    "RunOptions",
    "SearchedRays",
    "Shard",
    "Totals",
    "TreeEngine",
    "Wrapper",
    "cluster",
    "estimates_during_a_run",
    "kind_of_lines",
]
