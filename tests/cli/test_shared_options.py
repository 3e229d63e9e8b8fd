"""-j, -o, -q and --json mean the same on every command that has a use for them."""

import json
import shutil
from pathlib import Path

import pytest

from support import EXAMPLES, ROOT, TOY, refused, zerove
from zerove_cli import info_tables
from zerove_cli.commands import NAMES
from zerove_cli.group import zerove as group

CUT_CUBE = EXAMPLES / "cut-cube.ine"


@pytest.mark.parametrize(
    ("flag", "without"),
    [
        ("-q", set()),
        ("-o", {"verify"}),  # Its answer is its exit code.
        ("-j", {"compare", "generate", "convert", "merge"}),  # These have one thread.
        (  # These write only lists, files or pictures, or answer by their exit code.
            "--json",
            {"enumerate", "flats", "redund", "project", "verify", "generate", "convert", "plot"}
            | {"merge"},
        ),
    ],
)
def test_which_commands_have_an_option(flag, without):
    flags = {x: [y for each in group.get_command(None, x).params for y in each.opts] for x in NAMES}
    assert {name for name in NAMES if flag not in flags[name]} == without


ALL_REGIONS = {"regions": "13", "bounded": "3", "polynomial": ["1", "-5", "7"]}


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        (["count", TOY], {"vertices": "5"}),
        (["count", TOY, "--box", "0:1"], {"vertices": "1"}),
        (["count", TOY, "--directions"], {"directions": "4"}),
        (["regions", TOY, "--bounded"], ALL_REGIONS),
        (["regions", TOY, "--polynomial"], ALL_REGIONS),
        (["regions", TOY, "--box", "-9:9"], {"regions": "13"}),
        (["regions", TOY, "--box", "-9:9", "--bounded"], {"bounded": "3"}),
        (["volume", CUT_CUBE], {"volume": "1/2"}),
        (["volume", CUT_CUBE, "--float"], {"volume": 0.5}),
    ],
)
def test_an_answer_in_json(command, expected):
    zerove(*command, "--json", "-o", "answer.json", "-j", 1)
    assert json.loads(Path("answer.json").read_text()) == expected


def test_the_json_of_faces_has_the_bounded_ones():
    zerove("faces", TOY, "--bounded", "-o", "f.txt")
    lists = json.loads(zerove("faces", TOY, "--bounded", "--json").stdout)
    assert lists["bounded"] == Path("f.txt").read_text().split() == ["5", "7", "3"]


def test_each_of_several_counts_names_its_file():
    lines = zerove("count", TOY, CUT_CUBE, "--json").stdout.splitlines()
    expected = [{"vertices": "5", "file": str(TOY)}, {"vertices": "20", "file": str(CUT_CUBE)}]
    assert list(map(json.loads, lines)) == expected


def test_a_stored_part_of_a_count_in_json_is_merged_into_json():
    shutil.copy(ROOT / "tests/stored/count-part-2/part-1.json", ".")
    zerove("count", TOY, "--json", "--shard", "2/2", "-o", "part-2.json")
    assert json.loads(zerove("merge", "part-1.json", "part-2.json").stdout) == {"vertices": "5"}
    zerove("count", TOY, "--shard", "2/2", "-o", "part-2.json")
    assert "is foreign" in refused("merge", "part-1.json", "part-2.json")


@pytest.mark.parametrize("command", [["info", TOY], ["compare", TOY, "--algos", "af"]])
def test_a_report_goes_to_a_file(command):
    assert not zerove(*command, "-o", "report.txt", "-q").stdout
    text = Path("report.txt").read_text()
    assert "vertices" in text and "\x1b" not in text


@pytest.mark.parametrize(
    ("error", "shown"),
    [(None, "3,900,000"), (250_000, "3,900,000"), (1_700, "3,921,000"), (0, "3,921,225")],
)
def test_an_estimate_is_rounded_no_further_than_its_error(error, shown):
    assert info_tables._rough(3_921_225, error) == shown
