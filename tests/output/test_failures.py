"""Outputs of every kind, and what is left behind when a run fails."""

import os
import pstats
import resource
import select
import signal
import stat
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import zerove as library
from support import (
    TOY,
    TOY_VERTICES,
    ZEROVE,
    ext_points,
    files,
    generated,
    refused,
    running,
    wait_for,
    with_plugin,
    without,
    write_ine,
    zerove,
)
from zerove._geometry import families
from zerove._support import child


def limited(kind, most):
    return lambda: resource.setrlimit(kind, (most, most))


def test_bad_input_is_one_line_and_harms_nothing():
    Path("out.ext").write_text("precious")
    name = "[red]\x1b[2J\n.ine"
    Path(name).write_text("begin\n1 2 real\n1 [b]\x1b]0;x\x07\nend\n")
    line = refused("enumerate", name, "-o", "out.ext")
    assert line.isprintable() and "[red]\\x1b[2J\\n.ine:3: '[b]" in line
    assert Path("out.ext").read_text() == "precious"
    assert "No such file" in refused("enumerate", "nothing.ine")
    assert "directory" in refused("enumerate", ".")


def test_the_input_is_never_overwritten():
    Path("a.ine").write_text(text := TOY.read_text())
    os.symlink("a.ine", "soft.ine")
    for name in ("hard.ine", "b.partial", "c.ecd"):
        os.link("a.ine", name)
    for target in ("a.ine", "./a.ine", "soft.ine", "hard.ine", "b", "c.ext"):
        assert "overwrite the input" in refused("enumerate", "a.ine", "--incidence", "-o", target)
    with open("a.ine") as source, open("a.ine", "a") as sink:
        assert "overwrite the input" in refused("enumerate", "-", "-o", "a.ine", stdin=source)
        assert "overwrite the input" in refused("enumerate", "a.ine", stdout=sink)
    assert Path("a.ine").read_text() == text


def test_devices_and_pipes():
    zerove("enumerate", TOY, "-o", "/dev/null")
    assert stat.S_ISCHR(os.stat("/dev/null").st_mode)
    Path("log").write_text("before\n")
    with open("log", "a") as log:
        zerove("enumerate", TOY, "-o", "/dev/stdout", stdout=log)
    assert Path("log").read_text() == "before\n" + zerove("enumerate", TOY).stdout
    os.mkfifo("pipe")
    with running(ZEROVE, "enumerate", TOY, "-o", "pipe") as process:
        assert ext_points(Path("pipe").read_text()) == TOY_VERTICES
        assert process.wait(60) == 0
    assert Path("pipe").is_fifo()


def test_an_existing_file_keeps_its_link_and_mode():
    Path("real.ext").touch(0o600)
    os.symlink("real.ext", "link.ext")
    zerove("enumerate", TOY, "-o", "link.ext")
    assert ext_points(Path("real.ext").read_text()) == TOY_VERTICES
    assert Path("link.ext").is_symlink() and stat.S_IMODE(os.stat("real.ext").st_mode) == 0o600


def test_an_unwritable_output_is_found_before_the_search():
    endless = generated("cube", "-d", 60)
    assert "no folder" in refused("enumerate", endless, "--sort", "-o", "missing/out.ext")
    assert "folder" in refused("enumerate", endless, "--sort", "-o", ".")
    Path("locked").mkdir(0o555)
    target = (
        "/proc/out.ext" if os.geteuid() == 0 else "locked/out.ext"
    )  # root may write anywhere else
    assert target in refused("enumerate", endless, "--sort", "-o", target, code=3)


@pytest.mark.parametrize("command", ["count", "enumerate"])
def test_a_closed_standard_output(command):
    assert "Bad file descriptor" in refused(command, TOY, code=3, preexec_fn=lambda: os.close(1))


@pytest.mark.under_a_limit
def test_a_full_disk():
    ine = generated("random", "-d", 3, "-n", 100)
    Path("out.ext").write_text("precious")
    full = limited(resource.RLIMIT_FSIZE, 100_000)
    assert "out.ext" in refused("enumerate", ine, "-o", "out.ext", code=3, preexec_fn=full)
    assert files() == ["out.ext", ine] and Path("out.ext").read_text() == "precious"
    if sys.platform == "linux":
        assert "No space left" in refused("enumerate", ine, "-o", "/dev/full", code=3)
        with open("/dev/full", "w") as sink:
            assert "No space left" in refused("count", ine, code=3, stdout=sink)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces this limit")
