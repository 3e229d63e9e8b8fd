"""What an output's name, permissions and links mean, and directions as doubles."""

import json
import os
import select
import stat
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from support import TOY, ZEROVE, generated, refused, running, wait_for, write_ine, zerove
from zerove import Arrangement, write
from zerove._files import outputs as files

LARGEST = 2**1024 - 2**970 - 1  # that rounds to a finite double


@pytest.mark.parametrize(
    ("x", "y", "divisor"),
    [
        (LARGEST, 1, 1),
        (LARGEST + 1, 1, 2**1022),
        (-(3**900), 5**600, 2**1426),
        (3**1000, 1, 2**1022),
    ],
    ids=["fits", "just over", "both large", "far apart"],
)
@pytest.mark.parametrize("kind", ["ray", "line"])
def test_a_direction_that_overflows_is_scaled_by_a_power_of_two(kind, x, y, divisor):
    rows = [[0, y, -x], [0, -y, x]]
    if kind == "ray":
        rows.append([0, 0, 1])
    text = zerove("enumerate", write_ine(rows), "--feasible", "--float", "--format", "jsonl").stdout
    [written] = [row[kind] for row in map(json.loads, text.splitlines()) if kind in row]
    signs = (1, -1) if kind == "line" else (1,)
    assert written in [[float(Fraction(s * v, divisor)) for v in (x, y)] for s in signs]


@pytest.fixture(params=["enumerate", "relu", "merge"])
def writing(request):
    """Gives each command that writes vertices, up to the name of its output."""
    if request.param == "merge":
        zerove("enumerate", TOY, "--shard", "1/1", "-o", "part")
    np.savez("m.npz", **{"0.weight": np.eye(2), "1.weight": np.ones((1, 2))})
    source = {"enumerate": TOY, "relu": "m.npz", "merge": "part"}[request.param]
    options = ["--activation", "relu"] * (request.param == "relu")
    return [request.param, source, *options, "-q", "-o"]


def test_a_misleading_suffix_and_a_stale_ecd_are_refused(writing):
    Path("v.ecd").write_text("old")
    assert "cannot write v.JSON: this output is not .json" in refused(*writing, "v.JSON")
    assert "v.ecd is from an earlier run" in refused(*writing, "v.ext")
    assert [path.name for path in Path().glob("v.*")] == ["v.ecd"]
    assert zerove(*writing, "v.txt").stderr == ""
    assert Path("v.txt").read_text().startswith("V-representation")
    assert Path("v.ecd").read_text() == "old"


def test_an_output_is_refused_only_where_it_would_mislead():
    def said(*options):
        return zerove("enumerate", TOY, "-q", *options).stderr

    for name in ("v.tsv", "v.gz"):
        assert f"cannot write {name}" in refused("enumerate", TOY, "-o", name)
    assert said("-o", "v.gz", "--format", "csv") == ""
    assert Path("v.gz").read_text().startswith("y1,y2\n")
    Path("v.ecd").touch()
    assert said("-o", "v.ext", "--incidence") == said("-o", "v.csv") == ""
    assert Path("v.ecd").read_text().startswith("ecd_file")


def permissions(name):
    found = os.stat(name)
    return stat.S_IMODE(found.st_mode), found.st_uid, found.st_gid


def test_working_files_have_the_permissions_of_what_they_replace():
    Path("v.ext").touch()
    os.chmod("v.ext", 0o640)
    if os.geteuid() == 0:
        os.chown("v.ext", 1234, 5678)
    wanted = permissions("v.ext")
    slow = [generated("random", "-d", 12, "-n", 60), "--box", "-1/9:1/9", "-j", 1]
    with running(ZEROVE, "enumerate", *slow, "--incidence", "-o", "v.ext") as process:
        wait_for(Path("v.ext.checkpoint").exists, process)
    left = {path.name: permissions(path) for path in Path().glob("v.ext.*")}
    assert left == {f"v.ext.{end}": wanted for end in ("partial", "ecd.partial", "checkpoint")}
    os.unlink("v.ext.checkpoint")
    zerove("enumerate", TOY, "--incidence", "-o", "v.ext")
    assert permissions("v.ext") == permissions("v.ecd") == wanted


def test_a_partial_file_is_never_open_to_more_people(monkeypatch):
    """Here the group cannot be kept, as for a user who is not in it."""
    Path("v").touch()
    os.chmod("v", 0o664)
    model = list(os.stat("v"))
    model[stat.ST_GID] += 1
    modes = []
    monkeypatch.setattr(files.permissions, "of", lambda path: os.stat_result(model))
    monkeypatch.setattr(os, "fchown", lambda *_: modes.append(permissions("v.partial")[0]))
    files.save("v", [b"new"])
    assert (modes[0], permissions("v")[0]) == (0o600, 0o644)


def test_links_that_end_in_a_descriptor_append():
    text = zerove("enumerate", TOY).stdout
    Path("folder").mkdir()
    links = {"out": "/dev/stdout", "folder/chain": "../out", "fds": "/dev/fd", "loop": "loop"}
    for link, target in links.items():
        os.symlink(target, link)
    with open("log", "a") as log:
        names = ["out", "folder/chain", "fds/1", "/dev/./stdout"]
        if Path("/proc/self").exists():
            names += ["/proc/thread-self/fd/1", f"/proc/{os.getpid()}/fd/{log.fileno()}"]
        for name in names:
            zerove("enumerate", TOY, "-o", name, stdout=log)
    assert Path("log").read_text() == text * len(names)
    assert "symbolic links" in refused("enumerate", TOY, "-o", "loop", code=3)


@pytest.mark.parametrize("writer", ["an output", "a raw stream"])
def test_a_full_pipe_that_does_not_block_is_waited_for(writer, monkeypatch):
    arrangement = Arrangement([[k, 1] for k in range(50_000)])  # A pipe holds far less than this.
    write(arrangement, "whole.ine")
    whole = Path("whole.ine").read_bytes()
    read_end, write_end = os.pipe()
    os.set_blocking(write_end, False)
    received = []
    # The pipe is emptied only while the writer waits for it.
    monkeypatch.setattr(select, "select", lambda *_: received.append(os.read(read_end, 1 << 20)))
    with open(write_end, "wb", buffering=0) as stream:
        if writer == "an output":
            files.save(f"/dev/fd/{write_end}", [whole])
        else:
            write(arrangement, stream)
    with open(read_end, "rb") as rest:
        assert received and b"".join(received) + rest.read() == whole


@pytest.mark.parametrize("taken", [0, 2, 3, 7, 9])
def test_pieces_are_all_written_if_the_system_takes_only_some_bytes(monkeypatch, taken):
    monkeypatch.setattr(os, "writev", lambda to, pieces: os.write(to, b"".join(pieces)[:taken]))
    with files.opened("out.txt") as output:
        output.write_together([b"one", memoryview(b"two"), b"six"])
        output.finish([b"ten"])
    assert Path("out.txt").read_bytes() == b"onetwosixten"
