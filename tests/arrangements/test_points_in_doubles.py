"""Under --float, a region's point is strictly inside as it reads back, or the command fails."""

import json
import random
import subprocess
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from support import ZEROVE, files, oracle, refused, write_ine, zerove

TINY = Fraction(1, 10**30)
THIRD = Fraction(1, 3)
# The splitter lists the regions of the plane, and linear programs those of five dimensions.
ENGINES = pytest.mark.parametrize("d", [2, 5], ids=["splitter", "programs"])


def axes(d):
    return [[0, *[int(i == j) for j in range(d)]] for i in range(d)]


def padded(row, d):
    return [*row, *[0] * (d + 1 - len(row))]


def slab(low, high, d):
    """The rows y1 > low and y1 < high."""
    return [padded([-low, 1], d), padded([high, -1], d)]


def read(text):
    """The signs and the point of each region. A number that is no string is read as a double."""
    regions = [json.loads(line, parse_int=float) for line in text.splitlines()]
    return [
        (tuple("-0+".index(sign) - 1 for sign in each["signs"]), [*map(Fraction, each["point"])])
        for each in regions
    ]


def projected(point, equation):
    """The nearest point of the hyperplane."""
    step = Fraction(oracle.value(equation, point)) / sum(a * a for a in equation[1:])
    return [y - step * a for y, a in zip(point, equation[1:])]


def is_written(command, is_inside):
    """Checks that --float gives the nearest doubles if all are inside, and an error otherwise."""
    zerove(*command, "exact.jsonl")
    exact = read(Path("exact.jsonl").read_text())
    assert exact and all(is_inside(*region) for region in exact)
    rounded = [(signs, [Fraction(float(y)) for y in point]) for signs, point in exact]
    before = files()
    done = subprocess.run(
        [ZEROVE, *command, "doubles.jsonl", "--float", "-q"], capture_output=True, text=True
    )
    if all(is_inside(*region) for region in rounded):
        assert done.returncode == 0, done.stderr
        assert read(Path("doubles.jsonl").read_text()) == rounded
        Path("doubles.jsonl").unlink()
        return True
    assert done.returncode == 2
    assert "too thin or too far" in done.stderr and "leave out --float" in done.stderr
    assert files() == before
    return False


def are_regions_written(rows, *options, guards=(), equation=None, before=""):
    def is_inside(signs, point):
        point = projected(point, equation) if equation else point
        return oracle.signs(rows, point) == signs and set(oracle.signs(guards, point)) <= {1}

    name = write_ine(rows, before=before)
    return is_written(["regions", name, "--list", "--as-written", *options, "-o"], is_inside)


@pytest.mark.slow
@ENGINES
@pytest.mark.parametrize(
    "low, high, is_possible",
    [
        pytest.param(THIRD, THIRD + TINY, False, id="thin"),
        pytest.param(1, 1 + Fraction(1, 2**52), False, id="between neighbouring doubles"),
        pytest.param(1, 1 + Fraction(1, 2**51), True, id="around one double"),
        pytest.param(10**20, 10**20 + 1, False, id="far"),
        pytest.param(10**30, 10**30 + 10**20, True, id="far and wide"),
        pytest.param(0, TINY, True, id="thin at the origin"),
        pytest.param(0, Fraction(1, 2**1073), True, id="subnormal"),
        pytest.param(0, Fraction(1, 2**1074), False, id="underflow"),
    ],
)
def test_a_slab(low, high, is_possible, d):
    assert are_regions_written(slab(low, high, d) + axes(d)[1:]) == is_possible


@ENGINES
@pytest.mark.parametrize("width", [TINY, Fraction(1, 10**15)], ids=["thin", "wide enough"])
def test_the_point_stays_in_the_open_box_and_within(width, d):
    guards = slab(THIRD, THIRD + width, d)
    box = ",".join([f"{THIRD}:{THIRD + width}", *["-1:1"] * (d - 1)])
    for option in (["--box", box], ["--within", write_ine(guards, "within.ine")]):
        assert are_regions_written(axes(d), *option, guards=guards) == (width != TINY)


@pytest.mark.slow
@ENGINES
@pytest.mark.parametrize("flat", ["none", "common line", "essential", "linearity", "within"])
def test_slabs_about_as_thin_as_the_spacing_of_doubles(flat, d):
    """Only in the last two flats does a row's sign depend on the step back onto the flat."""
    chance, outcomes = random.Random(d), set()
    n = d + (flat != "none")
    for bits in (40, 49, 51, 52, 53, 60):
        rows = [[chance.randint(-9, 9) for _ in range(n + 1)] for _ in range(d)]
        rows.append([rows[0][0] + Fraction(chance.randint(9, 40), 3 * 2**bits), *rows[0][1:]])
        equation = [1, *[3 * chance.randint(1, 9) for _ in range(n)]]
        if flat == "linearity":
            before = f"linearity 1 {len(rows) + 1}"
            outcome = are_regions_written([*rows, equation], equation=equation, before=before)
        elif flat == "within":
            within = write_ine([equation], "within.ine", "linearity 1 1")
            outcome = are_regions_written(rows, "--within", within, equation=equation)
        else:
            outcome = are_regions_written(rows, *["--essential"] * (flat == "essential"))
        outcomes.add(outcome)
    assert outcomes == {True, False}


@pytest.mark.parametrize("gap, is_possible", [(1, False), (10**6, True)])
def test_a_short_point_of_a_flat_that_is_far_away(gap, is_possible):
    """The rows are short on the flat y2 = y1 + 10^20, and only the printed point is long."""
    equation = [10**20, 1, -1]
    rows = [[0, 1, 0], [-gap, 1, 0], [-(10**20), 0, 1], equation]
    assert are_regions_written(rows, equation=equation, before="linearity 1 4") == is_possible


def test_a_flat_that_is_one_point():
    name = write_ine([[-1, 3, 0], [-1, 0, 10], [0, 1, -1]], before="linearity 2 1 2")
    done = zerove("regions", name, "--list", "--float", "--format", "jsonl")
    assert read(done.stdout) == [((0, 0, 1), [1 / 3, 0.1])]


def test_csv_on_standard_output_is_refused_too():
    name = write_ine(slab(THIRD, THIRD + TINY, 1))
    line = refused("regions", name, "--list", "--float", "--as-written", "-q")
    assert line.endswith("out of it; leave out --float")


@pytest.mark.parametrize("fixed", ["-1:1", "0.5:0.5", "0.1:0.1"])
@pytest.mark.parametrize("gap, is_possible", [(2.0**-70, False), (2.0**-45, True)])
def test_a_thin_region_of_a_later_layer(gap, is_possible, fixed):
    """The second layer cuts at 3·y1 = 1 + gap, next to the first layer's cut at 3·y1 = 1."""
    layers = [([[3, 0], [0, 1]], [-1, 2]), ([[1, 0]], [-gap]), ([[1]], [0])]
    arrays = {
        f"fc{number}.{name}": np.array(values, float)
        for number, layer in enumerate(layers, 1)
        for name, values in zip(("weight", "bias"), layer)
    }
    np.savez("model.npz", **arrays)

    def is_inside(signs, point):
        first = 3 * point[0] - 1
        values = first, point[1] + 2, max(first, 0) - Fraction(gap)
        return signs == tuple((v > 0) - (v < 0) for v in values) and max(map(abs, point)) < 1

    command = ["relu", "model.npz", "--activation", "relu", "--box", f"-1:1,{fixed}", "--regions"]
    assert is_written(command, is_inside) == is_possible
