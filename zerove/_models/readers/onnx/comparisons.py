"""Activations that are written out with a comparison, such as Where(x > 0, x, a·x) or x·(x > 0).

A comparison of data gives a `Step`. A node that takes one is computed twice, once for each side of
the step. If that gives data, the two results must meet on the step, and they then make a neuron.
"""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...._support import InputError
from ..chain import Tensor
from .operation import Operand, Operation
from .protos import unsupported

COMPARISONS = ("Greater", "GreaterOrEqual", "Less", "LessOrEqual")
# These work value by value, so each value of the result depends on just one comparison.
_TAKING_STEPS = {"Add", "Sub", "Mul", "Div", "Neg", "Not", "Cast", "Identity", "Where"}


@dataclass(frozen=True, eq=False)
class DataComparison:
    """A node that compares two tensors, of which the left one depends on the input."""

    left: Tensor
    right: Tensor
    node: Any

    def refusal(self) -> InputError:
        return unsupported(
            self.node,
            "it may make the output jump; a comparison of a with b can only choose between two"
            " values that differ by a constant times a − b, as in where(x > 0, x, 0.1 * x)",
        )


@dataclass(frozen=True, eq=False)
class Step:
    """Values that are `above` where the comparison's left side is the greater, and else `below`.

    Where the two sides are equal, it has one of these values, and it never matters which.
    """

    comparison: DataComparison
    above: np.ndarray
    below: np.ndarray


def compare(op: Operation) -> Step:
    """Reads a comparison. A constant becomes its right side, so that 0 < x has the neuron x."""
    if "axis" in op.attributes:  # Before opset 7, this attribute changes the broadcasting.
        raise op.unsupported("it aligns its operands at an axis")
    left, right = map(op.tensor, op.broadcast([op.operand(0), op.operand(1)]))
    holds_above = op.type.startswith("Greater")
    if not op.is_data(0):
        left, right, holds_above = right, left, not holds_above
    shape = np.broadcast_shapes(left.shape, right.shape)
    sides = (np.broadcast_to(value, shape) for value in (holds_above, not holds_above))
    return Step(DataComparison(left, right, op.node), *sides)


def on_both_sides(
    op: Operation, steps: dict[int, Step], results: Callable[[Operation], list[Operand]]
) -> Operand | Step:
    """Computes a node that takes `steps` at these positions. `results` computes any other node."""
    comparison, *others = dict.fromkeys(step.comparison for step in steps.values())
    if others:
        raise op.unsupported("it combines two comparisons")
    if op.type not in _TAKING_STEPS:
        raise op.unsupported("it takes the result of a comparison")

    def result(side: Callable[[Step], np.ndarray]) -> Operand:
        one_side = copy(op)
        one_side.operands = [side(steps[k]) if k in steps else x for k, x in enumerate(op.operands)]
        return results(one_side)[0]

    above, below = result(lambda step: step.above), result(lambda step: step.below)
    if isinstance(above, np.ndarray) and isinstance(below, np.ndarray):
        return Step(comparison, above, below)
    op.broadcast([comparison.left, above, below])  # It refuses a node that mixes the samples.
    above, below = op.tensor(above), op.tensor(below)
    return op.chain.chosen(comparison.left, comparison.right, above, below, comparison.refusal)
