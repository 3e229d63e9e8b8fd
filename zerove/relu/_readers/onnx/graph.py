"""The structure of an ONNX graph: its constants, and the one chain of nodes from its input."""

from collections import defaultdict
from typing import Any

import numpy as np

from ...._support import InputError, MissingExtra, require
from ..tensors import from_bfloat16

onnx = require("onnx", "relu")
# pip enforces the extra's bound only if it installed onnx for that extra.
if tuple(map(int, onnx.__version__.split(".")[:2])) < (1, 16):
    raise MissingExtra(
        f"onnx {onnx.__version__} lets a model read files outside its folder:"
        " run pip install 'onnx>=1.16'"
    )

Shape = tuple[int, ...]

FLOATS = (1, 10, 11, 16)  # These are TensorProto's FLOAT, FLOAT16, DOUBLE and BFLOAT16.
RESHAPES = ("Flatten", "Reshape", "Squeeze", "Unsqueeze")
_FINALS = ("Softmax", "LogSoftmax", "Sigmoid", "Tanh", "ArgMax")
# Exporters put these after a final softmax or sigmoid, to make probabilities and labels.
_LABELLING = (
    *_FINALS,
    *RESHAPES,
    "Identity",
    "Cast",
    "Sub",
    "Concat",
    "Greater",
    "Gather",
)
_LABELLING_IN_ML = ("ArrayFeatureExtractor", "ZipMap", "Binarizer")  # Their domain is ai.onnx.ml.
STANDARD = ("", "ai.onnx")  # These are the two spellings of the default domain.


def attributes(node: Any) -> dict[str, Any]:
    return {a.name: onnx.helper.get_attribute_value(a) for a in node.attribute}


def named(node: Any) -> str:
    return f"{node.op_type} {node.name!r}" if node.name else str(node.op_type)


def _array(tensor: Any) -> np.ndarray:
    """Returns a tensor's values.

    For a type that NumPy lacks, onnx 1.17 and 1.18 return the bit patterns as integers.
    """
    if tensor.data_type == onnx.TensorProto.BFLOAT16:
        bits = np.frombuffer(tensor.raw_data, "<u2") if tensor.raw_data else tensor.int32_data
        return from_bfloat16(np.asarray(bits)).reshape(tuple(tensor.dims))
    array: np.ndarray = onnx.numpy_helper.to_array(tensor)
    if array.dtype.names:  # Such an array of bits has the true type as the name of a field.
        raise _needs_newer_onnx(tensor.data_type)
    return array


def cast(array: np.ndarray, to: int) -> np.ndarray:
    dtype = onnx.helper.tensor_dtype_to_np_dtype(to)
    # ONNX numbers the types that NumPy lacks from BFLOAT16 upward. For those, an older onnx gives
    # one of NumPy's own types instead, and a cast to it would round differently.
    if to >= onnx.TensorProto.BFLOAT16 and dtype.type.__module__ == "numpy":
        raise _needs_newer_onnx(to)
    return array.astype(dtype)


def _needs_newer_onnx(data_type: int) -> InputError:
    name = onnx.TensorProto.DataType.Name(data_type)
    return InputError(
        f"reading this model's {name} needs onnx 1.19 or newer, not {onnx.__version__}"
    )


def _values_read(node: Any) -> list[str]:
    """Returns the inputs whose values a node uses, and not just their shape or their type."""
    return list(node.input[: {"Shape": 0, "CastLike": 1}.get(node.op_type)])


