"""Reads CSV, TSV and white-space tables of numbers, which may have a title and a header."""

import csv
import re
from collections import deque
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from . import algebraic, expressions, headers, limits, numbering, numbers, whole_lines
from .algebraic import Entry
from .errors import NOT_UTF_8, UNDECODED, FormatError, quoted, refusal
from .text import Source

MOST_TITLES = 200  # The first row of numbers must be among this many lines.
# A line of a transposed table has a cell for each row of the output, and may have empty ones too.
_MOST_CELLS = 2 * limits.ROWS
# The comma is tried late, since it may be a decimal mark. " " stands for any white space.
_DELIMITERS = (";", "\t", ",", " ")
_NUMBER = re.compile(r"[-+]?(?:\d++/[-+]?\d++|(?:\d++[.,]?\d*+|[.,]\d++)(?:[eE][-+]?\d++)?)")
# An expression has only these parts, with spaces at most around an operator or inside brackets.
_FORMULA = re.compile(r"(?:[\d.)]|[eE](?=[-+\d])|sqrt|cos|sin|tan|pi|π| *+[-+*/^(] *+| ++\))++")
_PI = ("pi", "π")  # Alone in a cell above the rows, this is taken for a name.
# These cells are values and not names, although we cannot read them: 50%, (3), 1 000, nan.
_VALUE = re.compile(rf"[\W_]*+\d[\W\d]*+|[-+]?(?i:nan?|inf)|{whole_lines.FAILED_CELL}")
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
_KINDS = ("vertex", "ray", "line", "facet", "equation")  # They start the rows of zerove's own CSV.
_HAS_KINDS = (
    "column 1 names each row's kind, as zerove's CSV of a polyhedron does: write that list as an"
    " .ext or .ine, which needs no converting. If it is whole and has only vertices or only facets,"
    " you may remove the column instead"
)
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


def _is_a_label(cell: str) -> bool:
    is_data = _is_number(cell) or _VALUE.fullmatch(cell) or _MEASURE.fullmatch(cell)
    return cell[:1].isalpha() and not is_data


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


def _is_indented(line: str, row: str) -> bool:
    """Says whether a line starts only to the right of where a row's first number starts."""
    return _indentation(line) > _indentation(row)


