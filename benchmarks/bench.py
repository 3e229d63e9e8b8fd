"""The benchmarks and their targets. `bench.py [SECTION...]` prints Markdown tables.

Run nothing else meanwhile. The exit code is 1 if an exact count differs. Misses are marked.
"""

import json
import os
import platform
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, chdir, contextmanager
from importlib.metadata import version
from itertools import pairwise
from pathlib import Path

import numpy as np

from measure import BIN, LIMIT, Job, Run, medians, peer, run, zerove
from zerove import _kernel, read
from zerove._geometry import Query, Selection, families
from zerove._search import Method, choose
from zerove._search.shards import Shard

TOY = Path(__file__).resolve().parent.parent / "examples/toy.ine"
GENERIC = [(3000, 2, 1000), (100, 4, 100), (40, 6, 10), (26, 10, 5)]


def table(*headings: str) -> None:
    print()
    row(*headings)
    row(*["---"] * len(headings))


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def ratio(theirs: Run, ours: Run, least: float = 0) -> str:
    value = theirs.seconds / ours.seconds
    return (
        "> " * theirs.timed_out + f"{value:,.{0 if value > 99 else 1}f}×" + missed(value >= least)
    )


def missed(met: bool) -> str:
    return "" if met else " **missed**"


def agree(vertices: str, *others: Run) -> None:
    if wrong := [
        other.printed for other in others if not other.timed_out and other.printed != vertices
    ]:
        raise SystemExit(f"zerove counts {vertices}, and a peer {wrong}")


def write(name: str, rows: Sequence[Sequence[object]]) -> str:
    body = "".join(" ".join(map(str, each)) + "\n" for each in rows)
    Path(name).write_text(f"H-representation\nbegin\n{len(rows)} {len(rows[0])} real\n{body}end\n")
    return name


def generic(n: int, d: int, bound: int) -> str:
    return write(f"random-{n}-{d}.ine", families.random(d, n, 0, bound))


def catalan(d: int) -> str:
    return write(f"catalan-{d}.ine", families.generate("catalan", d)[0].rows)


def doubles(n: int, d: int) -> str:
    rng = random.Random(0)
    return write(
        "doubles.ine", [[f"{rng.uniform(-1, 1):.17g}" for _ in range(d + 1)] for _ in range(n)]
    )


def to_file(ine: str, *options: object) -> Job:
    return zerove("enumerate", ine, "-q", "-o", "out.ext", *options)


def copy(*options: str) -> Run:
    """The floor: the last output, copied through a buffer."""
    result = run("dd", "if=out.ext", "of=copy.ext", "bs=1048576", *options)
    os.unlink("copy.ext")
    return result


def against_numpy() -> None:
    table(
        "input",
        "vertices",
        "NumPy",
        "`.ext`",
        "ratio ≥ 4",
        "`-j 1`",
        "copy",
        "`count`",
        "ratio ≥ 10",
        "`-j 1`",
        "MB < 100",
    )
    for n, d, bound in GENERIC:
        ine = generic(n, d, bound)
        counts = [zerove("count", ine), zerove("count", ine, "-j", 1)]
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
            ratio(numpy, ext, 4),
            ext1,
            floor,
            count,
            ratio(numpy, count, 10),
            count1,
            f"{peak:.0f}{missed(peak < 100)}",
        )


def array() -> None:
    table("input", "NumPy", "`vertex_array`", "ratio ≥ 8")
    ine = generic(100, 4, 100)
    numpy, ours = medians([peer("numpy_solves", ine), peer("vertex_array", ine)])
    row("n = 100, d = 4, ±100", numpy, ours, ratio(numpy, ours, 8))


def against_exact_tools() -> None:
    peers = {
        "python-flint": "flint_loop",
        "SageMath": "sage_vertices",
        "4ti2": "circuits_4ti2",
        "lrs": "lrs_lifted",
    }
    cases = [
        ("Catalan, d = 4", catalan(4), list(peers), {}),
        ("Catalan, d = 6", catalan(6), list(peers), {"4ti2": (100, 100)}),
        ("n = 100, d = 4, ±100", generic(100, 4, 100), ["python-flint"], {}),
        ("n = 60, d = 4, 17 digits", doubles(60, 4), ["python-flint"], {"python-flint": (15, 100)}),
    ]
    table("input", "vertices", "tool", "time", "MB", "against `.ext`", "against `count`")
    for name, ine, tools, targets in cases:
        ours = [to_file(ine), to_file(ine, "-j", 1), zerove("count", ine)]
        ext, ext1, count, *others = medians([*ours, *(peer(peers[tool], ine) for tool in tools)])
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
                ratio(other, mine, least) + f" (≥ {least})" * (least > 0)
                for mine, least in zip((ext, count), targets.get(tool, (0, 0)))
            ]
            row("", "", tool, other, f"{other.megabytes:.0f}" * (not other.timed_out), *cells)


