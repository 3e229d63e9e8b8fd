"""`enumerate --adjacency` and edges()."""

import csv
import io
import json
import subprocess
from fractions import Fraction
from itertools import islice, product
from pathlib import Path

import cdd
import cdd.gmp
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import zerove as library
from support import (
    TOY,
    TOY_ROWS,
    TOY_VERTICES,
    ext_rows,
    face_oracle,
    files,
    generated,
    oracle,
    refused,
    tool,
    with_plugin,
    write_ine,
    zerove,
)
from support.face_oracle import pairs, read_ead
from support.results import write_vertices
from support.strategies import arrangements, boxes, linearities
from zerove import Arrangement
from zerove._geometry import families

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
TOY_EDGES = face_oracle.edges(TOY_ROWS, 2, TOY_VERTICES)


def graph_in(stem):
    """The rows of an .ext, with each ray scaled, and the pairs of them that its .ead names."""
    rows = [list(map(Fraction, row)) for row in ext_rows(Path(f"{stem}.ext").read_text())]
    rows = [row if row[0] else [x / max(map(abs, row)) for x in row] for row in rows]
    return rows, pairs(rows, read_ead(Path(f"{stem}.ead").read_text()))


def written(arrangement, **options):
    write_vertices(arrangement, "out.ext", adjacency=True, **options)
    return graph_in("out")


def without_the_ones(edges):
    return {frozenset(row[1:] for row in edge) for edge in edges}


@settings(max_examples=120)
@given(arrangements(most_d=3, most_n=7), st.data())
def test_neighbours_under_every_selection(case, data):
    d, rows = case
    linearity = data.draw(st.just([]) | linearities(rows))
    box = data.draw(st.none() | boxes(d))
    fence = data.draw(st.none() | st.lists(st.integers(-2, 2), min_size=d + 1, max_size=d + 1))
    feasible = data.draw(st.booleans()) and oracle.rank([row[1:] for row in rows]) == d
    guards = (rows if feasible else []) + ([fence] if fence else [])
    points = [
        point
        for point in oracle.vertices(rows, d, linearity)
        if oracle.in_box(point, box or []) and all(oracle.value(row, point) >= 0 for row in guards)
    ]
    expected = face_oracle.edges(rows, d, points)

    arrangement = Arrangement(rows, linearity=linearity, dimension=d)
    options = {"box": box, "feasible": feasible, "within": fence and Arrangement([fence])}
    listed = list(library.edges(arrangement, **options))
    assert len(listed) == len(expected) and set(map(frozenset, listed)) == expected
    algo = data.draw(st.sampled_from([None, "zero", "af"]))
    _, edges = written(arrangement, algo=algo, sort=data.draw(st.booleans()), **options)
    assert without_the_ones(e for e in edges if all(row[0] for row in e)) == expected


@settings(max_examples=100)
@given(st.integers(2, 5), st.data())
def test_polyhedra_against_pycddlib(d, data):
    """These contain the origin, so they are not empty. Many are degenerate, flat or unbounded."""
    row = st.tuples(st.integers(0, 2), *[st.integers(-1, 1)] * d)
    rows = [(1, *(int(i == j) for j in range(d))) for i in range(d)]
    rows += data.draw(st.lists(row, max_size=9))
    theirs = cdd.gmp.polyhedron_from_matrix(
        cdd.gmp.matrix_from_array(rows, rep_type=cdd.RepType.INEQUALITY)
    )
    corners = cdd.gmp.copy_generators(theirs).array
    corners = [row if row[0] else [x / max(map(abs, row)) for x in row] for row in corners]
    ours, edges = written(Arrangement(rows), feasible=True)
    assert sorted(ours) == sorted(corners)
    # cdd gives no table at all for a simplicial cone, in which every two corners are neighbours.
    everyone = [set(range(len(ours))) - {i} for i in range(len(ours))]
    table = cdd.gmp.copy_adjacency(theirs) or everyone
    assert edges == pairs(corners, [[j + 1 for j in row] for row in table])


