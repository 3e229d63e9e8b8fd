"""A network on the flat through some points, and pictures of two free inputs."""

import tracemalloc
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

from support import EXAMPLES, ext_points, in_process, refused, zerove
from zerove import InputError, relu
from zerove._models.layers import Layer
from zerove._runs import RunOptions
from zerove.relu import _picture as picture
from zerove.relu._questions import NetworkVertices

# Its hidden neurons are y1, and y2 + y3 − 1.
SMALL = {"0.weight": [[1.0, 0, 0], [0, 1, 1]], "0.bias": [0.0, -1], "1.weight": [[1.0, 1]]}
RELU = ["relu", "m.npz", "--activation", "relu"]


def forward(layers, point):
    """The outputs of leaky layers, in Fractions."""
    for _, weight, bias, slope, *_ in layers:
        values = [
            Fraction(b) + sum(Fraction(w) * x for w, x in zip(row, point))
            for row, b in zip(weight.tolist(), bias.tolist())
        ]
        point = [x if x > 0 else slope * x for x in values]
    return tuple(values)


def test_many_inputs_cost_no_square_matrix():
    inputs = 4000  # Such a matrix would take 128 MB.
    weight, points = np.zeros((1, inputs)), np.zeros((4, inputs))
    weight[0, -2:], points[1, -1], points[2, -2], points[3, -2:] = (1, 2), 1, 1, (3, 5)
    network = relu.Network([(weight, [-1]), ([[1]], [0])])
    tracemalloc.start()
    try:
        assert network.slice(points[:3]).evaluate([3, 4]) == (9,)
        with pytest.raises(InputError, match="point 4 of 4 lies in the flat"):
            network.slice(points)
        assert tracemalloc.get_traced_memory()[1] < 3e7
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("dimension", [1, 2, 5])
def test_a_slice_has_the_values_of_the_network_on_its_flat(dimension):
    rng = np.random.default_rng(dimension)
    layers = [
        Layer("leaky", rng.normal(size=(size, inputs)), rng.normal(size=size), Fraction(1, 7))
        for inputs, size in pairwise((5, 4, 3, 2))
    ]
    points = rng.normal(size=(dimension + 1, 5))
    network = relu.Network(layers).slice(points)
    assert network.widths == (dimension, 4, 3, 2)
    origin, *others = [list(map(Fraction, point)) for point in points.tolist()]
    for _ in range(10):
        t = [Fraction(int(x), 3) for x in rng.integers(-9, 10, dimension)]
        point = [x + sum(s * (p[i] - x) for s, p in zip(t, others)) for i, x in enumerate(origin)]
        assert network.evaluate(t) == forward(layers, point)


@pytest.mark.parametrize(
    ("points", "cause"),
    [
        ([], "at least two points, not 0"),
        ([[1, 2, 3]], "at least two points, not 1"),
        ([[1, 2], [3, 4]], "3 inputs, and each point of the slice has 2 numbers"),
        ([[1, 2], [3, 4], [5, 7]], "one point in each row"),
        ([[1, 2, 3], [1, 2, 3]], "point 2 of 2"),
        ([[0, 0, 0], ["1/3", 1, 0], [1, 3, 0], [0, 0, 1]], "point 3 of 4"),
        ([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1]], "point 5 of 5"),
        ([[0, 0, 0], [1, float("nan"), 0]], "row 2 of the points"),
    ],
)
def test_points_that_span_no_slice_are_refused(points, cause):
    with pytest.raises(InputError, match=cause):
        relu.Network(SMALL, activation="relu").slice(points)


def test_the_command_takes_decimals_exactly_and_says_its_box():
    np.savez("m.npz", **SMALL)
    Path("p.csv").write_text("a;b;c\n-0.1;0;0\n0.2;1;1\n")
    done = zerove(*RELU, "--slice", "p.csv")
    assert ext_points(done.stdout) == [(Fraction(x),) for x in ("-1/2", "1/3", "1/2", "3/2")]
    assert "--box -1/2:3/2" in done.stderr
    done = zerove(*RELU, "--slice", "p.csv", "--box", "0:2/5")
    assert ext_points(done.stdout) == [(Fraction(x),) for x in ("0", "1/3", "2/5")]
    assert "--box" not in done.stderr


@pytest.mark.parametrize("name", ["p.npy", "p.txt"])
def test_a_point_may_have_more_numbers_than_an_arrangement_has_dimensions(name):
    np.savez("m.npz", **{"0.weight": np.ones((1, 784)), "0.bias": [-1.0], "1.weight": [[1.0]]})
    (np.save if name == "p.npy" else np.savetxt)(name, [np.zeros(784), np.ones(784)])
    assert (Fraction(1, 784),) in ext_points(zerove(*RELU, "--slice", name).stdout)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("", [], "p.csv: the file is empty"),
        ("x + y = 1\n", [], "needs a table or an .npy, and this is a list of equations"),
        ("1,2,3\n1,2,3\n", [], "p.csv: the points of the slice are affinely dependent"),
        ("1,2,3\n0,2,3\n", ["-o", "./p.csv"], "that would overwrite the input"),
        ("1,2,3\n0,2,3\n", ["--box", "0:1,0:1"], "2 ranges, and the slice has 1 coordinate"),
        ("1,2,3\n0,2,3\n", ["--mesh", ""], "the value of --mesh is empty"),
        ("1,2,3\n0,2,3\n", ["--plot", "p.png"], "two free inputs, not 1"),
    ],
)
def test_what_the_command_refuses(text, options, cause):
    np.savez("m.npz", **SMALL)
    Path("p.csv").write_text(text)
    assert cause in refused(*RELU, "-q", "--slice", "p.csv", *options)
    assert Path("p.csv").read_text() == text


def test_a_picture_shows_the_free_inputs_and_the_points_in_its_plane():
    network = relu.Network(SMALL, activation="relu")._perceptron
    question = NetworkVertices(network, box=[(-1, 2), (0, 0), (-1, 3)])
    axes = picture.draw(
        question, Figure, RunOptions(), [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)]
    )
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("$t_{1}$", "$t_{3}$")
    assert (axes.get_xlim(), axes.get_ylim()) == ((-1, 2), (-1, 3))
    marks = {text.get_text(): text.xy for text in axes.texts}
    assert marks == {"$p_{0}$": (0, 0), "$p_{1}$": (1, 0), "$p_{3}$": (0, 1)}
    corners = {tuple(point) for path in axes.collections[0].get_paths() for point in path.vertices}
    assert corners == {(x, y) for x in (-1, 0, 2) for y in (-1, 1, 3)}


def test_the_slice_through_three_digits_has_their_classes_at_its_points():
    network = relu.read(EXAMPLES / "digits.onnx")
    plane = network.slice(np.loadtxt(EXAMPLES / "digits.csv", delimiter=","))
    assert [np.argmax(plane.evaluate(t)) for t in [(0, 0), (1, 0), (0, 1)]] == [3, 5, 8]


def test_a_slice_with_a_box_of_its_own_lists_vertices():
    digits = [EXAMPLES / "digits.onnx", "--slice", EXAMPLES / "digits.csv"]
    in_process("relu", *digits, "--box", "0:1/1000", "-o", "v.csv")
    assert "1/1000,1/1000" in Path("v.csv").read_text().split()
