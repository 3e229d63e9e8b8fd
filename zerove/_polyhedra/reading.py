"""Reads a polyhedron from a file, in whichever description the file has."""

from typing import BinaryIO

from zerove_formats.matrix_file import MatrixFile, Representation
from zerove_formats.origins import Origin

from .._bridge import PackedRows
from .._geometry import Generators, Inequalities, hyperplanes_in, read_file
from .._support import InputError, report


def read(
    stream: BinaryIO,
    name: str,
    as_written: bool,
    jobs: int | None,
    job: str = "",
    wanted: Representation | None = None,
    takes_expressions: bool = False,
) -> tuple[Inequalities | Generators, MatrixFile]:
    """Returns the description, and all else that the file says. `job` is the running command.

    Under `takes_expressions`, an .ine may have algebraic numbers.
    """
    packed = PackedRows(jobs, may_scale=False)
    with report.progress(lambda: (len(packed) or "", None), "reading", "rows"):
        file = read_file(stream, name, job, wanted, packed, takes_expressions=takes_expressions)
    if not file.has_points:
        return Inequalities(hyperplanes_in(file, as_written)), file
    if file.has_expressions:
        raise InputError(f"{name}: points must be rational, and these have algebraic numbers")
    rows = packed if file.is_stored else file.rows
    if rows and not any(row[0] for row in rows):
        report.note(f"{name} has no point, so its rays and lines are taken to start at the origin")
    origin = Origin.AS_WRITTEN if as_written else file.origin
    return Generators(rows, file.dimension, file.linearity, origin, name), file


def read_generators(stream: BinaryIO, name: str, as_written: bool, jobs: int | None) -> Generators:
    """Reads a file that must be an .ext."""
    generators, _ = read(stream, name, as_written, jobs, "facets", "V")
    assert isinstance(generators, Generators)
    return generators
