"""The compiled filter for the doubles of algebraic vertices, against mpmath."""

import random

import mpmath
import pytest
import sympy

import zerove as library
from support.results import result_of
from zerove import Arrangement
from zerove._arrangements import field_vertices
from zerove._bridge import Numbers, Style
from zerove._geometry import families

CSV = Style(Numbers.DECIMAL, "", ",", "\n", ":", " ")


@pytest.fixture
def solved_exactly(monkeypatch):
    """The paths that the filter has left to exact arithmetic."""
    seen, selected = [], field_vertices.Solver.selected

    def recording(solver, paths):
        seen.extend(paths)
        return selected(solver, paths)

    monkeypatch.setattr(field_vertices.Solver, "selected", recording)
    return seen


def vertices_of(arrangement, **options):
    batches = result_of(arrangement, incidence=True, **options).batches(CSV)
    lines = [x.split(":") for batch in batches for x in bytes(batch.data).decode().splitlines()]
    return [(list(map(float, x.split(","))), list(map(int, rows.split()))) for x, rows in lines]


def check_against_mpmath(arrangement):
    """Solves the rows through each vertex by least squares. Returns the number of vertices."""
    found = vertices_of(arrangement)
    with mpmath.workdps(250):
        rows = [[mpmath.mpf(sympy.N(x, 250)) for x in row] for row in arrangement.rows]
        for doubles, through in found:
            a = mpmath.matrix([rows[i - 1][1:] for i in through])
            b = mpmath.matrix([-rows[i - 1][0] for i in through])
            point = mpmath.lu_solve(a.T * a, a.T * b)
            assert doubles == [float(mpmath.chop(x, 1e-120)) for x in point]
    assert library.vertex_array(arrangement).tolist() == [doubles for doubles, _ in found]
    return len(found)


def test_the_filter_settles_a_polygon_with_its_zeros(solved_exactly):
    lines = families.generate("polygon", n=8)[0]
    assert check_against_mpmath(lines) == 145
    assert (library.vertex_array(lines) == 0).sum() == 18
    assert not solved_exactly


@pytest.mark.parametrize("linearity", [[], [1, 2]])
def test_degenerate_rows_in_dimension_four(linearity, solved_exactly):
    rng, entries = random.Random(0), [0, 0, 1, -1, "sqrt(2)", "2^(1/3)"]
    rows = [rng.choices(entries, k=5) for _ in range(8)]
    assert check_against_mpmath(Arrangement(rows, linearity=linearity)) > 5
    assert not solved_exactly


def test_lines_that_are_ever_more_nearly_parallel(solved_exactly):
    """Each step cancels more bits, until the filter must give up."""
    rows = [[f"sqrt(2)+{k}", f"sqrt(3)+2^-{k}", 1] for k in range(20, 125, 5)]
    assert check_against_mpmath(Arrangement(rows)) == 210
    assert 2 * 50 < len(solved_exactly) < 2 * 200


def test_points_that_are_ever_nearer_to_a_tie(solved_exactly):
    sides = [(k, sign) for k in range(60, 130) for sign in (1, -1)]
    words = [f"(1+2^-53+({sign})*sqrt(2)*2^-{k})*sqrt(3)" for k, sign in sides]
    doubles = library.vertex_array(Arrangement([[word, "-sqrt(3)"] for word in words]))
    assert doubles[:, 0].tolist() == [1 + 2**-52 * (sign > 0) for _, sign in sides]
    assert 40 < len(solved_exactly) < 110


@pytest.mark.parametrize("scale", ["1e-400", "1e-310", "1e-290", "1e290", "1e400"])
def test_the_scale_of_a_row_changes_nothing(scale):
    rows = [["sqrt(2)", 1, 0], [0, "sqrt(3)", 1], [1, 1, 1]]
    scaled = [[f"{scale}*({x})" for x in rows[0]], *rows[1:]]
    assert vertices_of(Arrangement(scaled)) == vertices_of(Arrangement(rows))


def test_a_run_goes_on_from_the_end_of_any_batch_of_unsettled_vertices(solved_exactly):
    """The vertices on the top side of the box are left to exact arithmetic."""
    rows = [[f"{k}*sqrt(2)", -1, "sqrt(3)"] for k in range(600)] + [[-1, 0, 1], [-1, 0, 2]]
    result = result_of(Arrangement(rows), box=[(0, 800), (0, 1)], incidence=True)
    steps = [(bytes(batch.data), result.reached) for batch in result.batches(CSV)]
    assert len(steps) > 2 and len(solved_exactly) == 565
    assert steps[-1][1].found == 565 + 566  # These many k have k·√2 + √3·y ≤ 800.
    for k, (_, reached) in enumerate(steps):
        rest = b"".join(bytes(batch.data) for batch in result.batches(CSV, reached))
        assert rest == b"".join(data for data, _ in steps[k + 1 :])
