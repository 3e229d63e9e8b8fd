"""Networks with sparse layers and carried rows, against cells that cddlib cuts in fractions."""

import random
from fractions import Fraction

import numpy as np
import pytest

from support.networks import Cell, box_sides, value
from support.results import asked, result_of
from support.searches import written
from zerove._bridge import Numbers, Style, styles
from zerove._geometry import IntegerLayer, SparseRows
from zerove._models import Perceptron
from zerove._runs import RunOptions
from zerove.relu import _surface
from zerove.relu._questions import LinearRegions, NetworkVertices, ZeroSet
from zerove.relu._ranges import OutputRange, ranges

# The kernel keeps a small layer dense. This many neurons that nothing uses make it split the next.
IDLE = 100


def cells_by_layer(layers, d, sides):
    """Yields, after each layer, each region as its signs, its walls, its cell and its inputs.

    A layer is its rows as {column: weight}, with the bias in column 0, and its neurons' slopes.
    """
    units = [[int(i == j) for j in range(d + 1)] for i in range(d + 1)]
    regions = [((), [], Cell.of(sides, d), units)]

    def parts(signs, walls, cell, forms):
        pieces = [(signs, walls, cell)]
        for form in forms:
            cut = []
            for signs, walls, cell in pieces:
                values = [value(form, x) for x in cell.points + cell.rays] if any(form) else []
                found = {1 if x > 0 else -1 for x in values if x} or {0}
                if any(value(form, line) for line in cell.lines):
                    found = {1, -1}
                for sign in found:
                    more = [*walls, [sign * x for x in form]] if any(form) else walls
                    half = Cell.of(sides + more, d) if len(found) == 2 else cell
                    cut.append(((*signs, sign), more, half))
            pieces = cut
        return pieces

    for rows, slopes in layers:
        following = []
        for signs, walls, cell, inputs in regions:
            forms = [
                [sum(w * inputs[i][j] for i, w in row.items()) for j in range(d + 1)]
                for row in rows
            ]
            for more, *piece in parts(signs, walls, cell, forms[: len(slopes)]):
                own = zip(forms, more[len(signs) :], slopes)
                outputs = [f if s >= 0 else [slope * x for x in f] for f, s, slope in own]
                following.append((more, *piece, [units[0], *outputs, *forms[len(slopes) :]]))
        regions = following
        yield regions


def perceptron(layers, d, idle=0, sparse=False):
    """Puts `idle` neurons that are always off in front of each layer, and adds an output."""
    made, width, shift = [], 1 + d, 0
    for rows, slopes in [*layers, ([{1: 1}], [0])]:
        table = []
        for row in rows:
            table.append([0] * width)
            for column, weight in row.items():
                table[-1][column and column + shift] = weight
        layer = IntegerLayer.of_rationals(table, [0] * idle + slopes, len(rows) - len(slopes))
        layer = layer._replace(rows=[(-1, *[0] * (width - 1))] * idle + layer.rows)
        if sparse:
            matrix = np.array(layer.rows, dtype=object)
            at = matrix.nonzero()
            values = matrix[at] if abs(matrix).max() >> 63 else matrix[at].astype(np.int64)
            starts = np.searchsorted(at[0], np.arange(len(matrix) + 1))
            layer = layer._replace(rows=SparseRows(width, starts, at[1], values))
        made.append(layer)
        width, shift = 1 + len(layer.rows), idle
    return Perceptron.of(made)


