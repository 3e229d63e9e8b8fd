"""The command `zerove generate`."""

import click

from zerove._files import save, suffixes
from zerove._geometry import algebraic, families
from zerove_formats import ine

from .. import options


@options.command(
    "generate",
    "zerove generate catalan -d 2",
    "zerove generate random -d 4 -n 30 --seed 7 -o arr.ine",
    "zerove generate coxeter --type E -d 6 | zerove regions -",
)
@click.argument("family", metavar="FAMILY", type=click.Choice(list(families.FAMILIES)))
@click.option(
    "-d",
    metavar="D",
    type=click.IntRange(1),
    help="Use D dimensions, which is the rank of a root system.  [default: 3, or else the least "
    "that is allowed]",
)
@click.option(
    "-n",
    metavar="N",
    type=click.IntRange(1),
    help="Make N hyperplanes, for grid N on each axis, or for polygon N corners.  [default: 10]",
)
@click.option(
    "--seed", metavar="S", type=int, help="Draw the rows of random from this seed.  [default: 0]"
)
@click.option(
    "--type",
    metavar="TYPE",
    help="Use the root system of this type, from A to G, for coxeter, shi, catalan or linial.  "
    "[default: A]",
)
@options.output
@options.quiet
def command(
    family: str, d: int | None, n: int | None, seed: int | None, type: str | None, path: str | None
) -> None:
    """Write the .ine file of a named arrangement.

    The same arguments always give the same file. FAMILY is one of these:

    \b
    family     hyperplanes                               vertices
    cube       y_i = 0, 1                                2^D
    cut-cube   the cube, and y_1 + ... + y_D = 3/2       2^D + D 2^(D-1)
    grid       y_i = 0, 1, ..., N-1                      N^D
    random     N rows of integers from -10 to 10         at most C(N, D)
    moment     t^D + y_1 + t y_2 + ... = 0, for N        C(N, D)
               integers t; these are in general position
    coxeter    r = 0 for each positive root r            1
    shi        r = 0, 1                                  (D + 1)! in type A
    catalan    r = -1, 0, 1                              3, 13, 75, ... in A
    linial     r = 1                                     no simple formula
    braid      y_i = y_j, which has rank D - 1           none
    resonance  one for each non-empty set of             1
               coordinates, where their sum is 0
    threshold  the normals (1, p) for p in {0, 1}^D,     1
               and so in dimension D + 1
    polygon    the lines through every two corners of    3, 5, 15, 37, ...
               the regular N-gon
    coxeter-h  the mirrors of the group H3 or H4, for    1
               D = 3 or 4

    The last two have algebraic coefficients, and need the extra "algebraic". The roots of each
    type keep their true lengths, so that --symmetry finds the Weyl group:

    \b
    type  rank D   positive roots
    A     from 1   y_i - y_j for i > j >= 0, where y_0 = 0
    B     from 2   y_i - y_j and y_i + y_j for i < j, and y_i
    C     from 2   y_i - y_j and y_i + y_j for i < j, and 2 y_i
    D     from 3   y_i - y_j and y_i + y_j for i < j
    E     6, 7, 8  sums of the simple roots y_i, in Bourbaki's order
    F     4        as for E
    G     2        as for E
    """
    suffixes.require(path, ["ine"])
    arrangement, recipe = families.generate(family, d, n, seed, type)
    save(path, ine.lines(algebraic.as_written(arrangement), arrangement.dimension, recipe))
