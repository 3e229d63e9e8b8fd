"""`--feasible` by the cutter and the Zero tree, and `facets`."""

import json
import random
import re
import resource
import signal
import subprocess
import sys
from fractions import Fraction
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import zerove as library
from support import (
    EXAMPLES,
    ZEROVE,
    ext_points,
    ext_rows,
    files,
    generated,
    interrupt_once_shown,
    oracle,
    refused,
    running,
    tool,
    wait_for,
    write_ine,
    zerove,
)
from support.by_cdd import generators_by_cdd, inequalities_by_cdd, modulo
from support.strategies import SMALL, arrangements, boxes, linearities, near
from zerove import Arrangement

WEDGE = EXAMPLES / "wedge.ine"
CROSS = [[1, *signs] for signs in product((1, -1), repeat=9)]  # 18 vertices, and no end of flats


def listing(polyhedron):
    """All that an engine finds. Comparing two polyhedra themselves would run no engine."""
    return polyhedron.vertices, polyhedron.rays, polyhedron.lines, polyhedron.incidence


@settings(max_examples=300)
@given(arrangements(most_n=10), st.booleans(), st.data())
def test_both_engines_give_one_polyhedron(case, around_origin, data):
    d, rows = case
    rows = [[abs(b), *a] for b, *a in rows] if around_origin else rows
    arrangement = Arrangement(rows, linearity=data.draw(linearities(rows)), dimension=d)
    by_tree = library.polyhedron(arrangement, algo="zero")
    assert listing(library.polyhedron(arrangement, algo="cut")) == listing(by_tree)

    box = data.draw(st.none() | boxes(d))
    inside = [x for x in zip(by_tree.vertices, by_tree.incidence) if oracle.in_box(x[0], box or ())]
    for algo in ("zero", "cut"):
        assert list(library.incidences(arrangement, feasible=True, algo=algo, box=box)) == inside
    assert library.count(arrangement, feasible=True, box=box) == len(inside)


@pytest.mark.parametrize(
    "options", [[], ["--incidence"], ["--float", "--limit", 2], ["--box", "0:2"], ["--sort"]]
)
def test_both_engines_write_the_same_bytes(options):
    ine = write_ine(
        [[0, 1, 0, 0], [0, 0, 1, 0], [-3, 2, 1, 0], [-3, 1, 4, 0], [0, 2, 0, 0], [1, 0, 0, 0]]
    )
    for algo in ("zero", "cut"):
        zerove("enumerate", ine, "--feasible", "--algo", algo, "-o", f"{algo}.ext", *options)
    written = list(Path().glob("zero.*"))
    assert len(written) == 1 + ("--incidence" in options)
    for path in written:
        assert path.read_bytes() == Path("cut" + path.suffix).read_bytes()


def test_the_default_finishes_where_the_zero_tree_would_not():
    assert zerove("count", write_ine(CROSS), "--feasible").stdout == "18\n"
    # One vertex, which the tree finds at once, and rays that it would not.
    cone = library.polyhedron(Arrangement([[0, *row] for row in CROSS]))
    assert (len(cone.vertices), len(cone.rays)) == (1, 18)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ([], "needs --feasible"),
        (["--feasible", "--shard", "1/2"], "--shard"),
        (["--feasible", "--scheduler", "127.0.0.1:1"], "--scheduler"),
        (["--feasible", "--resume"], "--resume"),
    ],
)
def test_what_the_cutter_cannot_do_is_refused(options, cause):
    assert cause in refused("enumerate", WEDGE, "--algo", "cut", "-o", "v.ext", *options)
    assert files() == []


@pytest.mark.under_a_limit
def test_the_cutter_answers_ctrl_c_and_runs_out_of_memory_cleanly():
    command = [
        "enumerate",
        generated("cube", "-d", 40),
        "--feasible",
        "--algo",
        "cut",
        "-o",
        "v.ext",
    ]
    interrupt_once_shown(rb"[1-9][\d,]* corners now", *command)
    with running(ZEROVE, *command) as process:
        wait_for(Path("v.ext.partial").exists, process)
        process.send_signal(signal.SIGINT)
        assert (process.wait(60), process.stderr.read()) == (130, "zerove: interrupted\n")
    if sys.platform == "linux":
        limit = lambda: resource.setrlimit(resource.RLIMIT_AS, (300 << 20,) * 2)  # noqa: E731
        assert "out of memory" in refused(*command, code=3, preexec_fn=limit)
    assert not list(Path().glob("v.*"))


def test_info_gives_the_answer_for_a_small_polyhedron():
    facts = json.loads(
        zerove("info", write_ine([row[:7] for row in CROSS[::8]]), "--feasible", "--json").stdout
    )
    assert (facts["vertices"], facts["estimated"]) == (12, False)


@st.composite
def generators(draw):
    d, entries = (
        draw(st.integers(1, 4)),
        draw(st.sampled_from([SMALL, SMALL, near(2**31), near(10**30)])),
    )
    vectors = st.lists(entries, min_size=d, max_size=d)
    points = draw(st.lists(vectors, min_size=1, max_size=9))
    if draw(st.booleans()):
        points = [[*p[:-1], Fraction(sum(p[:-1]) + 1, 3)] for p in points]
    return d, points, draw(st.lists(vectors, max_size=3)), draw(st.lists(vectors, max_size=1))


