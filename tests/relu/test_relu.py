"""The subdivision of a ReLU network, against brute force over activation patterns."""

import csv
import json
from fractions import Fraction
from itertools import pairwise, product
from pathlib import Path

import cdd
import cdd.gmp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure

from support import EXAMPLES, ext_points, ext_rows, oracle, refused, zerove
from support.by_cdd import is_bounded
from support.results import asked, result_of
from support.strategies import EDGES, SMALL, boxes, near
from zerove import read, relu
from zerove._models.layers import Layer
from zerove._runs import RunOptions
from zerove.relu import _picture as picture
from zerove.relu._questions import LinearRegions, NetworkVertices


def drawn(layers, box):
    return picture.draw(
        NetworkVertices(relu.Network(layers)._perceptron, box), Figure, RunOptions()
    ).figure


@st.composite
def networks(draw, entries=SMALL):
    hidden = draw(st.lists(st.integers(1, 3), max_size=3).filter(lambda widths: sum(widths) <= 5))
    widths = [draw(st.integers(1, 3)), *hidden, 1]
    bias = st.just(0) if draw(st.integers(0, 4)) == 4 else entries | st.just(Fraction(1, 3))
    return [
        (
            [[draw(entries) for _ in range(inputs)] for _ in range(size)],
            [draw(bias) for _ in range(size)],
        )
        for inputs, size in pairwise(widths)
    ]


def neurons(layers, pattern, slope):
    """Each neuron as a form on the input, given which are active."""
    d, pattern = len(layers[0][0][0]), iter(pattern)
    inputs = [[int(j == i) for j in range(d + 1)] for i in range(1, d + 1)]
    for weight, bias in layers:
        forms = [
            [b * (j == 0) + sum(w * x[j] for w, x in zip(row, inputs)) for j in range(d + 1)]
            for row, b in zip(weight, bias)
        ]
        states = [next(pattern) for _ in forms]
        yield from zip(forms, states)
        inputs = [form if on else [slope * x for x in form] for form, on in zip(forms, states)]


def has_interior(strict, walls, d):
    """Whether the largest t with every strict row ≥ t is positive, by an exact linear program."""
    rows = [[*r, -1] for r in strict] + [[*r, 0] for r in walls] + [[1] + [0] * d + [-1]]
    program = cdd.gmp.linprog_from_array([*rows, [0] * (d + 1) + [1]], cdd.LPObjType.MAX)
    cdd.gmp.linprog_solve(program)
    return program.obj_value > 0


