"""`zerove enumerate` and `zerove count`, as a shell sees them."""

import csv
import json
import os
import pty
import subprocess
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from support import (
    EXAMPLES,
    TOY,
    TOY_ROWS,
    TOY_VERTICES,
    ZEROVE,
    ext_points,
    ext_rows,
    files,
    generated,
    oracle,
    refused,
    running,
    tool,
    write_ine,
    zerove,
)

ALGOS = ["zero", "zero-paper", "af", "enhanced-af", "moss", "cdd"]
WEDGE, BRAID = EXAMPLES / "wedge.ine", EXAMPLES / "braid.ine"


def test_the_ext_and_the_summary():
    done = zerove("enumerate", TOY, "-o", "toy.ext")
    assert done.stdout == "" and done.stderr.startswith("zerove: 5 vertices in ")
    assert [line.rstrip() for line in Path("toy.ext").read_text().splitlines()] == [
        "V-representation", "begin", "5 3 rational",
        "1 -2/7 10/7", "1 8/7 -5/7", "1 11/14 15/14", "1 3/7 5/14", "1 1/14 -5/14",
        "end", "* Totals: vertices=5",
    ]  # fmt: skip
    assert files() == ["toy.ext"]
    piped = zerove("enumerate", "-", "-q", input=TOY.read_text())
    assert (piped.stdout, piped.stderr) == (Path("toy.ext").read_text(), "")


@pytest.mark.parametrize("options", [[], ["--limit", 250_000], ["--format", "npy"]])
def test_a_large_result_has_the_same_bytes_in_a_pipe_and_on_any_threads(options):
    ine = generated("random", "-d", 4, "-n", 55)
    zerove("enumerate", ine, "-o", "out", "-j", 1, *options)
    assert Path("out").stat().st_size > 9 * 2**20  # A pipe's first 8 MiB wait in memory.
    assert (
        zerove("enumerate", ine, "-j", 5, *options, text=False).stdout == Path("out").read_bytes()
    )


def test_a_large_sorted_result_is_spooled():
    ine = write_ine([[k * 10**3000 + 1, 3] for k in range(3000, 0, -1)])
    rows = ext_rows(zerove("enumerate", ine, "--sort").stdout)
    assert [row[1] for row in rows] == [
        str(Fraction(-k * 10**3000 - 1, 3)) for k in range(3000, 0, -1)
    ]


@pytest.mark.parametrize("algo", ["zero", "moss", "cdd"])
def test_numbers_beyond_pythons_digit_cap(algo):
    ine = write_ine([["-1e6000", 3]])
    assert ext_rows(zerove("enumerate", ine, "--algo", algo, "--check").stdout) == [
        ["1", "1" + "0" * 6000 + "/3"]
    ]


@pytest.mark.parametrize("options", [[], ["--feasible"]])
def test_lrs_and_cdd_read_the_output(options):
    rows = [[0, 1, 0, 0], [0, 0, 1, 0], [1, -1, -1, 0]]  # a triangle times a line
    zerove(
        "enumerate",
        write_ine(rows, "begin linearity.ine"),
        "--essential",
        *options,
        "-o",
        "out.ext",
    )
    by_lrs = subprocess.run([tool("lrs"), "out.ext"], capture_output=True, text=True, check=True)
    by_cdd = subprocess.check_output(
        [tool("cddexec_gmp"), "--rep"], input=Path("out.ext").read_text(), text=True
    )
    for hull in (by_lrs.stdout, by_cdd):
        assert sorted(list(map(int, row)) for row in ext_rows(hull)) == sorted(rows)


def test_count():
    assert zerove("count", TOY).stdout == "5\n"
    done = zerove("count", TOY, "missing.ine", WEDGE, code=2)
    assert done.stdout == f"5\t{TOY}\n6\t{WEDGE}\n"
    assert "missing.ine" in done.stderr


def test_an_unknown_vector_path_is_refused():
    assert "portable" in refused("count", TOY, env={"ZEROVE_SIMD": "mmx"})
    assert "portable" in refused("relu", EXAMPLES / "moons.onnx", "-q", env={"ZEROVE_SIMD": "mmx"})


def test_a_check_covers_just_what_is_written():
    assert "each of 0 points" in zerove("enumerate", TOY, "--check", "--limit", 0).stderr
    assert "each of 2 points" in zerove("enumerate", TOY, "--check", "--limit", 2).stderr


