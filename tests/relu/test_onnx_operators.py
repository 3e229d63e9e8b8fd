"""Each ONNX operator with random attributes, and random graphs, against ONNX Runtime."""

from math import prod

import numpy as np
import pytest
from onnx.reference import ReferenceEvaluator

from support.onnx_models import Builder

OPSETS = (7, 9, 10, 11, 12, 13, 17, 18, 19, 21, 22)
AUTO_PADS = (None, None, "NOTSET", "VALID", "SAME_UPPER", "SAME_LOWER")


class Case(Builder):
    """A model of a random opset, whose input has a random shape."""

    def __init__(self, seed, least_opset):
        super().__init__((), seed=seed)
        self.opset = self.pick([opset for opset in OPSETS if opset >= least_opset])
        self.shape = (1, *self.sizes(self.pick([1, 2, 3]), 2, 4))

    def pick(self, choices):
        return choices[self.rng.integers(len(choices))]

    def sizes(self, count, low, high):
        return self.rng.integers(low, high + 1, count).tolist()

    def signed(self, axes, rank=None):
        """From opset 11 on, an axis may be counted from the end."""
        rank = rank or len(self.shape)
        return [axis - self.pick([0, rank] if self.opset >= 11 else [0]) for axis in axes]

    def some_axes(self):
        rank = len(self.shape)
        return self.rng.permutation(rank)[: self.pick(range(1, rank + 1))].tolist()

    def listed(self, since, name, values):
        """Gives a list as an input from some opset on, and as an attribute before it."""
        return ([values], {}) if self.opset >= since else ([], {name: values})

    def partner(self):
        """Returns a constant or some data that can be broadcast with the input."""
        shape = [self.pick([1, size]) for size in self.shape][self.pick(range(len(self.shape))) :]
        data = self.Relu(self.Add("x", self.weights(*shape)))
        return self.pick([self.weights(*shape), data, self.ReduceSum(data)])

    def window(self, channels, dilates=True):
        """Makes the input an image, and returns the attributes of a window that fits it."""
        rank, auto_pad = self.pick([1, 2, 2, 3]), self.pick(AUTO_PADS)
        kernel, strides = self.sizes(rank, 1, 3), self.sizes(rank, 1, 3)
        if is_same := str(auto_pad).startswith("SAME"):  # The runtime takes these only so far.
            strides = np.minimum(strides, kernel).tolist()
        self.shape = (1, channels, *self.sizes(rank, 5, 8 - rank))
        pads = [self.pick(range(size)) for size in kernel * 2]
        return {
            "auto_pad": auto_pad,
            "dilations": self.sizes(rank, 1, 2) if dilates and not is_same else None,
            "kernel_shape": kernel,
            "pads": self.pick([pads, pads, None]) if auto_pad in (None, "NOTSET") else None,
            "strides": strides,
        }


def conv(m):
    groups, depth, filters = m.sizes(3, 1, 3)
    window = m.window(groups * depth)
    weight = m.weights(groups * filters, depth, *window["kernel_shape"])
    window["kernel_shape"] = m.pick([window["kernel_shape"], None])
    m.Conv("x", weight, m.pick([m.weights(len(weight)), None]), group=groups, **window)


def conv_transpose(m):
    groups, depth, filters = m.sizes(3, 1, 2)
    window = m.window(groups * depth)
    weight = m.weights(groups * depth, filters, *window["kernel_shape"])
    if window["auto_pad"] in (None, "NOTSET"):
        window["output_padding"] = [m.pick(range(stride)) for stride in window["strides"]]
    if window["pads"] is None and m.pick([0, 1]):
        window["output_shape"] = [n * s - s for n, s in zip(m.shape[2:], window["strides"])]
    m.ConvTranspose(
        "x", weight, m.pick([m.weights(groups * filters), None]), group=groups, **window
    )


def _ceil_mode(m, window):
    return m.pick([0, 1]) if m.opset >= 10 and window["auto_pad"] in (None, "NOTSET") else None


def average_pool(m):
    window = m.window(2, dilates=m.opset >= 19)
    counts = m.pick([None, 0, 1])
    m.AveragePool("x", count_include_pad=counts, ceil_mode=_ceil_mode(m, window), **window)


def max_pool(m):
    window = m.window(2, dilates=m.opset >= 10)
    m.MaxPool("x", ceil_mode=_ceil_mode(m, window), **window)


def global_pool(m):
    m.window(2)
    m.pick([m.GlobalAveragePool, m.GlobalMaxPool])("x")


