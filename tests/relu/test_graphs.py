"""The neurons and regions of networks that are no plain chains, and what their reader refuses."""

import gzip
import tracemalloc
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import numpy as np
import onnx
import pytest

from support import ext_points, zerove
from support.onnx_models import Builder, runtime
from zerove import InputError, relu
from zerove._models.readers.onnx import from_onnx

BOX = (-2, 2)
FAR = 1000  # A neuron with this much more bias never cuts the box, and so passes its value on.


def same_subdivision(network, layers):
    ours, theirs = (sorted(relu.vertices(x, box=BOX, outputs=True)) for x in (network, layers))
    counts = {relu.count_regions(x, box=BOX, outputs=True) for x in (network, layers)}
    return ours == theirs and len(ours) > 10 and len(counts) == 1


@pytest.mark.parametrize("seed", range(3))
def test_a_skip_does_not_cut(seed):
    m = Builder((None, 2), seed=seed)
    (A, a), (B, b), (C, c) = [(m.weights(*s), m.weights(s[0])) for s in [(4, 2), (2, 4), (3, 2)]]
    first = m.Relu(m.Gemm("x", A, a, transB=1))
    second = m.Add(m.Relu(m.Gemm(first, B, b, transB=1)), "x")
    m.Gemm(second, C, c, transB=1)
    one, zero = np.eye(2), np.zeros
    layers = [
        (np.vstack([A, one]), [*a, FAR, FAR]),
        (np.block([[B, zero((2, 2))], [zero((2, 4)), one]]), [*b, 0, 0]),
        (np.hstack([C, C]), c - FAR * C.sum(axis=1)),
    ]
    assert m.network().widths == (2, 4, 2, 3)
    assert same_subdivision(m.network(), layers)


@pytest.mark.parametrize("seed", range(3))
def test_a_maximum_is_a_tree_of_pairs(seed):
    m = Builder((1, 2), seed=seed)
    W, w = m.weights(5, 2), m.weights(5)
    m.MaxPool(m.Reshape(m.Gemm("x", W, w, transB=1), [1, 1, 5]), kernel_shape=[5])
    pairs = np.array([[1, -1, 0, 0, 0], [0, 0, 1, -1, 0], *np.eye(5)[[1, 3, 4]]])
    layers = [
        (pairs @ W, pairs @ w + [0, 0, FAR, FAR, FAR]),
        ([[1, -1, 1, -1, 0], [0, 1, 0, 1, 0], [0, 0, 0, 0, 1]], [0, 0, 0]),
        ([[1, 1, -1], [0, 0, 1]], [0, 0]),
        ([[1, 1]], [-FAR]),
    ]
    assert m.network().widths == (2, 2, 1, 1, 1)
    assert same_subdivision(m.network(), layers)


def test_a_clip_is_two_neurons_and_an_absolute_value_one():
    m = Builder((1, 2))
    (A, a), (B, b) = (m.weights(3, 2), m.weights(3)), (m.weights(2, 3), m.weights(2))
    clipped = m.Clip(m.Gemm("x", A, a, transB=1), -1.0, 0.5)
    m.Sub(m.ReduceSum(m.Abs(m.Gemm(clipped, B, b, transB=1))), 2.0)
    both, shifted = np.hstack([B, -B]), b - B.sum(axis=1)
    layers = [
        (np.vstack([A, A]), [*(a + 1), *(a - 0.5)]),
        (np.vstack([both, -both]), [*shifted, *-shifted]),
        (np.ones((1, 4)), [-2]),
    ]
    assert m.network().widths == (2, 6, 2, 1)
    assert same_subdivision(m.network(), layers)