class Table:
    """Reads a table into `rows`, which all have one length, and leaves out its row numbers.

    `header` holds the columns' names, or is empty if no line gives one name for each column. Set
    `by_columns` if each column is a hyperplane or a point, so that a first row may number those.
    """

    def __init__(
        self, source: Source, orientation: limits.Orientation, by_columns: bool = False
    ) -> None:
        self._name, self._source = source.name, source
        self.notes: list[str] = []
        self.rows: list[list[Any]] = []  # Each entry is a Number or an Expression.
        self.header: list[str] = []
        # For each decimal mark, the line, column and text of the first cell that has it.
        self._marks: dict[str, tuple[int, int, str]] = {}
        self._mark_is_certain = False  # Whether a cell such as 0.5 shows that the mark is decimal.

        last_comment: deque[str] = deque(maxlen=1)
        lines = whole_lines.uncommented(source, last_comment.append)
        titles, first = self._find_first_row(lines)
        # A line of units may follow the header, and np.savetxt writes its header as a comment.
        other_headers = [*last_comment, *(line for _, line in titles[-2:-1])]
        following, numbered = list(islice(lines, 1)), None
        if following and self._is_header_of_pandas(first, following[0]):
            numbered, first = first, following.pop()
        self._first_line, first_cells = first[0], self._split(*first)
        filled = [i for i, cell in enumerate(first_cells) if cell]
        self._columns = range(filled[0], filled[-1] + 1)
        self._check_titles(titles)
        top = numbered or (titles[-1] if titles else None)
        misfit = self._read_header(*top, first[1]) if top else []
        self._look_further_for_header(other_headers, first[1])

        # Row numbers do not count towards the limits.
        spare = len(headers.columns_that_may_number_rows(self.header)) + bool(misfit)
        self._empty_rows = re.compile(rf"[{self._delimiter}\s]*\n")
        for line_number, line in chain([first], following, lines):
            if any(cells := self._split(line_number, line)):
                if excess := orientation.excess(len(self.rows) + 1, len(self._columns) - spare):
                    raise refusal(self._name, line_number, excess)
                self.rows.append(self._row(line_number, cells))
                source.skipped.numbers += len(self._columns)
            else:
                source.skip(line_number, len(line))
                source.shortcut = self._pass_empty_rows
        self._check_marks()
        if top and misfit and not self.header:
            self._settle_misfit(*top, misfit, first[1])
        elif top and self.header and self.header[0] and self._delimiter == " ":
            self._check_alignment(*top, first[1])
        if self.header:
            self._drop_row_numbers(top[0] if top else self._first_line)
        elif doubt := numbering.doubt_without_header(
            self.rows, list(filter(None, first_cells)), self._delimiter in " \t", by_columns
        ):
            raise refusal(self._name, self._first_line, doubt)
        if excess := orientation.excess(len(self.rows), len(self.rows[0])):
            raise refusal(self._name, self._first_line, excess)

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
            self._source.skip(line_number, len(line))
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
        if cells[0] in _KINDS and len(titles) > 1:
            raise refusal(self._name, titles[0][0], _HAS_KINDS)
        if _count(_VALUE, cells) or _count(_MEASURE, cells):  # Otherwise it is only a header.
            for column, cell in enumerate(cells):
                if _is_a_label(cell) and len(titles) > 2:
                    cause = "is not a number; if the column holds labels, remove it"
                    raise self._refusal(line_number, column, cell, cause)
                if cell:
                    self._number(line_number, column, cell)
        raise refusal(self._name, line_number, "no line is a row of numbers")

    def _pass_empty_rows(self, text: str, at: int) -> tuple[int, int]:
        """Serves as the source's shortcut, since a spreadsheet may save a million empty rows."""
        if not (found := self._empty_rows.match(text, at)):
            return at, 0
        self._source.skip(self._first_line, found.end() - at, is_blank=True)
        return found.end(), text.count("\n", at, found.end())

    def _split(self, line_number: int, line: str) -> list[str]:
        try:
            return _cells(line, self._delimiter)
        except csv.Error as error:
            raise refusal(self._name, line_number, str(error)) from None

    def _check_titles(self, titles: list[tuple[int, str]]) -> None:
        """Refuses a title that looks like a row with a typing error, so that no row is lost."""
        for line_number, line in titles:
            cells = _filled_cells(line, self._delimiter)
            if UNDECODED in line and delimiter_of(line.replace(UNDECODED, " ")):
                raise refusal(self._name, line_number, f"this line may be a row, but {NOT_UTF_8}")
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

    def _is_header_of_pandas(self, line: tuple[int, str], below: tuple[int, str]) -> bool:
        """Says whether a line is 0, 1, 2, …, with a gap above the first cell of the next line."""
        cells, row = self._split(*line), self._split(*below)
        if self._delimiter == " " and _is_indented(line[1], below[1]):
            cells = ["", *cells]
        has_gap = len(cells) == len(row) and not cells[0] and bool(row[0])
        return has_gap and numbering.numbers_the_columns(cells[1:])

    def _read_header(self, line_number: int, line: str, first_row: str) -> list[str]:
        """Makes the line above the rows the header if it fits. Otherwise it returns its names."""
        width = len(self._columns)
        if self._delimiter == " ":
            names = headers.names_in(line)
            self.header = names if len(names) == width else []
            # pandas leaves a gap above the row numbers. A title may be indented too.
            is_numbered = len(names) == width - 1 and numbering.numbers_the_columns(names)
            if is_numbered and _is_indented(line, first_row):
                self.header = ["", *names]
            return [] if self.header else names
        cells = self._split(line_number, line)
        named = [i for i, cell in enumerate(cells) if cell]
        if set(named) > set(self._columns):
            column = min(set(named).difference(self._columns))
            cause = f"heads an empty cell in line {self._first_line}: write 0, or remove the column"
            raise self._refusal(line_number, column, cells[column], cause)
        if named and named in (list(self._columns), list(self._columns[1:])):
            self.header = cells[self._columns.start : self._columns.stop]
        return [] if self.header else [cells[i] for i in named]

    def _look_further_for_header(self, lines: list[str], first_row: str) -> None:
        """Makes one of these lines the header, if there is none or it alone names the constant."""
        for line in lines:
            names = headers.names_in(line)
            fits = len(names) == len(self._columns)
            if fits and headers.is_plainly_a_header(line, names, first_row):
                is_settled = "" in self.header or headers.names_of_the_constant(self.header)
                if not self.header or (headers.names_of_the_constant(names) and not is_settled):
                    self.header = names

    def _settle_misfit(self, line_number: int, line: str, names: list[str], first_row: str) -> None:
        """Judges a line above the rows that has too few or too many names, and may be a title.

        R and pandas give no name to their row numbers, so their header is one name short.
        """
        width, column = len(self._columns), [row[0] for row in self.rows]
        is_header = headers.is_plainly_a_header(line, names, first_row)
        is_short = len(names) == width - 1
        has_gap = is_short and self._delimiter == " " and _is_indented(line, first_row)
        counts_up = numbering.counts_up(column, 2 if has_gap else numbering.LEAST_NUMBERED_ROWS)
        is_of_pandas = has_gap and len(names) > 1
        is_more_than_a_word = len(names) > 1 or headers.names_labels(names[0])
        if is_short and counts_up and (is_header or (is_of_pandas and column[0] == 0)):
            self.header = ["", *names]
        elif is_of_pandas or (is_header and (is_short or is_more_than_a_word)):
            raise refusal(
                self._name,
                line_number,
                f"this header has {len(names)} {'name' if len(names) == 1 else 'names'}, and the"
                f" rows have {width} numbers: name every column, with 'index' for row numbers."
                " If the line is a title, start it with '#'",
            )

    def _check_alignment(self, line_number: int, line: str, first_row: str) -> None:
        """Refuses a header that fits only because a name has a space, as "  my x  y" may."""
        first_number_ends = _indentation(first_row) + len(first_row.split(maxsplit=1)[0])
        is_beyond = _indentation(line) >= first_number_ends and len(self.header) > 1
        if is_beyond and numbering.counts_up([row[0] for row in self.rows]):
            cause = "no name stands above column 1, which may only number the rows"
            advice = "give each column a name of one word, with 'index' for row numbers"
            raise refusal(self._name, line_number, f"{cause}: {advice}, and do not indent them")

    def _drop_row_numbers(self, line_number: int) -> None:
        for i in reversed(headers.columns_that_may_number_rows(self.header)):
            column = f"column {self._columns[i] + 1}"
            try:
                is_dropped = numbering.are_row_numbers(self.header[i], [x[i] for x in self.rows])
            except ValueError as error:
                raise refusal(self._name, line_number, f"{column} {error}") from None
            if is_dropped and len(self.header) == 1:
                cause = "only numbers the rows, and there is no other; if it is data, rename it"
                raise refusal(self._name, line_number, f"{column} {cause}")
            if is_dropped:
                self.notes.append(f"skipped {column}, which only numbers the rows")
                for row in (self.header, *self.rows):
                    del row[i]

    def _row(self, line_number: int, cells: list[str]) -> list[Entry]:
        columns = self._columns
        if len(cells) < columns.stop or any(cells[: columns.start]) or any(cells[columns.stop :]):
            odd = next((i for i, x in enumerate(cells) if x and i not in columns), len(cells))
            lines = f"lines {self._first_line} and {line_number}"
            cause = f"column {odd + 1} is filled in only one of {lines}"
            if len(self.rows) == 1 and len(columns) <= 2:
                cause += f"; if line {self._first_line} gives the size of the table, delete it"
            raise refusal(self._name, line_number, f"the rows differ: {cause}")
        inside = cells[columns.start : columns.stop]
        if all(map(_SHORT_INTEGER.fullmatch, inside)):  # This common case is several times faster.
            return list(map(int, inside))
        return [self._number(line_number, column, cell) for column, cell in zip(columns, inside)]

    def _number(self, line_number: int, column: int, cell: str) -> Entry:
        if not cell:
            cause = f"column {column + 1} is empty: write 0, or remove the column"
            raise refusal(self._name, line_number, cause)
        implied = self._source.implied
        try:
            is_plain = _NUMBER.fullmatch(cell)
            if not is_plain and expressions.looks_algebraic(cell):
                entry = expressions.entry(cell, implied)
                return algebraic.located(entry, f"{self._name}:{line_number}")
            value = numbers.parse(cell.replace(",", ".") if is_plain else cell, implied=implied)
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
        # Spreadsheets save with tabs in every country, so between tabs either mark is in doubt.
        doubtful = {";": ".", "\t": ".,"}.get(self._delimiter, ",")
        for mark, (line_number, column, cell) in self._marks.items():
            if mark in doubtful and not self._mark_is_certain:
                cause = f"write {cell.replace(mark, '')}, or {cell}0 if it is a decimal"
                raise self._refusal(line_number, column, cell, f"is ambiguous: {cause}")
        if "," in self._marks:
            self.notes.append("read commas within numbers as decimal marks")

    def _refusal(self, line_number: int, column: int, cell: str, cause: str) -> FormatError:
        return refusal(self._name, line_number, f"column {column + 1}: {quoted(cell)} {cause}")