def brute_force(layers, d, box, slope):
    walls = [
        [-side * end] + [side * (j == i) for j in range(d)]
        for i, pair in enumerate(box or ())
        for side, end in zip((1, -1), pair)
    ]
    fixed = {i: low for i, (low, high) in enumerate(box or ()) if low == high}
    points, regions = set(), {}
    for pattern in product((False, True), repeat=sum(len(bias) for _, bias in layers)):
        signed = list(neurons(layers, pattern, slope)) if layers else []
        rows = [form if on else [-x for x in form] for form, on in signed]
        points |= {
            p
            for p in oracle.vertices(rows + walls, d)
            if all(oracle.value(r, p) >= 0 for r in rows + walls)
        }

        def vanishes(form):
            at = [fixed.get(i, 0) for i in range(d)]
            return oracle.value(form, at) == 0 and not any(
                form[1 + i] for i in range(d) if i not in fixed
            )

        if any(on and vanishes(form) for form, on in signed):  # such a neuron counts as off
            continue
        if has_interior([row for row in rows if not vanishes(row)], walls, d):
            signs = "".join("0" if vanishes(form) else "-+"[on] for form, on in signed)
            slice_ = [wall for k, wall in enumerate(walls) if k // 2 in fixed]
            regions[signs] = (rows, is_bounded(rows + slice_, d))
    return sorted(points), regions


@settings(max_examples=250)
@given(
    networks() | st.sampled_from(EDGES).flatmap(lambda edge: networks(near(edge))),
    st.booleans(),
    st.sampled_from([0, 0, Fraction(1, 4), -1]),
    st.data(),
)
def test_vertices_and_regions_agree_with_brute_force(layers, outputs, slope, data):
    d = len(layers[0][0][0])
    box = data.draw(st.none() | boxes(d))
    points, regions = brute_force(layers if outputs else layers[:-1], d, box, slope)
    arrays = [(np.array(w, dtype=object), np.array(b, dtype=object)) for w, b in layers]
    model = relu.Network([Layer("leaky", w, b, slope) for w, b in arrays]) if slope else layers
    assert sorted(relu.vertices(model, box=box, outputs=outputs)) == points
    assert relu.count_regions(model, box=box, outputs=outputs) == len(regions)

    network = (model if slope else relu.Network(layers))._perceptron
    question, result = asked(network, NetworkVertices, box=box, outputs=outputs, incidence=True)
    listed = list(result_of(network, LinearRegions, box=box, outputs=outputs).regions())
    assert len(listed) == len(regions)
    for region in listed:
        rows, bounded = regions["".join("0+-"[sign] for sign in region.signs)]
        assert oracle.signs(rows, region.point) == tuple(map(abs, region.signs))
        assert region.bounded == bounded and oracle.in_box(region.point, box or ())
    for (scale, *point), through, _ in result.points():
        point = [Fraction(x, scale) for x in point]
        rows = next(r for r, _ in regions.values() if min(oracle.signs(r, point), default=0) >= 0)
        ends = [y - end for y, pair in zip(point, box or ()) for end in pair]
        values = [oracle.value(row, point) for row in rows] + ends
        assert through == tuple(i for i, value in enumerate(values) if value == 0)
    if outputs and len(layers) > 1:
        before = brute_force(layers[:-1], d, box, slope)
        assert question.totals_by_layer(result.reached.tally)[-2] == (
            len(before[1]),
            len(before[0]),
        )


# h1.1 = y1, h1.2 = y2, h2.1 = relu(y1) + relu(y2) − 1, and the output is relu(h2.1) − 1.
CORNER = {
    "1.weight": np.eye(2),
    "2.weight": [[1, 1]],
    "2.bias": [-1],
    "3.weight": [[1]],
    "3.bias": [-1],
}
RELU = ["relu", "m.npz", "--activation", "relu"]


def test_the_command():
    np.savez("m.npz", **CORNER)
    done = zerove(*RELU, "--outputs")
    assert ext_points(done.stdout) == [(0, 0), (0, 1), (0, 2), (1, 0), (2, 0)]
    assert done.stderr.splitlines() == [
        "zerove: note: m.npz: assumed 2 → Linear 2 → ReLU → Linear 1 → ReLU → Linear 1",
        "zerove: after layer 1: 4 regions, 1 vertex",
        "zerove: after layer 2: 7 regions, 3 vertices",
        "zerove: after the outputs: 10 regions, 5 vertices",
    ]
    zerove(*RELU, "-o", "v.npy", "--sort")
    assert np.load("v.npy").tolist() == [[0, 0], [0, 1], [1, 0]]


def test_incidence_names_the_neurons():
    np.savez("m.npz", **CORNER)
    command = [*RELU, "--box", "0:2,-1:0", "--outputs", "--incidence", "--sort"]
    rows = list(csv.reader(zerove(*command, "--format", "csv").stdout.splitlines()))
    assert rows[2] == ["0", "0", "h1.1 h1.2 y1.low y2.high"]
    last = json.loads(zerove(*command, "--format", "jsonl").stdout.splitlines()[-1])
    assert last == {"vertex": ["2", "0"], "incidence": ["h1.2", "out.1", "y1.high", "y2.high"]}
    zerove(*command, "-o", "v.ext")
    assert Path("v.ecd").read_text().splitlines()[-2].split() == ["6", "4", ":", "2", "4", "6", "8"]
    assert "out.1 to out.1 start at row 4" in Path("v.ext").read_text()


def test_cells():
    np.savez("m.npz", **CORNER)
    zerove(*RELU, "--cells", "cells")
    assert sorted(read(path).rows for path in Path("cells").iterdir()) == [
        ((0, a, 0), (0, 0, b), (-1, max(a, 0), max(b, 0))) for a in (-1, 1) for b in (-1, 1)
    ]
    assert "holds cells already" in refused(*RELU, "--cells", "cells", "-q")


def test_the_picture_holds_the_regions_and_the_boundary():
    layers = [(np.eye(2), [0, 0]), ([[1, 1]], [-1]), ([[1], [0]], [0, 1])]  # two classes
    figure = drawn(layers, (-3, 3))
    regions, boundary, _ = figure.axes[0].collections
    assert len(regions.get_paths()) == 7
    assert sorted(sorted(segment.tolist()) for segment in boundary.get_segments()) == [
        [[-3, 2], [0, 2]], [[0, 2], [2, 0]], [[2, -3], [2, 0]],
    ]  # fmt: skip


def test_a_tie_below_the_largest_output_is_not_drawn():
    """The outputs are y1, y2 and 0, with no hidden layer."""
    figure = drawn([([[1, 0], [0, 1], [0, 0]], [0, 0, 0])], (-1, 1))
    assert [segment.tolist() for segment in figure.axes[0].collections[1].get_segments()] == [
        [[-1, 0], [0, 0]], [[0, -1], [0, 0]], [[0, 0], [1, 1]],
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["-o", "v.ext", "--incidence", "--regions", "v.ecd"], "this output is not .ecd"),
        (["-o", "v.ext", "--incidence", "--regions", "link.csv"], "two outputs"),
        (["-o", "v.png", "--plot", "v.png"], "--plot needs a file of its own"),
        (["--regions", "v.png", "--plot", "./v.png"], "apart from that of --regions"),
    ],
)
def test_one_output_never_replaces_another(options, cause):
    np.savez("m.npz", **CORNER)
    Path("link.csv").symlink_to("v.ecd")
    assert cause in zerove(*RELU, *options, code=2).stderr
    assert not list(Path().glob("v.*"))


