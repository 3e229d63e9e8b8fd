"""Reading networks. Each reader is checked against someone else's evaluation of the same file."""

import json
import pickle
import struct
import warnings
from fractions import Fraction
from pathlib import Path

import numpy as np
import onnx
import pytest
from onnx.helper import make_graph, make_model, make_node, make_tensor_value_info
from onnx.reference import ReferenceEvaluator
from safetensors.numpy import save_file
from skl2onnx import to_onnx
from sklearn.neural_network import MLPClassifier, MLPRegressor

from support import files, zerove
from zerove import relu

RNG = np.random.default_rng(0)
POINTS = RNG.integers(-8, 9, (40, 2)) / 4
# Small integers, so that the reference's floating point is exact.
SHAPES = {
    "W": (3, 2),
    "Wt": (2, 3),
    "V": (1, 3),
    "Vt": (3, 1),
    "U": (3, 3),
    "b": (3,),
    "c": (1,),
    "col": (3, 1),
}
ARRAYS = {name: RNG.integers(-3, 4, shape).astype(np.float32) for name, shape in SHAPES.items()}
ARRAYS["flat"] = np.array([-1, 2])


def write_onnx(steps, shape=(None, 2)):
    """Each step is an operator, its inputs with "." for the step before, and attributes."""
    nodes = [
        make_node(
            op,
            [f"t{k}" if name == "." else name for name in inputs.split()],
            [f"t{k + 1}"],
            **dict(*more),
        )
        for k, (op, inputs, *more) in enumerate(steps)
    ]
    ends = [[make_tensor_value_info(f"t{k}", 1, s)] for k, s in ((0, shape), (len(steps), None))]
    constants = [onnx.numpy_helper.from_array(array, name) for name, array in ARRAYS.items()]
    onnx.save(make_model(make_graph(nodes, "test", *ends, constants)), "m.onnx")
    return "m.onnx"


GEMM, LAST = ("Gemm", ". W b", {"transB": 1}), ("Gemm", ". V c", {"transB": 1})
GRAPHS = {
    "pytorch": ([("Flatten", "."), GEMM, ("Relu", "."), LAST], (1, 1, 2)),
    "keras": (
        [
            ("MatMul", ". Wt"),
            ("Add", "b ."),
            ("LeakyRelu", ".", {"alpha": 0.25}),
            ("MatMul", ". Vt"),
        ],
        (1, 2),
    ),
    "attributes": (
        [("Gemm", ". Wt b", {"transA": 1, "alpha": 0.5, "beta": -2.0}), ("Relu", "."), LAST],
        (2, 1),
    ),
    "columns": ([("Gemm", "W . col"), ("Relu", "."), ("Gemm", "Vt .", {"transA": 1})], (2, 1)),
    "harmless": (
        [
            ("Cast", ".", {"to": 1}),
            ("Reshape", ". flat"),
            GEMM,
            ("Identity", "."),
            ("Relu", "."),
            LAST,
        ],
        (2,),
    ),
    "linear in a row": (
        [("Add", ". c"), GEMM, ("MatMul", ". U"), ("Add", ". c"), ("Relu", "."), LAST],
        (1, 2),
    ),
    "ends in relu": ([GEMM, ("Relu", ".")], (1, 2)),
}


@pytest.mark.parametrize("name", GRAPHS)
def test_onnx_as_its_reference_evaluates_it(name):
    steps, shape = GRAPHS[name]
    network, reference = relu.read(write_onnx(steps, shape)), ReferenceEvaluator("m.onnx")
    for point in POINTS:
        [wanted] = reference.run(None, {"t0": point.astype(np.float32).reshape(shape)})
        assert network.evaluate(point) == tuple(wanted.ravel().tolist())


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ([GEMM, ("Tanh", "."), LAST], "unsupported operator Tanh"),
        ([GEMM, ("Sigmoid", "."), LAST], "unsupported operator Sigmoid"),
        ([GEMM, ("Cast", ".", {"to": 7}), LAST], "Cast"),
        ([GEMM, ("Relu", "."), ("Add", ". t1"), LAST], "branches"),
        ([GEMM, ("Relu", "."), GEMM], "takes 2 inputs, and is given 3"),
        ([LAST], "takes 3 inputs, and is given 2"),
        ([GEMM, ("Relu", "."), ("Gemm", ". Vt", {"transA": 1})], "across the batch"),
        ([GEMM, ("Add", ". W")], r"adds shape \(3, 2\)"),
        ([GEMM, ("Add", ". col")], "across the batch"),
    ],
)
def test_other_graphs_are_refused_by_name(steps, cause):
    with pytest.raises(ValueError, match=cause):
        relu.read(write_onnx(steps))


