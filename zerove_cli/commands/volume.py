"""The command `zerove volume`."""

import json
import sys
from fractions import Fraction

import click

from zerove._polyhedra import reading, volume
from zerove._support import InputError
from zerove_formats import numbers

from .. import inputs, options
from ..parameters import INPUT
from ..printing import printer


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
    with inputs.reading(file) as stream:
        description, _ = reading.read(stream, file, as_written, jobs, job="volume")
    with printer(path, choices["json"]) as show:
        found = (volume.rounding_alike if floats else volume.of)(description, jobs)
        value = _nearest_double(found) if floats else numbers.show(found)
        show(json.dumps({"volume": value}) if choices["json"] else str(value))


def _nearest_double(value: Fraction) -> float:
    if value and not sys.float_info.min <= value <= sys.float_info.max:
        size = "large" if value > 1 else "small"
        raise InputError(f"the volume is too {size} for a double; leave out --float")
    return float(value)
