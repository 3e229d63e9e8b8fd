"""Recognises a polytope that is a product of others, in whichever coordinates it is given."""

from collections.abc import Sequence
from fractions import Fraction
from math import gcd

from .._geometry import Row


def factors(facets: Sequence[Row]) -> tuple[list[list[Row]], Fraction]:
    """Returns the facets of each factor, and a scale for the product of the factors' volumes.

    The polytope must have full dimension. If some of its normals are taken as the axes, then the
    coordinates of different factors never share a row. The scale undoes that change of axes.
    """
    columns, scale = _in_a_basis_of_normals(facets)
    groups: list[tuple[set[int], list[list[int]]]] = []  # Each has some rows, and their columns.
    for column in columns:
        rows, own = {i for i, x in enumerate(column) if x}, [column]
        for other in [other for other in groups if not rows.isdisjoint(other[0])]:
            groups.remove(other)
            rows, own = rows | other[0], own + other[1]
        groups.append((rows, own))
    if len(groups) == 1:  # The given coordinates are likely to have the shorter numbers.
        return [list(facets)], Fraction(1)
    return [
        [(facets[i][0], *[column[i] for column in own]) for i in sorted(rows)]
        for rows, own in groups
    ], scale


def _in_a_basis_of_normals(rows: Sequence[Row]) -> tuple[list[list[int]], Fraction]:
    """Changes the coordinates, by Gauss and Jordan, until each axis is the normal of some row.

    It returns the columns of the normals, and the volume that the new unit cube had before.
    """
    _, *columns = map(list, zip(*rows))
    scale = Fraction(1)
    for j in range(len(columns)):
        pivot = columns[j]
        i, p = next((i, x) for i, x in enumerate(pivot) if x)
        for k, column in enumerate(columns):
            if k != j and (c := column[i]):
                column = [x * p - y * c for x, y in zip(column, pivot)]
                common = gcd(*column)
                columns[k] = [x // common for x in column]
                scale *= Fraction(abs(p), common)
    return columns, scale
