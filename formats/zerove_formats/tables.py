"""CSV, TSV and white-space tables of numbers, below any title and header."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING

from . import limits, numbers, typed
from .errors import FormatError, quoted, refusal
from .text import Source

if TYPE_CHECKING:
    from .numbers import Number

MOST_TITLES = 200
_MOST_CELLS = 1 << 14  # a spreadsheet's, since it may save its empty columns
# In this order, as a comma may be a decimal mark. " " stands for any white space.
_DELIMITERS = (";", "\t", ",", " ")
_NUMBER = re.compile(r"[-+]?(?:\d++/[-+]?\d++|(?:\d++[.,]?\d*+|[.,]\d++)(?:[eE][-+]?\d++)?)")
# Not a name, even if it is not a number that we read: 50%, (3), 1 000, nan.
_VALUE = re.compile(rf"[\W_]*+\d[\W\d]*+|[-+]?(?i:nan?|inf)|{typed.FAILED_CELL}")
_MEASURE = re.compile(r"[-+]?[.,]?\d.*|(?i:n/a|null|none)")  # 2kg; a header is not all of these
_SHORT_INTEGER = re.compile(r"[-+]?[0-9]{1,100}")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[-+]?\d{1,3}(?:[.,'’\s]\d{3})+(?:[.,]\d+)?")
_IS_GROUPED = "has thousands separators: save the table without them"


def _cells(line: str, delimiter: str) -> list[str]:
    """Raises csv.Error."""
    if delimiter == " ":
        return line.split(maxsplit=_MOST_CELLS)
    if line.count(delimiter) > _MOST_CELLS:
        raise csv.Error(limits.excess(0, _MOST_CELLS))
    csv.field_size_limit(limits.BYTES)  # the default is less than the longest fraction
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def _filled_cells(line: str, delimiter: str) -> list[str]:
    try:
        return list(filter(None, _cells(line, delimiter)))
    except csv.Error:
        return [line]


def delimiter_of(line: str) -> str | None:
    """What parts this line into numbers, if anything does."""
    if _NUMBER.fullmatch(line.strip()) and "," not in line:  # a tab beside it is only a margin
        return " "
    # Those that are not in the line come last: they serve one number in quotes.
    for delimiter in sorted(_DELIMITERS, key=lambda x: x not in line):
        cells = _filled_cells(line, delimiter)
        if cells and all(map(_NUMBER.fullmatch, cells)):
            return delimiter
    return None


def _count(pattern: re.Pattern[str], cells: list[str]) -> int:
    return sum(bool(pattern.fullmatch(cell)) for cell in cells)


class Table:
    """Its rows are all of one length. `extra` is how many entries the caller will add to each."""

    def __init__(self, source: Source, extra: int) -> None:
        self._name = source.name
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.rows: list[list[Number]] = []
        self._marks: dict[str, tuple[int, int, str]] = {}  # the first cell with each decimal mark
        self._mark_is_certain = False

        lines = typed.lines(source)
        titles, first = self._find_first_row(lines)
        self._first_line = first[0]
        filled = [i for i, cell in enumerate(self._split(*first)) if cell]
        self._columns = range(filled[0], filled[-1] + 1)
        self._check_titles(titles)
        for number, line in chain([first], lines):
            if any(cells := self._split(number, line)):
                if excess := limits.excess(len(self.rows) + 1, len(self._columns) + extra):
                    raise refusal(self._name, number, excess)
                self.rows.append(self._row(number, cells))
        self._check_marks()
        if not titles and self._delimiter != " ":
            self._check_numbered_header()

    def _find_first_row(
        self, lines: Iterator[tuple[int, str]]
    ) -> tuple[list[tuple[int, str]], tuple[int, str]]:
        """The lines above it, and itself. It decides the delimiter."""
        titles: list[tuple[int, str]] = []
        for number, line in islice(lines, MOST_TITLES):
            if delimiter := delimiter_of(line):
                self._delimiter = delimiter
                return titles, (number, line)
            if line.strip(',;"\t '):
                titles.append((number, line))
        if not titles:
            raise refusal(self._name, 1, "the file has no rows")
        # The last line is the least likely to be a title, so its fault is the one to name.
        number, line = titles[-1]
        self._delimiter = next((x for x in _DELIMITERS if x in line), " ")
        for column, cell in enumerate(self._split(number, line)):
            if cell:
                self._number(number, column, cell)
        raise refusal(self._name, number, "no line is a row of numbers")

    def _split(self, number: int, line: str) -> list[str]:
        try:
            return _cells(line, self._delimiter)
        except csv.Error as error:
            raise refusal(self._name, number, str(error)) from None

    def _check_titles(self, titles: list[tuple[int, str]]) -> None:
        """A first row with a slip in it must not pass for a header."""
        for number, line in titles:
            cells = _filled_cells(line, self._delimiter)
            fits = len(cells) == len(self._columns)
            is_data = _count(_VALUE, cells) or _count(_MEASURE, cells) == len(cells)
            if 2 * _count(_NUMBER, cells) > len(cells) or (fits and is_data):
                cell = next(cell for cell in cells if not _NUMBER.fullmatch(cell))
                column = self._split(number, line).index(cell)
                cause = "is not a number: correct it, or start a title or header with '#'"
                raise self._refusal(
                    number, column, cell, _IS_GROUPED if _GROUPED.fullmatch(cell) else cause
                )
        if titles:
            number, line = titles[-1]
            self.notes.append(f"skipped the text down to line {number}, {quoted(line.strip())}")
            if self._delimiter != " ":
                self._check_header(number, self._split(number, line))

    def _check_header(self, number: int, names: list[str]) -> None:
        named = [i for i, name in enumerate(names) if name]
        if named and named == list(self._columns[1:]):
            cause = "has no name, and may only number the rows: remove it, or name it"
            raise refusal(self._name, number, f"column {self._columns[0] + 1} {cause}")
        if set(named) > set(self._columns):
            column = min(set(named).difference(self._columns))
            cause = f"heads an empty cell in line {self._first_line}: write 0, or remove the column"
            raise self._refusal(number, column, names[column], cause)
        if len(named) > 1 and named != list(self._columns):
            self.warnings.append(
                f"{self._name}:{number}: if this is a header, it does not fit: it has"
                f" {len(named)} names, and the rows have {len(self._columns)} numbers"
            )

    def _check_numbered_header(self) -> None:
        if len(first := self.rows[0]) > 2 and first == list(range(len(first))):
            self.warnings.append(
                f"{self._name}:{self._first_line}: this is read as a row;"
                " if it only numbers the columns, as pandas does, remove it"
            )

    def _row(self, number: int, cells: list[str]) -> list[Number]:
        columns = self._columns
        if len(cells) < columns.stop or any(cells[: columns.start]) or any(cells[columns.stop :]):
            odd = next((i for i, x in enumerate(cells) if x and i not in columns), len(cells))
            cause = (
                f"column {odd + 1} is filled in only one of lines {self._first_line} and {number}"
            )
            raise refusal(self._name, number, f"the rows differ: {cause}")
        inside = cells[columns.start : columns.stop]
        if all(map(_SHORT_INTEGER.fullmatch, inside)):  # several times faster
            return list(map(int, inside))
        return [self._number(number, column, cell) for column, cell in zip(columns, inside)]

    def _number(self, number: int, column: int, cell: str) -> Number:
        if not cell:
            cause = f"column {column + 1} is empty: write 0, or remove the column"
            raise refusal(self._name, number, cause)
        try:
            value = numbers.parse(cell.replace(",", ".") if _NUMBER.fullmatch(cell) else cell)
        except ValueError as error:
            if _GROUPED.fullmatch(cell):
                raise self._refusal(number, column, cell, _IS_GROUPED) from None
            if len(self.rows) == 1 == len(self._columns):
                cause = f"is not a number; if line {self._first_line} is a title, start it with '#'"
                raise self._refusal(number, column, cell, cause) from None
            raise refusal(self._name, number, f"column {column + 1}: {error}") from None
        if not numbers.fits(value):
            raise self._refusal(number, column, cell, limits.TOO_LONG)
        if mark := "," if "," in cell else "." * ("." in cell):
            self._marks.setdefault(mark, (number, column, cell))
            self._mark_is_certain = self._mark_is_certain or not _THOUSANDS.fullmatch(cell)
        return value

    def _check_marks(self) -> None:
        """1.234 and 1,234 each mean a thousand times more in some countries than in others."""
        if len(self._marks) == 2:
            (line, _, other), place = self._marks.values()
            cause = f"is ambiguous beside {quoted(other)} in line {line}"
            raise self._refusal(*place, f"{cause}: use one decimal mark, and none for thousands")
        unusual = "." if self._delimiter == ";" else ","
        if unusual in self._marks and not self._mark_is_certain:
            number, column, cell = self._marks[unusual]
            cause = f"is ambiguous: write {cell.replace(unusual, '')}, or {cell}0 for the decimal"
            raise self._refusal(number, column, cell, cause)
        if self._delimiter == "\t" and "." in self._marks and not self._mark_is_certain:
            cause = "is read as a decimal; if it is in the thousands, remove the point"
            self.warnings.append(str(self._refusal(*self._marks["."], cause)))
        if "," in self._marks:
            self.notes.append("read commas within numbers as decimal marks")

    def _refusal(self, number: int, column: int, cell: str, cause: str) -> FormatError:
        return refusal(self._name, number, f"column {column + 1}: {quoted(cell)} {cause}")
