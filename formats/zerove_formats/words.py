"""Splits the lines of an .ine or .ext into words, and drops the comments."""

from collections.abc import Iterator

from .errors import FormatError, refusal
from .lrs import BANNER, Remarks
from .text import Source

_COMMENT_MARKS = ("*", "#", "%")
_LRS_NOTES = ("V#", "F#")  # Under `printcobasis`, lrs prints such lines between the rows.
UNKNOWN_COUNT = "*****"  # In its size line, lrs prints this in place of the number of rows.


def is_count(word: str) -> bool:
    digits = word.removeprefix("+")
    return digits.isascii() and digits.isdigit()


def is_numeric(word: str) -> bool:
    """Says whether a word starts like a number."""
    return word.lstrip("+-.\N{MINUS SIGN}")[:1].isdigit()


def count_of(word: str) -> int:
    """Returns the value of a count. Of a very long one, it reads only enough to refuse it."""
    return int(word.lstrip("+0")[:30] or "0")


def _uncommented(words: list[str], after_begin: bool) -> list[str]:
    """Returns the words before the first comment. UNKNOWN_COUNT in a size line starts none."""
    for i, word in enumerate(words):
        if word.startswith(_COMMENT_MARKS) or word.startswith(_LRS_NOTES):
            is_size = words[i - 1].lower() == "begin" if i else after_begin
            following = words[i + 1] if i + 1 < len(words) else ""
            if not (is_size and word == UNKNOWN_COUNT and is_count(following)):
                return words[:i]
    return words


class Words:
    """Gives the words of a file, a line at a time. A reader puts back those that it does not use.

    `line` is the number of the current line, and `remarks` holds what the comments have said. A
    line counts as skipped, unless the reader adds to `skipped.numbers` while it is the current one.
    """

    def __init__(self, source: Source) -> None:
        self._source, self.name = source, source.name
        self.skipped, self.implied = source.skipped, source.implied
        self.line = 1
        self.has_text = False
        self.remarks = Remarks()
        # A long line comes in pieces. After a comment in it, its later pieces are dropped too.
        self._dropped_line = 0
        self._lines = self._split()
        self._returned: list[str] = []

    def _split(self) -> Iterator[list[str]]:
        last_word, source, skipped = "", self._source, self.skipped
        for self.line, text in source.lines():
            self.has_text, numbers, whole = True, skipped.numbers, text
            banner = BANNER.search(text) if ":lrslib" in text else None
            if banner:
                text = text[: banner.start()]
            words = [] if self.line == self._dropped_line else text.split()
            if words and ("*" in text or "#" in text or "%" in text):
                kept = _uncommented(words, last_word.lower() == "begin")
                if len(kept) < len(words):
                    self._dropped_line = self.line
                if "*" in text:
                    self.remarks.read_comment(text, self.line)
                words = kept
            if words:
                last_word = words[-1]
                yield words
            if skipped.numbers == numbers:
                source.skip(self.line, len(whole))
            if banner:
                self._dropped_line = self.line
                self.remarks.read_banner(is_comment=text.lstrip().startswith("*"))

    def next_line(self) -> list[str]:
        """Returns the rest of this line, or else the next line. At the end, the list is empty."""
        words, self._returned = self._returned, []
        return words or next(self._lines, [])

    def next_word(self) -> str:
        words = self.next_line()
        self.put_back(words[1:])
        return words[0] if words else ""

    def rest_of_line(self) -> list[str]:
        """Returns the words that were put back, without moving on to the next line."""
        words, self._returned = self._returned, []
        return words

    def drop_line(self) -> None:
        self._returned, self._dropped_line = [], self.line

    def put_back(self, words: list[str]) -> None:
        self._source.skip(self.line, len(words))  # A line of many keywords comes back many times.
        self._returned = words

    def refusal(self, cause: str, line: int | None = None) -> FormatError:
        return refusal(self.name, line or self.line, cause)
