"""Reading ONNX graphs, against someone else's evaluation of the same file."""

import warnings
from decimal import Decimal, localcontext
from fractions import Fraction
from pathlib import Path

import numpy as np
import onnx
import pytest
from onnx.helper import make_graph, make_model, make_node, make_opsetid, make_tensor_value_info
from onnx.reference import ReferenceEvaluator
from skl2onnx import to_onnx
from sklearn.neural_network import MLPClassifier, MLPRegressor
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import MaxAbsScaler, MinMaxScaler, StandardScaler

from support import zerove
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
ARRAYS |= {"flat": np.array([-1, 2]), "yes": np.array(True), "no": np.array(False)}
ARRAYS |= {"two": np.array([2]), "channels": np.array([1, 2, 1, 1])}
FLOATS = {
    "zero": 0,
    "zeros": [0, 0, 0],
    "half": 0.5,
    "inf": np.inf,
    "largest": np.finfo(np.float32).max,
    "nan": np.nan,
    "p2": [2, -0.25],
    "p3": [0.5, -4, 2],
    "pcol": [[0.5], [-4], [2]],
    "var": [3.75, 0, 15.75],  # powers of 4, with an ε of 1/4
    "var2": [0.75, 3.75],
    "planes": [[[1]], [[-2]]],
    "stripe": [1, 0.5, -2],
    "tiled": [[1, 2, 3], [1, 2, 3]],
    "untiled": [[1, 2, 3], [3, 2, 1]],
    "W12": RNG.integers(-3, 4, (12, 3)),
}
ARRAYS |= {name: np.array(values, dtype=np.float32) for name, values in FLOATS.items()}


def write_onnx(steps, shape=(None, 2), opset=20, **arrays):
    """Each step is an operator, its inputs and attributes. "." is the step before, "_" absent."""
    nodes = [
        make_node(
            op,
            [{".": f"t{k}", "_": ""}.get(name, name) for name in inputs.split()],
            [f"t{k + 1}"],
            **dict(*more),
        )
        for k, (op, inputs, *more) in enumerate(steps)
    ]
    ends = [[make_tensor_value_info(f"t{k}", 1, s)] for k, s in ((0, shape), (len(steps), None))]
    constants = [onnx.numpy_helper.from_array(x, name) for name, x in (ARRAYS | arrays).items()]
    graph = make_graph(nodes, "test", *ends, constants)
    onnx.save(make_model(graph, opset_imports=[make_opsetid("", opset)]), "m.onnx")
    return "m.onnx"


GEMM, LAST = ("Gemm", ". W b", {"transB": 1}), ("Gemm", ". V c", {"transB": 1})
RELU, NORM = ("Relu", "."), ("BatchNormalization", ". p3 b stripe var", {"epsilon": 0.25})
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
    "the PReLU of keras": (
        [
            GEMM,
            RELU,
            ("Neg", "t1"),
            RELU,
            ("Mul", ". p3"),
            ("Add", "t2 ."),
            ("Neg", "."),
            LAST,
        ],
        (1, 2),
    ),
    "folded constants": (
        [
            ("Constant", "", {"value": onnx.numpy_helper.from_array(ARRAYS["W"].astype(float))}),
            ("Cast", ".", {"to": 1}),
            ("Neg", "."),
            ("Transpose", "."),
            ("MatMul", "t0 ."),
            RELU,
            ("MatMul", ". b"),
        ],
        (1, 2),
    ),
    "ends in relu": ([GEMM, ("Relu", ".")], (1, 2)),
    "standardised": ([("Sub", ". p2"), ("Div", ". p2"), GEMM, RELU, LAST], (1, 2)),
    "constants first": ([GEMM, ("Sub", "b ."), ("Mul", "p3 ."), RELU, LAST], (1, 2)),
    "scalars": ([GEMM, RELU, ("Div", ". half"), ("Sub", "c ."), LAST, ("Mul", ". half")], (1, 2)),
    "scaled columns": ([("Gemm", "W . col"), ("Mul", ". pcol"), ("PRelu", ". pcol")], (2, 1)),
    "scalings alone": ([("Mul", ". p2"), RELU, ("Sub", "p2 ."), RELU, ("Div", ". p2")], (1, 2)),
    "an image": (
        [
            ("Sub", ". planes"),
            ("Div", ". stripe"),
            ("BatchNormalization", ". p2 p2 p2 var2", {"epsilon": 0.25}),
            ("PRelu", ". planes"),
            ("Flatten", "."),
            ("MatMul", ". W12"),
        ],
        (1, 2, 2, 3),
    ),
    "a reshaped constant": (
        [("Reshape", "p2 channels"), ("Mul", "t0 ."), ("Flatten", "."), ("MatMul", ". W12")],
        (1, 2, 2, 3),
    ),
    "an added axis": (
        [GEMM, ("Unsqueeze", ". two"), ("Mul", ". pcol"), NORM, ("Squeeze", ". two"), RELU, LAST],
        (1, 2),
    ),
    "batch norm before": ([GEMM, NORM, RELU, LAST], (1, 2)),
    "batch norm after": ([GEMM, RELU, NORM, LAST], (1, 2)),
    "dropout": ([GEMM, ("Dropout", "."), RELU, ("Dropout", ". half no"), LAST], (1, 2)),
    "prelu": ([GEMM, ("PRelu", ". p3"), ("MatMul", ". U"), ("PRelu", ". half"), LAST], (1, 2)),
    "clip": ([GEMM, ("Clip", ". zero"), LAST], (1, 2)),
    "clip to nothing": ([GEMM, ("Clip", ". zero _"), LAST], (1, 2)),
    "clip to infinity": ([GEMM, ("Clip", ". zero inf"), LAST], (1, 2)),
    "clip to the largest": ([GEMM, ("Clip", ". zero largest"), LAST], (1, 2)),
    "clip by attribute": ([GEMM, ("Clip", ".", {"min": 0.0}), LAST], (1, 2), 10),
    "clip by attributes": ([GEMM, ("Clip", ".", {"min": 0.0, "max": np.inf}), LAST], (1, 2), 10),
    "max": ([GEMM, ("Max", ". zero"), ("MatMul", ". U"), ("Max", "zeros ."), LAST], (1, 2)),
    "max with zeros_like": (
        [GEMM, ("Shape", "."), ("ConstantOfShape", "."), ("Max", "t1 ."), LAST],
        (1, 2),
    ),
    "max with an expanded zero": (
        [GEMM, ("Shape", "."), ("Expand", "zero ."), ("CastLike", ". t1"), ("Max", "t1 ."), LAST],
        (1, 2),
    ),
}


