"""Reads CSV, TSV and white-space tables of numbers, which may have a title and a header."""

import csv
import re
from collections import deque
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from . import algebraic, expressions, headers, limits, numbers, typed
from .algebraic import Entry
from .errors import FormatError, quoted, refusal
from .text import Source

MOST_TITLES = 200  # The first row of numbers must be among this many lines.
# A line of a transposed table has a cell for each row of the output, and may have empty ones too.
_MOST_CELLS = 2 * limits.ROWS
# Without a header, a first column of 0, 1, 2, … is suspect only in a table of this many rows.
_LEAST_NUMBERED_ROWS = 5
# The comma is tried late, since it may be a decimal mark. " " stands for any white space.
_DELIMITERS = (";", "\t", ",", " ")
_NUMBER = re.compile(r"[-+]?(?:\d++/[-+]?\d++|(?:\d++[.,]?\d*+|[.,]\d++)(?:[eE][-+]?\d++)?)")
# An expression has only these parts, with spaces at most around an operator or inside brackets.
_FORMULA = re.compile(r"(?:[\d.)]|[eE](?=[-+\d])|sqrt|cos|sin|tan|pi|π| *+[-+*/^(] *+| ++\))++")
_PI = ("pi", "π")  # Alone in a cell above the rows, this is taken for a name.
# These cells are values and not names, although we cannot read them: 50%, (3), 1 000, nan.
_VALUE = re.compile(rf"[\W_]*+\d[\W\d]*+|[-+]?(?i:nan?|inf)|{typed.FAILED_CELL}")
# These cells look like data, as 2kg or N/A do. One may be a name, but a line of them is no header.
# The same holds for the spellings of roots and cosines that other programs use, such as Sqrt[2].
_MEASURE = re.compile(
    r"[-+]?(?:[.,]?\d.*|(?i:sqrt[(\[]?\d.*|(?:cos|sin|tan)[(\[][\d* ]*pi[\d/ ]*[)\]]))"
    r"|(?i:n/a|null|none)"
)
_SHORT_INTEGER = re.compile(r"[-+]?[0-9]{1,100}")
# The mark in 1.234 may separate thousands. The first mark in 1 234,5 or 1.234.567 certainly does.
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[-+]?\d{1,3}(?:[.,'’\s]\d{3})+(?:[.,]\d+)?")
_ROW_NUMBERS = "is read as data, but might be the row numbers that pandas and R add"
_NO_NAME = "has no name, and might be row numbers: remove it, or name it"
_COMMAS_OR_SPACES = (
    "either commas or spaces may separate these cells: use semicolons, or leave out the spaces"
    " within an expression"
)
_HAS_SEPARATORS = "has thousands separators: save the table without them"


def _cells(line: str, delimiter: str) -> list[str]:
    """Splits a line into its cells. Raises csv.Error if that fails."""
    if delimiter == " ":
        return line.split(maxsplit=_MOST_CELLS)
    if line.count(delimiter) > _MOST_CELLS:
        raise csv.Error(f"the line has more than the limit of {_MOST_CELLS:,} cells")
    csv.field_size_limit(limits.BYTES)  # The default is shorter than the longest fraction.
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def _filled_cells(line: str, delimiter: str) -> list[str]:
    try:
        return list(filter(None, _cells(line, delimiter)))
    except csv.Error:
        return [line]


def _is_number(cell: str) -> bool:
    """Says whether a cell is written as a number. A name such as cos(x) or m^2 is not."""
    if _NUMBER.fullmatch(cell):
        return True
    return expressions.looks_algebraic(cell) and cell not in _PI and bool(_FORMULA.fullmatch(cell))


def delimiter_of(line: str) -> str | None:
    """Returns the delimiter that splits this line into numbers, or None if none does."""
    if _NUMBER.fullmatch(line.strip()) and "," not in line:  # Tabs around one number part nothing.
        return " "
    # Delimiters that the line lacks are tried last. They fit a line of one number in quotes.
    for delimiter in sorted(_DELIMITERS, key=lambda x: x not in line):
        cells = _filled_cells(line, delimiter)
        if cells and all(map(_is_number, cells)):
            return delimiter
    return None


def _splits_at_spaces_too(line: str) -> bool:
    """Says whether a line such as `0,5 -sqrt(2)` is also a row of numbers with decimal commas."""
    has_spaced_cell = any(" " in cell for cell in _filled_cells(line, ","))
    return has_spaced_cell and all(map(_is_number, line.split()))


def _count(pattern: re.Pattern[str], cells: list[str]) -> int:
    return sum(bool(pattern.fullmatch(cell)) for cell in cells)


def _indentation(line: str) -> int:
    return len(line) - len(line.lstrip())


def _first_column_counts_up(rows: list[list[Any]]) -> bool:
    """Says whether the first column is 0, 1, 2, … or 1, 2, 3, …, in two rows or more."""
    start = rows[0][0]
    return len(rows) > 1 and start in (0, 1) and all(r[0] == start + i for i, r in enumerate(rows))


class Table:
    """Reads a table into `rows`, which all have one length.

    `header` holds the columns' names, or is empty if no line gives one name for each column.
    """

    def __init__(self, source: Source, orientation: limits.Orientation) -> None:
        self._name = source.name
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.rows: list[list[Any]] = []  # Each entry is a Number or an Expression.
        self.header: list[str] = []
        # For each decimal mark, the line, column and text of the first cell that has it.
        self._marks: dict[str, tuple[int, int, str]] = {}
        self._mark_is_certain = False  # Whether a cell such as 0.5 shows that the mark is decimal.

        last_comment: deque[str] = deque(maxlen=1)
        lines = typed.lines(source, last_comment.append)
        titles, first = self._find_first_row(lines)
        self._first_line, first_cells = first[0], self._split(*first)
        filled = [i for i, cell in enumerate(first_cells) if cell]
        self._columns = range(filled[0], filled[-1] + 1)
        # pandas numbers the columns from 0 if they have no names.
        self._first_row_counts_up = all(first_cells[i] == str(i - filled[0]) for i in self._columns)
        self._check_titles(titles)
        names = self._read_header(*titles[-1]) if titles else []
        # A line of units may follow the header, and np.savetxt writes its header as a comment.
        self._prefer_header_with_constant([*last_comment, *(line for _, line in titles[-2:-1])])

        for line_number, line in chain([first], lines):
            if any(cells := self._split(line_number, line)):
                if excess := orientation.excess(len(self.rows) + 1, len(self._columns)):
                    raise refusal(self._name, line_number, excess)
                self.rows.append(self._row(line_number, cells))
        self._check_marks()
        self._check_for_row_numbers(titles[-1] if titles else first, names, first[1])
        if self._first_row_counts_up and not self.header:
            cause = "this line is read as data; if it only numbers the columns, as pandas does"
            self._warn(self._first_line, f"{cause}, remove it")

    def _find_first_row(
        self, lines: Iterator[tuple[int, str]]
    ) -> tuple[list[tuple[int, str]], tuple[int, str]]:
        """Returns the lines above the first row of numbers, and that row. It sets the delimiter."""
        titles: list[tuple[int, str]] = []
        for line_number, line in islice(lines, MOST_TITLES):
            if delimiter := delimiter_of(line):
                if delimiter == "," and _splits_at_spaces_too(line):
                    raise refusal(self._name, line_number, _COMMAS_OR_SPACES)
                self._delimiter = delimiter
                return titles, (line_number, line)
            if line.strip(',;"\t '):
                titles.append((line_number, line))
        if not titles:
            raise refusal(self._name, 1, "the file has no rows")
        # The last line is the least likely to be a title, so its fault is the one to name.
        line_number, line = titles[-1]
        if re.match(r'"\d+" ', line):
            cause = "column 1 has row numbers in quotes, as R writes them"
            raise refusal(self._name, line_number, f"{cause}: save it with row.names=FALSE")
        self._delimiter = next((x for x in _DELIMITERS if x in line), " ")
        cells = self._split(line_number, line)
        if _count(_VALUE, cells) or _count(_MEASURE, cells):  # Otherwise it is only a header.
            for column, cell in enumerate(cells):
                if cell:
                    self._number(line_number, column, cell)
        raise refusal(self._name, line_number, "no line is a row of numbers")

    def _split(self, line_number: int, line: str) -> list[str]:
        try:
            return _cells(line, self._delimiter)
        except csv.Error as error:
            raise refusal(self._name, line_number, str(error)) from None

    def _check_titles(self, titles: list[tuple[int, str]]) -> None:
        """Refuses a title that looks like a row with a typing error, so that no row is lost."""
        for line_number, line in titles:
            cells = _filled_cells(line, self._delimiter)
            fits = len(cells) == len(self._columns)
            in_numbers = sum(map(_is_number, cells))
            is_data = in_numbers or _count(_VALUE, cells) or _count(_MEASURE, cells) == len(cells)
            if 2 * in_numbers > len(cells) or (fits and is_data):
                cell = next(cell for cell in cells if not _is_number(cell))
                column = self._split(line_number, line).index(cell)
                if _GROUPED.fullmatch(cell):
                    raise self._refusal(line_number, column, cell, _HAS_SEPARATORS)
                cause = "is not a number: correct it, or start a title or header with '#'"
                raise self._refusal(line_number, column, cell, cause)
        if titles:
            line_number, line = titles[-1]
            self.notes.append(
                f"skipped the text down to line {line_number}, {quoted(line.strip())}"
            )

    def _read_header(self, line_number: int, line: str) -> list[str]:
        """Returns the names in the line above the rows, and makes them the header if they fit."""
        if self._delimiter == " ":
            names = headers.names_in(line)
            self.header = names if len(names) == len(self._columns) else []
            return names
        cells = self._split(line_number, line)
        named = [i for i, cell in enumerate(cells) if cell]
        if named and named == list(self._columns[1:]):
            raise refusal(self._name, line_number, f"column {self._columns[0] + 1} {_NO_NAME}")
        if set(named) > set(self._columns):
            column = min(set(named).difference(self._columns))
            cause = f"heads an empty cell in line {self._first_line}: write 0, or remove the column"
            raise self._refusal(line_number, column, cells[column], cause)
        names = [cells[i] for i in named]
        self.header = names if named == list(self._columns) else []
        return names

    def _prefer_header_with_constant(self, lines: list[str]) -> None:
        """Makes one of these lines the header, if it names the constant and the header does not."""
        for names in (self.header, *map(headers.names_in, lines)):
            if len(names) == len(self._columns) and headers.names_of_the_constant(names):
                self.header = names
                return

    def _check_for_row_numbers(self, top: tuple[int, str], names: list[str], row: str) -> None:
        """Warns if column 1 may only number the rows, or if the header does not fit the rows.

        pandas and R number the rows in a first column, and leave that one without a name. `top` is
        the line that has the `names`, or the first row if there are none. `row` is the first row.
        """
        (line_number, line), width = top, len(self._columns)
        counts_up = width > 1 and _first_column_counts_up(self.rows)
        is_spaced = self._delimiter == " "
        # An indented header starts only to the right of the first row's first number.
        first_number_ends = _indentation(row) + len(row.split(maxsplit=1)[0])
        is_indented = is_spaced and _indentation(line) >= first_number_ends
        lacks_one_name = 0 < len(names) == width - 1
        if lacks_one_name and counts_up and is_spaced and _indentation(line):
            raise refusal(self._name, line_number, f"column 1 {_NO_NAME}")

        # A single name may be a title. Above a white-space table, so may a line of any length.
        misfit = (
            f"if this is a header, it does not fit: it has {len(names)}"
            f" {'name' if len(names) == 1 else 'names'}, and the rows have {width} numbers"
        )
        if lacks_one_name and (len(names) > 1 or counts_up or is_indented):
            self._warn(line_number, f"{misfit}. Column 1 {_ROW_NUMBERS}")
        elif len(names) > 1 and not is_spaced and not self.header:
            self._warn(line_number, misfit)
        elif self.header and not is_indented:
            name = self.header[0]
            if name.startswith("Unnamed: ") or (counts_up and headers.suggests_row_numbers(name)):
                self._warn(line_number, f"column 1, {quoted(name)}, {_ROW_NUMBERS}")
        elif counts_up and (is_indented or len(self.rows) >= _LEAST_NUMBERED_ROWS):
            self._warn(line_number, f"column 1 {_ROW_NUMBERS}; if it is data, name it in a header")

    def _warn(self, line_number: int, cause: str) -> None:
        self.warnings.append(f"{self._name}:{line_number}: {cause}")

    def _row(self, line_number: int, cells: list[str]) -> list[Entry]:
        columns = self._columns
        if len(cells) < columns.stop or any(cells[: columns.start]) or any(cells[columns.stop :]):
            odd = next((i for i, x in enumerate(cells) if x and i not in columns), len(cells))
            lines = f"lines {self._first_line} and {line_number}"
            cause = f"column {odd + 1} is filled in only one of {lines}"
            if self._first_row_counts_up and len(self.rows) == 1:
                cause += "; if pandas wrote this, save it with header=False and index=False"
            raise refusal(self._name, line_number, f"the rows differ: {cause}")
        inside = cells[columns.start : columns.stop]
        if all(map(_SHORT_INTEGER.fullmatch, inside)):  # This common case is several times faster.
            return list(map(int, inside))
        return [self._number(line_number, column, cell) for column, cell in zip(columns, inside)]

    def _number(self, line_number: int, column: int, cell: str) -> Entry:
        if not cell:
            cause = f"column {column + 1} is empty: write 0, or remove the column"
            raise refusal(self._name, line_number, cause)
        try:
            is_plain = _NUMBER.fullmatch(cell)
            if not is_plain and expressions.looks_algebraic(cell):
                return algebraic.located(expressions.entry(cell), f"{self._name}:{line_number}")
            value = numbers.parse(cell.replace(",", ".") if is_plain else cell)
        except ValueError as error:
            if _GROUPED.fullmatch(cell):
                raise self._refusal(line_number, column, cell, _HAS_SEPARATORS) from None
            if len(self.rows) == 1 == len(self._columns):
                cause = f"is not a number; if line {self._first_line} is a title, start it with '#'"
                raise self._refusal(line_number, column, cell, cause) from None
            raise refusal(self._name, line_number, f"column {column + 1}: {error}") from None
        if not numbers.fits(value):
            raise self._refusal(line_number, column, cell, limits.TOO_LONG)
        if "," in cell or "." in cell:
            mark = "," if "," in cell else "."
            self._marks.setdefault(mark, (line_number, column, cell))
            self._mark_is_certain = self._mark_is_certain or not _THOUSANDS.fullmatch(cell)
        return value

    def _check_marks(self) -> None:
        """Refuses a mark that may stand for thousands: 1.234 means 1234 in some countries."""
        if len(self._marks) == 2:
            (line, _, other), place = self._marks.values()
            cause = f"is ambiguous beside {quoted(other)} in line {line}"
            raise self._refusal(*place, f"{cause}: use one decimal mark, and none for thousands")
        unusual = "." if self._delimiter == ";" else ","
        if unusual in self._marks and not self._mark_is_certain:
            line_number, column, cell = self._marks[unusual]
            cause = (
                f"is ambiguous: write {cell.replace(unusual, '')}, or {cell}0 if it is a decimal"
            )
            raise self._refusal(line_number, column, cell, cause)
        if self._delimiter == "\t" and "." in self._marks and not self._mark_is_certain:
            cause = "is read as a decimal; if the point separates thousands, remove it"
            self.warnings.append(str(self._refusal(*self._marks["."], cause)))
        if "," in self._marks:
            self.notes.append("read commas within numbers as decimal marks")

    def _refusal(self, line_number: int, column: int, cell: str, cause: str) -> FormatError:
        return refusal(self._name, line_number, f"column {column + 1}: {quoted(cell)} {cause}")
