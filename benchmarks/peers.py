"""What people use today. `peers.py NAME ARG...` prints a count and the work's own seconds.

Where a peer takes a `small` input too, it runs that first, so that lazy imports are not timed.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import combinations
from math import gcd, lcm
from pathlib import Path
from typing import Any

Rows = list[list[int]]
Work = Callable[[], int]


def read(path: str) -> Rows:
    """Reads one of the plain files that the benchmarks write, and scales each row to integers."""
    lines = Path(path).read_text().splitlines()
    rows = [list(map(Fraction, line.split())) for line in lines[3 : lines.index("end")]]
    return list(map(_integers, rows))


def _integers(row: list[Fraction]) -> list[int]:
    scale = lcm(*(x.denominator for x in row))
    return [int(x * scale) for x in row]


def subsets(n: int, d: int) -> Iterator[Any]:
    """Yields all d-subsets in arrays of indices, which are made without a Python step for each."""
    import numpy as np

    tails = np.array(list(combinations(range(n), min(d // 2, 4))))
    starts = np.searchsorted(tails[:, 0], np.arange(1, n + 1))
    blocks, size = [], 0
    for head in combinations(range(n - tails.shape[1]), d - tails.shape[1]):
        rest = tails[starts[head[-1]] :]
        block = np.empty((len(rest), d), dtype=np.intp)
        block[:, : len(head)], block[:, len(head) :] = head, rest
        blocks.append(block)
        size += len(block)
        if size > 4000:  # A batch of this size fits in the cache.
            yield np.concatenate(blocks)
            blocks, size = [], 0
    if blocks:
        yield np.concatenate(blocks)


def numpy_solves(path: str) -> Work:
    """Solves every d-subset in batches, and keeps nothing. It rounds, and repeats vertices."""
    import numpy as np

    rows = np.array(read(path), dtype=float)
    # One singular system would make NumPy reject its whole batch. This spares it the test.
    normals = rows[:, 1:] + np.random.default_rng(0).uniform(0, 1e-9, rows[:, 1:].shape)
    constants = -rows[:, :1]
    return lambda: sum(
        len(np.linalg.solve(normals.take(batch, axis=0), constants.take(batch, axis=0)))
        for batch in subsets(*normals.shape)
    )


def _flint_solutions(path: str) -> Iterator[Any]:
    from flint import fmpz, fmpz_mat

    rows = [[fmpz(x) for x in row] for row in read(path)]
    equations = [(row[1:], [-row[0]]) for row in rows]

    def solutions() -> Iterator[Any]:
        for subset in combinations(equations, len(rows[0]) - 1):
            normals, constants = zip(*subset)
            try:
                yield fmpz_mat(normals).solve(fmpz_mat(constants))
            except ZeroDivisionError:
                continue

    return solutions()


def flint_loop(path: str) -> Work:
    """Solves every d-subset exactly, and keeps nothing. So it repeats degenerate vertices."""
    solutions = _flint_solutions(path)
    return lambda: sum(1 for _ in solutions)


def flint_distinct(path: str) -> Work:
    """Counts the distinct points of `flint_loop`. This checks our count, and is not timed."""
    solutions = _flint_solutions(path)
    return lambda: len({" ".join(map(str, solution.entries())) for solution in solutions})


def _in_sage(path: str) -> Callable[[], Any]:
    from passagemath_polyhedra import QQ, HyperplaneArrangements

    rows = read(path)
    space = HyperplaneArrangements(QQ, tuple(f"y{i}" for i in range(1, len(rows[0]))))
    return lambda: space(*rows)


def sage_vertices(path: str) -> Work:
    arrangement = _in_sage(path)
    return lambda: len(arrangement().vertices())


def _write(path: Path, head: str, rows: Rows, tail: str = "") -> None:
    path.write_text(head + "".join(" ".join(map(str, row)) + "\n" for row in rows) + tail)


def circuits_4ti2(path: str) -> Work:
    """The vertices are the circuits, non-zero in the last place, of a matrix whose kernel is the
    column space of the rows stacked on (1, 0, …, 0)."""
    from flint import fmpz_mat

    rows = read(path)
    stacked = fmpz_mat([*rows, [1] + [0] * (len(rows[0]) - 1)])
    basis, size = stacked.transpose().nullspace()
    matrix = [list(map(int, row)) for row in basis.transpose().tolist()[:size]]
    matrix = [[x // gcd(*row) for x in row] for row in matrix]
    stem = Path(tempfile.mkdtemp(dir=".")) / "problem"
    _write(stem.with_suffix(".mat"), f"{size} {len(rows) + 1}\n", matrix)

    def work() -> int:
        subprocess.run(["4ti2-circuits", "-q", "-p64", stem], check=True, stdout=subprocess.DEVNULL)
        circuits = stem.with_suffix(".cir").read_text().splitlines()[1:]
        return sum(line.rsplit(None, 1)[-1] != "0" for line in circuits)

    return work


def lrs_lifted(path: str) -> Work:
    """The vertices of {(y, t) : t_i ≥ |b_i + a_i·y|} lie one over each of the arrangement's."""
    rows = read(path)
    lifted = [
        [sign * x for x in row] + [int(j == i) for j in range(len(rows))]
        for i, row in enumerate(rows)
        for sign in (1, -1)
    ]
    file = Path(tempfile.mkdtemp(dir=".")) / "lifted.ine"
    _write(
        file, f"H-representation\nbegin\n{len(lifted)} {len(lifted[0])} integer\n", lifted, "end\n"
    )

    return lambda: _vertices_by_lrs(file)


