"""A progress bar on the terminal, drawn by a thread of its own."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import repeat
from math import inf

from zerove._support import Reading, duration

from .messages import plain

_FRAME = 0.2  # seconds


def _frames(read: Callable[[], Reading], unit: str) -> Iterator[tuple[str, float | None]]:
    """The words beside the bar, and how full it is."""
    # Rates count from here, since a resumed run starts part of the way.
    first, first_share, since = inf, None, 0.0
    while True:
        found, share = read()
        if isinstance(found, str):  # its steps differ too much for a rate
            first = inf
            yield found, share
            continue
        if (
            found < first
            or (share or 0) < (first_share or 0)
            or (first_share is None and share is not None)
        ):
            first, first_share, since = found, share, time.monotonic()
        spent = time.monotonic() - since
        text = f"{found:,} {unit}"
        measured = spent > _FRAME / 2
        if measured and found > first:
            text += f", {(found - first) / spent:,.0f}/s"
        if measured and share is not None and first_share is not None and share > first_share:
            left = spent * (1 - share) / (share - first_share)
            text += f", about {duration(max(1, round(left)))} left"
        yield text, share


def _draw(read: Callable[[], Reading] | None, phase: str, unit: str, done: threading.Event) -> None:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    columns = (BarColumn(16), TaskProgressColumn(), TextColumn("{task.description}", markup=False))
    console = Console(stderr=True)
    with Progress(
        *columns, console=console, transient=True, auto_refresh=False, redirect_stdout=False
    ) as bar:
        task = bar.add_task(phase, total=None)
        for text, share in _frames(read, unit) if read else repeat(("", None)):
            bar.update(
                task,
                description=": ".join(filter(None, (phase, text))),
                total=None if share is None else 1,
                completed=share or 0,
                refresh=True,
            )
            if done.wait(_FRAME):
                return


@contextmanager
def bar(read: Callable[[], Reading] | None, phase: str, unit: str, delay: float) -> Iterator[None]:
    done = threading.Event()
    painter = threading.Timer(delay, _draw, (read, plain(phase), unit, done))
    painter.daemon = True
    with suppress(RuntimeError):  # no room for a thread; the work goes on without a bar
        painter.start()
    try:
        yield
    finally:
        painter.cancel()
        done.set()
        if painter.is_alive():
            painter.join(0.5)
