"""Follows one sample through an ONNX graph, and makes a chain of layers of what it meets."""

from collections.abc import Callable, Iterator, Sequence
from math import prod
from typing import Any

import numpy as np

from ...._support import InputError, in_default_environment
from ...layers import ROUNDED, Model, Shape
from ...perceptron import Boundary, UnknownBoundary
from ..chain import Chain, Tensor
from . import activations, affine, windows
from .comparisons import COMPARISONS, Step, compare, on_both_sides
from .constants import ON_CONSTANTS, ON_SHAPES
from .graph import Graph, values_read
from .moves import MOVES, RESHAPES, move
from .operation import BatchAxis, Operand, Operation
from .protos import STANDARD, named, onnx, unsupported
from .tail import boundary_of

_VALUE_BY_VALUE: dict[str, Callable[[Operation], Tensor]] = {
    "Abs": activations.absolute,
    "Add": affine.add,
    "BatchNormalization": affine.normalize,
    "Cast": affine.cast_data,
    "Clip": activations.clip,
    "Div": affine.divide,
    "Dropout": affine.dropout,
    "HardSigmoid": activations.hard_sigmoid,
    "LeakyRelu": activations.leaky_relu,
    "Max": activations.extreme,
    "Mean": affine.add_all,
    "Min": activations.extreme,
    "Mul": affine.multiply,
    "Neg": affine.negate,
    "PRelu": activations.prelu,
    "Relu": activations.relu,
    "Scaler": affine.scaler,
    "Sub": affine.subtract,
    "Sum": affine.add_all,
}
_ON_DATA = {
    **_VALUE_BY_VALUE,
    **dict.fromkeys(affine.PRODUCTS, affine.product),
    "Conv": windows.conv,
    "ConvTranspose": windows.conv_transpose,
    **dict.fromkeys(("AveragePool", "MaxPool"), windows.pool),
    **dict.fromkeys(("GlobalAveragePool", "GlobalMaxPool"), activations.reduction),
    **{f"Reduce{kind}": activations.reduction for kind in ("L1", "Max", "Mean", "Min", "Sum")},
}
_KNOWN = {*_ON_DATA, *ON_CONSTANTS, *MOVES, "CastLike"}
_KEEPING_THE_SIZE = {*_VALUE_BY_VALUE, *RESHAPES, "Identity", "CastLike"}
_IN_ML = ("Scaler", "ArrayFeatureExtractor", "ZipMap", "Binarizer")  # Their domain is ai.onnx.ml.


class _Walk:
    """The values that one sample of a given shape leads to."""

    def __init__(self, graph: Graph, shape: Shape, batch: BatchAxis) -> None:
        self._graph, self._batch = graph, batch
        self._chain = Chain(shape, sum(array.size for array in graph.constants.values()))
        self._values: dict[str, Operand] = {**graph.constants, graph.input.name: self._chain.input}
        self._steps: dict[str, Step] = {}  # The values that follow from comparisons of the data.
        self._types = {graph.input.name: graph.input.type.tensor_type.elem_type}  # Of the data.
        self._has_rounded = False

    def first_product(self) -> tuple[int | None, bool]:
        """Returns how many inputs a product at the graph's start takes, and whether as a column.

        The input's shape plays no part, since this is what settles it.
        """
        start = {self._graph.input.name}
        for node in self._graph.body:
            if start.isdisjoint(values_read(node)):
                if all(x in self._values and x not in start for x in node.input if x):
                    self._take(node)
            elif node.op_type in affine.PRODUCTS:
                operands = [
                    self._chain.input if x in start else self._values.get(x) for x in node.input
                ]
                if any(x is None for x in operands[:2]):
                    break
                weight, _, as_column = affine.weight_of(self._operation(node, operands))
                return weight.shape[-1], as_column
            elif node.op_type in _KEEPING_THE_SIZE:
                start.add(node.output[0])
        return None, False

    def take_all(self) -> None:
        for node in self._graph.body:
            self._take(node)

    def model(self) -> Model:
        graph, notes = self._graph, [ROUNDED] * self._has_rounded
        ends = self._ends()
        tensors = self._chain.joined(list(ends.values()))
        output = tensors[0].at(np.concatenate([tensor.places.ravel() for tensor in tensors]))
        if not output.size:
            raise InputError("the graph's output is empty")
        if len(ends) > 1:
            notes.append(f"took the outputs {', '.join(map(repr, ends))} one after the other")
        for name in graph.outputs:
            if isinstance(value := self._values.get(name), Tensor) and _is_new(value, ends):
                notes.append(f"left out the output {name!r}, from which others are computed")
        boundary: Boundary | UnknownBoundary = Boundary.UNSTATED
        final = graph.tail[0].op_type if graph.tail else ""
        if final:
            notes.append(f"left out the final {final} and any labels made from it")
            boundary = boundary_of(graph, self._values, output.size, self._operation)
        layers = self._chain.layers(output)
        return Model(layers, notes, boundary, final=final, input_shape=self._chain.input.shape)

    def _ends(self) -> dict[str, Tensor]:
        """Returns the different tensors that the tail takes, or that are outputs and end there."""
        graph = self._graph
        names = [name for node in graph.tail for name in node.input]
        names += [name for name in graph.outputs if not graph.users[name]]
        ends: dict[str, Tensor] = {}
        for name in names:
            if name in self._steps:
                raise self._steps[name].comparison.refusal()
            if isinstance(value := self._values.get(name), Tensor) and _is_new(value, ends):
                ends[name] = value
        if not ends:
            raise InputError("no output of the graph is a piecewise linear function of its input")
        return ends

    def _operation(self, node: Any, operands: list[Operand | None]) -> Operation:
        return Operation(node, operands, self._graph.opset, self._chain, self._batch)

    def _take(self, node: Any) -> None:
        op = self._operation(node, [self._operand(node, name) for name in node.input])
        if op.type == "CastLike":
            op.type, op.attributes["to"] = "Cast", self._type_of(op.operand(1), node.input[1])
            op.operands = op.operands[:1]
        steps = {k: self._steps[x] for k, x in enumerate(values_read(node)) if x in self._steps}
        results: Sequence[Operand | Step]
        try:
            if steps:
                results = [on_both_sides(op, steps, self._results)]
            elif op.type in COMPARISONS and (op.is_data(0) or op.is_data(1)):
                results = [compare(op)]
            else:
                results = self._results(op)
        except InputError:
            raise
        except (ValueError, IndexError) as error:  # NumPy has found that the shapes do not fit.
            raise InputError(f"{op.name} does not fit what it is given ({error})") from None
        self._has_rounded |= op.has_rounded
        for name, result in zip(node.output, results):
            if isinstance(result, Step):
                self._steps[name] = result
                continue
            self._values[name] = result
            if isinstance(result, Tensor):
                inherited = next(self._types[x] for x in node.input if x in self._types)
                self._types[name] = op.attributes["to"] if op.type == "Cast" else inherited

    def _operand(self, node: Any, name: str) -> Operand | None:
        """Returns an input of a node. For a step it is one side, which has its shape and type."""
        if name in self._steps:
            return self._steps[name].above
        if name and name not in self._values:
            raise InputError(f"{named(node)} takes {name!r}, which zerove cannot compute")
        return self._values[name] if name else None

    def _type_of(self, value: Operand, name: str) -> Any:
        if isinstance(value, Tensor):
            return self._types[name]
        return onnx.helper.np_dtype_to_tensor_dtype(value.dtype)

    def _results(self, op: Operation) -> list[Operand]:
        if op.type in MOVES:
            return move(op)
        if op.type not in ON_SHAPES and any(isinstance(x, Tensor) for x in op.operands):
            if op.type not in _ON_DATA:
                raise unsupported(op.node)
            return [_ON_DATA[op.type](op)]
        if op.type not in ON_CONSTANTS:
            raise op.unsupported("it acts on constants alone; export the model with these folded")
        with np.errstate(all="ignore"):  # What is not finite is refused where it is used.
            return [np.asarray(ON_CONSTANTS[op.type](op))]


