"""The summaries that a notebook shows."""

from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import zerove
from support import EXAMPLES, TOY
from zerove import Arrangement, Polyhedron, relu
from zerove._support import abridged


def shown(thing):
    """The lines that a reader sees."""
    page = ElementTree.fromstring(thing._repr_html_())
    assert {element.tag for element in page.iter()} <= {"div", "strong", "code", "pre"}
    for block in page.iter("pre"):
        block.text = f"\n{block.text}\n"
    return [line.strip() for line in "".join(page.itertext()).splitlines()]


def test_an_arrangement_shows_its_equations():
    rows = [["-1/2", 1, -3], [0, 0, 0], [0.25, "sqrt(2)", -1]]
    assert shown(Arrangement(rows, linearity=[3])) == [
        "Arrangement of 3 rows in dimension 2",
        "1:  −1/2 + y₁ − 3 y₂ = 0",
        "2:  0 = 0",
        "3:  1/4 + (sqrt(2)) y₁ − y₂ = 0",
        "The linearity has 1 row.",
    ]


def test_a_polyhedron_shows_its_description_and_what_is_known():
    ray = Polyhedron.from_inequalities([[-1, 0]], [0], [[1, 1]], [2])
    lines = ["Polyhedron of 2 rows in dimension 2", "1:  y₁ ≥ 0", "2:  2 − y₁ − y₂ = 0"]
    assert shown(ray) == lines
    assert ray.vertices == ((0, 2),)
    assert shown(ray) == [*lines, "It has 1 vertex, 1 ray."]
    hull = zerove.facets([["1/3", -2]], [[1, 0]], [[0, 1]])
    assert shown(hull)[1:] == ["1:  point (1/3, −2)", "2:  ray (1, 0)", "3:  line (0, 1)"]
    assert shown(zerove.facets([[2**0.5, 1]]))[1] == "1:  point ≈ (1.41421, 1)"


def test_a_network_shows_its_layers():
    network = relu.Network([np.eye(3, 2), [0] * 3, np.ones((1, 3)), [0]], activation="leaky:0.1")
    assert repr(network) == "<Network of widths 2, 3, 1>"
    assert shown(network) == [
        "Network with 2 inputs, 3 hidden neurons and 1 output",
        "1:  2 → 3, leaky ReLU with slope 1/10",
        "2:  3 → 1, the outputs",
    ]
    assert shown(relu.read(EXAMPLES / "moons.onnx"))[1].startswith("1:  2 → 12, ReLU")


def test_a_summary_is_short_and_computes_nothing():
    rows = np.random.default_rng(1).normal(size=(5000, 41))
    layers = [(rows[:41], rows[0])] * 30
    for thing in (
        Arrangement(rows),
        zerove.polyhedron(Arrangement(rows)),
        zerove.facets(rows),
        relu.Network(layers),
    ):
        before = set(vars(thing))
        lines = shown(thing)
        assert len(lines) == 9 and max(map(len, lines)) < 110 and lines[-1].endswith(" more")
        assert set(vars(thing)) == before


def test_a_users_text_stays_text():
    name = "<b>$a$ & $b$<!--"
    Path(name).write_bytes(TOY.read_bytes())
    network = relu.Network({f"{name}.weight": np.eye(2), f"{name}.bias": np.zeros(2)})
    for thing in zerove.read(name), Polyhedron.read(name), network:
        page = ElementTree.fromstring(thing._repr_html_())
        assert any(name in x.text for x in page.iter() if x.tag in ("code", "pre"))


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (Fraction(-22, 7), "-22/7"),
        (Fraction(0.1), "≈0.1"),
        (Fraction(123, 10**6), "0.000123"),
        (10**30 - 1, "≈1e30"),
        (-(10**9000), "-1e9000"),
        (Fraction(2, 3 * 10**400), "≈6.66667e-401"),
        (99_999_970, "≈1e8"),
    ],
    ids=range(7),
)
def test_numbers_of_any_size_are_short(number, text):
    assert abridged(number) == text
