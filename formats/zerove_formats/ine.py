"""H-representations."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, BinaryIO

from .matrix import MatrixReader
from .numbers import show

if TYPE_CHECKING:
    from .numbers import Number


class Ine:
    """The content of an .ine file. `linearity` numbers its rows from 1."""

    def __init__(self, stream: BinaryIO, name: str) -> None:
        reader = MatrixReader(stream, name, limited=True)
        options = reader.options
        if options.representation == "V":
            raise reader.words.refusal(
                "this is a V-representation, a list of points; zerove needs hyperplanes",
                options.representation_line,
            )
        self.dimension = d = reader.width - 1
        self.rows = list(reader.rows())
        if options.nonnegative:
            self.rows += [tuple(int(j == i) for j in range(d + 1)) for i in range(1, d + 1)]
        self.linearity = sorted(options.linearity)
        self.skipped = list(options.skipped)


def lines(rows: Sequence[Sequence[Number]], dimension: int, comment: str) -> Iterator[str]:
    """An .ine file. The comment goes last, because cdd scans every word before `begin`."""
    whole = all(x.denominator == 1 for row in rows for x in row)
    yield "H-representation\nbegin\n"
    yield f"{len(rows)} {dimension + 1} {'integer' if whole else 'rational'}\n"
    for row in rows:
        yield " ".join(map(show, row)) + "\n"
    yield f"end\n* {comment}\n"
