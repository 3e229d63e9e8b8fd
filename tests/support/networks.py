"""The linear regions of a small network, by trying every pattern of signs with cddlib."""

from fractions import Fraction
from itertools import pairwise, product
from typing import NamedTuple

import cdd
import cdd.gmp
import numpy as np
from hypothesis import strategies as st

from support.strategies import SMALL, boxes
from zerove import Arrangement, relu
from zerove._models import Boundary, Perceptron


@st.composite
def networks(draw, entries=SMALL, outputs=(1, 1), inputs=(1, 3), neurons=4):
    hidden = draw(st.lists(st.integers(1, 3), max_size=3).filter(lambda x: sum(x) <= neurons))
    widths = [draw(st.integers(*inputs)), *hidden, draw(st.integers(*outputs))]
    bias = st.just(0) if draw(st.integers(0, 4)) == 4 else entries | st.just(Fraction(1, 3))
    return [
        (
            [[draw(entries) for _ in range(before)] for _ in range(size)],
            [draw(bias) for _ in range(size)],
        )
        for before, size in pairwise(widths)
    ]


def box_sides(box):
    return [
        [-side * end] + [side * (j == i) for j in range(len(box))]
        for i, pair in enumerate(box or ())
        for side, end in zip((1, -1), pair)
    ]


def value(form, generator):
    return sum(a * x for a, x in zip(form, generator, strict=True))


class Cell(NamedTuple):
    """A polyhedron, by its homogeneous generators."""

    points: list
    rays: list
    lines: list

    @classmethod
    def of(cls, rows, d):
        matrix = cdd.gmp.matrix_from_array([*rows, [1] + [0] * d], rep_type=cdd.RepType.INEQUALITY)
        found = cdd.gmp.copy_generators(cdd.gmp.polyhedron_from_matrix(matrix))
        others = [tuple(x) for i, x in enumerate(found.array) if i not in found.lin_set]
        lines = [tuple(found.array[i]) for i in found.lin_set]
        return cls([x for x in others if x[0]], [x for x in others if not x[0]], lines)

    def vanishes(self, form):
        return not any(value(form, x) for x in self.points + self.rays + self.lines)

    @property
    def vertices(self):
        return [] if self.lines else sorted(point[1:] for point in self.points)


def regions(layers, sides, outputs=False, classes=False, carried=None):
    """Maps the signs of each region within the `sides` to its cell and its outputs' forms.

    With `classes`, the signs end in a 1 for the first of the greatest outputs, and -1 for others.
    `carried` says how many last rows of each hidden layer are no neurons, and pass as they are.
    """
    d = len(layers[0][0][0])
    if not (whole := Cell.of(sides, d)).points:
        return {}

    def has_interior(rows):
        cell = Cell.of([*sides, *rows], d)
        return cell.points and all(whole.vanishes(row) or not cell.vanishes(row) for row in rows)

    def halves(signs, rows, forms):
        for more in product(*[[0] if whole.vanishes(form) else [1, -1] for form in forms]):
            cut = rows + [[sign * x for x in form] for sign, form in zip(more, forms)]
            if has_interior(cut):
                yield signs + more, cut

    def parts(signs, rows, forms):
        for k, form in enumerate(forms):
            leads = [[x - y for x, y in zip(form, other)] for other in forms]
            if not any(map(whole.vanishes, leads[:k])) and has_interior(rows + leads):
                yield signs + tuple(1 if j == k else -1 for j in range(len(forms))), rows + leads

    def search(depth, signs, rows, inputs):
        forms = [
            [b * (j == 0) + sum(w * x[j] for w, x in zip(row, inputs)) for j in range(d + 1)]
            for row, b in zip(*layers[depth])
        ]
        if depth + 1 < len(layers):
            neurons = len(forms) - (carried[depth] if carried else 0)
            for more, cut in halves(signs, rows, forms[:neurons]):
                active = [[x * (s > 0) for x in f] for f, s in zip(forms, more[len(signs) :])]
                yield from search(depth + 1, more, cut, active + forms[neurons:])
        else:
            last = parts if classes else halves
            for more, cut in last(signs, rows, forms) if outputs or classes else [(signs, rows)]:
                yield more, (Cell.of([*sides, *cut], d), forms)

    return dict(search(0, (), [], [[int(j == i) for j in range(d + 1)] for i in range(1, d + 1)]))


def vertices(found):
    return sorted({vertex for cell, _ in found.values() for vertex in cell.vertices})


@st.composite
def polyhedra(draw, d):
    """Gives rows, their linearity, and the same polyhedron as inequalities alone."""
    row = st.tuples(st.integers(-1, 3), *[st.integers(-2, 2)] * d)
    rows = draw(st.lists(row, min_size=1, max_size=d + 2))
    opposite = tuple(-x for x in rows[0])
    kind = draw(st.sampled_from(["plain", "plain", "declared", "hidden"]))
    if kind == "declared":
        return rows, [1], [*rows, opposite]
    rows += [opposite] * (kind == "hidden")
    return rows, [], rows


@st.composite
def domains(draw, d):
    """Gives the keywords `box` and `within`, and their sides."""
    box = draw(st.none() | boxes(d))
    if draw(st.integers(0, 2)):
        return {"box": box}, box_sides(box)
    rows, linearity, sides = draw(polyhedra(d))
    return {"box": box, "within": Arrangement(rows, linearity=linearity)}, box_sides(box) + sides


def carried_rows(layers):
    """Chooses how many rows of each hidden layer pass it by, as in a skip connection."""
    return st.none() | st.tuples(*[st.integers(0, len(bias)) for _, bias in layers[:-1]])


def network(layers, carried=None, classes=False):
    """Returns the network that such a model is read as. With `classes`, it ends in a Softmax."""
    made = relu.Network(layers)
    if classes:
        made._boundary, made._final = Boundary.TIES, "Softmax"
    if carried:
        dense = made._perceptron
        passing = [
            layer._replace(slopes=layer.slopes[count:], carried=count)
            for layer, count in zip(dense.layers, (*carried, 0))
        ]
        dense.layers, dense.widths = passing, Perceptron.of(passing).widths
    return made


def classifier(layers):
    return network(layers, classes=True)


def random_layers(*widths, seed=0):
    random = np.random.default_rng(seed)
    return [
        (random.normal(size=(m, n)).astype("f4") / n**0.5, random.normal(size=m).astype("f4") / 3)
        for n, m in pairwise(widths)
    ]
