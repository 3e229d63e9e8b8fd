"""The formats of `facets`, and the lines of a file that `redund` and `project` follow."""

import json
from pathlib import Path

import numpy as np
import pytest

from support import ext_rows, refused, write_ine, zerove

BOX = [[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [2, -1, 0, 0], [3, 0, -1, 0], [5, 0, 0, -1]]


def points(*rows):
    body = "".join(f"1 {row}\n" for row in rows)
    size = f"{len(rows)} {len(rows[0].split()) + 1} rational"
    Path("p.ext").write_text(f"V-representation\nbegin\n{size}\n{body}end\n")
    return "p.ext"


def with_line(rows, line):
    with open(name := write_ine(rows), "a") as stream:
        stream.write(line + "\n")
    return name


def test_facets_come_in_every_format():
    flat = points("0 0 1", "4 0 1", "0 1 1")
    assert zerove("facets", flat, "--format", "csv", "--incidence").stdout.splitlines() == [
        "kind,b,a1,a2,a3,incidence",
        "equation,1,0,0,-1,1 2 3",
        "facet,0,0,1,0,1 2",
        "facet,0,1,0,0,1 3",
        "facet,4,-1,-4,0,2 3",
    ]
    zerove("facets", flat, "--float", "-o", "f.jsonl")
    first, *_, last = map(json.loads, Path("f.jsonl").read_text().splitlines())
    assert (first, last) == ({"equation": [1, 0, 0, -1]}, {"facet": [1, -0.25, -1, 0]})
    assert "has equations" in refused("facets", flat, "-o", "f.npy")
    zerove("facets", points("0 0", "4 0", "0 1"), "-o", "f.npy")
    assert np.load("f.npy").tolist() == [[0, 0, 1], [0, 1, 0], [1, -0.25, -1]]


def test_the_row_for_the_whole_space_is_no_facet():
    done = zerove("facets", "-", input="V-representation linearity 1 1 begin 1 2 integer 0 1 end")
    assert ext_rows(done.stdout) == [["1", "0"]] and "zerove: 0 facets in" in done.stderr


def test_the_vertices_in_a_box_are_marked_as_a_part_also_after_merging():
    command = ["enumerate", write_ine(BOX), "--feasible", "--box", "0:4"]
    zerove(*command, "-o", "whole.ext")
    for k in (1, 2):
        zerove(*command, "--shard", f"{k}/2", "-o", f"{k}.ext")
    zerove("merge", "1.ext", "2.ext", "-o", "merged.ext")
    for name in ("whole.ext", "merged.ext"):
        assert "--box or --within selected its vertices" in refused("volume", name)
        zerove("verify", "input.ine", name, *command[2:])


def test_a_part_in_csv_is_not_converted():
    zerove("enumerate", write_ine(BOX), "--shard", "1/2", "-o", "part.csv")
    assert "delete part.csv.shard" in refused("convert", "part.csv", "--form", "points")
    zerove("enumerate", "input.ine", "--orbits", "-o", "orbits.csv")
    assert "'orbit_size' is no coordinate" in refused("convert", "orbits.csv", "--form", "points")


def test_limited_facets_are_marked_as_a_part():
    square = points("0 0", "1 0", "0 1", "1 1")
    assert "partial" in zerove("facets", square, "--limit", 3, "-o", "some.ine").stderr
    assert len(ext_rows(Path("some.ine").read_text())) == 3
    assert "not known to be the whole list" in refused("volume", "some.ine")
    whole = zerove("facets", square, "--algo", "lex").stdout
    assert zerove("facets", square, "--limit", 4).stdout == whole


@pytest.mark.parametrize(
    ("line", "removed"),
    [("", "7 8"), ("redund_list 2 1 2", "1"), ("redund_list 1 2", "none"), ("redund 7 7", "7")],
)
def test_redund_removes_only_the_rows_that_the_file_lets_it_test(line, removed):
    """Row 7 cuts nothing off, and row 8 repeats row 1."""
    text = zerove("redund", with_line([*BOX, [9, -1, 0, 0], [0, 2, 0, 0]], line)).stdout
    assert text.endswith(f"* Removed rows: {removed}\n")
    assert zerove("volume", "-", input=text).stdout == "30\n"


@pytest.mark.parametrize(("line", "area"), [("eliminate 1 1", 15), ("project 2 1 3", 10)])
def test_project_follows_the_file_unless_it_is_told_otherwise(line, area):
    name = with_line(BOX, line)
    assert zerove("volume", "-", input=zerove("project", name).stdout).stdout == f"{area}\n"
    assert len(ext_rows(zerove("project", name, "--keep", 2).stdout)) == 2
    assert "give --keep" in refused("project", write_ine(BOX))


def test_project_takes_points_too():
    shadow = zerove("project", points("0 0 5", "4 0 6", "0 1 7", "1 0 9"), "--keep", "1,2").stdout
    assert shadow.split() == zerove("facets", points("0 0", "4 0", "0 1")).stdout.split()


def test_redund_keeps_the_rows_of_an_ext_as_they_are_written():
    Path("p.ext").write_text(
        "V-representation\nbegin\n4 3 rational\n1 1/2 0\n4 0 2\n0 1/2 1/3\n0 3 2\nend\n"
    )
    kept = [["1", "1/2", "0"], ["4", "0", "2"], ["0", "1/2", "1/3"]]
    assert ext_rows(zerove("redund", "p.ext").stdout) == kept


def test_the_csv_of_a_polyhedron_is_refused_with_the_way_on():
    zerove("enumerate", write_ine(BOX), "--feasible", "-o", "v.csv")
    zerove("facets", points("0 0", "1 0", "0 1"), "-o", "h.csv")
    for name, form in [("v.csv", "points"), ("h.csv", "ine")]:
        message = refused("convert", name, "--form", form)
        assert f"{name}:1: column 1 names each row's kind" in message and ".ext or .ine" in message
