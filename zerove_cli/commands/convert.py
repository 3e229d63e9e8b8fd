"""The command `zerove convert`."""

import click

from zerove._files import save, suffixes
from zerove._geometry import algebraic
from zerove._stored import list_parts
from zerove._support import InputError, report
from zerove_formats import rationalize
from zerove_formats.convert import FORMS, convert
from zerove_formats.numbers import Number

from .. import inputs, options
from ..parameters import INPUT


@options.command(
    "convert",
    "printf '1,3,12\\n2,1.5,10.5\\n' > table.csv",
    "zerove convert table.csv --form Ab -o arr.ine",
    "printf 'x + y = 1\\nx = 2y\\n' | zerove convert - | zerove enumerate -",
)
@click.argument("file", type=INPUT)
@click.option("--form", type=click.Choice(FORMS), help="Say what a row of the table means.")
@options.flag(
    "--transpose",
    help="Take each column of the table, or of the array A, as a hyperplane or a point.",
)
@click.option(
    "--rationalize",
    "tolerance",
    metavar="TOL",
    type=rationalize.tolerance,
    help="Replace each entry by a simple fraction within TOL times its scale, and refuse the file"
    " if there is none. The value 1e-12 suits doubles. FILE may then also be an .ine or an .ext.",
)
@options.flag(
    "--as-written",
    help="Take the floats of an array at their binary values, even if all of them print as short"
    " decimals such as 0.1.",
)
@options.output
@options.quiet
def command(
    file: str,
    form: str | None,
    transpose: bool,
    tolerance: Number | None,
    as_written: bool,
    path: str | None,
) -> None:
    """Turn a table, equations or another tool's file into an .ine.

    FILE may be CSV, TSV, text in columns or a NumPy .npy file. These need --form, because zerove
    guesses neither signs nor columns:

    \b
    form    a row of the table holds
    ine     b, then a, and means b + a.y >= 0
    Ab      a, then b, and means a.y <= b
    scipy   a, then b, and means a.y + b <= 0
    points  a point; the output is then an .ext

    Other files need no form. An .npz with arrays A and b means A.y <= b. It may also hold equations
    and bounds, under the names of SciPy's or MATLAB's linprog. Text may have one equation or
    inequality on each line, such as "2x + 3y = 1". PORTA's .ieq and .poi, PANDA's files and the
    matrices of Normaliz's .in become an .ine or an .ext. Every number stays exact.

    In a table or an equation, a number may also be algebraic, such as sqrt(3)/2 or cos(2*pi/5).
    """
    if list_parts.is_one(file):
        raise InputError(
            f"{file} is one part of a list: join all parts with zerove merge."
            f" If only these rows are meant, delete {file}{list_parts.SUFFIX}"
        )
    with inputs.reading(file) as stream:
        converted = convert(stream, file, form, transpose, tolerance, as_written)
    if expressions := converted.expressions():
        algebraic.AlgebraicRows((tuple(expressions),))  # This refuses any that has no real value.
    for note in converted.notes:
        report.note(f"{file}: {note}")
    suffixes.require(path, ["ext" if converted.is_ext else "ine"])
    save(path, converted.text())