@pytest.mark.under_a_limit
@pytest.mark.parametrize("where", ["python", "kernel", "gmp"])
def test_exhausted_memory(where):
    if where == "python":
        command = [generated("random", "-d", 20, "-n", 60), "--sort"]
    elif where == "kernel":
        command = [
            write_ine([[0] * k + [1] + [0] * (500 - k) for k in range(1, 501)] + [[1] * 501])
        ]
    else:  # the first pivot makes every entry as long as its own
        command = [write_ine([[1, 1, "1e99999"]] + [[k, 1, 1] for k in range(20_000)])]
    small = limited(resource.RLIMIT_AS, 200 * 2**20)
    assert "out of memory" in refused(
        "enumerate", *command, "-o", "out.ext", code=3, preexec_fn=small
    )
    assert not list(Path().glob("out.*"))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("options", [["--feasible"], ["--algo", "af"], ["--algo", "cdd"]])
def test_signals(number, options):
    ine = write_ine([(50, *row[1:]) for row in families.random(12, 400, 0)])
    Path("out.ext").write_text("precious")
    with running(ZEROVE, "enumerate", ine, "-o", "out.ext", *options) as process:
        wait_for(Path("out.ext.partial").exists, process)
        time.sleep(0.3)  # This lets the search begin, though the test holds at any moment.
        process.send_signal(number)
        assert process.wait(60) == 130
        assert [line for line in process.stderr if "warning" not in line] == [
            "zerove: interrupted\n"
        ]
    assert Path("out.ext").read_text() == "precious"


def test_the_kernel_releases_the_gil_and_answers_ctrl_c():
    program = """
import os, signal, threading, zerove
from zerove._geometry.families import random
# Even the root of this takes minutes.
arrangement = zerove.Arrangement([[x**1000 + 1 for x in row] for row in random(60, 120, 0)])
signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's background job ignores it.
threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    zerove.count(arrangement)
except KeyboardInterrupt:
    print("stopped")"""
    assert subprocess.check_output([sys.executable, "-c", program], timeout=60) == b"stopped\n"


@pytest.mark.parametrize(
    ("module", "extra", "package", "command"),
    [
        ("cdd", "cdd", "pycddlib", ["enumerate", TOY, "--algo", "cdd"]),
        ("matplotlib", "plot", "matplotlib", ["plot", TOY, "-o", "toy.png"]),
        (
            "distributed",
            "cluster",
            "dask[distributed]",
            ["count", TOY, "--scheduler", "127.0.0.1:1"],
        ),
        ("onnx", "relu", "safetensors", ["relu", "model.onnx"]),
    ],
)
def test_a_missing_extra_gives_its_install_command(module, extra, package, command):
    """An editable install is told the extra's packages, and any other install the extra."""
    _, arguments = refused(*command, env=without(module)).split("pip install ")
    assert f"'{package}" in arguments or f"[{extra}]" in arguments


def test_an_extra_that_does_not_fit_is_not_called_missing():
    env = without("matplotlib")
    Path("blocked/matplotlib.py").write_text("raise ImportError('x.so: failed to map segment')")
    assert "out of memory" in refused("plot", TOY, "-o", "toy.png", code=3, env=env)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces this limit")
@pytest.mark.under_a_limit
@pytest.mark.parametrize(
    "command",
    [["verify", TOY, "toy.ext"], ["enumerate", TOY, "--feasible", "--check"], ["regions", TOY]],
    ids=lambda command: command[0],
)
def test_under_any_limit_on_memory_a_run_succeeds_or_gives_exit_code_3(command):
    """These commands do not import NumPy, which can end a process in its own way."""
    zerove("enumerate", TOY, "-o", "toy.ext")
    codes = set()
    for megabytes in (20, 30, 40, 60, 110, 160):
        small = limited(resource.RLIMIT_AS, megabytes << 20)
        done = subprocess.run([ZEROVE, *command], capture_output=True, preexec_fn=small, timeout=60)
        assert b"Traceback" not in done.stderr, megabytes
        codes.add(done.returncode)
    assert codes == {0, 3}


