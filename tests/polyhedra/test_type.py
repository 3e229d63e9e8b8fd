"""`Polyhedron` in either description, against pycddlib and SciPy."""

import pickle
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog
from scipy.spatial import ConvexHull

import zerove
from support import EXAMPLES
from support.by_cdd import generators_by_cdd, modulo
from support.strategies import arrangements, linearities
from zerove import Arrangement, InputError, Polyhedron, RoundingError

PENTAGON = [[0, 0], [2, 0], [3, 2], [1, 3], [-1, 2]]


def value(row, point):
    return row[0] + sum(a * x for a, x in zip(row[1:], point))


def rank(vectors):
    return np.linalg.matrix_rank(np.array(vectors, dtype=float)) if vectors else 0


@settings(max_examples=120)
@given(arrangements(most_d=3, most_n=6), st.data())
def test_both_descriptions_give_what_cdd_gives(case, data):
    d, rows = case
    linearity = data.draw(linearities(rows))
    by_rows = zerove.polyhedron(Arrangement(rows, linearity=linearity, dimension=d))
    points, rays, lines = map(list, generators_by_cdd(d, rows, linearity))
    # A repeat, a sum of rays, and a line as two rays give the linear programs something to sift.
    more_rays = [*rays, *[tuple(map(sum, zip(*rays)))] * bool(rays), *lines[1:]]
    more_rays += [tuple(-x for x in line) for line in lines[1:]]
    hull = [points + points[:1], more_rays, lines[:1]] if points else [np.empty((0, d))]
    by_points = Polyhedron.from_points(*hull)

    steps = [[x - y for x, y in zip(point, points[0])] for point in points]
    for each in (by_rows, by_points):
        assert each.is_empty == (not points)
        assert each.is_bounded == (not points or not rays + lines)
        assert each.affine_dimension == (rank(steps + rays + lines) if points else -1)
        assert len(each.lines) == (len(lines) if points else 0)
        assert modulo(lines, each.vertices) == modulo(lines, points)
        assert modulo(lines, each.rays, True) == modulo(lines, rays if points else [], True)
        for vertex, through in zip(each.vertices, each.incidence, strict=True):
            assert through == tuple(i for i, r in enumerate(each.rows, 1) if not value(r, vertex))
        assert (inside := each.interior_point) is None or points
        for row in rows if points else ():
            is_equation = not any(value(row, x) for x in points)
            is_equation &= not any(value((0, *row[1:]), x) for x in rays)
            assert value(row, inside) == 0 if is_equation else value(row, inside) > 0
    assert (sorted(by_rows.vertices), by_rows.rays) == (sorted(by_points.vertices), by_points.rays)
    assert by_rows == by_points == zerove.irredundant(by_points) == zerove.irredundant(by_rows)
    assert hash(by_rows) == hash(by_points)


@pytest.fixture(params=["points", "inequalities"])
def pentagon(request):
    hull = zerove.facets([*PENTAGON, [1, 1]])
    return hull if request.param == "points" else zerove.polyhedron(Arrangement(hull.rows))


def test_the_functions_answer_for_the_polyhedron_and_not_for_its_hyperplanes(pentagon):
    assert zerove.count(pentagon) == zerove.count(pentagon, algo="moss") == 5
    assert tuple(zerove.vertices(pentagon)) == pentagon.vertices
    assert sorted(zerove.vertex_array(pentagon).tolist()) == sorted(PENTAGON)
    assert list(zerove.incidences(pentagon)) == list(zip(pentagon.vertices, pentagon.incidence))
    assert len(list(zerove.edges(pentagon))) == 5
    assert zerove.volume(pentagon) == zerove.volume(zerove.polyhedron(pentagon)) == 8
    assert zerove.project(pentagon, [1]) == Polyhedron.from_points([[-1], [3]])
    assert sorted(zerove.vertices(pentagon, box=(0, 2))) == [(0, 0), (2, 0)]
    assert zerove.count(pentagon, within=zerove.facets([[0, 0]], rays=[[1, 0], [0, 1]])) == 4
    grid = Arrangement([[-k, *axis] for k in range(4) for axis in ([1, 0], [0, 1])])
    assert zerove.count(grid, within=pentagon) == 11


@pytest.mark.parametrize("function", ["regions", "count_regions"])
def test_a_question_about_hyperplanes_is_refused(pentagon, function):
    with pytest.raises(TypeError, match="has no answer for a Polyhedron"):
        getattr(zerove, function)(pentagon)


def test_an_option_for_hyperplanes_is_refused(pentagon):
    with pytest.raises(InputError, match="`directions` does not work"):
        zerove.count(pentagon, directions=True)


