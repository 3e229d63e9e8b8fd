"""A real Dask scheduler and workers, each a process on 127.0.0.1 without a dashboard."""

import filecmp
import json
import socket
import subprocess
from contextlib import ExitStack
from pathlib import Path

import pytest

from support import BIN, TOY, ZEROVE, generated, refused, running, wait_for, zerove

LOCAL = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]

# While the file "hold" exists, a worker stalls in any task that is well into the tree.
STALLING = """
import os, pathlib, time
from zerove.backends._zero import Search
def stalling(search, style, ranges, jobs, batches=Search.batches):
    while ranges[0][0] > [45] and pathlib.Path("hold").exists():
        pathlib.Path(f"stalled-{os.getpid()}").touch()
        time.sleep(0.01)
    return batches(search, style, ranges, jobs)
Search.batches = stalling
"""
TINY_TASKS = """
from zerove._search import cluster
from zerove.backends import _zero
cluster._TASK_BYTES = _zero._BATCH_BYTES = 2000
"""


class Cluster:
    def __init__(self, stack):
        self._stack = stack
        self.scheduler = self._start("scheduler", "--port", 0, "--scheduler-file", "scheduler.json")
        file = Path("scheduler.json")
        wait_for(lambda: file.exists() and file.read_text().rstrip().endswith("}"), self.scheduler)
        self.address = json.loads(file.read_text())["address"]

    def _start(self, *command):
        return self._stack.enter_context(
            running(BIN / "dask", *command, *LOCAL, stderr=subprocess.DEVNULL)
        )

    def worker(self, preload=STALLING):
        Path("preload.py").write_text(preload)
        return self._start(
            "worker", self.address, "--nthreads", 1, "--no-nanny", "--preload", "preload.py"
        )


@pytest.fixture
def cluster():
    with ExitStack() as stack:
        yield Cluster(stack)


def test_a_lost_worker_loses_nothing_and_a_killed_run_resumes(cluster):
    ine = generated("random", "-d", 4, "-n", 70)
    zerove("enumerate", ine, "-o", "local.ext")
    command = ["enumerate", ine, "--scheduler", cluster.address, "--resume", "-o"]
    doomed = cluster.worker()
    Path("hold").touch()
    with running(ZEROVE, *command, "lost.ext") as process:
        wait_for(Path(f"stalled-{doomed.pid}").exists, process)
        cluster.worker()
        doomed.kill()
        Path("hold").unlink()
        assert process.wait(120) == 0, process.stderr.read()
    assert filecmp.cmp("lost.ext", "local.ext", shallow=False)

    Path("hold").touch()
    with running(ZEROVE, *command, "resumed.ext") as process:
        wait_for(Path("resumed.ext.checkpoint").exists, process)
    Path("hold").unlink()
    assert "from the checkpoint" in zerove(*command, "resumed.ext").stderr
    assert filecmp.cmp("resumed.ext", "local.ext", shallow=False)
    for options in ([], ["--shard", "2/50"]):
        assert (
            zerove("count", ine, "--scheduler", cluster.address, *options).stdout
            == zerove("count", ine, *options).stdout
        )


def test_tasks_that_run_over_hand_the_rest_back(cluster):
    cluster.worker(TINY_TASKS)
    ine = generated("random", "-n", 30)
    assert (
        zerove("enumerate", ine, "--scheduler", cluster.address).stdout
        == zerove("enumerate", ine).stdout
    )


def test_a_worker_with_another_version_is_refused(cluster):
    cluster.worker("from zerove._search import cluster\ncluster.__version__ = '0.0.0'")
    done = zerove("count", TOY, "--scheduler", cluster.address, code=3)
    assert "a worker has zerove 0.0.0" in done.stderr.splitlines()[-1]


def test_a_lost_scheduler_is_one_line(cluster):
    with running(ZEROVE, "count", TOY, "--scheduler", cluster.address) as process:
        assert "no workers" in process.stderr.readline()
        cluster.scheduler.kill()
        assert process.wait(120) == 3
        assert (
            process.stderr.read()
            == f"zerove: error: lost the Dask scheduler at {cluster.address}\n"
        )


def test_an_unreachable_scheduler():
    with socket.socket() as ours:  # bound and not listening, so nobody else can be there
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        assert "cannot reach" in refused("count", TOY, "--scheduler", address, code=3)
