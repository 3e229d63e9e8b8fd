"""V-representations, and cdd's incidence files that go with them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, BinaryIO, Protocol

from . import matrix
from .errors import FormatError, NoBegin
from .text import Source

if TYPE_CHECKING:
    from .numbers import Number

_COUNT_ROOM = 20


class Store(Protocol):
    """Where rows go as they are read."""

    def restart(self, width: int) -> None: ...
    def add(self, row: list[Number]) -> None: ...
    def add_lines(self, text: str, at: int, most: int) -> tuple[int, int]:
        """See `matrix.TakeRows`."""


class Ext:
    """What an .ext file says besides its rows, which go to `store`."""

    def __init__(self, stream: BinaryIO, name: str, store: Store) -> None:
        source = Source(stream, name, float("inf"))
        try:
            reader = matrix.MatrixReader(source, limited=False)
        except NoBegin as error:
            from . import kinds

            raise FormatError(kinds.advice(source, str(error), wants_points=True)) from None
        begin = reader.words.line

        def collect(rows: Iterator[list[Number]]) -> None:
            store.restart(reader.width)
            for row in rows:
                store.add(row)

        reader.rows(collect, store.add_lines)
        if reader.options.representation != "V":
            cause = "no 'V-representation' line comes before 'begin', so these are hyperplanes"
            raise reader.words.refusal(f"{cause}; zerove enumerate lists their vertices", begin)
        self.dimension = reader.width - 1
        self.linearity = set(reader.options.linearity)
        self.is_real = reader.number_type == "real"
        self.remarks, self.warnings = reader.words.remarks, reader.warnings


def lines(points: Sequence[Sequence[Number]], dimension: int) -> Iterator[bytes]:
    """An .ext file in pieces."""
    return matrix.lines("V-representation\n", [(1, *p) for p in points], dimension + 1, "")


def _size_line(rows: int, rest: str) -> str:
    """Of one length for every count, so that it can be filled in last."""
    return f"{rows} {rest}{' ' * (_COUNT_ROOM - len(str(rows)))}\n"


def head(rows: int, dimension: int, lines: int, number_type: str) -> str:
    """The first `lines` rows are lines."""
    linearity = matrix.linearity_line(range(1, lines + 1))
    return (
        f"V-representation\n{linearity}begin\n{_size_line(rows, f'{dimension + 1} {number_type}')}"
    )


def tail(unit: str, found: int, rays: int, lines: int, comments: list[str]) -> str:
    totals = f"Totals: {unit}={found}"
    totals += f" rays={rays}" * (rays > 0) + f" lines={lines}" * (lines > 0)
    return "end\n" + "".join(f"* {comment}\n" for comment in [totals, *comments])


def ecd_head(rows: int, hyperplanes: int) -> str:
    title = "ecd_file: Incidence of generators and inequalities"
    return f"{title}\nbegin\n{_size_line(rows, str(hyperplanes))}"


def ecd_row(number: int, incident: bytes) -> bytes:
    return b" %d %d : %s\n" % (number, len(incident.split()), incident)
