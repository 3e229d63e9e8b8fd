"""Versions of the command that can be killed in the middle of a run."""

import json
import sys
from pathlib import Path

from support import running, wait_for

# The command, in small tasks, and stopped for good once it has saved a checkpoint beyond a few.
STALLING = """
import os, time
from zerove._stored import checkpoints
from zerove._bridge import tasks
from zerove_cli.main import main
checkpoints._SECONDS, tasks.TreeSearch.grain, notes = 0.01, lambda *_: 1, []
def stalling(saver, reached, record=checkpoints.Checkpoints.record):
    if len(notes) == int(os.environ["NOTES"]):
        record(saver, reached)
        time.sleep(600)
    notes.append(reached)
checkpoints.Checkpoints.record = stalling
main()
"""


# The command, slowed down so that it passes many checkpoints however fast the machine is.
SLOW = """
import time
from zerove._stored import checkpoints
from zerove._files import outputs as files
from zerove._bridge import tasks
from zerove_cli.main import main
checkpoints._SECONDS, tasks._BATCH_BYTES, write = 0.02, 3000, files.Output.write
def slowly(output, data):
    write(output, data[: len(data) // 2])
    time.sleep(0.02)
    write(output, data[len(data) // 2 :])
files.Output.write = slowly
main()
"""


def kill_midway(*command, notes=2):
    checkpoint = Path(f"{command[command.index('-o') + 1]}.checkpoint")
    before = checkpoint.exists() and checkpoint.read_text()
    with running(
        sys.executable, "-c", STALLING, *command, "-j", 1, env={"NOTES": str(notes)}
    ) as process:
        wait_for(lambda: checkpoint.exists() and checkpoint.read_text() != before, process)


def stored_vertices(name):
    try:
        return json.loads(Path(name + ".checkpoint").read_text())["vertices"]
    except FileNotFoundError:
        return 0
