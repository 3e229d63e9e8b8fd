"""The tables and the JSON of `zerove compare`."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from statistics import fmean

from zerove import Arrangement
from zerove._checks import compare
from zerove._support import duration
from zerove.backends import Counters

from .messages import plain

Comparison = compare.Comparison
Measurement = compare.Measurement
Results = dict[str, list[Comparison]]

_COUNTERS = list(vars(Counters()))
_HEADINGS = ["vertices", "dicts", "pivots", "tests", "trees", "depth", "time", "peak MB", "speed"]


@contextmanager
def status(case: str, wanted: bool) -> Iterator[None]:
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True, quiet=not (wanted and sys.stderr.isatty())).status(Text(plain(case))):
        yield


def _speed(runs: Sequence[Measurement], baseline: Sequence[Measurement]) -> float | None:
    if not baseline or not all(run.finished for run in (*runs, *baseline)):
        return None
    return sum(run.seconds for run in baseline) / sum(run.seconds for run in runs)


def _mean(values: list[int]) -> str:
    return f"{fmean(values):,.1f}".removesuffix(".0")


def _cells(runs: Sequence[Measurement], baseline: Sequence[Measurement]) -> list[str]:
    if late := [run for run in runs if not run.finished]:
        return ["timeout", *["-"] * len(_COUNTERS), f"> {duration(late[0].seconds)}", "-", "-"]
    counts = [[run.counters.get(name, 0) for run in runs] for name in _COUNTERS]
    speed = _speed(runs, baseline)
    return [
        _mean([run.vertices for run in runs]),
        *(_mean(values) if any(run.counters for run in runs) else "-" for values in counts),
        duration(fmean(run.seconds for run in runs)),
        f"{max(run.peak_bytes for run in runs) / 1e6:.1f}",
        "-" if speed is None else f"{speed:,.{2 if speed < 10 else 0}f}x",
    ]


def _agreement(comparisons: list[Comparison]) -> str:
    if any(comparison.witness for comparison in comparisons):
        return "THE VERTEX SETS DIFFER"
    always = [a for a in comparisons[0].compared if all(a in c.compared for c in comparisons)]
    return (
        f"same vertex set: {', '.join(always)}"
        if len(always) > 1
        else "no two vertex sets to compare"
    )


def print_table(case: str, arrangements: list[Arrangement], comparisons: list[Comparison]) -> None:
    import click
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    by_algo = {runs[0].algo: runs for runs in zip(*(c.measurements for c in comparisons))}
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, collapse_padding=True)
    table.add_column("algorithm")
    for heading in _HEADINGS:
        table.add_column(heading, justify="right")
    for algo, runs in by_algo.items():
        name = "zero (C++)*" if algo == "zero" else plain(algo)
        table.add_row(Text(name), *_cells(runs, by_algo.get(compare.BASELINE, ())))

    title = (
        f"{plain(case)}: {len(arrangements[0].rows)} rows in dimension {arrangements[0].dimension}"
    )
    title += f", mean of {len(arrangements)}" * (len(arrangements) > 1)
    console = Console(width=10_000)  # a figure is never cut short to fit
    with console.capture() as captured:
        console.print(Text(title, "bold"), table, Text(_agreement(comparisons), "dim"), sep="\n")
    click.echo(captured.get())


def as_json(cases: dict[str, list[Arrangement]], results: Results) -> str:
    def result(run: Measurement, comparison: Comparison) -> dict[str, object]:
        baseline = [other for other in comparison.measurements if other.algo == compare.BASELINE]
        measured = {"vertices": run.vertices, "seconds": run.seconds, "peak_bytes": run.peak_bytes}
        return {
            "algo": run.algo,
            "compiled": run.algo == "zero",
            "timeout": not run.finished,
            **(measured if run.finished else dict.fromkeys(measured)),
            **{name: run.counters.get(name) for name in _COUNTERS},
            "speed": _speed([run], baseline),
        }

    records = [
        {
            "case": case,
            "rows": len(arrangement.rows),
            "dimension": arrangement.dimension,
            "compared": comparison.compared,
            "witness": comparison.witness,
            "results": [result(run, comparison) for run in comparison.measurements],
        }
        for case, arrangements in cases.items()
        for arrangement, comparison in zip(arrangements, results[case])
    ]
    return json.dumps({"cases": records}, indent=1)
