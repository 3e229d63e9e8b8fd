"""Finds the decision boundary of a classifier from its tail: the nodes after the last layer.

The tail is run once on symbols instead of numbers. Each tensor is an array whose entries are
constants, `_Score`s or `_Label`s, so NumPy does the broadcasting and the moving of entries.
"""

import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from math import prod
from typing import Any

import numpy as np

from ...._geometry import exact
from ...perceptron import Boundary, UnknownBoundary
from ..chain import Tensor
from .graph import Graph
from .moves import MOVES, RESHAPES
from .operation import Operand, Operation
from .protos import FLOATS, attributes, cast, named

# A cut is the zero set of the logit with this index. None stands for the ties of the largest.
_Cut = int | None
_MakeOperation = Callable[[Any, list[Operand | None]], Operation]


class _MayMoveTheBoundary(Exception):
    """The tail may put the boundary elsewhere than on the cuts."""


@dataclass(frozen=True)
class _Score:
    """The value offset + factor·f, where f is what the operator `curve` makes of one logit."""

    logit: int
    curve: str = "Identity"
    factor: Fraction = Fraction(1)
    offset: Fraction = Fraction(0)

    def subtracted_from(self, constant: Fraction) -> "_Score":
        return replace(self, factor=-self.factor, offset=constant - self.offset)

    def times(self, constant: Fraction) -> "_Score":
        if not constant:
            raise _MayMoveTheBoundary
        return replace(self, factor=self.factor * constant, offset=self.offset * constant)


@dataclass(frozen=True)
class _Label:
    """A value that changes only across a cut. `values` has one entry for each class."""

    cut: _Cut
    values: tuple[Any, ...]

    def mapped(self, function: Callable[[Any], Any]) -> "_Label":
        label = _Label(self.cut, tuple(map(function, self.values)))
        if len(set(label.values)) < len(label.values):  # No boundary is left between two classes.
            raise _MayMoveTheBoundary
        return label


def _each(function: Callable[..., Any], *arrays: np.ndarray) -> np.ndarray:
    return np.asarray(np.frompyfunc(function, len(arrays), 1)(*arrays), dtype=object)


def _number(value: Any) -> Fraction:
    if isinstance(value, _Score | _Label):
        raise _MayMoveTheBoundary
    return Fraction(exact.number(value, "a constant"))


def _subtract(left: Any, right: Any) -> Any:
    if isinstance(left, _Score):
        return replace(left, offset=left.offset - _number(right))
    if isinstance(right, _Score):
        return right.subtracted_from(_number(left))
    return _on_a_label(operator.sub, left, right)


def _add(left: Any, right: Any) -> Any:
    if isinstance(right, _Score):
        left, right = right, left
    return _subtract(left, -_number(right))


def _multiply(left: Any, right: Any) -> Any:
    if isinstance(right, _Score):
        left, right = right, left
    if isinstance(left, _Score):
        return left.times(_number(right))
    return _on_a_label(operator.mul, left, right)


def _divide(left: Any, right: Any) -> Any:
    if not isinstance(left, _Score) or not _number(right):  # A quotient of labels would be rounded.
        raise _MayMoveTheBoundary
    return left.times(1 / _number(right))


_ARITHMETIC = {"Add": _add, "Sub": _subtract, "Mul": _multiply, "Div": _divide}


def _on_a_label(function: Callable[[Any, Any], Any], left: Any, right: Any) -> Any:
    if isinstance(left, _Label):
        return left.mapped(lambda value: function(value, _number(right)))
    if isinstance(right, _Label):
        return right.mapped(lambda value: function(_number(left), value))
    return function(_number(left), _number(right))


def _cast(value: Any, to: int) -> Any:
    if isinstance(value, _Label):
        return value.mapped(lambda x: cast(np.asarray(x), to).item())
    if to not in FLOATS:  # It would round a probability down to 0.
        raise _MayMoveTheBoundary
    return value


def _squash(value: Any, curve: str) -> _Score:
    if not isinstance(value, _Score) or value != _Score(value.logit):
        raise _MayMoveTheBoundary
    return _Score(value.logit, curve)


