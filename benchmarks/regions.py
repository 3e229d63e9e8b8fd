"""Counting and listing the regions of arrangements."""

import os
from math import comb
from pathlib import Path

from inputs import doubles, generic, named, stability_walls
from measure import BIN, LIMIT, RELEASE, Job, Run, after_imports, fastest, medians, peer, zerove
from tables import agree, judge, judge_memory, missed, ratio, row, table


def regions() -> None:
    _against_count()
    _against_peers()
    _memory()


def high_dimensions() -> None:
    _against_the_release()
    _chambers()


def _listing(ine: str, *options: object, venv: Path = BIN) -> Job:
    """Lists the regions to a file. The run's `printed` is the number of regions in that file."""
    command = after_imports("regions", ine, "--list", "-o", "out.csv", "-q", *options, venv=venv)

    def job() -> Run:
        result = command()
        with open("out.csv", "rb") as file:
            result.printed = str(sum(1 for _ in file) - 1)
        os.unlink("out.csv")
        return result

    return job


def _against_count() -> None:
    table("simple arrangement", "`regions` and `count`", "ratio", "target")
    # Smaller integers would not give a simple arrangement.
    for n, d, bound in ((240, 4, 500), (66, 6, 100), (200, 4, None), (56, 6, None)):
        ine = generic(n, d, bound) if bound else doubles(n, d)
        ours, count = medians([after_imports("regions", ine), after_imports("count", ine)], 3)
        agree(count.printed, Run(0, printed=str(comb(n, d))))
        agree(ours.printed, Run(0, printed=str(sum(comb(n, k) for k in range(d + 1)))))
        name = f"n = {n}, d = {d}, " + (f"±{bound}" if bound else "17 digits")
        judge(name, f"{ours} and {count}", ours.seconds / count.seconds, most=1.5)


def _against_peers() -> None:
    table("input", "regions", "zerove", "time", "peer", "time", "ratio", "target")
    small = named("resonance", 3)
    for name, ine in (
        ("Resonance, d = 5", named("resonance", 5)),
        ("n = 16, d = 6, ±10", generic(16, 6, 10)),
    ):
        jobs = [
            peer("regions_zerove", ine, small),
            peer("regions_sage", ine, small, limit=2 * LIMIT),
        ]
        _compare(name, "`count_regions`", "SageMath", jobs, 5000)
    ine = generic(50, 3, 100)
    jobs = [_listing(ine, "--box", "-1:1"), peer("regions_polypart", ine)]
    _compare("n = 50, d = 3, ±100, in the box ±1", "`--list`", "polypart", jobs, 200)


def _compare(name: str, call: str, tool: str, jobs: list[Job], least: int) -> None:
    ours, theirs = medians(jobs, seconds=10)
    agree(ours.printed, theirs)
    total = f"{int(ours.printed):,}"
    row(name, total, call, ours, tool, theirs, ratio(theirs, ours, least), f"≥ {least:,}")


def _against_the_release() -> None:
    """Times the first regions of each list. The release gets fewer where it is slow."""
    table("input", "regions timed", "a region, `-j 1`", "two threads", "release, `-j 1`", "ratio")
    for name, ine, ours, theirs in (
        ("n = 60, d = 4, ±99", generic(60, 4, 99), 500_000, 500_000),
        ("n = 24, d = 5, ±9", generic(24, 5, 9), 55_000, 55_000),
        ("n = 30, d = 6, ±9", generic(30, 6, 9), 200_000, 200_000),
        ("n = 17, d = 9, 17 digits", doubles(17, 9), 89_000, 10_000),
        ("n = 22, d = 12, ±9", generic(22, 12, 9), 500_000, 1_000),
        ("n = 25, d = 20, ±9", generic(25, 20, 9), 500_000, 0),
    ):
        jobs = [_listing(ine, "--limit", ours, "-j", threads) for threads in (1, 2)]
        jobs += [_listing(ine, "--limit", theirs, "-j", 1, venv=RELEASE)] if theirs else []
        one, two, *released = fastest(jobs, 3, seconds=4)
        each, gain = 1e6 * one.seconds / int(one.printed), one.seconds / two.seconds
        cells = [f"{each:.1f} µs{missed(each <= 15)}", f"{gain:.2f}×{missed(gain >= 1.8)}", "", ""]
        for run in released:
            before = 1e6 * run.seconds / int(run.printed)
            cells[2:] = f"{before:,.1f} µs", f"{before / each:,.1f}×"
        row(name, f"{int(one.printed):,}", *cells)


def _chambers() -> None:
    table("input", "regions", "zerove", "time", "peer", "time", "ratio", "target")
    walls, simplex = stability_walls(7)
    ours = _listing(walls, "--within", simplex)
    name = "Stability walls, rank 7, in their simplex"
    _compare(name, "`--list`", "polypart", [ours, peer("chambers_polypart", walls, simplex)], 30)
    _compare(name, "`--list`", "HiGHS", [ours, peer("chambers_highs", walls, simplex)], 1)
    ine = generic(13, 9, 9)
    _compare(
        "n = 13, d = 9, ±9", "`--list`", "HiGHS", [_listing(ine), peer("chambers_highs", ine)], 1
    )
    walls, simplex = stability_walls(8)
    [run] = medians([_listing(walls, "--within", simplex)], 3)
    row("Stability walls, rank 8", f"{int(run.printed):,}", "`--list`", run, "", "", "", "")


def _memory() -> None:
    table("what", "measured", "ratio", "target")
    counts = [zerove("regions", generic(n, 4, 100))() for n in (100, 178)]
    judge_memory("Ten times the regions: memory, counting", *counts)
    lists = []
    for n in (50, 89):
        ine = generic(n, 4, 100)
        lists.append(_listing(ine)())
        agree(lists[-1].printed, zerove("regions", ine)())
    judge_memory("Ten times the regions: memory, listing to a file", *lists)