def agrees_with_the_reference(name, shape):
    network, reference = relu.read(name), ReferenceEvaluator(name)
    ours, theirs = [], []
    for point in np.random.default_rng(2).integers(-8, 9, (40, *shape)) / 4:
        [wanted] = reference.run(None, {"t0": point.astype(np.float32)})
        ours += [x for row in point.reshape(-1, network.widths[0]) for x in network.evaluate(row)]
        theirs += wanted.ravel().tolist()
    return ours == theirs and len(set(theirs)) > 2


@pytest.mark.parametrize("name", GRAPHS)
def test_onnx_as_its_reference_evaluates_it(name):
    steps, shape, *opset = GRAPHS[name]
    assert agrees_with_the_reference(write_onnx(steps, shape, *opset), shape)


@pytest.mark.parametrize("declared", [(2, 2), (None, 2), ("n", "d"), None])
def test_a_batch_of_any_declared_shape(declared):
    steps = [("Div", ". p2"), ("Reshape", ". batch"), ("Sub", ". p2"), GEMM, NORM, RELU, LAST]
    batch = np.array([2 if declared == (2, 2) else 0, -1])
    assert agrees_with_the_reference(write_onnx(steps, declared, batch=batch), (2, 2))


def test_a_constant_may_repeat_over_a_fixed_batch_but_not_vary():
    assert agrees_with_the_reference(write_onnx([GEMM, ("Mul", ". tiled")], (2, 2)), (2, 2))
    with pytest.raises(ValueError, match="across the batch"):
        relu.read(write_onnx([GEMM, ("Mul", ". untiled")], (2, 2)))


def test_folding_is_exact_where_floats_are_not():
    rng = np.random.default_rng(3)
    shapes = {"m": 2, "s": 2, "A": (2, 5), "t": 5, "B": (5, 4)}
    arrays = {name: rng.normal(size=shape).astype(np.float32) for name, shape in shapes.items()}
    steps = [("Sub", ". m"), ("Div", ". s"), ("MatMul", ". A"), ("Div", ". t"), ("MatMul", ". B")]
    network = relu.read(write_onnx(steps, **arrays))
    rational = np.frompyfunc(Fraction, 1, 1)
    m, s, A, t, B = (rational(array.astype(float)) for array in arrays.values())
    for point in POINTS:
        assert network.evaluate(point) == tuple((rational(point) - m) / s @ A / t @ B)


@pytest.mark.parametrize("bits", range(1, 10))
def test_folding_the_largest_entries_of_each_length(bits):
    A = np.full((2, 7), 2**bits - 1, "f4")
    B = np.array([[-255, 255, 0]] * 7, "f4")
    network = relu.read(write_onnx([("MatMul", ". A"), ("MatMul", ". B")], A=A, B=B))
    assert network.evaluate([1, 2]) == tuple(np.array([1, 2]) @ A @ B)