def judge(
    what: str, measured: str, value: float, least: float = 0, most: float = float("inf")
) -> None:
    target = f"≥ {least}" if least else f"≤ {most}"
    row(what, measured, f"{value:.2f}×{missed(least <= value <= most)}", target)


def scaling() -> None:
    table("what", "measured", "ratio", "target")
    click, toy = medians([lambda: run(sys.executable, "-c", "import click"), to_file(str(TOY))], 60)
    judge(
        "Toy example against `import click`",
        f"{toy} and {click}",
        toy.seconds / click.seconds,
        most=1.5,
    )

    ine = generic(280, 4, 100)
    one, two = medians([zerove("count", ine, "-j", 1), zerove("count", ine, "-j", 2)])
    judge(
        "Two threads, `count`, n = 280, d = 4", f"{one} and {two}", one.seconds / two.seconds, 1.8
    )
    ine = generic(27, 10, 5)
    text = ["enumerate", ine, "-q", "--format", "csv", "-o", "/dev/null"]
    one, two = medians([zerove(*text, "-j", 1), zerove(*text, "-j", 2)])
    what = "Two threads, exact text to `/dev/null`, n = 27, d = 10"
    judge(what, f"{one} and {two}", one.seconds / two.seconds, 1.8)
    one, two, disk = medians(
        [to_file(ine, "-j", 1), to_file(ine, "-j", 2), lambda: copy("conv=fsync")], 3
    )
    judge(
        "The same to a file",
        f"{one} and {two}; a synced copy {disk}",
        one.seconds / two.seconds,
        1.8,
    )

    files, pipes, per_byte = [], [], []
    for ine in (generic(100, 4, 100), generic(177, 4, 100)):
        files += medians([to_file(ine)], 3)
        per_byte.append(1e9 * files[-1].seconds / os.path.getsize("out.ext"))
        os.unlink("out.ext")
        pipes.append(zerove("enumerate", ine, "-q", slow_reader=True)())
    times = "{:.2f} and {:.2f} ns".format(*per_byte)
    judge(
        "Ten times the vertices, d = 4: time per byte", times, per_byte[1] / per_byte[0], most=1.5
    )
    for place, (small, large) in (("to a file", files), ("into a slow pipe", pipes)):
        # A run's first checkpoint loads some 6 MB of libraries, once.
        flat = large.megabytes < min(100, small.megabytes + 8)
        peaks = f"{small.megabytes:.0f} and {large.megabytes:.0f} MB{missed(flat)}"
        row(f"Ten times the vertices: memory, {place}", peaks, "", "< 100, flat")


def degenerate() -> None:
    table("input", "vertices", "`.ext`", "`count`", "MB")
    for name, ine in (
        ("Catalan, d = 7", catalan(7)),
        ("20-cube", write("cube.ine", families.cube(20))),
    ):
        ext, count = medians([to_file(ine), zerove("count", ine)], 3)
        row(name, f"{int(count.printed):,}", ext, count, f"{ext.megabytes:.0f}")


