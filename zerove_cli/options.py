"""Options that several commands share, so that each means the same everywhere."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

import click

from zerove._output import layouts

from . import shortcuts

if TYPE_CHECKING:
    from zerove._search import shards

F = TypeVar("F", bound=Callable[..., Any])

# For shell completion only: the commands report a missing file in a line of their own.
PATH = click.Path(allow_dash=True, readable=False)


def _ranges(ctx: click.Context, param: click.Parameter, text: str | None) -> list[list[str]] | None:
    if text is None:
        return None
    if not (ranges := shortcuts.ranges(text)):
        raise click.BadParameter("give LO:HI, or one LO:HI for each axis with commas between")
    return ranges


def _shard(ctx: click.Context, param: click.Parameter, text: str | None) -> shards.Shard | None:
    if text is None:
        return None
    from zerove._search import shards

    try:
        number, total = map(int, text.split("/"))
    except ValueError:
        number = total = 0
    if not 1 <= number <= total <= shards.MOST:
        raise click.BadParameter(f"give K/N with 1 <= K <= N <= {shards.MOST}")
    return shards.Shard(number, total)


def _together(*decorators: Callable[[F], F]) -> Callable[[F], F]:
    def apply(function: F) -> F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def flag(*names: str, help: str) -> Callable[[F], F]:
    return click.option(*names, is_flag=True, help=help)


output = click.option(
    "-o", "--output", metavar="OUT", type=PATH, help="Write here, not to standard output."
)
quiet = flag("-q", "--quiet", help="Show only warnings and errors.")
jobs = click.option(
    "-j", "--jobs", metavar="N", type=click.IntRange(1), help="Threads.  [default: all cores]"
)
resume = flag("--resume", help="Go on from the checkpoint beside -o, if there is one.")
floats = flag("--float", "floats", help="Correctly rounded doubles, not fractions.")
ignore_linearity = flag("--ignore-linearity", help="Treat the linearity rows like all others.")
directions = flag(
    "--directions", help="In place of vertices, the directions in which d - 1 normals vanish."
)
orbits = flag("--orbits", help="Only one from each orbit of the arrangement's symmetries.")
symmetry = flag("--symmetry", help="Find the symmetries and use them: the same answer, sooner.")


def box(help: str = "Only the vertices in this closed box") -> Callable[[F], F]:
    return click.option(
        "--box",
        metavar="LO:HI",
        callback=_ranges,
        help=f"{help}: one range, or one per axis with commas.",
    )


def limit(unit: str) -> Callable[[F], F]:
    return click.option(
        "--limit", metavar="N", type=click.IntRange(0), help=f"Stop after N {unit}."
    )


def formats(names: Sequence[str]) -> Callable[[F], F]:
    return click.option(
        "--format",
        "format_name",
        type=click.Choice(names),
        help=f"[default: by the suffix of -o, or {names[0]}]",
    )


selection = _together(
    flag(
        "--feasible",
        help="The polyhedron b + A.y >= 0, as lrs and cdd give it, not the arrangement.",
    ),
    box(),
    flag("--essential", help="If the rank is below d, one point for each smallest flat."),
    ignore_linearity,
)
sharing = _together(
    jobs,
    click.option("--shard", metavar="K/N", callback=_shard, help="Only part K of N, from 1."),
    click.option(
        "--scheduler",
        metavar="ADDRESS",
        help="Run on this Dask cluster: an address, or a scheduler file.",
    ),
)
search = _together(
    click.option(
        "--algo",
        metavar="NAME",
        help="zero, cut, zero-paper, af, enhanced-af, moss, cdd, or an installed plugin."
        "  [default: zero; under --feasible, the faster of zero and cut]",
    ),
    sharing,
)
layout = _together(
    formats(layouts.FORMATS),
    floats,
    flag("--incidence", help="Also list all that passes through each vertex."),
    flag("--sort", help="In numeric lexicographic order. Holds all vertices in memory."),
)