def check(layers, d, box, idle=0, sparse=False):
    by_layer = list(cells_by_layer(layers, d, box_sides(box)))
    corners = [{x for _, _, cell, _ in regions for x in cell.vertices} for regions in by_layer]
    network = perceptron(layers, d, idle, sparse)
    question, result = asked(network, NetworkVertices, box=box)
    points = [tuple(Fraction(x, p[0]) for x in p[1:]) for p, _, _ in result.points()]
    assert sorted(points) == sorted(corners[-1])
    totals = [(len(regions), len(own)) for regions, own in zip(by_layer, corners)]
    assert question.totals_by_layer(result.reached.tally) == totals

    is_used = [k >= idle for _, slopes in layers for k in range(idle + len(slopes))]
    expected = {signs: (walls, inputs) for signs, walls, _, inputs in by_layer[-1]}
    for region in result_of(network, LinearRegions, box=box).regions():
        walls, inputs = expected.pop(tuple(s for s, used in zip(region.signs, is_used) if used))
        assert all(value(wall, (1, *region.point)) > 0 for wall in walls)
        whole = Cell.of(walls, d)
        assert region.bounded == (not whole.rays and not whole.lines)
        assert network.evaluate(region.point)[-1] == value(inputs[1], (1, *region.point))
    assert not expected
    if box:
        check_ranges(network, box, corners[-1])


def check_ranges(network, box, points):
    points = sorted(points)
    assert ranges(LinearRegions(network, box), logits=False, jobs=3) == [
        OutputRange(min(x), max(x), points[x.index(min(x))], points[x.index(max(x))])
        for x in zip(*map(network.evaluate, points))
    ]


def random_layers(rng, d, weights):
    layers, width = [], d
    for _ in range(rng.randint(1, 4)):
        neurons = rng.choice([0, 1, 1, 2, 2, 3])
        size = neurons + rng.randint(neurons == 0, 3)
        columns = [rng.sample(range(1 + width), min(rng.randint(1, 3), 1 + width)) for _ in "abc"]
        rows = [{i: rng.choice(weights) for i in rng.choice(columns)} for _ in range(size)]
        slopes = rng.choice([[0], [0], [0, -1, Fraction(1, 3)]])
        layers.append((rows, [rng.choice(slopes) for _ in range(neurons)]))
        width = size
    return layers


WEIGHTS = {
    "small": [-2, -1, 1, 1, 2],
    "near": [-1, 1, 1 + Fraction(1, 2**70), Fraction(1, 3), Fraction(1, 2**120) - 1],
    "far apart": [-(2**600), 2**600, -1, 3, Fraction(1, 2**600), Fraction(-1, 2**1100)],
}


@pytest.mark.filterwarnings("ignore:.*no vertices")
@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize(("idle", "cases"), [(0, 60), (IDLE, 12)])
def test_random_networks_with_carried_rows(weights, idle, cases):
    rng = random.Random(weights)
    for case in range(cases):
        d = rng.randint(1, 4)
        box = rng.choice([None, None, [(-2, 3)] * d])
        check(random_layers(rng, d, WEIGHTS[weights]), d, box, idle, sparse=case % 2)


def test_later_layers_give_vertices_where_the_first_leaves_lines():
    """The network is ReLU(max(x, y) − 1), whose first neuron ignores the direction (1, 1)."""
    layers = [([{1: 1, 2: -1}, {2: 1}], [0]), ([{0: -1, 1: 1, 2: 1}], [0])]
    question, result = asked(perceptron(layers, 2), NetworkVertices)
    assert [point.homogeneous for point in result.points()] == [(1, 1, 1)]
    assert question.totals_by_layer(result.reached.tally) == [(2, 0), (4, 1)]