class _Tail:
    def __init__(
        self, graph: Graph, body: Mapping[str, Operand], width: int, operation: _MakeOperation
    ) -> None:
        self._graph, self._body, self._width, self._operation = graph, body, width, operation
        self._knows_the_axes = True
        self._tensors: dict[str, np.ndarray] = {}
        for name in {name for node in graph.tail for name in node.input}:
            if isinstance(logits := body.get(name), Tensor):
                self._logits = logits
                # This fails unless the tail takes all outputs, and all in one tensor.
                self._tensors[name] = _each(_Score, np.arange(width)).reshape(logits.shape)

    def run(self, node: Any) -> None:
        self._tensors[node.output[0]] = self._result(node)

    def boundary(self) -> Boundary:
        """Returns the boundary of the graph's labels or, if it gives none, of its scores."""
        given = set(self._graph.outputs) & {node.output[0] for node in self._graph.tail}
        values = [value for name in given for value in self._tensors[name].flat]
        cuts = {value.cut for value in values if isinstance(value, _Label)}
        if not cuts:
            scores = [value for value in values if isinstance(value, _Score)]
            cuts = set(map(self._cut_of_an_output, scores))
            if self._width > 2 and len({score.logit for score in scores}) < self._width:
                raise _MayMoveTheBoundary
        if cuts == {None}:
            return Boundary.TIES
        if cuts != set(range(self._width)):
            raise _MayMoveTheBoundary
        return Boundary.ZEROS

    def _cut_of_an_output(self, score: _Score) -> _Cut:
        """A probability p or 1 − p changes class on its cut. Any other score must be zero there."""
        is_probability = score.curve in ("Sigmoid", "Softmax")
        plain = _Score(score.logit, score.curve)
        if score != plain and not (is_probability and score == plain.subtracted_from(Fraction(1))):
            return self._crossing(score, 0)
        return None if score.curve.endswith("Softmax") else score.logit

    def _level(self, score: _Score) -> tuple[_Cut, Fraction]:
        """Returns the cut on which a score is constant, and its value there."""
        cut: _Cut
        if score.curve == "Softmax" and self._width == 2:
            cut, value = None, Fraction(1, 2)
        elif score.curve in ("Sigmoid", "Tanh"):
            cut, value = score.logit, Fraction(score.curve == "Sigmoid", 2)
        else:
            raise _MayMoveTheBoundary
        return cut, score.offset + score.factor * value

    def _crossing(self, score: _Score, other: Any) -> _Cut:
        """Returns the cut on which a score passes a constant, or another score."""
        if isinstance(other, _Score) and self._keeps_the_order([score, other]):
            return None
        cut, level = self._level(score)
        is_mirror = other == score.subtracted_from(2 * level)  # As 1 − p is of p.
        if not is_mirror and _number(other) != level:
            raise _MayMoveTheBoundary
        return cut

    def _keeps_the_order(self, values: list[Any]) -> bool:
        """Says whether the values are one increasing function of each of the logits."""
        return (
            len(values) > 1
            and all(isinstance(value, _Score) and value.factor > 0 for value in values)
            and sorted(value.logit for value in values) == list(range(self._width))
            and len({(value.curve, value.factor, value.offset) for value in values}) == 1
        )

    def _greater(self, left: Any, right: Any) -> Any:
        if isinstance(left, _Score):
            return _Label(self._crossing(left, right), (0, 1))
        if isinstance(right, _Score):
            return _Label(self._crossing(right, left), (0, 1))
        return _on_a_label(operator.gt, left, right)

    def _argmax(self, values: list[Any]) -> _Label:
        if self._keeps_the_order(values):
            return _Label(None, tuple(range(self._width)))
        if len(values) != 2 or not any(isinstance(value, _Score) for value in values):
            raise _MayMoveTheBoundary
        label: _Label = self._greater(*values)
        return label

    def _tensor(self, name: str) -> np.ndarray:
        if name in self._tensors:
            return self._tensors[name]
        return self._constant(name).astype(object)

    def _constant(self, name: str) -> np.ndarray:
        return np.asarray(self._body[name])

    def _reshaped(self, node: Any, data: np.ndarray) -> np.ndarray:
        if not all(name in self._body for name in node.input[1:]):  # It uses a shape in the tail.
            self._knows_the_axes = False
            return data.ravel()
        op = self._operation(node, [self._logits, *map(self._body.get, node.input[1:])])
        return np.asarray(MOVES[node.op_type](op, data))

    def _result(self, node: Any) -> np.ndarray:
        op, given, data = node.op_type, attributes(node), self._tensor(node.input[0])
        if op in ("Identity", "ZipMap"):
            return data
        if op in ("Sigmoid", "Tanh"):
            return _each(lambda value: _squash(value, op), data)
        if op == "Cast":
            return _each(lambda value: _cast(value, given["to"]), data)
        if op == "Binarizer":
            return _each(lambda value: self._greater(value, given.get("threshold", 0)), data)
        if op in (*_ARITHMETIC, "Greater"):
            if "axis" in given:  # Before opset 7, this attribute changes the broadcasting.
                raise _MayMoveTheBoundary
            return _each(_ARITHMETIC.get(op, self._greater), data, self._tensor(node.input[1]))
        if op in RESHAPES:
            return self._reshaped(node, data)
        if op in ("Gather", "ArrayFeatureExtractor") and node.input[1] in self._tensors:
            if data.ndim != 1 or node.input[0] in self._tensors:
                raise _MayMoveTheBoundary
            # The labels are looked up in a table of the classes' names.
            return _each(lambda label: label.mapped(data.item), self._tensors[node.input[1]])
        if not self._knows_the_axes:
            raise _MayMoveTheBoundary
        return self._along_an_axis(node, data)

    def _along_an_axis(self, node: Any, data: np.ndarray) -> np.ndarray:
        op, axis = node.op_type, attributes(node).get("axis")
        if op == "Concat":
            parts = [self._tensor(name) for name in node.input]
            return np.concatenate(parts, 1 if axis is None else axis)
        if op in ("Gather", "ArrayFeatureExtractor"):
            indices = self._constant(node.input[1])
            if op == "Gather":
                return np.asarray(data.take(indices, axis or 0), dtype=object)
            return np.atleast_2d(data.take(indices.ravel(), -1))

        values = list(data.flat)
        if op == "ArgMax":
            size = data.shape[axis or 0]
        elif self._graph.opset >= 13:
            size = data.shape[-1 if axis is None else axis]
        else:  # An older softmax runs over all axes from the given one on.
            size = prod(data.shape[1 if axis is None else axis :])
        if size != len(values):  # It runs across the batch, or over several groups of classes.
            raise _MayMoveTheBoundary
        if op == "ArgMax":
            rank = data.ndim - (not attributes(node).get("keepdims", 1))
            return np.full((1,) * rank, self._argmax(values), dtype=object)
        if not self._keeps_the_order(values):
            raise _MayMoveTheBoundary
        return _each(lambda score: _Score(score.logit, op), data)


def boundary_of(
    graph: Graph, body: Mapping[str, Operand], width: int, operation: _MakeOperation
) -> Boundary | UnknownBoundary:
    """Says where the graph's tail changes class. The values of its `body` give `width` outputs."""
    suspect = named(graph.tail[0])
    try:
        tail = _Tail(graph, body, width, operation)
        for node in graph.tail:
            suspect = named(node)
            tail.run(node)
        suspect = " → ".join(node.op_type for node in graph.tail)
        return tail.boundary()
    # The other errors come from an operand that is computed, does not fit, or is of another kind.
    except (_MayMoveTheBoundary, LookupError, ValueError, TypeError, AttributeError):
        return UnknownBoundary(
            f"the {suspect} at the end of the model may move the decision boundary away from where"
            " an output is zero or the largest outputs tie; export the model without it, and fold"
            " any threshold into the last bias"
        )