def test_the_shipped_model():
    done = zerove("relu", EXAMPLES / "moons.onnx", "--box", "-2:3", "--plot", "p.png")
    assert len(ext_rows(done.stdout)) > 50 and "left out the final Sigmoid" in done.stderr
    assert Path("p.png").read_bytes().startswith(b"\x89PNG")


def seeded(*widths):
    rng = np.random.default_rng(0)
    arrays = {}
    for k, (inputs, size) in enumerate(pairwise(widths)):
        arrays[f"fc{k}.weight"] = rng.normal(size=(size, inputs)).astype(np.float32)
        arrays[f"fc{k}.bias"] = rng.normal(size=size).astype(np.float32)
    np.savez("m.npz", **arrays)
    return "m.npz"


@pytest.mark.parametrize(
    ("widths", "options", "cause"),
    [
        ((784, 10, 1), ["--box", "0:1"], "784 free inputs alone has an estimated 10^236 vertices"),
        ((784, 128, 1), [], "inputs alone has an estimated 10^1"),
        ((784, 42, 1), [], "first layer alone has an estimated 10^13 regions"),
        ((20, 200, 200, 1), ["--box", "-1:1"], "inputs alone has an estimated 10^1"),
    ],
)
def test_a_network_far_too_large_is_told_so(widths, options, cause):
    assert cause in refused("relu", seeded(*widths), "--activation", "relu", "-q", *options)


def test_what_only_looks_large_is_answered():
    assert relu.count_regions(seeded(784, 10, 1), activation="relu") == 2**10
    # So many neurons could give 10^13 regions, and interval arithmetic cannot rule that out.
    model, box = seeded(6, *[100] * 5, 1), (0, Fraction(1, 200))
    assert 1 < relu.count_regions(model, activation="relu", box=box) < 10**6


def test_the_bytes_do_not_depend_on_the_threads():
    command = [
        "relu",
        seeded(3, 12, 12, 12, 1),
        "--activation",
        "relu",
        "--box",
        "-2:2",
        "--outputs",
        "--regions",
    ]
    one, three = zerove(*command, "1.csv", "-j", 1), zerove(*command, "3.csv", "-j", 3)
    assert (one.stdout, one.stderr) == (three.stdout, three.stderr)
    assert Path("1.csv").read_bytes() == Path("3.csv").read_bytes()
    points = ext_rows(one.stdout)
    assert len(set(map(tuple, points))) == len(points) > 1500
    regions = len(Path("1.csv").read_text().splitlines()) - 1
    assert f"outputs: {regions:,} regions, {len(points):,} vertices" in one.stderr


def test_the_regions_file():
    np.savez("m.npz", **CORNER)
    zerove(*RELU, "--regions", "r.jsonl")
    regions = [json.loads(line) for line in Path("r.jsonl").read_text().splitlines()]
    assert sorted((r["signs"], r["bounded"]) for r in regions) == [
        ("+++", False), ("++-", True), ("+-+", False), ("+--", False),
        ("-++", False), ("-+-", False), ("---", False),
    ]  # fmt: skip
    assert "of its own" in refused(*RELU, "-q", "--regions", "r.csv", "-o", "r.csv")


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.float64])
def test_floats_are_taken_exactly(dtype):
    limits = np.finfo(dtype)
    for weights in (
        [0.1, -3, 0],
        [0, 0, 0],
        [1024, 4, -8],
        [limits.max, limits.smallest_subnormal, -1],
    ):
        array = np.array([weights], dtype)
        network = relu.Network([(array, np.array([6], dtype))])
        exact = [Fraction(float(x)) for x in array[0]]
        assert network.evaluate([1, 2, 3]) == (oracle.value([6, *exact], [1, 2, 3]),)


def test_a_slice_of_a_wide_network():
    weight = np.random.default_rng(0).integers(-9, 10, (6, 784))
    last, fixed = (np.ones((1, 6)), [0]), [Fraction(1, 100)] * 782
    wide = relu.vertices([(weight, [0] * 6), last], box=[(-1, 1)] * 2 + [(y, y) for y in fixed])
    narrow = relu.vertices([(weight[:, :2], weight[:, 2:] @ fixed), last], box=(-1, 1))
    assert sorted(wide) == sorted((*point, *fixed) for point in narrow) != []


def test_a_narrow_first_layer_has_no_vertex_and_says_so():
    np.savez("m.npz", **{"0.weight": np.eye(2, 3), "1.weight": np.ones((1, 2))})
    done = zerove(*RELU)
    assert ext_rows(done.stdout) == [] and "rank 2" in done.stderr and "4 regions" in done.stderr


def test_any_depth():
    """More layers than Python allows frames. Only the first three have a zero."""
    layers = [([[1]], [-1])] * 3 + [([[1]], [1])] * 1200
    assert sorted(relu.vertices(layers)) == [(1,), (2,), (3,)]
