"""The command `zerove merge`."""

import click

from zerove._stored import merge
from zerove._support import report

from .. import options
from ..parameters import INPUT


@options.command(
    "merge",
    "zerove generate shi -d 4 -o arr.ine",
    "zerove enumerate arr.ine --shard 1/2 -o part-1.ext",
    "zerove enumerate arr.ine --shard 2/2 -o part-2.ext",
    "zerove merge part-*.ext -o arr.ext",
)
@click.argument("parts", metavar="PART...", nargs=-1, required=True, type=INPUT)
@options.output
@options.quiet
def command(parts: tuple[str, ...], path: str | None) -> None:
    """Join the parts that the shards of one run wrote.

    The parts of a list are joined into one, and the parts of a count are added up. Of the parts of
    regions --best, the best region is kept. A part in CSV or JSON Lines needs the file PART.shard
    that its shard wrote beside it. The command refuses a part that is missing, repeated, cut short
    or from another run. If it finds such a fault only while it copies, standard output may hold
    some rows already.
    """
    report.status(merge.merge(parts, path))
