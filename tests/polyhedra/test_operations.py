"""Polyhedra as sets, against pycddlib and against the definitions on the vertices."""

import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import product
from math import comb

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import zerove
from support.by_cdd import inequalities_by_cdd
from support.sets import NUMBERS, ByCdd, dot, negated, sets, vectors
from zerove import InputError, Polyhedron, facets, image, preimage
from zerove._polyhedra import hull_support
from zerove._polyhedra.conversion.hull import Hull
from zerove._polyhedra.operations import minkowski_sum

DIMENSIONS = st.integers(1, 3)
PAIRS = DIMENSIONS.flatmap(lambda d: st.tuples(sets(d), sets(d)))


def box(d, radius=1):
    return Polyhedron.from_inequalities(np.vstack([np.eye(d), -np.eye(d)]), [radius] * 2 * d)


def assert_is(result, expected, is_irredundant=True):
    """Checks both descriptions of the result, and that it holds no more rows than it needs."""
    d = result.dimension
    assert d == expected.d
    assert ByCdd.of_rows(d, result.rows, result.linearity).is_the_set(expected)
    rays = [*result.rays, *result.lines, *map(negated, result.lines)]
    assert ByCdd(d, list(result.vertices), rays).is_the_set(expected)
    if is_irredundant and expected.points:
        sides, equations = inequalities_by_cdd(expected.points, expected.rays, [])
        assert len(result.linearity) == len(equations)
        # cdd may add a row that is constant on the polyhedron.
        sides = [row for row in sides if any(not dot(row, [1, *x]) for x in expected.points)]
        assert len(result.rows) == len(sides) + len(equations)
        assert repr(result) == repr(zerove.irredundant(result))
        assert len(result.vertices) == len(zerove.polyhedron(result).vertices)


@settings(max_examples=80)
@given(PAIRS)
def test_the_intersection_has_the_rows_of_both(pair):
    (P, p), (Q, q) = pair
    assert_is(P & Q, ByCdd.of_rows(p.d, p.sides + q.sides))


@pytest.mark.parametrize("method", ["pairs", "hull", "programs", "projection"])
@settings(max_examples=40)
@given(pair=PAIRS)
def test_the_sum_is_the_hull_of_all_sums(method, pair):
    (P, p), (Q, q) = pair
    with pytest.MonkeyPatch.context() as patch:
        if method == "hull":
            patch.setattr(minkowski_sum, "_FEW_POINTS", 0)
            patch.setattr(hull_support, "_MANY_POINTS", 0)
        elif method == "programs":
            patch.setattr(minkowski_sum, "_FACETS_FOR_A_PAIR", 0)
        elif method == "projection":
            patch.setattr(Polyhedron, "_generators_within", lambda *_: None)
        result = P + Q
    points = [[x + y for x, y in zip(a, b)] for a, b in product(p.points, q.points)]
    is_moved = any(len(set(map(tuple, x.points))) == 1 for x in (p, q))
    assert_is(result, ByCdd(p.d, points, p.rays + q.rays), is_irredundant=not is_moved)


@settings(max_examples=80)
@given(PAIRS)
def test_the_difference_is_the_intersection_of_translates(pair):
    (P, p), (Q, q) = pair
    rows = [[dot(row, [1, *point]), *row[1:]] for row in p.sides for point in q.points]
    if q.points and any(dot(row[1:], ray) < 0 for row in p.sides for ray in q.rays):
        rows = [[-1] + [0] * p.d]
    assert_is(P - Q, ByCdd.of_rows(p.d, rows), len(set(map(tuple, q.points))) != 1)


@st.composite
def maps(draw, m, d):
    M = draw(vectors(d, m, m))
    if draw(st.integers(0, 3)) == 3:
        M[-1] = [2 * x for x in M[0]]
    return M, draw(st.lists(NUMBERS, min_size=m, max_size=m))


@settings(max_examples=100)
@given(DIMENSIONS, st.integers(1, 4), st.data())
def test_the_image_is_the_hull_of_the_images(d, m, data):
    (P, p), (M, t) = data.draw(sets(d)), data.draw(maps(m, d))
    points = [[dot(row, point) + b for row, b in zip(M, t)] for point in p.points]
    expected = ByCdd(m, points, [[dot(row, ray) for row in M] for ray in p.rays])
    assert_is(image(P, M, t), expected, np.linalg.matrix_rank(np.array(M, float)) < d)


@settings(max_examples=100)
@given(st.integers(1, 4), DIMENSIONS, st.data())
def test_the_preimage_has_the_substituted_rows(d, m, data):
    (P, p), (M, t) = data.draw(sets(m)), data.draw(maps(m, d))
    rows = [[b + dot(a, t), *[dot(a, column) for column in zip(*M)]] for b, *a in p.sides]
    is_reduced = np.linalg.matrix_rank(np.array(M, float)) < m
    assert_is(preimage(P, M, t), ByCdd.of_rows(d, rows), is_reduced)


@pytest.mark.parametrize("by_facets", [True, False])
@settings(max_examples=80)
@given(pair=PAIRS)
def test_containment_is_that_of_the_generators(by_facets, pair):
    (P, p), (Q, q) = pair
    with pytest.MonkeyPatch.context() as patch:
        if not by_facets:
            patch.setattr(Hull, "is_found_within", lambda hull, _: not hull.given)
        assert (P <= Q, P >= Q, P == Q) == (p.lies_in(q), q.lies_in(p), p.is_the_set(q))
        middle = [[Fraction(x + y, 2) for x, y in zip(a, b)] for a, b in zip(p.points, q.points)]
        for point in p.points + q.points + middle:
            assert (point in P) == ByCdd(p.d, [point], []).lies_in(p)
        assert P & Q <= P and (P - Q) + Q <= P


