"""The structure of an ONNX graph: its input, the nodes that count, and its tail."""

from collections import defaultdict
from typing import Any

import numpy as np

from ...._support import InputError
from .constants import ON_SHAPES
from .moves import RESHAPES
from .protos import STANDARD, array_of, named, onnx

_FINALS = ("Softmax", "LogSoftmax", "Sigmoid", "Tanh", "ArgMax")
# Exporters put these after a final operator, to make probabilities, labels and scaled actions.
_LABELLING = (
    *_FINALS,
    *RESHAPES,
    *("Identity", "Cast", "Concat", "Gather", "Greater", "Add", "Sub", "Mul", "Div"),
    *("ArrayFeatureExtractor", "ZipMap", "Binarizer"),
)


def values_read(node: Any) -> list[str]:
    """Returns the inputs whose values a node uses, and not just their shape or their type."""
    count = 0 if node.op_type in ON_SHAPES else 1 if node.op_type == "CastLike" else None
    return [name for name in node.input[:count] if name]


class Graph:
    """Sorts the nodes that some output depends on into the `body` and the `tail`.

    The tail starts at a final operator such as Softmax, and only makes scores and labels. The body
    is all the rest, which must be piecewise linear.
    """

    def __init__(self, model: Any) -> None:
        graph = model.graph
        self.opset = max((x.version for x in model.opset_import if x.domain in STANDARD), default=1)
        self.constants: dict[str, np.ndarray] = {x.name: array_of(x) for x in graph.initializer}
        self.outputs: list[str] = [output.name for output in graph.output]
        self.input = self._the_input(graph)

        needed, nodes = set(self.outputs), []
        for node in reversed(graph.node):  # ONNX lists a node after those that it reads.
            if needed.intersection(node.output):
                needed.update(filter(None, node.input))
                nodes.append(node)
        self.users: dict[str, list[Any]] = defaultdict(list)  # The nodes that read each tensor.
        for node in reversed(nodes):
            for name in dict.fromkeys(values_read(node)):
                self.users[name].append(node)

        self.body: list[Any] = []
        self.tail: list[Any] = []
        self._sort(self._with_joined_prelus(nodes[::-1]))

    def _the_input(self, graph: Any) -> Any:
        inputs = [given for given in graph.input if given.name not in self.constants]
        if not inputs:
            raise InputError("the graph has 0 inputs, and a network has one")
        if extra := [repr(given.name) for given in inputs[1:]]:
            raise InputError(
                f"the graph has {len(inputs)} inputs, and a network has one: besides"
                f" {inputs[0].name!r} it takes {', '.join(extra)}. If these are the mean and the"
                " variance of a Keras Normalization layer, replace that layer by a Dense one"
            )
        return inputs[0]

    def _sort(self, nodes: list[Any]) -> None:
        data = {self.input.name}  # The tensors of the body that depend on the input's values.
        finals: dict[str, Any] = {}  # For each tensor of the tail, the final node that it follows.
        late: set[str] = set()  # What is computed from the shapes in the tail.
        for node in nodes:
            read = values_read(node)
            final = next((finals[name] for name in read if name in finals), None)
            takes_data = not data.isdisjoint(read)
            if final is not None:
                if takes_data or node.op_type not in _LABELLING:
                    raise InputError(f"unsupported operator {named(final)} before {named(node)}")
                finals |= dict.fromkeys(node.output, final)
                self.tail.append(node)
            elif takes_data and node.op_type in _FINALS:
                finals |= dict.fromkeys(node.output, node)
                self.tail.append(node)
            elif not takes_data and any(name in finals or name in late for name in node.input):
                late.update(filter(None, node.output))
            else:
                self.body.append(node)
                if takes_data:
                    data.update(node.output)

    def _with_joined_prelus(self, nodes: list[Any]) -> list[Any]:
        """Puts one PRelu in the place of Keras's two branches Relu(x) + c·Relu(−x)."""
        replaced: dict[str, list[Any]] = {}  # By the first output of the node.
        for name, users in list(self.users.items()):
            by_type = {user.op_type: user for user in users if user.domain in STANDARD}
            if len(users) != 2 or set(by_type) != {"Relu", "Neg"}:
                continue
            rectified = self._only_user(by_type["Neg"], "Relu")
            product = rectified and self._only_user(rectified, "Mul")
            total = product and self._only_user(product, "Add")
            if not total or total is not self._only_user(by_type["Relu"], "Add"):
                continue
            if factors := [x for x in product.input if x != rectified.output[0]]:
                slopes = product.output[0]  # The product is never computed, so its name is free.
                replaced |= {node.output[0]: [] for node in (*users, rectified, product)}
                replaced[total.output[0]] = [
                    onnx.helper.make_node("Neg", factors, [slopes]),
                    onnx.helper.make_node("PRelu", [name, slopes], total.output, total.name),
                ]
        return [new for node in nodes for new in replaced.get(node.output[0], [node])]

    def _only_user(self, node: Any, op_type: str) -> Any:
        """Returns the one node that reads this node's output, if it is such a standard operator."""
        users = self.users[node.output[0]]
        fits = len(users) == 1 and users[0].op_type == op_type and users[0].domain in STANDARD
        return users[0] if fits else None
