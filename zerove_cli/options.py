"""The options that several commands share, so that each means the same everywhere.

An option's name is that of a field of a question, of RunOptions or of OutputOptions, and the
commands pass it on as it is.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from zerove._geometry import GivenGroup
from zerove._output import KINDS
from zerove._runs import MOST_SHARDS, Shard
from zerove._support import report

from . import inputs
from .parameters import INPUT, OUTPUT, Command
from .terminal import Terminal

F = TypeVar("F", bound=Callable[..., Any])


def _ranges(ctx: click.Context, param: click.Parameter, text: str | None) -> list[list[str]] | None:
    if text is None:
        return None
    ranges = [pair.split(":") for pair in text.split(",")]
    if any(len(pair) != 2 for pair in ranges):
        raise click.BadParameter("give LO:HI, or one LO:HI for each axis with commas between")
    return ranges


def _shard(ctx: click.Context, param: click.Parameter, text: str | None) -> Shard | None:
    if text is None:
        return None
    try:
        number, total = map(int, text.split("/"))
    except ValueError:
        number = total = 0
    if not 1 <= number <= total <= MOST_SHARDS:
        raise click.BadParameter(f"give K/N with 1 <= K <= N <= {MOST_SHARDS}")
    return Shard(number, total)


def _group(ctx: click.Context, param: click.Parameter, name: str | None) -> GivenGroup | None:
    if name is None or ctx.resilient_parsing:
        return None
    with inputs.reading(name) as stream:
        return GivenGroup.read(stream, name)


def _quiet(ctx: click.Context, param: click.Parameter, is_given: bool) -> None:
    if is_given:
        report.use(Terminal(quiet=True))


def _together(*decorators: Callable[[F], F]) -> Callable[[F], F]:
    def apply(function: F) -> F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def examples(*lines: str) -> str:
    """Makes the last paragraph of a command's help. The tests run these lines in a shell."""
    return "\b\nExamples:\n" + "\n".join(f"  {line}" for line in lines)


def command(name: str, *lines: str) -> Callable[[Callable[..., None]], Command]:
    """Declares a command, whose help ends with these lines as its examples."""
    return click.command(name, cls=Command, epilog=examples(*lines))


def flag(*names: str, help: str) -> Callable[[F], F]:
    return click.option(*names, is_flag=True, help=help)


output = click.option(
    "-o",
    "--output",
    "path",
    metavar="OUT",
    type=OUTPUT,
    help="Write to this file instead of standard output. The file appears only when it is"
    " complete.",
)
quiet = click.option(
    "-q",
    "--quiet",
    is_flag=True,
    expose_value=False,
    callback=_quiet,
    help="Show only warnings and errors, and no notes or progress.",
)
jobs = click.option(
    "-j",
    "--jobs",
    metavar="N",
    type=click.IntRange(1),
    help="Use N threads. The output is the same for every N.  [default: one for each core]",
)
json = flag("--json", help="Print the answer as JSON, for scripts.")
as_written = flag(
    "--as-written",
    help="Take the numbers exactly as they are, even if they look rounded and the answer depends"
    " on their last digits. Without this option, such input is refused.",
)
resume = flag(
    "--resume",
    help="Continue an interrupted run from the checkpoint beside the file of -o, or start afresh"
    " if there is none.",
)
floats = flag(
    "--float",
    "floats",
    help="Write correctly rounded doubles instead of fractions. It is an error if a coordinate is"
    " too large for a double, or if rounding moves a region's point out of the region.",
)
ignore_linearity = flag(
    "--ignore-linearity",
    help="Treat the rows that the file's linearity line names like all others. Without this"
    " option, only what lies on all of those rows is found.",
)
directions = flag(
    "--directions",
    help="Instead of vertices, find the lines in which the hyperplanes would meet if they all"
    " passed through the origin. Each such direction is orthogonal to d - 1 independent normals."
    " It does not work with --box, --within or --feasible.",
)
group = click.option(
    "--group",
    metavar="FILE",
    type=INPUT,
    callback=_group,
    help="Use this group of symmetries in place of the one that zerove finds. Each line of FILE is"
    " a generator: the images of rows 1 to n, negative for a change of sign. FILE may also be the"
    " output of info --symmetry --json.",
)


