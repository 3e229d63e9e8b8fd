"""The zero set of a network as a mesh, against cddlib on each activation pattern, and trimesh."""

import warnings
from collections import Counter
from fractions import Fraction
from itertools import pairwise, product

import cdd
import cdd.gmp
import numpy as np
import pytest
import trimesh
from hypothesis import given, settings
from hypothesis import strategies as st

from support import EXAMPLES, ext_rows, files, refused, zerove
from support.results import result_of
from zerove import InputError, relu
from zerove._models.layers import Layer
from zerove.relu._questions import NetworkVertices

AXES = [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]]
TORUS = EXAMPLES / "torus.npz"
RELU = ["relu", TORUS, "--activation", "relu"]


def leaky(layers, slope):
    arrays = [[np.array(x, dtype=object) for x in layer] for layer in layers]
    return relu.Network([Layer("leaky", weight, bias, slope) for weight, bias in arrays])


def rank(points):
    return cdd.gmp.matrix_rank(cdd.gmp.matrix_from_array(points))[2] if points else 0


def polygons(layers, slope, low, high):
    """Yields the exact corners of each positive cell's facet in the zero set, and the gradient."""
    box = [[-low, *row] if sum(row) > 0 else [high, *row] for row in AXES]
    for pattern in product([1, -1], repeat=sum(len(bias) for _, bias in layers[:-1])):
        signs, rows, inputs = iter([*pattern, 1]), [], np.eye(4, dtype=object)[1:]
        for weight, bias in layers:
            forms = np.array(weight, dtype=object) @ inputs
            forms[:, 0] += np.array(bias, dtype=object)
            own = [next(signs) for _ in forms]
            rows += [(sign, list(form * sign)) for sign, form in zip(own, forms)]
            inputs = np.array([form * (1 if s > 0 else slope) for s, form in zip(own, forms)])
        if any(sign > 0 and not any(row) for sign, row in rows):  # A zero neuron is inactive.
            continue
        inequalities = [row for _, row in rows] + box
        matrix = cdd.gmp.matrix_from_array(inequalities, rep_type=cdd.RepType.INEQUALITY)
        corners = cdd.gmp.copy_generators(cdd.gmp.polyhedron_from_matrix(matrix)).array
        output = rows[-1][1]
        facet = [point for point in corners if np.dot(output, point) == 0]
        if rank(corners) == 4 and rank(facet) == 3:
            yield [tuple(point[1:]) for point in facet], output[1:]


def quietly(network, **options):
    with warnings.catch_warnings(action="ignore"):
        return relu.mesh(network, **options)


@st.composite
def networks(draw):
    widths = [3, *draw(st.sampled_from([[], [2], [4], [2, 2], [3, 2], [2, 1, 2]])), 1]
    entries = st.sampled_from([1, -1, 0, 2, -3])
    bias = draw(st.sampled_from([st.just(0), entries, entries | st.just(Fraction(1, 3))]))
    return [
        ([[draw(entries) for _ in range(n)] for _ in range(m)], [draw(bias) for _ in range(m)])
        for n, m in pairwise(widths)
    ]


@settings(max_examples=120)
@given(networks(), st.sampled_from([0, 0, Fraction(1, 3), -1]), st.sampled_from([(-2, 3), (0, 1)]))
def test_each_polygon_is_covered_once_and_faces_its_positive_side(layers, slope, box):
    vertices, triangles = quietly(leaky(layers, slope), box=box)
    expected = list(polygons(layers, slope, *box))
    exact = {tuple(map(float, p)): p for corners, _ in expected for p in corners}
    assert sorted(map(tuple, vertices.tolist())) == sorted(exact)
    points = np.array([exact[tuple(p)] for p in vertices.tolist()], dtype=object)
    normals = [np.cross(b - a, c - a) for a, b, c in points[triangles]]
    assert len(triangles) == sum(len(corners) - 2 for corners, _ in expected)
    for corners, gradient in expected:
        own = [
            triangle
            for triangle, normal in zip(triangles, normals)
            if {*map(tuple, points[triangle])} <= {*corners} and np.dot(normal, gradient) > 0
        ]
        edges = Counter(edge for a, b, c in own for edge in [(a, b), (b, c), (c, a)])
        assert len(own) == len(corners) - 2 and max(edges.values()) == 1


