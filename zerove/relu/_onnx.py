"""Follows an ONNX graph from its input, collecting the layers of a perceptron."""

from collections import defaultdict
from math import prod
from pathlib import Path
from typing import Any

import numpy as np

from .._geometry import exact
from .._support import InputError, require
from ._network import Layer, Network

onnx = require("onnx", "relu")

_RESHAPES = ("Flatten", "Reshape", "Squeeze", "Unsqueeze")
_FINALS = ("Softmax", "LogSoftmax", "Sigmoid", "ArgMax")
# What exporters put after a final softmax or sigmoid, to make probabilities and labels.
_LABELLING = (
    *_FINALS,
    *_RESHAPES,
    "Identity",
    "Cast",
    "Sub",
    "Concat",
    "Greater",
    "Gather",
    "ArrayFeatureExtractor",
    "ZipMap",
    "Binarizer",
)
_FLOATS = (1, 10, 11, 16)  # TensorProto's FLOAT, FLOAT16, DOUBLE and BFLOAT16


def _attributes(node: Any) -> dict[str, Any]:
    return {a.name: onnx.helper.get_attribute_value(a) for a in node.attribute}


def _named(node: Any) -> str:
    return f"{node.op_type} {node.name!r}" if node.name else str(node.op_type)


def _exactly(array: np.ndarray) -> np.ndarray:
    return np.array(exact.vector(array.ravel(), "a weight"), dtype=object).reshape(array.shape)


def _scaled(array: np.ndarray, factor: float) -> np.ndarray:
    return array if factor == 1 else _exactly(array) * exact.number(factor, "a factor of Gemm")


def _constants(graph: Any) -> dict[str, np.ndarray]:
    known = {tensor.name: onnx.numpy_helper.to_array(tensor) for tensor in graph.initializer}
    for node in graph.node:
        attributes, op = _attributes(node), node.op_type
        value = known.get(node.input[0]) if node.input else None
        if op == "Constant" and len(attributes) == 1:
            [(kind, given)] = attributes.items()
            value = onnx.numpy_helper.to_array(given) if kind == "value" else np.array(given)
        elif value is not None and op == "Transpose":
            value = value.transpose(attributes.get("perm"))
        elif value is not None and op == "Cast":
            value = value.astype(onnx.helper.tensor_dtype_to_np_dtype(attributes["to"]))
        elif op != "Identity":
            continue
        if value is not None:
            known[node.output[0]] = value
    return known


