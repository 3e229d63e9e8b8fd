"""Decodes a file into lines of text, whichever encoding and line ends it was saved with."""

import codecs
import io
import json
import re
from collections.abc import Callable, Iterator
from itertools import chain
from typing import BinaryIO

from . import limits, streams
from .budgets import ImpliedDigits, SkippedLines
from .errors import TooManyLines, refusal

NPY, ZIP, XLS = b"\x93NUMPY", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LONGEST_IN_A_RESULT = 2 * limits.DIGITS_IN_A_RESULT + 100
_BLANK_LINES = re.compile(r"\s*\n")


def decoded(chunks: Iterator[bytes]) -> Iterator[str]:
    """Yields a file's text in pieces, with plain line ends and without a byte-order mark.

    Bytes that cannot be decoded become U+FFFD, which no number or variable may hold.
    """
    first = next(chunks, b"")
    characters = codecs.getincrementaldecoder(json.detect_encoding(first))(errors="replace")
    decoder = io.IncrementalNewlineDecoder(characters, translate=True)
    for chunk in chain([first], chunks):
        # A file that was appended to another brings its own byte-order mark.
        yield decoder.decode(chunk).replace("\ufeff", " ")
    yield decoder.decode(b"", final=True) + "\n"


class Source:
    """A file that is read once, as lines or as bytes.

    `start` holds its first bytes, which are enough to tell what kind of file it is. Its reader
    counts in `implied` and `skipped` what has a limit for the whole file.
    """

    # A faster reader for plain lines. While it is set, `lines` calls it with the text and the start
    # of each line. It returns where it stopped and how many lines it took, and `lines` skips those.
    shortcut: Callable[[str, int], tuple[int, int]] | None = None

    def __init__(self, stream: BinaryIO, name: str, most_bytes: float) -> None:
        self.name, self._most_bytes = name, most_bytes
        self.implied, self.skipped = ImpliedDigits(), SkippedLines()
        self._chunks = streams.chunks(stream, most_bytes)
        self._held = bytearray()
        self._hold(1024)
        self.start = bytes(self._held)
        self.is_text = not self.start.startswith((NPY, ZIP, XLS))

    def _hold(self, size: int) -> None:
        try:
            while len(self._held) < size and (chunk := next(self._chunks, b"")):
                self._held += chunk
        except streams.Unreadable as error:
            raise refusal(self.name, self._held.count(b"\n") + 1, str(error)) from None

    def read(self, size: int, /) -> bytes:
        self._hold(size)
        data = bytes(self._held[:size])
        del self._held[:size]
        return data

    def skip(self, line: int, length: int, is_blank: bool = False) -> None:
        """Records that a line of this length holds no data, and refuses too many such lines."""
        if not self.skipped.admits(length, is_blank):
            raise TooManyLines(refusal(self.name, line, SkippedLines.CAUSE))

    def lines(self) -> Iterator[tuple[int, str]]:
        """Yields each line that is not blank, with its number.

        So that memory stays bounded, a long line comes in several pieces with the same number. They
        are split at white space, unless one word is longer than any number within the limits.
        """
        number, pending = 1, ""  # `pending` is the start of a line whose end has not come yet.
        split_line = 0  # The last line that was yielded in pieces. The shortcut must not see it.
        longest_word = streams.CHUNK if self._most_bytes < float("inf") else _LONGEST_IN_A_RESULT
        try:
            for text in decoded(chain([self.start], self._chunks)):
                if not pending and text.isspace():
                    self.skip(number, len(text), is_blank=True)
                    number += text.count("\n")
                    continue
                text, at = pending + text, 0
                while True:
                    if self.shortcut and number != split_line and text.isascii():
                        at, taken = self.shortcut(text, at)
                        number += taken
                    if (end := text.find("\n", at)) < 0:
                        break
                    if end > at and not (line := text[at:end]).isspace():
                        yield number, line
                    elif blank := _BLANK_LINES.match(text, at):
                        self.skip(number, blank.end() - at, is_blank=True)
                        end = blank.end() - 1
                        number += text.count("\n", at, end)
                    number, at = number + 1, end + 1
                pending = text[at:]
                if len(pending) > streams.CHUNK:
                    word = "" if pending[-1].isspace() else pending.rsplit(None, 1)[-1]
                    kept = word if len(word) <= longest_word else ""
                    yield number, pending[: len(pending) - len(kept)]
                    pending, split_line = kept, number
        except streams.Unreadable as error:
            raise refusal(self.name, number, str(error)) from None
