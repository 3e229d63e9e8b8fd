"""Polyhedra up to symmetry: against the SymPol in polymake, and against the plain search."""

import re
from pathlib import Path

import polytope_inputs as made
from inputs import write
from measure import DISCARD, Run, after_imports, fastest, run, zerove
from tables import agree, judge, missed, ratio, row, table

_LIMIT = 7  # SymPol may take this many seconds.
_METHODS = ("ppl", "cdd", "lrs")  # SymPol finds the ridges of a facet with one of these.


def _command(file: str) -> list[str]:
    return ["facets", file] if file.endswith(".ext") else ["enumerate", file, "--feasible"]


def _ours(file: str, total: int, orbits: int) -> Run:
    """Times the whole process, and checks the published numbers."""
    ours = zerove(*_command(file), "--orbits", "--format", "csv", "-q")()
    sizes = [int(size) for size in re.findall(r",(\d+)$", ours.printed, re.MULTILINE)]
    agree(f"{len(sizes)} {sum(sizes)}", Run(0, printed=f"{orbits} {total}"))
    return ours


def _sympol(file: str, method: str, orbits: int) -> Run:
    """SymPol times itself, without the start of polymake."""
    script = Path(__file__).with_name("sympol.pl")
    printed = run("polymake", "--script", script, file, method, _LIMIT).printed.split()
    if not printed:
        return Run(_LIMIT, timed_out=True)
    result = Run(float(printed[-1]), printed=printed[-2])
    agree(str(orbits), result)
    return result


def polyhedron_orbits() -> None:
    _against_sympol()
    _without_symmetry()


def _against_sympol() -> None:
    """The first polytope picks SymPol's method. The last three are far beyond its limit."""
    table("polytope", "total", "orbits", "zerove", "target", "SymPol", "ratio")
    small = write("points.ext", made.correlations(3, 3))
    runs = {method: _sympol(small, method, 3) for method in _METHODS}
    method = min(runs, key=lambda name: runs[name].seconds)
    ours = after_imports("facets", small, "--orbits", *DISCARD)()
    row("Bell, 3 × 3", 684, 3, ours, "", f"{runs[method]} ({method})", ratio(runs[method], ours))
    for name, file, rows, total, orbits, most in (
        ("Bell, 4 × 3", "points.ext", made.correlations(4, 3), 12_480, 6, 1),
        ("Bell, 2 × 2 × 2", "points.ext", made.three_parties(), 53_856, 46, 2),
        ("Cuts, n = 7", "points.ext", made.cuts(7), 116_764, 11, 1),
        ("Metrics, n = 7", "rows.ine", made.metric(7), 275_840, 13, 2),
        ("Bell, 4 × 4", "points.ext", made.correlations(4, 4), 36_391_264, 175, 60),
        ("Cuts, n = 8", "points.ext", made.cuts(8), 217_093_472, 147, 45),
        ("Metrics, n = 8", "rows.ine", made.metric(8), 1_550_825_600, 533, None),
    ):
        ours = _ours(write(file, rows), total, orbits)
        target = f"< {most} s{missed(ours.seconds < most)}" if most else ""
        theirs = _sympol(file, method, orbits) if total < 10**6 else None
        row(
            name,
            f"{total:,}",
            orbits,
            ours,
            target,
            theirs or "",
            ratio(theirs, ours) if theirs else "",
        )


def _without_symmetry() -> None:
    table("`--orbits` with a trivial group", "against the plain list", "ratio", "target")
    for name, file, rows in (
        ("Integers, n = 80, d = 10", "rows.ine", made.integers(80, 10)),
        ("Tangents, n = 2,000, d = 3", "rows.ine", made.tangents(2000, 3)),
        ("Gaussian points, n = 20,000, d = 3", "points.ext", made.gaussian(20_000, 3)),
    ):
        command = [*_command(write(file, rows)), *DISCARD]
        ours, plain = fastest([zerove(*command, "--orbits"), zerove(*command)], 3, seconds=3)
        judge(name, f"{ours} and {plain}", ours.seconds / plain.seconds, most=1.1)