def vertex_array(path: str) -> Work:
    """Calls zerove's `vertex_array`, so that it is timed as the peers are."""
    import zerove

    arrangement = zerove.read(path)
    zerove.vertex_array(zerove.Arrangement([[0, 1]]))  # This imports NumPy.
    return lambda: len(zerove.vertex_array(arrangement))


def fractions(path: str) -> Work:
    import zerove

    arrangement = zerove.read(path)
    return lambda: sum(1 for _ in zerove.vertices(arrangement))


def rounding_probe(path: str, *options: str) -> Work:
    """Runs only the probe for rounded input. With --feasible it has a finished cutter."""
    import zerove
    from zerove import _rounding
    from zerove._bridge import PolyhedronCutter
    from zerove._geometry import Inequalities
    from zerove._polyhedra import PolyhedronVertices

    arrangement = zerove.read(path)
    cutter = PolyhedronCutter(PolyhedronVertices(arrangement).formulation.for_the_cutter, None)
    if options:
        cutter.advance()

    def work() -> int:
        if options:
            _rounding.check_vertices(Inequalities(arrangement), cutter=cutter)
        else:
            _rounding.check_hyperplanes(arrangement)
        return 0

    return work


def _repeated(call: Work) -> Work:
    call()  # The first call imports what it needs.
    return lambda: max(call() for _ in range(1000))


def games_zerove(path: str) -> Work:
    """Finds the vertices and the rows through each, from lists of integers, a thousand times."""
    import zerove

    rows = read(path)
    return _repeated(lambda: len(zerove.polyhedron(zerove.Arrangement(rows)).incidence))


def games_cdd(path: str) -> Work:
    """Does the work of `games_zerove` with pycddlib."""
    import cdd
    import cdd.gmp

    rows = read(path)

    def call() -> int:
        matrix = cdd.gmp.matrix_from_array(rows, rep_type=cdd.RepType.INEQUALITY)
        polyhedron = cdd.gmp.polyhedron_from_matrix(matrix)
        cdd.gmp.copy_incidence(polyhedron)
        return len(cdd.gmp.copy_generators(polyhedron).array)

    return _repeated(call)


