"""The intersection P & Q, and the Pontryagin difference P − Q. Both are given by inequalities."""

from ... import _rounding
from ..._geometry import Generators, Inequalities, dot, negated, primitive
from ..lazy_descriptions import LazyDescriptions
from . import affine_maps, results
from .containment import check_escape, lowest_points


def intersection(first: LazyDescriptions, second: LazyDescriptions) -> Inequalities:
    sources = _rounding.Sources([first._checked_operand(), second._checked_operand()])
    rows = first._system.one_sided_rows + second._system.one_sided_rows
    return results.reduced(rows, first._description.dimension, sources, first._run.jobs)


def difference(first: LazyDescriptions, second: LazyDescriptions) -> Inequalities | Generators:
    """Returns the intersection of all P − q for q in Q. Each row moves by its least value on Q."""
    sources = _rounding.Sources([first._checked_operand(), second._operand])
    given, dimension = first._description, first._description.dimension
    if isinstance(second._description, Generators) and (point := second._hull_support.only_point):
        return affine_maps.translated(given, (point[0], *negated(point[1:])))
    lowest = lowest_points(second)
    if not lowest((0,) * (dimension + 1)):
        return Inequalities.of_rows([], dimension)  # The empty set fits anywhere.
    rows = []
    for row in first._system.one_sided_rows:
        point = lowest(row)
        assert point, "the second polyhedron has a point"
        if not point[0]:  # It is a ray, along which any translate of Q leaves P.
            check_escape(second, first)
            return results.empty(dimension)
        rows.append(primitive([dot(row, point), *[x * point[0] for x in row[1:]]]))
    return results.reduced(rows, dimension, sources, first._run.jobs)
