"""The least and the greatest value of each output of a network."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, SupportsIndex

from .._bridge import extremes
from .._geometry import Arrangement
from .._polyhedra import Polyhedron, confinement
from .._runs import RunOptions
from .._support import InputError
from ._arguments import network_of
from ._logits import require_known_values
from ._questions import LinearRegions, NetworkQuestion


@dataclass(frozen=True, slots=True)
class OutputRange:
    """The values that one output takes, as `relu.output_range` finds them.

    Attributes
    ----------
    low : Fraction
        The least value.
    high : Fraction
        The greatest value.
    low_at : tuple of Fraction
        An input that gives `low`. If several do, it is the lexicographically least.
    high_at : tuple of Fraction
        An input that gives `high`, chosen in the same way.

    Examples
    --------
    >>> from zerove import relu
    >>> relu.output_range([([[1]], [0]), ([[2]], [1])], box=(-1, 1))[0].low_at
    (Fraction(-1, 1),)
    """

    low: Fraction
    high: Fraction
    low_at: tuple[Fraction, ...]
    high_at: tuple[Fraction, ...]


def ranges(question: NetworkQuestion, logits: bool, jobs: int | None) -> list[OutputRange]:
    """Returns the range of each output, on the inputs that the question is confined to."""
    network = question.network
    require_known_values(network, logits, "ranges")
    question.require_an_input()
    if not question.domain.is_bounded:
        cause = "ranges need a bounded set of inputs, so give a `box`"
        if question.within:
            cause += ", since the polyhedron of `within` is unbounded"
        raise InputError(question.about(cause))
    # The outputs join as they are. As a layer that cuts, two classes would become one difference.
    space = question.space._replace(depth=network.hidden + 1)
    return [
        OutputRange(low.value, high.value, low.point, high.point)
        for low, high in extremes(space.subdivision(), jobs)
    ]


def output_range(
    model: Any,
    *,
    activation: str | None = None,
    input_shape: Any = None,
    box: Any = None,
    within: Arrangement | Polyhedron | None = None,
    logits: bool = False,
    jobs: SupportsIndex | None = None,
) -> list[OutputRange]:
    """Finds the exact least and greatest value of each output, and inputs that give them.

    Parameters
    ----------
    model : Network, path, torch.nn.Module or layers
        The network, a file that `read` takes, or anything that `Network` takes.
    activation, input_shape, box, within, jobs : optional
        They mean what they do for `relu.vertices`. Together, `box` and `within` must bound the
        inputs.
    logits : bool, default False
        If the model ends in Sigmoid, Tanh, Softmax or ArgMax, gives the ranges of the values before
        that operator.

    Returns
    -------
    list of OutputRange
        One for each output.

    Raises
    ------
    InputError
        If the set of inputs is empty or unbounded, the network is far too large, or the model ends
        in one of those operators and `logits` is not given.

    Examples
    --------
    >>> from zerove import relu
    >>> [output] = relu.output_range([([[2], [-1]], [-1, 0]), ([[1, 3]], [1])], box=(-1, 1))
    >>> output.low, output.high, output.high_at
    (Fraction(1, 1), Fraction(4, 1), (Fraction(-1, 1),))
    """
    network = network_of(model, activation, input_shape)._perceptron
    question = LinearRegions(network, box, within=confinement(within))
    return ranges(question, logits, RunOptions(jobs=jobs).jobs)
