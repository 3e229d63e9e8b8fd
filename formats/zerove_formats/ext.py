"""V-representations, and cdd's incidence files that go with them."""

from __future__ import annotations

from typing import BinaryIO

from .matrix import MatrixReader, linearity_line

_COUNT_ROOM = 20


def reader(stream: BinaryIO, name: str) -> MatrixReader:
    matrix = MatrixReader(stream, name, limited=False)
    if matrix.options.representation != "V":
        raise matrix.words.refusal("no 'V-representation' line comes before 'begin'")
    return matrix


def _size_line(rows: int, rest: str) -> str:
    """Of one length for every count, so that it can be filled in last."""
    return f"{rows} {rest}{' ' * (_COUNT_ROOM - len(str(rows)))}\n"


def head(rows: int, dimension: int, lines: int, number_type: str) -> str:
    """The first `lines` rows are lines."""
    linearity = linearity_line(range(1, lines + 1))
    return (
        f"V-representation\n{linearity}begin\n{_size_line(rows, f'{dimension + 1} {number_type}')}"
    )


def tail(vertices: int, rays: int, lines: int, comments: list[str]) -> str:
    totals = f"Totals: vertices={vertices}"
    totals += f" rays={rays}" * (rays > 0) + f" lines={lines}" * (lines > 0)
    return "end\n" + "".join(f"* {comment}\n" for comment in [totals, *comments])


def ecd_head(rows: int, hyperplanes: int) -> str:
    title = "ecd_file: Incidence of generators and inequalities"
    return f"{title}\nbegin\n{_size_line(rows, str(hyperplanes))}"


def ecd_row(number: int, incident: bytes) -> bytes:
    return b" %d %d : %s\n" % (number, len(incident.split()), incident)
