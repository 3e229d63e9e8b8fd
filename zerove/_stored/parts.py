"""What all kinds of parts share: how their text is read, and how a set of them is checked."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from zerove_formats import text

from .._runs import Totals
from .._support import InputError

PIECE = 1 << 20  # Parts are read in pieces of this many bytes.
# A line end that follows no visible character. The search is fast, since it starts with a literal.
_LOOSE_LINE_END = re.compile(rb"\n(?<![!-\xff]\n)")


@dataclass(frozen=True)
class StoredPart:
    """The file `name`, which holds shard `number` of `total`."""

    name: str
    number: int
    total: int
    group: str  # The name of the symmetry group, or "" if the run used none.
    run: object  # Everything else that must be equal in all parts of one run.


@dataclass(frozen=True)
class ListPart(StoredPart):
    """A part that holds rows, in the format `layout`. `noun` says what a row is."""

    layout: str
    noun: str
    totals: Totals
    in_orbits: int  # The sum of its orbits' sizes, if the format has one.
    rows: Callable[[], Iterator[bytes]]  # It yields them in pieces of whole lines.
    # These two make the text around the joined rows, from their totals and that sum.
    head: Callable[[Totals], bytes]
    tail: Callable[[Totals, int], bytes]
    # If the run asks for only the best row, the part with the least score has it.
    score: tuple[int, ...] = ()


S = TypeVar("S", bound=StoredPart)


def first_bytes(name: str, size: int) -> bytes:
    if not os.path.isfile(name):
        cause = "not a regular file" if os.path.exists(name) else "no such file"
        raise InputError(f"{name}: {cause}")
    with open(name, "rb") as stream:
        return stream.read(size)


def unedited(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Yields a part as zerove wrote it, in pieces of whole lines.

    An editor may have changed its encoding and line ends, or added trailing spaces or empty lines.
    """
    rest = b""
    for piece in text.decoded(iter(chunks)):
        lines, line_end, rest = (rest + piece.encode(errors="replace")).rpartition(b"\n")
        lines += line_end
        if _LOOSE_LINE_END.search(lines):
            lines = b"".join(x + b"\n" for line in lines.split(b"\n") if (x := line.rstrip()))
        yield lines


def contents(name: str) -> Iterator[bytes]:
    with open(name, "rb") as stream:
        yield from unedited(iter(partial(stream.read, PIECE), b""))


def start_of(name: str, size: int) -> bytes:
    """Returns the text of a file's first `size` bytes."""
    return b"".join(unedited([first_bytes(name, size)]))


def foreign(name: str, other: str, what: str = "input, options or number of shards") -> InputError:
    return InputError(f"{name} is foreign: its {what} differ from those of {other}")


def about_generators(*groups: object) -> str:
    """Explains why the stored names of two groups may differ even if the groups are equal."""
    if not any("_given_" in str(name) for name in groups):
        return ""
    return " (both runs need the same generators under `group`, even for the same group)"


def complete(parts: Sequence[S]) -> list[S]:
    """Returns the parts in order. Raises InputError if one is foreign, repeated or missing."""
    first, total = parts[0], parts[0].total
    by_number: dict[int, S] = {}
    for part in parts:
        if part.group != first.group:
            error = foreign(part.name, first.name, "symmetries")
            raise InputError(f"{error}{about_generators(part.group, first.group)}")
        if (part.run, part.total) != (first.run, total):
            raise foreign(part.name, first.name)
        if (other := by_number.setdefault(part.number, part)) is not part:
            raise InputError(f"part {part.number} is repeated: {other.name} and {part.name}")
    if lacking := total - len(parts):
        # A damaged part may claim any total, so only the first missing numbers are looked for.
        some = [str(k) for k in range(1, min(total, len(parts) + 10) + 1) if k not in by_number]
        shown = ", ".join([*some, "…"] if lacking > len(some) else some)
        raise InputError(f"{lacking} of {total} parts missing: {shown}")
    return [by_number[k] for k in range(1, total + 1)]