@pytest.mark.parametrize(
    ("layers", "volume"),
    [
        # The octahedron |x| + |y| + |z| = 1, whose neurons have no bias.
        ([(AXES, [0] * 6), ([[1] * 6], [-1])], 4 / 3),
        # The same surface, which now lies in the planes of two neurons.
        ([(AXES, [0] * 6), ([[1] * 6, [-1] * 6], [-1, 1]), ([[1, -1]], [0])], 4 / 3),
        # With the positive side inside, the volume is negative.
        ([(AXES, [0] * 6), ([[-1] * 6], [1])], -4 / 3),
        # An octahedron so small that all its corners round to one point.
        ([(AXES, [-1, 1] * 3), ([[1] * 6], [-Fraction(1, 10**30)])], 0),
    ],
)
def test_a_surface_inside_the_box_is_closed(layers, volume, vector_path):
    vertices, triangles = relu.mesh(layers, box=(-2, 2))
    mesh = trimesh.Trimesh(vertices, triangles, process=False)
    assert (len(vertices), len(triangles)) == (6, 8)
    assert mesh.is_watertight and mesh.is_winding_consistent
    with np.errstate(invalid="ignore", divide="ignore"):
        assert mesh.volume == pytest.approx(volume)


def test_a_region_of_zeros_counts_as_negative():
    with pytest.warns(UserWarning, match="zero throughout 1 region"):
        cube = trimesh.Trimesh(*relu.mesh([(AXES, [-1] * 6), ([[1] * 6], [0])], box=(-2, 2)))
    assert cube.is_watertight and cube.volume == pytest.approx(8)
    with pytest.warns(UserWarning, match="the mesh is empty"):
        vertices, triangles = relu.mesh([(AXES, [0] * 6), ([[1] * 6], [1])], box=(-2, 2))
    assert vertices.shape == triangles.shape == (0, 3)


@pytest.mark.parametrize(
    ("widths", "slope", "scale", "box"),
    [
        ((3, 10, 10, 20, 1), 0, 1, (-1, 1)),
        ((3, 9, 9, 9, 1), Fraction(-1, 3), 1e20, (-1, 2)),
        ((3, *[5] * 7, 1), Fraction(1, 10), 1e-9, [(-3, 1), (10, 11), (-1e-3, 1e-3)]),
    ],
)
def test_skipping_cells_loses_no_vertex(widths, slope, scale, box, vector_path):
    rng = np.random.default_rng(0)
    layers = [
        (rng.normal(size=(size, inputs)) * scale, rng.normal(size=size) * scale**k)
        for k, (inputs, size) in enumerate(pairwise(widths), 1)
    ]
    middle = np.broadcast_to(box, (3, 2)).mean(axis=1)
    layers[-1][1][0] -= float(leaky(layers, slope).evaluate(middle)[0])
    network = leaky(layers, slope)
    whole = result_of(network._perceptron, NetworkVertices, box=box, outputs=True, incidence=True)
    output = sum(widths[1:])
    expected = [list(map(float, point)) for point, rows in whole.fractions() if output in rows]
    vertices, triangles = relu.mesh(network, box=box, jobs=1)
    assert sorted(vertices.tolist()) == sorted(expected) != []
    assert np.array_equal(relu.mesh(network, box=box, jobs=3)[1], triangles)


def test_the_box_may_fix_other_inputs():
    wide = [([[7, *row] for row in AXES], [-7] * 6), ([[1] * 6], [-1])]
    vertices, _ = relu.mesh(wide, box=[(1, 1), *[(-2, 2)] * 3])
    assert sorted(vertices.tolist()) == sorted(AXES)


@pytest.mark.parametrize("name", ["torus.ply", "torus.OBJ"])
def test_the_files_hold_the_same_closed_mesh(name):
    assert zerove(*RELU, "--box", "-1:1", "--mesh", name).stdout == ""
    mesh = trimesh.load(name, process=False)
    vertices, triangles = relu.mesh(TORUS, activation="relu", box=(-1, 1))
    assert np.array_equal(mesh.vertices, vertices) and np.array_equal(mesh.faces, triangles)
    assert mesh.is_volume and mesh.euler_number == 0


def test_the_vertices_are_listed_too_if_they_have_an_output():
    done = zerove(*RELU, "--box", "0:1/2", "--mesh", "m.ply", "-o", "-", "--sort")
    assert done.stdout == zerove(*RELU, "--box", "0:1/2", "--sort").stdout
    assert ext_rows(done.stdout) and len(trimesh.load("m.ply").faces)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--mesh", "m.ply"], "needs a --box"),
        (["--mesh", "m.stl", "--box", "0:1"], "must end in .ply or .obj"),
        (["--mesh", "m.ply", "--box", "0:1,0:1,0:0"], "three free inputs, not 2"),
        (["--mesh", "m.ply", "--box", "0:1", "--shard", "1/2"], "does not work with --shard"),
        (["--mesh", "m.ply", "--box", "0:1", "--resume"], "does not work with --mesh"),
        (["--mesh", "m.ply", "--box", "0:1", "--sort"], "with --mesh it needs -o"),
    ],
)
def test_what_the_command_refuses(options, cause):
    assert cause in refused(*RELU, "-q", *options)
    assert files() == []


def test_several_outputs_are_refused():
    with pytest.raises(InputError, match="one output, not 6"):
        relu.mesh([(AXES, [0] * 6)], box=(0, 1))