@contextmanager
def cluster() -> Iterator[str]:
    """A scheduler, and a worker process for each core, all on 127.0.0.1."""
    from distributed import Client

    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:

        def start(*command: str) -> None:
            process = subprocess.Popen([BIN / "dask", *command, *local], stderr=subprocess.DEVNULL)
            stack.enter_context(process)
            stack.callback(process.kill)

        start("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        for _ in range(os.cpu_count() or 1):
            start("worker", "--scheduler-file", "scheduler.json", "--nthreads", "1", "--no-nanny")
        for _ in range(600):
            if Path("scheduler.json").exists() and Path(
                "scheduler.json"
            ).read_text().rstrip().endswith("}"):
                break
            time.sleep(0.1)
        address = json.loads(Path("scheduler.json").read_text())["address"]
        with Client(address) as client:
            client.wait_for_workers(os.cpu_count(), timeout=60)
        yield address


def shard_sizes(ine: str, total: int) -> tuple[list[int], list[float]]:
    """Each shard's vertices, and the least of three times for its search alone."""
    shards = [
        choose(Query(read(ine), Selection()), Method(shard=Shard(k + 1, total)))
        for k in range(total)
    ]
    sizes, seconds = [0] * total, [float("inf")] * total
    for _ in range(3):
        for k, shard in enumerate(shards):
            _ = shard.plan
            began = time.perf_counter()
            sizes[k] = shard.count()
            seconds[k] = min(seconds[k], time.perf_counter() - began)
    return sizes, seconds


def large_runs() -> None:
    table("what", "measured", "ratio", "target")
    for name, ine in (("n = 400, d = 4", generic(400, 4, 100)), ("Catalan, d = 8", catalan(8))):
        whole = zerove("count", ine)()
        row(
            f"`count`, {name}",
            f"{int(whole.printed):,} vertices in {whole}, {whole.megabytes:.0f} MB",
            "",
            "",
        )
        sizes, seconds = shard_sizes(ine, 64)
        agree(whole.printed, Run(0, printed=str(sum(sizes))))
        judge(
            "Largest of 64 shards against the mean, vertices",
            f"{max(sizes):,}",
            max(sizes) * 64 / sum(sizes),
            most=1.2,
        )
        judge(
            "The same, search time",
            f"{max(seconds):.2f} s",
            max(seconds) * 64 / sum(seconds),
            most=1.2,
        )

    ine = generic(550, 4, 100)
    threads = zerove("count", ine)()
    with cluster() as address:
        dask = zerove("count", ine, "--scheduler", address)()
    agree(threads.printed, dask)
    what = f"Dask against threads, `count` of {int(threads.printed):,}"
    judge(what, f"{dask} and {threads}", dask.seconds / threads.seconds, most=1.25)


def networks() -> None:
    table(
        "network", "regions", "vertices", "zerove", "MB", "`linprog`", "its regions", "ratio ≥ 10"
    )
    for widths in ([2, 32, 32, 32, 1], [3, 16, 16, 16, 1]):
        rng, tensors = np.random.default_rng(0), {}
        for k, (inputs, size) in enumerate(pairwise(widths)):
            tensors[f"{k}.weight"] = rng.normal(0, (2 / inputs) ** 0.5, (size, inputs)).astype("f4")
            tensors[f"{k}.bias"] = rng.normal(0, 0.3, size).astype("f4")
        np.savez("model.npz", **tensors)
        command = ["relu", "model.npz", "--box", "-1:1", "-o", "out.ext"]
        ours, theirs = medians(
            [zerove(*command), peer("linprog_regions", "model.npz", limit=6 * LIMIT)], 3
        )
        summary = subprocess.run([BIN / "zerove", *command], capture_output=True, text=True).stderr
        *_, regions, _, vertices, _ = summary.split()
        theirs_regions = "" if theirs.timed_out else f"{int(theirs.printed):,}"
        row(
            " → ".join(map(str, widths)),
            regions,
            vertices,
            ours,
            f"{ours.megabytes:.0f}",
            theirs,
            theirs_regions,
            ratio(theirs, ours, 10),
        )


SECTIONS = {
    "numpy": against_numpy,
    "array": array,
    "exact": against_exact_tools,
    "degenerate": degenerate,
    "scaling": scaling,
    "large": large_runs,
    "relu": networks,
}


def main(names: list[str]) -> None:
    if unknown := set(names) - set(SECTIONS):
        raise SystemExit(f"no section {', '.join(unknown)}; choose from {', '.join(SECTIONS)}")
    packages = ["numpy", "scipy", "python-flint", "passagemath-polyhedra", "distributed"]
    print(
        f"{os.cpu_count()} cores, {_kernel.vector_paths()[0]}, Python {platform.python_version()},"
    )
    print(", ".join(f"{package} {version(package)}" for package in packages))
    # In the checkout, because /tmp may be memory and not a disk.
    with tempfile.TemporaryDirectory(dir=TOY.parent.parent / "build") as folder, chdir(folder):
        for name in names or SECTIONS:
            SECTIONS[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