@pytest.mark.parametrize("batch", [None, 1, 3])
@pytest.mark.parametrize(
    ("slope", "activation"),
    [
        (0, lambda m, x: m.Where(m.Greater(x, 0.0), x, 0.0)),
        (0, lambda m, x: m.Mul(m.CastLike(m.LessOrEqual(0.0, x), x), x)),
        (0.25, lambda m, x: m.Where(m.Less(x, 0.0), m.Div(x, 4.0), x)),
        (0.25, lambda m, x: m.Mul(x, m.Where(m.Not(m.GreaterOrEqual(x, 0.0)), 0.25, 1.0))),
    ],
)
def test_an_activation_that_is_written_with_a_comparison(slope, activation, batch):
    m = Builder((batch, 2))
    layers = [(m.weights(*shape), m.weights(shape[0])) for shape in [(5, 2), (4, 5), (1, 4)]]
    x = m.Gemm("x", *layers[0], transB=1)
    for layer in layers[1:]:
        x = m.Gemm(activation(m, x), *layer, transB=1)
    plain = relu.Network(layers, activation=f"leaky:{slope}")
    assert m.network().widths == plain.widths and same_subdivision(m.network(), plain)
    assert m.network().evaluate([1, -2]) == plain.evaluate([1, -2])


def test_neurons_are_numbered_by_depth_and_then_as_the_graph_lists_them():
    m = Builder((1, 1))
    deep = m.Relu(m.Sub(m.Clip("x", 1.0, 4.0), 2.0))
    m.Sum(deep, m.Min("x", 7.0), m.Max("x", m.Sub(18.0, "x")))
    done = zerove("relu", m.save(), "--incidence", "--sort", "--format", "csv")
    assert done.stdout.split()[1:] == ["1,h1.1", "2,h2.1", "4,h1.2", "7,h1.3", "9,h1.4"]


def test_a_deep_residual_network_carries_only_its_stream():
    m = Builder((None, 3))
    x = "x"
    for _ in range(20):
        x = m.Add(x, m.Mul(m.dense(m.Relu(m.dense(x, 3, 5)), 5, 3), 1 / 16))
    assert [layer.carried for layer in m.check()._layers] == [3] * 20 + [0]


