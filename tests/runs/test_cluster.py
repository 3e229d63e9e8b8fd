"""Runs on a real Dask cluster."""

import filecmp
import socket
import subprocess
from contextlib import ExitStack
from pathlib import Path

import dask
import pytest
from distributed import Client

from support import ROOT, TOY, ZEROVE, generated, refused, running, tool, wait_for, zerove
from support.cluster import Cluster
from support.results import result_of
from zerove import read
from zerove._runs import scheduler
from zerove._support import InputError

pytestmark = pytest.mark.slow

MORTAL = """
import os
from zerove._bridge import TreeSearch
def mortal(*arguments, batches=TreeSearch.batches, **options):
    return os._exit(9) if os.path.exists("doomed") else batches(*arguments, **options)
TreeSearch.batches = mortal
"""
TINY_TASKS = """
from zerove._runs import cluster
from zerove._bridge import tasks
cluster._TASK_BYTES = tasks._BATCH_BYTES = 2000
"""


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


def test_every_tree_runs_on_a_cluster(cluster):
    cluster.worker(TINY_TASKS)
    ine = generated("threshold", "-d", 5)
    for command, *options in [
        ["regions", "--polynomial"],
        ["regions", "--json", "--symmetry"],
        ["regions", "--list", "--limit", 3000, "--box", "-1:1"],
        ["count", "--directions", "--symmetry", "--shard", "1/2"],
        ["enumerate", "--directions"],
        ["enumerate", "--directions", "--orbits"],
        ["flats", "--rank", 3],
        ["flats", "--orbits"],
        ["regions", "--list", "--orbits"],
    ]:
        remote = zerove(command, ine, *options, "--scheduler", cluster.address)
        assert remote.stdout == zerove(command, ine, *options).stdout


def test_a_cluster_finds_the_same_best_region(cluster):
    cluster.worker(TINY_TASKS)
    command = ["regions", ROOT / "tests/stored/best/input.ine", "--best"]
    # The worker has found the best region of all when it searches the shard that lacks it.
    for options in ([], ["--shard", "1/2"]):
        remote = zerove(*command, *options, "--scheduler", cluster.address)
        assert remote.stdout == zerove(*command, *options).stdout


def test_reverse_search_runs_on_a_cluster(cluster):
    cluster.worker(TINY_TASKS)
    stored = ROOT / "tests/stored/polyhedra"
    for command in (
        ["enumerate", stored / "input.ine", "--feasible"],
        ["facets", stored / "input.ext"],
    ):
        remote = zerove(*command, "--scheduler", cluster.address)
        assert remote.stdout == zerove(*command, "--algo", "lex").stdout


def test_tasks_that_run_over_hand_the_rest_back(cluster):
    cluster.worker(TINY_TASKS)
    ine = generated("random", "-n", 30)
    assert (
        zerove("enumerate", ine, "--scheduler", cluster.address).stdout
        == zerove("enumerate", ine).stdout
    )


def test_a_worker_with_another_version_is_refused(cluster):
    cluster.worker("from zerove._runs import cluster\ncluster.__version__ = '0.0.0'")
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


def count_on(address):
    return result_of(read(TOY), scheduler=address).count()


@pytest.mark.filterwarnings("ignore:Dask gave up on a task", "ignore:.*has no workers")
def test_a_task_that_dask_gives_up_is_submitted_again_within_a_bound(monkeypatch):
    with ExitStack() as stack:
        cluster = Cluster(stack, env={"DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES": "0"})
        with running(
            ZEROVE, "count", TOY, "--scheduler", "scheduler.json", stdout=subprocess.PIPE
        ) as process:
            Path("doomed").touch()
            assert cluster.worker(MORTAL).wait(60) == 9
            Path("doomed").unlink()
            last = cluster.worker(MORTAL)
            counted, said = process.communicate(timeout=60)
        assert counted == "5\n" and "submitting it again" in said

        Path("doomed").touch()
        cluster.worker(MORTAL)
        monkeypatch.setattr("zerove._runs.cluster._RESUBMISSIONS", 1)
        with pytest.raises(OSError, match="gave up 2 times"):
            count_on(cluster.address)
        assert last.wait(60) == 9