def test_weights_in_a_second_file():
    model = onnx.load(write_onnx([GEMM, RELU, LAST]))
    onnx.save(model, "m.onnx", save_as_external_data=True, location="m.onnx.data", size_threshold=0)
    assert agrees_with_the_reference("m.onnx", (1, 2))
    assert relu.read("m.onnx").slice([[0, 0], [1, 1]])._files == ("m.onnx", "m.onnx.data")
    Path("m.onnx.data").unlink()
    with pytest.raises(ValueError, match=r"m\.onnx\.data"):
        relu.read("m.onnx")


def test_every_file_of_weights_is_recorded_beside_its_model():
    model = onnx.load(write_onnx(GRAPHS["folded constants"][0]))
    Path("folder").mkdir()
    apart = {"all_tensors_to_one_file": False, "size_threshold": 0, "convert_attribute": True}
    onnx.save(model, "folder/m.onnx", save_as_external_data=True, **apart)
    assert sorted(relu.read("folder/m.onnx")._files) == sorted(map(str, Path("folder").iterdir()))


def test_weights_outside_the_models_folder_are_not_read():
    model = onnx.load(write_onnx([GEMM]))
    onnx.save(model, "m.onnx", save_as_external_data=True, location="m.data", size_threshold=0)
    for tensor in model.graph.initializer:
        tensor.external_data[0].value = "../m.data"
    Path("folder").mkdir()
    Path("folder/m.onnx").write_bytes(model.SerializeToString())
    with pytest.raises(ValueError, match="outside"):
        relu.read("folder/m.onnx")


def test_a_batch_norm_rounds_its_factor_to_the_nearest_double():
    rng, n = np.random.default_rng(4), 300
    scale, variance = rng.normal(size=n).astype("f4"), (10 ** rng.uniform(-9, 9, n)).astype("f4")
    scale[0] = 0
    steps = [("BatchNormalization", ". s z z v")]
    network = relu.read(write_onnx(steps, (1, n), s=scale, z=np.zeros(n, "f4"), v=variance))
    with localcontext(prec=100):
        epsilon = Decimal(float(np.float32(1e-5)))
        pairs = zip(scale.tolist(), variance.tolist())
        wanted = [float(Decimal(s) / (Decimal(v) + epsilon).sqrt()) for s, v in pairs]
    assert network.evaluate([1] * n) == tuple(wanted)
    [reference] = ReferenceEvaluator("m.onnx").run(None, {"t0": np.ones((1, n), "f4")})
    assert reference[0] == pytest.approx(wanted, rel=1e-6)


def test_the_rounding_is_noted_once_and_only_if_it_happened():
    rounded = ("BatchNormalization", ". p3 b b var")
    assert zerove("relu", write_onnx([GEMM, rounded, rounded])).stderr.count("rounded") == 1
    assert "rounded" not in zerove("relu", write_onnx([GEMM, NORM])).stderr


def test_each_neuron_of_a_prelu_bends_the_next_layer_by_its_own_slope():
    """The second layer is prelu(y1) + prelu(y2) + 1, with the slopes 1/2 and 1/4."""
    arrays = {"s": [0.5, 0.25], "A": [[1], [1]], "one": 1}
    steps = [("PRelu", ". s"), ("MatMul", ". A"), ("Add", ". one"), RELU]
    name = write_onnx(steps, **{key: np.array(x, "f4") for key, x in arrays.items()})
    assert sorted(relu.vertices(name)) == [(-2, 0), (0, -4), (0, 0)]


@pytest.mark.parametrize("step", [NORM, ("Dropout", ".")])
def test_old_graphs_train_unless_they_say_otherwise(step):
    op, inputs, *more = step
    with pytest.raises(ValueError, match="training mode"):
        relu.read(write_onnx([("MatMul", ". Wt"), step], opset=6))
    steps = [("MatMul", ". Wt"), (op, inputs, dict(*more, is_test=1))]
    old = relu.read(write_onnx(steps, opset=6))
    assert old.evaluate([1, 2]) == relu.read(write_onnx([steps[0], step])).evaluate([1, 2])


