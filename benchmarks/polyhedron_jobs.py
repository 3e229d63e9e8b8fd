"""`redund`, `project`, `volume` and the hulls of doubles, against the tools that do the same."""

from collections.abc import Iterator
from functools import partial

import polytope_inputs as made
from inputs import write
from measure import LIMIT, Run, medians, peer
from polyhedron_peers import NEW_LRS
from tables import agree, missed, ratio, row, table

_job = partial(peer, script="polyhedron_peers.py", limit=LIMIT / 3)


def polyhedron_jobs() -> None:
    _redundant_rows()
    _shadows()
    _volumes()


def _best(runs: list[Run]) -> Run:
    return min(runs, key=lambda run: run.seconds)


def _redundant_rows() -> None:
    table("rows", "kept", "zerove", "`redund`", "`cdd.gmp`", "against the best", "target")
    for name, rows, least in (
        ("Integers, n = 2,000, d = 10", made.integers(2000, 10), 5),
        ("Doubles, n = 2,000, d = 10", made.gaussian(2000, 10), 5),
        ("Integers, n = 300, d = 10", made.integers(300, 10), 1),
        ("Integers, n = 2,000, d = 3", made.integers(2000, 3), 1),
        ("Metric polytope, n = 8", made.metric(8), 1),
    ):
        ine = write("rows.ine", rows)
        tools = [_job(f"redund_{tool}", ine) for tool in ("lrs", "cdd")]
        ours, *others = medians([_job("command_zerove", "redund", ine), *tools], 3, seconds=2)
        agree(ours.printed, *others)
        gain = ratio(_best(others), ours, least)
        row(name, f"{int(ours.printed):,}", ours, *others, gain, f"≥ {least}")


def _shadows() -> None:
    table("polytope", "facets", "zerove", "lrs", "Fourier", "block", "SciPy", "against the best")
    for name, rows, kept in (
        ("Integers, n = 20, d = 5, onto 2", made.integers(20, 5), 2),
        ("Integers, n = 20, d = 5, onto 4", made.integers(20, 5), 4),
        ("Integers, n = 30, d = 7, onto 3", made.integers(30, 7), 3),
        ("Integers, n = 150, d = 50, onto 2", made.integers(150, 50), 2),
    ):
        ine, keep = write("rows.ine", rows), ",".join(map(str, range(1, kept + 1)))
        tool = partial(_job, limit=LIMIT / 6)
        jobs = [_job("command_zerove", "project", ine, "--keep", keep)]
        jobs += [tool("project_lrs", ine, kept)] if NEW_LRS.exists() else []
        jobs += [tool("project_cdd", ine, kept, method) for method in ("fourier", "block")]
        ours, *exact, scipy = medians([*jobs, tool("project_scipy", ine, kept)], 3, seconds=2)
        agree(ours.printed, *exact)
        times = exact if NEW_LRS.exists() else ["needs lrs 7.2", *exact]
        is_right = scipy.timed_out or scipy.printed == ours.printed
        rounded = scipy if is_right else f"{scipy}, but {int(scipy.printed):,} facets"
        gain = ratio(_best([*exact, scipy]), ours, 1)
        row(name, f"{int(ours.printed):,}", ours, *times, rounded, gain)


def _polytopes_to_measure() -> Iterator[tuple[str, str]]:
    yield "Birkhoff, n = 5, as an `.ine`", write("rows.ine", made.birkhoff(5))
    yield "Permutahedron, n = 7, as an `.ine`", write("rows.ine", made.permutahedron(7))
    yield "Metric polytope, n = 6, as an `.ine`", write("rows.ine", made.metric(6))
    yield "Integers, n = 30, d = 6, as an `.ine`", write("rows.ine", made.integers(30, 6))
    for name, rows in (
        ("Integers, n = 100, d = 7", made.integers(100, 7)),
        ("Doubles, n = 5,000, d = 3", made.tangents(5000, 3)),
    ):
        yield f"{name}, as an `.ext`", write("points.ext", [[1, *a] for _, *a in rows])


def _volumes() -> None:
    table("polytope", "zerove", "lrs", "Normaliz", "against the best")
    for name, file in _polytopes_to_measure():
        jobs = [_job(f"volume_{tool}", file) for tool in ("zerove", "lrs", "normaliz")]
        ours, *others = medians(jobs, 3, seconds=2)
        agree(ours.printed, *others)
        row(name, ours, *others, ratio(_best(others), ours, 1))


def hulls() -> None:
    table("points", "facets", "Qhull", "`facets`", "ratio", "Qhull", "`polyhedron`", "ratio")
    for name, *cloud in (
        ("100,000 Gaussian, d = 3", "gaussian", 100_000, 3),
        ("10,000 Gaussian, d = 5", "gaussian", 10_000, 5),
        ("20,000 on a sphere, d = 3", "sphere", 20_000, 3),
        ("300 on a sphere, d = 7", "sphere", 300, 7),
    ):
        cells: list[object] = []
        for direction in ("facets", "vertices"):
            jobs = [_job("hull", tool, direction, *cloud) for tool in ("qhull", "zerove")]
            theirs, ours = medians(jobs, seconds=6)
            agree(ours.printed, theirs)
            slower = ours.seconds / theirs.seconds
            cells += [theirs, ours, f"{slower:.1f}×{missed(slower <= 3)}"]
        row(name, f"{int(ours.printed):,}", *cells)