def test_it_is_an_immutable_set(pentagon):
    assert pentagon != zerove.facets(PENTAGON[1:]) and pentagon != zerove.facets([[0]])
    assert pickle.loads(pickle.dumps(pentagon)) == pentagon
    with pytest.raises(AttributeError):
        pentagon.vertices = ()
    with pytest.raises(TypeError, match="from_points"):
        Polyhedron(PENTAGON)


@pytest.mark.parametrize("name", ["p.ine", "p.ext"])
def test_either_file_is_written_and_read(name):
    strip = Polyhedron.from_points([["1/2", 0, 0], [2, 0, 0]], [[0, 1, 0]], [[0, 0, 2]])
    zerove.write(strip, name)
    again = Polyhedron.read(name)
    assert again == strip and pickle.loads(pickle.dumps(again)) == strip
    assert (
        repr(again)
        == f"<Polyhedron of {'3 rows' if name == 'p.ine' else '4 generators'} in dimension 3>"
    )
    assert Polyhedron.read(EXAMPLES / "wedge.ine").rays == ((0, 1), (1, 0))


def test_the_other_description_is_not_computed_unless_it_is_asked_for():
    """Each of these has 2^40 of whatever it was not given."""
    axes = np.vstack([np.eye(40), -np.eye(40)])
    cross = zerove.facets(np.vstack([axes, axes / 2]))
    assert repr(cross) == "<Polyhedron of 160 generators in dimension 40>"
    assert zerove.count(cross) == len(cross.vertices) == 80
    cube = Polyhedron.from_inequalities(axes, np.ones(80))
    for each in (cross, cube):
        assert each.is_bounded and each.affine_dimension == 40
        assert each.interior_point == (0,) * 40
        assert zerove.count(zerove.project(each, [1, 2])) == 4


def test_the_inequalities_of_a_hull_of_doubles_go_into_linprog():
    points = np.random.default_rng(1).normal(size=(60, 4))
    hull = zerove.facets(np.c_[points, np.full(60, 0.5)], jobs=1)
    (A, b), (A_eq, b_eq) = hull.inequalities(), hull.equations()
    assert len(A) == len(ConvexHull(points).equations) and np.abs(A).max(axis=1).min() == 1
    best = linprog([1, 2, 3, 4, 2], A, b, A_eq, b_eq, bounds=(None, None))
    assert best.fun == pytest.approx((points @ [1, 2, 3, 4]).min() + 1)


def test_a_box_in_floats_is_read_as_the_points_are():
    segment, box = zerove.facets([[-1 / 3], [0.1]]), (-1, 0.1)
    assert zerove.count(segment, box=box) == zerove.count(segment, box=box, algo="cut") == 2
    assert len(list(zerove.edges(segment, box=box))) == 1


def test_a_box_that_misses_a_vertex_by_rounding_is_refused():
    assert zerove.count(zerove.facets([[0], ["1/3"]]), box=(0, "1/3")) == 2
    for end, box in [("1/3", (0, 1 / 3)), (0.1 + 0.2, (0, "3/10"))]:
        with pytest.raises(RoundingError, match="almost lies on a side"):
            zerove.count(zerove.facets([[0], [end]]), box=box)


def test_the_arguments_are_those_of_linprog():
    segment = Polyhedron.from_inequalities(-np.eye(2), [0, 0], [[0.1, 0.2]], [0.3])
    assert sorted(segment.vertices) == [(0, Fraction(3, 2)), (3, 0)] and segment.linearity == (3,)
    assert Polyhedron.from_inequalities(None, None, [[1, 1]], [0]).lines == ((1, -1),)
    assert segment.equations()[0].tolist() == [[0.5, 1.0]]
    with pytest.raises(InputError, match="A has 2 columns, and A_eq has 1"):
        Polyhedron.from_inequalities([[1, 1]], [0], [[1]], [0])
    with pytest.raises(InputError, match="A_eq has 1 row, and b_eq has 0 entries"):
        Polyhedron.from_inequalities([[1, 1]], [0], [[1, 1]])
    with pytest.raises(InputError, match="only with rational numbers"):
        Polyhedron.from_inequalities([["sqrt(2)"]], [1])


def test_rounding_is_refused_only_where_the_answer_depends_on_it():
    turn = np.linalg.qr(np.random.default_rng(0).normal(size=(3, 3)))[0]
    corners = np.array(list(product((-1, 1), repeat=3))) @ turn
    cube = zerove.facets(corners)
    assert len(cube.vertices) == 8 and float(zerove.volume(cube)) == pytest.approx(8)
    with pytest.raises(RoundingError):
        _ = cube.rows
    assert len(zerove.facets(corners, as_written=True).rows) > 6