def polytope_zerove(path: str) -> Work:
    """Does the command's work, from reading the file to writing the .ext."""
    from zerove_cli.group import zerove

    def work(ine: str = path) -> int:
        zerove(["enumerate", ine, "--feasible", "-q", "-o", "out.ext"], standalone_mode=False)
        with open("out.ext", "rb") as written:
            written.seek(max(0, Path("out.ext").stat().st_size - 100))
            return int(written.read().split(b"vertices=")[1].split()[0])

    work(str(Path(__file__).parent.parent / "examples/toy.ine"))  # This imports what is needed.
    return work


def _vertices_by_lrs(path: Path | str) -> int:
    output = subprocess.run(["lrs", path], check=True, capture_output=True).stdout
    return int(output.rsplit(b"Totals: vertices=", 1)[1].split()[0])


def polytope_lrs(path: str) -> Work:
    return lambda: _vertices_by_lrs(path)


def polytope_cdd(path: str) -> Work:
    import cdd
    import cdd.gmp

    import zerove

    arrangement = zerove.read(path)
    equations = {i - 1 for i in arrangement.linearity}

    def work() -> int:
        matrix = cdd.gmp.matrix_from_array(
            arrangement.rows, lin_set=equations, rep_type=cdd.RepType.INEQUALITY
        )
        generators = cdd.gmp.copy_generators(cdd.gmp.polyhedron_from_matrix(matrix))
        return sum(row[0] != 0 for row in generators.array) or 1  # cdd omits a cone's apex.

    return work


def polytope_normaliz(path: str) -> Work:
    """Runs Normaliz on all cores, and asks it for nothing but the vertices."""
    import zerove

    arrangement = zerove.read(path)
    text = f"amb_space {arrangement.dimension}\n"
    for kind, wanted in (("inhom_inequalities", False), ("inhom_equations", True)):
        rows = [
            _integers([*a, b])
            for i, (b, *a) in enumerate(arrangement.rows, 1)
            if (i in arrangement.linearity) == wanted
        ]
        text += f"{kind} {len(rows)}\n" + "".join(" ".join(map(str, row)) + "\n" for row in rows)
    stem = Path(tempfile.mkdtemp(dir=".")) / "polytope"
    stem.with_suffix(".in").write_text(text + "VerticesOfPolyhedron\n")

    def work() -> int:
        subprocess.run(["normaliz", f"-x={os.cpu_count()}", stem], check=True)
        with stem.with_suffix(".out").open() as output:
            return int(next(line for line in output if "vertices of polyhedron" in line).split()[0])

    return work


def regions_zerove(path: str, small: str) -> Work:
    import zerove

    arrangement = zerove.read(path)
    zerove.count_regions(zerove.read(small))  # This imports what is needed.
    return lambda: zerove.count_regions(arrangement)


def regions_sage(path: str, small: str) -> Work:
    arrangement = _in_sage(path)
    _in_sage(small)().n_regions()  # This imports what is needed.
    return lambda: int(arrangement().n_regions())


def faces_zerove(path: str, small: str) -> Work:
    import zerove

    arrangement = zerove.read(path)
    zerove.f_vector(zerove.read(small))  # This imports what is needed.
    return lambda: sum(zerove.f_vector(arrangement))


def faces_sage(path: str, small: str) -> Work:
    arrangement = _in_sage(path)
    _in_sage(small)().face_vector()  # This imports what is needed.
    return lambda: int(sum(arrangement().face_vector()))


def flats_zerove(path: str, small: str) -> Work:
    import zerove

    arrangement = zerove.read(path)
    list(zerove.flats(zerove.read(small)))  # This imports what is needed.
    return lambda: len(list(zerove.flats(arrangement)))


def flats_sage(path: str, small: str) -> Work:
    """It gives the poset, and is spared each flat's rows and Möbius value."""
    arrangement = _in_sage(path)
    _in_sage(small)().intersection_poset()  # This imports what is needed.
    return lambda: len(arrangement().intersection_poset())


def iterate_zerove(function: str, path: str) -> Work:
    import zerove

    arrangement = zerove.read(path)
    return lambda: sum(1 for _ in getattr(zerove, function)(arrangement))


