"""What all pictures share. The commands use matplotlib without pyplot, so they need no screen."""

import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._files import Output, opened, suffixes
from .._support import InputError, printable

# A picture goes into a caller's axes, or into a new figure that this function makes.
Place = Axes | Callable[..., Figure]
OFF_SCREEN: Place = Figure

INK, ACCENT, FAINT = "#1b2a41", "#c0262d", "#7a93ac"
MOST_DRAWN = 50_000  # A picture holds at most this many vertices, and this many regions.
# The files get no dates, so that the same input gives the same bytes.
_METADATA: dict[str, dict[str, None]] = {
    "png": {},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}


class Picture:
    def __init__(self, output: Output, kind: str) -> None:
        self._output, self._kind = output, kind

    def save(self, drawn: Figure | Axes) -> None:
        """Saves a figure, or the one that holds these axes."""
        figure = drawn.figure if isinstance(drawn, Axes) else drawn
        assert isinstance(figure, Figure)
        data = io.BytesIO()
        with matplotlib.rc_context({"svg.hashsalt": "zerove"}):
            figure.savefig(data, format=self._kind, dpi=130, metadata=_METADATA[self._kind])
        self._output.finish([data.getvalue()])


@contextmanager
def picture(name: str) -> Iterator[Picture]:
    """Opens a picture's output. Do this before the work, so that a bad name is found at once."""
    kind = suffixes.of(name)
    if kind not in _METADATA:
        raise InputError(f"{name}: a picture's name must end in .png, .svg or .pdf")
    with opened(name) as output:
        yield Picture(output, kind)


def place(axes: Axes | None) -> Place:
    """Takes a caller's axes. Without any, pyplot makes the figure, so that it can show it too."""
    if axes is None:
        from matplotlib import pyplot

        return pyplot.figure
    if not isinstance(axes, Axes):
        raise TypeError(f"`ax` must be one matplotlib Axes, not {type(axes).__name__}")
    return axes


def axes_in(place: Place, size: tuple[float, float], **kind: Any) -> Any:
    """Returns the given axes, or else makes a figure of this size in inches with new ones."""
    if isinstance(place, Axes):
        return place
    return place(figsize=size, layout="constrained").add_subplot(**kind)


def refuse_too_many(count: int, things: str) -> None:
    if count > MOST_DRAWN:
        raise InputError(f"more than {MOST_DRAWN:,} {things} are too many to draw; choose a `box`")


def literal(text: str) -> str:
    """Keeps matplotlib from reading a file's name as mathematics."""
    return printable(text).replace("$", r"\$")


def polygon(corners: np.ndarray, axes: Sequence[int] = (0, 1)) -> np.ndarray:
    """Sorts the corners of a convex polygon by their angle, as it looks on two of the axes."""
    x, y = (corners - corners.mean(axis=0))[:, list(axes)].T
    return corners[np.argsort(np.arctan2(y, x))]