def convolutional(side):
    m = Builder((None, 1, side, side))
    x = m.Conv("x", m.weights(4, 1, 3, 3), m.weights(4), pads=[1] * 4)
    x = m.Relu(m.BatchNormalization(x, *m.weights(3, 4), [0.3] * 4))
    x = m.Relu(m.Conv(x, m.weights(8, 4, 3, 3), m.weights(8), pads=[1] * 4, strides=[2, 2]))
    m.dense(m.Flatten(m.MaxPool(x, kernel_shape=[2, 2], strides=[2, 2])), side**2 // 2, 3)
    return m


def test_a_large_convolution_stays_sparse():
    m = convolutional(28)
    images = m.weights(3, 1, 28, 28)
    tracemalloc.start()
    try:
        plane = m.network().slice(images)
        values = plane.evaluate([0, 1])
        assert tracemalloc.get_traced_memory()[1] < 2e7  # Its second layer alone is 4e7 if dense.
    finally:
        tracemalloc.stop()
    assert plane.widths == (2, 3136, 1568, 784, 392, 3)
    assert list(values) == pytest.approx(runtime(m.model())(images[2:])[0][0], rel=1e-4)


def test_a_convolutional_network_is_affine_between_its_vertices():
    m = convolutional(4)
    line = m.network().slice(m.rng.normal(size=(2, 4, 4)))
    ends = sorted(t for (t,) in relu.vertices(line, box=(0, 1)))
    assert len(ends) == relu.count_regions(line, box=(0, 1)) + 1 > 25
    for a, b in pairwise(ends):
        left, inner, right = (np.array(line.evaluate([t])) for t in (a, (2 * a + b) / 3, b))
        assert (3 * inner == 2 * left + right).all()


def test_points_come_in_the_models_own_shape():
    m = Builder((None, 3, 2, 4))
    m.dense(m.Flatten("x"), 24, 2)
    network, images = m.network(), m.weights(2, 3, 2, 4)
    first, second = (network.evaluate(image.ravel()) for image in images)
    assert network.evaluate(images[0]) == network.evaluate(images[:1].tolist()) == first != second
    assert (
        network.slice(images).evaluate([1]) == network.slice(list(images)).evaluate([1]) == second
    )
    with pytest.raises(InputError, match=r"shape \(2, 4, 3\), and the model takes \(3, 2, 4\); tr"):
        network.slice(images.transpose(0, 2, 3, 1))
    with pytest.raises(InputError, match="ragged"):
        network.evaluate([[1] * 11, [1] * 13])


def test_the_command_slices_through_images():
    m = convolutional(4)
    images = m.rng.integers(0, 256, (2, 4, 4)).astype("u1")
    np.save("images.npy", images)
    found = ext_points(zerove("relu", m.save(), "--slice", "images.npy", "--box", "0:1").stdout)
    assert found == sorted(relu.vertices(m.network().slice(images.reshape(2, 16)), box=(0, 1)))
    assert len(found) > 10


def test_a_perceptron_as_matlab_exports_it_and_gzipped():
    m = Builder((1, 1, 1, 2), opset=6)
    layers = [(m.weights(*shape), m.weights(shape[0])) for shape in [(5, 2), (4, 5), (1, 4)]]
    x = m.Sub("x", np.zeros((1, 1, 2)), broadcast=1, axis=1)
    x = m.Relu(m.Conv(x, layers[0][0][:, None, None], layers[0][1], pads=[0] * 4))
    x = m.Relu(m.Conv(x, layers[1][0][..., None, None], layers[1][1], kernel_shape=[1, 1]))
    m.Gemm(x, *layers[2], transB=1, broadcast=1)
    Path("M.ONNX.GZ").write_bytes(packed := gzip.compress(m.model().SerializeToString()))
    assert same_subdivision(relu.read("M.ONNX.GZ"), layers)
    Path("m.onnx.gz").write_bytes(packed[:-20])
    with pytest.raises(InputError, match="gzip data is cut short"):
        relu.read("m.onnx.gz")


def test_a_models_own_functions_are_read():
    m = Builder((1, 1))
    m.Twice("x", domain="mine")
    model, body = m.model(), [onnx.helper.make_node("Add", ["a", "a"], ["b"])]
    twice = onnx.helper.make_function("mine", "Twice", ["a"], ["b"], body, model.opset_import)
    model.functions.append(twice)
    model.opset_import.add(domain="mine", version=1)
    onnx.save(model, "m.onnx")
    assert relu.read("m.onnx").evaluate([3]) == (6,)


def test_a_controller_may_scale_its_final_tanh():
    m = Builder((None, 1))
    action = m.Div(m.Mul(-4.0, m.Tanh(m.Sub("x", 3.0))), 2.0)
    assert list(relu.vertices(m.network(), outputs=True)) == [(3,)]
    assert m.network()._final == "Tanh"
    m.Add(action, 1.0)
    with pytest.raises(InputError, match="may move the decision boundary"):
        relu.vertices(m.network(), outputs=True)


def test_several_outputs_are_joined_unless_they_are_the_same():
    m = Builder((None, 2))
    hidden = m.Relu("x")
    value, logits = m.ReduceSum(hidden), m.Neg(hidden)
    assert m.network(value, hidden, logits).evaluate([1, 2]) == (3, -1, -2)
    scores = m.Softmax(logits)
    assert list(relu.vertices(m.network(m.Identity(logits), scores), outputs=True)) == [(0, 0)]
    assert m.network(scores, value).widths == (2, 2, 3)
    with pytest.raises(InputError, match="may move the decision boundary"):
        relu.vertices(m.network(scores, value), outputs=True)


def test_a_fixed_batch_is_read_for_one_sample():
    m = Builder((5, 4, 4, 2))  # Keras puts the channels last.
    x = m.Relu(m.Conv(m.Transpose("x", perm=[0, 3, 1, 2]), m.weights(3, 2, 2, 2)))
    x = m.Reshape(m.Slice(x, [0, 1], [5, 3]), m.Concat(m.Slice(m.Shape(x), [0], [1]), [-1], axis=0))
    m.dense(m.Concat(x, np.ones((5, 1)), m.Reshape("x", [5, 32]), axis=1), 51, 2)
    images, network = m.weights(*m.shape), m.network()
    ours = [network.evaluate(image) for image in images]
    assert np.array(ours, float) == pytest.approx(runtime(m.model())(images)[0])


@pytest.mark.parametrize(
    "mixing",
    [
        lambda m: m.Sub("x", m.ReduceMean("x", [0])),
        lambda m: m.Slice("x", [0], [2]),
        lambda m: m.Slice(m.Unsqueeze("x", [0]), [0], [1], [1]),
        lambda m: m.Gather("x", [0, 0, 0]),
        lambda m: m.Concat("x", m.Relu("x"), axis=0),
        lambda m: m.Reshape(m.Transpose("x"), [3, 2]),
        lambda m: m.MaxPool(m.Unsqueeze("x", [0, 1]), kernel_shape=[2, 1], pads=[1, 0, 0, 0]),
        lambda m: m.Add(m.ReduceSum("x", [1]), m.ReduceMax("x", [1], keepdims=0)),
        lambda m: m.ReduceMax(m.Reshape("x", [1, -1]), [1]),
        lambda m: m.ReduceMax(m.Reshape("x", [2, -1]), [1]),
        lambda m: m.ReduceMax(m.Flatten("x", axis=0), [1]),
    ],
)
def test_a_first_axis_whose_entries_are_mixed_is_no_batch(mixing):
    m = Builder((3, 2))
    mixing(m)
    point = m.weights(3, 2)
    wanted = runtime(m.model())(point)[0].ravel()
    assert list(m.network().evaluate(point)) == pytest.approx(wanted, abs=1e-6)
    assert from_onnx(m.model()).notes == [
        "took all 6 values as one input, since no axis is a batch"
    ]


def test_a_slice_of_one_column_is_not_taken_for_a_whole_batch_of_columns():
    m = Builder((3, 2))
    columns = m.Gemm([[1.0, 2.0]], "x", transB=1)
    m.Sub(columns, m.Slice(columns, [0], [1], [1]))
    with pytest.raises(InputError, match="Slice acts across the batch"):
        m.network()


KERNEL = np.ones((1, 2, 3, 3))


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda m: m.Conv("x", KERNEL[:, :1]), r"Conv has a weight of shape \(1, 1, 3, 3\)"),
        (lambda m: m.Conv("x", "x"), "Conv needs a constant"),
        (lambda m: m.Conv("x", KERNEL, dilations=[2, 2]), "window of 5 for a length of 4"),
        (lambda m: m.Conv("x", KERNEL, strides=[0, 1]), r"strides \[0, 1\]"),
        (lambda m: m.Conv("x", KERNEL * np.inf), "weight of Conv: inf is not finite"),
        (lambda m: m.Conv("x", KERNEL, pads=[1] * 4, auto_pad="VALID"), "both pads and"),
        (lambda m: m.MaxPool("x", kernel_shape=[1, 1], pads=[1] * 4), "only padding"),
        (lambda m: m.Neg(m.MaxPool("x", kernel_shape=[2, 2], outputs=2)[1]), "cannot compute"),
        (
            lambda m: m.MaxPool(
                "x", kernel_shape=[3, 3], strides=[2, 2], ceil_mode=1, auto_pad="VALID"
            ),
            "runtimes disagree",
        ),
        (lambda m: m.Resize("x", None, [1, 1, 2, 2.0], mode="linear"), "operator Resize"),
        (lambda m: m.Resize("x", None, [1, 1, 2, 1.5]), "operator Resize"),
        (lambda m: m.Gather("x", [4], axis=2), "Gather does not fit"),
        (lambda m: m.Concat("x", "x", axis=4), "names axis 4 of a tensor that has 4"),
        (lambda m: m.Where(m.Greater("x", 1.0), "x", 0.0), "Greater: it may make the output jump"),
        (lambda m: m.Where(m.Less("x", 0.0), m.Tile("x", [1] * 4), 1.0), "Less: it may make"),
        (lambda m: m.Where(m.Less("x", 0.0), m.Transpose("x", perm=[0, 1, 3, 2]), 0.0), "jump"),
        (lambda m: m.Cast(m.Greater("x", 0.0), to=1), "Greater: it may make the output jump"),
        (lambda m: m.Sigmoid(m.Cast(m.Greater("x", 0.0), to=1)), "may make the output jump"),
        (lambda m: m.Flatten(m.Greater("x", 0.0)), "Flatten: it takes the result of a comparison"),
        (lambda m: m.And(m.Greater("x", 0.0), m.Less("x", 1.0)), "combines two comparisons"),
        (lambda m: m.MatMul("x", m.MatMul(KERNEL, [1.0, 2])), "multiplies the shapes"),
        (lambda m: m.HardSwish("x"), "unsupported operator HardSwish"),
        (lambda m: m.InstanceNormalization("x", [1.0, 1], [0.0, 0]), "InstanceNormalization"),
    ],
)
def test_what_is_refused(build, cause):
    m = Builder((None, 2, 4, 4))
    build(m)
    with pytest.raises(InputError, match=cause):
        m.network()


