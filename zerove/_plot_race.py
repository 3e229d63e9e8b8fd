"""Draws vertices found against time, as the paper's figures do."""

from __future__ import annotations

from typing import Any

from . import _pictures
from ._compare import Measurement

_MOST_PANELS = 30


def draw(cases: list[tuple[str, list[Measurement]]]) -> Any:
    cases = cases[-_MOST_PANELS:]
    across = min(len(cases), 2 if len(cases) <= 4 else 5)
    down = -(-len(cases) // across)
    figure = _pictures.figure(max(4.2 * across, 6), 3.2 * down + 0.5)
    for place, (name, measurements) in enumerate(cases, 1):
        axes = figure.add_subplot(down, across, place)
        for run in measurements:
            seconds, found = zip(*run.trace, (run.seconds, run.vertices))
            label = run.algo + " (compiled)" * (run.algo == "zero")
            axes.step([1000 * s for s in seconds], found, where="post", label=label)
        axes.set(title=_pictures.literal(name), xlabel="milliseconds", ylabel="vertices found")
    figure.legend(
        *axes.get_legend_handles_labels(),
        loc="outside lower center",
        ncols=3 * across,
        frameon=False,
    )
    return figure
