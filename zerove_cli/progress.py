"""A progress bar that appears only on a terminal, and only once a run has lasted a moment."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from zerove._support import Reading, duration

_DELAY = 0.7


def _draw(read: Callable[[], Reading], done: threading.Event) -> None:
    if done.wait(_DELAY):
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    columns = (BarColumn(24), TaskProgressColumn(), TextColumn("{task.description}"))
    console = Console(stderr=True)
    with Progress(
        *columns, console=console, transient=True, auto_refresh=False, redirect_stdout=False
    ) as bar:
        task = bar.add_task("", total=None)
        # Rates count from here, since a resumed run starts part of the way.
        (first, first_share), since = read(), time.monotonic()
        while not done.wait(0.2):
            (found, share), spent = read(), time.monotonic() - since
            if (
                found < first
                or (share or 0) < (first_share or 0)
                or (first_share is None and share is not None)
            ):
                first, first_share, since = found, share, time.monotonic()
            text = f"{found:,} vertices, {(found - first) / spent:,.0f}/s"
            if share is not None and first_share is not None and share > first_share:
                left = spent * (1 - share) / (share - first_share)
                text += f", about {duration(max(1, round(left)))} left"
            bar.update(
                task,
                description=text,
                total=None if share is None else 1,
                completed=share or 0,
                refresh=True,
            )


@contextmanager
def bar(read: Callable[[], Reading], wanted: bool) -> Iterator[None]:
    if not (wanted and sys.stderr and sys.stderr.isatty()):
        yield
        return
    done = threading.Event()
    painter = threading.Thread(target=_draw, args=(read, done), daemon=True)
    painter.start()
    try:
        yield
    finally:
        done.set()
        painter.join(0.5)