@pytest.mark.parametrize(
    ("content", "cause"), [(None, "No such file"), ("{", "not JSON"), ("[]", "no address")]
)
def test_a_bad_scheduler_file(content, cause, monkeypatch):
    monkeypatch.setattr(scheduler, "_CONNECT_SECONDS", 0)
    if content:
        Path("s.json").write_text(content)
    with pytest.raises(InputError, match=cause):
        count_on("s.json")


def certificate(name):
    """Self-signed, and so its own authority."""
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1"
    names = f"-subj /CN={name} -keyout {name}.key -out {name}.pem"
    subprocess.run([tool("openssl"), *request.split(), *names.split()], check=True)


def test_tls(monkeypatch):
    certificate("ours")
    certificate("other")
    prefix = "DASK_DISTRIBUTED__COMM__TLS__"
    env = {prefix + "CA_FILE": "ours.pem"}
    for role in ("SCHEDULER", "WORKER", "CLIENT"):
        env |= {f"{prefix}{role}__CERT": "ours.pem", f"{prefix}{role}__KEY": "ours.key"}
    with ExitStack() as stack:
        cluster = Cluster(stack, "--protocol", "tls", env=env)
        cluster.worker()
        assert cluster.address.startswith("tls://127.0.0.1:")
        assert zerove("count", TOY, "--scheduler", "scheduler.json", env=env).stdout == "5\n"

        monkeypatch.setattr(scheduler, "_CONNECT_SECONDS", 1)
        for files, kind, cause in [
            ((None, None, None), InputError, f"set {prefix}CA_FILE and {prefix}CLIENT__CERT"),
            (("ours.pem", "typo.pem", "ours.key"), InputError, "client.cert typo.pem: No such"),
            (("ours.pem", "ours.pem", "other.key"), InputError, "go together"),
            (("other.pem", "ours.pem", "ours.key"), OSError, "not trusted"),
            (("ours.pem", "other.pem", "other.key"), OSError, "hung up"),
        ]:
            keys = [f"distributed.comm.tls.{x}" for x in ("ca-file", "client.cert", "client.key")]
            with dask.config.set(dict(zip(keys, files))), pytest.raises(kind, match=cause):
                count_on(cluster.address)
        with pytest.raises(OSError, match="hung up"):
            count_on(cluster.address.replace("tls", "tcp"))


ANOTHER_VERSION = """
def dask_setup(scheduler):
    scheduler.handlers["identity"] = lambda unknown_argument: None
    scheduler.handlers["versions"] = lambda: {"packages": {"distributed": "2020.1.0"}}
"""


def test_another_version_of_dask_is_named(monkeypatch):
    monkeypatch.setattr(scheduler, "_CONNECT_SECONDS", 2)
    Path("older.py").write_text(ANOTHER_VERSION)
    with (
        ExitStack() as stack,
        pytest.raises(OSError, match=r"scheduler has distributed 2020\.1\.0"),
    ):
        count_on(Cluster(stack, "--preload", "older.py").address)


OLDER_WORKER = """
import os
from zerove._bridge import TreeSearch
TreeSearch.batches = lambda *arguments, **options: os._exit(9)
def dask_setup(worker):
    worker.handlers["versions"] = lambda: {"packages": {"distributed": "2020.1.0"}}
"""


def test_a_worker_of_another_version_is_named_before_it_dies(cluster):
    cluster.worker(OLDER_WORKER)
    with Client(cluster.address, set_as_default=False) as client:
        client.wait_for_workers(1, timeout=60)
    command = (ZEROVE, "count", TOY, "--scheduler", cluster.address)
    with running(*command, stdout=subprocess.PIPE) as process:
        assert "has distributed 2020.1.0" in process.stderr.readline()
        assert "has no workers" in process.stderr.readline()
        cluster.worker()
        assert process.communicate(timeout=60) == ("5\n", "")