class Graph:
    """Computes the graph's `constants`, and follows the `chain` of nodes from its one input.

    It raises InputError if the graph has another shape than a chain.
    """

    def __init__(self, model: Any) -> None:
        graph = model.graph
        self.opset = max((x.version for x in model.opset_import if x.domain in STANDARD), default=1)
        self.constants: dict[str, np.ndarray] = {
            tensor.name: _array(tensor) for tensor in graph.initializer
        }
        self.zeros: set[str] = set()  # The tensors that hold only zeros, in a computed shape.
        for node in graph.node:
            if (value := self._folded(node)) is not None:
                self.constants[node.output[0]] = value
            elif self._is_zeros(node):
                self.zeros.add(node.output[0])

        # For each tensor, the nodes that read it. Nodes that no output depends on are left out.
        self._users: dict[str, list[Any]] = defaultdict(list)
        self.outputs = {output.name for output in graph.output}
        needed = set(self.outputs)
        for node in reversed(graph.node):  # ONNX lists a node after those that it reads.
            if needed.intersection(node.output):
                needed.update(_values_read(node))
                for name in set(_values_read(node)):
                    self._users[name].insert(0, node)

        inputs = [given for given in graph.input if given.name not in self.constants]
        if not inputs:
            raise InputError("the graph has 0 inputs, and a perceptron has one")
        if extra := [repr(given.name) for given in inputs[1:]]:
            raise InputError(
                f"the graph has {len(inputs)} inputs, and a perceptron has one: besides"
                f" {inputs[0].name!r} it takes {', '.join(extra)}. If these are the mean and the"
                " variance of a Keras Normalization layer, replace that layer by a Dense one"
            )
        # A size that the graph leaves open is 0 here.
        self.input_shape = [max(x.dim_value, 0) for x in inputs[0].type.tensor_type.shape.dim]
        self.notes: list[str] = []
        self.chain: list[tuple[Any, str]] = []  # Each node, and the name of its data input.
        self.tail: list[Any] = []  # The nodes after the chain, which make scores and labels.
        self._nodes = graph.node
        self._follow(inputs[0].name)

    def constant(self, node: Any, name: str) -> np.ndarray:
        if name not in self.constants:
            raise InputError(f"{named(node)} needs a constant, and {name!r} is computed")
        return self.constants[name]

    def optional(self, node: Any, index: int) -> np.ndarray | None:
        """Returns the constant that is the node's input at `index`, or None if it is not given."""
        is_given = len(node.input) > index and node.input[index]
        return self.constant(node, node.input[index]) if is_given else None

    def reshaped(self, node: Any, shape: Shape, batch: int = 1) -> Shape | None:
        """Returns a sample's shape after a node of RESHAPES, or None if that is not known."""
        op, given = node.op_type, attributes(node)
        data = np.broadcast_to(0, shape)
        if op == "Flatten":
            axis = given.get("axis", 1)
            return int(np.prod(shape[:axis])), int(np.prod(shape[axis:]))
        listed = self.constants.get(node.input[1]) if len(node.input) > 1 else given.get("axes")
        if listed is None:
            return None
        values = [int(x) for x in np.ravel(listed)]
        try:
            if op == "Reshape":
                if values[:1] == [batch]:
                    values[0] = 1
                return data.reshape([x or shape[k] for k, x in enumerate(values)]).shape
            return (np.squeeze if op == "Squeeze" else np.expand_dims)(data, tuple(values)).shape
        except (ValueError, IndexError):  # The new shape fits only the whole batch.
            return None

    def _folded(self, node: Any) -> np.ndarray | None:
        """Returns the value of a node whose inputs are constants, or None for any other node."""
        op, given = node.op_type, attributes(node)
        if op == "Constant" and len(given) == 1:
            [(kind, value)] = given.items()
            return np.asarray(_array(value) if kind == "value" else value)
        array = self.constants.get(node.input[0]) if node.input else None
        if array is None or op == "Identity":
            return array
        if op == "Transpose":
            return array.transpose(given.get("perm"))
        if op == "Cast":
            return cast(array, given["to"])
        if op == "Neg":
            return np.asarray(-array)
        if op in RESHAPES and (shape := self.reshaped(node, array.shape)) is not None:
            return array.reshape(shape)
        return None

    def _is_zeros(self, node: Any) -> bool:
        """Says whether a node gives only zeros. Exporters write a ReLU as a Max with those."""
        if node.op_type == "ConstantOfShape":
            value = attributes(node).get("value")
            return value is None or not _array(value).any()
        if node.op_type not in ("Expand", "CastLike"):
            return False
        source = node.input[0]
        return source in self.zeros or (
            source in self.constants and not self.constants[source].any()
        )

    def _follow(self, data: str) -> None:
        """Fills `chain` and `tail`, starting at the tensor `data`."""
        while users := self._users[data]:
            if all(user.op_type in _FINALS for user in users):
                self._leave_out(users)
                break
            if joined := self._joined_prelu(data):
                users = [joined]
            if len(users) > 1:
                raise InputError(f"the graph branches into {' and '.join(map(named, users))}")
            if len(self.chain) == len(self._nodes):
                raise InputError("the graph has a cycle")
            self.chain.append((users[0], data))
            data = users[0].output[0]

    def _only_user(self, node: Any, op_type: str) -> Any:
        """Returns the one node that reads this node's output, if it is such a standard operator."""
        users = self._users[node.output[0]]
        fits = len(users) == 1 and users[0].op_type == op_type and users[0].domain in STANDARD
        return users[0] if fits else None

    def _joined_prelu(self, data: str) -> Any:
        """Returns one PRelu node for Keras's two branches Relu(x) + c·Relu(−x), or else None."""
        users = {user.op_type: user for user in self._users[data] if user.domain in STANDARD}
        if len(self._users[data]) != 2 or set(users) != {"Relu", "Neg"}:
            return None
        rectified = self._only_user(users["Neg"], "Relu")
        product = rectified and self._only_user(rectified, "Mul")
        total = product and self._only_user(product, "Add")
        if not total or total is not self._only_user(users["Relu"], "Add"):
            return None
        factors = [self.constants[name] for name in product.input if name in self.constants]
        if not factors:
            return None
        slopes = product.output[0]  # The product is never computed, so its name is free.
        self.constants[slopes] = np.asarray(-factors[0])
        return onnx.helper.make_node("PRelu", [data, slopes], total.output, total.name)

    def _leave_out(self, finals: list[Any]) -> None:
        """Makes `tail` of these final nodes and of the making of labels, which alone may follow."""
        waiting, seen = list(finals), set[str]()
        while waiting:
            node = waiting.pop()
            if node.op_type not in _LABELLING + _LABELLING_IN_ML:
                raise InputError(f"unsupported operator {named(finals[0])} before {named(node)}")
            if node.domain not in (STANDARD if node.op_type in _LABELLING else ("ai.onnx.ml",)):
                cause = f"it is of the domain {node.domain or 'ai.onnx'}"
                raise InputError(f"unsupported operator {named(node)}: {cause}")
            waiting += [user for name in set(node.output) - seen for user in self._users[name]]
            seen |= set(node.output)
        self.tail = [node for node in self._nodes if seen.intersection(node.output[:1])]
        self.notes.append(f"left out the final {finals[0].op_type} and any labels made from it")
