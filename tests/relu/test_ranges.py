"""The ranges of a network's outputs, against cddlib's regions and ONNX's evaluator."""

import json
from fractions import Fraction
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from onnx.reference import ReferenceEvaluator

from support import EXAMPLES, interrupt_once_shown, networks, write_ine
from support.onnx_models import Builder
from support.strategies import EDGES, boxes, near
from zerove import Arrangement, InputError, _kernel, relu
from zerove._support import report
from zerove_cli.flags import with_flags
from zerove_cli.group import zerove

HINGES = [([[1, 0], [0, 1]], [0, 0]), ([[1, 1], [-3, 1]], [-1, Fraction(1, 3)])]


def values(layers, point, slope=0):
    for k, (weight, bias) in enumerate(layers):
        point = [max(x, 0) + slope * min(x, 0) if k else x for x in point]
        point = [b + sum(w * x for w, x in zip(row, point)) for row, b in zip(weight, bias)]
    return point


def among(points, evaluate):
    """The ranges over these points, with the lexicographically least in a tie."""
    points = sorted(points)
    columns = zip(*map(evaluate, points))
    return [
        relu.OutputRange(min(x), max(x), points[x.index(min(x))], points[x.index(max(x))])
        for x in columns
    ]


def random_layers(*widths, seed=0, most=40):
    rng = np.random.default_rng(seed)
    return [
        (rng.integers(-most, most + 1, (b, a)).tolist(), rng.integers(-most, most + 1, b).tolist())
        for a, b in pairwise(widths)
    ]


@pytest.fixture
def pieces(monkeypatch):
    """Gives a function that returns the number of pieces that the latest search has bounded."""
    searches, make = [], _kernel.extremes
    monkeypatch.setattr(_kernel, "extremes", lambda *x: searches.append(make(*x)) or searches[-1])
    return lambda: searches[-1].progress()[0]


def command(capsys, *arguments):
    reporter = report.use(report.Reporter())
    try:
        zerove(["relu", *map(str, arguments)], standalone_mode=False)
    finally:
        report.use(reporter)
    return capsys.readouterr().out


def save(layers, *tail):
    """Writes an ONNX model. Each item of the tail is one more operator, with its constants."""
    build, x = Builder((1, len(layers[0][0][0]))), "x"
    for k, (weight, bias) in enumerate(layers):
        x = build.Gemm(
            build.Relu(x) if k else x, np.array(weight, "f4"), np.array(bias, "f4"), transB=1
        )
    for operator, *constants in tail:
        x = getattr(build, operator)(x, *map(float, constants))
    return build.save()


@settings(max_examples=80)
@given(
    networks.networks(outputs=(1, 3))
    | st.sampled_from(EDGES).flatmap(lambda edge: networks.networks(near(edge), outputs=(1, 2))),
    st.data(),
)
def test_ranges_agree_with_the_regions_of_cddlib(layers, data):
    d = len(layers[0][0][0])
    box = data.draw(boxes(d))
    rows, linearity, sides = data.draw(st.just(([], [], [])) | networks.polyhedra(d))
    within = Arrangement(rows, linearity=linearity) if rows else None
    points = networks.vertices(networks.regions(layers, [*networks.box_sides(box), *sides]))
    if points:
        assert relu.output_range(layers, box=box, within=within) == among(
            points, partial(values, layers)
        )
    else:
        with pytest.raises(InputError, match="no input lies in"):
            relu.output_range(layers, box=box, within=within)


@pytest.mark.parametrize(
    ("widths", "slope", "most"),
    [
        ((1, 20, 20, 2), 0, 40),
        ((2, 8, 8, 8, 3), 0, 40),
        ((2, 7, 7, 2), Fraction(1, 4), 40),
        ((2, 7, 7, 2), -1, 2),
        ((2, 7, 7, 2), 3, 2),
        ((3, 6, 5, 2), 0, 1),
        ((4, 4, 4, 2), 0, 3),
        ((5, 3, 3, 2), 0, 3),
        ((6, 2, 2, 1), 0, 3),
    ],
)
def test_skipped_pieces_hold_no_better_vertex(widths, slope, most):
    layers = random_layers(*widths, most=most)
    options = {"activation": f"leaky:{slope}", "box": (-2, 2)}
    expected = among(relu.vertices(layers, **options), partial(values, layers, slope=slope))
    for jobs in (1, 5):
        assert relu.output_range(layers, **options, jobs=jobs) == expected


