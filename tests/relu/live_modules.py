"""Live PyTorch modules. `make torch` runs these tests, and `make test` does not."""

import copy
import re
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
import torch
from torch import nn
from torch.nn import functional
from torch.nn.utils import parametrizations, prune

from zerove import InputError, relu

GUIDE = Path(__file__).parents[2] / "docs" / "guides" / "networks.md"


class Formula(nn.Module):
    """Computes `formula(x, *layers)`."""

    def __init__(self, formula, *layers):
        super().__init__()
        self.formula, self.layers = formula, nn.ModuleList(layers)

    def forward(self, x):
        return self.formula(x, *self.layers)


def in_eighths(module):
    """Gives a module weights with which doubles compute exactly, unless it takes means."""
    generator = torch.Generator().manual_seed(0)
    for tensor in module.double().parameters():
        tensor.data = torch.randint(-8, 9, tensor.shape, generator=generator).double() / 8
    return module


def dense(*widths, activation=nn.ReLU):
    layers = [x for pair in pairwise(widths) for x in (nn.Linear(*pair), activation())]
    return nn.Sequential(*layers[:-1])


def residual(x, first, second):
    y = second(functional.relu(first(x), inplace=True))
    y += x
    return y.relu_().sum(1)


def overwrites_a_view(x, layer):
    y = layer(x)
    view = y[:, 1:]
    y[:, :2].abs_()
    y[:, 3] = 0.5
    z = torch.empty(1, 4, dtype=x.dtype)
    z[:, :3], z[:, 3] = view, x[:, 0]
    return z.t().flip(0).t()


def logs_an_unknown_operator(x, layer):
    y = layer(x).relu()
    layer.norm = y.norm().exp()
    return y


def zeroes_the_negative(x, layer):
    y = layer(x)
    y[y < 0] = 0
    return y


def blends_by_a_mask(x, first, second):
    mask = (first(x) > 0).double()
    return mask * first(x) + (1 - mask) * 0.25 * first(x) + second(x) * ~(second(x) >= 0)


def goes_through_numpy(x):
    array = np.zeros((1, 3), "f4")
    torch.from_numpy(array)[:, :2] = x
    return x + torch.from_numpy(array[:, 1:])


def images(*layers):
    return nn.Sequential(nn.Conv2d(2, 4, 2), nn.ReLU(), *layers, nn.Flatten()), (2, 6, 7)


def vectors(formula):
    return Formula(formula, nn.Linear(3, 4), nn.Linear(3, 4)), None


EXACT = {
    "dense": (dense(3, 5, 4, 2), None),
    "leaky": (dense(3, 4, 2, activation=lambda: nn.LeakyReLU(0.25, inplace=True)), None),
    "prelu": (dense(3, 4, 2, activation=lambda: nn.PReLU(4)), None),
    "rrelu": (dense(3, 4, 2, activation=lambda: nn.RReLU(0.25, 0.5)), None),
    "relu6": (dense(3, 4, 2, activation=nn.ReLU6), None),
    "hardtanh": (dense(3, 4, 2, activation=nn.Hardtanh), None),
    "dropout": (nn.Sequential(nn.Flatten(), nn.Dropout(), dense(6, 3, 1)), (2, 3)),
    "sequence": (dense(3, 4, 2), (5, 3)),
    "residual": (Formula(residual, nn.Linear(3, 5), nn.Linear(5, 3)), None),
    "views": (Formula(overwrites_a_view, nn.Linear(3, 4)), None),
    "logging": (Formula(logs_an_unknown_operator, nn.Linear(3, 4)), None),
    "branches": vectors(lambda x, f, g: torch.cat([f(x).abs(), 1 - g(x) / 4, -x], 1)),
    "maxout": vectors(lambda x, f, g: torch.max(f(x), g(x)).min(1).values),
    "stack": vectors(lambda x, f, g: torch.stack([f(x), g(x)], 2).amax(2)[:, [3, 0]]),
    "clamps": vectors(lambda x, f, g: f(x).clamp(min=g(x)).add(g(x).clamp(max=1), alpha=2)),
    "chunks": vectors(lambda x, f, g: torch.sub(*f(x).relu().roll(1, 1).chunk(2, 1))),
    "where": vectors(lambda x, f, g: torch.where(f(x) > 0, f(x), f(x) / 4)),
    "larger": vectors(lambda x, f, g: torch.where(f(x) <= g(x), g(x), f(x))),
    "fixed choice": vectors(lambda x, f, g: torch.where(f.bias > 0, f(x), 0.1)),
    "mask": vectors(lambda x, f, g: f(x) * (f(x) > 0)),
    "masks": vectors(blends_by_a_mask),
    "masked fill": vectors(lambda x, f, g: f(x).masked_fill(f(x) > 0.1, 0.1)),
    "fixed fill": vectors(lambda x, f, g: f(x).masked_fill(f.bias > 0, 0.1)),
    "assignment": (Formula(zeroes_the_negative, nn.Linear(3, 4)), None),
    "threshold": (dense(3, 4, 2, activation=lambda: nn.Threshold(0.5, 0.5)), None),
    "conv": images(nn.Conv2d(4, 2, (2, 3), (2, 1), (1, 2), (1, 2), groups=2, bias=False)),
    "same": images(nn.Conv2d(4, 1, 3, padding="same", padding_mode="reflect")),
    "circular": images(nn.Conv2d(4, 1, 3, padding=1, padding_mode="circular")),
    "transposed": images(nn.ConvTranspose2d(4, 1, 2, 2, 1, output_padding=1)),
    "max pool": images(nn.MaxPool2d(3, 2, 1, ceil_mode=True)),
    "dilated pool": images(nn.MaxPool2d((2, 2), dilation=2)),
    "average pool": images(nn.AvgPool2d(2, padding=1, count_include_pad=False, ceil_mode=True)),
    "adaptive max": images(nn.AdaptiveMaxPool2d((2, 4))),
    "upsampling": images(nn.Upsample(scale_factor=2), nn.ConstantPad2d((1, 0, 0, 2), 0.5)),
    "shuffle": images(nn.PixelShuffle(2)),
    "signal": (nn.Sequential(nn.Conv1d(2, 3, 3, 2, 1), nn.MaxPool1d(2), nn.AvgPool1d(2)), (2, 9)),
}
ROUNDED = {
    "batch norm": images(nn.BatchNorm2d(4), nn.ReLU()),
    "plain batch norm": (nn.Sequential(nn.Linear(3, 4), nn.BatchNorm1d(4, affine=False)), None),
    "mean": images(nn.AdaptiveAvgPool2d(1)),
    "adaptive mean": images(nn.AdaptiveAvgPool2d((3, 4))),
    "hard sigmoid": (dense(3, 4, 2, activation=nn.Hardsigmoid), None),
    "weight norm": (nn.Sequential(parametrizations.weight_norm(nn.Linear(3, 4)), nn.ReLU()), None),
}