@pytest.mark.parametrize(
    ("statement", "command", "said"),
    [
        ("{}['key']", ["count", "--algo"], "unexpected KeyError: 'key'"),
        ("raise EOFError('cut')", ["count", "--algo"], "unexpected EOFError: cut"),
        ("exit(1)", ["count", "--algo"], "unexpected SystemExit: 1"),
        ("raise ValueError('odd', lambda: 0)", ["compare", "--algos"], "ValueError: ('odd'"),
    ],
)
def test_an_unexpected_failure_is_one_line(statement, command, said):
    env = with_plugin("bad", f"def vertices(*_):\n    {statement}")
    assert said in refused(*command, "bad", TOY, code=3, env=env)
    env["ZEROVE_TRACEBACK"] = "1"
    assert "Traceback" in zerove(*command, "bad", TOY, code=3, env=env).stderr


def test_help_into_a_closed_pipe_is_no_failure():
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "w") as pipe:
        assert zerove("--help", stdout=pipe).stderr == ""


def test_a_helper_that_holds_the_gil_dies_with_its_parent():
    source = """import os
def vertices(*_):
    print(os.getpid(), flush=True)
    sum(range(10**15))"""
    env = os.environ | with_plugin("stuck", source)
    with running(ZEROVE, "compare", TOY, "--algos", "stuck", env=env) as process:
        helper = int(process.stderr.readline())
        process.kill()
        # The pipe ends when the last process that holds it does.
        if not select.select([process.stderr], [], [], 60)[0]:
            os.kill(helper, signal.SIGKILL)
            pytest.fail("the helper ran on")
        assert process.stderr.read() == ""


def plant_modules():
    """Fills the working folder with modules that a starting Python is likely to import."""
    for name in ("signal", "pickle", "subprocess", "fractions", "cdd", "zerove", "sitecustomize"):
        Path(f"{name}.py").write_text("open('was run', 'w').close()\nraise SystemExit(7)")


@pytest.mark.parametrize(
    "command",
    [
        ["verify", TOY, "toy.ext"],
        ["enumerate", TOY, "--check"],
        ["count", TOY, "--algo", "cdd"],
        ["compare", TOY, "--algos", "af"],
    ],
    ids=lambda command: command[0],
)
def test_no_process_imports_from_the_working_folder(command):
    zerove("enumerate", TOY, "-o", "toy.ext")
    plant_modules()
    zerove(*command)
    assert not Path("was run").exists()


def test_a_helper_does_not_follow_an_interactive_python_into_another_folder(monkeypatch):
    assert library.count(library.read(TOY), algo="cdd") == 5
    plant_modules()
    monkeypatch.setattr(sys, "path", ["", *sys.path])
    assert library.count(library.read(TOY), algo="cdd") == 5
    assert not Path("was run").exists()


def test_a_helper_that_dies_is_reported():
    env = with_plugin("mortal", "import os\ndef vertices(*_):\n    os._exit(9)")
    assert "died with status 9" in refused("compare", TOY, "--algos", "mortal", code=3, env=env)


@pytest.mark.parametrize("command", ["count", "enumerate"])
def test_a_plugin_may_import_matplotlib(command):
    source = "import matplotlib.figure, zerove\ndef vertices(a, _):\n    yield zerove.vertices(a)"
    done = zerove(command, TOY, "--algo", "drawn", env=with_plugin("drawn", source))
    assert done.stdout == zerove(command, TOY).stdout


def test_a_profiler_gets_its_output():
    command = [sys.executable, "-m", "cProfile", "-o", "profile", ZEROVE, "count", TOY]
    assert subprocess.check_output(command) == b"5\n"
    assert "choose" in pstats.Stats("profile").get_stats_profile().func_profiles


def test_a_helper_outlives_the_thread_that_started_it():
    numbers = child.stream(range, 20_000)  # more than a pipe holds
    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(next, numbers).result() == 0
    assert list(numbers) == list(range(1, 20_000))


def test_a_run_under_nohup_survives_a_hangup():
    def nohup():
        signal.signal(signal.SIGHUP, signal.SIG_IGN)

    os.mkfifo("input")
    with running(ZEROVE, "count", "input", stdout=subprocess.PIPE, preexec_fn=nohup) as process:
        with open("input", "w") as pipe:  # This returns once the command has set its handlers.
            process.send_signal(signal.SIGHUP)
            pipe.write(TOY.read_text())
        assert (process.wait(60), process.stdout.read()) == (0, "5\n")
