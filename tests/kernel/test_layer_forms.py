"""A network's forms in pairs of doubles, where their error bounds decide."""

from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

from support.searches import written
from zerove import relu
from zerove._bridge import Numbers, Style, Subdivision, styles
from zerove._geometry import Problem, integral
from zerove._models.layers import Layer


@pytest.mark.parametrize(
    ("widths", "scale", "slope", "box"),
    [
        ((2, 70, 9, 9, 1), 1, 0, (0, 1)),
        ((3, 6, 6, 6, 2), 1, Fraction(1, 10), None),
        ((4, 5, 5, 5, 1), 2.0**-40, 0, (-1, Fraction(1, 3))),
        ((6, 5, 4, 1), 1e30, -1, (-1e20, 1e25)),
        ((2, *[3] * 12, 1), 1e-20, Fraction(1, 2), None),
    ],
)
def test_doubles_are_the_nearest_to_the_exact_vertices(widths, scale, slope, box, vector_path):
    rng = np.random.default_rng(0)
    layers = [
        Layer("leaky", rng.normal(size=(size, inputs)) * scale, rng.normal(size=size), slope)
        for inputs, size in pairwise(widths)
    ]
    d = widths[0]
    sides = [
        integral([-sign * Fraction(bound), *(sign * (i == j) for j in range(d))])
        for i in range(d)
        for sign, bound in zip((1, -1), box or ())
    ]
    in_integers = [layer.in_integers() for layer in layers]
    is_pointed = widths[1] >= d
    search = Subdivision(Problem.whole(d, [], sides), in_integers, is_pointed).vertex_search()
    points = list(styles.read_points(search.batches(styles.for_points(True), jobs=2)))
    exact = [[float(Fraction(x, p[0])) for x in p[1:]] for p, _, _ in points]
    doubles = written(search, Style(Numbers.BINARY), threads=2)
    assert np.frombuffer(doubles).reshape(-1, d).tolist() == exact != []
    assert all(len(point.incidence) >= d for point in points)


def test_values_whose_difference_overflows(vector_path):
    """Scaling a neuron changes nothing, also where its values nearly fill the range of doubles."""
    d = 7
    steps = [[(j == i) - (j == i + 1) for j in range(d)] for i in range(d - 1)]
    first = ([*steps, [1] * d], [0] * (d - 1) + [1])

    def subdivided(scale):
        second = ([[0] * (d - 1) + [w] for w in (1, -scale)], [-0.5, scale])
        layers = [first, second, ([[1, 1]], [0])]
        return relu.count_regions(layers, box=(-1, 1)), sorted(relu.vertices(layers, box=(-1, 1)))

    regions, points = subdivided(1)
    assert (regions, len(points)) == (256, 1041)
    for scale in (1e307, 2.4e307, 4.8e307, 9.6e307):
        assert subdivided(scale) == (regions, points)


def test_a_weight_that_underflows_keeps_its_term(vector_path):
    two, third = Fraction(2), Fraction(1, 3)
    layers = [
        ([[third + two**-150], [third], [0]], [1, 1, 1]),
        ([[two**1000, -(two**1000), 0], [0, 0, 1]], [0, 0]),
        ([[two**-1080, -(two**-250)]], [0]),
    ]
    points = sorted(relu.vertices(layers, box=(-1, 1), outputs=True))
    assert points == [(-1,), (0,), (two**-20,), (1,)]
