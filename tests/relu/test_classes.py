"""The parts of a network's regions on which one of many classes wins, against brute force."""

import csv
import warnings
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support import EXAMPLES, in_process, networks
from support.strategies import EDGES, near
from zerove import relu
from zerove._polyhedra import confinement
from zerove._runs import OutputOptions
from zerove.relu._questions import LinearRegions, NetworkVertices

SIZES = {"outputs": (3, 5), "neurons": 3}


@settings(max_examples=100)
@given(
    networks.networks(**SIZES)
    | st.sampled_from(EDGES).flatmap(lambda edge: networks.networks(near(edge), **SIZES)),
    st.data(),
)
def test_the_parts_agree_with_brute_force(layers, data):
    options, sides = data.draw(networks.domains(len(layers[0][0][0])))
    carried = data.draw(networks.carried_rows(layers))
    expected = networks.regions(layers, sides, classes=True, carried=carried)
    network, classes = networks.network(layers, carried, classes=True), len(layers[-1][1])
    neurons = sum(network._perceptron.widths[1:-1])
    box, within = options["box"], confinement(options.get("within"))
    with warnings.catch_warnings(action="ignore"):
        listed = list(LinearRegions(network._perceptron, box, True, within).choose().regions())
        question = NetworkVertices(network._perceptron, box, True, within)
        result = question.choose(output=OutputOptions(incidence=True))
        points = list(result.points())

    assert sorted(region.signs for region in listed) == sorted(expected)
    for region in listed:
        values = network.evaluate(region.point)
        assert region.signs[neurons:].index(1) == values.index(max(values))
    vertices = [tuple(Fraction(x, p.homogeneous[0]) for x in p.homogeneous[1:]) for p in points]
    assert sorted(vertices) == networks.vertices(expected)
    for vertex, point in zip(vertices, points):
        values = network.evaluate(vertex)
        greatest = [k for k, x in enumerate(values) if x == max(values)]
        tied = [i - neurons for i in point.incidence if 0 <= i - neurons < classes]
        assert tied == (greatest if len(greatest) > 1 else [])
    if expected:
        assert question.totals_by_layer(result.reached.tally)[-1] == (len(expected), len(points))
    if box and all(low < high for low, high in box) and not within:
        whole = networks.regions(layers, [], classes=True, carried=carried)
        for region in listed:
            cell, _ = whole[region.signs]
            assert region.bounded == (not cell.rays and not cell.lines)


def test_a_tie_of_two_losers_does_not_cut():
    # Right of −8, the outputs are y, −y and 2. The first two tie at 0, where the third wins.
    network = networks.classifier([([[1]], [8]), ([[1], [-1], [0]], [-8, 8, 2])])
    assert sorted(relu.vertices(network, outputs=True)) == [(-8,), (-2,), (2,)]


@pytest.mark.parametrize(("classes", "winners"), [(2, [0, 0]), (4, [0, 2])])
def test_the_first_of_equal_classes_wins(classes, winners):
    network = networks.classifier([([[1]], [0]), ([[0], [0], [1], [1]][:classes], [0] * classes)])
    found = relu.regions(network, outputs=True, logits=True)
    assert [region.winner for region in sorted(found)] == winners


def test_a_thousand_classes_around_a_paraboloid_are_a_voronoi_diagram():
    sites = [(x, y) for x in range(40) for y in range(25)]
    scores = ([[2 * x, 2 * y] for x, y in sites], [-x * x - y * y for x, y in sites])
    network = networks.classifier([([[1, 0], [0, 1]], [0, 0]), scores])
    cells = list(relu.regions(network, box=(0.5, 5.5), outputs=True, logits=True))
    assert sorted(sites[cell.winner] for cell in cells) == [
        (x, y) for x in range(1, 6) for y in range(1, 6)
    ]
    assert {cell.volume for cell in cells} == {1}


def test_the_command_names_the_classes_that_tie():
    options = ["--outputs", "--incidence", "--float", "-o", "v.csv", "--regions", "r.csv"]
    in_process("relu", EXAMPLES / "digits.onnx", "--slice", EXAMPLES / "digits.csv", *options)
    network = relu.read(EXAMPLES / "digits.onnx")
    network = network.slice(np.loadtxt(EXAMPLES / "digits.csv", delimiter=",", dtype=str))
    ties = set()
    with open("v.csv") as file:
        for row in csv.DictReader(file):
            values = np.array(network.evaluate([row["y1"], row["y2"]]), float)
            named = [x for x in row["incidence"].split() if x.startswith("tie.")]
            greatest = [f"tie.{k + 1}" for k in np.flatnonzero(values > values.max() - 1e-9)]
            assert named == (greatest if len(greatest) > 1 else [])
            ties.add(len(named))
    assert ties == {0, 2, 3}
    with open("r.csv") as file:
        for row in csv.DictReader(file):
            values = network.evaluate([row["y1"], row["y2"]])
            assert row["signs"][-11:-1] == "".join("-+"[x == max(values)] for x in values)