def adjacency_zerove(path: str) -> Work:
    """Does the command's work, and counts the edges in its .ead."""
    from zerove_cli.group import zerove

    def work(ine: str = path) -> int:
        options = ["--feasible", "--adjacency", "-q", "-o", "out.ext"]
        zerove(["enumerate", ine, *options], standalone_mode=False)
        return (
            sum(int(row.split()[1]) for row in Path("out.ead").read_text().splitlines()[3:-1]) // 2
        )

    work(str(Path(__file__).parent.parent / "examples/toy.ine"))  # This imports what is needed.
    return work


def adjacency_cdd(path: str, arithmetic: str) -> Work:
    import cdd
    import cdd.gmp

    module: Any = cdd.gmp if arithmetic == "exact" else cdd
    matrix = module.matrix_from_array(read(path), rep_type=cdd.RepType.INEQUALITY)
    return lambda: sum(map(len, module.copy_adjacency(module.polyhedron_from_matrix(matrix)))) // 2


def regions_polypart(path: str) -> Work:
    """Finds the regions in the box ±1, each with an exact interior point. It writes nothing."""
    import numpy as np
    from polypart import Hyperplane, Polytope, build_partition_tree

    rows = read(path)
    planes = [Hyperplane(a, -b) for b, *a in rows]
    axes = np.eye(len(rows[0]) - 1, dtype=int)
    box = Polytope([*axes.tolist(), *(-axes).tolist()], [1] * 2 * len(axes))
    np.random.seed(0)
    # Random cuts are faster here than its default, and than its `build_tree_inc_enu`.
    return lambda: build_partition_tree(box, planes, strategy="random")[1]


def chambers_polypart(path: str, within: str) -> Work:
    """Does the work of `regions_polypart` in the polytope of the file `within`."""
    import numpy as np
    from polypart import Hyperplane, Polytope, build_partition_tree

    planes, sides = [Hyperplane(a, -b) for b, *a in read(path)], read(within)
    polytope = Polytope([[-x for x in a] for _, *a in sides], [b for b, *_ in sides])
    np.random.seed(0)
    return lambda: build_partition_tree(polytope, planes, strategy="random")[1]


def best_highs(path: str) -> Work:
    """Fits a classifier with the fewest mistakes, by a mixed-integer program in SciPy's HiGHS.

    Each weight is from −1 to 1, and each row is above a small margin unless its own switch is on.
    A switch adds just enough to allow every weight.
    """
    import numpy as np
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import diags_array, hstack

    rows, margin = np.array(read(path), dtype=float)[:, 1:], 1e-4
    rows /= abs(rows).sum(axis=1, keepdims=True)
    n, d = rows.shape

    def work() -> int:
        switches = np.r_[np.zeros(d), np.ones(n)]
        above = LinearConstraint(hstack([rows, diags_array(np.full(n, 1 + margin))]), margin)
        found = milp(
            switches, constraints=above, integrality=switches, bounds=Bounds(switches - 1, 1)
        )
        return int((rows @ found.x[:d] <= 0).sum())

    return work


def chambers_highs(path: str, within: str = "") -> Work:
    """Splits cells row by row, with one program of SciPy's HiGHS for each side that is in doubt.

    It finds a point in each region, in floating point, and writes nothing.
    """
    import numpy as np
    from scipy.optimize import linprog

    rows = np.array(read(path), dtype=float)
    rows /= abs(rows).max(axis=1, keepdims=True)
    first = np.array([np.eye(rows.shape[1])[0], *(read(within) if within else [])])

    def point_of(sides: Any) -> Any:
        return linprog(np.zeros(rows.shape[1]), -sides, -np.ones(len(sides)), bounds=(None, None)).x

    def regions_in(sides: Any, point: Any, at: int) -> int:
        for i, row in enumerate(rows[at:], at + 1):
            halves = [np.vstack([sides, sign * row]) for sign in (1, -1)]
            points = [point if half[-1] @ point > 1e-6 else point_of(half) for half in halves]
            if all(each is not None for each in points):
                return sum(regions_in(half, each, i) for half, each in zip(halves, points))
        return 1

    return lambda: regions_in(first, point_of(first), 0)


