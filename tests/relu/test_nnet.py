"""Reading the text format .nnet."""

import gzip
from fractions import Fraction
from pathlib import Path

import pytest

from zerove import InputError, relu

COUNTS = "// a comment\n// another, with 1, 2\n2,2,1,3,\n2,3,1,\n"
HEADER = "0,\n-1.0,0,\n3,10,\n1,5,0.5,\n2,1e1,3,\n"
LAYERS = "1,0,\n0,1,\n-0.1,2.5e-1,\n0,\n0.1,\n0,\n1,-2,4,\n-1,\n"
POINTS = [(x, y) for x in (-3, 0, 2, 7) for y in (-4, 3, 8, 12)]


def read(text):
    Path("m.nnet").write_text(text)
    return relu.read("m.nnet")


def raw(x, y):
    return max(x, 0) - 2 * max(y + Fraction(1, 10), 0) + max(y - Fraction(2, 5) * x, 0) - 1


def test_inputs_are_clipped_and_normalised_and_outputs_scaled_back(caplog):
    caplog.set_level("INFO", "zerove")
    network = read(COUNTS + HEADER + LAYERS)
    assert network.widths == (2, 4, 3, 1)
    for x, y in POINTS:
        scaled = Fraction(min(max(x, -1), 3) - 1, 2), Fraction(min(max(y, 0), 10) - 5, 10)
        assert network.evaluate([x, y]) == (3 * raw(*scaled) + Fraction(1, 2),)
    assert "layer 1 clips the inputs" in caplog.text and "means and ranges" in caplog.text


@pytest.mark.parametrize(
    ("header", "widths"),
    [
        ("This line extraneous\n0\n0\n0\n0\n", (2, 3, 1)),
        ("0,\n-inf,-Inf,\ninf,+Infinity,\n0,0,0,\n1,1,1,\n", (2, 3, 1)),
        ("0\n-1.0e10\n1.0e10\n0\n1\n", (2, 4, 3, 1)),
    ],
)
def test_the_headers_of_writers_that_know_no_bounds(header, widths):
    network = read(COUNTS + header + LAYERS)
    assert network.widths == widths
    assert [network.evaluate(point) for point in POINTS] == [(raw(*point),) for point in POINTS]


def test_a_controller_whose_first_line_counts_only_the_layers():
    network = read("2 \n2, 3, 1 \n" + "0\n" * 5 + LAYERS.replace(",\n", " \n"))
    assert [network.evaluate(point) for point in POINTS] == [(raw(*point),) for point in POINTS]


def test_other_ways_to_save_it():
    text = COUNTS + HEADER + LAYERS
    wanted = sorted(relu.vertices(read(text)))
    other = text.replace(",\n", "\r\n\r\n").replace(",", ", ")
    Path("m.nnet.gz").write_bytes(gzip.compress(other.encode("utf-8-sig")))
    assert sorted(relu.vertices("m.nnet.gz")) == wanted != []


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("2,2,1,3,", "2,2.5,1,3,", "line 3: .* must be whole and positive"),
        ("2,3,1,\n", "2,3,2,\n", "line 4: the widths do not start with 2 and end with 1"),
        ("2,3,1,\n", "2,10000000,1,\n", "line 4: .* limit of 20,000,000 weights"),
        ("3,10,", "3,-10,", "a minimum above its maximum"),
        ("1,5,0.5,", "1,5,", "line 8: expected 3 numbers for the means, not 2"),
        ("2,1e1,3,", "2,0,3,", "line 9: a range is zero"),
        ("-0.1,", "-0,1,", "line 12: expected 2 numbers for a row of weights of layer 1"),
        ("1,-2,4,", "1,nan,4,", "line 16: 'nan' is not a number"),
        ("4,\n-1,\n", "4,\n", "the file ends before a bias of layer 2"),
        ("4,\n-1,\n", "4,\n-1,\n7,\n", "line 18: the file goes on after its last layer"),
    ],
)
def test_a_damaged_file_is_refused(old, new, cause):
    with pytest.raises(InputError, match=f"^m.nnet: .*{cause}"):
        read((COUNTS + HEADER + LAYERS).replace(old, new))
