"""Counts to a file: checkpoints, parts and their sum."""

import json
import shutil
from fractions import Fraction
from pathlib import Path
from zlib import crc32

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support import ROOT, TOY, files, generated, refused, write_ine, zerove
from support.interrupted import kill_midway
from support.results import result_of
from support.strategies import symmetric_arrangements
from zerove import Arrangement
from zerove._arrangements import RegionCount
from zerove._bridge import COUNT
from zerove._runs import Shard


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "count --directions",
        "count --directions --symmetry",
        "count --directions --orbits --shard 2/2",
        "enumerate --directions --orbits",
        "enumerate --directions --limit 50000",
        "regions --json",
        "regions --polynomial --symmetry",
        "regions --list --limit 5000",
    ],
)
def test_a_killed_run_finishes_with_the_same_bytes(command):
    ine = generated("resonance", "-d", 7 if "--sym" in command or "--orb" in command else 6)
    command = [*command.split(), ine, "-o"]
    for _ in range(2):
        kill_midway(*command, "out", "--resume")
    assert not Path("out").exists() and "--resume" in refused(*command, "out", "-q")
    assert "from the checkpoint" in zerove(*command, "out", "--resume").stderr
    assert files() == ["out", ine]
    zerove(*command, "whole")
    assert Path("out").read_bytes() == Path("whole").read_bytes()


def test_a_resumed_count_takes_up_the_stored_tally():
    command = ["regions", generated("resonance", "-d", 6), "-o", "out", "--resume"]
    kill_midway(*command)
    assert "other options" in refused(*command, "--bounded")
    assert "other symmetries" in refused(*command, "--symmetry", "-q")
    assert "other input" in refused("regions", TOY, *command[2:])
    assert "other input" in refused("enumerate", *command[1:])
    stored = json.loads(Path("out.checkpoint").read_text())
    stored["tally"][0] = "1001"
    Path("out.checkpoint").write_text(json.dumps(stored))
    zerove(*command)
    assert Path("out").read_text() == f"{1_066_044 + 1000}\n"


def test_several_files_to_one_output():
    names = [write_ine([[0, 1]]), generated("catalan", "-d", 6), TOY]
    command = ["count", *names, "-o", "out", "--resume"]
    kill_midway(*command, notes=4)
    assert Path("out.partial").read_text() == "1\tinput.ine\n"
    zerove(*command)
    assert Path("out").read_text() == zerove("count", *names).stdout
    assert "missing.ine" in refused("count", "missing.ine", "-o", "out")
    assert Path("out").read_text().count("\n") == 3
    refused("count", "missing.ine", TOY, "-o", "out")
    assert Path("out").read_text() == f"5\t{TOY}\n"
    assert "one FILE" in refused(*command, "--shard", "1/2")
    assert "overwrite the input" in refused("count", names[0], "-o", names[0])
    assert "no checkpoint" in refused(*command, "--algo", "af")


@settings(max_examples=60)
@given(symmetric_arrangements(), st.integers(1, 4), st.booleans(), st.booleans())
def test_the_shares_of_shards_add_up(case, total, symmetry, directions):
    arrangement = Arrangement(case[1], dimension=case[0])

    def answers(shard):
        how = {"as_list": False, "shard": shard, "symmetry": symmetry}
        for result in (
            result_of(arrangement, directions=directions, **how),
            result_of(arrangement, RegionCount, **how),
            result_of(arrangement, RegionCount, bounded=True, **how),
        ):
            list(result.batches(COUNT))
            yield Fraction(
                result.description.answer.text(result.reached.found, result.reached.tally)
            )

    shares = zip(*[answers(Shard(k + 1, total)) for k in range(total)])
    assert list(map(sum, shares)) == list(answers(None))


