"""Shapes that could cost far more than their answer, each at two sizes."""

from collections.abc import Callable

import numpy as np

from inputs import ball, cube, gaussian, generic, network, radial, write
from measure import Job, after_imports, medians, to_file, zerove
from tables import judge, missed, row, table
from zerove._geometry import families


def _line_first(n: int) -> Job:
    return to_file(write(f"parallels-{n}.ine", [(0, 0, 1), *[(k, 1, 0) for k in range(n)]]))


def _near_pencil(n: int) -> Job:
    return to_file(write(f"pencil-{n}.ine", [(-1, 0, 1), *[(0, 1, k) for k in range(n)]]))


def _central(d: int) -> Callable[[int], Job]:
    def job(n: int) -> Job:
        rows = [(0, *each[1:]) for each in families.random(d, n, 0, 10**4)]
        return to_file(write(f"central-{d}-{n}.ine", rows))

    return job


def _repeats(n: int) -> Job:
    rows = [(0, 1, 0), (0, 0, 1), (1, -1, -1)] * n
    return to_file(write(f"repeats-{n}.ine", rows), "--incidence")


def _verify_points(n: int) -> Job:
    ine = write(f"points-{n}.ine", families.random(1, n, 0, 10**6))
    zerove("enumerate", ine, "--sort", "-o", f"{ine}.ext")()
    return after_imports("verify", ine, f"{ine}.ext")


def _slice(n: int) -> Job:
    np.save(points := f"slice-{n}.npy", np.random.default_rng(0).random((3, n), dtype="f4"))
    options = ("--activation", "relu", "--slice", points, "-q", "-o", "out.ext")
    return after_imports("relu", network(n, 4, 1), *options)


def _regions(ine: str, *options: object) -> Job:
    return after_imports("regions", ine, "--list", "-q", "-o", "out.csv", *options)


def _first_regions(n: int) -> Job:
    return _regions(generic(n, 20, 100), "--limit", 10)


def _within_a_ball(n: int) -> Job:
    return _regions(generic(12, 3, 9), "--within", ball(n))


def _simplex(d: int) -> Job:
    return _regions(
        write(f"simplex-{d}.ine", [*families.cube(d)[:d], (1, *[-1] * d)]), "--limit", 10
    )


def _radial(n: int, d: int, regions: int) -> list[Job]:
    """Lists this many regions of graded rows, and of Gaussian ones."""
    options = ("--as-written", "--limit", regions, "-j", 1)
    return [_regions(ine, *options) for ine in (radial(n, d), gaussian(n, d))]


# The larger size has ten times the entries. So linear work takes about 10 times as long, and
# quadratic work 100 times. The target leaves room for sorting and for caches.
_MOST_GROWTH = 20
SHAPES = [
    ("One line, then n parallels", _line_first, 3000, 30_000),
    ("One line, then n through a point", _near_pencil, 3000, 30_000),
    ("Central, d = 2", _central(2), 3000, 30_000),
    ("Central, d = 3", _central(3), 3000, 30_000),
    ("`--incidence`, n repeats of three rows", _repeats, 3000, 30_000),
    ("`verify`, d = 1", _verify_points, 10_000, 100_000),
    ("n-cube, `--limit 1000`", lambda d: to_file(cube(d), "--limit", 1000), 158, 500),
    ("n-cube, `info`", lambda d: after_imports("info", cube(d)), 158, 500),
    ("`relu --slice`, n inputs", _slice, 3000, 30_000),
    ("`regions --list --within` n rows", _within_a_ball, 1000, 10_000),
    ("`regions --list --limit 10`, d = 20", _first_regions, 2000, 20_000),
    ("n-simplex, `regions --list --limit 10`", _simplex, 158, 500),
    ("n regions of rows that span 50 orders", lambda n: _radial(24, 6, n)[0], 5000, 50_000),
]


def shapes() -> None:
    table("shape", "n", "time", f"ratio ≤ {_MOST_GROWTH}", "MB")
    for name, make, *sizes in SHAPES:
        small, large = medians([make(n) for n in sizes], 3)
        growth = large.seconds / small.seconds
        row(
            name,
            "{:,} and {:,}".format(*sizes),
            f"{small} and {large}",
            f"{growth:.1f}×{missed(growth <= _MOST_GROWTH)}",
            f"{large.megabytes:.0f}",
        )
    table("`regions --list`", "rows that span 50 orders, and Gaussian rows", "ratio", "target")
    for n, d in ((16, 6), (24, 4)):
        graded, plain = medians(_radial(n, d, 15_000), 3)
        judge(f"n = {n}, d = {d}", f"{graded} and {plain}", graded.seconds / plain.seconds, most=10)
