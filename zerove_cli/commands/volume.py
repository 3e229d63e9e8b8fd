"""The command `zerove volume`."""

import json

import click

from zerove._polyhedra import volume

from .. import inputs, options
from ..parameters import INPUT
from ..printing import printed_number, printer


@options.command(
    "volume",
    "zerove generate cut-cube -d 3 -o p.ine",
    "zerove volume p.ine",
    "zerove volume p.ine --float",
)
@click.argument("file", type=INPUT)
@options.output
@options.json
@options.flag("--float", "floats", help="Print the nearest double instead of a fraction.")
@options.as_written
@options.jobs
@options.quiet
def command(
    file: str, path: str | None, floats: bool, as_written: bool, jobs: int | None, **choices: bool
) -> None:
    """Print the exact volume of a polytope.

    FILE is an .ine of inequalities b + a.y >= 0, or an .ext of points. A polytope that is flat or
    empty has the volume 0, and a note says so. An unbounded polyhedron is refused.
    """
    description, _ = inputs.description(file, as_written, jobs, job="volume")
    with printer(path, choices["json"]) as show:
        found = (volume.rounding_alike if floats else volume.of)(description, jobs)
        value = printed_number(found, floats, "the volume")
        show(json.dumps({"volume": value}) if choices["json"] else str(value))
