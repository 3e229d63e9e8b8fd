"""Regions, from the library and from the command."""

import csv
import json
import random
from fractions import Fraction
from math import comb, factorial
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import zerove as library
from support import EXAMPLES, TOY, TOY_ROWS, files, generated, oracle, refused, write_ine, zerove
from support.by_cdd import regions_by_programs
from support.strategies import arrangements, boxes, edgy_arrangements, linearities
from zerove import Arrangement
from zerove._geometry import families

CASES = arrangements(most_d=3, most_n=6) | edgy_arrangements(most_d=3, most_n=5)


@settings(max_examples=200)
@given(CASES, st.data())
def test_regions_agree_with_linear_programs(case, data):
    d, rows = case
    linearity, box = data.draw(linearities(rows)), data.draw(st.none() | boxes(d))
    expected = sorted(regions_by_programs(rows, d, [rows[i - 1] for i in linearity], box))
    arrangement = Arrangement(rows, dimension=d, linearity=linearity)
    regions = list(library.regions(arrangement, box=box))
    assert sorted(region[:2] for region in regions) == expected
    for region in regions:
        assert oracle.signs(rows, region.point) == region.signs
        assert all(low < y < high for y, (low, high) in zip(region.point, box or ()))
    bounded = [region for region in regions if region.bounded]
    assert list(library.regions(arrangement, bounded=True, box=box)) == bounded
    assert library.count_regions(arrangement, box=box) == len(regions)
    assert library.count_regions(arrangement, bounded=True, box=box) == len(bounded)


@pytest.mark.parametrize(
    "long_row",
    [
        [-202878043196, -144933374916, 242448717987],
        [274373158084, 156789000133, 249256390487],
        [170928549720, 125297112728, -178779289201],
    ],
)
def test_one_long_row_among_short_ones(long_row):
    """All minors fit a double, but the terms of the long row's value at its own corners do not."""
    rows = [long_row, [1, 1, 1], [0, 1, -1], [1, 2, 0]]
    regions = list(library.regions(Arrangement(rows)))
    assert sorted(region[:2] for region in regions) == sorted(
        regions_by_programs(rows, 2, [], None)
    )
    assert all(oracle.signs(rows, region.point) == region.signs for region in regions)


@given(CASES)
def test_the_polynomial_is_whitneys_sum(case):
    d, rows = case
    arrangement, expected = Arrangement(rows, dimension=d), oracle.whitney(rows, d)
    assert library.characteristic_polynomial(arrangement) == expected
    essential = tuple(x for x in expected if x)
    assert library.characteristic_polynomial(arrangement, essential=True) == essential
    assert library.count_regions(arrangement, bounded=True, essential=True) == abs(sum(expected))
    assert len(list(library.regions(arrangement, True, essential=True))) == abs(sum(expected))


def catalan(n):
    return comb(2 * n, n) // (n + 1)


@pytest.mark.parametrize(
    ("family", "d", "regions"),
    [("braid", d, factorial(d)) for d in (1, 2, 5, 9, 30)]
    + [("shi", d, (d + 2) ** d) for d in (1, 4, 6)]
    + [("catalan", d, factorial(d + 1) * catalan(d + 1)) for d in (1, 4, 6)]
    + [("resonance", *pair) for pair in enumerate([32, 370, 11_292, 1_066_044], 3)]
    + [("threshold", *pair) for pair in enumerate([104, 1882, 94_572, 15_028_134], 3)]
    + [("cube", 100, 3**100)],
)
def test_known_counts(family, d, regions):
    arrangement = families.generate(family, d)[0]
    assert arrangement.dimension == d + (family == "threshold")
    assert library.count_regions(arrangement) == regions
    if regions < 100_000:
        assert sum(1 for _ in library.regions(arrangement)) == regions


def test_what_the_command_prints():
    def printed(*arguments):
        return zerove("regions", *arguments).stdout.removesuffix("\n")

    four = write_ine([[0, 1, 0], [0, 0, 1], [1, -1, -1], [-1, 0, 2]])
    assert [printed(four), printed(four, "--bounded")] == ["10", "2"]
    assert printed(four, "--polynomial") == "t^2 - 4*t + 5"
    assert printed(four, "--json") == (
        '{"regions": "10", "bounded": "2", "polynomial": ["1", "-4", "5"]}'
    )
    assert printed(four, "--box", "0:1") == "4"
    braid = generated("braid", "-d", 3)
    assert printed(braid, "--polynomial") == "t^3 - 3*t^2 + 2*t"
    assert printed(braid, "--polynomial", "--essential") == "t^2 - 3*t + 2"
    assert printed(generated("braid", "-d", 1), "--polynomial") == "t"
    apart = write_ine([[0, 1], [1, 1]], before="linearity 2 1 2")
    assert printed(apart, "--polynomial") == printed(apart) == "0"
    assert printed(apart, "--polynomial", "--ignore-linearity") == "t - 2"
    zerove("regions", TOY, "--json", "-o", "toy.json")
    assert json.loads(Path("toy.json").read_text())["regions"] == "13"


