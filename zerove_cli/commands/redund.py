"""The command `zerove redund`."""

from collections.abc import Iterator

import click

from zerove._files import opened, suffixes
from zerove._polyhedra import redundancy
from zerove._support import counted, report

from .. import inputs, options
from ..parameters import INPUT

_NUMBERS_IN_A_LINE = 100  # lrs and cdd read a comment into a buffer of limited length.


@options.command(
    "redund",
    "printf 'x >= 0\\ny >= 0\\nx + y <= 1\\nx <= 2\\n' | zerove convert - -o p.ine",
    "zerove redund p.ine -o least.ine",
)
@click.argument("file", type=INPUT)
@options.output
@options.jobs
@options.as_written
@options.quiet
def command(file: str, path: str | None, as_written: bool, jobs: int | None) -> None:
    """Remove the redundant rows of a polyhedron.

    FILE is an .ine of inequalities b + a.y >= 0, or an .ext of points, rays and lines. The result
    is the same polyhedron in the fewest of its own rows. If the file has a line redund or
    redund_list, only the rows that it names may go.
    """
    given, content = inputs.description(file, as_written, jobs, job="redund")
    suffixes.require(path, ["ext" if content.has_points else "ine"])
    with opened(path) as output:
        kept = redundancy.needed_rows(given, jobs, content.tested_rows)
        removed = sorted(set(range(1, len(given.rows) + 1)).difference(kept.numbers))
        output.finish([*given.selected(*kept).text(), *_comment_on(removed)])

    if not content.has_points and not kept.numbers:
        report.note("the polyhedron is the whole space, and the row 1 >= 0 stands for it")
    summary = f"kept {len(kept.numbers):,} of {counted(len(given.rows), 'row')}"
    if hidden := len(set(kept.linearity).difference(given.linearity)):
        summary += f", and found {counted(hidden, 'line' if content.has_points else 'equation')}"
    report.status(summary)


def _comment_on(removed: list[int]) -> Iterator[bytes]:
    for start in range(0, max(len(removed), 1), _NUMBERS_IN_A_LINE):
        some = " ".join(map(str, removed[start : start + _NUMBERS_IN_A_LINE]))
        yield f"* Removed rows: {some or 'none'}\n".encode()
