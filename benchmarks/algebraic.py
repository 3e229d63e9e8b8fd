"""Arrangements with algebraic coefficients, against SageMath over the same field.

As a script, `algebraic.py zerove|sage vertices|regions FILE` times one call. For both tools, that
leaves out the imports, the reading of the input, and the making of the field.
"""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path

import zerove as library
from measure import BIN, LIMIT, Job, Run, after_imports, medians, run, to_file
from tables import agree, missed, ratio, row, table
from zerove._geometry import algebraic as algebraic_rows

_LEAST_GAIN = 100


def algebraic() -> None:
    _against_sage()
    _large_polygons()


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
        ("30-gon", "Write them as doubles", to_file(thirty, "--float"), 10),
        ("30-gon", "Write them exactly", to_file(thirty), None),
        ("60-gon", "Count 1,216,621 vertices", after_imports("count", sixty), None),
    ):
        [ours] = medians([job], 3, seconds=5)
        if ours.printed:
            agree(ours.printed, Run(0, printed=what.split()[1].replace(",", "")))
        verdict = missed(ours.seconds < most) if most else ""
        row(name, what, f"{ours}{verdict}", f"< {most} s" if most else "")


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