@pytest.mark.parametrize("name", EXACT | ROUNDED)
def test_the_network_has_the_modules_values(name):
    module, shape = (EXACT | ROUNDED)[name]
    module, random = in_eighths(module), np.random.default_rng(0)
    module(torch.rand(4, *shape or [3]).double()) if "batch norm" in name else None
    network = relu.Network(module, input_shape=shape)
    module.eval()
    for _ in range(4):
        x = random.integers(-24, 25, shape or 3) / 8
        wanted = module(torch.tensor(x)[None]).flatten().tolist()
        found = [float(y) for y in network.evaluate(x.ravel())]
        assert found == (wanted if name in EXACT else pytest.approx(wanted, rel=1e-12))


@pytest.mark.parametrize("dtype", [torch.float32, torch.float64, torch.bfloat16])
def test_a_module_has_the_vertices_of_its_weights(dtype):
    torch.manual_seed(1)
    module = dense(2, 6, 6, 1).to(dtype)
    wanted = list(relu.vertices(module.state_dict(), activation="relu", box=(-2, 2)))
    assert len(wanted) > 20 and list(relu.vertices(module, box=(-2, 2))) == wanted
    with torch.inference_mode(), torch.autocast("cpu"):
        assert list(relu.vertices(module, box=(-2, 2))) == wanted


@pytest.mark.parametrize("dtype", [torch.float32, torch.float64, torch.bfloat16])
@pytest.mark.parametrize("layout", [None, torch.contiguous_format, torch.channels_last])
def test_an_upsampling_picks_the_entries_that_it_picks_in_its_own_precision(dtype, layout):
    def upsampled(x):  # Entry 41 of 82 lies on the border between the two that are given.
        if layout is None:
            return functional.interpolate(x.to(dtype).flatten(2), 82)
        return functional.interpolate(x.to(dtype).contiguous(memory_format=layout), (47, 82))

    x = torch.arange(8.0).view(1, 4, 1, 2)
    network = relu.Network(Formula(upsampled), input_shape=(4, 1, 2))
    assert list(network.evaluate(range(8))) == upsampled(x).flatten().tolist()


def test_a_module_in_training_is_left_as_it_was():
    module = nn.Sequential(nn.Linear(2, 5), nn.BatchNorm1d(5), nn.ReLU(), nn.Dropout())
    module.append(prune.l1_unstructured(nn.Linear(5, 1), "weight", 0.4))
    module[3].eval()
    module.kept = {"outputs": [module(torch.randn(8, 2))]}
    module.kept["outputs"][0].sum().backward()

    def state():
        tensors = [*module.state_dict().values(), *(x.grad for x in module.parameters())]
        tensors += [torch.get_rng_state(), module[4].weight]
        flags = [x.training for x in module.modules()], module[4].weight.requires_grad
        return [x.tolist() for x in tensors], flags

    before = state()
    assert relu.count_regions(module) == 16  # Five lines in general position.
    assert state() == before


def test_a_lambda_that_calls_the_original_layers_does_not_train_them():
    inner = nn.Sequential(nn.Conv1d(1, 2, 1), nn.BatchNorm1d(2), nn.Dropout(), nn.ReLU())
    module = Formula(lambda x, _: inner(x), inner)
    assert relu.Network(module, input_shape=(1, 3)).widths == (3, 6, 6)
    assert inner[1].num_batches_tracked == 0 and all(x.training for x in module.modules())


