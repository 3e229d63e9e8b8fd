"""Draws the trees in which an algorithm visits the dictionaries, as the paper does."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import islice
from typing import Any, TypeVar, cast

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from .._arrangements import VertexQuestion
from .._bridge import vertex_search
from .._geometry import Arrangement, Problem, Row, families
from .._support import InputError, counted
from ..backends import Counters
from ..backends._adapter import distinct_hyperplanes
from ..backends._dictionary import Visit, first_dictionary
from ..backends._registry import WALKS
from . import drawing

# `zero` walks the tree of `zero-paper`, and only skips parts of it. So it is drawn as that.
_WALKS = {"zero": WALKS["zero-paper"], **WALKS}
_MOST_NODES = 2_000
_MOST_LABELLED = 60

Cobasis = tuple[int, ...]
_Node = TypeVar("_Node")


def _visits(rows: list[Row], algo: str) -> list[Visit]:
    _refuse_a_large_tree(rows)
    root, _ = first_dictionary(Arrangement(rows), Counters())
    return _few(_WALKS[algo](root))


def _few(nodes: Iterable[_Node]) -> list[_Node]:
    """Returns the nodes as a list, or raises InputError as soon as they are too many to draw."""
    if len(first := list(islice(nodes, _MOST_NODES + 1))) > _MOST_NODES:
        raise InputError(f"more than {_MOST_NODES:,} dictionaries are too many to draw")
    return first


def _refuse_a_large_tree(rows: list[Row]) -> None:
    """Refuses too many dictionaries long before a walk in Python would meet them.

    The dictionaries depend only on the normals. With random constants, nearly each has a vertex of
    its own, and the kernel finds vertices quickly.
    """
    constants = families.integers(seed=0, bound=2**30)
    moved = [(constant, *row[1:]) for constant, row in zip(constants, rows)]
    _few(vertex_search(Problem.whole(len(rows[0]) - 1, moved, [])).points())


def _columns(visits: list[Visit]) -> dict[Cobasis, float]:
    """Places the leaves side by side, and each parent above the middle of its children."""
    children: dict[Cobasis | None, list[Cobasis]] = defaultdict(list)
    for visit in visits:
        children[visit.parent].append(visit.dictionary.cobasis)
    column: dict[Cobasis, float] = {}
    waiting = children[None][::-1]
    while waiting:
        if children[node := waiting.pop()]:
            waiting += children[node][::-1]
        else:
            column[node] = len(column)
    for visit in reversed(visits):
        if below := children[node := visit.dictionary.cobasis]:
            column[node] = (column[below[0]] + column[below[-1]]) / 2
    return column


def draw(question: VertexQuestion, algo: str, place: drawing.Place, name: str) -> Axes:
    """Draws the trees that the algorithm `algo` walks, with their roots at the top."""
    if algo not in _WALKS:
        raise InputError(f"`tree` takes one of {', '.join(_WALKS)}, not {algo!r}")
    if isinstance(place, Axes) and place.name == "3d":
        raise InputError('`tree` needs axes made without projection="3d"')
    question.choose()  # This refuses whatever input a search would refuse.
    problem = question.formulation.problem_with_repeats
    rows = distinct_hyperplanes(problem) if problem else {}
    if not rows:
        raise InputError("this arrangement has no dictionary, and so no tree")
    visits = _visits(list(rows.values()), algo)
    column = _columns(visits)
    leaves = max(column.values()) + 1
    depth = max(visit.depth for visit in visits)
    labelled = len(visits) <= _MOST_LABELLED
    pitch = 0.3 + 0.17 * len(visits[0].dictionary.cobasis)  # A label needs this many inches.

    size = max(6.5, pitch * leaves + 1) if labelled else 12, min(2.2 + 0.75 * depth, 14)
    axes = drawing.axes_in(place, size)
    edges = [
        [(column[visit.dictionary.cobasis], visit.depth), (column[visit.parent], visit.depth - 1)]
        for visit in visits
        if visit.parent
    ]
    axes.add_collection(LineCollection(edges, colors=drawing.FAINT, linewidths=1, zorder=1))
    _add_nodes(axes, visits, column, list(rows) if labelled else None)
    axes.set(xlim=(-0.7, leaves - 0.3), ylim=(depth + 0.5, -0.5), xticks=[], ylabel="layer")
    axes.yaxis.get_major_locator().set_params(integer=True, min_n_ticks=1)
    axes.spines[["top", "right", "bottom"]].set_visible(False)
    legend = ", by cobasis and order" if labelled else ""
    how_many = counted(len(visits), "dictionary")
    if axes is not place:
        title = f"{algo}: {how_many}{legend}"
        axes.set_title(f"{drawing.literal(name)}, {title}" if name else title)
        axes.figure.legend(loc="outside lower center", ncols=2, frameon=False)
    return cast(Axes, axes)


def _add_nodes(
    axes: Any, visits: list[Visit], column: dict[Cobasis, float], numbers: list[int] | None
) -> None:
    """Draws a dot for each dictionary, coloured by whether it passes the lex-min test.

    `numbers` are the hyperplanes' row numbers in the input. If they are given, each dictionary gets
    a label with its cobasis and its place in the order of the walk.
    """
    for is_lex_min, label, fill in (
        (True, "prints its vertex", "#c6dbef"),
        (False, "fails the lex-min test", "white"),
    ):
        places = []
        for order, (dictionary, _, depth) in enumerate(visits, 1):
            if dictionary.is_lex_min() != is_lex_min:
                continue
            x = column[dictionary.cobasis]
            places.append((x, depth))
            if numbers:
                cobasis = ",".join(str(numbers[j - 1]) for j in dictionary.cobasis)
                text = f"{{{cobasis}}}\n#{order}"
                frame = {"boxstyle": "round", "facecolor": fill, "edgecolor": drawing.INK}
                axes.text(x, depth, text, ha="center", va="center", fontsize=8, bbox=frame)
        if places:
            look = {"s": 30, "color": fill, "edgecolors": drawing.INK, "linewidths": 0.7}
            axes.scatter(*zip(*places), label=label, **look)