def test_nodes_beyond_the_declared_output_are_ignored():
    model = onnx.load(write_onnx([GEMM, ("Relu", "."), LAST]))
    model.graph.output[0].name = "t1"
    onnx.save(model, "m.onnx")
    assert relu.read("m.onnx").widths == (2, 3)


@pytest.mark.parametrize("classes", [0, 2, 3])
def test_a_network_trained_by_scikit_learn(classes):
    x = np.random.default_rng(1).uniform(-2, 2, (300, 2))
    radius = np.hypot(*x.T)
    model = (MLPClassifier if classes else MLPRegressor)(
        hidden_layer_sizes=(8, 6), solver="lbfgs", random_state=0, max_iter=60
    )
    with warnings.catch_warnings(action="ignore"):
        model.fit(x, np.minimum(radius.astype(int), classes - 1) if classes else radius)
    # On this grid of weights and points, every float32 operation is exact.
    model.coefs_ = [np.round(w * 8) / 8 for w in model.coefs_]
    model.intercepts_ = [np.round(b * 8) / 8 for b in model.intercepts_]
    onnx.save(to_onnx(model, x[:1].astype(np.float32)), "m.onnx")

    outputs = np.array([relu.read("m.onnx").evaluate(point) for point in POINTS])
    ours = {0: outputs[:, 0], 2: outputs[:, 0] > 0, 3: outputs.argmax(axis=1)}[classes]
    assert ours.tolist() == model.predict(POINTS).tolist()
    assert len(set(ours.tolist())) >= max(classes, 2)


@pytest.mark.parametrize("name", ["m.npz", "m.safetensors"])
@pytest.mark.parametrize(
    "order", [("net.2", "net.10", "net.11"), ("fc1", "fc2", "head"), ("body.0", "body.2", "head.1")]
)
def test_named_arrays_are_put_in_order(name, order):
    W, U, V, b = (ARRAYS[key] for key in "WUVb")
    tensors = {f"{layer}.weight": w for layer, w in zip(order[::-1], (V, U, W))} | {
        f"{order[0]}.bias": b
    }
    np.savez(name, **tensors) if name.endswith("npz") else save_file(tensors, name)
    network = relu.read(name)
    for point in POINTS:
        assert network.evaluate(point) == tuple(V @ np.maximum(U @ np.maximum(W @ point + b, 0), 0))


def test_bfloat16_and_lists_are_taken_exactly():
    header = json.dumps(
        {"0.weight": {"dtype": "BF16", "shape": [1, 1], "data_offsets": [0, 2]}}
    ).encode()
    Path("m.safetensors").write_bytes(struct.pack("<Q", len(header)) + header + b"\xcd\x3d")
    assert relu.read("m.safetensors").evaluate([1]) == (Fraction(205, 2048),)
    assert relu.Network([[[0.1, 2**70 + 1]], ["1/3"]]).evaluate([1, 1]) == (
        Fraction(0.1) + 2**70 + Fraction(4, 3),
    )


@pytest.mark.parametrize(
    ("tensors", "cause"),
    [
        ({"0.weight": np.eye(2), "1.weight": np.eye(3)}, "1 takes 3 inputs, and 0 gives 2"),
        ({"0.weight": np.eye(2), "0.bias": np.ones(3)}, "bias of shape"),
        ({"0.weight": np.eye(2), "1.running_mean": np.ones(2)}, "1.running_mean"),
        ({"0.weight": np.ones((1, 1, 3, 3))}, "not out × in"),
        ({"a.weight": np.eye(2), "b.weight": np.eye(2)}, "one order"),
        ({"0.weight": np.full((2, 2), np.nan), "1.weight": np.eye(2)}, "not finite"),
        (dict.fromkeys(["f.0.weight", "f.2.weight", "c.1.weight"], np.eye(2)), "one order"),
        ({}, "no layers"),
    ],
)
def test_bad_arrays_are_named(tensors, cause):
    np.savez("m.npz", **tensors)
    with pytest.raises(ValueError, match=cause):
        relu.vertices("m.npz")


@pytest.mark.parametrize("name", ["m.onnx", "m.npz", "m.safetensors", "m.h5"])
def test_a_file_that_is_no_model(name):
    Path(name).write_bytes(b"\xff" * 50)
    with pytest.raises(ValueError, match=name):
        relu.read(name)


class Trap:
    def __reduce__(self):
        return Path.touch, (Path("unpickled"),)


def test_nothing_is_unpickled():
    Path("m.pt").write_bytes(pickle.dumps(Trap()))
    np.savez("m.npz", **{"0.weight": np.array([[Trap()]])})
    assert "save_file(model.state_dict()" in zerove("relu", "m.pt", code=2).stderr
    assert "pickle" in zerove("relu", "m.npz", code=2).stderr
    assert files() == ["m.npz", "m.pt"]