def test_most_regions_are_skipped(pieces, vector_path):
    layers = random_layers(3, 30, 30, 2)
    relu.output_range(layers, box=(-2, 2), jobs=1)
    assert pieces() < relu.count_regions(layers, box=(-2, 2)) / 10


@pytest.mark.parametrize("activation", ["relu", "leaky:1/4"])
def test_a_deep_network_skips_regions_too(activation, pieces):
    rng = np.random.default_rng(0)
    sizes = pairwise([1, *[12] * 24, 1])
    layers = [(rng.integers(-6, 7, (b, a)) / 8, rng.integers(-2, 3, b) / 8) for a, b in sizes]
    network = relu.Network(layers, activation=activation)
    vertices = list(relu.vertices(network, box=(-2, 2)))
    assert relu.output_range(network, box=(-2, 2), jobs=1) == among(vertices, network.evaluate)
    assert pieces() < len(vertices)  # The whole tree has two pieces for each vertex.


def test_a_peak_is_found_however_narrow_and_low():
    tiny, at = Fraction(1, 10**40), Fraction(1, 3)
    layers = [([[1]] * 3, [tiny - at, -at, -tiny - at]), ([[1, -2, 1]], [5])]
    assert relu.output_range(layers, box=(-1, 1)) == [relu.OutputRange(5, 5 + tiny, (-1,), (at,))]


def test_a_polytope_needs_no_box():
    triangle = Arrangement([[1, 1, 0], [1, 0, 1], [1, -1, -1]])
    first, _ = relu.output_range(HINGES, within=triangle)
    assert first == relu.OutputRange(-1, 1, (-1, -1), (-1, 2))


def test_unbounded_inputs_are_refused():
    with pytest.raises(InputError, match=r"need a bounded set of inputs, so give a `box`$"):
        relu.output_range(HINGES)
    with pytest.raises(InputError, match="`within` is unbounded"):
        relu.output_range(HINGES, within=Arrangement([[1, 1, 0], [1, 0, 1]]))


@pytest.mark.parametrize("final", ["Relu", "Clip", "Max Min", "Min Max", "Clip Relu"])
def test_a_final_activation_belongs_to_the_outputs(final, pieces):
    layers = random_layers(2, 40, 40, 1, seed=3)
    [plain] = relu.output_range(layers, box=(-2, 2))
    # The activation is constant on most of the range, and the search must skip that too.
    shift = int(plain.low + 2 * plain.high) // 3
    layers[-1][1][0] -= shift
    top = int(plain.high - shift) // 9 if final != "Relu" else plain.high - shift
    constants = {"Relu": [], "Clip": [0, top], "Max": [0], "Min": [top]}
    model = save(layers, *[(operator, *constants[operator]) for operator in final.split()])
    [found] = relu.output_range(model, box=(-2, 2), jobs=1)
    assert pieces() < relu.count_regions(model, box=(-2, 2)) / 3
    assert (found.low, found.high) == (0, top)
    assert values(layers, found.low_at)[0] <= 0 and values(layers, found.high_at)[0] >= top
    assert relu.output_range(model, box=(-2, 2), jobs=7) == [found]


@pytest.mark.parametrize("slope", [0, Fraction(1, 4), 3, -1])
def test_narrow_last_layers_hide_no_extreme(slope):
    for seed in range(12):
        layers = random_layers(2, 4, *[1, 2][seed % 2 :], 1, 1, 1, seed=seed, most=3)
        layers[2:] = [(np.array(weight) / 2, np.array(bias) / 4) for weight, bias in layers[2:]]
        network = relu.Network(layers, activation=f"leaky:{slope}")
        expected = among(relu.vertices(network, box=(-2, 2)), network.evaluate)
        assert relu.output_range(network, box=(-2, 2)) == expected


@pytest.mark.parametrize("seed", range(4))
def test_convolutions_maxima_and_skips(seed):
    build = Builder((1, 1, 6), seed=seed)
    x = build.Relu(build.Conv("x", build.weights(2, 1, 3), build.weights(2), pads=[1, 1]))
    x = build.Flatten(build.MaxPool(build.Add(x, "x"), kernel_shape=[2], strides=[2]))
    x = build.dense(build.Add(build.Abs(build.dense(x, 6, 6)), x), 6, 2)
    if seed % 2:
        build.Clip(x, -1.0, 2.0)
    plane = build.network().slice(build.weights(3, 6))
    expected = among(relu.vertices(plane, box=(-1, 1)), plane.evaluate)
    assert relu.output_range(plane, box=(-1, 1)) == expected


