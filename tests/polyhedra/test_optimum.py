"""Linear programs, whose answers are checked by their proofs and against pycddlib."""

import json
import pickle
import random
from fractions import Fraction
from math import hypot
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

import zerove
from support import refused, write_ine
from support import zerove as run
from support.sets import NUMBERS, dot, sets
from support.strategies import edgy_arrangements, linearities
from zerove import Arrangement, InputError, Polyhedron

TRIANGLE = [[0, 1, 0], [0, 0, 1], [6, -2, -3]]


def assert_proved(P, c, sign, best):
    """Checks the answer for the maximum of sign·c·y from its proof alone."""
    multipliers = best.multipliers
    assert all(x >= 0 for i, x in enumerate(multipliers, 1) if i not in P.linearity)
    assert (best.point is None) == (best.status == "empty")
    assert (best.value is not None) == (best.status == "optimal")
    assert (best.ray is not None) == (best.status == "unbounded")
    if best.point:
        values = [dot(row, [1, *best.point]) for row in P.rows]
        assert min(values, default=0) >= 0 and not any(values[i - 1] for i in P.linearity)
    total = [dot(multipliers, [row[j] for row in P.rows]) for j in range(len(c) + 1)]
    if best.status == "unbounded":
        assert list(multipliers) == [dot(row[1:], best.ray) for row in P.rows]
        assert sign * dot(c, best.ray) > 0 and not any(multipliers[i - 1] for i in P.linearity)
    elif best.status == "empty":
        assert total == [-1] + [0] * len(c)
    else:
        assert best.value == dot(c, best.point)
        assert total == [sign * best.value, *[-sign * x for x in c]]


@settings(max_examples=120)
@given(st.integers(1, 4), st.data())
def test_the_optimum_is_that_over_the_generators(d, data):
    (P, p), c = data.draw(sets(d)), data.draw(st.lists(NUMBERS, min_size=d, max_size=d))
    for sign, best in [(1, zerove.maximize(P, c)), (-1, zerove.minimize(P, c))]:
        assert_proved(P, c, sign, best)
        if not p.points:
            assert best.status == "empty"
        elif any(sign * dot(c, ray) > 0 for ray in p.rays):
            assert best.status == "unbounded"
        else:
            assert sign * best.value == max(sign * dot(c, point) for point in p.points)
        assert pickle.loads(pickle.dumps(best)) == best


@settings(max_examples=100)
@given(edgy_arrangements(), st.data())
def test_the_proof_holds_where_doubles_are_misled(case, data):
    d, rows = case
    given = Arrangement(rows, linearity=data.draw(linearities(rows)), dimension=d)
    c = data.draw(st.sampled_from([[1] * d, *[row[1:] for row in rows]]))
    assert_proved(given, c, 1, zerove.maximize(given, c))


def test_large_programs_are_proved():
    rng, statuses = random.Random(0), set()
    for n, least in [(200, 1), (200, -500), (40, 1)]:
        rows = [[rng.randint(least, 999), *rng.choices(range(-99, 99), k=30)] for _ in range(n)]
        c = rng.choices(range(-99, 99), k=30)
        assert_proved(Arrangement(rows), c, 1, best := zerove.maximize(Arrangement(rows), c))
        statuses.add(best.status)
    assert statuses == {"optimal", "empty", "unbounded"}


def test_a_tie_does_not_depend_on_earlier_questions():
    P = zerove.polyhedron(Arrangement(TRIANGLE))
    points = set()
    for c in ([1, 0], [0, 1]):
        assert zerove.maximize(P, c).status == "optimal" and P.is_bounded
        points.add(zerove.maximize(P, [2, 3]).point)
    assert len(points) == 1


def test_the_floats_of_an_objective_are_read_as_those_of_the_rows():
    for b, value in [(1, 1), (1 / 3, Fraction(1 / 3))]:
        half_plane = Polyhedron.from_inequalities([[0.1, 0.3]], [b])
        assert zerove.maximize(half_plane, np.array([0.1, 0.3])).value == value
    with pytest.raises(InputError, match="c has 3 entries, and the polyhedron is in dimension 2"):
        zerove.maximize(half_plane, [0, 1, 1])


@settings(max_examples=100)
@given(st.integers(1, 3).flatmap(sets))
def test_the_ball_is_inside_and_as_large_as_scipy_finds(case):
    P, p = case
    rows = np.array(p.sides or [[1] + [0] * p.d], float)
    A = np.c_[-rows[:, 1:], [hypot(*row[1:]) for row in rows]]
    largest = linprog([0] * p.d + [-1], A, rows[:, 0], bounds=[(None, None)] * p.d + [(0, 1000)])
    if not p.points or largest.fun == -1000:
        with pytest.raises(InputError, match="any size" if p.points else "empty"):
            zerove.chebyshev_ball(P)
        return
    centre, radius = zerove.chebyshev_ball(P)
    assert radius == pytest.approx(-largest.fun, abs=1e-9)
    for b, *a in p.sides:
        assert (room := b + dot(a, centre)) >= 0 and room**2 >= radius**2 * dot(a, a)


def with_options(options, rows=TRIANGLE):
    with open(name := write_ine(rows), "a") as stream:
        stream.write(options + "\n")
    return name


@pytest.mark.parametrize(
    ("options", "printed"),
    [
        ("maximize 5 1/2 1\nlponly", "7\n0 2\n"),
        ("minimize\n 0\n -0.1 0 * the cost\n", "-3/10\n3 0\n"),
        ("Maximize the profit\nlponly maximize: 0 1 1 linearity 1 1\nmaximize 0 1 1", "2\n0 2\n"),
    ],
)
def test_the_command_takes_the_objective_from_the_file(options, printed):
    assert run("optimize", with_options(options)).stdout == printed


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("* maximize 0 1 1", "give --maximize or --minimize"),
        ("maximize 1 1", "input.ine:9: maximize needs 3 numbers, a constant and then one for"),
        ("minimize 0 1 1\n1", "and has 4"),
        ("maximize 0,5 1", "write decimals with a point"),
        ("maximize 0 1 1\nminimize 0 1 1", "input.ine:10: minimize contradicts line 9"),
    ],
)
def test_a_faulty_objective_is_refused_only_where_it_is_needed(options, message):
    assert message in refused("optimize", name := with_options(options))
    assert len(Polyhedron.read(name).vertices) == 3


def test_the_command_prints_each_kind_of_answer():
    name = with_options("minimize 0 1 1")
    done = run("optimize", name, "--maximize", "-1/3,1/3", "--json")
    assert "--maximize replaces the file's own objective" in done.stderr
    assert json.loads(done.stdout) == {
        **{"status": "optimal", "value": "2/3", "point": ["0", "2"], "ray": None},
        "multipliers": ["5/9", "0", "1/9"],
    }
    assert run("optimize", name, "--minimize", "-0.5 0", "--float").stdout == "-1.5\n3.0 0.0\n"
    assert "only one of" in refused("optimize", name, "--maximize", "1,1", "--minimize", "1,1")
    assert "--maximize has 3 entries" in refused("optimize", name, "--maximize", "0,1,1")
    assert run("optimize", write_ine([[0, -1]]), "--minimize", 1).stdout == "unbounded\n-1\n"
    assert run("optimize", write_ine([[0, -1], [-1, 1]]), "--minimize", 1).stdout == "empty\n"
    Path("p.ext").write_text("V-representation begin 2 2 integer 1 4 0 1 end minimize 1 2")
    assert run("optimize", "p.ext").stdout == "9\n4\n"
