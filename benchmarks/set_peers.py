"""The timed jobs for operations on sets and for linear programs. It is run as peers.py is."""

import re
import subprocess
import sys
from contextlib import redirect_stdout
from fractions import Fraction
from io import StringIO
from pathlib import Path
from typing import Any

import numpy as np

from peers import Work, read, time_one
from polyhedron_peers import NEW_LRS, TOY

NOISE = Fraction(1, 500)  # In one step, a disturbance moves each coordinate by at most this much.


def _axes(d: int) -> Any:
    return np.vstack([np.eye(d, dtype=int), -np.eye(d, dtype=int)])


def _dynamics(d: int) -> Any:
    """A matrix with three decimals, which turns slowly and shrinks by a few percent."""
    skew = np.random.default_rng(0).normal(size=(d, d)) / 10
    turn = np.linalg.solve(np.eye(d) + skew - skew.T, np.eye(d) - skew + skew.T)
    return np.round(0.97 * turn, 3)


def _in_decimals(matrix: Any) -> list[list[Fraction]]:
    return [[Fraction(str(x)) for x in row] for row in matrix]


def invariant_zerove(dimension: str) -> Work:
    """Finds the states from which y ↦ A·y + w never leaves the unit box, and counts the facets."""
    import zerove

    def work(d: int = int(dimension)) -> int:
        A, S = _dynamics(d), zerove.Polyhedron.from_inequalities(_axes(d), [1] * 2 * d)
        W = zerove.Polyhedron.from_inequalities(_axes(d), [NOISE] * 2 * d)
        while (smaller := S & zerove.preimage(S - W, A)) != S:
            S = smaller
        return len(S.rows)

    work(1)  # This imports what is needed.
    return work


def invariant_sage(dimension: str) -> Work:
    """Each step makes only one polyhedron, since the rows of S − W have a closed form."""
    from passagemath_polyhedra import QQ, Polyhedron, matrix

    def work(d: int = int(dimension)) -> int:
        A, noise = matrix(QQ, _in_decimals(_dynamics(d))), QQ(NOISE)
        S = Polyhedron(ieqs=[[1, *axis] for axis in _axes(d).tolist()], base_ring=QQ)
        while True:
            sides = S.inequalities()
            rows = [[x.b() - noise * sum(map(abs, x.A())), *(x.A() * A)] for x in sides]
            smaller = Polyhedron(ieqs=[*map(list, sides), *rows], base_ring=QQ, backend="ppl")
            if set(map(tuple, smaller.inequalities())) == set(map(tuple, sides)):
                return len(sides)
            S = smaller

    work(1)
    return work


def invariant_polytope(dimension: str) -> Work:
    """It solves its programs with GLPK. Comparing the rounded rows is far faster than its `==`."""
    import polytope

    def rounded(S: Any) -> set[tuple[float, ...]]:
        return set(map(tuple, np.c_[S.A, S.b].round(7)))

    def work(d: int = int(dimension)) -> int:
        A, S = _dynamics(d), polytope.box2poly([[-1, 1]] * d)
        while True:
            b = S.b - float(NOISE) * np.abs(S.A).sum(axis=1)
            smaller = polytope.reduce(polytope.Polytope(np.r_[S.A, S.A @ A], np.r_[S.b, b]))
            if rounded(smaller) == rounded(S):
                return len(S.b)
            S = smaller

    work(1)
    return work


def _turns(d: int, boxes: int) -> list[Any]:
    """Rotations, rounded to three decimals."""
    rng = np.random.default_rng(0)
    return [np.linalg.qr(rng.normal(size=(d, d)))[0].round(3) for _ in range(boxes)]


def sum_zerove(dimension: str, boxes: str) -> Work:
    """Adds turned boxes one by one, and counts the facets of the sum."""
    import zerove

    def work(d: int = int(dimension), count: int = int(boxes)) -> int:
        box = zerove.Polyhedron.from_inequalities(_axes(d), [1] * 2 * d)
        first, *others = [zerove.image(box, turn) for turn in _turns(d, count)]
        return len(sum(others, first).rows)

    work(2, 2)
    return work


def sum_sage(dimension: str, boxes: str) -> Work:
    from passagemath_polyhedra import QQ, Polyhedron, matrix

    def work(d: int = int(dimension), count: int = int(boxes)) -> int:
        box = Polyhedron(ieqs=[[1, *x] for x in _axes(d).tolist()], base_ring=QQ, backend="ppl")
        first, *others = [matrix(QQ, _in_decimals(turn)) * box for turn in _turns(d, count)]
        return int(sum(others, first).n_inequalities())

    work(2, 2)
    return work


def sum_in_doubles(tool: str, dimension: str, boxes: str) -> Work:
    """Neither tool has a sum, so this takes the hull of the sums of all pairs of vertices."""
    import polytope
    from scipy.spatial import ConvexHull

    def work(d: int = int(dimension), count: int = int(boxes)) -> int:
        corners = polytope.extreme(polytope.box2poly([[-1, 1]] * d))
        points, *others = [corners @ turn.T for turn in _turns(d, count)]
        for more in others:
            sums = (points[:, None] + more).reshape(-1, d)
            if tool == "polytope":
                points = polytope.extreme(hull := polytope.qhull(sums))
            else:
                points = sums[(hull := ConvexHull(sums)).vertices]
        return len(hull.b if tool == "polytope" else np.unique(hull.equations.round(7), axis=0))

    work(2, 2)
    return work


def _digest(point: Any) -> int:
    """Returns a short number on which the tools must agree."""
    return hash(tuple(map(Fraction, point)))


def program_zerove(path: str) -> Work:
    """Does the command's work, from reading the file to printing the best point."""
    from zerove_cli.group import zerove

    def work(arguments: tuple[str, ...] = (path,)) -> int:
        with redirect_stdout(StringIO()) as printed:
            zerove(["optimize", *arguments, "-q"], standalone_mode=False)
        return _digest(printed.getvalue().split()[1:])

    work((TOY, "--maximize", "1,1"))
    return work


def program_lrs(path: str) -> Work:
    def work() -> int:
        printed = subprocess.check_output([NEW_LRS if NEW_LRS.exists() else "lrs", path], text=True)
        return _digest(re.findall(r"^ 1 (.*)", printed, re.MULTILINE)[-1].split())

    return work


def program_cdd(path: str) -> Work:
    """cdd finds a basis in doubles and then verifies it. Its time has no reading."""
    import cdd.gmp

    objective = list(map(Fraction, Path(path).read_text().split("maximize")[1].split()))
    program = cdd.gmp.linprog_from_array([*read(path), objective], cdd.LPObjType.MAX)

    def work() -> int:
        cdd.gmp.linprog_solve(program)
        return _digest(program.primal_solution)

    return work


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    time_one(globals())
