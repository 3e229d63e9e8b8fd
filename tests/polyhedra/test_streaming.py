"""Reverse search as users meet it: the default's choice, shards, checkpoints and stored files."""

import json
import random
import resource
import shutil
import subprocess
import sys
from itertools import islice, product
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import zerove as library
from support import (
    EXAMPLES,
    ROOT,
    ZEROVE,
    ext_points,
    ext_rows,
    files,
    generated,
    interrupt_once_shown,
    refused,
    running,
    tool,
    write_ine,
    zerove,
)
from support.by_cdd import generators_by_cdd, modulo
from support.interrupted import kill_midway
from support.results import result_of
from support.strategies import arrangements, linearities
from zerove import Arrangement
from zerove._bridge import Numbers, Style
from zerove._geometry import Generators, families
from zerove._polyhedra import Facets
from zerove._polyhedra.conversion import methods

STORED = ROOT / "tests/stored/polyhedra"
STORED_RUNS = dict(line.split(": ") for line in (STORED / "commands.txt").read_text().splitlines())


def write_ext(rows, before=""):
    text = Path(write_ine(rows, "input.ext", before)).read_text()
    Path("input.ext").write_text(text.replace("H-representation", "V-representation"))
    return "input.ext"


def unbounded(d=6, n=26):
    rng = random.Random(0)
    normals = [[*(rng.randint(-3, 3) for _ in range(d - 1)), rng.randint(0, 3)] for _ in range(n)]
    return [[rng.randint(1, 4), *normal] for normal in normals]


def cloud(d=5, n=40):
    """Points in a hyperplane, with many on some facets."""
    return [[1, *row[1:], row[1] - row[2]] for row in families.random(d, n, 0, 2)]


def cross_polytope(d):
    return [[1, *(s * (i == j) for j in range(d))] for i in range(d) for s in (1, -1)]


