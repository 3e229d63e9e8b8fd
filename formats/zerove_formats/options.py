"""What a file says before `begin` and after `end`."""

from __future__ import annotations

from .errors import quoted
from .words import UNKNOWN_COUNT, Words, count_of, is_count

_REPRESENTATIONS = {"h-representation": "H", "a-representation": "H", "v-representation": "V"}
_LINEARITY = ("linearity", "equality", "partial_enum")
_KEYWORDS = (*_REPRESENTATIONS, *_LINEARITY, "nonnegative", "begin")
# Before `begin`, any other line is a title.
_SKIPPED_BEFORE_BEGIN = ("digits", "hull", "debug", "verbose", "maxdepth", "maxoutput")


def _is_numeric(word: str) -> bool:
    return word.lstrip("+-.\N{MINUS SIGN}")[:1].isdigit()


def _is_keyword_at(line: list[str], i: int) -> bool:
    """Whether line[i] is meant as a keyword, unlike the first word of "Begin with a cube"."""
    word, rest = line[i].lower().removesuffix(":"), line[i + 1 : i + 2]
    if word in _REPRESENTATIONS:
        return True
    return word in _KEYWORDS and all(
        _is_numeric(x) or x == UNKNOWN_COUNT or x.lower() in _KEYWORDS for x in rest
    )


def _first_keyword(line: list[str]) -> int | None:
    """Where the keywords of a line start. They follow a title only if the matrix does too."""
    if _is_keyword_at(line, 0):
        return 0
    triples = zip(line, line[1:], line[2:])
    if any(a.lower() == "begin" and is_count(b) and is_count(c) for a, b, c in triples):
        return next(i for i in range(len(line)) if _is_keyword_at(line, i))
    return None


class Options:
    def __init__(self, words: Words) -> None:
        self._words = words
        self.representation = "H"
        self.representation_line = 1
        self.linearity: dict[int, int] = {}  # row number, and the line that names it
        self.nonnegative = False
        self.skipped: dict[str, None] = {}

    def read_up_to_begin(self) -> None:
        words = self._words
        bare: list[str] = []
        bare_line = bare_rows = 0
        while line := words.next_line():
            start = _first_keyword(line)
            if start is None:
                if line[0].lower() in _SKIPPED_BEFORE_BEGIN and all(map(_is_numeric, line[1:])):
                    self._skip(line[0])
                elif len(line) > 1 and _is_numeric(line[0]) and _is_numeric(line[1]):
                    bare, bare_line, bare_rows = (
                        bare or line,
                        bare_line or words.line,
                        bare_rows + 1,
                    )
                continue
            keyword = line[start].lower().removesuffix(":")
            words.put_back(line[start + 1 :])
            if keyword == "begin":
                return
            if keyword == "nonnegative":
                self.nonnegative = True
            elif keyword in _LINEARITY:
                self._read_linearity()
            else:
                self.representation = _REPRESENTATIONS[keyword]
                self.representation_line = words.line
        if not words.has_text:
            raise words.refusal("the file is empty")
        raise words.refusal(f"no 'begin' line{_lines_to_add(bare, bare_rows)}", bare_line)

    def read_after_end(self) -> None:
        words = self._words
        takes_numbers = False
        while line := words.next_line():
            keyword = line[0].lower()
            if _is_numeric(keyword):
                if not takes_numbers:
                    raise words.refusal("numbers follow 'end'; do they belong before it?")
            elif keyword in _LINEARITY and _is_keyword_at(line, 0):
                words.put_back(line[1:])
                self._read_linearity()
                takes_numbers = False
            elif keyword == "nonnegative" and len(line) == 1:
                raise words.refusal("'nonnegative' must come before 'begin'")
            elif (start := _first_keyword(line)) is not None and line[
                start
            ].lower() != "nonnegative":
                raise words.refusal("a second problem starts here; give each its own file")
            else:
                self._skip(line[0])
                takes_numbers = True
                words.put_back(_next_linearity(line))

    def _skip(self, option: str) -> None:
        if len(self.skipped) < 20:
            self.skipped[option.lower()[:40]] = None

    def _read_linearity(self) -> None:
        words = self._words
        line = words.line
        count = words.next_word()
        if not is_count(count):
            raise words.refusal(f"linearity needs a count of rows, not {quoted(count)}")
        for found in range(count_of(count)):
            row = words.next_word()
            if _is_numeric(row) and not is_count(row):
                raise words.refusal(f"linearity row {quoted(row)} is out of range")
            if not is_count(row):
                raise words.refusal(
                    f"linearity promises {count_of(count)} rows and lists {found}", line
                )
            self.linearity[count_of(row)] = words.line
        rest = words.rest_of_line()
        if rest and _is_numeric(rest[0]):
            raise words.refusal(f"linearity promises {count_of(count)} rows and lists more")
        words.put_back(rest)


def _next_linearity(line: list[str]) -> list[str]:
    """The part of a line of options from a `linearity k` on, which must not be skipped."""
    for i in range(1, len(line) - 1):
        if line[i].lower() in _LINEARITY and is_count(line[i + 1]):
            return line[i:]
    return []


def _lines_to_add(first_row: list[str], rows: int) -> str:
    if not first_row:
        return ""
    if len(first_row) == 3 and not _is_numeric(first_row[2]):
        return ": add it above this size line"
    return (
        f": add the lines 'begin' and '{rows} {len(first_row)} rational' above these rows,"
        " and 'end' below them"
    )
