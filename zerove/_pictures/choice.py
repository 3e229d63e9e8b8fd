"""Picks the picture that the options of `plot` ask for."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes

from .._geometry import Arrangement, Inequalities, algebraic
from .._polyhedra import Polyhedron, description_of, vertex_question
from .._runs import RunOptions
from .._support import InputError, refuse_options
from . import arrangement, drawing, polyhedron
from . import tree as trees


def draw(
    source: Arrangement | Sequence[Polyhedron],
    place: drawing.Place,
    run: RunOptions,
    name: str = "",
    *,
    tree: str | None = None,
    regions: bool = False,
    color: Any = None,
    label: str | None = None,
    **selection: Any,
) -> Axes:
    """Draws an arrangement, its search tree, or polyhedra. `name` starts the title."""
    if isinstance(source, Arrangement) and (tree or not selection.get("feasible")):
        refuse_options("{} does not work with an arrangement", color=color, label=label)
        if tree and regions:
            raise InputError("`regions` does not work with `tree`")
        question = vertex_question(source, **selection)
        if tree or regions:
            question.require_rational("`tree`" if tree else "`regions`")
        if tree:
            return trees.draw(question, tree, place, name)
        return arrangement.draw(question, place, run, name, regions)

    refuse_options("{} does not work with a polyhedron", tree=tree, regions=regions)
    if isinstance(source, Arrangement):
        algebraic.require_rational(source, "`feasible`")
        source = [Polyhedron(Inequalities(source))]
    if selection.get("ignore_linearity"):
        source = [
            Polyhedron(description_of(each, ignore_linearity=True), each._run) for each in source
        ]
    box, within = selection.get("box"), selection.get("within")
    return polyhedron.draw(
        source, place, run, name, box=box, within=within, color=color, label=label
    )