def test_version_and_help():
    assert zerove("--version").stdout.split()[0] == "zerove"
    for command in ([], ["enumerate"]):
        text = " ".join(zerove(*command, "--help").stdout.split())
        assert "b + a.y = 0" in text and "--feasible" in text and "Examples:" in text


def test_warnings_name_the_option_that_helps():
    done = zerove("enumerate", BRAID)
    assert ext_rows(done.stdout) == []
    assert "rank 2" in done.stderr and "--essential" in done.stderr
    ine = write_ine(TOY_ROWS, before="linearity 2 1 4\ndigits 9")
    done = zerove("enumerate", ine)
    assert ext_rows(done.stdout) == []
    assert "--ignore-linearity" in done.stderr and "skipped the options digits" in done.stderr
    assert ext_points(zerove("enumerate", ine, "--ignore-linearity").stdout) == TOY_VERTICES


@pytest.mark.parametrize("to", [[], ["-o", "out.ext"]])
def test_an_empty_polyhedron_has_no_rays_or_lines(to):
    ine = write_ine([[-1, 1, 0, 0], [0, -1, 0, 0], [0, 0, 1, 0]])
    done = zerove("enumerate", ine, "--feasible", *to)
    text = Path("out.ext").read_text() if to else done.stdout
    assert ext_rows(text) == [] and "linearity" not in text
    assert "the polyhedron is empty" in done.stderr


def test_a_hopeless_walk_is_announced_at_once():
    rows = np.random.default_rng(0).integers(-9, 10, (300, 11))
    rows[:, 0] = 50
    with running(
        ZEROVE, "count", write_ine(rows.tolist()), "--feasible", "--algo", "zero"
    ) as process:
        assert "faster without --algo" in process.stderr.readline()


@pytest.mark.parametrize("algo", ALGOS)
def test_every_option_works_with_every_algorithm(algo):
    rows = [[0, 1, 0, 0], [0, 0, 1, 0], [-2, 1, 2, 0], [0, 2, 0, 0], [-2, 2, 1, 0], [0, 0, 0, 0]]
    command = ["enumerate", write_ine(rows), "--algo", algo, "--sort", "--check", "--format", "csv"]
    assert zerove(*command, "--feasible", "--incidence", "-j", 1).stdout.splitlines() == [
        "kind,y1,y2,y3,incidence",
        "line,0,0,1,1 2 3 4 5 6",
        "vertex,0,2,0,1 4 5 6",
        "vertex,2/3,2/3,0,3 5 6",
        "vertex,2,0,0,2 3 6",
        "ray,0,1,0,1 4 6",
        "ray,1,0,0,2 6",
    ]
    done = zerove(*command, "--essential", "--box", "0:1,1/2:9,0:0", "--float", "--limit", 2)
    assert done.stdout.splitlines() == [
        "kind,y1,y2,y3",
        "line,0,0,1",
        "vertex,0,1,0",
        "vertex,0,2,0",
    ]
    assert "partial" in done.stderr and "completeness not checked" in done.stderr


@pytest.mark.parametrize(
    "option", [["-j", 2], ["--shard", "1/2"], ["--scheduler", "127.0.0.1:1"], ["--resume"]]
)
def test_other_options_are_refused_by_name(option):
    assert option[0] in refused("enumerate", TOY, "--algo", "af", "-o", "out.ext", *option)
    assert files() == []


def test_formats_by_suffix():
    for name in ("v.csv", "v.jsonl", "v.npy"):
        zerove("enumerate", TOY, "--sort", "-o", name)
    exact = [list(map(str, point)) for point in TOY_VERTICES]
    assert list(csv.reader(Path("v.csv").read_text().splitlines())) == [["y1", "y2"], *exact]
    assert [json.loads(line) for line in Path("v.jsonl").read_text().splitlines()] == [
        {"vertex": p} for p in exact
    ]
    assert np.load("v.npy").tolist() == [list(map(float, point)) for point in TOY_VERTICES]


def test_floats_and_incidence():
    lines = zerove(
        "enumerate", TOY, "--format", "jsonl", "--float", "--incidence"
    ).stdout.splitlines()
    wanted = [
        {"vertex": list(map(float, p)), "incidence": oracle.incidence(TOY_ROWS, p)}
        for p in TOY_VERTICES
    ]
    assert sorted(map(json.loads, lines), key=lambda record: record["vertex"]) == wanted
    assert "5 3 real" in zerove("enumerate", TOY, "--float").stdout


