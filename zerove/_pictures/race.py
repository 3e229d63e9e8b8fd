"""Draws vertices found against time, as the paper's figures do."""

from matplotlib.figure import Figure

from . import drawing

_MOST_PANELS = 30

Trace = list[tuple[float, int]]  # Each entry is a time in seconds, and the vertices found by then.


def draw(traces: dict[str, dict[str, Trace]]) -> Figure:
    """Draws a panel for each case, with a curve for each algorithm.

    If there are too many cases, only the last ones are drawn.
    """
    cases = list(traces.items())[-_MOST_PANELS:]
    across = min(len(cases), 2 if len(cases) <= 4 else 5)
    down = -(-len(cases) // across)
    figure = Figure((max(4.2 * across, 6), 3.2 * down + 0.5), layout="constrained")
    for place, (name, runs) in enumerate(cases, 1):
        axes = figure.add_subplot(down, across, place)
        for algo, trace in runs.items():
            seconds, found = zip(*trace)
            label = "zero (compiled)" if algo == "zero" else algo
            axes.step([1000 * s for s in seconds], found, where="post", label=label)
        axes.set(title=drawing.literal(name), xlabel="milliseconds", ylabel="vertices found")
    figure.legend(
        *axes.get_legend_handles_labels(),
        loc="outside lower center",
        ncols=3 * across,
        frameon=False,
    )
    return figure