def test_a_constant_keeps_the_precision_of_the_result():
    module = Formula(lambda x: x * torch.tensor([0.1], dtype=torch.float64))
    assert relu.Network(module, input_shape=1).evaluate([1]) == (0.1,)


@pytest.mark.filterwarnings("ignore")  # PyTorch warns that this exporter is the older one.
@pytest.mark.parametrize("name", ["residual", "where", "mask", "masks", "max pool", "batch norm"])
def test_a_module_has_the_regions_of_its_export(name):
    module, shape = (EXACT | ROUNDED)[name]
    module = in_eighths(copy.deepcopy(module)).float().eval()
    points = np.random.default_rng(0).normal(size=(2, *(shape or [3])))
    example = torch.tensor(points[:1]).float()
    torch.onnx.export(module, (example,), "m.onnx", dynamo=False, do_constant_folding=False)
    networks = relu.Network(module, input_shape=shape), relu.read("m.onnx")
    live, exported = (sorted(relu.vertices(x.slice(points))) for x in networks)
    assert live == exported and len(live) > 3


def test_a_final_softmax_gives_the_boundary_between_classes():
    torch.manual_seed(2)
    logits = dense(2, 4, 2)
    difference = Formula(lambda x, f: f(x)[:, 1:] - f(x)[:, :1], nn.Identity())
    wanted = relu.count_regions(nn.Sequential(logits, difference), outputs=True)
    for last in (nn.Softmax(1), nn.LogSoftmax(1), Formula(lambda x: x.argmax(1))):
        assert relu.count_regions(nn.Sequential(logits, last), outputs=True) == wanted > 11


def test_a_scripted_module_is_read_too():
    module = dense(2, 5, 1)
    assert relu.count_regions(torch.jit.script(copy.deepcopy(module)), input_shape=2) == 16


@pytest.mark.parametrize(
    ("module", "shape", "cause"),
    [
        (dense(2, 3, 1, activation=nn.GELU), None, "torch.gelu"),
        (dense(2, 3, 1, activation=nn.Tanh), None, "Tanh"),
        (nn.Sequential(nn.Linear(2, 3), nn.LayerNorm(3)), None, "layer_norm"),
        (Formula(lambda x: x * x), 2, "Mul"),
        (Formula(lambda x: torch.where(x > 0, x, 1)), 2, "may make the output jump"),
        (Formula(lambda x: x > 0), 2, "may make the output jump"),
        (Formula(lambda x: x + x[x > 0].sum()), 2, "that the input's values pick"),
        (Formula(lambda x: x + len(x.nonzero())), 2, "that the input's values pick"),
        (Formula(lambda x: x + torch.tensor([x[0, 1], 1])), 2, "torch.stack"),
        (Formula(lambda x: x + torch.Tensor([x[0, 1], 1])), 2, "out of PyTorch"),
        (Formula(goes_through_numpy), 2, "other things for another input"),
        (Formula(lambda x: x + np.random.default_rng().random()), 2, "other things"),
        (nn.Bilinear(2, 2, 1), 2, "must take one tensor"),
        (Formula(lambda x: x if x.sum() > 0 else -x), 2, "as a Python number"),
        (Formula(lambda x: x + torch.tensor(x.numpy())), 2, r"out of PyTorch \(numpy\)"),
        (Formula(lambda x: x + torch.tensor(x.tolist())), 2, r"out of PyTorch \(tolist\)"),
        (Formula(lambda x: x + torch.randn(2)), 2, "random numbers"),
        (Formula(lambda x: functional.dropout(x)), 2, "random numbers"),
        (Formula(lambda x: x.int().float()), 2, "to_copy"),
        (Formula(lambda x: (x, x)), 2, "a tuple, and not one tensor"),
        (Formula(torch.zeros_like), 2, "does not depend on its input"),
        (nn.Conv2d(1, 1, 3), None, "give `input_shape`"),
        (Formula(lambda x, f: f(x.mean(1, True)), nn.Linear(1, 2)), None, "give `input_shape`"),
        (nn.Linear(2, 3), 3, r"fails on a batch of one input of the shape \(3,\)"),
        (nn.Linear(2, 3), (0, 2), "`input_shape` must be a whole number"),
        (nn.Linear(2, 3), (10**6, 10**6), "more than"),
        (nn.LazyLinear(3), 2, "lazy layers"),
    ],
)
def test_what_cannot_be_followed_is_refused_by_name(module, shape, cause):
    with pytest.raises(InputError, match=cause):
        relu.count_regions(module, input_shape=shape)


def test_a_module_takes_no_activation():
    with pytest.raises(InputError, match="leave out `activation`"):
        relu.count_regions(dense(2, 3, 1), activation="relu")


def test_the_guides_training_loop_runs(capsys):
    (code,) = [
        x for x in re.findall("```python\n(.*?)```", GUIDE.read_text(), re.S) if "epoch" in x
    ]
    exec(code, {})
    assert len(set(capsys.readouterr().out.splitlines())) > 1
