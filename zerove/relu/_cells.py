"""Makes an arrangement for each cell that a network's last hidden layer cuts, as in the paper."""

from collections.abc import Generator, Sequence
from itertools import islice, pairwise

from .._geometry import Inequalities, IntegerLayer, Row, exact, negated, primitive
from .._models import Perceptron
from .._runs import RunOptions
from .._support import report
from ._questions import LinearRegions


def arrangements(
    network: Perceptron,
    box: exact.Box | None = None,
    within: Inequalities | None = None,
    jobs: int | None = None,
) -> Generator[list[Row], None, None]:
    """Yields each cell's rows: those that bound it, those that cut it, and the domain's sides."""
    if not (hidden := network.layers[:-1]):
        return
    # In this shorter network the last hidden layer is the output layer, and so it does not cut.
    question = LinearRegions(Perceptron.of(hidden), box, within=within)
    cells, walls = question.choose(RunOptions(jobs=jobs)), question.domain.inequalities
    with report.progress(cells.progress, "writing", "cells"):
        for cell in cells.regions():
            yield _rows(hidden, cell.signs) + walls


def _rows(layers: Sequence[IntegerLayer], signs: Sequence[int]) -> list[Row]:
    """Returns every neuron as an affine form on the cell where the earlier ones have these signs.

    The forms of those earlier neurons are signed to be positive in the cell.
    """
    earlier, rows, one, rest = [], list(layers[0].rows), 1, iter(signs)
    for layer, following in pairwise(layers):
        active = [sign > 0 for sign in islice(rest, layer.neurons)]
        earlier += [row if is_active else negated(row) for row, is_active in zip(rows, active)]
        one, rows = layer.next_forms(one, rows, active, following)
    return [primitive(row) for row in earlier + rows[: layers[-1].neurons]]
