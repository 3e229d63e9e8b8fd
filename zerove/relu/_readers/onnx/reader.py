"""Folds the chain of an ONNX graph into the layers of a perceptron."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import inf, prod
from pathlib import Path
from typing import Any

import numpy as np

from ...._geometry import exact
from ...._support import InputError, in_default_environment
from ..._layers import ROUNDED, Layer, Model, Scaling, batch_norm, exactly
from .graph import FLOATS, RESHAPES, STANDARD, Graph, Shape, attributes, named, onnx
from .tail import boundary_of

_PRODUCTS = ("Gemm", "MatMul")
_ARITHMETIC = ("Add", "Sub", "Mul", "Div")


def _unsupported(node: Any, cause: str = "") -> InputError:
    message = f"unsupported operator {named(node)}"
    return InputError(f"{message}: {cause}" if cause else message)


def _in_training(node: Any) -> InputError:
    return _unsupported(node, "it is in training mode; export the model after model.eval()")


def _scaled(array: np.ndarray, node: Any, attribute: str) -> np.ndarray:
    factor = exact.number(attributes(node).get(attribute, 1), f"the {attribute} of {named(node)}")
    return array if factor == 1 else exactly(array, named(node)) * factor


def _sample_shape(
    declared: list[int], inputs: int | None, as_column: bool
) -> tuple[Shape | None, int]:
    """Returns the input's shape for a batch of one, or None if unknown, and the batch's fixed size.

    ONNX marks no axis as the batch. So the first product decides, which takes `inputs` values.
    """
    shape, batch = list(declared), 1  # A size that the graph leaves open is 0.
    if len(shape) > 1 and prod(filter(None, shape)) != inputs:
        axis = -1 if as_column else 0
        batch, shape[axis] = shape[axis] or 1, 1
    if not shape or (0 in shape and prod(filter(None, shape)) != inputs):
        if not inputs or shape.count(0) != 1 or inputs % prod(filter(None, shape)):
            return None, batch
        shape[shape.index(0)] = inputs // prod(filter(None, shape))
    return tuple(size or 1 for size in shape), batch


class _Reader:
    """Follows one sample through the chain. Its values are numbered in row-major order."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        # The *open* affine map is all that has been done since the last activation.
        self._open: Layer | Scaling | None = None
        self._data = ""  # The name of the tensor that carries the sample into the current node.
        self._layers: list[Layer] = []
        self._notes: list[str] = []

    def read(self) -> Model:
        takers: dict[str, Callable[[Any], None]] = {
            **dict.fromkeys(_PRODUCTS, self._multiply),
            **dict.fromkeys(_ARITHMETIC, self._arithmetic),
            **dict.fromkeys(("Relu", "LeakyRelu", "PRelu"), self._rectify),
            **dict.fromkeys(RESHAPES, self._reshape),
            "BatchNormalization": self._normalize,
            "Scaler": self._scaler,
            "Neg": lambda node: self._scale(-1, 0),
            "Clip": self._clip,
            "Max": self._max,
            "Dropout": self._dropout,
            "Cast": self._cast,
            "Identity": lambda node: None,
        }
        for node, _ in self._graph.chain:
            if node.op_type not in takers:
                raise _unsupported(node)
            if node.domain not in (("ai.onnx.ml",) if node.op_type == "Scaler" else STANDARD):
                raise _unsupported(node, f"it is of the domain {node.domain}")
        self._start()
        for node, data in self._graph.chain:
            self._data = data
            if node.input[0] != data and node.op_type not in (*_PRODUCTS, *_ARITHMETIC, "Max"):
                raise _unsupported(node, "it takes the data as a parameter")
            takers[node.op_type](node)
        self._close(0)
        boundary = boundary_of(self._graph, self._shape, self._width, self._batch)
        final = self._graph.tail[0].op_type if self._graph.tail else ""
        return Model(self._layers, self._notes + self._graph.notes, boundary, final=final)

    def _start(self) -> None:
        """Finds the shape and the width of a sample at the input, and the size of a batch."""
        inputs, as_column = None, False
        for node, data in self._graph.chain:
            self._data = data
            if node.op_type in _PRODUCTS:
                weight, _, as_column = self._matrix(node)
                inputs = weight.shape[1]
                break
        self._shape, self._batch = _sample_shape(self._graph.input_shape, inputs, as_column)
        width = prod(self._shape) if self._shape else inputs
        if not width:
            raise InputError("the graph does not say how many values its input has")
        self._width = width

    def _other(self, node: Any) -> np.ndarray:
        """Returns the operand of a node that is not the data."""
        return self._graph.constant(node, node.input[1 if node.input[0] == self._data else 0])

    def _matrix(self, node: Any) -> tuple[np.ndarray, bool, bool]:
        """Returns the weight as out × in, whether the product is W·x, and whether x is a column."""
        if self._data not in node.input[:2]:
            raise _unsupported(node, "it takes the data as its bias")
        on_right, given = node.input[0] != self._data, attributes(node)
        flips = bool(given.get("transA")), bool(given.get("transB"))
        weight_is_flipped, data_is_flipped = flips if on_right else flips[::-1]
        matrix = self._other(node)
        if matrix.ndim == 1:
            matrix = matrix[None, :] if on_right else matrix[:, None]
        if matrix.ndim != 2 or not matrix.size:
            raise InputError(f"{named(node)} has a weight of shape {matrix.shape}")
        # In W·x the matrix is out × in and x is a column. In x·W both are the other way round, and
        # a transposition turns its own operand round once more.
        weight = matrix if on_right != weight_is_flipped else matrix.T
        return weight, on_right, on_right != data_is_flipped

    def _multiply(self, node: Any) -> None:
        """Reads a Gemm or a MatMul, and folds it into the open affine map."""
        weight, on_right, as_column = self._matrix(node)
        (outputs, inputs), shape = weight.shape, self._shape
        if inputs != self._width:
            raise InputError(f"{named(node)} takes {inputs} inputs, and is given {self._width}")
        if shape and len(shape) > 1 and shape[-2 if as_column else -1] != inputs:
            raise InputError(f"{named(node)} multiplies across the batch")
        if shape and len(shape) == 1:
            self._shape = (outputs,)
        # After a MatMul of W·x with x of unknown shape, the result may be a vector or a column.
        elif shape or not on_right or node.op_type == "Gemm":
            self._shape = (*(shape or ())[:-2], *((outputs, 1) if on_right else (1, outputs)))
        self._width = outputs

        layer = Layer(named(node), _scaled(weight, node, "alpha"), np.zeros(outputs))
        self._open = layer.after(self._open) if self._open else layer
        if (bias := self._graph.optional(node, 2)) is not None:
            self._scale(1, self._spread(node, _scaled(bias, node, "beta")))

    def _spread(self, node: Any, constant: np.ndarray, axis: int | None = None) -> np.ndarray:
        """Broadcasts a constant, and returns the exact number that each value of the sample meets.

        With `axis`, the constant's first axis is aligned with that axis of the sample.
        """
        given, shape = constant.shape, self._shape
        if shape and axis is not None:
            constant = constant.reshape(given + (1,) * (len(shape) - axis - len(given)))
        values = exactly(constant, f"the constant of {named(node)}")
        is_tiled = shape and shape[0] == 1 and values.ndim == len(shape)
        if is_tiled and len(values) == self._batch and (values == values[0]).all():
            values = values[:1]  # The exporter has repeated the constant for each sample.
        misfit = InputError(
            f"{named(node)} has a constant of shape {given} for {self._width} values"
        )
        if shape is None:
            if values.size != 1 and not values.size == max(values.shape) == self._width:
                raise misfit
            return np.broadcast_to(values.ravel(), self._width)
        try:
            self._shape = np.broadcast_shapes(shape, values.shape)
        except ValueError:
            raise misfit from None
        if prod(self._shape) != self._width:
            raise InputError(f"{named(node)} spreads a constant of shape {given} across the batch")
        return np.broadcast_to(values, self._shape).ravel()

    def _scale(self, factors: Any, shifts: Any) -> None:
        """Folds x → factors·x + shifts into the open affine map."""
        scaling = Scaling(*(np.full(self._width, x, dtype=object) for x in (factors, shifts)))
        self._open = self._open.then(scaling) if self._open else scaling

    def _arithmetic(self, node: Any) -> None:
        op, constant, is_first = node.op_type, self._other(node), node.input[0] == self._data
        # Only opsets before 7 have the attribute `axis`.
        values = self._spread(node, constant, attributes(node).get("axis"))
        if op == "Add":
            self._scale(1, values)
        elif op == "Sub":
            self._scale(*((1, -values) if is_first else (-1, values)))
        elif op == "Mul":
            self._scale(values, 0)
        elif not is_first:
            raise _unsupported(node, "it divides by the data, which is not affine")
        elif constant.dtype.kind in "iu":
            raise _unsupported(node, "it divides integers, which rounds")
        elif not values.all():
            raise InputError(f"{named(node)} divides by zero")
        else:
            self._scale(Fraction(1) / values, 0)

    def _scaler(self, node: Any) -> None:
        """Reads scikit-learn's scalers, which give (x − offset)·scale."""
        given = attributes(node)
        offsets = self._spread(node, np.array(given.get("offset") or [0.0]))
        scales = self._spread(node, np.array(given.get("scale") or [1.0]))
        self._scale(scales, -offsets * scales)

    def _is_training(self, node: Any) -> bool:
        """Before opset 7, a node is in training mode unless its attribute `is_test` is set."""
        return self._graph.opset < 7 and not attributes(node).get("is_test")

    def _normalize(self, node: Any) -> None:
        given = attributes(node)
        # From opset 7 to 13, only the further outputs mark training.
        if given.get("training_mode") or any(node.output[1:]) or self._is_training(node):
            raise _in_training(node)
        if len(node.input) != 5:
            raise InputError(f"{named(node)} has {len(node.input)} inputs, not 5")
        arrays = [self._graph.constant(node, name) for name in node.input[1:]]
        scaling, is_rounded = batch_norm(
            named(node), arrays, given.get("epsilon", np.float32(1e-5))
        )
        self._scale(*(self._spread(node, x.reshape(arrays[0].shape), axis=1) for x in scaling))
        if is_rounded and ROUNDED not in self._notes:
            self._notes.append(ROUNDED)

    def _dropout(self, node: Any) -> None:
        mode = self._graph.optional(node, 2)
        if (mode is not None and mode.any()) or self._is_training(node):
            raise _in_training(node)

    def _cast(self, node: Any) -> None:
        if attributes(node)["to"] not in FLOATS:
            raise _unsupported(node, "it casts to a type that is not a float")

    def _reshape(self, node: Any) -> None:
        if self._shape is not None:
            self._shape = self._graph.reshaped(node, self._shape, self._batch)

    def _rectify(self, node: Any) -> None:
        if node.op_type == "PRelu":
            self._close(tuple(self._spread(node, self._other(node))))
        elif node.op_type == "LeakyRelu":
            self._close(exact.number(attributes(node).get("alpha", np.float32(0.01)), named(node)))
        else:
            self._close(0)

    def _bound(self, node: Any, index: int, attribute: str, absent: float) -> float:
        """Returns a bound of a Clip, from its input at `index` or else from its attribute."""
        bound = self._graph.optional(node, index)
        if bound is None:  # Before opset 11, the bounds are attributes.
            bound = np.array(attributes(node).get(attribute, absent), dtype=np.float32)
        if bound.size != 1:
            raise InputError(f"{named(node)} has a {attribute} of shape {bound.shape}")
        # ONNX defines an absent max as the type's largest number, and some exporters write that.
        is_largest = bound.dtype.kind == "f" and bound.item() == np.finfo(bound.dtype).max
        return inf if is_largest else float(bound.item())

    def _clip(self, node: Any) -> None:
        low, high = self._bound(node, 1, "min", -inf), self._bound(node, 2, "max", inf)
        if (low, high) != (0, inf):
            raise _unsupported(node, f"it clips to [{low:g}, {high:g}], and a ReLU to [0, inf]")
        self._close(0)

    def _max(self, node: Any) -> None:
        others = [name for name in node.input if name != self._data]
        floors = [self._graph.constant(node, x) for x in others if x not in self._graph.zeros]
        if not others or any(self._spread(node, floor.astype(bool)).any() for floor in floors):
            raise _unsupported(node, "only the maximum with zero is a ReLU")
        self._close(0)

    def _close(self, slope: Any) -> None:
        """Ends the current layer with an activation of this slope."""
        layer, self._open = self._open, None
        if not isinstance(layer, Layer):
            identity = Layer("an identity", np.eye(self._width), np.zeros(self._width))
            layer = identity.then(layer) if layer else identity
        self._layers.append(layer._replace(slope=slope))


def _data_files(message: Any) -> Iterator[str]:
    """Yields the relative name of the file of each tensor that is stored outside the model."""
    if isinstance(message, onnx.TensorProto):
        if message.data_location == onnx.TensorProto.EXTERNAL:
            yield from (entry.value for entry in message.external_data if entry.key == "location")
        return
    for field, value in message.ListFields():
        if field.message_type:
            for part in [value] if hasattr(value, "ListFields") else value:
                yield from _data_files(part)


@in_default_environment
def from_onnx(stored: Any) -> Model:
    """Reads an onnx.ModelProto that holds all its weights."""
    return _Reader(Graph(stored)).read()


def read_onnx(path: Path) -> Model:
    path.open("rb").close()  # A missing file must not be reported as a damaged model.
    try:
        stored = onnx.load(path, load_external_data=False)
        files = [str(path.parent / name) for name in dict.fromkeys(_data_files(stored))]
        onnx.load_external_data_for_model(stored, str(path.parent.absolute()))
        return from_onnx(stored)._replace(files=(str(path), *files))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # protobuf and onnx raise many kinds of errors.
        raise InputError(f"this is not a readable ONNX model ({error})") from None
