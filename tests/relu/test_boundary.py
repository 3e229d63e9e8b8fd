"""The decision boundary behind the last operators of an ONNX model, against its own labels."""

import warnings
from fractions import Fraction
from itertools import pairwise

import numpy as np
import onnx
import pytest
from matplotlib.figure import Figure
from onnx.helper import make_graph, make_model, make_node, make_opsetid, make_tensor_value_info
from onnx.reference import ReferenceEvaluator
from skl2onnx import to_onnx
from sklearn.neural_network import MLPClassifier

from support import files, refused, zerove
from zerove import InputError, relu
from zerove._runs import RunOptions
from zerove.relu import _picture as picture
from zerove.relu._questions import NetworkVertices

# The one hidden neuron is y + 8. Right of −8, the logits are 2y + 2, y + 3 and −y.
WEIGHTS, BIASES = [[2], [1], [-1]], [-14, -5, 8]
FLOATS = {"zero": 0, "half": 0.5, "high": 0.8, "one": 1, "each": [0.5, 0.8]}
WHOLE = {"i0": 0, "i1": 1, "names": [7, 9], "same": [7, 7], "flat": [-1], "pairs": [1, 2, 1]}
ML = {"domain": "ai.onnx.ml"}
SIGMOID, SOFTMAX, ARGMAX = ("Sigmoid", "."), ("Softmax", "."), ("ArgMax", ".", {"axis": 1})
BOTH = [SIGMOID, ("Sub", "one ."), ("Concat", ". t1", {"axis": 1})]


def write(tail, classes, opset=20, inputs=1):
    """Each step is an operator, its inputs and attributes. "." is the step before."""
    nodes = [
        make_node("Gemm", ["y", "W", "b"], ["a"], transB=1),
        make_node("Relu", ["a"], ["h"]),
        make_node("Gemm", ["h", "V", "c"], ["t0"], transB=1),
    ]
    for k, (op, names, *more) in enumerate(tail):
        operands = [f"t{k}" if name == "." else name for name in names.split()]
        nodes.append(make_node(op, operands, [f"t{k + 1}"], **dict(*more)))
    layers = {"W": np.eye(1, inputs), "b": [8], "V": WEIGHTS[:classes], "c": BIASES[:classes]}
    arrays = {name: np.array(x, "f4") for name, x in (FLOATS | layers).items()}
    arrays |= {name: np.array(x) for name, x in WHOLE.items()}
    graph = make_graph(
        nodes,
        "test",
        [make_tensor_value_info("y", 1, (None, inputs))],
        [make_tensor_value_info(f"t{len(tail)}", 0, None)],
        [onnx.numpy_helper.from_array(x, name) for name, x in arrays.items()],
    )
    opsets = [make_opsetid("", opset), make_opsetid("ai.onnx.ml", 1)]
    onnx.save(make_model(graph, opset_imports=opsets), "m.onnx")
    return "m.onnx"


def cuts(model):
    return sorted(y for (y,) in relu.vertices(model, outputs=True) if y != -8)


def changes(model):
    """Returns the whole numbers at which the model's own first output changes."""
    run = ReferenceEvaluator(model).run
    [name] = [given.name for given in onnx.load(model).graph.input]
    labels = [run(None, {name: np.array([[y + 0.5]], "f4")})[0].tolist() for y in range(-6, 6)]
    return [y for y, (left, right) in enumerate(pairwise(labels), -5) if left != right]


