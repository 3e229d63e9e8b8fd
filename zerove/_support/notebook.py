"""Makes the HTML with which a notebook shows an object."""

from collections.abc import Callable, Sequence

from .wording import printable

# The module html has the same table, but importing it would slow every start by a millisecond.
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
_LONGEST = 160  # A longer line is cut off.
_MOST_LINES = 8  # A summary shows at most this many rows or layers.


def _as_text(text: str) -> str:
    return printable(text[:_LONGEST] + "…" * (len(text) > _LONGEST)).translate(_ESCAPES)


def first_lines(count: int, line: Callable[[int], str]) -> list[str]:
    """Returns the first few of `count` lines, which are numbered from 1, and makes no others."""
    shown = count if count <= _MOST_LINES else _MOST_LINES - 1
    lines = [f"{number}:  {line(number)}" for number in range(1, shown + 1)]
    return lines + [f"… and {count - shown:,} more"] * (shown < count)


def summary(kind: str, facts: str, file: str, lines: Sequence[str], last: str = "") -> str:
    """Returns a heading, some lines in a fixed font, and perhaps a `last` sentence.

    Only `file` and `lines` may hold a user's text. They go into elements in which a notebook looks
    for no formula, so that dollar signs stay as they are.
    """
    source = f", from <code>{_as_text(file)}</code>" if file else ""
    block = "\n".join(map(_as_text, lines))
    listing = f'<pre style="margin: 0.4em 1em">{block}</pre>' if lines else " "
    return f"<div><strong>{kind}</strong> {_as_text(facts)}{source}{listing}{_as_text(last)}</div>"
