"""The values that a traced module computes, as expressions in ONNX's operators."""

from collections.abc import Iterator
from itertools import count
from typing import Any

import numpy as np

from ...._support import InputError
from ..onnx import onnx

_OPSET = 22
_births = count()


class Node:
    """The result of an ONNX operator. Its inputs are nodes and constants, and None leaves one out.

    Two operators are not ONNX's. "Input" is the module's input, and has the attribute `shape`.
    "Unknown" stands for the PyTorch operator `name`, and is refused only if the output needs it.
    """

    def __init__(self, operator: str, *inputs: Any, **attributes: Any) -> None:
        self.operator, self.inputs, self.attributes = operator, inputs, attributes
        self.birth = next(_births)


Value = Node | np.ndarray


def integers(values: Any) -> np.ndarray:
    return np.asarray(values, dtype=np.int64)


def reshaped(value: Value, shape: Any) -> Value:
    if isinstance(value, np.ndarray):
        return value.reshape(shape)
    return Node("Reshape", value, integers(shape))


def gathered(sources: list[Value], positions: np.ndarray) -> Node:
    """Picks entries of the sources, which are numbered as if they were flattened and joined."""
    flat = [reshaped(source, [-1]) for source in sources]
    return Node("Gather", Node("Concat", *flat, axis=0) if flat[1:] else flat[0], positions, axis=0)


def _needed_for(output: Node) -> list[Node]:
    """Returns the nodes on which the output depends, in the order in which they were computed."""
    needed, waiting = {output}, [output]
    while waiting:
        new = {x for x in waiting.pop().inputs if isinstance(x, Node)} - needed
        needed |= new
        waiting += new
    return sorted(needed, key=lambda node: node.birth)


def as_model(output: Node) -> Any:
    """Writes an ONNX model in doubles, which hold the numbers of every other precision exactly."""
    helper, double = onnx.helper, onnx.TensorProto.DOUBLE
    names = {node: f"{node.operator} {k}" for k, node in enumerate(_needed_for(output))}
    inputs, nodes = [], []
    constants: list[Any] = []

    def names_of_inputs(node: Node) -> Iterator[str]:
        for value in node.inputs:
            if value is None or isinstance(value, Node):
                yield names[value] if value else ""
            else:
                constants.append(onnx.numpy_helper.from_array(value, f"constant {len(constants)}"))
                yield constants[-1].name

    for node, name in names.items():
        if node.operator == "Unknown":
            raise InputError(
                f"the module computes its output with {node.attributes['name']}, which is not"
                " among the piecewise linear operators that zerove knows"
            )
        if node.operator == "Input":
            inputs.append(helper.make_tensor_value_info(name, double, node.attributes["shape"]))
        else:
            arguments = node.operator, list(names_of_inputs(node)), [name], name
            nodes.append(helper.make_node(*arguments, **node.attributes))
    outputs = [helper.make_tensor_value_info(names[output], double, None)]
    graph = helper.make_graph(nodes, "module", inputs, outputs, constants)
    return helper.make_model(graph, opset_imports=[helper.make_opsetid("", _OPSET)])
