"""H-representations."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, BinaryIO

from .matrix import MatrixReader, linearity_line
from .numbers import show

if TYPE_CHECKING:
    from .numbers import Number

_ROWS_IN_A_PIECE = 1000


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


def lines(
    rows: Sequence[Sequence[Number]],
    dimension: int,
    comment: str = "",
    linearity: Sequence[int] = (),
) -> Iterator[bytes]:
    """An .ine file in pieces. The comment goes last, as cdd scans every word before `begin`."""
    number_type = "integer" if all(x.denominator == 1 for row in rows for x in row) else "rational"
    size = f"{len(rows)} {dimension + 1} {number_type}"
    yield f"H-representation\n{linearity_line(linearity)}begin\n{size}\n".encode()
    for at in range(0, len(rows), _ROWS_IN_A_PIECE):
        piece = rows[at : at + _ROWS_IN_A_PIECE]
        yield "".join(" ".join(map(show, row)) + "\n" for row in piece).encode()
    yield f"end\n* {comment}\n".encode() if comment else b"end\n"
