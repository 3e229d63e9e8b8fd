"""`verify`, `--check` and `compare` must fail when they should."""

import json
import subprocess
from pathlib import Path

import pytest

from support import (
    EXAMPLES,
    TOY,
    files,
    generated,
    refused,
    tool,
    with_plugin,
    without,
    write_ine,
    zerove,
)
from support.results import write_vertices
from zerove import read
from zerove._checks import completeness

FAULTY = """
import zerove

def vertices(arrangement, counters):
    found = sorted(zerove.vertices(arrangement))
    yield {}
"""


def write_ext(rows, before=""):
    size = f"{len(rows)} {len(rows[0].split())} rational"
    Path("v.ext").write_text("\n".join(["V-representation", before, "begin", size, *rows, "end"]))
    return "v.ext"


RIGHT = ["1 -2/7 10/7", "1 8/7 -5/7", "1 11/14 15/14", "1 3/7 5/14", "1 1/14 -5/14"]


def test_verify_says_which_check_ran():
    assert "comparison with pycddlib" in zerove("verify", TOY, write_ext(RIGHT)).stdout
    said = zerove("verify", TOY, "v.ext", env=without("cdd")).stdout
    assert "by a count" in said and "pycddlib is not installed" in said
    said = zerove("enumerate", generated("random", "-d", 2, "-n", 120), "--check").stderr
    assert "by a count" in said and "too large for pycddlib" in said


def test_pycddlib_is_asked_even_if_the_hyperplanes_can_have_no_more_vertices():
    command = ("enumerate", generated("moment"), "--check")
    assert "comparison with pycddlib" in zerove(*command).stderr
    said = zerove(*command, env=without("cdd")).stderr
    assert "can have no more" in said and "warning" not in said


def test_our_count_is_an_independent_check_of_pycddlibs_answer():
    said = zerove("enumerate", TOY, "--check", "--algo", "cdd").stderr
    assert "by a count" in said and "warning" not in said


def test_one_fault_among_many_points_is_named():
    ine = generated("moment", "-n", 100)
    zerove("enumerate", ine, "-o", "all.ext")
    head, size, *rows, end, _ = Path("all.ext").read_text().splitlines()[1:]
    assert (head, size.split()[0], end) == ("begin", "161700", "end")
    shown = f"({', '.join(rows[150_000].split()[1:])})"
    assert "161,700 points" in zerove("verify", ine, write_ext(rows[::-1])).stdout
    for wrong, fault in [
        ([*rows[:150_000], *rows[150_001:]], f"missing point {shown}"),
        ([rows[150_000], *rows[1:]], f"repeated point {shown}"),
        ([*rows[:-1], "1 1/2 1/3 1/4"], "extra point (1/2, 1/3, 1/4)"),
    ]:
        assert fault in refused("verify", ine, write_ext(wrong), code=1)
    write_ext([*rows[:99_999], "1 2 x 3", *rows[:5]])
    assert "v.ext:100004: 'x' is not a number" in refused("verify", ine, "v.ext")


def test_a_vertex_whose_determinant_the_kernels_prime_divides():
    ine = write_ine([[1, 1, 1], [2, 1, 2**61], [3, 1, 0], [3, 1, 0]])
    assert "each of 3 points" in zerove("enumerate", ine, "--check").stderr


@pytest.mark.parametrize("has_cdd", [True, False])
@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        (RIGHT[1:], "missing point (-2/7, 10/7)"),
        ([*RIGHT, "1 -4/14 20/14"], "repeated point (-2/7, 10/7)"),
        ([*RIGHT[1:], "1 4 0"], "extra point (4, 0)"),
        ([*RIGHT, "0 3 -1"], "extra ray (3, -1)"),
    ],
)
def test_verify_names_the_fault(rows, fault, has_cdd):
    assert fault in refused(
        "verify", TOY, write_ext(rows), code=1, env={} if has_cdd else without("cdd")
    )


def test_verify_applies_the_selection():
    write_ext(RIGHT)
    assert "outside the box" in refused("verify", TOY, "v.ext", "--box", "0:1", code=1)
    assert "violates" in refused("verify", TOY, "v.ext", "--feasible", code=1)
    on_first = write_ine(
        [line.split() for line in TOY.read_text().splitlines()[4:9]], before="linearity 1 1"
    )
    assert "linearity" in refused("verify", on_first, "v.ext", code=1)
    assert "dimension" in refused("verify", EXAMPLES / "braid.ine", "v.ext")
    assert "V-representation" in refused("verify", TOY, TOY)


