"""Networks with sparse layers and carried rows, against cells that cddlib cuts in fractions."""

import random
from fractions import Fraction

import numpy as np
import pytest

from support.networks import Cell, box_sides, value
from support.results import asked, result_of
from zerove._geometry import IntegerLayer, Perceptron, SparseRows
from zerove.relu._questions import LinearRegions, NetworkVertices

# The kernel keeps a small layer dense. This many neurons that nothing uses make it split the next.
IDLE = 400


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
        table = [[-1] + [0] * (width - 1)] * idle
        for row in rows:
            table.append([0] * width)
            for column, weight in row.items():
                table[-1][column and column + shift] = weight
        layer = IntegerLayer.of_rationals(table, [0] * idle + slopes, len(rows) - len(slopes))
        if sparse:
            matrix = np.array(layer.rows, dtype=object)
            at = matrix.nonzero()
            values = matrix[at] if abs(matrix).max() >> 63 else matrix[at].astype(np.int64)
            starts = np.searchsorted(at[0], np.arange(len(table) + 1))
            layer = layer._replace(rows=SparseRows(width, starts, at[1], values))
        made.append(layer)
        width, shift = 1 + len(table), idle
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
@pytest.mark.parametrize(("idle", "cases"), [(0, 60), (IDLE, 3)])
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


def test_convolutions_with_maxima(vector_path):
    layers = pooled_convolutions(random.Random(1), 8, 3)
    check(layers, 2, [(0, Fraction(1, 2))] * 2, IDLE, sparse=True)
