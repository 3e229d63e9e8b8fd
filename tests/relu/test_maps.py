"""Each region's corners, affine map and volume."""

import csv
import json
import math
import warnings
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure
from scipy.spatial import ConvexHull

from support import EXAMPLES, in_process, networks
from support.strategies import EDGES, near
from zerove import Arrangement, InputError, plot, relu

MOONS = EXAMPLES / "moons.onnx"


def rounded(value):
    if isinstance(value, tuple):
        return tuple(map(rounded, value))
    return float(value) if isinstance(value, Fraction) else value


def both_ways(model, **options):
    """Returns the exact regions, after checking that the doubles are nearest to them."""
    exact = list(relu.regions(model, exact=True, **options))
    try:
        nearest = list(map(rounded, exact))
    except OverflowError:
        with pytest.raises(OverflowError):
            list(relu.regions(model, **options))
    else:
        assert list(relu.regions(model, **options)) == nearest
    return exact


def shoelace(corners):
    return sum(a * d - b * c for (a, b), (c, d) in pairwise([*corners, corners[0]])) / 2


SIZES = {"outputs": (1, 3), "neurons": 3}


@settings(max_examples=120)
@given(
    networks.networks(**SIZES)
    | st.sampled_from(EDGES).flatmap(lambda edge: networks.networks(near(edge), **SIZES)),
    st.booleans(),
    st.data(),
)
def test_the_regions_agree_with_brute_force(layers, outputs, data):
    d, classes = len(layers[0][0][0]), outputs and len(layers[-1][1]) == 3
    options, sides = data.draw(networks.domains(d))
    carried = data.draw(networks.carried_rows(layers))
    expected = networks.regions(layers, sides, outputs, classes, carried)
    model = networks.network(layers, carried, classes)
    with warnings.catch_warnings(action="ignore"):
        found = both_ways(model, outputs=outputs, logits=True, **options)
    assert sorted(region.signs for region in found) == sorted(expected)

    whole = networks.Cell.of(sides, d)
    normals = [side for side in sides if whole.vanishes(side)]
    for region in found:
        cell, forms = expected[region.signs]
        assert sorted(region.corners) == cell.vertices
        rays = [tuple(x / max(map(abs, ray)) for x in ray[1:]) for ray in cell.rays]
        assert sorted(region.rays) == ([] if cell.lines else sorted(rays))
        for form, weight, bias in zip(forms, region.weight, region.bias, strict=True):
            assert whole.vanishes([x - y for x, y in zip(form, (bias, *weight), strict=True)])
            assert not any(networks.value(normal, (0, *weight)) for normal in normals)
        assert (region.volume == math.inf) == bool(cell.rays or cell.lines)
        if d == 2 and not normals and region.volume < math.inf:
            assert region.volume == shoelace(region.corners)
        assert region.winner == (region.signs[-3:].index(1) if classes else None)


@pytest.mark.parametrize(
    "widths",
    [(1, 9, 9, 2), (2, 20, 20, 3), (2, *[6] * 24, 1), (3, 8, 6, 1), (4, 5, 3, 1), (6, 3, 1)],
)
def test_the_regions_of_float_weights_fill_the_box(widths):
    layers, d = networks.random_layers(*widths), widths[0]
    network, box = relu.Network(layers), [(-1000, 3), *[(0, 0.5)] * (d - 1)]
    found = both_ways(network, box=box)
    assert len(found) > 3 and sum(region.volume for region in found) == Fraction(2006, 2**d)
    for region in found[::7]:
        corner = region.corners[-1]
        values = np.array(region.weight) @ np.array(corner) + np.array(region.bias)
        assert tuple(values) == network.evaluate(corner)
        if d > 1:
            hull = ConvexHull(np.array(region.corners, float), qhull_options="Qt QbB")
            scale = np.ptp(np.array(region.corners, float), axis=0).prod()
            assert region.volume == pytest.approx(hull.volume * scale, rel=1e-6)


def test_the_thin_regions_of_a_deep_network_have_their_nearest_volumes():
    """Here the walk's rounded walls prove too little, so that they are rounded afresh."""
    box = [(-2, 2), (-2, 2), (1, 1 + 2**-12), (1, 1 + 2**-20)]
    found = both_ways(networks.random_layers(4, *[8] * 6, 1), box=box)
    assert len(found) > 100 and sum(region.volume for region in found) == Fraction(1, 2**28)


def test_degenerate_corners_have_their_volumes():
    layers = [(weight, 0 * bias) for weight, bias in networks.random_layers(3, 6, 4, 1)]
    assert sum(region.volume for region in both_ways(layers, box=(-1, 1))) == 8


def test_the_corners_of_an_unbounded_polygon_are_a_path():
    lines = ([[1, 0], [0, 1], [1, 2], [2, 1]], [0, 0, -3, -3])
    [region] = [x for x in relu.regions([lines, ([[1] * 4], [0])]) if x.signs == (1, 1, 1, 1)]
    assert region.corners == ((0, 3), (1, 1), (3, 0)) and set(region.rays) == {(1, 0), (0, 1)}