def directions_zerove(path: str, small: str) -> Work:
    """Counts the directions with symmetry. Finding the group is part of the time."""
    import zerove

    arrangement = zerove.read(path)
    zerove.count(zerove.read(small), directions=True, symmetry=True)  # This imports what is needed.
    return lambda: zerove.count(arrangement, directions=True, symmetry=True)


def directions_plain(path: str, small: str) -> Work:
    import zerove

    arrangement = zerove.read(path)
    zerove.count(zerove.read(small), directions=True)  # This imports what is needed.
    return lambda: zerove.count(arrangement, directions=True)


def directions_topcom(dimension: str, *options: str) -> Work:
    """Counts the hyperplanes that a cube's corners span. TOPCOM is given the cube's symmetries."""
    cube = subprocess.run(["topcom-cube", dimension], check=True, capture_output=True).stdout
    command = ["topcom-points2ncocircuits", "-v", *options]  # Only -v prints the total.

    def work() -> int:
        report = subprocess.run(command, input=cube, check=True, capture_output=True).stderr
        return int(report.rsplit(b" total cocircuits", 1)[0].split()[-1])

    return work


def network_zerove(path: str, small: str, *options: str) -> Work:
    """Does the command's work, from reading the model to writing the vertices as doubles."""
    import numpy as np

    from zerove_cli.group import zerove

    def work(model: str = path) -> int:
        zerove(["relu", model, *options, "-q", "-o", "out.npy"], standalone_mode=False)
        return len(np.load("out.npy", mmap_mode="r"))

    work(small)  # This imports what is needed.
    return work


def network_numpy(path: str, small: str, precision: str) -> Work:
    """Does the work of `network_zerove` by edge subdivision, in the box ±1 and with the outputs."""
    import numpy as np

    import edge_subdivision

    def work(model: str = path) -> int:
        with np.load(model) as file:
            layers = [(file[f"{k}.weight"], file[f"{k}.bias"]) for k in range(len(file) // 2)]
        points = edge_subdivision.vertices(layers, 1, precision)
        np.save("out.npy", points)
        return len(points)

    work(small)  # This imports what is needed.
    return work


def network_clipping(path: str, radius: str) -> Work:
    """Counts the regions of a network with two inputs, in a box, by clipping polygons."""
    import numpy as np

    import polygon_clipping

    with np.load(path) as file:
        hidden = [(file[f"{k}.weight"], file[f"{k}.bias"]) for k in range(len(file) // 2 - 1)]
    return lambda: polygon_clipping.count_regions(hidden, float(radius))


def network_regions(path: str, radius: str) -> Work:
    """Counts them with zerove, on one thread. Unlike there, the time includes reading the model."""
    from zerove import relu

    box = (-float(radius), float(radius))
    return lambda: relu.count_regions(path, box=box, activation="relu", jobs=1)


def network_regioncam(path: str, small: str) -> Work:
    """Does the same for two inputs, with regioncam in float32. It writes nothing."""
    import numpy as np
    import regioncam

    def work(model: str = path) -> int:
        pieces = regioncam.Regioncam(size=1)
        with np.load(model) as file:
            for k in range(len(file) // 2):
                pieces.linear(file[f"{k}.weight"].T.copy(), file[f"{k}.bias"])
                pieces.relu()
        return int(pieces.num_vertices)

    work(small)  # This imports what is needed.
    return work


def time_one(jobs: dict[str, Any]) -> None:
    """Runs the job that the command line names."""
    job = jobs[sys.argv[1]](*sys.argv[2:])
    began = time.perf_counter()
    found = job()
    print(found, time.perf_counter() - began)


if __name__ == "__main__":
    time_one(globals())
