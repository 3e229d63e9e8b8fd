"""Reads and writes the frame of an .ine or .ext: options, `begin`, a size line, rows and `end`."""

import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any, TypeVar

from . import algebraic, expressions, limits, lrs, numbers, origins
from .algebraic import Entry, Expression
from .budgets import ClearedDigits, ImpliedDigits
from .errors import NoBegin, TooManyLines, quoted, refusal
from .options import Options
from .text import Source
from .words import UNKNOWN_COUNT, Words, count_of, is_count

_NUMBER_TYPES = ("integer", "rational", "real", "algebraic")
_ROWS_IN_A_PIECE = 1000
_ONLY_RATIONALS = (
    "but facets, redund, project, volume and optimize take only rationals. Only verify, with an"
    " algebraic .ine, takes an algebraic .ext"
)

_Rows = TypeVar("_Rows")

# take(text, at, most) stores up to `most` rows, one to a line, from position `at` of the text.
# It returns the position where those rows end, and how many they are.
TakeRows = Callable[[str, int, int], tuple[int, int]]


class _Restart(Exception):
    """lrs has abandoned the rows so far, and starts again in wider arithmetic."""


class MatrixReader:
    """Reads a file in two steps. The constructor reads up to the size line, and `rows` the rest.

    Options may also follow the rows, so `options` is complete only after the second step. If
    `limited` is set, the limits on input apply. They do not suit results, which may be far larger.

    The entries are Numbers. If `takes_expressions` is set, some may be Expressions instead, and
    `has_expressions` then says whether any is.

    A file whose comments mark it as only a part of a list is refused, unless `takes_parts` is set.
    """

    def __init__(
        self,
        source: Source,
        *,
        limited: bool,
        takes_expressions: bool = False,
        takes_parts: bool = False,
    ) -> None:
        if not source.is_text:
            raise NoBegin(refusal(source.name, 1, "the file is not text"))
        self._source, self._limited, self._takes_parts = source, limited, takes_parts
        self.takes_expressions, self.has_expressions = takes_expressions, False
        self.words = Words(source)
        self._read_head()

    def _read_head(self) -> None:
        self.options = Options(self.words)
        try:
            self.options.read_up_to_begin()
        except TooManyLines:
            cause = f"no 'begin' line comes within the limit of {limits.SKIPPED_LINES:,} lines"
            raise NoBegin(self.words.refusal(cause)) from None
        self._read_size()
        # For messages: how many lines there are of each length, and the first line whose length
        # is no multiple of the width.
        self._lengths: Counter[int] = Counter()
        self._odd_line = ""
        self._has_decimals = False

    @property
    def origin(self) -> origins.Origin:
        """How the numbers were given. This is known once the rows have been read."""
        remarks = self.words.remarks
        if self._has_decimals or remarks.is_from_decimals:
            return origins.Origin.DECIMALS
        return origins.Origin.EXACT if remarks.is_a_result else origins.Origin.FRACTIONS

    def _read_size(self) -> None:
        words = self.words
        rows, width = words.next_word(), words.next_word()
        self._size_line = words.line
        if not ((is_count(rows) or rows == UNKNOWN_COUNT) and is_count(width)):
            raise words.refusal(
                "'begin' must be followed by a size line such as '5 3 rational',"
                f" not {quoted(f'{rows} {width}'.strip())}"
            )
        self._promised = count_of(rows) if is_count(rows) else None
        self.width = count_of(width)
        if self.width < 2:
            raise words.refusal("a row needs a constant and at least one coefficient")
        self._check_size(self._promised or 0)
        self.number_type = number_type = words.next_word().lower()
        if number_type not in _NUMBER_TYPES:
            raise words.refusal(
                "the size line must end in integer, rational, real or algebraic"
                + (f", not {quoted(number_type)}" if words.line == self._size_line else ""),
                self._size_line,
            )

    def _check_size(self, rows: int) -> None:
        if self._limited and (excess := limits.excess(rows, self.width)):
            raise self.words.refusal(excess)

    def rows(
        self, collect: Callable[[Iterator[list[Any]]], _Rows], take: TakeRows | None = None
    ) -> _Rows:
        """Returns what `collect` makes of the rows. If lrs restarted, only its last attempt counts.

        `take` adds plain lines to the same collection faster. The other lines go to `collect`.
        """
        while True:
            try:
                rows = self._attempt(take)
                return collect(self._with_short_denominators(rows) if self._limited else rows)
            except _Restart:
                self._source.shortcut = None
                self._read_head()

    def _with_short_denominators(self, rows: Iterator[list[Any]]) -> Iterator[list[Any]]:
        """Passes the rows on, until their denominators exceed a limit."""
        cleared = ClearedDigits()
        for row in rows:
            if Fraction in map(type, row):
                try:
                    cleared.add(row)
                except ValueError as error:
                    raise self.words.refusal(str(error)) from None
            yield row

    def _attempt(self, take: TakeRows | None) -> Iterator[list[Any]]:
        """Yields the rows up to the next `end`, and then reads and checks the rest of the file."""
        width, found = self.width, 0  # `found` counts numbers, not rows.
        pending: list[Entry] = []  # The start of a row that goes on in the next line.
        skipped = self._source.skipped

        def shortcut(text: str, at: int) -> tuple[int, int]:
            nonlocal found
            room = sys.maxsize if self._promised is None else self._promised - found // width
            if not take or pending:
                return at, 0
            end, taken = take(text, at, min(room, sys.maxsize))
            if taken:
                found += taken * width
                skipped.numbers += taken * width
                self._lengths[width] += taken
            return end, taken

        self._source.shortcut = take and shortcut
        for values in self._values():
            found += len(values)
            skipped.numbers += len(values)
            if self._promised is None:
                self._check_size(-(-found // width))
            elif found > self._promised * width:
                raise self.words.refusal(f"too many numbers: {self._promise()}{self._odd_line}")
            if len(values) == width and not pending:
                yield values
                continue
            pending += values
            whole = len(pending) - len(pending) % width
            for at in range(0, whole, width):
                yield pending[at : at + width]
            del pending[:whole]
        self._source.shortcut = None
        self._check_shape(found)
        if another := self.options.read_after_end():
            self._heed_restart(another)
            raise self.words.refusal("a second problem starts here; give each its own file")
        if not found and self.words.remarks.by_lrs:
            if line := self.words.remarks.options.get("*countonly", 0):
                raise self.words.refusal("lrs wrote no rows; run it without 'countonly'", line)
            self.options.linearity.clear()  # lrs names lines even if it then finds no point.
        self.options.finish(found // width, width - 1)
        if not self._takes_parts:
            self._refuse_a_part(found // width)

    def _refuse_a_part(self, rows: int) -> None:
        if marks := self.words.remarks.marks_of_a_part(rows):
            first = marks[0]
            lines = " and ".join(f"line {mark.line} ({quoted(mark.text)})" for mark in marks)
            raise self.words.refusal(
                f"this is not known to be the whole list, since {first.cause}: {first.remedy}."
                f" If only these rows are meant, delete {lines}",
                first.line,
            )

    def _values(self) -> Iterator[list[Any]]:
        """Yields the numbers of each line, up to `end`."""
        words = self.words
        most_digits = limits.DIGITS if self._limited else limits.DIGITS_IN_A_RESULT
        # A line with a long exponent takes the slow way, so that it is counted only once.
        no_digits = ImpliedDigits(0)
        while line := words.next_line():
            try:
                values, end = numbers.parse_all(line, most_digits, no_digits), None
            except ValueError:
                values, end = self._values_before_end(line, most_digits)
            if values:
                self._has_decimals = self._has_decimals or origins.has_decimal(line[:end])
                self._lengths[len(values)] += 1
                if len(values) % self.width and not self._odd_line:
                    self._odd_line = f" (line {words.line} has {len(values)})"
                yield values
            if end is not None:
                words.put_back(line[end + 1 :])
                return
        raise words.refusal("no 'end' line; is the file cut short?")

    def _values_before_end(self, line: list[str], most: int) -> tuple[list[Any], int | None]:
        """Returns the numbers of a line that also has words, and the position of its `end`."""
        if " ".join(line).startswith(lrs.ASIDES):
            self.words.drop_line()
            return [], None
        lowered = [word.lower() for word in line]
        end = lowered.index("end") if "end" in lowered else None
        try:
            return [self._entry(word, most) for word in line[:end]], end
        except ValueError as error:
            failure = self.words.refusal(self._why_no_row(line) or str(error))
        self._heed_restart(line)
        if self.words.remarks.by_lrs:  # lrs may have broken off within a number, to restart.
            self._heed_restart(self.words.next_line())
        raise failure

    def _entry(self, word: str, most_digits: int) -> Entry:
        try:
            return numbers.parse(word, most_digits, self._source.implied)
        except ValueError:
            if self.number_type != "algebraic" and not expressions.looks_algebraic(word):
                raise
        entry = expressions.entry(word, self._source.implied)
        if isinstance(entry, Expression):
            if not self.takes_expressions:
                raise ValueError(f"{quoted(word)} is algebraic, {_ONLY_RATIONALS}")
            self.has_expressions = True
        return algebraic.located(entry, f"{self.words.name}:{self.words.line}")

    def _why_no_row(self, line: list[str]) -> str | None:
        """Says why a line is no row, if there is more to say than that a word is no number."""
        if "*debug" in self.words.remarks.options:
            return "lrs has put its dictionaries among the rows; run it without 'debug'"
        # A word after the last row is an option or a title. The fault is then the missing `end`.
        found = sum(length * lines for length, lines in self._lengths.items())
        complete = self._promised is not None and found == self._promised * self.width
        missing = complete and line[0][0].isalpha()
        return f"no 'end' line before {quoted(line[0])}" if missing else None

    def _heed_restart(self, line: list[str]) -> None:
        """Raises _Restart if lrs abandoned its rows just before `line`."""
        if self._promised is None and self.words.remarks.restarted:
            self.words.put_back(line)
            raise _Restart

    def _promise(self) -> str:
        rows = "" if self._promised is None else f"{self._promised} "
        return f"the size line (line {self._size_line}) promises {rows}rows of {self.width} numbers"

    def _check_shape(self, found: int) -> None:
        width, rows = self.width, found // self.width
        if found % width or rows < (self._promised or 0):
            cause = f"too few numbers: {self._promise()}, and {found} numbers follow"
            raise self.words.refusal(cause + self._odd_line)
        # Rows may wrap freely. But two layouts are probably mistakes, even though the total fits.
        # In the first, there is a line for each row, but their lengths differ. In the second, the
        # two numbers of the size line are swapped.
        lines = self._lengths.total()
        ragged = lines == rows and len(self._lengths) > 1
        swapped = self._lengths == {rows: width} and rows % width and width % rows
        if self._odd_line and (ragged or swapped):
            cause = f"the rows do not fit: {self._promise()}{self._odd_line}"
            raise self.words.refusal(cause, self._size_line)


def linearity_line(rows: Sequence[int]) -> str:
    return f"linearity {len(rows)} {' '.join(map(str, rows))}\n" if rows else ""


def _show_entries(row: Sequence[Any]) -> str:
    return " ".join(map(algebraic.show, row))


def _show_floats(row: Sequence[Any]) -> str:
    return " ".join([numbers.show_float(x) if type(x) is float else numbers.show(x) for x in row])


def lines(heading: str, rows: Sequence[Sequence[Any]], width: int, comment: str) -> Iterator[bytes]:
    """Yields a file in pieces. The comment goes last, since cdd scans every word before `begin`.

    The entries are Numbers, which may be mixed with either floats or Expressions.
    """
    types = set(map(type, chain.from_iterable(rows)))
    show: Callable[[Sequence[Any]], str]
    if Expression in types:
        number_type, show = "algebraic", _show_entries
    else:
        are_whole = types <= {int} or all(x == int(x) for row in rows for x in row)
        number_type = "integer" if are_whole else "rational"
        show = _show_floats if float in types else numbers.show_all
    yield f"{heading}begin\n{len(rows)} {width} {number_type}\n".encode()
    for at in range(0, len(rows), _ROWS_IN_A_PIECE):
        piece = rows[at : at + _ROWS_IN_A_PIECE]
        yield "".join(show(row) + "\n" for row in piece).encode()
    yield f"end\n* {comment}\n".encode() if comment else b"end\n"