def parts(*command, total=3, stem="part"):
    for k in range(1, total + 1):
        zerove(*command, "--shard", f"{k}/{total}", "-o", f"{stem}-{k}")
    return [f"{stem}-{k}" for k in range(1, total + 1)]


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "count",
        "count --symmetry",
        "count --orbits",
        "enumerate --orbits",
        "regions --bounded",
        "regions --box -1:1",
        "regions --polynomial",
        "regions --json --symmetry",
    ],
)
def test_merge_gives_what_one_run_prints(command):
    command = [*command.split(), generated("catalan", "-d", 4)]
    merged = zerove("merge", *parts(*command)[::-1]).stdout
    assert sorted(merged.splitlines()) == sorted(zerove(*command).stdout.splitlines())


@pytest.mark.slow
def test_merge_refuses_what_is_not_the_whole():
    ine = generated("catalan", "-d", 3)
    first, second = parts("regions", ine, total=2)

    def cause(*names):
        return refused("merge", *names, "-o", "all")

    def other(*command):
        return parts(*command, total=2, stem="other")[1]

    assert "missing: 2" in cause(first)
    assert "repeated" in cause(first, second, first)
    assert "foreign" in cause(first, other("regions", TOY))
    assert "foreign" in cause(first, other("regions", ine, "--bounded"))
    assert "foreign" in cause(first, other("count", ine))
    assert "foreign" in cause(first, other("enumerate", ine))
    assert "symmetries differ" in cause(first, other("regions", ine, "--symmetry"))
    assert json.loads(Path("other-2").read_text())["group"].startswith("order_48_")
    assert "overwrite the input" in refused("merge", first, second, "-o", first)
    zerove("regions", ine, "-o", "whole")
    assert "nor the part of a count" in cause(first, "whole")
    text = Path(second).read_text()
    for damaged in (
        text[:-9],
        text.replace('"tally": ["', '"tally": ["1'),
        text.replace("[2, 2]", "2"),
    ):
        Path(second).write_text(damaged)
        assert "partial or damaged" in cause(first, second)
    Path(second).write_text(text.replace('"version": 2', '"version": 3'))
    assert "newer zerove" in cause(first, second)
    assert not list(Path().glob("all*"))


STORED = ROOT / "tests/stored/v2"
STORED_RUNS = dict(line.split(": ") for line in (STORED / "commands.txt").read_text().splitlines())


@pytest.mark.parametrize("name", STORED_RUNS)
def test_what_was_stored_opens(name):
    """Part 1 of 2 is whole, and part 2 has a checkpoint."""
    shutil.copytree(STORED, ".", dirs_exist_ok=True)
    command = [*STORED_RUNS[name].split(), "input.ine"]
    assert Path(f"{name}-2.checkpoint").exists()
    done = zerove(*command, "--shard", "2/2", "-o", f"{name}-2", "--resume")
    assert "from the checkpoint" in done.stderr
    if "--list" in command:
        joined = Path(f"{name}-1").read_text() + Path(f"{name}-2").read_text().partition("\n")[2]
    else:
        joined = zerove("merge", f"{name}-1", f"{name}-2").stdout
    assert sorted(joined.splitlines()) == sorted(zerove(*command).stdout.splitlines())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_part_may_be_saved_again_as_any_json(encoding):
    zerove("regions", TOY, "--polynomial", "--shard", "1/1", "-o", "part")
    fields = json.loads(Path("part").read_text())
    Path("part").write_text(json.dumps(fields, indent=2, sort_keys=True), encoding=encoding)
    assert zerove("merge", "part").stdout == "t^2 - 5*t + 7\n"


def test_a_count_goes_to_an_output_that_is_no_file():
    assert zerove("count", TOY, "-o", "-").stdout == "5\n"
    Path("part").write_text(zerove("count", TOY, "--shard", "1/1", "-o", "/dev/stdout").stdout)
    assert zerove("merge", "part").stdout == "5\n"


def test_merge_fails_if_the_shares_add_up_to_a_fraction():
    fields = json.loads(zerove("regions", TOY, "--shard", "1/1", "-o", "-").stdout)
    del fields["checksum"]
    fields["tally"][-1] = "13/2"
    checksum = crc32(json.dumps(fields, sort_keys=True).encode())
    Path("part").write_text(json.dumps(fields | {"checksum": checksum}))
    assert "do not add up to whole numbers" in refused("merge", "part", code=1)
