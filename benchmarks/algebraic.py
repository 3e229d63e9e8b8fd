"""Arrangements with algebraic coefficients, against SageMath over the same field, and alone.

As a script, `algebraic.py zerove|sage vertices|regions FILE` times one call. For both tools, that
leaves out the imports, the reading of the input, and the making of the field.
"""

import json
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

import zerove as library
from inputs import write
from measure import BIN, LIMIT, RELEASE, Job, Run, after_imports, medians, peer, run, to_file
from tables import agree, judge, missed, ratio, row, table
from zerove._geometry import algebraic as algebraic_rows

_LEAST_GAIN = 100
_LEAST_GAIN_FOR_DOUBLES = 10
_MOST_GROWTH = 20  # Ten times the rows may take this many times as long.
_VERSIONS = (("now", BIN), ("released", RELEASE))


def algebraic() -> None:
    _against_sage()
    _large_polygons()
    _doubles()
    _shapes()


def _generated(family: str, option: str, size: int) -> str:
    name = f"{family}-{size}.ine"
    run(BIN / "zerove", "generate", family, option, size, "-o", name)
    return name


def _for_sage(ine: str) -> str:
    """Writes the field that zerove uses, and the rows as polynomials in its generator."""
    rows = algebraic_rows.rows_of(library.read(ine))
    polynomials = [[rows.evaluation.field.modulus], *rows.values]
    name = ine + ".json"
    words = [[list(map(str, x.coeffs())) for x in each] for each in polynomials]
    Path(name).write_text(json.dumps(words))
    return name


def _call(tool: str, task: str, name: str) -> Job:
    def job() -> Run:
        result = run(BIN / "python", __file__, tool, task, name, limit=LIMIT / 2)
        if result.timed_out:
            return result
        found, seconds = result.printed.split()
        return Run(float(seconds), printed=found)

    return job


def _against_sage() -> None:
    table("input", "what", "number", "zerove", "SageMath", "ratio", "target")
    twelve = _generated("polygon", "-n", 12)
    for name, ine, task in (
        ("H3", _generated("coxeter-h", "-d", 3), "regions"),
        ("H4", _generated("coxeter-h", "-d", 4), "regions"),
        ("12-gon", twelve, "regions"),
        ("12-gon", twelve, "vertices"),
        ("20-gon", _generated("polygon", "-n", 20), "regions"),
    ):
        jobs = [_call("zerove", task, ine), _call("sage", task, _for_sage(ine))]
        ours, theirs = medians(jobs, 3, seconds=5)
        agree(ours.printed, theirs)
        gain = ratio(theirs, ours, _LEAST_GAIN)
        row(name, task, f"{int(ours.printed):,}", ours, theirs, gain, f"≥ {_LEAST_GAIN}")


def _large_polygons() -> None:
    table("input", "job", "time", "target")
    thirty, sixty = (_generated("polygon", "-n", n) for n in (30, 60))
    for name, what, job, most in (
        ("30-gon", "Count 51,661 vertices", after_imports("count", thirty), 1),
        ("30-gon", "Write them exactly", to_file(thirty), None),
        ("60-gon", "Count 1,216,621 vertices", after_imports("count", sixty), None),
    ):
        [ours] = medians([job], 3, seconds=5)
        if ours.printed:
            agree(ours.printed, Run(0, printed=what.split()[1].replace(",", "")))
        verdict = missed(ours.seconds < most) if most else ""
        row(name, what, f"{ours}{verdict}", f"< {most} s" if most else "")


def _doubles() -> None:
    table("30-gon", "now, and the last release", "ratio", "target")
    ine = _generated("polygon", "-n", 30)

    def to_files(suffix: str, *options: str) -> list[Job]:
        command = ("enumerate", ine, *options, "-q", "-o")
        return [after_imports(*command, name + suffix, venv=venv) for name, venv in _VERSIONS]

    for name, jobs in (
        ("`--float`", to_files(".ext", "--float")),
        ("npy", to_files(".npy")),
        ("`vertex_array`", [peer("vertex_array", ine, venv=venv) for _, venv in _VERSIONS]),
        (
            "`count --box`",
            [after_imports("count", ine, "--box", "-2:2", venv=venv) for _, venv in _VERSIONS],
        ),
    ):
        now, released = medians(jobs, 5, seconds=1.5)
        agree(now.printed, released)
        judge(
            name, f"{now} and {released}", released.seconds / now.seconds, _LEAST_GAIN_FOR_DOUBLES
        )
    files = [(Path(f"{x}.ext").read_bytes(), np.load(f"{x}.npy").tobytes()) for x, _ in _VERSIONS]
    if files[0] != files[1]:
        raise SystemExit("the last release writes other doubles")


def _central(n: int) -> list[Sequence[object]]:
    return [(0, 1, "sqrt(2)", 0, 0, 0), *[(0, *[k**j for j in range(5)]) for k in range(2, n + 1)]]


def _parallels(n: int) -> list[Sequence[object]]:
    return [(0, "sqrt(2)", 1), *[(k, 1, 0) for k in range(n)]]


def _near_pencil(n: int) -> list[Sequence[object]]:
    return [(-1, "sqrt(2)", 1), *[(0, 1, k) for k in range(n)]]


def _shapes() -> None:
    """Times shapes that could cost far more than their answer, each at two sizes."""
    table("shape", "n", "time", f"ratio ≤ {_MOST_GROWTH}")
    for name, command, rows, n in (
        ("Central, d = 5", "count", _central, 60),
        ("One line, then n parallels", "count", _parallels, 3000),
        ("One line, then n through a point", "count", _near_pencil, 3000),
        ("The regions of those", "regions", _near_pencil, 3000),
    ):
        files = [write(f"shape-{size}.ine", rows(size)) for size in (n, 10 * n)]
        small, large = medians([after_imports(command, ine) for ine in files], 3, seconds=1.5)
        growth = large.seconds / small.seconds
        verdict = f"{growth:.1f}×{missed(growth <= _MOST_GROWTH)}"
        row(name, f"{n:,} and {10 * n:,}", f"{small} and {large}", verdict)


def _in_zerove(task: str, path: str) -> Callable[[], int]:
    function = library.count if task == "vertices" else library.count_regions
    arrangement = library.read(path)
    function(library.Arrangement([["sqrt(3)", 1]]))  # This imports what is needed.
    return lambda: function(arrangement)


def _in_sage(task: str, path: str) -> Callable[[], int]:
    from passagemath_polyhedra import QQ, HyperplaneArrangements
    from sage.rings.number_field.number_field import NumberField

    ring = QQ["x"]
    [modulus], *rows = (
        [ring(list(map(QQ, x))) for x in each] for each in json.loads(Path(path).read_text())
    )
    field = NumberField(modulus, "a")
    rows = [[x(field.gen()) for x in each] for each in rows]
    space = HyperplaneArrangements(field, tuple(f"y{i}" for i in range(1, len(rows[0]))))

    def work(some: list[list[object]]) -> int:
        arrangement = space(*some)
        if task == "vertices":
            return len(arrangement.vertices())
        return abs(arrangement.characteristic_polynomial()(-1))

    work(rows[:4])  # This imports what is needed.
    return lambda: work(rows)


if __name__ == "__main__":
    call = {"zerove": _in_zerove, "sage": _in_sage}[sys.argv[1]](*sys.argv[2:])
    began = time.perf_counter()
    print(call(), time.perf_counter() - began)