def test_the_ecd_is_what_cdd_writes():
    zerove("enumerate", WEDGE, "--feasible", "--incidence", "-o", "out.ext")
    rows = [[0, 1, 0], [0, 0, 1], [-3, 2, 1], [-3, 1, 4]]
    source = Path(write_ine(rows)).read_text()
    theirs = subprocess.check_output([tool("cddexec_gmp"), "--repall"], input=source, text=True)

    def paired(ext, ecd):
        title, _, size, *sets = ecd[: ecd.index("\nend")].splitlines()
        numbers, sets = zip(*(line.split(None, 1) for line in sets))
        assert numbers == ("1", "2", "3", "4", "5")
        return title, size.split(), sorted(zip(ext_rows(ext), map(str.split, sets)))

    ours = paired(Path("out.ext").read_text(), Path("out.ecd").read_text())
    assert ours == paired(theirs, theirs[theirs.index("ecd_file") :])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--incidence"], "-o FILE"),
        (["--incidence", "-o", "v.npy"], "npy"),
        (["--feasible", "-o", "v.npy"], "ray"),
        (["--box", "0:1,0:1,0:1"], "3 ranges"),
        (["--box", "a:1"], "not a number"),
        (["--resume"], "-o"),
        (["--resume", "--sort", "-o", "v.ext"], "--sort"),
        (["--algo", "lrs"], "choose from"),
    ],
)
def test_what_cannot_be_done_is_refused(options, cause):
    assert cause in refused("enumerate", WEDGE, *options)
    assert files() == []


def test_a_value_beyond_a_double_is_an_error():
    assert "too large for a double" in refused(
        "enumerate", write_ine([["1e400", 1]]), "-o", "v.npy"
    )
    assert files() == ["input.ine"]


@pytest.mark.parametrize(("limit", "partial"), [(0, True), (4, True), (5, False), (6, False)])
def test_limit(limit, partial):
    whole, text = zerove("enumerate", TOY).stdout, zerove("enumerate", TOY, "--limit", limit).stdout
    assert ext_rows(text) == ext_rows(whole)[:limit]
    assert ("* Partial" in text) == partial


def test_limit_ends_an_endless_run():
    assert (
        len(ext_rows(zerove("enumerate", generated("cube", "-d", 100), "--limit", 7).stdout)) == 7
    )


@pytest.mark.parametrize("form", ["csv", "jsonl"])
def test_streams_answer_at_once_and_end_quietly_when_closed(form):
    command = [ZEROVE, "enumerate", generated("cube", "-d", 60), "--format", form]
    with running(*command, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline().count(",") == 59
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (0, "")


def test_progress_appears_on_a_terminal():
    ine, (ours, theirs) = generated("random", "-d", 5, "-n", 600), pty.openpty()
    with running(
        ZEROVE, "count", ine, stderr=theirs, env=os.environ | {"TERM": "xterm", "COLUMNS": "120"}
    ):
        os.close(theirs)
        screen = b""
        while b" left" not in screen:
            screen += os.read(ours, 4096)
            assert len(screen) < 50_000
    os.close(ours)
    assert b"/s" in screen and b"%" in screen


@pytest.mark.slow
def test_info():
    ine = write_ine([*TOY_ROWS, [8, -2, -6], [1, 0, 0]])
    facts = json.loads(zerove("info", ine, "--json").stdout)
    wanted = {
        "rows": 7,
        "dimension": 2,
        "rank": 2,
        "hyperplanes": 5,
        "repeats": 1,
        "zero_normals": 1,
    }
    assert (
        facts.items()
        >= (wanted | {"arithmetic": "64-bit", "vertices": 5, "estimated": False}).items()
    )
    huge = generated("moment", "-d", 3, "-n", 3000)
    facts = json.loads(zerove("info", huge, "--json").stdout)
    assert facts["estimated"] and 0.5 < facts["vertices"] / (3000**3 / 6) < 2
    assert zerove("info", huge).stdout.count("(estimate") == 3
    assert "may be far off" in zerove("info", generated("cube", "-d", 200)).stdout
