"""The public function that draws. It imports matplotlib only when it is called."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, SupportsIndex

from .._geometry import Arrangement
from .._polyhedra import Polyhedron, confinement
from .._runs import RunOptions
from .._support import refuse_options

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ..relu import Network


def plot(
    thing: Arrangement | Polyhedron | Sequence[Polyhedron] | Network,
    ax: Axes | None = None,
    *,
    box: Any = None,
    within: Arrangement | Polyhedron | None = None,
    feasible: bool = False,
    essential: bool = False,
    ignore_linearity: bool = False,
    regions: bool = False,
    tree: str | None = None,
    outputs: bool = False,
    slopes: bool = False,
    logits: bool = False,
    color: Any = None,
    label: str | None = None,
    jobs: SupportsIndex | None = None,
) -> Axes:
    """Draws an arrangement, polyhedra or a network, as `zerove plot` and `zerove relu --plot` do.

    It needs the extra "plot". If doubles cannot show the range of a coordinate, that coordinate is
    moved or rescaled, and the label of its axis says how.

    Parameters
    ----------
    thing : Arrangement, Polyhedron, list of Polyhedron, or Network
        An arrangement or polyhedra in dimension 2 or 3, or a network with two free inputs.
    ax : matplotlib Axes, optional
        The axes to draw in. For dimension 3 they need `projection="3d"`. What they hold stays, and
        so do limits that you have set. By default, pyplot makes a new figure.
    box : (low, high), or one such pair for each axis, optional
        Shows this closed box. Equal ends fix an input of a network.
    within : Polyhedron or Arrangement, optional
        Draws only the part of a polyhedron, or the vertices and regions of an arrangement or a
        network, that lie in this closed polyhedron.
    feasible : bool, default False
        Draws an arrangement's rows as the polyhedron b + A·y ≥ 0.
    essential, ignore_linearity, jobs : optional
        They mean what they do for `vertices`.
    regions : bool, default False
        Fills the regions of an arrangement of lines, and shows which are bounded.
    tree : str, optional
        Draws the dictionaries that this algorithm visits, instead of the arrangement. It is "zero",
        "zero-paper", "af", "enhanced-af" or "moss", and the dimension may be any.
    outputs : bool, default False
        Marks the vertices on a network's decision boundary too, as `relu.vertices` lists them.
    slopes : bool, default False
        Colours each region of a network by its slope, which is the spectral norm of its weight.
    logits : bool, default False
        It means for `slopes` what it does for `relu.regions`.
    color : matplotlib colour, optional
        The colour of polyhedra. By default, each takes the axes' next colour.
    label : str, optional
        What `ax.legend()` calls the polyhedra.

    Returns
    -------
    matplotlib Axes
        The axes that hold the picture. `ax.figure.savefig(path)` saves it.

    Raises
    ------
    InputError
        If the dimension cannot be drawn, or a picture other than a network's would hold more than
        2,000 hyperplanes, 50,000 vertices or 50,000 regions.

    Examples
    --------
    >>> import zerove
    >>> zerove.plot(zerove.facets([[0, 0], [2, 0]], rays=[[1, 1]])).get_title()
    '2 vertices, 1 ray, 3 facets'
    """
    from .._pictures import choice, drawing
    from ..relu import Network, _picture, _questions

    place, run = drawing.place(ax), RunOptions(jobs=jobs)
    options = {
        "feasible": feasible,
        "essential": essential,
        "ignore_linearity": ignore_linearity,
        "regions": regions,
        "tree": tree,
        "color": color,
        "label": label,
    }
    if isinstance(thing, Network):
        refuse_options("{} does not work with a network", **options)
        question = _questions.NetworkVertices(thing._perceptron, box, outputs, confinement(within))
        return _picture.of_network(question, place, run, slopes, logits)
    source = [thing] if isinstance(thing, Polyhedron) else thing
    members = source if isinstance(source, list | tuple) else ()
    are_polyhedra = members and all(isinstance(each, Polyhedron) for each in members)
    if not (are_polyhedra or isinstance(source, Arrangement)):
        raise TypeError(
            "plot() needs a zerove.Arrangement, a zerove.Polyhedron, a list of at least one"
            f" Polyhedron, or a zerove.relu.Network, not {type(thing).__name__}"
        )
    refuse_options("{} works only with a network", outputs=outputs, slopes=slopes, logits=logits)
    return choice.draw(source, place, run, box=box, within=confinement(within), **options)
