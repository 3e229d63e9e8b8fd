"""zerove compare"""

from __future__ import annotations

import sys
from contextlib import ExitStack
from math import isfinite

import click

from zerove import _compare, _suites

from . import inputs, options, report
from .messages import say


@click.command("compare")
@click.argument("files", metavar="[FILE]...", nargs=-1, type=options.PATH)
@click.option(
    "--algos",
    metavar="A,B,...",
    default="zero,af,enhanced-af,moss",
    show_default=True,
    help="zero also brings zero-paper.",
)
@click.option(
    "--suite", type=click.Choice(list(_suites.SUITES)), help="One of the paper's experiments."
)
@click.option(
    "--timeout",
    metavar="S",
    type=click.FloatRange(0, min_open=True),
    help="Mark a run that takes longer, and go on.",
)
@options.flag("--json", "as_json", help="One JSON object, for scripts.")
@click.option(
    "--plot", metavar="PICTURE", type=options.PATH, help="Draw vertices found against time."
)
@options.quiet
def command(
    files: tuple[str, ...],
    algos: str,
    suite: str | None,
    timeout: float | None,
    as_json: bool,
    plot: str | None,
    quiet: bool,
) -> None:
    """Run several algorithms, and compare their vertex sets and costs.

    Each runs on one thread, in a process of its own. With no FILE and no suite, a few of the
    paper's cases run. If the sets differ, a witness is shown and the exit code is 1.

    \b
    Examples:
      zerove compare --algos zero,af,moss
      zerove compare --suite cubes --timeout 10 --plot cubes.png
    """
    names = _compare.lineup([name.strip() for name in algos.split(",")])
    cases = {file: [inputs.load(file, quiet)] for file in files}
    if suite or not files:
        cases |= _suites.SUITES[suite]() if suite else _suites.selection()
    timeout = timeout if timeout and isfinite(timeout) else None

    results: report.Results = {}
    with ExitStack() as stack:
        if plot:
            from zerove import _pictures, _plot_race

            picture = stack.enter_context(_pictures.picture(plot, files))
        for case, arrangements in cases.items():
            with report.status(case, not quiet):
                results[case] = [_compare.compare(each, names, timeout) for each in arrangements]
            if not as_json:
                report.print_table(case, arrangements, results[case])
        if as_json:
            click.echo(report.as_json(cases, results))
        elif "zero" in names:
            click.echo("* compiled C++: to compare pivot rules, read the zero-paper row instead.")
        if plot:
            picture.save(
                _plot_race.draw([(case, runs[-1].measurements) for case, runs in results.items()])
            )

    witnesses = [
        f"{case}: {run.witness}" for case, runs in results.items() for run in runs if run.witness
    ]
    for witness in witnesses:
        say(f"the vertex sets differ: {witness}")
    if witnesses:
        sys.exit(1)