def test_a_batch_norm_that_gives_statistics_is_training():
    model = onnx.load(write_onnx([GEMM, NORM], opset=9))
    model.graph.node[1].output.extend(["mean", "variance", "saved_mean", "saved_variance"])
    onnx.save(model, "m.onnx")
    with pytest.raises(ValueError, match="training mode"):
        relu.read("m.onnx")


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ([GEMM, ("Tanh", "."), LAST], "unsupported operator Tanh"),
        ([GEMM, ("Sigmoid", "."), LAST], "unsupported operator Sigmoid"),
        ([GEMM, ("Cast", ".", {"to": 7}), LAST], "Cast"),
        ([GEMM, ("Sigmoid", "."), ("Mul", ". t1")], "unsupported operator Sigmoid before Mul"),
        ([GEMM, ("Gelu", "."), LAST], "unsupported operator Gelu$"),
        ([GEMM, ("Sqrt", "."), LAST], "unsupported operator Sqrt$"),
        ([GEMM, ("Relu", "."), GEMM], "takes 2 inputs, and is given 3"),
        ([LAST], "takes 3 inputs, and is given 2"),
        ([GEMM, ("Relu", "."), ("Gemm", ". Vt", {"transA": 1})], "across the batch"),
        ([GEMM, ("Add", ". W")], r"shape \(3, 2\) for 3 values"),
        ([GEMM, ("Add", ". col")], "across the batch"),
        ([("Sub", ". planes"), GEMM], "across the batch"),
        ([GEMM, ("PRelu", ". p2")], r"PRelu has a constant of shape \(2,\)"),
        ([GEMM, ("PRelu", "p3 .")], "PRelu: it takes the data as a parameter"),
        ([GEMM, ("Gemm", "V U .")], "Gemm: it takes the data as its bias"),
        ([GEMM, ("Mul", ". .")], "Mul: it multiplies the data by data"),
        ([GEMM, ("Mul", ". nan")], "Mul: nan is not finite"),
        ([GEMM, ("Div", "p3 .")], "Div: it divides by the data"),
        ([GEMM, ("Div", ". var")], "Div divides by zero"),
        ([("Div", ". two"), GEMM], "Div: it divides integers"),
        ([GEMM, ("Clip", ". nan")], "Clip: nan is not finite"),
        ([GEMM, ("Clip", ". .")], "Clip needs a constant"),
        ([GEMM, ("Shape", ".")], "no output of the graph is a piecewise linear function"),
        ([GEMM, ("Reshape", ". flat")], r"cannot give the shape \[-1, 2\] to 3 values"),
        ([("LeakyRelu", "Wt"), ("MatMul", "t0 .")], "LeakyRelu: it acts on constants alone"),
        ([GEMM, ("Dropout", ". half yes")], "Dropout: it is in training mode"),
        ([GEMM, (*NORM[:2], {"training_mode": 1})], "BatchNormalization: it is in training mode"),
        ([GEMM, (NORM[0], ". b b b p3")], "not positive"),
        ([GEMM, (NORM[0], ". b b b var2")], "have the shapes"),
        ([GEMM, ("Relu", ".", {"domain": "mine"})], "Relu: it is of the domain mine"),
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


@pytest.mark.parametrize("is_raw", [False, True])
def test_bfloat16_is_read_from_its_bits(is_raw):
    bits = np.array([0x3F80, 0xBF00, 0x4049], dtype="<u2")
    model = onnx.load(write_onnx([("MatMul", ". half16")], shape=(1, 1)))
    stored = {"raw_data": bits.tobytes()} if is_raw else {"int32_data": bits.tolist()}
    model.graph.initializer.add(name="half16", data_type=16, dims=[1, 3], **stored)
    onnx.save(model, "m.onnx")
    assert relu.read("m.onnx").evaluate([1]) == (1, Fraction(-1, 2), Fraction(201, 64))


@pytest.mark.parametrize("scaler", [StandardScaler(), MinMaxScaler(), MaxAbsScaler()], ids=str)
@pytest.mark.filterwarnings("ignore:Stochastic Optimizer")
def test_a_scaler_of_scikit_learn(scaler):
    points = POINTS.astype(np.float32) * [3, 1] + [5, -2]
    pipeline = make_pipeline(
        scaler, MLPRegressor(hidden_layer_sizes=[4], max_iter=5, random_state=0)
    )
    pipeline.fit(points, points[:, 0])
    onnx.save(to_onnx(pipeline, points[:1].astype(np.float32)), "m.onnx")
    ours = [float(relu.read("m.onnx").evaluate(point)[0]) for point in points]
    assert np.allclose(ours, pipeline.predict(points), atol=1e-5)


def test_extra_inputs_are_named():
    model = onnx.load(write_onnx([("Sub", ". mean"), GEMM]))
    model.graph.input.append(make_tensor_value_info("mean", 1, [1, 2]))
    onnx.save(model, "m.onnx")
    with pytest.raises(ValueError, match="besides 't0' it takes 'mean'"):
        relu.read("m.onnx")