def reduction(m):
    op = m.pick(["ReduceL1", "ReduceMax", "ReduceMean", "ReduceMin", "ReduceSum"])
    axes = m.pick([m.signed(m.some_axes())] * 3 + [None])
    inputs, given = m.listed(13 if op == "ReduceSum" else 18, "axes", axes)
    given["noop_with_empty_axes"] = m.pick([None, 0, 1]) if inputs else None
    getattr(m, op)("x", *inputs, keepdims=m.pick([None, 0, 1]), **given)


def arithmetic(m):
    operands = ["x", m.partner()]
    m.pick([m.Add, m.Sub])(*operands[:: m.pick([1, -1])])
    m.Div(m.Mul(m.weights(m.shape[-1]), m.Neg(m.nodes[-1].output[0])), m.weights(m.shape[-1]) + 2)


def several_operands(m):
    operands = ["x", *[m.partner() for _ in range(m.pick(range(5)))]]
    m.pick([m.Max, m.Min, m.Sum, m.Mean])(*operands[:: m.pick([1, -1])])


def clip(m):
    low, high = (m.pick([None, float(bound), float(bound)]) for bound in m.weights(2))
    if m.opset >= 11:
        m.Clip("x", low, high)
    else:  # Here the bounds may not cross.
        m.Clip("x", min=low and -abs(low), max=high and abs(high))


def activation(m):
    x = m.Abs(m.Add(m.LeakyRelu("x", alpha=m.pick([None, 0.3, -2.0])), 0.5))
    x = m.PRelu(m.Sub(x, 1.0), m.weights(*m.shape[m.pick(range(len(m.shape))) :]))
    m.HardSigmoid(x, alpha=m.pick([None, 1.5]), beta=m.pick([None, 0.25]))


def batch_norm(m):
    scale, bias, mean, variance = m.weights(4, m.shape[1])
    m.BatchNormalization("x", scale, bias, mean, abs(variance) + 0.5, epsilon=m.pick([None, 0.1]))


def gemm(m):
    (rows, inner, columns), flips = m.sizes(3, 1, 3), m.sizes(2, 0, 1)
    shapes = [(rows, inner)[:: 1 - 2 * flips[0]], (inner, columns)[:: 1 - 2 * flips[1]]]
    side = m.pick([0, 1])
    m.shape = (prod(shapes[side]),)
    factors = [m.Reshape("x", s) if k == side else m.weights(*s) for k, s in enumerate(shapes)]
    bias = m.weights(*m.pick([(), (columns,), (rows, 1), (rows, columns)]))
    bias = m.pick([bias, m.Add(bias, m.ReduceSum(m.Relu("x")))])
    m.Gemm(*factors, bias, transA=flips[0], transB=flips[1], alpha=0.5, beta=m.pick([None, -2.0]))


def mat_mul(m):
    rows, inner, columns = m.sizes(3, 1, 3)
    stacks = [m.pick([(), (), (2,), (1,), (3, 1), (3, 2)]) for _ in range(2)]
    shapes = [(*stacks[0], rows, inner), (*stacks[1], inner, columns)]
    shapes, side = [m.pick([shape, shape, (inner,)]) for shape in shapes], m.pick([0, 1])
    m.shape = (prod(shapes[side]),)
    m.MatMul(*[m.Reshape("x", s) if k == side else m.weights(*s) for k, s in enumerate(shapes)])


def slicing(m):
    axes = m.some_axes()
    starts, ends = ([m.pick([-9, -2, -1, 0, 1, 9]) for _ in axes] for _ in range(2))
    if m.opset < 10:
        part = m.Slice("x", starts=starts, ends=ends, axes=axes)
    else:
        steps = m.pick([None, [m.pick([-2, -1, 1, 2]) for _ in axes]])
        part = m.Slice("x", starts, ends, m.pick([None, m.signed(axes)]), steps)
    return part, m.Neg("x")  # The part may be empty.


def split(m):
    axis = m.pick(range(1, len(m.shape)))
    length, [signed] = m.shape[axis], m.signed([axis])
    if m.pick([0, 1]):
        inputs, given = m.listed(13, "split", [1, length - 1])
        return m.Split("x", *inputs, axis=signed, outputs=2, **given)[::-1]
    if m.opset >= 18:
        return m.Split("x", axis=signed, num_outputs=2, outputs=2)[::-1]
    return m.Split("x", axis=signed, outputs=length)[::-1]


def concat(m):
    parts = ["x", m.Relu("x"), m.weights(*m.shape), m.Abs(m.Sub(m.Relu("x"), 1.0))]
    m.Concat(*[m.pick(parts) for _ in range(3)], "x", axis=m.signed(m.some_axes())[0])


