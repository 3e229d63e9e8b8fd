"""Runs Normaliz, and reads its output. Nothing here comes from zerove."""

import re
import subprocess
from pathlib import Path

from support import tool


def output(text, goal):
    Path("normaliz.in").write_text(f"{text}\n{goal}\n")
    subprocess.run([tool("normaliz"), "-x=1", "normaliz"], check=True)
    return Path("normaliz.out").read_text()


def matrix(report, title):
    """The rows below a title such as "3 equations:". There are none if the title is missing."""
    found = re.search(rf"^\d+ (?:{title}):\n((?:.+\n)*)", report, re.MULTILINE)
    return [[*map(int, line.split())] for line in found[1].splitlines()] if found else []