def _is_new(tensor: Tensor, ends: dict[str, Tensor]) -> bool:
    return not any(map(tensor.has_the_values_of, ends.values()))


def _samples(
    declared: list[int], inputs: int | None, as_column: bool
) -> Iterator[tuple[Shape, BatchAxis]]:
    """Yields the shapes that one sample may have, the likeliest first. An open size is 0.

    ONNX marks no axis as the batch. So a product at the start decides, which takes `inputs` values.
    """
    shape, axis = list(declared), -1 if as_column else 0
    batch = BatchAxis(exists=0 in shape or not shape, axis=axis)
    if len(shape) > 1 and prod(filter(None, shape)) != inputs:
        batch = BatchAxis(shape[axis] or 1, batch.exists or shape[axis] > 1, axis)
        shape[axis] = 1
    known = prod(filter(None, shape))
    if not shape and inputs:
        yield (inputs, 1) if as_column else (1, inputs), batch
        yield (inputs,), BatchAxis(exists=True)
    elif shape and (0 not in shape or (inputs and inputs % known == 0)):
        if inputs and 0 in shape:  # The last open size takes what is missing.
            shape[len(shape) - 1 - shape[::-1].index(0)] = inputs // known
        yield tuple(size or 1 for size in shape), batch
        if batch.size > 1 and 0 not in declared and known != inputs:
            yield tuple(declared), BatchAxis()


def _check_operators(graph: Graph) -> None:
    for node in graph.body:
        if node.op_type not in _KNOWN:
            raise unsupported(node)
    for node in graph.body + graph.tail:
        if node.domain not in (("ai.onnx.ml",) if node.op_type in _IN_ML else STANDARD):
            raise unsupported(node, f"it is of the domain {node.domain or 'ai.onnx'}")


@in_default_environment
def from_onnx(stored: Any) -> Model:
    """Reads an onnx.ModelProto that holds all its weights."""
    graph = Graph(stored)
    _check_operators(graph)
    declared = [max(x.dim_value, 0) for x in graph.input.type.tensor_type.shape.dim]
    errors: list[InputError] = []
    for shape, batch in _samples(declared, *_Walk(graph, (1,), BatchAxis()).first_product()):
        try:
            walk = _Walk(graph, shape, batch)
            walk.take_all()
        except InputError as error:
            errors.append(error)
        else:
            model = walk.model()
            if errors and declared:
                note = f"took all {prod(shape)} values as one input, since no axis is a batch"
                return model._replace(notes=[note, *model.notes])
            return model
    if errors:
        raise errors[0]
    raise InputError(
        "the graph does not say how many values its input has; export the model with a fixed size"
        " for every axis but the batch"
    )