def gather(m):
    axis = m.some_axes()[0]
    indices = m.rng.integers(-m.shape[axis], m.shape[axis], m.pick([(), (3,), (2, 2)]))
    m.Gather("x", indices, axis=m.signed([axis])[0])


def pad(m):
    m.shape = (1, 4, 5)
    mode = m.pick([None, "constant", "edge", "reflect", "wrap"][: 4 + (m.opset >= 19)])
    pads = m.sizes(4, -1 if mode in (None, "constant", "edge") else 0, 2)
    if m.opset >= 18 and m.pick([0, 1]):
        m.Pad("x", pads, 0.75, [-1, 1], mode=mode)
    elif m.opset >= 11:
        m.Pad("x", [0, *pads[:2], 0, *pads[2:]], m.pick([None, 0.75]), mode=mode)
    else:
        m.Pad("x", pads=[0, *pads[:2], 0, *pads[2:]], value=m.pick([None, 0.75]), mode=mode)


def reshaping(m):
    rank = len(m.shape)
    x = m.Transpose("x", perm=m.pick([None, m.rng.permutation(rank).tolist()]))
    inputs, given = m.listed(13, "axes", m.signed([0, 2], rank + 2))
    x = m.Unsqueeze(x, *inputs, **given)
    inputs, given = m.listed(13, "axes", m.pick([None, [2]]))
    squeezed = m.Squeeze(x, *filter(None, inputs), **given)
    return squeezed, m.Reshape(x, [0, 0, -1]), m.Flatten(x, axis=m.signed([2], rank + 2)[0])


def repeating(m):
    tiled = m.Tile("x", m.sizes(len(m.shape), 1, 2))
    return tiled, m.Expand("x", [2, m.pick([1, 3]), *[1] * (len(m.shape) - 1)])


def resize(m):
    m.shape, scales = (1, 2, 2, 3), np.array([1, 1, *m.sizes(2, 1, 3)], float)
    if m.opset < 9:
        m.Upsample("x", scales=scales.tolist())
    elif m.opset < 11:
        (m.Resize if m.opset == 10 else m.Upsample)("x", scales)
    else:
        placing, rounding = m.pick([("asymmetric", "floor"), ("pytorch_half_pixel", None)])
        placing, rounding = m.pick([(placing, rounding), (None, "round_prefer_ceil"), (None, None)])
        sizes = m.pick([[scales], [np.zeros(0), (scales * m.shape).astype(int)]])
        m.Resize(
            "x", np.zeros(0), *sizes, coordinate_transformation_mode=placing, nearest_mode=rounding
        )


def blocks(m):
    m.shape = (1, 8, 2, 4)
    mode = m.pick([None, "DCR", "CRD"]) if m.opset >= 11 else None
    return m.DepthToSpace("x", blocksize=2, mode=mode), m.SpaceToDepth("x", blocksize=2)


def shape_arithmetic(m):
    m.shape = (None, 4, 6)
    sizes = m.Shape(m.Relu("x"))
    rows = m.Div(m.Mul(m.Gather(sizes, [1]), [-3]), [-5])  # Towards zero, 12/5 is 2.
    rows = m.Mod(m.Sub(m.Abs(m.Div(m.Neg(rows), [3])), [-5]), [3])
    rest = m.Div(m.ReduceProd(m.Shape("x", start=1)), rows)
    shape = m.Concat(m.Slice(sizes, [0], [1]), m.Where(m.Equal(rows, [2]), rows, [7]), rest, axis=0)
    steps = m.Cast(m.Range(0, m.Div(m.Size("x"), 2), 1), to=1)
    x = m.Add(m.Reshape("x", shape), m.Sqrt(m.Mul(steps, m.CastLike(3, "x"))))
    m.Where(m.Greater(steps, 4.5), x, m.Max(x, m.ConstantOfShape(shape)))


def comparison(m):
    m.shape = (None, 3, 4)
    compare = m.pick([m.Greater, m.GreaterOrEqual, m.Less, m.LessOrEqual])
    a, b = "x", m.pick([m.weights(4), m.ReduceMean("x"), m.Relu(m.MatMul("x", m.weights(4, 4)))])
    holds = compare(*m.pick([(a, b), (b, a)]))
    slopes = m.Sub(m.weights(3, 1), m.Mul(m.Cast(compare("x", 0.5), to=1), m.weights(4)))
    return m.Where(holds, a, b), m.Mul(m.Sub("x", 0.5), slopes)