def test_doubles_do_not_choose_among_points_that_they_cannot_tell_apart():
    rng = random.Random(0)
    for far, near in [(1, 10**-30), (10**400, 1), (Fraction(1, 10**400), Fraction(1, 10**440))]:
        steps = [[rng.randint(-99, 99) for _ in range(3)] for _ in range(80)]
        points = [[far + Fraction(near) * x for x in step] for step in steps]
        hull = Polyhedron.from_points(points, as_written=True)
        for c in steps[:10]:
            assert zerove.minimize(hull, c).value == min(dot(c, x) for x in points)


def test_no_operation_converts_a_description_that_it_can_use():
    """The cube has 2^22 vertices, and the cross has 2^22 facets."""
    d = 22
    cube, cross = box(d), Polyhedron.from_points(np.vstack([np.eye(d), -np.eye(d)]))
    segment = Polyhedron.from_points([[0] * d, [1] + [0] * (d - 1)])
    shear = np.eye(d) + np.eye(d, k=1)
    assert cross <= cube and not cube <= segment and cube & box(d, 2) == cube
    assert [Fraction(1, d)] * d in cross and [Fraction(1, d - 1)] * d not in cross
    assert box(d, "1/2") != cross != image(cross, shear)
    assert zerove.polyhedron(zerove.Arrangement(segment.rows, linearity=segment.linearity)) <= cross
    assert box(d, 3) - cross == box(d, 3) - cube == box(d, 2)
    assert len((cube + segment).rows) == 2 * d
    assert len((cross + segment).vertices) == 4 * d - 2
    assert (cross + segment) >= cross == (cross - facets([[0] * d]))
    for each in (cube, cross):
        assert preimage(image(each, shear, [1] * d), shear, [1] * d) == each
        assert zerove.count(image(each, shear[:2])) == 6
    assert box(12) + box(12, 2) == box(12, 3)


def test_a_sum_of_turned_boxes_has_the_facets_of_its_zonotope():
    rng, total = np.random.default_rng(0), box(3)
    for _ in range(6):
        total += image(box(3), np.linalg.qr(rng.normal(size=(3, 3)))[0])
    assert len(total.rows) == 2 * comb(21, 2)
    assert len(total.vertices) == 2 * (1 + 20 + comb(20, 2))
    assert {len(rows) for rows in total.incidence} >= {3, 4}
    assert pickle.loads(pickle.dumps(total)) == total == zerove.polyhedron(total) & total
    assert total - box(3) + box(3) == total
    for name in ("sum.ine", "sum.ext"):
        zerove.write(total, name)
        assert Polyhedron.read(name) == total


def test_a_long_chain_in_doubles_is_not_refused():
    """The sides of these sets come far closer to each other than rounding would bring them."""
    A = np.array([[1 / 3, 1 / 7], [1 / 9, 2 / 7]])
    W = reached = box(2, 1 / 3)
    for _ in range(36):
        before, reached = reached, image(reached, A) + W
    assert len(reached.vertices) == len(reached.rows) == 4 * 37
    assert before <= reached != before
    assert (reached & box(2, 7 / 3)).rows == reached.rows


def test_the_maximal_invariant_set_keeps_only_its_facets():
    A = 0.99 * np.array([[np.cos(0.1), -np.sin(0.1)], [np.sin(0.1), np.cos(0.1)]])
    S = box(2)
    while (smaller := S & preimage(S, A)) != S:
        S = smaller
    exact = np.vectorize(Fraction)(A)
    powers = [np.linalg.matrix_power(exact, k) for k in range(20)]
    rows = [[1, *(sign * row)] for power in powers for row in power for sign in (1, -1)]
    assert_is(S, ByCdd.of_rows(2, rows))


def test_threads_can_share_a_polyhedron():
    points = np.random.default_rng(0).integers(-99, 100, size=(300, 4))
    hull, cube = facets(points), box(4, 100)

    def ask(point):
        return point in hull, hull <= cube, zerove.maximize(cube, point).value

    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(ask, points[:16]))
    assert answers == [(True, True, 100 * abs(point).sum()) for point in points[:16]]


def test_what_does_not_fit_is_refused():
    square, cube = box(2), box(3)
    for operator in ("__and__", "__add__", "__sub__", "__le__"):
        with pytest.raises(InputError, match="the dimensions differ: 2 and 3"):
            getattr(square, operator)(cube)
        assert getattr(square, operator)([1, 1]) is NotImplemented
    assert square != cube
    for call, message in [
        (lambda: [0, 0, 0] in square, "the point has 3 entries, and the polyhedron is in dim"),
        (lambda: [0, np.nan] in square, "not finite"),
        (lambda: image(square, [[1, 2, 3]]), "M has 3 columns, and the polyhedron is in dim"),
        (lambda: preimage(square, [[1, 2]]), "M has 1 row, and the polyhedron is in dimension 2"),
        (lambda: image(square, np.eye(2), [1]), "M has 2 rows, and t has 1 entry"),
        (lambda: image(square, []), "at least one row"),
        (lambda: image(square, [1, 2]), "row 1 of M: expected a sequence"),
        (lambda: image(square, [["sqrt(2)", 1]]), "only rationals"),
    ]:
        with pytest.raises(InputError, match=message):
            call()


def test_only_the_empty_set_is_false():
    left, middle, right = (zerove.facets([[x], [x + 1]]) for x in range(3))
    assert [bool(x) for x in (left & middle, left & right, left - (left + right))] == [1, 0, 0]
