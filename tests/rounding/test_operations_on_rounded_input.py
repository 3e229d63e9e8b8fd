"""Operations and linear programs refuse rounded numbers where the answer depends on them."""

import operator
import pickle
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from scipy.linalg import expm

import zerove
from support.rounded import gaussian
from zerove import Polyhedron, RoundingError, facets, image, preimage

TURN = np.linalg.qr(np.random.default_rng(0).normal(size=(3, 3)))[0]
CORNERS = np.array(list(product((-1, 1), repeat=3)))
AXES = np.vstack([np.eye(3), -np.eye(3)])
NOISY = 0.1 + 0.2  # It is a little above 0.3.


def rows(A, b, **options):
    return Polyhedron.from_inequalities(A, b, **options)


def interval(low, high, **options):
    return rows([[-1], [1]], [-low, high], **options)


def skewed(a, b, **options):
    """The rows a·y ≤ b in two turned coordinates. The last normal is off by its last digit."""
    A = np.array(a) @ np.array([[np.cos(1), np.sin(1)], [-np.sin(1), np.cos(1)]])
    A[-1, 0] = np.nextafter(A[-1, 0], 9)
    return rows(A, b, **options)


ALONG = [-np.sin(1), np.cos(1)]
SINGULAR = np.eye(3) - np.outer(TURN[0], TURN[0])
REFUSED = {
    "barely apart": lambda **w: interval(0, 0.3, **w) & interval(NOISY, 1, **w),
    "barely overlapping": lambda **w: interval(0, NOISY, **w) & interval(0.3, 1, **w),
    "almost the same side": lambda **w: (
        rows(AXES @ TURN, [1] * 6, **w) & rows(AXES @ TURN * 0.7 / 7, [0.1] * 6, **w)
    ),
    "a difference that is almost a point": lambda **w: (
        interval(-0.3, 0.3, **w) - interval(-NOISY, NOISY, **w)
    ),
    "a line that barely leaves": lambda **w: (
        rows([[NOISY, 1]], [1], **w) - facets([[0, 0]], lines=[[10, -3]], **w)
    ),
    "almost parallel segments": lambda **w: (
        facets([[0, 0], [NOISY, 1]], **w) + facets([[0, 0], [3, 10]], **w)
    ),
    "a hull with split facets": lambda **w: image(facets(CORNERS @ TURN, **w), 2 * np.eye(3)),
    "split vertices": lambda **w: rows(CORNERS @ TURN, [1] * 8, **w) + facets([[0, 0, 1]], **w),
    "an image that is almost flat": lambda **w: image(facets(CORNERS), SINGULAR, **w),
    "a preimage that is barely bounded": lambda **w: preimage(facets(CORNERS), SINGULAR, **w),
    "a shadow along an edge": lambda **w: image(rows(AXES @ TURN, [1] * 6, **w), TURN[:2] / 3, **w),
    "a point barely outside": lambda **w: [NOISY] in interval(0, 0.3, **w),
    "a point barely outside a hull": lambda **w: [-1e-17 / 3, 0] in facets([[0, 0], [1, 0]], **w),
    "a set barely outside": lambda **w: interval(0, NOISY, **w) <= interval(-1, 0.3, **w),
    "an almost level ray": lambda **w: zerove.maximize(rows([[3, 10]], [1]), [NOISY, 1], **w),
    "an almost level line": lambda **w: zerove.minimize(
        facets([[0, 0]], lines=[[10, -3]]), [NOISY, 1], **w
    ),
    "barely infeasible": lambda **w: zerove.maximize(interval(NOISY, 0.3, **w), [1]),
    "barely bounded": lambda **w: [
        f(skewed([[1, 0], [-1, 0]], [1, 1], **w), ALONG) for f in (zerove.maximize, zerove.minimize)
    ],
    "barely feasible": lambda **w: zerove.maximize(
        skewed([[1, 0], [-1, 0]], [-1, -1], **w), [0, 0]
    ),
}


@pytest.mark.parametrize("name", REFUSED)
def test_an_answer_that_rounding_decides_is_refused_unless_it_is_wanted(name):
    with pytest.raises(RoundingError):
        REFUSED[name]()
    REFUSED[name](as_written=True)


