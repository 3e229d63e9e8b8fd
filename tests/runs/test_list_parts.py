"""Parts of a list in CSV or JSON Lines, which `merge` knows by their identity files."""

import shutil
from pathlib import Path

import pytest

from support import EXAMPLES, ROOT, files, generated, refused, write_ine, zerove

REGIONS = ["regions", EXAMPLES / "catalan.ine", "--list"]


def sharded(command, suffix="csv", total=2):
    names = [f"part-{k}.{suffix}" for k in range(1, total + 1)]
    for k, name in enumerate(names, 1):
        zerove(*command, "--shard", f"{k}/{total}", "-o", name)
    return names


def assert_merges(names, command, suffix):
    zerove("merge", *names, "-o", f"all.{suffix}")
    merged = Path(f"all.{suffix}").read_text().splitlines()
    whole = zerove(*command, "--format", suffix).stdout.splitlines()
    assert sorted(merged) == sorted(whole)
    assert suffix == "jsonl" or merged[0] == whole[0]


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["csv", "jsonl"])
def test_the_parts_of_regions_in_six_dimensions(suffix):
    command = ["regions", generated("random", "-d", 6, "-n", 10), "--list", "--walls"]
    names = sharded(command, suffix, 3)
    assert_merges([name for name in files() if name.startswith("part-")], command, suffix)
    assert "1 of 3 parts missing: 2" in refused("merge", names[0], names[2])


@pytest.mark.parametrize("empty", [False, True])
def test_the_lines_of_a_polyhedron_are_written_once(empty):
    rows = [[0, 1, 0, 0], [0, 0, 1, 0], [-1, 1, 1, 0]] + [[-1, -1, -1, 0]] * empty
    command = ["enumerate", write_ine(rows), "--feasible"]
    assert_merges(sharded(command), command, "csv")


def test_a_part_that_an_editor_saved_again():
    names = sharded(REGIONS)
    part = Path(names[1])
    part.write_bytes(part.read_text().replace("\n", "\r\n").encode("utf-16"))
    assert_merges(names, REGIONS, "csv")


def test_a_part_that_lost_its_last_line_end():
    names = sharded(REGIONS)
    Path(names[1]).write_text(Path(names[1]).read_text().removesuffix("\n"))
    assert_merges(names, REGIONS, "csv")


def test_a_change_at_the_start_of_a_long_part_is_noticed():
    zerove("generate", "random", "-d", 3, "-n", 20, "-o", "long.ine")
    names = sharded(["regions", "long.ine", "--list"])
    text = Path(names[0]).read_text()
    assert len(text) > 10_000
    Path(names[0]).write_text(text.replace("+", "-", 1))
    assert "is damaged" in refused("merge", *names, "-o", "all.csv")


def without_its_last_row(part):
    part.write_text("".join(part.read_text().splitlines(keepends=True)[:-1]))


def with_another_sign(part):
    head, _, tail = part.read_text().rpartition("+")
    part.write_text(f"{head}-{tail}")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (without_its_last_row, "part-2.csv is partial or damaged: it has"),
        (with_another_sign, "is not the part that its .shard describes"),
        (lambda part: Path(f"{part}.shard").unlink(), "there is no part-2.csv.shard"),
        (lambda part: Path(f"{part}.shard").write_text("{"), "shard is partial or damaged"),
        (lambda part: part.unlink(), "part-2.csv: no such file"),
        (lambda part: zerove(*REGIONS, "--shard", "2/2", "--float", "-o", part), "is foreign"),
        (lambda part: zerove(*REGIONS, "--shard", "2/2", "--bounded", "-o", part), "is foreign"),
        (lambda part: zerove(*REGIONS, "--shard", "2/2", "--limit", 1, "-o", part), "--limit"),
        (lambda part: zerove(*REGIONS, "--shard", "1/2", "-o", part), "part 1 is repeated"),
        (lambda part: zerove(*REGIONS, "-o", part), "part-2.csv is partial or damaged"),
    ],
)
def test_a_wrong_part_is_refused(spoil, cause):
    names = sharded(REGIONS)
    spoil(Path(names[1]))
    assert cause in refused("merge", *names, "-o", "all.csv")
    assert "all.csv" not in files()


def test_the_output_keeps_the_format_and_spares_the_parts():
    names = sharded(REGIONS)
    assert "end the name in .csv" in refused("merge", *names, "-o", "all.jsonl")
    assert "overwrite the input" in refused("merge", *names, "-o", "part-1.csv.shard")


def test_stored_parts_of_version_1():
    shutil.copytree(ROOT / "tests/stored/list-part-1", ".", dirs_exist_ok=True)
    command = ["regions", "input.ine", "--list"]
    zerove(*command, "--shard", "2/2", "-o", "part-2.csv")
    merged = zerove("merge", "part-1.csv", "part-2.csv").stdout.splitlines()
    whole = zerove(*command).stdout.splitlines()
    assert sorted(x.split(",")[:2] for x in merged) == sorted(x.split(",")[:2] for x in whole)
