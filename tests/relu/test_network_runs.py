"""Checkpoints, shards and Dask for a network. tests/stored/network-1 must open for good."""

import re
import shutil
import sys
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pytest

from support import EXAMPLES, ROOT, ext_rows, files, refused, running, wait_for, zerove
from support.cluster import Cluster
from support.interrupted import SLOW, stored_vertices

TORUS = ["relu", EXAMPLES / "torus.npz", "--activation", "relu", "--box", "-1:1/4", "--float"]


def lines(name):
    return sorted(x for x in Path(name).read_text().splitlines() if not x.startswith("*"))


def totals(messages):
    pairs = re.findall(r"([\d,]+) regions?, ([\d,]+) vert", messages)
    return np.array([[int(x.replace(",", "")) for x in pair] for pair in pairs])


def kill_while_writing(name, *command):
    """Returns the messages of a run that is killed after a checkpoint of this output."""
    with running(sys.executable, "-c", SLOW, *command) as process:
        wait_for(lambda: stored_vertices(name), process)
        process.kill()
        assert not Path(name).exists()
        return process.stderr.read()


@pytest.mark.parametrize("maps", [[], pytest.param(["--maps"], marks=pytest.mark.slow)])
def test_a_killed_run_finishes_with_the_same_bytes_and_totals(maps):
    command = [*TORUS, *maps, "-o", "v.csv", "--regions", "r.csv", "--resume"]
    kill_while_writing("v.csv", *command)
    assert "with other input" in refused(*command, "--outputs", "-q")
    messages = kill_while_writing("r.csv", *command, "-j", 3)
    assert "resuming v.csv" in messages
    assert not Path("v.csv").exists()
    resumed = zerove(*command)
    assert "resuming v.csv" in resumed.stderr and "resuming r.csv" in resumed.stderr
    assert files() == ["r.csv", "v.csv"]
    whole = zerove(*TORUS, *maps, "-o", "whole-v.csv", "--regions", "whole-r.csv")
    assert totals(resumed.stderr).tolist() == totals(whole.stderr).tolist() != []
    for name, other in [("v.csv", "whole-v.csv"), ("r.csv", "whole-r.csv")]:
        assert Path(name).read_bytes() == Path(other).read_bytes()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has /dev/full")
@pytest.mark.parametrize("later", ["--regions full.csv", "--regions r.csv --plot full.svg"])
def test_no_list_appears_if_a_later_output_fails(later):
    Path("v.ext").write_text("precious")
    Path(full := later.split()[-1]).symlink_to("/dev/full")
    command = ["relu", EXAMPLES / "moons.onnx", "--box", "0:1", "-o", "v.ext", "--incidence", "-q"]
    assert "No space left" in refused(*command, *later.split(), code=3)
    assert files() == [full, "v.ext"] and Path("v.ext").read_text() == "precious"


def test_shards_merge_to_the_whole_and_share_its_totals():
    def run(name, *options):
        outputs = ["-o", f"{name}.ext", "--incidence", "--regions", f"{name}.csv"]
        return totals(zerove(*TORUS, *outputs, *options).stderr)

    shares = [run(k, "--shard", f"{k}/2") for k in (1, 2)]
    assert sum(shares).tolist() == run("whole").tolist() and all(x.all() for x in shares)
    for suffix in ("ext", "csv"):
        zerove("merge", f"1.{suffix}", f"2.{suffix}", "-o", f"merged.{suffix}")
        assert lines(f"merged.{suffix}") == lines(f"whole.{suffix}")
    run("other", "--shard", "2/2", "--outputs")
    assert "foreign" in refused("merge", "1.ext", "other.ext")


def test_a_stored_part_and_checkpoint_still_give_the_whole():
    shutil.copytree(ROOT / "tests/stored/network-1", ".", dirs_exist_ok=True)
    command = ["relu", "model.npz", "--activation", "relu", "--box", "-1:1", "--float"]
    assert "resuming" in zerove(*command, "--shard", "2/2", "-o", "2.ext", "--resume").stderr
    merged = ext_rows(zerove("merge", "1.ext", "2.ext").stdout)
    assert sorted(merged) == sorted(ext_rows(zerove(*command).stdout))


@pytest.mark.slow
def test_a_cluster_gives_the_same_bytes():
    def run(name, *options):
        outputs = ["-o", f"{name}.ext", "--regions", f"{name}.csv", "--mesh", f"{name}.ply"]
        messages = zerove(*TORUS, *outputs, "--maps", *options).stderr
        return totals(messages).tolist(), [Path(output).read_bytes() for output in outputs[1::2]]

    with ExitStack() as stack:
        cluster = Cluster(stack)
        cluster.worker("")
        assert run("remote", "--scheduler", cluster.address) == run("local")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--resume"], "--resume needs -o"),
        (["--shard", "1/2", "--plot", "p.png"], "--plot does not work with --shard"),
        (["--resume", "-o", "v.ext", "--cells", "c"], "--resume does not work with --cells"),
    ],
)
def test_what_cannot_be_split_or_resumed_is_refused(options, cause):
    assert cause in refused(*TORUS, "-q", *options)
    assert files() == []