@pytest.mark.parametrize(
    ("tail", "classes", "expected"),
    [
        ([SIGMOID, ("Greater", ". half")], 1, [-1]),
        ([SIGMOID, ("Greater", "half ."), ("Cast", ".", {"to": 7}), ("Sub", "i1 .")], 1, [-1]),
        ([SIGMOID, ("Sub", ". half"), ("Greater", ". zero")], 1, [-1]),
        ([SIGMOID, ("Squeeze", "."), ("Greater", ". half")], 1, [-1]),
        ([("Tanh", "."), ("Greater", ". zero")], 1, [-1]),
        ([*BOTH, ARGMAX], 1, [-1]),
        ([SIGMOID, ("Binarizer", ".", {"threshold": 0.5, **ML})], 3, [-3, -1, 0]),
        ([ARGMAX], 2, [1]),
        ([SIGMOID, ARGMAX], 2, [1]),
        ([SOFTMAX, ARGMAX, ("Gather", "names .")], 2, [1]),
        ([("LogSoftmax", "."), ("ArgMax", ".", {"axis": -1, "keepdims": 0})], 2, [1]),
        ([SOFTMAX, ("Gather", ". i1", {"axis": 1}), ("Greater", ". half")], 2, [1]),
        ([SOFTMAX, ("ArrayFeatureExtractor", ". i0", ML), ("Greater", ". half")], 2, [1]),
        ([SOFTMAX, ("Reshape", ". flat"), ("ArgMax", ".")], 2, [1]),
    ],
)
def test_the_cuts_are_where_the_label_changes(tail, classes, expected):
    assert cuts(write(tail, classes)) == expected == changes("m.onnx")


@pytest.mark.parametrize(
    ("tail", "classes", "opset", "expected"),
    [
        ([], 2, 20, [-3, -1]),
        ([SIGMOID], 2, 20, [-3, -1]),
        ([("Tanh", ".")], 1, 20, [-1]),
        (BOTH, 1, 20, [-1]),
        ([SOFTMAX], 2, 20, [1]),
        ([SOFTMAX], 2, 11, [1]),
        ([("LogSoftmax", ".")], 2, 20, [1]),
        ([SOFTMAX, ("Gather", ". i1", {"axis": 1})], 2, 20, [1]),
    ],
)
def test_the_cuts_of_a_model_without_labels(tail, classes, opset, expected):
    assert cuts(write(tail, classes, opset)) == expected


@pytest.mark.parametrize(
    ("tail", "classes", "suspect"),
    [
        ([SIGMOID, ("Greater", ". high")], 1, "Greater"),
        ([SIGMOID, ("Greater", ". zero")], 1, "Greater"),
        ([SIGMOID, ("Greater", ". each")], 2, "Greater"),
        ([("Tanh", "."), ("Greater", ". half")], 1, "Greater"),
        ([("Tanh", "."), ("Sub", "one .")], 1, "Tanh → Sub"),
        ([SIGMOID, ("Binarizer", ".", ML)], 1, "Binarizer"),
        ([SIGMOID, ("Sub", ". high")], 1, "Sigmoid → Sub"),
        ([SIGMOID, ("Cast", ".", {"to": 7})], 1, "Cast"),
        ([SIGMOID, SIGMOID], 1, "Sigmoid"),
        ([SIGMOID, ("Sub", "half ."), ("Concat", ". t1", {"axis": 1}), ARGMAX], 1, "ArgMax"),
        ([SIGMOID, ("Gather", ". i1", {"axis": 1})], 2, "Sigmoid → Gather"),
        ([SOFTMAX], 1, "Softmax"),
        ([("Softmax", ".", {"axis": 0})], 2, "Softmax"),
        ([("ArgMax", ".")], 2, "ArgMax"),
        ([SOFTMAX, ("Greater", ". high")], 2, "Greater"),
        ([SOFTMAX, ("Greater", ". half")], 3, "Greater"),
        ([("LogSoftmax", "."), ("Greater", ". half")], 2, "Greater"),
        ([SOFTMAX, ("Sub", ". each"), ARGMAX], 2, "ArgMax"),
        ([SOFTMAX, ("Gather", ". i1", {"axis": 1})], 3, "Softmax → Gather"),
        ([ARGMAX, ("Gather", "same .")], 2, "Gather"),
        ([ARGMAX, ("ArrayFeatureExtractor", "pairs .", ML)], 3, "ArrayFeatureExtractor"),
        ([ARGMAX, ("Greater", ". i0")], 3, "Greater"),
    ],
)
def test_a_tail_that_moves_the_boundary_leaves_only_the_regions(tail, classes, suspect):
    network = relu.read(write(tail, classes))
    assert relu.count_regions(network) == 2
    for model in (network, network.slice([[0], [1]])):
        with pytest.raises(InputError, match=f"^the {suspect} at the end of the model may move"):
            relu.vertices(model, outputs=True)