@pytest.mark.parametrize("final", ["Sigmoid", "Tanh", "Softmax", "LogSoftmax", "ArgMax"])
def test_logits_are_the_values_before_the_final_operator(final):
    layers = random_layers(2, 5, 2)
    before = ReferenceEvaluator(save(layers))
    model = save(layers, [final])
    for network in (model, relu.read(model).slice([[0, 0], [1, 1]])):
        with pytest.raises(InputError, match=f"ends in {final}, .* give `logits`"):
            relu.output_range(network, box=(-1, 1))
    found = relu.output_range(model, box=(-1, 1), logits=True)
    assert found == relu.output_range(layers, box=(-1, 1))
    for k, output in enumerate(found):
        for value, at in ((output.low, output.low_at), (output.high, output.high_at)):
            assert before.run(None, {"x": np.array([at], "f4")})[0][0, k] == pytest.approx(
                value, rel=1e-4
            )


def test_the_command_prints_text_and_json(capsys):
    model = save([HINGES[0], ([[1, 1], [-3, 1]], [-1, 0.25])])
    options = (model, "--range", "--box", "-1:1/3,-1:2")
    assert command(capsys, *options).splitlines() == [
        "out.1 low -1 at -1 -1",
        "out.1 high 4/3 at 1/3 2",
        "out.2 low -3/4 at 1/3 -1",
        "out.2 high 9/4 at -1 2",
    ]
    assert json.loads(command(capsys, *options, "--json"))["outputs"][0] == {
        "low": "-1",
        "high": "4/3",
        "low_at": ["-1", "-1"],
        "high_at": ["1/3", "2"],
    }
    assert not command(capsys, *options, "--json", "--float", "-o", "range.json")
    first, _ = json.loads(Path("range.json").read_text())["outputs"]
    assert first == {"low": -1.0, "high": 4 / 3, "low_at": [-1.0, -1.0], "high_at": [1 / 3, 2.0]}


def test_the_command_takes_slices_fixed_inputs_and_polytopes(capsys):
    model = save([HINGES[0], ([[1, 1]], [-1])])
    Path("points.csv").write_text("0,0\n2,-4\n")
    write_ine([[1, 1, 0], [1, 0, 1], [1, -1, -1]], "triangle.ine")
    for options, high in (
        (["--slice", "points.csv"], "2 at 3/2"),
        (["--box", "3:3,-1:1"], "3 at 3 1"),
        (["--box", "3:3,2:2"], "4 at 3 2"),
        (["--within", "triangle.ine"], "1 at -1 2"),
    ):
        assert command(capsys, model, "--range", *options).endswith(f"out.1 high {high}\n")


@pytest.mark.parametrize(
    "option",
    [
        "--outputs",
        "--incidence",
        "--sort",
        "--format csv",
        "--regions r.csv",
        "--cells cells",
        "--plot p.png",
        "--mesh m.ply",
        "--resume",
        "--shard 1/2",
        "--scheduler scheduler.json",
    ],
)
def test_the_command_refuses_other_options_by_name(option, capsys):
    with pytest.raises(InputError) as refusal:
        command(capsys, save(HINGES[:1]), "--range", "--box", "-1:1", *option.split())
    assert f"--range does not work with {option.split()[0]}," in with_flags(str(refusal.value))


def test_the_command_names_its_flags_in_a_refusal(capsys):
    with pytest.raises(InputError) as refusal:
        command(capsys, EXAMPLES / "moons.onnx", "--range", "--box", "-1:1")
    assert "give --logits" in with_flags(str(refusal.value))
    with pytest.raises(InputError, match="--json is for --range"):
        command(capsys, save(HINGES[:1]), "--json")


def test_a_long_search_shows_its_progress_and_stops_at_ctrl_c():
    layers = random_layers(7, 40, 40, 40, 8)
    np.savez("m.npz", *[np.array(x) for layer in layers for x in layer])
    options = ("--activation", "relu", "--range", "--box", "-1:1", "-j", 3, "-o", "range.txt")
    interrupt_once_shown(rb"%.* pieces", "relu", "m.npz", *options)
    assert not Path("range.txt").exists()
