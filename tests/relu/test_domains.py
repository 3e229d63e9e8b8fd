"""Questions about a network within a polyhedron."""

import csv
import warnings
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure

from support import in_process, networks, write_ine
from support.strategies import boxes
from zerove import Arrangement, InputError, RoundingError, facets, plot, read, relu
from zerove._geometry import Inequalities
from zerove.relu._questions import LinearRegions, NetworkVertices

HINGES = [([[1, 0], [0, 1]], [0, 0]), ([[1, 1]], [-1]), ([[1]], [0])]
TRIANGLE = [[1, 1, 0], [1, 0, 1], [2, -1, -1]]
AXES = [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]]
OCTAHEDRON = [(AXES, [0] * 6), ([[1] * 6], [-1])]


@settings(max_examples=70)
@given(networks.networks(), st.booleans(), st.data())
def test_vertices_and_regions_agree_with_brute_force(layers, outputs, data):
    d = len(layers[0][0][0])
    box = data.draw(st.none() | boxes(d))
    rows, linearity, sides = data.draw(networks.polyhedra(d))
    within = Arrangement(rows, linearity=linearity)
    expected = networks.regions(layers, networks.box_sides(box) + sides, outputs)
    options = {"box": box, "outputs": outputs}
    with warnings.catch_warnings(action="ignore"):
        assert sorted(relu.vertices(layers, within=within, **options)) == networks.vertices(
            expected
        )
        question = LinearRegions(
            relu.Network(layers)._perceptron, box, outputs, Inequalities(within)
        )
        listed = list(question.choose().regions())
    assert sorted(region.signs for region in listed) == sorted(expected)
    for region in listed:
        assert all(networks.value(side, (1, *region.point)) >= 0 for side in sides)


def test_the_command_names_the_sides_and_writes_every_output():
    np.savez("m.npz", *[np.array(x, float) for pair in HINGES for x in pair])
    model = ["relu", "m.npz", "--activation", "relu", "--within", write_ine(TRIANGLE)]
    more = ["--regions", "r.csv", "--cells", "cells", "--plot", "p.svg"]
    in_process(*model, "--incidence", "-o", "v.csv", *more)
    with open("v.csv") as file:
        named = {(row["y1"], row["y2"]): row["incidence"] for row in csv.DictReader(file)}
    assert named["-1", "-1"] == "within.1 within.2" and named["2", "0"] == "h1.2 within.3"
    assert len(Path("r.csv").read_text().splitlines()) == 1 + 7
    cells = list(Path("cells").iterdir())
    assert len(cells) == 4
    assert all(list(map(list, read(cell).rows[-3:])) == TRIANGLE for cell in cells)
    with pytest.raises(InputError, match="has 2 coordinates, and the input has 3"):
        relu.vertices(OCTAHEDRON, within=Arrangement(TRIANGLE))


def test_a_checkpoint_tells_two_polyhedra_apart():
    network = relu.Network(HINGES)._perceptron
    polyhedra = [Arrangement(TRIANGLE), Arrangement(TRIANGLE, linearity=[1])]
    questions = [NetworkVertices(network, within=Inequalities(each)) for each in polyhedra]
    assert len({each.fingerprint() for each in [*questions, NetworkVertices(network)]}) == 3


def test_an_empty_domain_has_no_region():
    within = facets([[5, 5], [6, 5], [5, 6]])
    with pytest.warns(UserWarning, match="no input lies in the polyhedron of `within` and in"):
        assert relu.count_regions(HINGES, box=(0, 1), within=within) == 0
    with pytest.raises(InputError, match="no input lies"):
        plot(relu.Network(HINGES), Figure().subplots(), box=(0, 1), within=within)


def test_a_mesh_ends_at_the_sides():
    simplex = facets([[0, 0, 0], [3, 0, 0], [0, 3, 0], [0, 0, 3]])
    vertices, triangles = relu.mesh(OCTAHEDRON, within=simplex)
    assert sorted(vertices.tolist()) == [[0, 0, 1], [0, 1, 0], [1, 0, 0]] and len(triangles) == 1
    half = Arrangement([[0, 0, 0, 1]])
    assert len(relu.mesh(OCTAHEDRON, box=(-2, 2), within=half)[1]) == 4
    with pytest.raises(InputError, match="a bounded `within`"):
        relu.mesh(OCTAHEDRON, within=half)


def test_a_picture_of_a_tilted_plane_keeps_the_range_of_the_third_input():
    plane = Arrangement([[-1, 1, 1, 1]], linearity=[1])
    axes = plot(relu.Network(OCTAHEDRON), Figure().subplots(), box=(0, 1), within=plane)
    [triangle] = axes.collections[0].get_paths()
    assert set(map(tuple, triangle.vertices.tolist())) == {(0, 0), (1, 0), (0, 1)}


def test_a_small_simplex_of_many_inputs_is_answered_and_a_cube_is_refused():
    d = 45
    layers = [(np.eye(d), -np.ones(d)), (np.ones((1, d)), [0])]
    corner = np.c_[np.zeros(d), np.eye(d)].tolist()
    simplex = Arrangement([*corner, [Fraction(1, 2), *[-1] * d]])
    assert len(list(relu.vertices(layers, within=simplex))) == d + 1
    with pytest.raises(InputError, match="a box of 45 free inputs"):
        relu.vertices(layers, within=Arrangement(corner + np.c_[np.ones(d), -np.eye(d)].tolist()))


def test_a_rounded_polyhedron_is_refused():
    angles = np.arange(7) * 2 * np.pi / 7
    pyramid = [[0.3 * np.cos(a) + 0.7, -np.cos(a), -np.sin(a), -1] for a in angles]
    with pytest.raises(RoundingError):
        relu.vertices(OCTAHEDRON, within=Arrangement(pyramid))