def test_an_image_of_open_size_is_refused():
    m = Builder((None, 2, None, None))
    m.Conv("x", KERNEL)
    with pytest.raises(InputError, match="does not say how many values its input has"):
        m.network()


def many_convolutions(m):
    x = "x"
    for _ in range(20):
        x = m.Relu(m.Conv(x, np.ones((16, 16, 3, 3)), pads=[1] * 4))


@pytest.mark.parametrize(
    ("shape", "build", "limit"),
    [
        ((1, 10**12), lambda m: m.Relu("x"), "20,000,000 weights"),
        ((1, 3, 224, 224), lambda m: m.Conv("x", np.ones((64, 3, 7, 7))), "20,000,000 weights"),
        ((1, 16, 32, 32), many_convolutions, "20,000,000 weights"),
        ((1, 1, 300, 300), lambda m: m.MaxPool("x", kernel_shape=[99, 99]), "20,000,000 weights"),
        ((1, 2), lambda m: m.Tile("x", [1, 10**10]), "20,000,000 weights"),
        ((1, 2), lambda m: m.Pad("x", [0, 0, 0, 10**10]), "20,000,000 weights"),
        ((1, 1), lambda m: m.Add("x", m.ConstantOfShape([1, 10**10])), "20,000,000 weights"),
        ((1, 9999), lambda m: m.Sub("x", m.ReduceMean("x")), "20,000,000 weights"),
        ((1, 1_000_001), lambda m: m.Relu("x"), "1,000,000 neurons"),
    ],
)
def test_a_huge_model_is_refused_before_it_is_written_out(shape, build, limit):
    m = Builder(shape)
    build(m)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=f"limit of {limit}"):
            m.network()
        assert tracemalloc.get_traced_memory()[1] < 2e7
    finally:
        tracemalloc.stop()


def test_a_denominator_that_would_fill_the_memory_is_refused():
    m = Builder((1, 2000))
    m.MatMul(m.Div("x", m.rng.uniform(1, 2, 2000)), np.ones((2000, 400)))
    with pytest.raises(InputError, match="limit of 2 GiB; if it divides"):
        m.network()


def test_folding_sparse_maps_is_exact():
    m = Builder((1, 1, 700))
    first, second = (m.rng.normal(size=size).astype("f4") for size in (40, 30))
    first[0], second[0] = 1e-30, 1e20
    x = m.Conv(m.Conv("x", first[None, None]), second[None, None])
    m.AveragePool(m.Sub(x, m.Slice("x", [0], [632], [2])), kernel_shape=[3], strides=[3])
    rational = np.frompyfunc(Fraction, 1, 1)
    point = m.rng.integers(-9, 10, 700).astype(object)
    kernel = np.convolve(*(rational(k.astype(float)) for k in (first, second)))
    wanted = [kernel @ point[k : k + 69] - point[k] for k in range(30)]
    assert m.network().evaluate(point)[:10] == tuple(np.reshape(wanted, (10, 3)).sum(axis=1) / 3)