POLYHEDRA = {
    "cross": [[1, *signs] for signs in product((1, -1), repeat=4)],
    "cut cube": families.generate("cut-cube", 4)[0].rows,
    "shifted cone": [[1, 1, 0, 1], [1, -1, 0, 1], [1, 0, 1, 1], [1, 0, -1, 1]],
    "with a line": [[0, 1, 0, 0], [0, 0, 1, 0], [-1, 1, 1, 0]],
}


@pytest.mark.parametrize("name", POLYHEDRA)
@pytest.mark.parametrize("options", [[], ["--algo", "cdd"], ["--sort", "--incidence"]])
def test_the_ead_is_the_one_that_cdd_writes(name, options):
    ine = write_ine(POLYHEDRA[name], "theirs.ine")
    subprocess.run([tool("scdd_gmp"), ine], check=True, capture_output=True)
    zerove("enumerate", ine, "--feasible", "--adjacency", "-o", "ours.ext", *options)
    assert graph_in("ours")[1] == graph_in("theirs")[1] != set()


@pytest.mark.parametrize("options", [[], ["--sort"], ["--check"], ["--algo", "moss"]])
def test_rows_count_in_the_order_written_and_are_otherwise_unchanged(options):
    zerove("enumerate", TOY, "--adjacency", "--incidence", "-o", "with.ext", *options)
    zerove("enumerate", TOY, "--incidence", "-o", "plain.ext", *options)
    assert without_the_ones(graph_in("with")[1]) == TOY_EDGES
    for suffix in (".ext", ".ecd"):
        assert Path("with" + suffix).read_bytes() == Path("plain" + suffix).read_bytes()


def test_the_bytes_of_an_ead():
    zerove("enumerate", write_ine([[0, 1], [-2, 1], [-1, 1]]), "--adjacency", "-o", "out.ext")
    body = " 1 1 : 3\n 2 1 : 3\n 3 2 : 1 2\n"
    assert (
        Path("out.ead").read_text() == f"ead_file: Adjacency of generators\nbegin\n3 3\n{body}end\n"
    )


@pytest.mark.parametrize(
    "options", [[], ["--incidence", "--float"], ["--feasible"], ["--essential"]]
)
def test_csv_and_jsonl_have_the_same_neighbours_in_a_last_field(options):
    rows = (
        POLYHEDRA["with a line"] if options[:1] in (["--feasible"], ["--essential"]) else TOY_ROWS
    )
    command = ["enumerate", write_ine(rows), *options]
    zerove(*command, "--adjacency", "-o", "out.ext")
    expected = read_ead(Path("out.ead").read_text())

    table = list(csv.reader(io.StringIO(zerove(*command, "--adjacency", "--format=csv").stdout)))
    assert [row[-1] for row in table] == ["neighbours", *(" ".join(map(str, x)) for x in expected)]
    assert [",".join(row[:-1]) for row in table] == zerove(
        *command, "--format=csv"
    ).stdout.splitlines()

    zerove(*command, "--adjacency", "-o", "out.jsonl")
    records = list(map(json.loads, Path("out.jsonl").read_text().splitlines()))
    assert [record.popitem() for record in records] == [("neighbours", row) for row in expected]
    assert records == list(map(json.loads, zerove(*command, "--format=jsonl").stdout.splitlines()))


def test_a_large_graph_is_the_same_on_any_number_of_threads():
    ine = generated("random", "-n", 60, "-d", 3)
    for jobs in (1, 3):
        zerove("enumerate", ine, "--adjacency", "-j", jobs, "-o", f"{jobs}.ext")
    assert Path("1.ead").read_bytes() == Path("3.ead").read_bytes()
    arrangement, table = library.read(ine), read_ead(Path("3.ead").read_text())
    number = {vertex: i for i, vertex in enumerate(library.vertices(arrangement), 1)}
    assert len(number) == len(table) > 20_000
    assert sum(map(len, table)) == 2 * library.f_vector(arrangement, bounded=True)[1]
    for p, q in islice(library.edges(arrangement), 0, None, 17):
        assert number[p] in table[number[q] - 1] and number[q] in table[number[p] - 1]


