"""Polyhedra by pycddlib. Nothing here comes from zerove."""

from fractions import Fraction

import cdd
import cdd.gmp

import oracle


def modulo(lines, vectors, rays=False):
    """One name for each class of vectors that differ by lines, or as rays by a positive factor."""
    named = set()
    for vector in vectors:
        for line in oracle.echelon(lines):
            along = vector[line.index(1)]
            vector = [x - along * y for x, y in zip(vector, line)]
        scale = max(map(abs, vector)) if rays else 1
        named.add(tuple(Fraction(x) / scale for x in vector))
    assert len(named) == len(vectors)
    return named


def generators_by_cdd(d, rows, linearity):
    matrix = cdd.gmp.matrix_from_array(
        [*rows, [1] + [0] * d], lin_set={i - 1 for i in linearity}, rep_type=cdd.RepType.INEQUALITY
    )
    answer = cdd.gmp.copy_generators(cdd.gmp.polyhedron_from_matrix(matrix))
    others = [row for i, row in enumerate(answer.array) if i not in answer.lin_set]
    lines = [answer.array[i][1:] for i in answer.lin_set]
    return [r[1:] for r in others if r[0]], [r[1:] for r in others if not r[0]], lines


def inequalities_by_cdd(points, rays, lines):
    """The irredundant inequalities, and the equations."""
    rows = [[0, *line] for line in lines] + [[0, *ray] for ray in rays] + [[1, *p] for p in points]
    matrix = cdd.gmp.matrix_from_array(
        rows, lin_set=set(range(len(lines))), rep_type=cdd.RepType.GENERATOR
    )
    answer = cdd.gmp.copy_inequalities(cdd.gmp.polyhedron_from_matrix(matrix))
    others = [row for i, row in enumerate(answer.array) if i not in answer.lin_set]
    return others, [answer.array[i] for i in answer.lin_set]


def is_bounded(rows, d):
    """Whether no direction keeps all rows from falling, by exact linear programs."""
    cone = [[0, *row[1:]] for row in rows]
    for axis in range(d):
        for sign in (1, -1):
            goal = [0] + [sign * (i == axis) for i in range(d)]
            limit = [1, *(-x for x in goal[1:])]
            program = cdd.gmp.linprog_from_array([*cone, limit, goal], cdd.LPObjType.MAX)
            cdd.gmp.linprog_solve(program)
            if program.obj_value > 0:
                return False
    return True