@pytest.mark.parametrize(
    ("ine", "options", "cause"),
    [
        (EXAMPLES / "braid.ine", ["--bounded"], "--essential"),
        (EXAMPLES / "braid.ine", ["--bounded", "--list"], "--essential"),
        (TOY, ["--box", "1:1"], "open box is empty"),
    ],
)
def test_finding_none_says_why(ine, options, cause):
    assert cause in zerove("regions", ine, *options).stderr


def test_only_finding_none_warns():
    for options in (["--bounded", "--essential"], ["--box", "0:1"], []):
        assert zerove("regions", EXAMPLES / "braid.ine", *options).stderr == ""


def test_the_list_in_each_format():
    rows = [*TOY_ROWS, [0, 0, 0], [-2, 0, 0]]
    ine = write_ine(rows)
    head, *table = csv.reader(zerove("regions", ine, "--list").stdout.splitlines())
    assert head == ["signs", "bounded", "y1", "y2"] and len(table) == 13
    for signs, _, *point in table:
        expected = oracle.signs(rows, list(map(Fraction, point)))
        assert signs == f"({''.join('0+-'[s] for s in expected)})"
        assert max(map(len, point)) <= 4
    assert [row[1] for row in table].count("true") == 3

    zerove("regions", ine, "--list", "-o", "r.jsonl")
    assert list(map(json.loads, Path("r.jsonl").read_text().splitlines())) == [
        {"signs": signs[1:-1], "bounded": bounded == "true", "point": point}
        for signs, bounded, *point in table
    ]
    done = zerove("regions", ine, "--list", "--float", "--format", "jsonl", "--limit", 2)
    points = [json.loads(line)["point"] for line in done.stdout.splitlines()]
    assert points == [[float(Fraction(x)) for x in row[2:]] for row in table[:2]]
    assert "stopped it at 2 regions" in done.stderr
    assert "end the name in .csv or .jsonl" in refused("regions", ine, "--list", "-o", "r.ext")
    assert not Path("r.ext").exists()


def test_the_polynomial_as_json():
    answer = json.loads(zerove("regions", TOY, "--polynomial", "--json").stdout)
    assert answer == {"regions": "13", "bounded": "3", "polynomial": ["1", "-5", "7"]}


@pytest.mark.slow
@pytest.mark.parametrize("options", [[], ["--box", "-1:1"], ["--bounded"]])
@pytest.mark.parametrize("bound", [10, 10**18])
def test_the_list_is_the_same_for_every_number_of_threads(bound, options):
    command = ["regions", write_ine(families.random(3, 40, 0, bound)), *options]
    one = zerove(*command, "--list", "-j", 1).stdout
    assert zerove(*command, "--list", "-j", 5).stdout == one
    assert int(zerove(*command).stdout) == one.count("\n") - 1 > 2000
    parts = [zerove(*command, "--list", "--shard", f"{k}/2").stdout for k in (1, 2)]
    assert sorted(parts[0].splitlines() + parts[1].splitlines()[1:]) == sorted(one.splitlines())


def test_a_long_list_streams():
    regions = library.regions(families.generate("resonance", 8)[0])
    assert len({next(regions).signs for _ in range(3)}) == 3


def test_many_parallels_in_order():
    rows = [[-k, 1] for k in range(3000)]
    assert library.count_regions(Arrangement(rows)) == 3001
    assert library.count_regions(Arrangement(rows), box=(-1, 5000), bounded=True) == 2999


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--json --list", "--json does not work with --list"),
        ("--bounded --polynomial", "--polynomial does not work with --bounded"),
        ("--polynomial --box 0:1", "--polynomial does not work with --box"),
        ("--symmetry --list", "--symmetry does not work with --list"),
        ("--symmetry --box 0:1", "--symmetry does not work with --box"),
        ("--float", "--float works only with --list"),
        ("--limit 0", "--limit works only with --list"),
        ("--format csv", "--format works only with --list"),
        ("--resume", "--resume needs -o"),
        ("--box 0:1,0:1,0:1 -o out", "3 ranges"),
    ],
)
def test_what_cannot_work_is_refused_by_name(options, cause):
    assert cause in refused("regions", TOY, *options.split())
    assert files() == []


@pytest.mark.parametrize(("n", "d", "linearity"), [(3, 5, ()), (5, 12, ()), (7, 7, (1, 2, 3))])
def test_the_points_in_a_flat_of_doubles_have_a_moderate_size(n, d, linearity):
    source = random.Random(n)
    rows = [[Fraction(source.gauss(0, 1)) for _ in range(d + 1)] for _ in range(n)]
    regions = list(library.regions(Arrangement(rows, linearity=linearity)))
    assert len({region.signs for region in regions}) == 2 ** (n - len(linearity))
    for region in regions:
        assert oracle.signs(rows, region.point) == region.signs
        assert max(map(abs, region.point)) < 1000
