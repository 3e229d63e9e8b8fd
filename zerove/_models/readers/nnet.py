"""Reads the text format .nnet, in which the networks of ACAS Xu are handed out.

After its comments come the counts, the widths of the layers, an unused flag, and four lines with
the minimum, maximum, mean and range of each input. The last two end with a value for all outputs.
Then each layer has a line for each row of its weight, and a line for each entry of its bias.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np

from zerove_formats import limits, numbers, whole_lines
from zerove_formats.errors import FormatError
from zerove_formats.numbers import Number
from zerove_formats.text import Source

from ..._support import InputError, counted, in_default_environment
from ..layers import Model
from ..matrices import MOST_WEIGHTS, ExactMatrix
from .chain import Chain

_HEADER = ("minima", "maxima", "means", "ranges")


class _Lines:
    """The lines that are neither blank nor comments, as lists of words."""

    def __init__(self, source: Source) -> None:
        self._source, self._lines, self.number = source, self._read(), 0

    def _read(self) -> Iterator[list[str]]:
        for number, line in whole_lines.joined(self._source):
            self.number = number
            if not line.lstrip().startswith("//") and (words := line.replace(",", " ").split()):
                yield words
            else:
                self._source.skip(self.number, len(line))

    def error(self, cause: str) -> InputError:
        return InputError(f"line {self.number}: {cause}")

    def words(self, what: str) -> list[str]:
        if (words := next(self._lines, None)) is None:
            raise InputError(f"the file ends before {what}")
        return words

    def parsed(self, words: list[str], what: str, *counts: int) -> list[Number]:
        """Parses the words of the current line, whose number must be one of the `counts`."""
        if len(words) not in counts:
            raise self.error(
                f"expected {counted(counts[0], 'number')} for {what}, not {len(words)}"
            )
        try:
            return numbers.parse_all(words, implied=self._source.implied)
        except ValueError as error:
            raise self.error(str(error)) from None

    def numbers(self, what: str, count: int) -> list[Number]:
        return self.parsed(self.words(what), what, count)

    def sizes(self, what: str, *counts: int) -> list[int]:
        sizes = self.parsed(self.words(what), what, *counts)
        if any(size < 1 or size % 1 for size in sizes):
            raise self.error(f"{what} must be whole and positive")
        return list(map(int, sizes))

    def end(self) -> None:
        if next(self._lines, None):
            raise self.error("the file goes on after its last layer")


def _widths(lines: _Lines) -> list[int]:
    # Many files of controllers give only the first of these counts.
    layers, *counts = lines.sizes("the counts of layers, inputs, outputs and neurons", 4, 1)
    widths = lines.sizes("the widths of the layers", layers + 1)
    if counts and [widths[0], widths[-1]] != counts[:2]:
        raise lines.error(f"the widths do not start with {counts[0]} and end with {counts[1]}")
    if sum(a * b for a, b in pairwise(widths)) > MOST_WEIGHTS:
        raise lines.error(f"the model has more than the limit of {MOST_WEIGHTS:,} weights")
    return widths


def _header(lines: _Lines, inputs: int) -> list[np.ndarray | None]:
    """Returns the minima, maxima, means and ranges. One number on a line stands for all."""
    lines.words("the unused flag")
    header: list[np.ndarray | None] = []
    for name, infinity in zip(_HEADER, ("-inf", "inf", None, None)):
        words, count = lines.words(f"the {name}"), inputs if infinity else inputs + 1
        if all(word.lower().removeprefix("+").removesuffix("inity") == infinity for word in words):
            header.append(None)
        else:
            values = lines.parsed(words, f"the {name}", count, 1)
            header.append(np.broadcast_to(np.array(values, dtype=object), count))
    return header


def _model(lines: _Lines) -> Model:
    widths = _widths(lines)
    lows, highs, means, ranges = _header(lines, widths[0])
    assert means is not None and ranges is not None
    # Writers that know no bounds or no normalisation fill these lines with zeros.
    if lows is not None and highs is not None:
        if (lows > highs).any():
            raise InputError("the header gives an input a minimum above its maximum")
        if not (lows.any() or highs.any()):
            lows = highs = None
    if not (means.any() or ranges.any()):
        ranges = ranges + 1
    if not ranges.all():
        raise lines.error("a range is zero")

    chain, notes = Chain((widths[0],), MOST_WEIGHTS), []
    constant = partial(chain.constant, where="")  # All numbers are exact, so none can be refused.
    bounds = [None if bound is None else constant(bound) for bound in (lows, highs)]
    values = chain.clipped(chain.input, *bounds)
    if values is not chain.input:
        notes.append("layer 1 clips the inputs to the minima and maxima in the header")
    if means.any() or (ranges != 1).any():
        notes.append("inputs and outputs are in their own units, by the header's means and ranges")
    values = chain.scaled(chain.difference(values, constant(means[:-1])), Fraction(1) / ranges[:-1])
    for number, (inputs, outputs) in enumerate(pairwise(widths), 1):
        name = f"layer {number} of the file"
        weight = [lines.numbers(f"a row of weights of {name}", inputs) for _ in range(outputs)]
        bias = [lines.numbers(f"a bias of {name}", 1)[0] for _ in range(outputs)]
        matrix = partial(ExactMatrix.of, np.array(weight, dtype=object), name)
        values = chain.rectified(values) if number > 1 else values
        values = chain.mapped(values, (outputs,), matrix, name, is_dense=True)
        values = chain.sum(values, constant(np.array(bias, dtype=object)))
    lines.end()
    values = chain.sum(chain.scaled(values, ranges[-1:]), constant(means[-1:]))
    return Model(chain.layers(values), notes)


@in_default_environment
def read_nnet(path: Path) -> Model:
    with path.open("rb") as stream:
        try:
            return _model(_Lines(Source(stream, "", limits.BYTES)))._replace(files=(str(path),))
        except FormatError as error:  # Its message is ":LINE: CAUSE", since the source has no name.
            raise InputError(f"line {str(error).removeprefix(':')}") from None