def test_verify_reads_lrs_and_checks_rays_and_lines():
    ine = write_ine([[-1, 1, 0, 1], [-1, 0, 1, 1]])
    Path(ine).write_text(Path(ine).read_text() + "printcobasis 1\n")
    by_lrs = subprocess.check_output([tool("lrs"), ine], text=True)
    assert "V#1" in by_lrs
    assert "complete" in zerove("verify", "--feasible", ine, "-", input=by_lrs).stdout
    write_ine([[-1, 1, 0, 1], [-1, 0, 1, 1]])
    rows = ["0 1 1 -1", "1 1 1 0", "0 1 0 0", "0 0 1 0"]
    zerove("verify", "--feasible", ine, write_ext(rows, "linearity 1 1"))
    assert "missing ray" in refused(
        "verify", "--feasible", ine, write_ext(rows[:3], "linearity 1 1"), code=1
    )
    assert "line" in refused("verify", "--feasible", ine, write_ext(rows[1:]), code=1)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("wrong", "fault", "witness"),
    [
        ("found[1:]", "missing point (-2/7, 10/7)", "zero finds (-2/7, 10/7), and bad does not"),
        ("found + found[:1]", "repeated point (-2/7, 10/7)", "bad repeats (-2/7, 10/7)"),
        ("found + [(9, 9)]", "extra point (9, 9)", "bad finds (9, 9), and zero does not"),
    ],
)
def test_a_wrong_backend_is_caught(wrong, fault, witness):
    env = with_plugin("bad", FAULTY.format(wrong))
    assert fault in refused(
        "enumerate", TOY, "--algo", "bad", "--check", "-o", "v.ext", code=1, env=env
    )
    assert files() == ["site"]
    assert witness in refused("compare", TOY, "--algos", "zero,bad", code=1, env=env)
    alone = refused("compare", TOY, "--algos", "bad", code=1, env=env)
    assert witness.replace("zero", "cdd") in alone


def test_verify_knows_that_cdd_leaves_out_a_cones_apex():
    cone = Path(write_ine([[0, 1, 0], [0, 0, 1]]))
    by_cdd = subprocess.check_output(
        [tool("cddexec_gmp"), "--rep"], input=cone.read_text(), text=True
    )
    assert "complete" in zerove("verify", "--feasible", cone, "-", input=by_cdd).stdout
    shifted = write_ine([[-1, 1, 0], [0, 0, 1]])
    assert "(0, 0)" in refused("verify", "--feasible", shifted, "-", input=by_cdd, code=1)


def test_a_backend_may_not_give_floats():
    env = with_plugin("bad", FAULTY.format("[(0.5, 0.5)]"))
    assert "ints or Fractions" in refused("count", TOY, "--algo", "bad", env=env)


@pytest.mark.slow
def test_compare_without_a_file():
    table = zerove("compare", "--algos", "zero,moss", "--plot", "race.svg").stdout
    assert table.count("same vertex set: zero, zero-paper, moss, cdd") == 4
    assert "zero (C++)" in table and "\x1b" not in table
    assert "vertices found" in Path("race.svg").read_text()


def test_compare_as_json_with_a_timeout():
    slow = generated("random", "-d", 4, "-n", 200, "--seed", 1)
    done = zerove(
        "compare",
        TOY,
        slow,
        "--algos",
        "af,zero-paper",
        "--timeout",
        2,
        "--json",
        env=without("cdd"),
    )
    toy, large = json.loads(done.stdout)["cases"]
    assert (toy["compared"], toy["witness"], large["compared"]) == (["af", "zero-paper"], None, [])
    af, baseline = toy["results"]
    assert (af["vertices"], af["dictionaries"], af["trees"], baseline["speed"]) == (5, 9, 2, 1)
    assert [(run["timeout"], run["vertices"]) for run in large["results"]] == [(True, None)] * 2


def test_the_suites_are_the_papers_grids():
    from zerove._checks.suites import SUITES

    shapes = {
        name: [(len(case), case[0].dimension, len(case[0].rows)) for case in make().values()]
        for name, make in SUITES.items()
    }
    assert shapes == {
        "cubes": [(1, d, 2 * d) for d in range(2, 9)],
        "cut-cubes": [(1, d, 2 * d + 1) for d in range(2, 9)],
        "random": [(5, d, n) for d in (2, 3, 4, 5, 6) for n in (8, 10, 12, 14, 16)],
        "relu": [(64, 3, 12)],
    }


@pytest.mark.slow
def test_pycddlib_is_asked_for_up_to_100_hyperplanes_and_10_000_vertices():
    for family in (("grid", "-d", 1, "-n", 100), ("grid", "-d", 2, "-n", 26)):
        ine = generated(*family)
        done = zerove("enumerate", ine, "--check", "--box", "0:98")
        assert "comparison with pycddlib" in done.stderr and "warning" not in done.stderr


def test_our_own_search_is_never_the_only_witness_in_silence():
    ine = generated("grid", "-d", 2, "-n", 51)
    checked = zerove("enumerate", ine, "--check", "-q", "-o", "v.ext")
    for done in (checked, zerove("verify", ine, "v.ext", "-q")):
        assert "rests on zerove's own search alone" in done.stderr and "too large" in done.stderr


def test_a_count_stands_in_when_pycddlib_takes_too_long(monkeypatch):
    monkeypatch.setattr(completeness, "_CDD_SECONDS", 0)
    catalan = read(generated("catalan", "-d", 4))
    with pytest.warns(UserWarning, match="own search alone.*did not finish"):
        assert write_vertices(catalan, "v.ext", check=True).found == 541