def birkhoff(n):
    rows = [[0, *(int(i == j) for j in range(n * n))] for i in range(n * n)]
    rows += [[-1, *(int(j // n == i) for j in range(n * n))] for i in range(n)]
    rows += [[-1, *(int(j % n == i) for j in range(n * n))] for i in range(n)]
    equations = " ".join(str(n * n + i + 1) for i in range(2 * n))
    return write_ine(rows, before=f"linearity {2 * n} {equations}")


@settings(max_examples=200)
@given(arrangements(most_n=10), st.booleans(), st.data())
def test_generators_agree_with_cdd_and_incidence_with_the_cutter(case, around_origin, data):
    d, rows = case
    rows = [[abs(b), *a] for b, *a in rows] if around_origin else rows
    rows += [[-x for x in row] for row in rows[: data.draw(st.integers(0, 1))]]
    arrangement = Arrangement(rows, linearity=data.draw(linearities(rows)), dimension=d)
    lex, cut = (library.polyhedron(arrangement, algo=algo) for algo in ("lex", "cut"))
    vertices, rays, lines = generators_by_cdd(d, rows, arrangement.linearity)
    assert modulo(lines, lex.vertices) == modulo(lines, vertices)
    assert modulo(lines, lex.rays, rays=True) == modulo(lines, rays, rays=True)
    assert (sorted(lex.rays), lex.lines) == (sorted(cut.rays), cut.lines)
    assert sorted(zip(lex.vertices, lex.incidence)) == sorted(zip(cut.vertices, cut.incidence))


@pytest.mark.filterwarnings("ignore:.*the hull is empty")
@settings(max_examples=250)
@given(arrangements(most_n=9), st.sampled_from([Numbers.EXACT, Numbers.DECIMAL]), st.data())
def test_facets_agree_with_the_cutter(case, numbers, data):
    """The rows are points, rays and lines in any mixture, so the hull may be flat or everything."""
    d, rows = case
    rows = [(int(b > 0), *a) for b, *a in rows if b > 0 or any(a)]
    directions = [i for i, row in enumerate(rows, 1) if not row[0]]
    lines = tuple(i for i in directions if data.draw(st.integers(0, 3)) == 0)

    def found(algo):
        result = result_of(Generators(rows, d, lines), Facets, algo=algo, incidence=True)
        batches = result.batches(Style(numbers, "", " ", "\n", ":", " "))
        text = b"".join(batch.data for batch in batches)
        return sorted(text.splitlines()), sum(result.reached.tally)

    assert found("lex") == found("cut")


def test_lrs_finds_the_same_vertices_and_rays():
    ine = write_ine(unbounded())
    ours = zerove("enumerate", ine, "--feasible", "--algo", "lex").stdout
    theirs = subprocess.check_output([tool("lrs"), ine], text=True)
    theirs = theirs[theirs.rindex("begin") :]
    assert ext_points(ours) == ext_points(theirs)
    assert ext_points(ours, "0") == sorted(set(ext_points(theirs, "0"))) != []


@pytest.mark.parametrize(
    "options", [["--incidence"], ["--adjacency"], ["--float"], ["--box", "-1:1"], ["--check"]]
)
def test_sorted_vertices_are_those_of_the_cutter_under_every_option(options):
    ine, lists = write_ine(unbounded(4, 12)), []
    for algo in ("lex", "cut"):
        command = ["enumerate", ine, "--feasible", "--algo", algo, "--sort", "--format", "jsonl"]
        lists.append([json.loads(x) for x in zerove(*command, *options).stdout.splitlines()])
    if "--adjacency" in options:  # The rays are not sorted, so compare neighbours by coordinates.
        for rows in lists:
            names = [str(row.get("vertex", row.get("ray"))) for row in rows]
            for row in rows:
                row["neighbours"] = sorted(names[i - 1] for i in row["neighbours"])
    assert sorted(map(str, lists[0])) == sorted(map(str, lists[1]))


def test_rays_and_facets_that_are_too_long_for_doubles():
    huge = 10**400 + 1
    ine = write_ine([[0, 1, 0], [0, -1, huge]])
    texts = [
        zerove("enumerate", ine, "--feasible", "--float", "--algo", algo).stdout
        for algo in ("lex", "cut")
    ]
    assert sorted(ext_rows(texts[0])) == sorted(ext_rows(texts[1]))
    ext = write_ext([[1, 0, 0], [1, huge, 0], [1, 0, 1]])
    assert "for a double" in refused("facets", ext, "--float", "--algo", "lex")
    ext = write_ext([[1, 0, 0], [1, f"{huge}/{huge + 2}", 0], [1, 0, 1]])
    rows = ext_rows(zerove("facets", ext, "--float", "--algo", "lex").stdout)
    assert sorted(rows) == [["0", "0", "1"], ["0", "1", "0"], ["1", "-1", "-1"]]


def test_rounded_points_are_refused_by_reverse_search_too():
    third = "0.333333333333"
    corners = [[1, x, y, f"{(x + y) / 3:.12f}"] for x, y in product((0, 1), repeat=2)]
    ext = write_ext([*corners, [1, third, third, 1]])
    Path(ext).write_text(Path(ext).read_text().replace("rational", "real"))
    assert "--as-written" in refused("facets", ext, "--algo", "lex")


@pytest.mark.slow
def test_the_default_streams_a_large_simple_polyhedron():
    """The order shows which method ran. It is the same for every number of threads."""
    cube = generated("cube", "-d", 18)
    by = {x: zerove("enumerate", cube, "--feasible", "--algo", x).stdout for x in ("lex", "cut")}
    assert by["lex"] != by["cut"]
    for jobs in (1, 3):
        assert zerove("enumerate", cube, "--feasible", "-j", jobs).stdout == by["lex"]
    ext = write_ext(cross_polytope(18))
    assert zerove("facets", ext).stdout == zerove("facets", ext, "--algo", "lex").stdout


def product_of(segments, octahedra):
    """Each vertex of an octahedron has two bases, so each of this polytope has 2^octahedra."""
    rows = [[*row, *[0] * 3 * octahedra] for row in families.cube(segments)]
    for k, signs in product(range(octahedra), product((1, -1), repeat=3)):
        rows.append([1, *[0] * (segments + 3 * k), *signs, *[0] * 3 * (octahedra - 1 - k)])
    return rows


def cone_over(rows):
    return [[0, *row] for row in rows]


@pytest.mark.parametrize("shape", [list, cone_over])
@pytest.mark.parametrize("factors, chosen", [((8, 0), "lex"), ((1, 3), "cut")])
def test_the_default_cuts_if_vertices_or_rays_are_degenerate(monkeypatch, shape, factors, chosen):
    monkeypatch.setattr(methods, "_FEW_CORNERS", 10)
    monkeypatch.setattr(methods, "_ENOUGH_CORNERS", 0)
    arrangement = Arrangement(shape(product_of(*factors)))

    def rows_by(algo):
        result = result_of(arrangement, feasible=True, algo=algo)
        return [*result.points(), *result.rays(result.reached).points]

    assert rows_by("lex") != rows_by("cut")
    assert rows_by(None) == rows_by(chosen)


def test_a_cone_with_degenerate_rays_gets_the_warning():
    cone = write_ine(cone_over(product_of(1, 12)))
    with running(ZEROVE, "enumerate", cone, "--feasible", "--resume", "-o", "v.ext") as process:
        assert "because of --resume" in process.stderr.readline()


def test_the_first_rays_are_written_before_the_others_are_counted():
    command = ["enumerate", write_ine(cone_over(families.cube(60))), "--feasible"]
    with running(ZEROVE, *command, "--format", "jsonl", stdout=subprocess.PIPE) as process:
        kinds = [next(iter(json.loads(process.stdout.readline()))) for _ in range(3)]
    assert kinds == ["vertex", "ray", "ray"]


def test_the_progress_bar_counts_the_rays():
    cone = write_ine(cone_over(families.cube(60)))
    interrupt_once_shown(rb"[1-9][\d,]* rays", "enumerate", cone, "--feasible", "-o", "v.ext")


def test_the_first_rows_come_at_once():
    cube = library.vertices(Arrangement(families.cube(60)), feasible=True)
    assert len(set(islice(cube, 5000))) == 5000
    done = zerove("enumerate", generated("cube", "-d", 80), "--feasible", "--limit", 10)
    assert len(ext_rows(done.stdout)) == 10 and "cutter" not in done.stderr
    assert len(ext_rows(zerove("facets", write_ext(cross_polytope(50)), "--limit", 3).stdout)) == 3


@pytest.mark.parametrize("option", [["--limit", 10**6], ["--resume"]])
def test_an_option_that_takes_a_far_slower_method_says_so(option):
    with running(ZEROVE, "enumerate", birkhoff(7), "--feasible", "-o", "v.ext", *option) as process:
        warning = process.stderr.readline()
    assert f"because of {option[0]}, this run takes reverse search" in warning


@pytest.mark.slow
@pytest.mark.under_a_limit
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_reverse_search_goes_on_where_the_cutter_runs_out_of_memory():
    """Copies of a loose row make a basis seem too large, so that the cutter is chosen."""
    rows = [*families.cube(19), *[[9 + k, 1, *[0] * 18] for k in range(600)]]
    done = zerove(
        *["count", write_ine(rows), "--feasible", "-j", 1],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (200 << 20,) * 2),
    )
    assert done.stdout == f"{2**19}\n" and "the cutter ran out of memory" in done.stderr


def test_info_estimates_what_reverse_search_would_list():
    facts = json.loads(zerove("info", generated("cube", "-d", 26), "--feasible", "--json").stdout)
    assert facts["estimated"] and 1 / 8 < facts["vertices"] / 2**26 < 8
    assert "unknown" in zerove("info", birkhoff(8), "--feasible").stdout


def jobs():
    yield "ext", ["enumerate", write_ine(unbounded()), "--feasible"]
    yield "ine", ["facets", write_ext(cloud())]


@pytest.mark.slow
@pytest.mark.parametrize("format", ["", "csv", "jsonl"])
def test_shards_merge_to_the_whole(format):
    for suffix, command in jobs():
        names = [f"{command[0]}-{k}.{format or suffix}" for k in (1, 2, 3)]
        for k, name in enumerate(names, 1):
            zerove(*command, "--shard", f"{k}/3", "-o", name)
        whole = zerove(*command, "--format", format or suffix).stdout
        assert sorted(zerove("merge", *names).stdout.splitlines()) == sorted(whole.splitlines())
    if not format:
        assert "zerove merge" in refused("enumerate", "facets-1.ine", "--feasible")
        assert "foreign" in refused("merge", "facets-1.ine", "enumerate-2.ext")


def test_the_equations_of_a_single_point_survive_a_merge():
    ext = write_ext([[1, 2, 3]])
    for k in (1, 2):
        zerove("facets", ext, "--shard", f"{k}/2", "-o", f"{k}.ine")
    assert zerove("merge", "1.ine", "2.ine").stdout == zerove("facets", ext).stdout


@pytest.mark.slow
@pytest.mark.parametrize("options", [[], ["--incidence"], ["--shard", "2/2", "--float"]])
def test_a_killed_run_finishes_with_the_same_bytes(options):
    for suffix, command in jobs():
        command += [*options, "--resume", "-o"]
        for _ in range(2):
            kill_midway(*command, f"out.{suffix}")
        assert "from the checkpoint" in zerove(*command, f"out.{suffix}").stderr
        zerove(*command, f"whole.{suffix}")
    for name in filter(lambda name: name.startswith("out"), files()):
        assert Path(name).read_bytes() == Path(name.replace("out", "whole")).read_bytes()
    assert len(files()) == (10 if "--incidence" in options else 6)


def test_a_run_that_chose_reverse_search_by_itself_can_be_resumed():
    command = ["enumerate", generated("cube", "-d", 18), "--feasible", "-o"]
    kill_midway(*command, "out.ext")
    assert "other tree" in refused(*command, "out.ext", "--resume", "--algo", "zero")
    assert "from the checkpoint" in zerove(*command, "out.ext", "--resume").stderr
    zerove(*command, "whole.ext")
    assert Path("out.ext").read_bytes() == Path("whole.ext").read_bytes()


@pytest.mark.parametrize("name", STORED_RUNS)
def test_what_was_stored_opens(name):
    """Part 1 of 2 is whole, and part 2 has a checkpoint. Those of the Zero tree name no tree."""
    shutil.copytree(STORED, ".", dirs_exist_ok=True)
    command = STORED_RUNS[name].split()
    done = zerove(*command, "--shard", "2/2", "-o", f"{name}-2", "--resume")
    assert "from the checkpoint" in done.stderr
    joined = zerove("merge", f"{name}-1", f"{name}-2").stdout
    assert sorted(joined.splitlines()) == sorted(zerove(*command).stdout.splitlines())


def test_parts_of_the_two_trees_do_not_mix():
    assert "foreign" in refused("merge", STORED / "zero-list-1", STORED / "lex-list-1")
    command = ["enumerate", STORED / "input.ine", "--feasible", "--shard", "2/2", "-o", "2.ext"]
    zerove(*command, "--algo", "zero")
    assert "vertices" in zerove("merge", STORED / "zero-list-1", "2.ext").stderr


def test_what_does_not_go_with_reverse_search_is_refused():
    assert "needs --feasible" in refused("count", EXAMPLES / "toy.ine", "--algo", "lex")
    assert "--algo cut" in refused("facets", write_ext(cloud()), "--algo", "cut", "--shard", "1/2")
