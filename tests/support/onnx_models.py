"""Builds ONNX models in memory, and compares zerove's reading of them with ONNX Runtime's."""

import numpy as np
import onnx
import onnxruntime
from onnx.helper import make_graph, make_model, make_node, make_opsetid, make_tensor_value_info

from zerove import relu
from zerove._models.readers.onnx import from_onnx


class Builder:
    """`build.Relu(x)` adds a node, and returns the name of its output. The input is "x".

    An operand is a name, None if it is absent, or the values of a constant.
    """

    def __init__(self, shape, opset=19, seed=0):
        self.shape, self.opset, self.rng = tuple(shape), opset, np.random.default_rng(seed)
        self.nodes, self.constants = [], []

    def __getattr__(self, op):
        def add(*operands, outputs=None, **attributes):
            names = [f"t{len(self.nodes)}.{k}" for k in range(outputs or 1)]
            given = {name: value for name, value in attributes.items() if value is not None}
            self.nodes.append(make_node(op, map(self._name, operands), names, **given))
            return names if outputs else names[0]

        return add

    def _name(self, operand):
        if operand is None or isinstance(operand, str):
            return operand or ""
        array = np.asarray(operand)
        array = array.astype("f4") if array.dtype.kind == "f" else array
        self.constants.append(onnx.numpy_helper.from_array(array, f"c{len(self.constants)}"))
        return self.constants[-1].name

    def weights(self, *shape):
        """Returns quarters, on which float32 makes few rounding errors."""
        return self.rng.integers(-6, 7, shape) / 4

    def dense(self, x, inputs, outputs):
        return self.Gemm(x, self.weights(outputs, inputs), self.weights(outputs), transB=1)

    def model(self, *outputs):
        ends = [make_tensor_value_info(y, 1, None) for y in outputs or self.nodes[-1].output]
        start = make_tensor_value_info("x", 1, self.shape)
        graph = make_graph(self.nodes, "test", [start], ends, self.constants)
        return make_model(graph, opset_imports=[make_opsetid("", self.opset)], ir_version=8)

    def network(self, *outputs):
        return relu.Network._of(from_onnx(self.model(*outputs)))

    def save(self, name="m.onnx"):
        onnx.save(self.model(), name)
        return name

    def check(self, *outputs):
        """Asserts that the outputs have the values and the shapes that ONNX Runtime gives them."""
        outputs = outputs or list(self.nodes[-1].output)
        for name in list(outputs):  # The shapes become values, since zerove's outputs are flat.
            sizes = self.Cast(self.Shape(name), to=1) if self.opset > 8 else np.zeros(0)
            flat = self.Reshape(name, [-1])
            outputs = [*outputs[1:], self.Concat(flat, sizes, axis=0)]
        network, run = self.network(*outputs), runtime(self.model(*outputs))
        for _ in range(2):
            point = self.weights(*[size or 1 for size in self.shape])
            ours = np.array(network.evaluate(point), float)
            np.testing.assert_allclose(ours, np.concatenate(run(point)), rtol=1e-4, atol=1e-4)
        return network


def runtime(model):
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads, options.log_severity_level = 1, 4
    options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
    session = onnxruntime.InferenceSession(model.SerializeToString(), options)
    return lambda point: session.run(None, {"x": np.asarray(point, "f4")})