def test_the_maps_behind_a_sigmoid_need_logits():
    with pytest.raises(InputError, match=r"ends in Sigmoid.*`logits`"):
        relu.regions(MOONS)
    with pytest.raises(InputError, match="the maps would not"):
        in_process("relu", MOONS, "--regions", "r.csv", "--maps")
    with pytest.raises(InputError, match="the slopes would not"):
        plot(relu.read(MOONS), Figure().subplots(), slopes=True)


def test_logits_without_a_use_is_refused():
    with pytest.raises(InputError, match="--logits needs --range, --maps or --slopes"):
        in_process("relu", MOONS, "--outputs", "--logits")
    with pytest.raises(InputError, match="`logits` needs `slopes`"):
        plot(relu.read(MOONS), Figure().subplots(), outputs=True, logits=True)


def test_a_volume_beyond_the_doubles_is_named_and_does_not_stop_a_picture():
    network, box = relu.Network([([[3, 4]], [0]), ([[2]], [0])]), (-(10**200), 10**200)
    with pytest.raises(OverflowError, match="volume of a region is too large for a double"):
        list(relu.regions(network, box=box))
    filled = plot(network, Figure().subplots(), box=box, slopes=True).collections[0]
    assert sorted(filled.get_array()) == pytest.approx([0, 10])


def test_two_classes_have_the_maps_of_both_logits():
    network = networks.classifier([([[1]], [8]), ([[2], [1]], [-14, -5])])
    found = sorted(both_ways(network, box=(0, 3), outputs=True, logits=True))
    assert [(x.signs, x.weight, x.bias, x.volume, x.winner) for x in found] == [
        ((1, -1), ((2,), (1,)), (2, 3), 2, 0),
        ((1, 1), ((2,), (1,)), (2, 3), 1, 1),
    ]


@pytest.mark.parametrize("floats", [False, True])
def test_the_files_hold_what_python_gets(floats):
    layers, number = networks.random_layers(2, 4, 3, 2), float if floats else Fraction
    np.savez("m.npz", *[x for layer in layers for x in layer])
    for name in ("r.csv", "r.jsonl"):
        options = ["--regions", name, "--maps", *["--float"] * floats]
        in_process("relu", "m.npz", "--activation", "relu", "-o", "v.csv", *options)

    def numbers(value):
        return tuple(map(numbers, value)) if isinstance(value, list) else number(value)

    def points(text):
        return numbers([each.split() for each in text[1:-1].split(") (") if each])

    table = csv.DictReader(Path("r.csv").read_text().splitlines())
    lines = map(json.loads, Path("r.jsonl").read_text().splitlines())
    for region, row, line in zip(relu.regions(layers, exact=not floats), table, lines, strict=True):
        assert row["signs"] == f"({line['signs']})" and len(line["point"]) == 2
        assert region.signs == tuple("-0+".index(sign) - 1 for sign in line["signs"])
        assert region.corners == points(row["corners"]) == numbers(line["corners"])
        assert region.rays == points(row["rays"]) == numbers(line["rays"])
        weight = [[row[f"weight{i}_{j}"] for j in (1, 2)] for i in (1, 2)]
        assert region.weight == numbers(weight) == numbers(line["weight"])
        assert region.bias == numbers([row["bias1"], row["bias2"]]) == numbers(line["bias"])
        if line["bounded"]:
            assert region.volume == number(row["volume"]) == number(line["volume"])
        else:
            assert (region.volume, row["volume"], line["volume"]) == (math.inf, "inf", None)


def test_shards_of_maps_merge_and_depend_on_the_last_layer():
    layers = networks.random_layers(2, 9, 9, 2)
    np.savez("m.npz", *[x for layer in layers for x in layer])
    np.savez("other.npz", *[x for layer in layers[:-1] for x in layer], -layers[-1][0], [0.0, 0.0])

    def write(model, name, *options):
        more = ["--regions", name, "--maps", "--float", *options]
        in_process("relu", model, "--activation", "relu", "-o", "v.csv", *more)
        return sorted(Path(name).read_text().splitlines())

    assert all(len(write("m.npz", f"{k}.csv", "--shard", f"{k}/2")) > 1 for k in (1, 2))
    in_process("merge", "1.csv", "2.csv", "-o", "merged.csv")
    assert sorted(Path("merged.csv").read_text().splitlines()) == write("m.npz", "whole.csv")
    write("other.npz", "2.csv", "--shard", "2/2")
    with pytest.raises(InputError, match="foreign"):
        in_process("merge", "1.csv", "2.csv", "-o", "merged.csv")


def test_a_picture_colours_each_region_by_its_slope():
    network = relu.Network(networks.random_layers(3, 6, 5, 2))
    options = {"box": (-1, 1), "within": Arrangement([[1, 1, 2, 3]], linearity=[1])}
    filled = plot(network, Figure().subplots(), slopes=True, **options).collections[0]
    drawn = {
        frozenset(map(tuple, path.vertices.tolist())): slope
        for path, slope in zip(filled.get_paths(), filled.get_array(), strict=True)
    }
    regions = list(relu.regions(network, **options))
    assert len(drawn) == len(regions) > 5
    for region in regions:
        slope = drawn[frozenset(corner[:2] for corner in region.corners)]
        assert slope == pytest.approx(np.linalg.norm(region.weight, 2))