class _Reader:
    def __init__(self, graph: Any) -> None:
        self._constants = _constants(graph)
        self._users: dict[str, list[Any]] = defaultdict(list)
        needed = {output.name for output in graph.output}
        for node in reversed(graph.node):  # ONNX lists a node after those that it reads
            if (
                needed.intersection(node.output) and node.op_type != "Shape"
            ):  # which feeds a Reshape
                needed.update(node.input)
                for name in set(node.input):
                    self._users[name].insert(0, node)
        inputs = [given for given in graph.input if given.name not in self._constants]
        if len(inputs) != 1:
            raise InputError(f"the graph has {len(inputs)} inputs, and a perceptron has one")
        self._data: str = inputs[0].name
        self._input_shape = [axis.dim_value for axis in inputs[0].type.tensor_type.shape.dim]
        self._steps_left = len(graph.node)
        self._is_column: bool | None = None  # how the data lies, where that is known
        self._open: Layer | None = None  # the affine map since the last activation
        self._shifts: list[tuple[Any, np.ndarray]] = []  # additions that await a width
        self.layers: list[Layer] = []
        self.notes: list[str] = []

    def read(self) -> None:
        while users := self._users[self._data]:
            node = users[0]
            if all(user.op_type in _FINALS for user in users):
                self._leave_out(users)
                break
            if len(users) > 1:
                raise InputError(f"the graph branches into {' and '.join(map(_named, users))}")
            self._steps_left -= 1
            if self._steps_left < 0:
                raise InputError("the graph has a cycle")
            self._take(node)
            self._data = node.output[0]
        self._close("the output", slope=0)

    def _take(self, node: Any) -> None:
        op, attributes = node.op_type, _attributes(node)
        if op in ("Gemm", "MatMul"):
            self._multiply(node, attributes)
        elif op == "Add":
            other = node.input[node.input[0] == self._data]
            self._add(node, self._constant(node, other))
        elif op in ("Relu", "LeakyRelu"):
            slope = attributes.get("alpha", np.float32(0.01)) if op == "LeakyRelu" else 0
            self._close(_named(node), exact.number(slope, _named(node)))
        elif op in _RESHAPES:
            self._is_column = None
        elif op == "Cast" and attributes["to"] not in _FLOATS:
            raise InputError(
                f"unsupported operator {_named(node)}: it casts to a type that is no float"
            )
        elif op not in ("Identity", "Cast"):
            raise InputError(f"unsupported operator {_named(node)}")

    def _constant(self, node: Any, name: str) -> np.ndarray:
        if name not in self._constants:
            raise InputError(f"{_named(node)} needs a constant, and {name!r} is computed")
        return self._constants[name]

    def _multiply(self, node: Any, attributes: dict[str, Any]) -> None:
        on_right = node.input[0] != self._data  # W·x, not x·W
        flips = [bool(attributes.get("transA")), bool(attributes.get("transB"))]
        matrix = self._constant(node, node.input[not on_right])
        if matrix.ndim == 1:
            matrix = matrix[None, :] if on_right else matrix[:, None]
        if matrix.ndim != 2:
            raise InputError(f"{_named(node)} has a weight of shape {matrix.shape}")
        weight = matrix if flips[not on_right] != on_right else matrix.T
        self._check_inputs(node, weight.shape[1], as_column=on_right != flips[on_right])
        # W·x of a plain vector is neither a row nor a column.
        self._is_column = None if on_right and len(self._input_shape) == 1 else on_right

        weight = _scaled(weight, attributes.get("alpha", 1))
        layer = Layer(_named(node), weight, np.zeros(len(weight)))
        if self._open or self._shifts:
            inner, outer = self._affine(weight.shape[1]), _exactly(weight)
            layer = Layer(layer.name, outer @ _exactly(inner.weight), outer @ _exactly(inner.bias))
        self._open = layer
        if len(node.input) > 2 and node.input[2]:
            bias = self._constant(node, node.input[2])
            self._add(node, _scaled(bias, attributes.get("beta", 1)))

    def _check_inputs(self, node: Any, inputs: int, as_column: bool) -> None:
        if self._is_column not in (None, as_column):
            raise InputError(f"{_named(node)} multiplies across the batch")
        width, shape = self._width(), self._input_shape
        if width is None and shape and prod(shape) != inputs:
            # One axis is the batch. A size that the graph leaves open is 0.
            width = prod(shape[:-1] if as_column else shape[1:] or shape)
        if width and width != inputs:
            raise InputError(f"{_named(node)} takes {inputs} inputs, and is given {width}")

    def _width(self) -> int | None:
        last = self._open or (self.layers[-1] if self.layers else None)
        return len(last.weight) if last else None

    def _add(self, node: Any, shift: np.ndarray) -> None:
        is_column = shift.ndim > 1 and shift.shape[-1] == 1
        if shift.size > 1 and self._is_column not in (None, is_column):
            raise InputError(f"{_named(node)} adds shape {shift.shape} across the batch")
        self._shifts.append((node, shift))

    def _affine(self, width: int) -> Layer:
        """Takes the open map, or else the identity, with the waiting additions."""
        layer = self._open or Layer("an identity", np.eye(width), np.zeros(width))
        for node, shift in self._shifts:
            if shift.size not in (1, width) or shift.size != max(shift.shape, default=1):
                raise InputError(f"{_named(node)} adds shape {shift.shape} to {width} values")
            layer = layer._replace(bias=_exactly(layer.bias) + _exactly(shift.ravel()))
        self._open, self._shifts = None, []
        return layer

    def _close(self, what: str, slope: Any) -> None:
        width = self._width() or prod(self._input_shape[1:] or self._input_shape or [0])
        if not width:
            raise InputError(f"nothing says how many values reach {what}")
        self.layers.append(self._affine(width)._replace(slope=slope))

    def _leave_out(self, finals: list[Any]) -> None:
        waiting, seen = list(finals), set[str]()
        while waiting:
            node = waiting.pop()
            if node.op_type not in _LABELLING:
                raise InputError(f"unsupported operator {_named(finals[0])} before {_named(node)}")
            waiting += [user for name in set(node.output) - seen for user in self._users[name]]
            seen |= set(node.output)
        self.notes.append(f"left out the final {finals[0].op_type} and any labels made from it")


def read_onnx(path: Path) -> Network:
    path.open("rb").close()  # so that a missing file is reported as such
    try:
        reader = _Reader(onnx.load(path).graph)
        reader.read()
    except (InputError, MemoryError):
        raise
    except Exception as error:  # protobuf and onnx raise many kinds
        raise InputError(f"this is not a readable ONNX model ({error})") from None
    network = Network(reader.layers)
    network._notes = reader.notes
    return network
