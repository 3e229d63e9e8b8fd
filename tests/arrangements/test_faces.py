"""`zerove faces` and f_vector()."""

import json
from itertools import combinations, groupby, product
from math import comb, factorial, prod

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import zerove as library
from support import (
    EXAMPLES,
    face_oracle,
    files,
    generated,
    interrupt_once_shown,
    write_ine,
    zerove,
)
from support.strategies import arrangements, linearities, symmetric_arrangements
from zerove import Arrangement, f_vector


def stirling(n, k):
    """The ways to divide n things into k sets."""
    return sum((-1) ** i * comb(k, i) * (k - i) ** n for i in range(k + 1)) // factorial(k)


def as_json(*arguments):
    fields = json.loads(zerove("faces", *arguments, "--json").stdout)
    assert all(isinstance(x, str) for row in fields.values() for x in row)
    return {name: tuple(map(int, row)) for name, row in fields.items()}


def test_the_three_answers_of_the_command():
    ine = EXAMPLES / "four-lines.ine"
    assert zerove("faces", ine).stdout == "5 14 10\n"
    assert zerove("faces", ine, "--bounded").stdout == "5 6 2\n"
    assert as_json(ine) == {"faces": (5, 14, 10), "bounded": (5, 6, 2), "flats": (5, 4, 1)}


@pytest.mark.filterwarnings("ignore:no face is bounded")
@settings(max_examples=60)
@given(arrangements(most_d=3, most_n=6))
def test_faces_are_the_sign_vectors_that_some_point_has(case):
    d, rows = case
    expected, arrangement = face_oracle.by_sign_vectors(rows, d), Arrangement(rows, dimension=d)
    assert face_oracle.by_the_lattice(rows, d) == expected
    assert f_vector(arrangement) == expected["faces"]
    assert f_vector(arrangement, bounded=True) == expected["bounded"]


@pytest.mark.parametrize("n", [2, 5, 8])
def test_the_braid_arrangement_has_a_face_for_each_ordered_partition(n):
    rows = [[0, *((k == i) - (k == j) for k in range(n))] for i, j in combinations(range(n), 2)]
    ine = write_ine(rows)
    flats = tuple(stirling(n, k) for k in range(n + 1))
    faces = tuple(factorial(k) * x for k, x in enumerate(flats))
    assert as_json(ine) == {"faces": faces, "bounded": (0,) * (n + 1), "flats": flats}
    apex = (1,) + (0,) * (n - 1)
    assert as_json(ine, "--essential") == {"faces": faces[1:], "bounded": apex, "flats": flats[1:]}


@pytest.mark.parametrize(("n", "d"), [(300, 2), (40, 4), (16, 9)])
def test_a_simple_arrangement_follows_the_formula(n, d):
    moments = Arrangement([[t**k for k in range(d + 1)] for t in range(1, n + 1)])
    for k, faces in enumerate(f_vector(moments, jobs=2)):
        assert faces == sum(comb(d - i, k - i) * comb(n, d - i) for i in range(k + 1))


@pytest.mark.parametrize(("family", "d"), [("catalan", 5), ("shi", 6), ("resonance", 5)])
def test_eulers_relation_and_the_counts_of_the_other_searches(family, d):
    ine = generated(family, "-d", d)
    counts, arrangement = as_json(ine, "-j", 3), library.read(ine)
    assert counts == as_json(ine, "-j", 1)
    assert sum((-1) ** k * x for k, x in enumerate(counts["faces"])) == (-1) ** d
    assert sum((-1) ** k * x for k, x in enumerate(counts["bounded"])) == 1
    assert counts["faces"][0] == counts["flats"][0] == library.count(arrangement)
    assert counts["faces"][d] == library.count_regions(arrangement)
    assert counts["bounded"][1] == sum(1 for _ in library.edges(arrangement))


def weyl_order(nodes):
    """The order of the group of some nodes of E8's diagram: the path 0 … 6, with 7 joined to 2."""
    parts = [list(run) for is_in, run in groupby(range(7), nodes.__contains__) if is_in]
    branched = next((part for part in parts if 7 in nodes and 2 in part), None)
    order = prod(factorial(len(part) + 1) for part in parts if part is not branched)
    if not branched:
        return order * (1 + (7 in nodes))
    n, shortest_arm = len(branched) + 1, min(2 - branched[0], branched[-1] - 2)
    of_type_e = {6: 51_840, 7: 2_903_040, 8: 696_729_600}
    return order * [factorial(n + 1), 2 ** (n - 1) * factorial(n), of_type_e.get(n)][shortest_arm]


