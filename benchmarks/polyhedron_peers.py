"""The timed jobs for redundant rows, shadows, volumes and hulls. It is run as peers.py is."""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from fractions import Fraction
from math import factorial
from pathlib import Path
from typing import Any

from peers import Work, read, time_one

TOY = str(Path(__file__).parent.parent / "examples/toy.ine")
# lrs can project only from version 7.2 on. `make bench` installs such a one here, if it can.
NEW_LRS = Path(sys.executable).parent.parent / "lrs/bin/lrs"
POLYGON_CALLS = 20


def _rows_in(text: str) -> int:
    """Counts the rows of the last matrix in a program's output."""
    return len(text.rsplit("\nbegin\n", 1)[1].split("\nend")[0].strip().splitlines()) - 1


def command_zerove(command: str, path: str, *options: str) -> Work:
    """Does the command's work, from reading the file to writing the result. Counts the rows."""
    from zerove_cli.group import zerove

    def work(given: str = path, options: tuple[str, ...] = options) -> int:
        zerove([command, given, *options, "-q", "-o", "out.ine"], standalone_mode=False)
        return _rows_in(Path("out.ine").read_text())

    work(TOY, ("--keep", "1") if command == "project" else ())  # This imports what is needed.
    return work


def redund_lrs(path: str) -> Work:
    # The program acts as lrs unless it is called by its bare name.
    return lambda: _rows_in(subprocess.check_output(["redund", path], text=True))


def _in_cdd(path: str) -> Any:
    import cdd
    import cdd.gmp

    return cdd.gmp.matrix_from_array(read(path), rep_type=cdd.RepType.INEQUALITY)


def redund_cdd(path: str) -> Work:
    import cdd.gmp

    matrix = _in_cdd(path)

    def work() -> int:
        cdd.gmp.matrix_canonicalize(matrix)
        return len(matrix.array)

    return work


def project_lrs(path: str, kept: str) -> Work:
    coordinates = " ".join(map(str, range(1, int(kept) + 1)))
    Path("projected.ine").write_text(f"{Path(path).read_text()}project {kept} {coordinates}\n")
    return lambda: _rows_in(subprocess.check_output([NEW_LRS, "projected.ine"], text=True))


def project_cdd(path: str, kept: str, method: str) -> Work:
    """Eliminates all coordinates after the first `kept`, one by one or as a block."""
    import cdd.gmp

    given = _in_cdd(path)
    columns = set(range(int(kept) + 1, len(given.array[0])))

    def work() -> int:
        matrix = given
        for _ in columns if method == "fourier" else [columns]:
            if method == "fourier":
                matrix = cdd.gmp.fourier_elimination(matrix)
            else:
                matrix = cdd.gmp.block_elimination(matrix, columns)
            cdd.gmp.matrix_canonicalize(matrix)
        return len(matrix.array)

    return work


def project_scipy(path: str, kept: str) -> Work:
    """Runs the convex hull method on HiGHS and Qhull, in floating point and with a tolerance."""
    import numpy as np
    from scipy.optimize import linprog
    from scipy.spatial import ConvexHull

    rows, k = np.array(read(path), dtype=float), int(kept)

    def furthest(normal: Any) -> Any:
        costs = np.pad(-normal, (0, rows.shape[1] - 1 - k))
        return linprog(costs, -rows[:, 1:], rows[:, 0], bounds=(None, None)).x[:k]

    def work() -> int:
        points = [furthest(sign * axis) for axis in np.eye(k) for sign in (1, -1)]
        confirmed: set[tuple[float, ...]] = set()
        while True:
            facets = {tuple(row.round(9)): row for row in ConvexHull(points).equations}
            if facets.keys() <= confirmed:
                return len(facets)
            for key in facets.keys() - confirmed:
                *normal, constant = facets[key]
                if (point := furthest(np.array(normal))) @ normal + constant > 1e-9:
                    points.append(point)
                else:
                    confirmed.add(key)

    return work


def _digest(volume: Fraction) -> int:
    """Returns a short number on which the tools must agree."""
    return hash(volume)


def volume_zerove(path: str) -> Work:
    from contextlib import redirect_stdout
    from io import StringIO

    from zerove_cli.group import zerove

    def work(given: str = path) -> int:
        with redirect_stdout(StringIO()) as printed:
            zerove(["volume", given, "-q"], standalone_mode=False)
        return _digest(Fraction(printed.getvalue()))

    work(TOY.replace("toy", "cut-cube"))  # This imports what is needed.
    return work


def volume_lrs(path: str) -> Work:
    """lrs measures only the hull of points, so it first finds the vertices of an .ine."""

    def work() -> int:
        text = Path(path).read_text()
        if path.endswith(".ine"):
            text = subprocess.check_output(["lrs"], input=text, text=True)
            rows = text.rsplit("\nbegin\n", 1)[1].split("\nend")[0].splitlines()
            body = "\n".join(rows).replace("*****", str(len(rows) - 1))
            text = f"V-representation\nbegin\n{body}\nend\n"
        Path("measured.ext").write_text(text + "volume\n")
        printed = subprocess.check_output(["lrs", "measured.ext"], text=True)
        return _digest(Fraction(re.findall(r"Volume= *(\S+)", printed)[-1]))

    return work


