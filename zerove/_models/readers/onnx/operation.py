"""One node of an ONNX graph, with the operands that one sample gives it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import prod
from typing import Any

import numpy as np

from ...._support import InputError
from ...layers import Shape
from ..chain import Chain, Tensor
from .protos import attributes, named, unsupported

Operand = Tensor | np.ndarray  # A Tensor depends on the input, and is called *data*.


@dataclass
class BatchAxis:
    """What is known of the batch. A reader follows one sample, so the batch's axis has length 1.

    That is exact if the graph leaves the size open. With a fixed size above 1, it is right only as
    long as no operator mixes the samples, so each one that could must check.
    """

    size: int = 1
    exists: bool = False  # If not, the graph takes exactly one sample.
    axis: int | None = 0  # It is −1 if the samples are columns, and None after new leading axes.


class Operation:
    """A node with its attributes and its `operands`, in which an absent input is None."""

    def __init__(
        self,
        node: Any,
        operands: Sequence[Operand | None],
        opset: int,
        chain: Chain,
        batch: BatchAxis,
    ) -> None:
        self.node, self.operands, self.opset = node, operands, opset
        self.chain, self.batch = chain, batch
        self.type: str = node.op_type
        self.name, self.attributes = named(node), attributes(node)
        self.has_rounded = False  # Only a batch norm sets it.

    def unsupported(self, cause: str) -> InputError:
        return unsupported(self.node, cause)

    def has(self, index: int) -> bool:
        return index < len(self.operands) and self.operands[index] is not None

    def is_data(self, index: int) -> bool:
        return self.has(index) and isinstance(self.operands[index], Tensor)

    def operand(self, index: int) -> Operand:
        operand = self.operands[index] if index < len(self.operands) else None
        if operand is None:
            raise InputError(f"{self.name} lacks its input {index + 1}")
        return operand

    def constant(self, index: int) -> np.ndarray:
        operand = self.operand(index)
        if isinstance(operand, Tensor):
            raise InputError(
                f"{self.name} needs a constant, and {self.node.input[index]!r} is computed"
            )
        return operand

    def data(self) -> Tensor:
        """Returns the first operand of a node whose others are its parameters."""
        operand = self.operand(0)
        if not isinstance(operand, Tensor):
            raise self.unsupported("it takes the data as a parameter")
        return operand

    def tensor(self, operand: Operand) -> Tensor:
        if isinstance(operand, Tensor):
            return operand
        return self.chain.constant(operand, f"the constant of {self.name}")

    def scaled(self, tensor: Tensor, factors: Any) -> Tensor:
        return self.chain.scaled(tensor, np.asarray(factors), f"the constant of {self.name}")

    def integers(self, index: int, attribute: str) -> list[int] | None:
        """Returns a list that newer opsets give as an input, and older ones as an attribute."""
        values = self.constant(index) if self.has(index) else self.attributes.get(attribute)
        return None if values is None else [int(x) for x in np.ravel(values)]

    def axes(self, axes: Iterable[int], rank: int) -> list[int]:
        """Returns the axes counted from the front."""
        axes = list(axes)
        if outside := [axis for axis in axes if not -rank <= axis < rank]:
            raise InputError(f"{self.name} names axis {outside[0]} of a tensor that has {rank}")
        return [axis % rank for axis in axes]

    @property
    def has_fixed_batch(self) -> bool:
        return self.batch.size > 1 and any(isinstance(x, Tensor) for x in self.operands)

    def length_in_the_batch(self, array: np.ndarray, axis: int) -> int:
        """Returns the greatest length that an axis of one sample may have in the whole batch."""
        may_be_batch_axis = self.batch.axis is None or self.batch.axis % array.ndim == axis
        samples = self.batch.size if self.has_fixed_batch and may_be_batch_axis else 1
        return int(array.shape[axis]) * samples

    def acts_along(self, axes: Iterable[int]) -> None:
        """Refuses a node that combines or picks values along axes which may be the batch's."""
        if self.has_fixed_batch and any(axis == 0 or self.batch.axis != 0 for axis in axes):
            raise self.across_the_batch()

    def across_the_batch(self) -> InputError:
        return InputError(f"{self.name} acts across the batch; export the model for a batch of 1")

    def spread(self, constant: np.ndarray, shape: Shape, axis: int | None = None) -> np.ndarray:
        """Returns a constant as it is broadcast with data of this shape, and checks that it can be.

        With `axis`, the constant's first axis is aligned with that axis of the data.
        """
        given = constant.shape
        if axis is not None:
            constant = constant.reshape(given + (1,) * (len(shape) - axis - len(given)))
        constant = self.for_one_sample(constant, shape)
        try:
            result = np.broadcast_shapes(shape, constant.shape)
        except ValueError:
            raise InputError(
                f"{self.name} has a constant of shape {given} for {prod(shape)} values"
            ) from None
        keeps_the_batch = self.batch.axis == 0 and len(result) == len(shape) > 1 and result[0] == 1
        if self.batch.exists and prod(result) > prod(shape) and not keeps_the_batch:
            raise InputError(f"{self.name} spreads a constant of shape {given} across the batch")
        return constant

    def for_one_sample(self, constant: np.ndarray, shape: Shape) -> np.ndarray:
        """Returns one copy of a constant that the exporter has repeated for each sample."""
        is_tiled = constant.ndim == len(shape) and shape[:1] == (1,)
        if is_tiled and len(constant) == self.batch.size and (constant == constant[0]).all():
            return constant[:1]
        return constant

    def broadcast(self, operands: Sequence[Operand]) -> list[Operand]:
        """Checks operands that meet value by value, and returns them for one sample."""
        shapes = [x.shape for x in operands if isinstance(x, Tensor)]
        if self.has_fixed_batch and len(set(map(len, shapes))) > 1:
            raise self.across_the_batch()
        shape = np.broadcast_shapes(*shapes)
        return [x if isinstance(x, Tensor) else self.spread(x, shape) for x in operands]