def test_rounded_numbers_are_answered_where_nothing_depends_on_them():
    cube, turned = facets(CORNERS), rows(AXES @ TURN, [1] * 6)
    assert len((cube & turned).rows) == 12 and len((cube + turned).rows) == 30
    assert len((image(cube, 3 * np.eye(3)) - facets(CORNERS @ TURN)).rows) == 6
    assert [0.3] in interval(0, NOISY) and [1 / 3] not in interval(0, NOISY)
    assert not interval(-NOISY, 5) <= interval(-0.3, 1)
    assert zerove.maximize(interval(0, NOISY), [1]).value == Fraction(NOISY)
    assert zerove.maximize(rows([[NOISY, 1]], [1]), [1 / 3, 0]).status == "unbounded"
    assert zerove.maximize(facets(CORNERS @ TURN), TURN[0]).value == pytest.approx(1)
    assert zerove.chebyshev_ball(facets(CORNERS @ TURN))[1] == pytest.approx(1)


def turn(degrees):
    angle = np.radians(degrees)
    return np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])


def box(d, radius=1):
    return rows(np.r_[np.eye(d), -np.eye(d)], [radius] * 2 * d)


def a_quarter_turn_in_steps(square, **options):
    for _ in range(3):
        square = preimage(square, turn(30), **options)
    return square


QUARTER_TURNS = {
    "at once": lambda square, **w: image(square, turn(90), **w),
    "in float32": lambda square, **w: image(square, turn(np.float32(90)), **w),
    "in steps": a_quarter_turn_in_steps,
    "pickled": lambda square, **w: pickle.loads(pickle.dumps(image(square, turn(90), **w))),
    "irredundant": lambda square, **w: zerove.irredundant(image(square, turn(90), **w)),
}


@pytest.mark.parametrize("name", QUARTER_TURNS)
@pytest.mark.parametrize("square", [box(2), facets(CORNERS[:4, 1:])])
def test_a_result_remembers_the_rounding_of_its_sources(square, name):
    turned = QUARTER_TURNS[name](square)
    assert len(turned.rows) == len(turned.vertices) == 4
    for operation in (operator.and_, operator.add, operator.eq):
        with pytest.raises(RoundingError):
            operation(square, turned)
    for selection in ({"box": (-1, 1)}, {"within": box(2)}):
        with pytest.raises(RoundingError):
            zerove.count(turned, **selection)
    assert zerove.count(turned, box=(0, 2)) == 1
    literal = QUARTER_TURNS[name](square, as_written=True)
    assert len((square + literal).rows) == 8 and square != literal


def test_a_shadow_and_an_optimum_of_a_result_see_its_rounding():
    for cube in (box(3), facets(CORNERS)):
        with pytest.raises(RoundingError):
            zerove.project(image(image(cube, TURN), TURN.T), [1, 2])
        assert len(zerove.project(image(cube, TURN), [1, 2]).rows) == 6
    with pytest.raises(RoundingError):
        zerove.maximize(image(facets([[0, 0]], rays=[[1, 0], [1, 1]]), turn(90)), [1, 0])


@pytest.mark.parametrize("form", [np.asarray, np.float32, lambda A: A.round(6)])
def test_a_converging_chain_is_not_taken_for_rounding(form):
    M = gaussian(2, 2, seed=2)
    A = form(expm((M - (np.linalg.eigvals(M).real.max() + 0.2) * np.eye(2)) / 5))

    def controllable(**options):
        S, U = box(2, 0.1), image(interval(-1, 1), A[:, 1:] / 10, **options)
        for _ in range(14):
            S = preimage(S + U, A, **options) & box(2, 5)
        return len(S.rows)

    assert controllable() == controllable(as_written=True)


def test_results_as_written_are_compared_and_combined_exactly():
    first, second = (image(interval(0, 1), [[x]], as_written=True) for x in (NOISY, 0.3))
    assert second <= first != second and first & second == second
    assert (second - first).is_empty and (first - second).affine_dimension == 1
