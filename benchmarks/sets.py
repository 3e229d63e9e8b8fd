"""Chains of operations on polyhedra, and linear programs, against the tools that do the same."""

import random
from functools import partial

import polytope_inputs as made
from inputs import write
from measure import LIMIT, Run, medians, peer
from tables import agree, ratio, row, table

_job = partial(peer, script="set_peers.py", limit=LIMIT / 3)
_ours = partial(_job, limit=LIMIT)
_COLUMNS = ("facets", "zerove", "Sage", "ratio, ≥ 5", "`polytope`", "ratio, ≥ 1")


def _inexact(theirs: Run, ours: Run) -> object:
    is_right = theirs.timed_out or theirs.printed == ours.printed
    return theirs if is_right else f"{theirs}, but {int(theirs.printed):,} facets"


def _cells(ours: Run, sage: Run, polytope: Run) -> list[object]:
    agree(ours.printed, sage)
    exact = [f"{int(ours.printed):,}", ours, sage, ratio(sage, ours, 5)]
    return [*exact, _inexact(polytope, ours), ratio(polytope, ours, 1)]


def set_operations() -> None:
    table("maximal invariant set", *_COLUMNS)
    for d in (2, 3, 4, 6):
        jobs = [_ours("invariant_zerove", d)]
        jobs += [_job(f"invariant_{tool}", d) for tool in ("sage", "polytope")]
        row(f"d = {d}", *_cells(*medians(jobs, 3, seconds=0.5)))
    table("sum of turned boxes", *_COLUMNS, "Qhull")
    for size in ((3, 7), (4, 7)):
        jobs = [_ours("sum_zerove", *size), _job("sum_sage", *size)]
        jobs += [_job("sum_in_doubles", tool, *size) for tool in ("polytope", "qhull")]
        ours, sage, polytope, qhull = medians(jobs, 3, seconds=0.5)
        row("d = {}, {} boxes".format(*size), *_cells(ours, sage, polytope), _inexact(qhull, ours))


def linear_programs() -> None:
    table("linear program", "zerove", "lrs", "`cdd.gmp`", "against the best", "target")
    for name, rows, least in (
        ("Integers, n = 200, d = 30", made.integers(200, 30), 5),
        ("Doubles, n = 200, d = 30", made.gaussian(200, 30), 5),
        ("Integers, n = 2,000, d = 10", made.integers(2000, 10), 1),
    ):
        objective = random.Random(1).choices(range(-100, 101), k=len(rows[0]))
        with open(ine := write("program.ine", rows), "a") as stream:
            print("lponly\nmaximize", *objective, file=stream)
        jobs = [_job(f"program_{tool}", ine) for tool in ("zerove", "lrs", "cdd")]
        ours, *others = medians(jobs, 3, seconds=2)
        agree(ours.printed, *others)
        best = min(others, key=lambda run: run.seconds)
        row(name, ours, *others, ratio(best, ours, least), f"≥ {least}")
