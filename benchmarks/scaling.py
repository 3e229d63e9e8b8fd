"""How a run scales with threads, with its size, with shards and on Dask."""

import json
import os
import subprocess
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from inputs import catalan, generic
from measure import BIN, Run, copy, medians, run, to_file, zerove
from tables import agree, judge, judge_memory, row, table
from zerove import read
from zerove._arrangements import Vertices
from zerove._runs import OutputOptions, RunOptions, Shard


def scaling() -> None:
    table("what", "measured", "ratio", "target")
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
    jobs = [to_file(ine, "-j", threads, timer=zerove) for threads in (1, 2)]
    one, two, disk = medians([*jobs, lambda: copy("conv=fsync")], 3)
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
    judge_memory("Ten times the vertices: memory, to a file", *files)
    judge_memory("Ten times the vertices: memory, into a slow pipe", *pipes)
    _serial_parts()


def _serial_parts() -> None:
    """Shows how much of a job one thread does alone, and so how much more cores could gain."""
    table("job", "processor time", "serial part", "most gain from any number of cores")
    script = Path(__file__).with_name("serial_part.py")
    for name, n, *output in (
        ("`vertex_array`", 200, "array"),
        ("`.ext`", 100, "out.ext"),
        ("npy", 100, "out.npy"),
        ("CSV", 100, "out.csv"),
        ("`.ext` with `--incidence`", 70, "out.ext", "--incidence"),
    ):
        job = BIN / "python", script, generic(n, 4, 100), *output
        times = [tuple(map(float, run(*job).printed.split())) for _ in range(3)]
        serial, whole = min(times)  # Other users of the machine can only add to a time.
        share = serial / whole
        row(f"{name}, n = {n}, d = 4", Run(whole), f"{share:.0%}", f"{1 / share:.1f}×")


@contextmanager
def cluster() -> Iterator[str]:
    """Starts a scheduler, and a worker process for each core, all on 127.0.0.1."""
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
    """Returns each shard's vertices, and the least of three times for its search alone."""
    runs = [RunOptions(shard=Shard(k + 1, total)) for k in range(total)]
    count = OutputOptions(as_list=False)
    shards = [Vertices(read(ine)).choose(run, count) for run in runs]  # Planning is not timed.
    sizes, seconds = [0] * total, [float("inf")] * total
    for _ in range(3):
        for k, shard in enumerate(shards):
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
