"""Tells the kind of a file from its first bytes. Its name is not used, since a pipe has none."""

import io
import re
import shlex
from enum import Enum
from itertools import islice

from . import equations, limits, porta, tables, text, whole_lines

# Normaliz starts its input with amb_space, and reports the embedding dimension in its .out. Its
# other files start with the numbers of rows and of columns, each on a line of its own.
_AMBIENT_SPACE = re.compile(r"(?:^|\*/)\s*amb_space\b")
_REPORT_OF_NORMALIZ = re.compile(r"\s*embedding dimension =")
_TWO_SIZES = re.compile(r"\s*[0-9]+\s*\n\s*([0-9]+)\s*\n((?:[ \t]*+-?[0-9/]++){2,}+)[ \t]*(?:\n|$)")


class Kind(Enum):
    """Each value completes the words "this is" in a message."""

    TABLE = "a table"
    NPY = "a NumPy array"
    NPZ = "a NumPy archive"
    EQUATIONS = "a list of equations"
    WORKBOOK = "a workbook or a zip archive; save the table in it as CSV"
    PORTA = "a file of PORTA or PANDA"
    PANDA = "a file of PANDA"  # It may also be a table with a title such as "Vertices".
    NORMALIZ = "an input file of Normaliz"
    OF_NORMALIZ = (
        "a file of Normaliz, which puts a constant or a vertex's denominator last, where zerove has"
        " it first; for zerove convert, save one matrix as an input file that starts with amb_space"
        " and gives its type"
    )
    SPARSE = "a Matrix Market file; load it with scipy.io.mmread, and save it as a dense .npy"
    MATRIX = "an .ine or .ext already"
    UNKNOWN = "of no known kind"


# The value of each of these kinds says how to get a file that zerove reads.
UNREAD = (Kind.WORKBOOK, Kind.OF_NORMALIZ, Kind.SPARSE)
# Each of these kinds may hold either constraints or points.
OF_OTHER_PROGRAMS = (Kind.PORTA, Kind.PANDA, Kind.NORMALIZ)


def kind_of(source: text.Source) -> Kind:
    if source.start.startswith(text.NPY):
        return Kind.NPY
    if not source.is_text:
        return Kind.NPZ if b".npy" in source.start[:1024] else Kind.WORKBOOK
    start = text.Source(io.BytesIO(source.start), source.name, limits.BYTES)
    lines = [line for _, line in islice(whole_lines.uncommented(start), tables.MOST_TITLES)]
    if any(line.strip().lower() == "begin" for line in lines):
        return Kind.MATRIX
    if source.start.startswith(b"%%MatrixMarket"):
        return Kind.SPARSE
    if any(map(_AMBIENT_SPACE.search, lines)) or _opens_a_long_comment(lines):
        return Kind.NORMALIZ
    sizes = _TWO_SIZES.match("\n".join(lines[:3]))
    has_sizes = sizes and sizes[1] == str(len(sizes[2].split()))
    if has_sizes or any(map(_REPORT_OF_NORMALIZ.match, lines)):
        return Kind.OF_NORMALIZ
    if porta.is_of_porta(lines):
        return Kind.PORTA
    if porta.may_be_of_panda(lines):
        return Kind.PANDA
    # The majority decides, because a table's title may hold "=", and because the last of these
    # lines may be an equation that was cut off and so looks like a row of numbers.
    rows = sum(tables.delimiter_of(line) is not None for line in lines)
    if sum(map(equations.has_relation, lines)) > rows:
        return Kind.EQUATIONS
    return Kind.TABLE if rows else Kind.UNKNOWN


def _opens_a_long_comment(lines: list[str]) -> bool:
    """Says whether all these lines are within a comment of Normaliz."""
    return bool(lines) and lines[0].lstrip().startswith("/*") and "*/" not in "".join(lines)


def argument(name: str) -> str:
    """Returns a file's name as it would be typed in a command."""
    return {"<stdin>": "-", "<stream>": "FILE"}.get(name) or shlex.quote(name)


def advice(source: text.Source, refusal: str, wants_points: bool = False) -> str:
    """Takes the refusal of a file that is no .ine or .ext, and adds how to convert that file."""
    kind, command = kind_of(source), f"zerove convert {argument(source.name)}"
    if kind in (Kind.NPZ, Kind.EQUATIONS):
        wanted = "a list of points; for its hyperplanes," if wants_points else "an .ine;"
        return f"{source.name}:1: this is {kind.value}, not {wanted} run: {command}"
    if kind in OF_OTHER_PROGRAMS:
        return f"{source.name}:1: this is {kind.value}, not an .ine or .ext; run: {command}"
    if kind is Kind.WORKBOOK:
        return f"{source.name}:1: this is {kind.value}, and read that with zerove convert"
    if kind in UNREAD:
        return f"{source.name}:1: this is {kind.value}"
    if kind in (Kind.NPY, Kind.TABLE) and wants_points:
        return f"{refusal}; for {kind.value}, run: {command} --form points"
    if kind in (Kind.NPY, Kind.TABLE):
        return f"{refusal}; for {kind.value} (ine, Ab, scipy or points), run: {command} --form FORM"
    return refusal
