"""Finds which vertices of an arrangement are neighbours, by a search of its lines."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing

from .._bridge import START, Batches, Edge, Graph, Style, TreeSearch, edge_trees, styles
from .._geometry import Point, Problem, primitive
from .._runs import Result, TreeEngine
from .._support import CheckFailed, report


def pairs(problem: Problem, result: Result) -> Iterator[Edge]:
    """Yields each pair of neighbours among the problem's vertices. `result` lists those."""
    search = edge_trees.edge_search(problem)
    with closing(search.batches(styles.for_fractions(), jobs=result.run.jobs)) as batches:
        yield from edge_trees.read_edges(batches)
    if not search.tree.has_root:
        result.warn_if_empty()


def graph(vertices: TreeSearch, result: Result) -> tuple[Graph, int]:
    """Returns the neighbours of all rows that the result will write, and its number of vertices."""
    engine = TreeEngine(edge_trees.edge_search(vertices.problem, for_graph=True), result.run)
    lines = Result(result.description, engine, result.run, result.output)
    with (
        report.progress(lines.progress, unit="edges"),
        closing(lines.batches(edge_trees.RECORDS)) as batches,
    ):
        found = edge_trees.collect_edges(vertices.problem, batches, result.run.jobs)
    return in_output_order(found, result, vertices.batches)


def in_output_order(
    graph: Graph,
    result: Result,
    in_tree_order: Callable[[Style], Batches],
    rays: Sequence[Point] = (),
) -> tuple[Graph, int]:
    """Numbers a graph as the result writes its rows: first the lines, then vertices, then rays.

    The graph has the vertices that `in_tree_order` gives, and then `rays`. Their number of vertices
    is returned too.
    """
    found = len(graph) - len(rays)
    lines = len(result.lines(found))
    if not (lines or rays or result.collected):
        return graph, found
    order = list(range(found))
    if result.collected:
        numbered = list(styles.read_points(in_tree_order(styles.for_points())))
        order = _positions(result.collected.content[0], numbered)
    if rays:
        written = result.rays(START._replace(found=found)).points
        order += [found + i for i in _positions(written, rays)]
    return graph.rearranged(order, lines), found


def _positions(written: Sequence[Point], numbered: Sequence[Point]) -> list[int]:
    """Returns where each point of `written` stands in `numbered`, which must hold the same points.

    They can differ only if a backend has made a mistake.
    """
    positions = {primitive(point.homogeneous): i for i, point in enumerate(numbered)}
    order = [positions.pop(primitive(point.homogeneous), -1) for point in written]
    if positions or -1 in order:
        raise CheckFailed(
            "check failed, nothing written: the algorithm's points are not those of the edges"
        )
    return order
