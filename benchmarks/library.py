"""`verify`, small calls from Python, and the last release."""

import os

from inputs import TOY, catalan, cube, doubles, generic, write
from measure import BIN, RELEASE, Run, medians, peer, to_file, zerove
from polytope_inputs import game
from tables import agree, judge, ratio, row, table


def verify() -> None:
    table("input", "`verify` and `enumerate`", "ratio", "target")
    for name, ine in (
        ("n = 16, d = 3, ±10", generic(16, 3, 10)),
        ("n = 3000, d = 2, ±1000", generic(3000, 2, 1000)),
        ("n = 100, d = 4, ±100", generic(100, 4, 100)),
        ("n = 60, d = 4, 17 digits", doubles(60, 4)),
        ("Catalan, d = 7", catalan(7)),
    ):
        zerove("enumerate", ine, "-o", "claim.ext")()
        check, ext = medians([zerove("verify", ine, "claim.ext"), to_file(ine)], 3)
        judge(name, f"{check} and {ext}", check.seconds / ext.seconds, most=10)
        os.unlink("claim.ext")


def games() -> None:
    table("game", "vertices", "`cdd.gmp`", "`polyhedron`", "ratio ≥ 1")
    for k in (2, 3, 5, 8):
        ine = write("game.ine", game(k))
        theirs, ours = medians([peer(tool, ine) for tool in ("games_cdd", "games_zerove")])
        agree(ours.printed, theirs)
        times = [f"{1e3 * run.seconds:.0f} µs" for run in (theirs, ours)]  # of 1,000 calls
        row(f"{k} × {k}", ours.printed, *times, ratio(theirs, ours, 1))


def last_release() -> None:
    """A target of 0.9 asks only that nothing be lost, within the machine's noise."""
    table("work", "last release", "now", "ratio", "target")
    ine, braid, large_cube = generic(60, 4, 100), catalan(7), cube(20)
    for name, job, least, rounds in (
        ("Toy example", lambda venv: to_file(TOY, venv=venv), 0.9, 60),
        ("Toy example, `count`", lambda venv: zerove("count", TOY, venv=venv), 0.9, 60),
        ("`zerove.vertices`, n = 60, d = 4", lambda venv: peer("fractions", ine, venv=venv), 2, 3),
        ("20-cube", lambda venv: to_file(large_cube, venv=venv), 3, 5),
        ("Catalan, d = 7", lambda venv: to_file(braid, venv=venv), 0.9, 5),
    ):
        runs: list[Run] = medians([job(RELEASE), job(BIN)], rounds)
        agree(runs[1].printed, runs[0])
        row(name, *runs, ratio(*runs, least), f"≥ {least}")
