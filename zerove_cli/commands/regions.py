"""zerove regions"""

from typing import Any

import click

from zerove._output import layouts
from zerove._support import InputError

from .. import counting, enumerating, options


@click.command("regions")
@click.argument("file", type=options.PATH)
@options.output
@options.flag("--bounded", help="Only the bounded regions.")
@options.flag("--polynomial", help="Print the characteristic polynomial.")
@options.flag("--json", help="Print both counts and the polynomial as one JSON object.")
@options.flag("--list", help="Each region's signs, whether it is bounded, and a point inside.")
@options.symmetry
@options.box("Only the regions that meet this open box")
@options.flag("--essential", help="If the rank is below d, take a section across the common lines.")
@options.ignore_linearity
@options.formats(layouts.REGION_FORMATS)
@options.floats
@options.limit("regions")
@options.resume
@options.sharing
@options.quiet
def command(
    file: str,
    output: str | None,
    bounded: bool,
    format_name: str | None,
    floats: bool,
    limit: int | None,
    quiet: bool,
    **choices: Any,
) -> None:
    """Count or list the regions between the hyperplanes.

    A region is a connected part of what the hyperplanes leave. With -o a run keeps checkpoints, and
    a count with --shard too writes a part for merge.

    \b
    Examples:
      zerove regions arr.ine
      zerove regions arr.ine --polynomial --symmetry
      zerove regions arr.ine --list --box -1:1 -o regions.csv
    """
    asked = [name for name in ("polynomial", "json", "list") if choices.pop(name)]
    if len(clash := asked + ["bounded"] * (bounded and asked != ["list"])) > 1:
        raise InputError(f"--{clash[0]} does not work with --{clash[1]}")
    if asked == ["list"]:
        enumerating.list_regions(
            file, output, quiet, bounded, format_name, floats, limit, **choices
        )
        return
    for name, given in (("format", format_name), ("float", floats), ("limit", limit is not None)):
        if given:
            raise InputError(f"--{name} works only with --list")
    counting.count_regions(file, quiet, output, clash[0] if clash else "regions", **choices)
