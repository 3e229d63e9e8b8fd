"""Converts a table, an array, typed equations or another program's file to an .ine or an .ext."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Context
from typing import Any, BinaryIO

from . import headers, limits, matrix, normaliz, numbers, origins, porta, rationalize
from .algebraic import Expression
from .equations import Equations
from .errors import FormatError, NoBegin, quoted
from .kinds import OF_OTHER_PROGRAMS, UNREAD, Kind, kind_of
from .numbers import Number
from .options import note_on_skipped, with_nonnegativity
from .tables import Table
from .text import Source

# How each --form turns a row of a table into a row of the output. In an .ine, the row (b, a) means
# b + a·y ≥ 0. In an .ext, a point has a 1 in front.
_ROW_OF: dict[str, Callable[[Sequence[Number]], Sequence[Number]]] = {
    "ine": lambda row: row,
    "Ab": lambda row: [row[-1], *(-x for x in row[:-1])],
    "scipy": lambda row: [-row[-1], *(-x for x in row[:-1])],
    "points": lambda row: [1, *row],
}
FORMS = tuple(_ROW_OF)
# zerove's own CSV may have these columns of numbers after the coordinates.
_NO_COORDINATES = ("orbit_size", "incidence", "neighbours")
_WHICH_FORM = (
    "say what a row is: --form ine (b, then a: b + a.y >= 0), --form Ab (a, then b: a.y <= b),"
    " --form scipy (a, then b: a.y + b <= 0) or --form points"
)


@dataclass
class Converted:
    """The content of an .ine or an .ext, and what to tell the user about it."""

    rows: Sequence[Sequence[Any]]  # The entries are as `matrix.lines` takes them.
    width: int
    is_ext: bool = False
    linearity: Sequence[int] = ()
    comment: str = ""
    notes: list[str] = field(default_factory=list)

    def expressions(self) -> list[Expression]:
        """Returns the entries that are Expressions in place of Numbers."""
        rows = [row for row in self.rows if Expression in map(type, row)]
        return [x for row in rows for x in row if isinstance(x, Expression)]

    def text(self) -> Iterator[bytes]:
        representation = "V-representation" if self.is_ext else "H-representation"
        heading = f"{representation}\n{matrix.linearity_line(self.linearity)}"
        comment = "\n* ".join(
            filter(None, [self.comment, origins.comment_on(self.rows, origins.Origin.DECIMALS)])
        )
        return matrix.lines(heading, self.rows, self.width, comment)


def convert(
    stream: BinaryIO,
    name: str,
    form: str | None,
    transpose: bool = False,
    tolerance: Number | None = None,
    as_written: bool = False,
) -> Converted:
    """Converts a file. All of it is read first, so that a refusal comes before any output.

    With a `tolerance`, the numbers are rationalized, and the file may be an .ine or .ext already.
    Under `as_written`, the floats of an array mean their binary values even if they print short.
    """
    source = Source(stream, name, limits.BYTES)
    if not source.start:
        raise FormatError(f"{name}: the file is empty")
    kind = kind_of(source)
    if kind is Kind.PANDA and form:
        kind = Kind.TABLE
    if kind in UNREAD or (kind is Kind.MATRIX and tolerance is None):
        raise FormatError(f"{name}: this is {kind.value}")
    if transpose and kind in (Kind.EQUATIONS, Kind.MATRIX, *OF_OTHER_PROGRAMS):
        raise FormatError(f"{name}: this is {kind.value}; only tables and arrays take --transpose")

    # `kind_of` misses a `begin` within a line or below long comments, so any text may be an .ine.
    may_be_a_matrix = kind in (Kind.MATRIX, Kind.TABLE, Kind.UNKNOWN) and not transpose
    if may_be_a_matrix and form is None and tolerance is not None:
        converted = _from_matrix(source)
    elif kind is Kind.EQUATIONS and form is None:
        converted = _from_equations(source)
    elif kind is Kind.NPZ and form in (None, "Ab"):
        converted = _from_archive(source, transpose, as_written)
    elif kind in OF_OTHER_PROGRAMS and form is None:
        found = (normaliz if kind is Kind.NORMALIZ else porta).read(source)
        converted = Converted(
            found.rows, found.width, found.is_ext, found.linearity, notes=found.notes
        )
    elif kind in (Kind.MATRIX, Kind.EQUATIONS, Kind.NPZ, *OF_OTHER_PROGRAMS):
        raise FormatError(f"{name}: this is {kind.value}, whose form is known; drop --form")
    elif form is None:
        raise FormatError(f"{name}: {_WHICH_FORM}")
    else:
        converted = _from_table(source, kind, form, transpose, as_written)
    if tolerance is not None:
        _rationalize(converted, tolerance, name)
    return converted


def _in_form(rows: Sequence[Sequence[Number]], form: str, name: str) -> Converted:
    rows = list(map(_ROW_OF[form], rows))
    if len(rows[0]) < 2:
        raise FormatError(f"{name}: it has one column; a row needs a constant and a coefficient")
    return Converted(rows, len(rows[0]), is_ext=form == "points")


def _from_table(
    source: Source, kind: Kind, form: str, transpose: bool, as_written: bool
) -> Converted:
    orientation = limits.Orientation(transpose, extra=1 if form == "points" else 0)
    if kind is Kind.NPY:
        from . import arrays

        return _in_form(arrays.table(source, orientation, as_written), form, source.name)
    table = Table(source, orientation, by_columns=transpose)
    if others := [name for name in table.header if name in _NO_COORDINATES]:
        raise FormatError(
            f"{source.name}: the column {quoted(others[0])} is no coordinate if zerove wrote it:"
            " remove it, or rename it if it is data"
        )
    converted = _in_form(list(zip(*table.rows)) if transpose else table.rows, form, source.name)
    converted.notes = table.notes
    if table.header and not transpose and form != "points":
        _name_the_constant(converted, table.header, form, source.name)
    return converted


def _name_the_constant(converted: Converted, header: list[str], form: str, name: str) -> None:
    """Notes which column is taken for the constant, unless the header suggests another."""
    place, taken = ("first", header[0]) if form == "ine" else ("last", header[-1])
    named = headers.names_of_the_constant(header)
    if named and taken not in named:
        suggested = quoted(named[0])
        raise FormatError(
            f"{name}: the header suggests that {suggested} is the constant, but --form {form} takes"
            f" the {place} column, {quoted(taken)}. Move the constant there, or choose another"
            f" form; if {suggested} is a coefficient, rename it"
        )
    converted.notes.append(f"the {place} column, {quoted(taken)}, is taken for the constant")


def _from_equations(source: Source) -> Converted:
    system = Equations(source)
    order = f"variables: {', '.join(system.variables)}"
    width = len(system.variables) + 1
    return Converted(system.rows, width, False, system.linearity, order, [order])


def _from_archive(source: Source, transpose: bool, as_written: bool) -> Converted:
    from .linear_programs import Constraints  # It imports NumPy.

    constraints = Constraints(source, transpose, as_written)
    converted = _in_form(constraints.rows, "Ab", source.name)
    converted.linearity, converted.notes = constraints.linearity, constraints.notes
    return converted


def _from_matrix(source: Source) -> Converted:
    try:
        reader = matrix.MatrixReader(source, limited=True, takes_expressions=True)
    except NoBegin:
        raise FormatError(f"{source.name}: {_WHICH_FORM}") from None
    rows, options = reader.rows(lambda rows: list(map(tuple, rows))), reader.options
    is_ext = options.representation == "V"
    if options.nonnegative and not is_ext:
        rows = with_nonnegativity(rows, reader.width - 1)
    notes = [note] if (note := note_on_skipped(list(options.skipped), is_ext)) else []
    linearity = sorted(options.linearity)
    return Converted(rows, reader.width, is_ext, linearity, notes=notes)


def _rationalize(converted: Converted, tolerance: Number, name: str) -> None:
    if found := converted.expressions():
        cause = "is algebraic, and --rationalize works only with rational numbers"
        raise FormatError(f"{found[0].where}: {quoted(found[0].text)} {cause}")
    before = [[numbers.ratio(*x.as_integer_ratio()) for x in row] for row in converted.rows]
    try:
        converted.rows = after = rationalize.rows(before, tolerance, converted.is_ext)
    except ValueError as error:
        raise FormatError(f"{name}: {error}") from None
    changes = list(map(rationalize.largest_change, before, after))
    if change := max(changes, default=0):
        # A float could underflow, so the change is shown as a Decimal.
        shown = Context(prec=2).divide(change.numerator, change.denominator)
        row = changes.index(change) + 1
        converted.notes.append(
            f"the largest change is {shown:.1e} of the largest entry, in row {row}"
        )
    else:
        converted.notes.append("no number was changed")