def pooled_convolutions(rng, length, channels):
    """Two convolutions along a line, with maxima of pairs between them, and a dense layer."""

    def drawn(columns):
        return {i: Fraction(rng.randint(-99, 99), 64) for i in columns}

    size = length * channels
    first = [drawn(range(3)) for _ in range(size - 2 * channels)]
    first += [drawn([0]) for _ in range(channels)] * 2  # The background is equal at both places.
    kept = [1 + k for k in range(size) if k // channels % 2]
    pool = [{i - channels: 1, i: -1} for i in kept] + [{i: 1} for i in kept]
    half, second = size // 2, []
    for start in range(0, half - channels, channels):
        for _ in range(channels):
            row = drawn(range(1 + start, 1 + start + 2 * channels))
            second.append({**drawn([0]), **row, **{i + half: w for i, w in row.items()}})
    last = [drawn(range(1 + len(second))) for _ in range(3)]
    return [(first, [0] * size), (pool, [0] * half), (second, [0] * len(second)), (last, [0] * 3)]


def test_convolutions_with_maxima():
    layers = pooled_convolutions(random.Random(1), 8, 3)
    check(layers, 2, [(0, Fraction(1, 2))] * 2, IDLE, sparse=True)


def blocks(rng, d, depth, skips):
    """Layers of two blocks of three neurons. With `skips`, each layer also carries its input."""
    layers, width = [], d
    for _ in range(depth):
        halves = [range(1, 1 + width)] * 2 if width < 6 else [(1, 2, 4), (3, 5, 6)]
        rows = [
            {i: Fraction(rng.gauss(0, 1)) for i in (0, *half)} for half in halves for _ in "abc"
        ]
        if skips and width > 6:
            rows = [{**row, 7 + k: Fraction(1, 3)} for k, row in enumerate(rows)]
        layers.append((rows + [{1 + k % width: 1} for k in range(6 * skips)], [0] * 6))
        width = 6 + 6 * skips
    return layers


def test_sparse_layers_give_the_tree_of_dense_ones():
    """Stored shards and checkpoints name places in the tree, so the regions keep their order."""
    layers = blocks(random.Random(0), 2, 3, skips=False)
    orders = []
    for idle in (0, IDLE):
        regions = result_of(perceptron(layers, 2, idle), LinearRegions).regions()
        orders.append([np.reshape(x.signs, (3, -1))[:, idle:].tolist() for x in regions])
    assert orders[0] == orders[1] and len(orders[0]) > 50


def test_doubles_are_nearest_in_a_deep_network_with_skips(vector_path):
    """At this depth, only the bounds by derivatives prove any nearest double."""
    network = perceptron(blocks(random.Random(0), 1, 50, skips=True), 1)
    search = NetworkVertices(network, (-9, 9)).space.subdivision().vertex_search()
    points = styles.read_points(search.batches(styles.for_points(False)))
    exact = [float(Fraction(p[1], p[0])) for p, _, _ in points]
    assert np.frombuffer(written(search, Style(Numbers.BINARY))).tolist() == exact
    assert len(exact) > 50


def test_the_ranges_of_a_sparse_network_are_those_at_its_vertices():
    hidden = perceptron(blocks(random.Random(3), 2, 3, skips=True), 2, IDLE).layers[:-1]
    rows = [(1, *[0] * IDLE, *weights * 6) for weights in ([1, -1], [-2, 1], [3, 0])]
    network = Perceptron.of([*hidden, IntegerLayer.of_integers(rows)])
    found = result_of(network, NetworkVertices, box=(-3, 3)).points()
    check_ranges(network, (-3, 3), [tuple(Fraction(x, p[0]) for x in p[1:]) for p, _, _ in found])


def test_the_mesh_of_a_sparse_network_has_the_vertices_of_its_zero_set():
    layers = blocks(random.Random(2), 3, 2, skips=True)
    hidden = perceptron(layers, 3, IDLE).layers[:-1]
    row = (-1, *[0] * IDLE, *[1, -1] * 6)
    network = Perceptron.of([*hidden, IntegerLayer.of_integers([row], 4)])
    result = result_of(network, NetworkVertices, box=(-1, 1), outputs=True, incidence=True)
    output = sum(network.widths[1:]) - 1
    zeros = [[x / p[0] for x in p[1:]] for p, rows, _ in result.points() if output in rows]
    vertices, _ = _surface.mesh(ZeroSet(network, (-1, 1)), RunOptions())
    assert sorted(vertices.tolist()) == sorted(zeros) != []