def orbits(what: str, limits: str = "") -> Callable[[F], F]:
    sizes = "A list in csv or jsonl also gives each orbit's size."
    return flag("--orbits", help=f"Take only one {what}. {sizes} {limits}".strip())


def symmetry(limits: str) -> Callable[[F], F]:
    effect = "The answer is the same, and often comes far sooner."
    return flag("--symmetry", help=f"Find the symmetries and use them. {effect} {limits}")


def box(meaning: str) -> Callable[[F], F]:
    return click.option(
        "--box",
        metavar="LO:HI",
        callback=_ranges,
        help=f"{meaning} Give one range for all axes, or one for each axis with commas between.",
    )


def within(meaning: str) -> Callable[[F], F]:
    return click.option(
        "--within",
        metavar="P.ine",
        type=INPUT,
        help=f"{meaning} The rows of P.ine are inequalities b + a.y >= 0, and those of its"
        " linearity line are equations. This can be combined with --box.",
    )


def limit(unit: str, more: str = "") -> Callable[[F], F]:
    return click.option(
        "--limit",
        metavar="N",
        type=click.IntRange(0),
        help=f"Stop after N {unit}, with a warning if there were more. {more}".strip(),
    )


def formats(kind: str) -> Callable[[F], F]:
    """Offers the formats that can hold this kind of row."""
    names = KINDS[kind].formats
    return click.option(
        "--format",
        type=click.Choice(names),
        help=f"Write this format.  [default: the suffix of -o, or else {names[0]}]",
    )


orbits_of_vertices = orbits(
    "vertex or direction from each orbit of the arrangement's symmetries, or under --feasible one"
    " vertex or ray from each orbit of the polyhedron's",
    "It does not work with --box or --within.",
)
selection = _together(
    flag(
        "--feasible",
        help="Read the rows as the inequalities b + a.y >= 0, as lrs and cdd do, and find the"
        " vertices, rays and lines of that polyhedron.",
    ),
    box("Keep only the vertices in this closed box. Its sides are not hyperplanes."),
    within("Keep only the vertices in this closed polyhedron, which may be unbounded."),
    flag(
        "--essential",
        help="If the normals have a rank below d, there is no vertex. Then list the directions"
        " that all hyperplanes share as lines, and the vertices of the section orthogonal to them.",
    ),
    ignore_linearity,
)
sharing = _together(
    jobs,
    click.option(
        "--shard",
        metavar="K/N",
        callback=_shard,
        help="Do only part K of N, where K counts from 1. The parts can run on different machines,"
        " and the command merge joins them.",
    ),
    click.option(
        "--scheduler",
        metavar="ADDRESS",
        help="Run on the Dask cluster with this address or scheduler file.",
    ),
)
search = _together(
    click.option(
        "--algo",
        metavar="NAME",
        help="Use this algorithm. zero is the compiled Zero rule. Two more need --feasible: cut is"
        " the double description method, and lex is reverse search. Only these three use several"
        " threads. zero-paper, af, enhanced-af and moss are the paper's algorithms in Python, cdd"
        " is pycddlib, and any other name is a plugin. --shard, --scheduler and --resume need zero"
        " or lex. Algebraic numbers need zero, as do --symmetry and --orbits, which take no --algo"
        " under --feasible.  [default: zero; under"
        " --feasible, cut or lex, whichever suits the input and the options]",
    ),
    sharing,
)
layout = _together(
    formats("vertex"),
    floats,
    flag(
        "--incidence",
        help="Also list the rows through each vertex. For a network, these are the neurons and the"
        " sides of the box that are zero there. The format ext puts them in an .ecd file beside"
        " the output, and so needs -o.",
    ),
    flag(
        "--sort",
        help="Sort the vertices by their coordinates, so that every algorithm writes the same"
        " bytes. This holds all vertices in memory, and does not work with --resume.",
    ),
)
