"""Polyhedra on which `redund`, `project` and `volume` could cost far more than their answer."""

import random
from collections.abc import Callable
from fractions import Fraction
from functools import partial

import polytope_inputs as made
from inputs import write
from measure import Job, after_imports, medians, peer
from polyhedron_peers import NEW_LRS, POLYGON_CALLS
from tables import agree, missed, ratio, row, table
from zerove._geometry import families

_job = partial(peer, script="polyhedron_peers.py", limit=3)
_MOST_GROWTH = 20  # For ten times the rows. Quadratic work would take 100 times as long.


def polyhedron_costs() -> None:
    _growth()
    _few_rows()
    _every_size_of_shadow()
    _small_volumes()


def _pyramid(n: int) -> made.Rows:
    """All sides but the base meet in the apex, and all but one of them touch a parabola."""
    sides = [[0, -2 * t, 1, t * t] for t in range(-n // 2, n // 2)]
    return [*sides, [0, 0, -1, n * n], [1, 0, 0, -1]]


def _redund(rows: made.Rows) -> Job:
    return after_imports("redund", write(f"redund-{len(rows)}.ine", rows), "-q", "-o", "out.ine")


def _volume(rows: made.Rows) -> Job:
    return after_imports("volume", write(f"volume-{len(rows)}.ine", rows), "-q", "--float")


def _growth() -> None:
    table("job", "1,000 and 10,000 rows", f"ratio ≤ {_MOST_GROWTH}", "MB")
    cases: list[tuple[str, Callable[[made.Rows], Job], Callable[[int], made.Rows]]] = [
        ("`redund`, pyramid", _redund, _pyramid),
        ("`redund`, ball, d = 3", _redund, partial(made.tangents, d=3)),
        ("`volume --float`, polygon", _volume, partial(made.tangents, d=2)),
        ("`volume --float`, ball, d = 3", _volume, partial(made.tangents, d=3)),
        ("`volume --float`, pyramid", _volume, _pyramid),
    ]
    for name, job, rows in cases:
        small, large = medians([job(rows(n)) for n in (1000, 10_000)], 3, seconds=1)
        growth = large.seconds / small.seconds
        shown = f"{growth:.1f}×{missed(growth <= _MOST_GROWTH)}"
        row(name, f"{small} and {large}", shown, f"{large.megabytes:.0f}")


def _control_step() -> str:
    """Writes bounds on the eight states and one input of a system, and on its next state."""
    rng = random.Random(0)
    dynamics = [[10 * (i == j) + rng.randint(-2, 2) for j in range(9)] for i in range(8)]
    axes = [[int(i == j) for j in range(9)] for i in range(9)]
    bounds = zip([5] * 8 + [1] + [50] * 8, axes + dynamics)
    rows = [[bound, *[side * x for x in a]] for bound, a in bounds for side in (1, -1)]
    return write("control.ine", rows)


def _sum_of_segments(n: int) -> str:
    """Writes a cube, after three coordinates that are random combinations of its own."""
    rng = random.Random(0)
    sums = [
        [0, *[-(i == j) for j in range(3)], *[Fraction(rng.gauss(0, 1)) for _ in range(n)]]
        for i in range(3)
    ]
    rows = sums + [[b, 0, 0, 0, *a] for b, *a in families.cube(n)]
    return write("segments.ine", rows, linearity=range(1, 4))


def _few_rows() -> None:
    table("job", "zerove", "at most")
    project = partial(after_imports, "project", "-q", "-o", "out.ine", "--keep")
    box = [[b * (1 + i // 2 % 2), *a] for i, (b, *a) in enumerate(families.cube(20))]
    for name, job, most in (
        ("`project`, 34 rows, d = 9, onto 8", project("1,2,3,4,5,6,7,8", _control_step()), 0.1),
        ("`project`, a sum of 36 segments, d = 3", project("1,2,3", _sum_of_segments(36)), 2),
        ("`volume`, a box, d = 20", after_imports("volume", write("box.ine", box), "-q"), 0.1),
    ):
        [ours] = medians([job], 3, seconds=2)
        row(name, f"{ours}{missed(ours.seconds <= most)}", f"{most} s")


def _every_size_of_shadow() -> None:
    table("34 rows, d = 9, onto", "facets", "zerove", "lrs", "Fourier", "block", "ratio ≥ 1")
    ine = _control_step()
    for kept in (1, 3, 5, 6, 7, 8):
        keep = ",".join(map(str, range(1, kept + 1)))
        jobs = [_job("project_lrs", ine, kept)] if NEW_LRS.exists() else []
        jobs += [_job("project_cdd", ine, kept, method) for method in ("fourier", "block")]
        own = _job("command_zerove", "project", ine, "--keep", keep, limit=10)
        ours, *others = medians([own, *jobs], 3, seconds=0.3)
        agree(ours.printed, *others)
        times = others if NEW_LRS.exists() else ["needs lrs 7.2", *others]
        row(kept, ours.printed, ours, *times, ratio(min(others, key=lambda x: x.seconds), ours, 1))


def _small_volumes() -> None:
    """pycddlib has no volume, so it only finds the vertices."""
    table("polygon in doubles", "`cdd.gmp`, the vertices", "`volume`", "ratio ≥ 1")
    for n in (10, 100):
        jobs = [_job("polygon", tool, n, limit=10) for tool in ("cdd", "zerove")]
        theirs, ours = medians(jobs, 3, seconds=1)
        times = [f"{1e3 * run.seconds / POLYGON_CALLS:.2g} ms" for run in (theirs, ours)]
        row(f"{n} sides", *times, ratio(theirs, ours, 1))