def volume_normaliz(path: str) -> Work:
    """Runs Normaliz on all cores, and lets it choose its algorithm."""
    rows = [[*a, b] for b, *a in read(path)]
    d, kind = len(rows[0]) - 1, "inequalities" if path.endswith(".ine") else "cone"
    body = "".join(" ".join(map(str, row)) + "\n" for row in rows)
    stem = Path(tempfile.mkdtemp(dir=".")) / "polytope"
    grading = f"grading\nunit_vector {d + 1}\nNoGradingDenom\n"
    stem.with_suffix(".in").write_text(
        f"amb_space {d + 1}\n{kind} {len(rows)}\n{body}{grading}Multiplicity\n"
    )

    def work() -> int:
        subprocess.run(["normaliz", f"-x={os.cpu_count()}", stem], check=True)
        [found] = re.findall(r"^multiplicity = (\S+)", stem.with_suffix(".out").read_text(), re.M)
        return _digest(Fraction(found) / factorial(d))

    return work


def polygon(tool: str, n: str) -> Work:
    """Finds the area or the vertices of a polygon around the unit circle, again and again."""
    import cdd
    import cdd.gmp
    import numpy as np

    import zerove

    steps = np.arange(int(n)) + np.random.default_rng(0).uniform(0, 0.5, int(n))
    angles = 2 * np.pi * steps / int(n)
    A, b = np.column_stack([np.cos(angles), np.sin(angles)]), np.ones(int(n))

    def call() -> int:
        if tool == "zerove":
            return _digest(zerove.volume(zerove.Polyhedron.from_inequalities(A, b)))
        rows = [list(map(Fraction, row)) for row in np.column_stack([b, -A]).tolist()]
        matrix = cdd.gmp.matrix_from_array(rows, rep_type=cdd.RepType.INEQUALITY)
        return len(cdd.gmp.copy_generators(cdd.gmp.polyhedron_from_matrix(matrix)).array)

    call()  # This imports what is needed.
    return lambda: max(call() for _ in range(POLYGON_CALLS))


def f_vector_zerove(path: str) -> Callable[[], str]:
    import zerove

    def work(given: str = path) -> str:
        return ",".join(map(str, zerove.f_vector(zerove.Polyhedron.read(given))))

    work(TOY)  # This imports what is needed.
    return work


def f_vector_normaliz(path: str, goal: str) -> Callable[[], str]:
    """Runs Normaliz on all cores. Version 3.9.4 can crash on the FVector of a cone."""
    rows, is_cone = [[*a, b] for b, *a in read(path)], goal == "DualFVector"
    kinds = ("inequalities", "cone") if is_cone else ("inhom_inequalities", "vertices")
    head = f"amb_space {len(rows[0]) - 1 + is_cone}\n{kinds[path.endswith('.ext')]} {len(rows)}\n"
    body = "".join(" ".join(map(str, row)) + "\n" for row in rows)
    stem = Path(tempfile.mkdtemp(dir=".")) / "polytope"
    stem.with_suffix(".in").write_text(f"{head}{body}{goal}\nNoSuppHypsOutput\nNoExtRaysOutput\n")

    def work() -> str:
        subprocess.run(["normaliz", f"-x={os.cpu_count()}", stem], check=True)
        [line] = re.findall(r"f-vector.*:\n(.*)", stem.with_suffix(".out").read_text())
        counts = line.split()[:: -1 if is_cone else 1]
        return ",".join(counts[1:])  # Normaliz counts the empty face too.

    return work


def hull(tool: str, direction: str, shape: str, n: str, d: str) -> Work:
    """Finds the facets of a cloud of points, or the vertices of the half-spaces p·y ≤ 1."""
    import numpy as np
    from scipy.spatial import ConvexHull, HalfspaceIntersection

    import zerove

    cloud = np.random.default_rng(0).normal(size=(int(n), int(d)))
    if shape == "sphere":
        cloud /= np.linalg.norm(cloud, axis=1, keepdims=True)

    def work(points: Any = cloud) -> int:
        ones = np.ones(len(points))
        if direction == "facets":
            return len(
                ConvexHull(points).equations if tool == "qhull" else zerove.facets(points).rows
            )
        if tool == "qhull":
            half_spaces = np.column_stack([points, -ones])
            return len(HalfspaceIntersection(half_spaces, np.zeros(int(d))).intersections)
        return len(zerove.polyhedron(zerove.Arrangement.from_equations(points, ones)).incidence)

    work(cloud[: 6 * int(d)])  # This imports what is needed.
    return work


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    time_one(globals())
