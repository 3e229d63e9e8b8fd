"""Runs the benchmarks' processes one at a time, and gives each job's median or least time.

A job of under a second is timed after its imports, so that the start of Python decides no ratio.
"""

import os
import signal
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

BIN = Path(sys.executable).parent
RELEASE = BIN.parent / "release/bin"  # `make bench` installs the last release there.
LIMIT = float(os.environ.get("LIMIT", 30))  # A peer may take this many seconds.
# These options write exact text to nowhere, for where the speed of the disk would hide ours.
DISCARD = ("-q", "--format", "csv", "-o", "/dev/null")

# A child inherits its parent's peak memory, so a bare interpreter starts and times each run.
_TIMER = """
import os, sys, time
began = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)
print("", time.perf_counter() - began, usage.ru_maxrss, status, file=sys.stderr)
"""


@dataclass
class Run:
    seconds: float
    megabytes: float = 0.0
    printed: str = ""
    timed_out: bool = False

    def __str__(self) -> str:
        return f"> {self.seconds:g} s" if self.timed_out else f"{self.seconds:.3g} s"


Job = Callable[[], Run]


def run(*command: object, limit: float | None = None, slow_reader: bool = False) -> Run:
    """Times a whole process. With `slow_reader`, its output is read at about 200 MB/s."""
    for companion in ("out.ecd", "out.ead"):  # zerove writes no out.ext beside a stale one.
        Path(companion).unlink(missing_ok=True)
    # Some machines pin OpenBLAS to an old kernel, which would be unfair to NumPy.
    env = {name: value for name, value in os.environ.items() if not name.startswith("OPENBLAS_")}
    arguments = [sys.executable, "-P", "-S", "-c", _TIMER, *map(str, command)]
    pipe = subprocess.PIPE
    with subprocess.Popen(arguments, stdout=pipe, stderr=pipe, env=env, process_group=0) as process:
        try:
            while slow_reader and process.stdout and process.stdout.read(1 << 20):
                time.sleep(0.005)
            printed, errors = process.communicate(timeout=limit)
        except BaseException as error:
            os.killpg(process.pid, signal.SIGKILL)
            if isinstance(error, subprocess.TimeoutExpired):
                return Run(error.timeout, timed_out=True)
            raise
    *_, seconds, peak, status = errors.split()
    if int(status):
        raise SystemExit(f"{' '.join(map(str, command))} failed:\n{errors.decode()}")
    unit = 1 if sys.platform == "darwin" else 1024
    return Run(float(seconds), int(peak) * unit / 1e6, printed.decode().strip())


def zerove(*arguments: object, slow_reader: bool = False, venv: Path = BIN) -> Job:
    """Times the command as a whole process. This is for jobs of a second or more."""

    def job() -> Run:
        for name in {"out.ext", "out.ine", "out.npy"}.intersection(arguments):
            Path(name).unlink(missing_ok=True)  # No run should pay for deleting the last one's.
        return run(venv / "zerove", *arguments, slow_reader=slow_reader)

    return job


def after_imports(*arguments: object, venv: Path = BIN) -> Job:
    """Times the command in a process that has already imported all that it needs."""

    def job() -> Run:
        result = run(venv / "python", Path(__file__).with_name("after_imports.py"), *arguments)
        *printed, seconds = result.printed.splitlines()
        return Run(float(seconds), result.megabytes, printed[-1] if printed else "")

    return job


def peer(
    name: str, *arguments: object, limit: float = LIMIT, venv: Path = BIN, script: str = "peers.py"
) -> Job:
    """A peer times itself, without its imports and its reading of the input."""

    def job() -> Run:
        result = run(
            venv / "python", Path(__file__).with_name(script), name, *arguments, limit=limit
        )
        if not result.timed_out:
            result.printed, seconds = result.printed.split()[-2:]  # HiGHS may print more.
            result.seconds = float(seconds)
        return result

    return job


def medians(jobs: Sequence[Job], rounds: int = 5, seconds: float = 40) -> list[Run]:
    """Returns each job's median time."""
    return _in_turns(jobs, rounds, seconds, statistics.median)


def fastest(jobs: Sequence[Job], rounds: int, seconds: float) -> list[Run]:
    """Returns each job's least time. This is for comparing zerove with itself.

    Other users of a machine can only slow a run down. So the least time shows a difference of a
    few percent that their noise would hide in the median.
    """
    return _in_turns(jobs, rounds, seconds, min)


def _in_turns(
    jobs: Sequence[Job], rounds: int, seconds: float, summary: Callable[[list[float]], float]
) -> list[Run]:
    """The jobs take turns, so that a busy moment hits all. A job stops after `seconds` in all."""
    runs: list[list[Run]] = [[] for _ in jobs]
    for _ in range(rounds):
        for job, done in zip(jobs, runs):
            if sum(r.seconds for r in done) < seconds and not any(r.timed_out for r in done):
                done.append(job())
    return [
        Run(
            summary([r.seconds for r in done]),
            max(r.megabytes for r in done),
            done[0].printed,
            done[0].timed_out,
        )
        for done in runs
    ]


def to_file(ine: str, *options: object, timer: Callable[..., Job] = after_imports) -> Job:
    return timer("enumerate", ine, "-o", "out.ext", "-q", *options)


def copy(*options: str) -> Run:
    """Copies the last output through a buffer. No writer of that file can be much faster."""
    result = run("dd", "if=out.ext", "of=copy.ext", "bs=1048576", *options)
    os.unlink("copy.ext")
    return result
