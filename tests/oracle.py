"""Answers by brute force. Nothing here comes from zerove."""

from fractions import Fraction
from itertools import combinations


def echelon(rows):
    """The non-zero rows of the reduced row echelon form."""
    rows, done = [[Fraction(x) for x in row] for row in rows], []
    for column in range(len(rows[0]) if rows else 0):
        pivot = next((row for row in rows if row[column]), None)
        if pivot is not None:
            rows.remove(pivot)
            pivot = [x / pivot[column] for x in pivot]
            for row in rows + done:
                row[:] = [x - row[column] * y for x, y in zip(row, pivot)]
            done.append(pivot)
    return done


def rank(rows):
    return len(echelon(rows))


def value(row, point):
    return row[0] + sum(a * y for a, y in zip(row[1:], point))


def meet(rows, d):
    """The one point on all the rows, or None."""
    reduced = echelon([[*row[1:], -row[0]] for row in rows])
    if len(reduced) == d and all(row[i] == 1 for i, row in enumerate(reduced)):
        return tuple(row[-1] for row in reduced)
    return None


def vertices(rows, d, linearity=()):
    points = {meet(subset, d) for subset in combinations(rows, d)} - {None}
    return sorted(p for p in points if all(value(rows[i - 1], p) == 0 for i in linearity))


def incidence(rows, point):
    return [i for i, row in enumerate(rows, 1) if value(row, point) == 0]


def in_box(point, box):
    return all(low <= y <= high for y, (low, high) in zip(point, box))
