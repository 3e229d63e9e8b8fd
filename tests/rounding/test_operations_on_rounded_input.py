"""Operations and linear programs refuse rounded numbers where the answer depends on them."""

from fractions import Fraction
from itertools import product

import numpy as np
import pytest

import zerove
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


def test_results_are_compared_and_combined_exactly():
    first, second = (image(interval(0, 1), [[x]]) for x in (NOISY, 0.3))
    assert second <= first != second and first & second == second
    assert (second - first).is_empty and (first - second).affine_dimension == 1