@pytest.mark.parametrize("jobs", [1, 3])
def test_a_long_csv_has_the_rows_and_the_neighbours_of_the_ext(jobs):
    arrangement = Arrangement(families.random(3, 75, 0, 100))
    for name in ("out.ext", "out.csv"):
        write_vertices(arrangement, name, adjacency=True, jobs=jobs)
    lists = [row.partition(" : ")[2] for row in Path("out.ead").read_text().splitlines()[3:-1]]
    rows = [row[1:] for row in ext_rows(Path("out.ext").read_text())]
    expected = [",".join([*row, listed]) for row, listed in zip(rows, lists, strict=True)]
    assert Path("out.csv").read_text().splitlines()[1:] == expected


@pytest.mark.parametrize("sides", [3, 7, 11, 13, 128, 129])
def test_a_corner_with_many_neighbours_has_them_in_order(sides):
    cone = write_ine([[0, 1, t, t * t] for t in range(sides)])
    zerove("enumerate", cone, "--feasible", "--adjacency", "-o", "out.ext")
    apex = Path("out.ead").read_text().splitlines()[3]
    assert apex == f" 1 {sides} : " + " ".join(map(str, range(2, sides + 2)))


def test_edges_streams():
    rows = [[t**k for k in range(5)] for t in range(1, 2001)]  # It has 10^12 edges.
    for p, q in islice(library.edges(Arrangement(rows)), 3):
        assert len(set(oracle.incidence(rows, p)) & set(oracle.incidence(rows, q))) == 3


def test_edges_explains_a_low_rank_and_checks_its_arguments_at_once():
    slab = Arrangement([[0, 1, 0], [-1, 1, 0]])
    with pytest.warns(UserWarning, match="rank 1"):
        assert not list(library.edges(slab))
    assert [set(edge) for edge in library.edges(slab, essential=True)] == [{(0, 0), (1, 0)}]
    with pytest.raises(TypeError, match=r"edges\(\) needs"):
        library.edges([[0, 1]])
    with pytest.raises(library.InputError, match="jobs"):
        library.edges(slab, jobs=0)


@pytest.mark.parametrize(
    "option",
    ["--shard=1/2", "--scheduler=none.json", "--resume", "--limit=0", "--directions", "--orbits"],
)
def test_what_cannot_number_the_vertices_is_refused_by_name(option):
    line = refused("enumerate", TOY, "--adjacency", option, "-o", "out.ext")
    assert "--adjacency" in line and option.split("=")[0] in line and not files()


def test_outputs_without_a_place_for_neighbours_are_refused():
    assert "--adjacency writes an .ead" in refused("enumerate", TOY, "--adjacency")
    assert "does not fit in npy" in refused("enumerate", TOY, "--adjacency", "-o", "out.npy")
    ine = write_ine(TOY_ROWS, "in.ead")
    assert "overwrite the input" in refused("enumerate", ine, "--adjacency", "-o", "in.ext")
    assert files() == ["in.ead"]


def test_a_failure_leaves_the_earlier_files():
    zerove("enumerate", TOY, "--adjacency", "-o", "out.ext")
    before = {name: Path(name).read_bytes() for name in ("out.ead", "out.ext")}
    huge = write_ine([[0, 1], [10**400, 1]])
    refused("enumerate", huge, "--adjacency", "--float", "-o", "out.ext")
    env = with_plugin("lazy", "def vertices(*arguments, **options):\n    return []\n")
    arguments = ["--adjacency", "--algo", "lazy", "-o", "out.ext"]
    assert "nothing written" in refused("enumerate", TOY, *arguments, env=env, code=1)
    assert {name: Path(name).read_bytes() for name in files() if "out" in name} == before


def test_an_ead_of_an_earlier_run_is_refused():
    assert "earlier run" not in zerove("enumerate", TOY, "--adjacency", "-o", "out.ext").stderr
    assert "out.ead is from an earlier run" in refused("enumerate", TOY, "-o", "out.ext")