def test_the_faces_of_e8_are_the_cosets_of_its_parabolic_subgroups():
    whole = weyl_order(set(range(8)))
    cosets = [
        sum(whole // weyl_order(set(nodes)) for nodes in combinations(range(8), 8 - k))
        for k in range(9)
    ]
    counts = as_json(write_ine(library.generate("coxeter", d=8, type="E").rows), "--symmetry")
    assert counts["faces"] == tuple(cosets)
    assert counts["bounded"] == (1,) + (0,) * 8
    assert sum(counts["flats"]) == 5_506_504


@pytest.mark.filterwarnings("ignore:no face is bounded", "ignore:the linearity rows")
@settings(max_examples=30)
@given(symmetric_arrangements(most_n=14), st.data())
def test_symmetry_does_not_change_the_answer(case, data):
    d, rows = case
    arrangement = Arrangement(rows, dimension=d, linearity=data.draw(linearities(rows)))
    for bounded, essential in product([False, True], repeat=2):
        plain = f_vector(arrangement, bounded, essential=essential)
        assert f_vector(arrangement, bounded, True, essential=essential) == plain


def test_symmetry_does_not_lose_the_shortcuts_of_the_plain_count():
    d = 40
    faces = tuple(comb(d, k) * 3**k * 2 ** (d - k) for k in range(d + 1))
    assert f_vector(library.generate("cube", d=d), symmetry=True) == faces


def test_a_given_group_is_used_but_no_polyhedron_takes_one():
    cube = library.generate("cube", d=3)
    turn = [cube.rows.index((b, z, x, y)) + 1 for b, x, y, z in cube.rows]
    assert f_vector(cube, symmetry=True, group=[turn]) == (8, 36, 54, 27)
    with pytest.raises(library.InputError, match="symmetry"):
        f_vector(cube, symmetry=True, group=[[3, 2, 1, 4, 5, 6]])
    with pytest.raises(library.InputError, match="`symmetry` does not work with"):
        f_vector(cube, symmetry=True, feasible=True)


def test_a_grid_has_more_faces_than_a_word_can_count():
    d = 70
    rows = [[b, *(int(i == j) for j in range(d))] for i, b in product(range(d), range(3))]
    ks = range(d + 1)
    assert as_json(write_ine(rows)) == {
        "faces": tuple(comb(d, k) * 4**k * 3 ** (d - k) for k in ks),
        "bounded": tuple(comb(d, k) * 2**k * 3 ** (d - k) for k in ks),
        "flats": tuple(comb(d, k) * 3 ** (d - k) for k in ks),
    }


def test_linearity_restricts_to_its_flat():
    rows = [[0, 1, 0, 0], [0, 0, 1, 0], [1, -1, -1, -1], [0, 0, 0, 1]]
    assert f_vector(Arrangement(rows, linearity=[4])) == (3, 9, 7)
    assert f_vector(Arrangement(rows, linearity=[4]), ignore_linearity=True) == (4, 18, 28, 15)
    assert f_vector(Arrangement(rows, linearity=[1, 2, 4])) == (1,)
    with pytest.warns(UserWarning, match="no common point"):
        assert f_vector(Arrangement(rows, linearity=[1, 2, 3, 4])) == (0,)


def test_a_low_rank_is_explained_only_if_it_leaves_nothing():
    ine = write_ine([[0, 1, 0], [1, 1, 0]])
    done = zerove("faces", ine)
    assert (done.stdout, done.stderr) == ("0 2 3\n", "")
    done = zerove("faces", ine, "--bounded")
    assert done.stdout == "0 0 0\n" and "no face is bounded" in done.stderr
    assert zerove("faces", ine, "--bounded", "--essential").stdout == "2 1\n"


def test_bad_arguments():
    with pytest.raises(TypeError, match=r"f_vector\(\) needs a zerove.Arrangement"):
        f_vector([[0, 1]])
    with pytest.raises(library.InputError, match="jobs"):
        f_vector(Arrangement([[0, 1]]), jobs=0)


@pytest.mark.parametrize(
    ("command", "unit"),
    [(["faces"], b"faces"), (["enumerate", "--adjacency", "-o", "a.ext"], b"edges")],
)
def test_a_long_search_shows_progress_and_stops_at_ctrl_c(command, unit):
    ine = generated("resonance", "-d", 9) if unit == b"faces" else generated("catalan", "-d", 9)
    interrupt_once_shown(rb"[1-9][\d,]* " + unit, *command, ine, "-j", 2)
    assert files() == [ine]
