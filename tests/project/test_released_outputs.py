"""Commands give the bytes and the exit codes that they gave in the release that brought them.

To add a case, name it in stored/outputs/commands.txt, and run this file with the Python that has
that release. It records only the cases that have no output yet.
"""

import os
import subprocess
import tempfile
from pathlib import Path

import pytest

from support import BIN, EXAMPLES, ROOT

STORED = ROOT / "tests/stored/outputs"
COMMANDS = dict(line.split(": ", 1) for line in (STORED / "commands.txt").read_text().splitlines())


def output(command, folder):
    Path(folder, "examples").symlink_to(EXAMPLES)
    env = os.environ | {"PATH": f"{BIN}:{os.environ['PATH']}"}
    done = subprocess.run(
        ["bash", "-o", "pipefail", "-c", command], stdout=subprocess.PIPE, cwd=folder, env=env
    )
    return done.stdout + b"exit code %d\n" % done.returncode


@pytest.mark.slow
@pytest.mark.parametrize("name", COMMANDS)
def test_the_output_is_unchanged(name):
    assert output(COMMANDS[name], ".") == (STORED / f"{name}.out").read_bytes()


if __name__ == "__main__":
    for name, command in COMMANDS.items():
        if not (path := STORED / f"{name}.out").exists():
            with tempfile.TemporaryDirectory() as folder:
                path.write_bytes(output(command, folder))