def product_of_constants(m):
    m.shape = (1,)
    left, right = m.pick([(3,), (2, 3), (2, 1, 4, 3)]), m.pick([(3,), (3, 2), (5, 3, 1)])
    gemm = m.Gemm(m.weights(3, 2), m.weights(4, 3), m.weights(4), transA=1, transB=1, beta=0.5)
    return m.Mul("x", m.MatMul(m.weights(*left), m.weights(*right))), m.Add("x", gemm)


def any_graph(m):
    """Each step takes any earlier images, so that branches of all depths meet."""
    m.shape, images = (None, 2, 4, 4), ["x"]
    same = {"kernel_shape": [2, 2], "pads": [1, 0, 0, 1]}
    steps = [
        lambda a, b: m.Conv(a, m.weights(2, 2, 2, 2) / 2, m.weights(2), **same),
        lambda a, b: m.Conv(m.Concat(a, b, axis=1), m.weights(2, 2, 1, 1), group=2),
        lambda a, b: m.MaxPool(a, **same),
        lambda a, b: m.AveragePool(a, **same),
        lambda a, b: m.BatchNormalization(a, *m.weights(3, 2), [0.7, 2.0]),
        lambda a, b: m.Add(m.Relu(a), b),
        lambda a, b: m.Sub(m.Clip(a, -0.5, 1.0), m.GlobalMaxPool(b)),
        lambda a, b: m.Min(m.Abs(a), m.Transpose(b, perm=[0, 1, 3, 2])),
        lambda a, b: m.MatMul(m.LeakyRelu(a, alpha=0.25), m.weights(4, 4) / 2),
    ]
    for _ in range(7):
        images.append(m.pick(steps)(images[-1], m.pick(images)))
    m.dense(m.Flatten(images[-1]), 32, 3)


LEAST_OPSETS = {
    **dict.fromkeys([conv, average_pool, max_pool, global_pool, reduction, arithmetic, clip], 7),
    **dict.fromkeys([activation, batch_norm, gemm, mat_mul, slicing, split, concat, gather], 7),
    **dict.fromkeys([pad, reshaping, resize, blocks], 7),
    **dict.fromkeys([several_operands, repeating], 9),
    **dict.fromkeys([conv_transpose, any_graph], 11),
    product_of_constants: 9,
    comparison: 12,
    shape_arithmetic: 17,
}


@pytest.mark.parametrize("seeds", [range(6), pytest.param(range(6, 50), marks=pytest.mark.slow)])
@pytest.mark.parametrize("build", LEAST_OPSETS)
def test_an_operator_as_onnx_runtime_computes_it(build, seeds):
    for seed in seeds:
        case = Case(seed, LEAST_OPSETS[build])
        case.check(*build(case) or ())


@pytest.mark.parametrize("op", ["Conv", "MaxPool", "AveragePool"])
@pytest.mark.parametrize("auto_pad", ["SAME_UPPER", "SAME_LOWER"])
@pytest.mark.parametrize(("stride", "dilation"), [(1, 3), (2, 2), (4, 1)])
def test_same_padding_by_the_formula_in_the_specification(op, auto_pad, stride, dilation):
    """The runtime has no dilated windows here, and no strides that are longer than the kernel."""
    stops = -(-8 // stride)
    total = max((stops - 1) * stride + dilation + 1 - 8, 0)
    pads = [total // 2, total - total // 2][:: 1 if auto_pad == "SAME_UPPER" else -1]
    values = []
    for padding in ({"auto_pad": auto_pad}, {"pads": pads}):
        m = Builder((1, 1, 8))
        weights = [[[[1.0, 10]]]] if op == "Conv" else []
        getattr(m, op)(
            "x", *weights, kernel_shape=[2], strides=[stride], dilations=[dilation], **padding
        )
        values.append(m.network().evaluate([3, -1, 4, 1, -5, 9, 2, 6]))
    assert values[0] == values[1] and len(values[0]) == stops
    [wanted] = ReferenceEvaluator(m.model()).run(
        None, {"x": np.array([[[3, -1, 4, 1, -5, 9, 2, 6]]], "f4")}
    )
    assert values[0] == tuple(wanted.ravel())


def test_opset_6_aligns_a_constant_with_an_axis():
    m = Builder((1, 2, 2), opset=6)
    m.PRelu(m.Sub("x", [1.0, 10], broadcast=1, axis=1), [2.0, 3])
    assert m.network().evaluate([[0, 5], [7, 11]]) == (-2, 4, -9, 1)
