"""The command `zerove regions`."""

import time
from typing import Any

import click

from zerove._arrangements import (
    BestRegion,
    CharacteristicPolynomial,
    RegionCount,
    RegionOrbits,
    Regions,
)
from zerove._support import InputError

from .. import inputs, options
from ..counting import write_counts
from ..listing import write_rows
from ..parameters import INPUT


@options.command(
    "regions",
    "zerove generate shi -d 3 -o arr.ine",
    "zerove regions arr.ine",
    "zerove regions arr.ine --polynomial",
    "zerove regions arr.ine --list --box -1:1 -o regions.csv",
    "zerove regions arr.ine --best",
)
@click.argument("file", type=INPUT)
@options.output
@options.flag("--bounded", help="Count or list only the bounded regions.")
@options.flag(
    "--polynomial",
    help="Print the characteristic polynomial. It does not work with --bounded, --list, --best,"
    " --orbits, --box or --within.",
)
@options.flag(
    "--json",
    help="Print the number of regions, the number of bounded ones and the polynomial as one JSON"
    " object. With --orbits, --box or --within, the object has only the number that is asked for."
    " It does not work with --list or --best.",
)
@options.flag(
    "--list",
    "as_list",
    help="List each region with its signs, whether it is bounded, and a point inside it.",
)
@options.flag(
    "--best",
    help="List only one region, which has the fewest negative signs. It does not work with"
    " --bounded, --polynomial, --json, --orbits, --symmetry, --group or --limit.",
)
@options.flag(
    "--walls",
    help="Also list each region's walls, which are the rows whose hyperplanes contain its facets,"
    " even outside the box. Changing the sign of a wall and of its repeats gives a neighbouring"
    " region.",
)
@options.orbits(
    "region from each orbit of the arrangement's symmetries, which here include the negation of y",
    "It does not work with --polynomial, --best, --box or --within.",
)
@options.symmetry("It does not work with --list, --best, --box or --within.")
@options.group
@options.box("Keep only the regions that meet this open box.")
@options.within("Keep only the regions that meet the relative interior of this polyhedron.")
@options.flag(
    "--essential",
    help="If the normals have a rank below d, every region contains a line. Then use the section"
    " of the arrangement that is orthogonal to those lines.",
)
@options.ignore_linearity
@options.formats("region")
@options.floats
@options.limit("regions")
@options.resume
@options.sharing
@options.as_written
@options.quiet
def command(file: str, as_list: bool, best: bool, orbits: bool, **choices: Any) -> None:
    """Count or list the regions between the hyperplanes, or find the best.

    The hyperplanes cut the space into connected pieces, which are called regions. By default the
    command prints their number. The options --walls, --format, --float and --limit need --list.
    The first three also work with --best.
    """
    if best and (orbits or choices["group"]):
        raise InputError(f"--best does not work with --{'orbits' if orbits else 'group'}")
    if as_list or best:
        began = time.monotonic()
        run, output = inputs.shared_options(choices)
        make = BestRegion.of if best else RegionOrbits.of if orbits else Regions.of
        write_rows(inputs.question(make, file, **choices).choose(run, output), began)
        return
    inputs.refuse(choices, ("walls", "format", "floats"), "works only with --list or --best")
    inputs.refuse(choices, ["limit"], "works only with --list")
    if orbits:
        write_counts(RegionOrbits.of, [file], **choices)
        return
    kind = CharacteristicPolynomial if choices.pop("polynomial") else RegionCount
    write_counts(kind.of, [file], **choices)
