"""The compiled search for the edges between vertices, and the graphs that edges make.

In the search, `least_bits` lets a test force wider arithmetic than the numbers need.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import pairwise

from .. import _kernel
from .._geometry import Problem
from . import styles, tasks
from .batches import Batch, Batches
from .styles import Numbers, Style
from .tasks import TreeSearch

Edge = tuple[tuple[Fraction, ...], tuple[Fraction, ...]]

# A search `for_graph` and an .ead hold no points. Their style only sets the size of their tasks.
RECORDS = Style(Numbers.BINARY)
_FIRST_GRAIN = 2048  # The first tasks write this many rows of an .ead each.


def edge_search(problem: Problem, for_graph: bool = False, least_bits: int = 0) -> TreeSearch:
    """Finds the edges between the problem's vertices, for `read_edges` or for `collect_edges`."""
    return TreeSearch("edge_tree", problem.without_repeats(), (for_graph, least_bits), "time")


def read_edges(batches: Iterable[Batch]) -> Iterator[Edge]:
    """Reads batches in the style `for_fractions`. An empty row ends the vertices of each line."""
    for batch in batches:
        yield from filter(all, pairwise(styles.read_fractions([batch])))


def collect_edges(problem: Problem, batches: Iterable[Batch], jobs: int | None) -> _kernel.Graph:
    """Joins all batches of a search `for_graph`. The vertices are in the Zero tree's order."""
    collector = _kernel.EdgeCollector()
    for batch in batches:
        collector.add(batch.data)
    return collector.graph(len(problem.hyperplanes), problem.dimension, tasks.threads(jobs))


def ead_rows(graph: _kernel.Graph, jobs: int | None) -> Batches:
    """Yields the text of an .ead between its head and its end."""
    return tasks.run(_kernel.EadRows(graph), [([0], [len(graph)])], RECORDS, _FIRST_GRAIN, jobs)
