"""Reads whole lines, as people type them or spreadsheets save them, and drops their comments."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby
from operator import itemgetter

from . import limits
from .errors import refusal
from .text import Source

# A spreadsheet writes #N/A or #DIV/0! for a failed cell. Taken for a comment, that would silently
# remove the row.
FAILED_CELL = r"#(?:N/?[AVD]\b|[^\sa-z#,;]+[!?]|#+(?=[,;\t] *[-\d#]))"
# A comment is a line that starts with % or a Markdown fence, or all from a word that starts with #.
_COMMENT = re.compile(rf"^\s*(?:%|```)|(?<!\S)(?!{FAILED_CELL})#")
_PLAIN = str.maketrans("\N{MINUS SIGN}\N{EN DASH}", "--", "\N{ZERO WIDTH SPACE}")
_END_OF_FILE = "\x1a"  # DOS programs end a file with this character.
_LONGEST = (limits.DIMENSION + 1) * (2 * limits.DIGITS + 100)


def joined(source: Source) -> Iterator[tuple[int, str]]:
    """Yields each line in one piece, with its number."""
    for number, pieces in groupby(source.lines(), itemgetter(0)):
        line = ""
        for _, piece in pieces:
            line += piece
            if len(line) > _LONGEST:
                raise refusal(
                    source.name, number, "the line is too long for a row within the limits"
                )
        if not line.isascii():
            line = line.translate(_PLAIN)
        yield number, line.removesuffix(_END_OF_FILE)


def uncommented(
    source: Source, on_comment: Callable[[str], None] | None = None
) -> Iterator[tuple[int, str]]:
    """Yields each line that is not blank, with its number.

    `on_comment` is called with the text of each comment that has a line to itself.
    """
    for number, line in joined(source):
        length = len(line)
        if "#" in line or "%" in line or "`" in line:
            line, *comment = _COMMENT.split(line, maxsplit=1)
            if on_comment and comment and not line.strip():
                on_comment(comment[0])
        if line.strip():
            yield number, line
        else:
            source.skip(number, length)