@settings(max_examples=300)
@given(generators())
def test_facets_agree_with_cdd(case):
    d, points, rays, lines = case
    hull = library.facets(points, rays, lines)
    ours = [row for i, row in enumerate(hull.rows, 1) if i not in hull.linearity]
    equations = [hull.rows[i - 1] for i in hull.linearity]
    inequalities, theirs = inequalities_by_cdd(points, rays, lines)
    assert oracle.echelon(equations) == oracle.echelon(theirs) and len(equations) == oracle.rank(
        theirs
    )
    infinity = modulo(theirs, [[1] + [0] * d], rays=True)
    assert modulo(theirs, ours, rays=True) == modulo(theirs, inequalities, rays=True) - infinity

    rows = Arrangement(hull.rows, linearity=hull.linearity, dimension=d)
    back = library.polyhedron(rows, algo="zero")
    corners, _, spanned = generators_by_cdd(d, hull.rows, hull.linearity)
    assert modulo(spanned, back.vertices) == modulo(spanned, corners)
    assert spanned or set(back.vertices) <= set(map(tuple, points))


def test_facets_of_arrays_and_of_directions_alone():
    square = library.facets(np.array([[0, 0], [0.5, 0], [0, 1], [0.5, 1], [0.25, 0.5]]))
    assert square.rows == ((0, 0, 1), (0, 1, 0), (1, -2, 0), (1, 0, -1))
    assert library.facets([], rays=[[1, 0], [1, 1]]).rows == ((0, 0, 1), (0, 1, -1))
    nothing = library.facets(np.empty((0, 2)))
    assert nothing.is_empty and nothing.rows == ((-1, 0, 0),)
    assert library.facets([[3]], lines=[[1]]).rows == ()
    with pytest.raises(ValueError, match="points 2, rays 3"):
        library.facets([[0, 0]], [[1, 0, 0]])
    with pytest.raises(ValueError, match="needs a point"):
        library.facets([])


@pytest.mark.parametrize("program", [["lrs"], ["cddexec_gmp", "--rep"]])
def test_lrs_and_cdd_read_the_facets(program):
    rng = random.Random(0)
    points = sorted(
        {(x, x * x, 1 - x) for x in (Fraction(rng.randint(-9, 9), 2) for _ in range(9))}
    )
    body = "".join(
        f"1 {x} {y} {z}\n" for x, y, z in [*points, (points[0][0], 99, 1 - points[0][0])]
    )
    ext = f"V-representation\nbegin\n{len(points) + 2} 4 rational\n{body}0 0 1 0\nend\n"
    done = zerove("facets", "-", input=ext)
    assert re.fullmatch(rf"zerove: {len(points) + 1} facets, 1 equation in \S+ m?s\n", done.stderr)
    text = subprocess.check_output([tool(program[0]), *program[1:]], input=done.stdout, text=True)
    assert (ext_points(text), set(ext_points(text, "0"))) == (points, {(0, 1, 0)})


def test_facets_and_enumerate_undo_each_other():
    zerove("enumerate", WEDGE, "--feasible", "-o", "my wedge.ext")
    assert "run: zerove facets 'my wedge.ext'" in refused("enumerate", "my wedge.ext")
    assert "zerove facets --count" in refused("count", "my wedge.ext")
    zerove("facets", "my wedge.ext", "-o", "again.ine")
    assert library.read("again.ine").rows == ((-3, 1, 4), (-3, 2, 1), (0, 0, 1), (0, 1, 0))
    assert "V-representation" in refused("facets", "again.ine")
    before, onto_itself = (
        Path("my wedge.ext").read_text(),
        ["-o", "my wedge.ext", "--format", "ine"],
    )
    assert "overwrite the input" in refused("facets", "my wedge.ext", *onto_itself)
    assert Path("my wedge.ext").read_text() == before


def test_the_whole_space_and_the_empty_set():
    whole = "V-representation\nlinearity 1 1\nbegin\n2 2 integer\n0 1\n1 5\nend\n"
    assert ext_rows(zerove("facets", "-", input=whole).stdout) == [["1", "0"]]
    done = zerove("facets", "-", input="V-representation\nbegin\n0 2 integer\nend\n")
    assert ext_rows(done.stdout) == [["-1", "0"]] and "empty" in done.stderr


def test_facets_says_what_is_odd_about_its_input():
    wedge = zerove("enumerate", WEDGE, "--feasible", "--float").stdout
    assert "this output is not .ext" in refused("facets", "-", "-o", "hull.ext", input=wedge)
    assert files() == []
    Path("t.csv").write_text("x,y\n1,2\n")
    assert refused("facets", "t.csv").endswith("run: zerove convert t.csv --form points")
    assert "a point" in refused(
        "facets", "-", input="V-representation\nlinearity 1 1\nbegin\n1 2 real\n1 1\nend"
    )


@pytest.mark.parametrize("algo", ["zero", "cut", "lex", "af", "cdd"])
def test_equations_without_a_solution_give_the_empty_polyhedron(algo):
    apart = Arrangement([[0, 1, 0], [1, 1, 0], [0, 0, 1]], linearity=[1, 2])
    empty = library.polyhedron(apart, algo=algo)
    assert empty.is_empty and listing(empty) == ((), (), (), ())
    with pytest.warns(UserWarning, match="no common point"):
        assert list(library.vertices(apart, feasible=True, algo=algo)) == []
