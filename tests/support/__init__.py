"""Runs the installed command, and reads what it writes without zerove's help."""

import os
import pty
import re
import select
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
TOY = EXAMPLES / "toy.ine"
TOY_ROWS = [[4, -1, -3], [5, -5, -1], [2, -3, -2], [1, 1, 3], [Fraction(-1, 2), 2, -1]]
TOY_VERTICES = sorted(
    tuple(map(Fraction, pair.split()))
    for pair in ["11/14 15/14", "-2/7 10/7", "8/7 -5/7", "3/7 5/14", "1/14 -5/14"]
)
BIN = Path(sys.executable).parent
ZEROVE = BIN / "zerove"


def tool(name):
    """A missing tool fails the test: `make test` installs them all."""
    path = shutil.which(name, path=f"{os.environ['PATH']}:/usr/lib/cdd-tools")
    assert path, f"{name} is not installed; run make test"
    return path


def zerove(*arguments, code=0, text=True, env=None, **options):
    options.setdefault("stdout", subprocess.PIPE)
    done = subprocess.run(
        [ZEROVE, *map(str, arguments)],
        stderr=subprocess.PIPE,
        text=text,
        env=os.environ | (env or {}),
        timeout=300,
        **options,
    )
    assert done.returncode == code, done.stderr
    return done


def in_process(*arguments):
    """Runs the command quietly, without the cost of a new process. A refusal is raised."""
    from zerove_cli.group import zerove as group

    group([*map(str, arguments), "-q"], standalone_mode=False)


def refused(*arguments, code=2, **options):
    """The one line of a failure."""
    [line] = zerove(*arguments, code=code, **options).stderr.splitlines()
    assert line.startswith("zerove: "), line
    return line


@contextmanager
def running(*command, **options):
    options = {"stderr": subprocess.PIPE, "text": True} | options
    with subprocess.Popen(list(map(str, command)), **options) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_for(condition, process=None):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        assert process is None or process.poll() is None or condition(), "it ended too soon"
        time.sleep(0.002)


def interrupt_once_shown(pattern, *arguments):
    """Runs zerove on a terminal, and presses Ctrl-C once its progress bar shows the pattern."""
    screen, device = pty.openpty()
    shown = bytearray()

    def is_shown():
        if select.select([screen], [], [], 0)[0]:
            shown.extend(os.read(screen, 4096))
        return re.search(pattern, shown)

    env = os.environ | {"TERM": "xterm", "COLUMNS": "120"}
    with running(ZEROVE, *arguments, stderr=device, env=env) as process:
        wait_for(is_shown, process)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
    os.close(screen)
    os.close(device)


def generated(family, *options):
    name = "-".join([family, *map(str, options)]).replace("--", "-") + ".ine"
    zerove("generate", family, *options, "-o", name)
    return name


def write_ine(rows, name="input.ine", before=""):
    body = "".join(" ".join(map(str, row)) + "\n" for row in rows)
    size = f"{len(rows)} {len(rows[0])} rational"
    Path(name).write_text(f"H-representation\n{before}\nbegin\n{size}\n{body}end\n")
    return name


def ext_rows(text):
    lines = [line.split() for line in text.splitlines()]
    size, *rows = lines[lines.index(["begin"]) + 1 : lines.index(["end"])]
    assert size[0] in (str(len(rows)), "*****")
    assert all(len(row) == int(size[1]) for row in rows)
    return rows


def ext_points(text, first="1"):
    return sorted(tuple(map(Fraction, row[1:])) for row in ext_rows(text) if row[0] == first)


def files():
    return sorted(path.name for path in Path().iterdir())


def without(module):
    """An environment in which `module` cannot be imported."""
    Path("blocked").mkdir(exist_ok=True)
    Path("blocked", module + ".py").write_text(f"raise ImportError('no {module}')")
    return {"PYTHONPATH": str(Path("blocked").resolve())}


def with_plugin(name, source, module="plugin"):
    """An environment in which a package offers the function `vertices` of `source` as a backend."""
    info = Path("site", "plugin-1.0.dist-info")
    info.mkdir(parents=True, exist_ok=True)
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: plugin\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text(f"[zerove.backends]\n{name} = {module}:vertices\n")
    Path("site", module + ".py").write_text(source)
    return {"PYTHONPATH": str(Path("site").resolve())}
