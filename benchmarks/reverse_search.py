"""Reverse search, against lrs on one core and mplrs on two.

Neither peer would finish most of these polytopes within minutes, so their rates are compared. All
times are those of whole processes.
"""

import re
import shutil
import subprocess
from pathlib import Path

import polytope_inputs as made
from inputs import write
from measure import Run, run, zerove
from polyhedron_peers import NEW_LRS
from tables import judge, missed, ratio, row, table
from zerove import read
from zerove._polyhedra import PolyhedronVertices
from zerove._runs import OutputOptions, RunOptions, Shard

LRS_ROWS = 60_000  # lrs stops after this many.
MPLRS_SECONDS = 5
SOME_FACETS = 300_000


def reverse_search() -> None:
    game = write("game.ine", made.game(19, 1000))
    integers = write("integers.ine", made.integers(80, 10))
    permutahedron = write("permutahedron.ine", made.permutahedron(10))
    cube = write("klee-minty.ine", made.klee_minty(19))
    cyclic = write("cyclic.ext", [[t**k for k in range(21)] for t in range(1, 41)])

    print("\nTimes are for one row.")
    headings = ["count", "lrs", "ratio", "list", "lrs", "ratio", "two threads", "mplrs", "MB"]
    table("polytope", "rows", *headings)
    _compare("Game, 19 × 19", game, 15, 8)
    _compare("Integers, n = 80, d = 10", integers, 15, 8)
    _compare("Permutahedron, n = 10", permutahedron, 15, 8)
    _compare("Klee and Minty's cube, d = 19", cube, 3, 3, lrs_rows=2**19)
    _compare_facets("Facets of 40 points on the moment curve, d = 20", cyclic)

    table("what", "measured", "ratio", "target")
    for name, ine in (("game", game), ("integers", integers)):
        sizes = _shard_sizes(ine, 64)
        what = f"Largest of 64 shards against the mean, {name}"
        judge(what, f"{max(sizes):,}", max(sizes) * 64 / sum(sizes), most=1.5)


def _compare(
    name: str, ine: str, to_count: float, to_list: float, lrs_rows: int = LRS_ROWS
) -> None:
    count = zerove("count", ine, "--feasible", "-j", 1)()
    command = ["enumerate", ine, "--feasible", "-o", "out.ext", "-q", "-j"]
    one, two = (zerove(*command, jobs)() for jobs in (1, 2))
    rows = int(count.printed)
    lrs_count = _lrs(ine, lrs_rows, "countonly")
    counts = [_in_microseconds(count, rows), _in_microseconds(lrs_count, lrs_rows)]
    counts.append(_ratio_of_rates(lrs_count, lrs_rows, count, rows, to_count))
    row(name, f"{rows:,}", *counts, *_lists(ine, rows, one, two, lrs_rows, to_list))


def _compare_facets(name: str, ext: str) -> None:
    command = ["facets", ext, "--limit", SOME_FACETS, "-o", "out.ine", "-q", "-j"]
    one, two = (zerove(*command, jobs)() for jobs in (1, 2))
    row(name, f"{SOME_FACETS:,}", "", "", "", *_lists(ext, SOME_FACETS, one, two, LRS_ROWS, 3))


def _lists(file: str, rows: int, one: Run, two: Run, lrs_rows: int, least: float) -> list[str]:
    lrs, megabytes = _lrs(file, lrs_rows), max(one.megabytes, two.megabytes)
    return [
        _in_microseconds(one, rows),
        _in_microseconds(lrs, lrs_rows),
        _ratio_of_rates(lrs, lrs_rows, one, rows, least),
        ratio(one, two, 1.8),
        _mplrs(file),
        f"{megabytes:.0f}{missed(megabytes < 100)}",
    ]


def _in_microseconds(timed: Run, rows: int) -> str:
    return f"{timed.seconds / rows * 1e6:.3g} µs"


def _ratio_of_rates(theirs: Run, their_rows: int, ours: Run, our_rows: int, least: float) -> str:
    return ratio(Run(theirs.seconds / their_rows), Run(ours.seconds / our_rows), least)


def _lrs(file: str, rows: int, option: str = "") -> Run:
    Path("lrs-input").write_text(f"{Path(file).read_text()}{option}\nmaxoutput {rows}\n")
    timed = run(NEW_LRS if NEW_LRS.exists() else "lrs", "lrs-input", "lrs-output")
    totals = re.search(r"Totals: \w+=(\d+)", Path("lrs-output").read_text())
    if not totals or int(totals[1]) < rows:
        raise SystemExit(f"lrs found fewer than {rows} rows in {file}")
    return Run(timed.seconds * rows / int(totals[1]))  # It may go a few rows past its limit.


def _mplrs(file: str) -> str:
    """Two of the four processes only hand out work and write, so each core has one worker."""
    if not (shutil.which("mplrs") and shutil.which("mpirun")):
        return "not installed"
    mpi = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader"]
    mpi += ["--mca", "oob_tcp_if_include", "lo", "-np", "4"]
    limits = ["-time", str(MPLRS_SECONDS), "-checkp", "mplrs-checkpoint"]
    try:
        subprocess.run(
            [*mpi, "mplrs", file, "mplrs-output", *limits],
            capture_output=True,
            check=True,
            timeout=12 * MPLRS_SECONDS,
        )
    except subprocess.TimeoutExpired:
        return "did not stop"
    rows = len(re.findall(r"^ *-?\d+ +-?\d", Path("mplrs-output").read_text(), re.MULTILINE))
    # It finishes its running jobs after the limit, so this rate flatters it.
    return _in_microseconds(Run(MPLRS_SECONDS), rows) if rows else "no row"


def _shard_sizes(ine: str, total: int) -> list[int]:
    question, count = PolyhedronVertices(read(ine)), OutputOptions(as_list=False)
    runs = [RunOptions("lex", shard=Shard(k + 1, total)) for k in range(total)]
    return [question.choose(each, count).count() for each in runs]
