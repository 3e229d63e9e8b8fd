"""Groups whose generators are the signed images of rows, and their orbits by brute force."""

from zerove._arrangements import Orbits
from zerove._symmetry import row_generators


def orbit_of(values, generators):
    """All that the group makes of one value for each row. A negative image negates the value."""
    orbit, seen = [tuple(values)], {tuple(values)}
    for member in orbit:
        for images in generators:
            moved = tuple(member[i - 1] if i > 0 else -member[-i - 1] for i in images)
            if moved not in seen:
                seen.add(moved)
                orbit.append(moved)
    return orbit


def cube_group(rows):
    """The symmetries of the cube, on the rows (0, 1, p) of a threshold arrangement."""
    corners = [tuple(row[2:]) for row in rows]
    moves = [lambda p: (*p[1:], p[0]), lambda p: (p[1], p[0], *p[2:]), lambda p: (1 - p[0], *p[1:])]
    return [[corners.index(move(p)) + 1 for p in corners] for move in moves]


def found_generators(arrangement, **options):
    """The generators that `info --symmetry --json` gives."""
    question = Orbits(arrangement, **options)
    return row_generators(question.choose().description.group, arrangement, question.search.problem)
