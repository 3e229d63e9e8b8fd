"""Slips on the command line, which must not pass in silence."""

import json
from pathlib import Path

import pytest

from support import EXAMPLES, TOY, files, in_process, refused, write_ine, zerove
from zerove import InputError

CUT_CUBE, MOONS = EXAMPLES / "cut-cube.ine", EXAMPLES / "moons.onnx"


@pytest.mark.parametrize("keep", ["1,,2", ",1", "1,", "1, ,2"])
def test_an_empty_coordinate_is_refused(keep):
    assert "--keep has an empty item" in refused("project", CUT_CUBE, "--keep", keep)


def test_coordinates_may_be_parted_by_commas_or_spaces_or_options():
    ways = [["1,3"], ["1, 3"], ["1 3"], ["1", "--keep", "3"]]
    assert len({zerove("project", CUT_CUBE, "--keep", *way).stdout for way in ways}) == 1


@pytest.mark.parametrize(
    "command",
    [
        *[["relu", MOONS, x] for x in ("--plot", "--regions", "--cells", "--mesh", "--slice")],
        *[["count", TOY, x] for x in ("--scheduler", "--algo", "--within", "-o")],
        ["compare", TOY, "--plot"],
    ],
    ids=lambda command: command[0] + command[2],
)
def test_an_empty_value_is_refused(command):
    assert refused(*command, "").endswith(f"the value of {command[2]} is empty")


@pytest.mark.parametrize(
    ("option", "values"), [("--box", ["0:1", "2:3"]), ("-o", ["a", "b"]), ("--limit", [1, 2])]
)
def test_a_second_value_is_refused(option, values):
    line = refused("enumerate", TOY, option, values[0], option, values[1])
    assert f"{option} is given 2 times" in line and files() == []


@pytest.mark.parametrize(
    ("command", "inputs"),
    [
        ("count - --within -", "FILE and --within"),
        ("regions a.ine --within - --group -", "--group and --within"),
        ("verify - -", "FILE.ine and FILE.ext"),
        ("verify a.ine - --within -", "FILE.ext and --within"),
        ("relu m.onnx --slice - --within -", "--slice and --within"),
        ("count - a.ine -", "two files"),
    ],
)
def test_standard_input_stands_for_only_one_input(command, inputs):
    with pytest.raises(InputError, match=f"^{inputs} cannot both be standard input$"):
        in_process(*command.split())


def test_the_number_of_threads_may_be_overridden():
    assert zerove("count", TOY, "-j", 2, "-q", "-j", 1, "-q").stdout == "5\n"


@pytest.mark.parametrize(
    ("command", "name"),
    [
        *[(["enumerate", TOY], name) for name in ("v.json", "v.npz", "v.csv.gz", "v.INE")],
        (["regions", TOY, "--list"], "r.npy"),
        (["regions", TOY, "--polynomial"], "p.json"),
        (["count", TOY], "n.npy"),
        (["count", TOY, TOY], "n.json"),
        (["info", TOY], "i.json"),
        (["generate", "cube"], "c.ext"),
        (["redund", CUT_CUBE], "r.ext"),
        (["project", CUT_CUBE, "--keep", 1], "p.csv"),
        (["convert", EXAMPLES / "triangle.txt"], "t.ine.gz"),
    ],
    ids=lambda each: each if isinstance(each, str) else each[0],
)
def test_a_suffix_that_promises_another_format_is_refused(command, name):
    assert f"cannot write {name}" in refused(*command, "-o", name, "-q") and files() == []


def test_a_chosen_format_overrides_the_suffix_and_an_unknown_suffix_promises_nothing():
    zerove("enumerate", TOY, "-o", "v.json", "--format", "jsonl")
    assert len(list(map(json.loads, Path("v.json").read_text().splitlines()))) == 5
    zerove("enumerate", TOY, "-o", "run.1")
    assert Path("run.1").read_text().startswith("V-representation")


@pytest.mark.parametrize(
    ("typed", "meant"), [("enumrate", "enumerate"), ("vertices", "enumerate"), ("hull", "facets")]
)
def test_a_wrong_command_gets_a_suggestion(typed, meant):
    assert f"Did you mean '{meant}'?" in zerove(typed, TOY, code=2).stderr


def test_a_facet_that_doubles_cannot_hold_is_refused():
    for far in (10**400, 10**310):  # The entry would be 0, or a subnormal number.
        Path("p.ext").write_text(f"V-representation begin 3 3 integer 1 0 0 1 {far} 0 1 0 1 end")
        assert "too small for a double" in refused("facets", "p.ext", "--float", "-o", "p.ine")
        assert files() == ["p.ext"]
    assert "too small" in refused("volume", write_ine([[0, 1], [1, -(10**310)]]), "--float")