@pytest.mark.parametrize("options", ["--outputs", "--plot p.png", "--mesh m.ply"])
def test_the_command_refuses_before_it_writes(options):
    write([SIGMOID, ("Greater", ". high")], 1, inputs=3 if "mesh" in options else 2)
    message = refused("relu", "m.onnx", "-q", "--box", "-9:9", "-o", "v.csv", *options.split())
    assert f"m.onnx: {options.split()[0]} does not work, because the Greater" in message
    assert files() == ["m.onnx"]


def test_a_tail_of_another_domain_is_refused():
    with pytest.raises(InputError, match="Softmax: it is of the domain mine"):
        relu.read(write([("Softmax", ".", {"domain": "mine"})], 2))


def test_more_than_two_classes_have_no_mesh():
    with pytest.raises(InputError, match="one of 3 classes"):
        relu.mesh(write([SOFTMAX], 3, inputs=3), box=(-2, 2))


def test_the_tie_has_a_name_and_a_sign():
    options = ["--outputs", "--incidence", "--sort", "--format", "csv", "--regions", "r.csv"]
    done = zerove("relu", write([SOFTMAX], 2), *options)
    assert done.stdout.split() == ["y1,incidence", "-8,h1.1", "1,tie"]
    signs, _, points = np.loadtxt("r.csv", str, delimiter=",", skiprows=1).T
    by_place = sorted(zip(map(Fraction, points), signs))
    assert [sign for _, sign in by_place] == ["(-+)", "(++)", "(+-)"]  # Class 2 wins left of 1.
    assert relu.read("m.onnx").evaluate([0]) == (2, 3)
    assert cuts(relu.read("m.onnx").slice([[-1], [3]])) == [Fraction(-7, 4), Fraction(1, 2)]


def test_the_mesh_of_two_classes_is_their_tie_and_faces_the_second():
    vertices, triangles = relu.mesh(write([SOFTMAX], 2, inputs=3), box=(-2, 2))
    assert sorted(vertices.tolist()) == [[1, y, z] for y in (-2, 2) for z in (-2, 2)]
    normals = [np.cross(b - a, c - a).tolist() for a, b, c in vertices[triangles]]
    assert normals == [[-16, 0, 0]] * 2


@pytest.mark.parametrize(
    ("tail", "classes", "outputs", "expected"),
    [
        ([SOFTMAX], 2, False, {1}),
        ([SOFTMAX], 2, True, {1}),
        ([SOFTMAX], 3, False, {-1.5, 1}),
        ([SIGMOID], 2, False, {-3, -1}),
        ([], 2, False, {1}),
        ([], 2, True, {-3, -1}),
    ],
)
def test_the_picture_shows_the_models_own_boundary(tail, classes, outputs, expected):
    network = relu.read(write(tail, classes, inputs=2))._perceptron
    axes = picture.draw(NetworkVertices(network, (-4, 4), outputs), Figure, RunOptions())
    segments = axes.collections[1].get_segments()
    assert {x for segment in segments for x, _ in segment} == expected


@pytest.mark.parametrize("zipmap", [True, False])
@pytest.mark.parametrize(("labels", "expected"), [(1, [-1]), (2, [-3, -1])])
def test_the_classifiers_of_scikit_learn(labels, expected, zipmap):
    x = np.array([[0], [1]], "f4")
    with warnings.catch_warnings(action="ignore"):
        model = MLPClassifier([1], max_iter=1).fit(x, ["a", "b"] if labels == 1 else np.eye(2))
        model.coefs_ = [np.ones((1, 1)), np.array(WEIGHTS[:labels], float).T]
        model.intercepts_ = [np.array([8.0]), np.array(BIASES[:labels], float)]
        onnx.save(to_onnx(model, x, options={"zipmap": zipmap}), "m.onnx")
    predicted = model.predict(np.arange(-5.5, 6)[:, None]).tolist()
    assert [y for y, (a, b) in enumerate(pairwise(predicted), -5) if a != b] == expected
    assert cuts("m.onnx") == expected
