"""Writes the answer of `zerove relu --range`."""

import json
from functools import partial
from typing import Any

from zerove._runs import OutputOptions, RunOptions
from zerove._support import InputError, refuse_options
from zerove.relu._questions import NetworkQuestion
from zerove.relu._ranges import ranges

from .network_outputs import Extras
from .printing import printed_number, printer


def write(
    question: NetworkQuestion, run: RunOptions, output: OutputOptions, extras: Extras
) -> None:
    """Prints two lines for each output, or one JSON object for them all."""
    _check_the_options(question, run, output, extras)
    shown = partial(printed_number, as_double=output.floats)
    with printer(output.path, output.json) as show:
        entries: list[dict[str, Any]] = [
            {
                "low": shown(found.low),
                "high": shown(found.high),
                "low_at": list(map(shown, found.low_at)),
                "high_at": list(map(shown, found.high_at)),
            }
            for found in ranges(question, extras.logits, run.jobs)
        ]
        if output.json:
            show(json.dumps({"outputs": entries}))
            return
        for name, entry in zip(question.network.output_names, entries):
            for end in ("low", "high"):
                show(f"{name} {end} {entry[end]} at {' '.join(map(str, entry[f'{end}_at']))}")


def _check_the_options(
    question: NetworkQuestion, run: RunOptions, output: OutputOptions, extras: Extras
) -> None:
    for name in run.options_that_split:
        raise InputError(f"--range does not work with --{name}, since its search cannot be divided")
    refuse_options(
        "--range does not work with {}, since it lists no vertex or region",
        outputs=question.outputs,
        **extras._replace(logits=False)._asdict(),
        format=output.format,
        incidence=output.incidence,
        sort=output.sort,
    )
