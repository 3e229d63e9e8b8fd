"""Tells from its start what kind of file this is. Its name is not asked: a pipe has none."""

from __future__ import annotations

import io
import shlex
from enum import Enum
from itertools import islice

from . import equations, limits, tables, text, typed


class Kind(Enum):
    TABLE = "a table"
    NPY = "a NumPy array"
    NPZ = "a NumPy archive"
    EQUATIONS = "a list of equations"
    WORKBOOK = "a workbook or a zip archive; save the table in it as CSV"
    MATRIX = "an .ine or .ext already"
    UNKNOWN = "of no known kind"


def kind_of(source: text.Source) -> Kind:
    if source.start.startswith(text.NPY):
        return Kind.NPY
    if not source.is_text:
        return Kind.NPZ if b".npy" in source.start[:1024] else Kind.WORKBOOK
    start = text.Source(io.BytesIO(source.start), source.name, limits.BYTES)
    lines = [line for _, line in islice(typed.lines(start), tables.MOST_TITLES)]
    if any(line.strip().lower() == "begin" for line in lines):
        return Kind.MATRIX
    # A title may hold "=", and where the start is cut off, an equation may look like a row.
    rows = sum(tables.delimiter_of(line) is not None for line in lines)
    if sum(map(equations.has_relation, lines)) > rows:
        return Kind.EQUATIONS
    return Kind.TABLE if rows else Kind.UNKNOWN


def argument(name: str) -> str:
    """A file's name, as it is typed in a command."""
    return {"<stdin>": "-", "<stream>": "FILE"}.get(name) or shlex.quote(name)


def advice(source: text.Source, refusal: str, wants_points: bool = False) -> str:
    """Adds the command that reads a file, to the message that it is no .ine or .ext."""
    kind, command = kind_of(source), f"zerove convert {argument(source.name)}"
    if kind in (Kind.NPZ, Kind.EQUATIONS):
        wanted = "a list of points; for its hyperplanes," if wants_points else "an .ine;"
        return f"{source.name}:1: this is {kind.value}, not {wanted} run: {command}"
    if kind is Kind.WORKBOOK:
        return f"{source.name}:1: this is {kind.value}, and read that with zerove convert"
    if kind in (Kind.NPY, Kind.TABLE) and wants_points:
        return f"{refusal}; for {kind.value}, run: {command} --form points"
    if kind in (Kind.NPY, Kind.TABLE):
        return f"{refusal}; for {kind.value} (ine, Ab, scipy or points), run: {command} --form FORM"
    return refusal
