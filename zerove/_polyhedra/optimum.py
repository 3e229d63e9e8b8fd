"""Maximises or minimises an affine form over a polyhedron, and proves the answer."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from operator import mul
from typing import Any, Literal

from zerove_formats.numbers import Number
from zerove_formats.objectives import Objective

from .. import _rounding
from .._geometry import Inequalities, Row, fractions, integral, negated
from .._support import report
from .polyhedron import Polyhedron

_ZERO = Fraction(0)


class _Proof:
    """Calls a function for the multipliers, when they are first read."""

    def __init__(self, find: Callable[..., tuple[Fraction, ...]], *arguments: Any) -> None:
        self._find, self._arguments = find, arguments

    @cached_property
    def multipliers(self) -> tuple[Fraction, ...]:
        return self._find(*self._arguments)


@dataclass(frozen=True, slots=True)
class Optimum:
    """The answer of `maximize` or `minimize`, with its proof.

    Attributes
    ----------
    status : str
        It is "optimal", "unbounded" or "empty".
    value : Fraction or None
        The best value of c·y, if the status is "optimal".
    point : tuple of Fraction, or None
        A point with that value. If the status is "unbounded", it is some point of the polyhedron.
    ray : tuple of Fraction, or None
        If the status is "unbounded", a direction of the polyhedron in which c·y improves.

    Examples
    --------
    >>> import zerove
    >>> best = zerove.minimize(zerove.Arrangement([[-1, 2], [5, -1]]), [3])
    >>> best.status, best.value, best.multipliers
    ('optimal', Fraction(3, 2), (Fraction(3, 2), Fraction(0, 1)))
    """

    __module__ = "zerove"

    status: Literal["optimal", "unbounded", "empty"]
    value: Fraction | None
    point: tuple[Fraction, ...] | None
    ray: tuple[Fraction, ...] | None
    _proof: _Proof = field(repr=False, compare=False)

    @property
    def multipliers(self) -> tuple[Fraction, ...]:
        """One number for each of the polyhedron's `rows`. Only that of an equation can be negative.

        If there is an optimum, the rows times their multipliers add up to the function
        `value` − c·y for `maximize`, and to c·y − `value` for `minimize`. So no point is better.
        If the polyhedron is empty, they add up to the constant −1. If the program is unbounded,
        they are the rates at which the rows rise along `ray`, so that it never leaves the
        polyhedron. For a hull, reading them finds the facets.
        """
        return self._proof.multipliers


def of(polyhedron: Polyhedron, objective: Objective) -> Optimum:
    if isinstance(given := polyhedron._description, Inequalities):
        return _of_inequalities(given, polyhedron, objective)
    return _of_generators(polyhedron, objective)


def _maximized(objective: Objective) -> tuple[Row, Fraction]:
    """Returns the form that is to rise, without its constant and in integers, and its factor."""
    linear = (0, *objective.form[1:])
    form = integral(linear)
    return (form if objective.is_maximized else negated(form)), _factor(form, linear)


def _factor(scaled: Row, row: Sequence[Number]) -> Fraction:
    """Returns the number by which `row` has been multiplied, or 1 if it is zero."""
    return next((Fraction(x) / y for x, y in zip(scaled, row) if x), Fraction(1))


def _value(objective: Objective, point: Row) -> Fraction:
    return Fraction(sum(map(mul, objective.form, point)), point[0])


def _of_inequalities(given: Inequalities, polyhedron: Polyhedron, objective: Objective) -> Optimum:
    system, (form, factor) = polyhedron._system, _maximized(objective)
    with report.progress(phase="optimizing"):
        point, ray, weight, of_sides = system.program.solve(form)
    if point:
        _rounding.check_point(given, point)
    else:
        _rounding.check_emptiness(given, is_empty=True)
    if ray:
        _rounding.check_ascent(polyhedron._operand, objective, form)
        return Optimum(
            "unbounded", None, fractions(point), fractions(ray), _Proof(_rates, given, ray)
        )

    # The program has the opposite of each equation as one more row.
    sides, weights = system.one_sided_rows, list(of_sides[: len(given.rows)])
    for number, opposite in zip(given.linearity, of_sides[len(given.rows) :]):
        weights[number - 1] -= opposite
    multiples = {i: tuple([x * each for x in sides[i]]) for i, each in enumerate(weights) if each}
    if not point:
        constant = sum(row[0] for row in multiples.values())
        proof = _Proof(_multipliers, given, multiples, Fraction(-constant))
        return Optimum("empty", None, None, None, proof)
    _rounding.check_bound(given, multiples)
    proof = _Proof(_multipliers, given, multiples, weight * factor)
    return Optimum("optimal", _value(objective, point), fractions(point), None, proof)


def _multipliers(
    given: Inequalities, multiples: dict[int, Row], divisor: Fraction
) -> tuple[Fraction, ...]:
    """Returns the factor that turns each written row into its multiple, divided by `divisor`."""
    found = [_ZERO] * len(given.rows)
    for i, multiple in multiples.items():
        found[i] = _factor(multiple, given.rows[i]) / divisor
    return tuple(found)


def _rates(given: Inequalities, ray: Row) -> tuple[Fraction, ...]:
    return tuple([Fraction(sum(map(mul, row, ray))) for row in given.rows])


def _of_generators(hull: Polyhedron, objective: Objective) -> Optimum:
    support, (form, _) = hull._hull_support, _maximized(objective)
    proof = _Proof(_multipliers_of_facets, hull, objective)
    if not support.points:
        return Optimum("empty", None, None, None, proof)
    point = support.lowest_point(negated(form))
    if rays := list(support.falling(negated(form))):
        _rounding.check_ascent(hull._operand, objective, form, rays)
        proof = _Proof(_multipliers_of_facets, hull, objective, rays[0])
        return Optimum("unbounded", None, fractions(point), fractions(rays[0]), proof)
    return Optimum("optimal", _value(objective, point), fractions(point), None, proof)


def _multipliers_of_facets(
    hull: Polyhedron, objective: Objective, ray: Row = ()
) -> tuple[Fraction, ...]:
    facets = hull._inequalities
    if ray:
        return _rates(facets, ray)
    return _of_inequalities(facets, hull, objective).multipliers
