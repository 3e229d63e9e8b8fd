"""Vertices of arrangements, against the tools that people use today."""

import os

from inputs import GENERIC, catalan, cube, doubles, gaussian, generic, named
from measure import (
    BIN,
    LIMIT,
    RELEASE,
    after_imports,
    copy,
    fastest,
    medians,
    peer,
    to_file,
    zerove,
)
from tables import agree, missed, ratio, row, table

EXACT_PEERS = {
    "python-flint": "flint_loop",
    "SageMath": "sage_vertices",
    "4ti2": "circuits_4ti2",
    "lrs": "lrs_lifted",
}


def against_numpy() -> None:
    table(
        "input",
        "vertices",
        "NumPy",
        "`.ext`",
        "ratio ≥ 10; at d = 2, ≥ 6",
        "`-j 1`",
        "copy",
        "`count`",
        "ratio ≥ 10",
        "`-j 1`",
        "MB < 100",
    )
    for n, d, bound in GENERIC:
        ine = generic(n, d, bound)
        counts = [after_imports("count", ine), after_imports("count", ine, "-j", 1)]
        numpy, ext, ext1, floor, count, count1 = medians(
            [peer("numpy_solves", ine), to_file(ine), to_file(ine, "-j", 1), copy, *counts]
        )
        os.unlink("out.ext")
        peak = max(ext.megabytes, count.megabytes)
        row(
            f"n = {n}, d = {d}, ±{bound}",
            f"{int(count.printed):,}",
            numpy,
            ext,
            ratio(numpy, ext, 6 if d == 2 else 10),
            ext1,
            floor,
            count,
            ratio(numpy, count, 10),
            count1,
            f"{peak:.0f}{missed(peak < 100)}",
        )


def as_doubles() -> None:
    table("input", "NumPy", "`vertex_array`", "ratio ≥ 6", "npy", "ratio ≥ 6")
    cases = [(f"Gaussian, n = {n}, d = {d}", gaussian(n, d), 6) for n, d, _ in GENERIC[:3]]
    for name, ine, least in [*cases, ("n = 100, d = 4, ±100 (≥ 8)", generic(100, 4, 100), 8)]:
        to_npy = after_imports("enumerate", ine, "-o", "out.npy", "-q")
        numpy, array, npy = medians([peer("numpy_solves", ine), peer("vertex_array", ine), to_npy])
        row(name, numpy, array, ratio(numpy, array, least), npy, ratio(numpy, npy, 6))


def long_numbers() -> None:
    _against(
        [
            (
                "n = 60, d = 4, 17 digits",
                doubles(60, 4),
                ["python-flint"],
                {"python-flint": (20, 150)},
            )
        ]
    )


def against_exact_tools() -> None:
    _against(
        [
            ("Catalan, d = 4", catalan(4), list(EXACT_PEERS), {}),
            ("Catalan, d = 6", catalan(6), list(EXACT_PEERS), {"4ti2": (100, 100)}),
            ("n = 100, d = 4, ±100", generic(100, 4, 100), ["python-flint"], {}),
        ]
    )


def _against(cases: list[tuple[str, str, list[str], dict[str, tuple[int, int]]]]) -> None:
    """A case has a name, a file, the tools, and the least ratios for `.ext` and `count`."""
    table("input", "vertices", "tool", "time", "MB", "against `.ext`", "against `count`")
    for name, ine, tools, targets in cases:
        ours = [to_file(ine), to_file(ine, "-j", 1), after_imports("count", ine)]
        ext, ext1, count, *others = medians(
            [*ours, *(peer(EXACT_PEERS[tool], ine) for tool in tools)]
        )
        os.unlink("out.ext")
        flint, *rest = others
        distinct = [] if flint.timed_out else [peer("flint_distinct", ine, limit=3 * LIMIT)()]
        agree(count.printed, *distinct, *rest)
        times = f"`.ext` {ext} (`-j 1` {ext1}), `count` {count}"
        row(
            name,
            f"{int(count.printed):,}",
            "zerove",
            times,
            f"{ext.megabytes:.0f}{missed(ext.megabytes < 100)}",
            "",
            "",
        )
        for tool, other in zip(tools, others):
            cells = [
                f"{ratio(other, mine, least)} (≥ {least})" if least else ratio(other, mine)
                for mine, least in zip((ext, count), targets.get(tool, (0, 0)))
            ]
            row("", "", tool, other, "" if other.timed_out else f"{other.megabytes:.0f}", *cells)


def degenerate() -> None:
    """Both zerove and its last release run on one thread, and are timed as whole processes."""
    table("input", "job", "found", "time", "last release", "ratio", "target")
    ternary = generic(80, 6, 1)
    for name, ine, options, least in (
        ("Catalan, d = 8", catalan(8), [], 2),
        ("n = 80, d = 6, ±1", ternary, [], 2),
        ("Threshold 7, directions", named("threshold", 7), ["--directions"], 2),
        ("22-cube", cube(22), [], 0.95),
        ("n = 160, d = 4, ±3", generic(160, 4, 3), [], 0.95),
    ):
        found = _beside_the_release(name, "`count`", ["count", ine, *options], least)
        ext = ["enumerate", ine, *options, "-o", "out.ext"]
        _beside_the_release(name, "`.ext`", ext, least, found)
    _beside_the_release("n = 80, d = 6, ±1", "`regions`", ["regions", ternary], 1)


def _beside_the_release(
    name: str, job: str, arguments: list[str], least: float, found: str = ""
) -> str:
    """Prints one row, and returns the count. A job that prints no count is given it as `found`."""
    jobs = [zerove(*arguments, "-q", "-j", 1, venv=venv) for venv in (BIN, RELEASE)]
    ours, released = fastest(jobs, 3, seconds=4)
    agree(ours.printed, released)
    found = found or ours.printed
    row(name, job, f"{int(found):,}", ours, released, ratio(released, ours, least), f"≥ {least}")
    return found
