"""The axes that a picture goes into, and the way from exact points to the doubles drawn there."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import floor, log10
from typing import Any, NamedTuple, Self, cast
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D

from .._geometry import Point, Row, exact, integral
from .._support import InputError, abridged
from . import drawing

# matplotlib computes in doubles. It can draw a range whose width lies within this factor of 1,
_WIDEST = 10**100
# and whose ends are at most this many widths away from the origin.
_FARTHEST = 10**10
_MOST_STRETCH = 3  # One scale suits ranges whose widths differ by at most this factor.
_LONGEST_OFFSET = 10**24  # A label has room for the digits of a number below this.
_ZOOM = 0.88  # This leaves room for the labels of 3-D axes.
_STEPS = 2**12  # The ends of a view are rounded to about this fraction of its width.


def view_around(ranges: Iterable[tuple[Any, Any]]) -> exact.Box:
    """Widens each range by a margin. Its ends are rounded, so that they have few digits."""
    view = []
    for low, high in ranges:
        margin = Fraction(high - low, 8) or 1 + Fraction(abs(low), 8)
        step = Fraction(2) ** (margin.numerator.bit_length() - margin.denominator.bit_length())
        step /= _STEPS
        view.append(((low - margin) // step * step, -((-high - margin) // step) * step))
    return tuple(view)


def ranges_of(points: Sequence[Sequence[Any]], dimension: int) -> list[tuple[Any, Any]]:
    """Returns the least box around some points, or the origin if there are none."""
    return [(min(column), max(column)) for column in zip(*points or [[0] * dimension])]


class _Scale(NamedTuple):
    """How one coordinate y is drawn, which is as (y − offset) / unit."""

    offset: Fraction = Fraction(0)
    unit: Fraction = Fraction(1)

    @classmethod
    def that_shows(cls, low: Any, high: Any) -> Self:
        """Leaves a range as it is if doubles can draw it, and otherwise moves or rescales it."""
        width = Fraction(high - low)
        power = Fraction(10) ** floor(log10(width.numerator) - log10(width.denominator))
        is_far = abs(low) > _FARTHEST * width
        offset = round((low + high) / (20 * power)) * 10 * power if is_far else Fraction(0)
        return cls(offset, Fraction(1) if 1 < width * _WIDEST < _WIDEST**2 else power)

    def label(self, name: str) -> str:
        if self.offset:
            size = abs(self.offset)
            is_short = size.numerator * size.denominator < _LONGEST_OFFSET
            text = str(size) if is_short and "≈" in abridged(size) else abridged(size)
            name += f" {'−' if self.offset > 0 else '+'} {text}"
        if self.unit == 1:
            return name
        return f"{f'({name})' if self.offset else name} / {abridged(self.unit)}"


@dataclass
class _FirstPicture:
    """What a later picture in the same axes must know about the first."""

    scales: list[_Scale]
    title: str = ""


_FIRST_PICTURES: WeakKeyDictionary[Axes, _FirstPicture] = WeakKeyDictionary()


class Canvas:
    """The plane or the space in which one picture is drawn. It shows at least the box `view`.

    A new figure is made only on the first use of `axes`, so that a refusal leaves none behind.
    """

    def __init__(
        self,
        place: drawing.Place,
        view: exact.Box,
        names: Sequence[str] = ("$y_1$", "$y_2$", "$y_3$"),
        size: tuple[float, float] = (6, 5.6),
    ) -> None:
        self._place, self._names, self._size = place, names, size
        self.view, self._own_view, self.dimension = view, view, len(view)
        self._is_shared = False  # Whether the axes hold other data.
        self.is_new = not isinstance(place, Axes)
        self._first = _FirstPicture([_Scale.that_shows(*each) for each in view])
        if isinstance(place, Axes):
            self._join(place)

    def _join(self, axes: Any) -> None:
        """Takes over the coordinates of a caller's axes, and the part that they show already."""
        if (axes.name == "3d") != (self.dimension == 3):
            how = "with" if self.dimension == 3 else "without"
            raise InputError(f'dimension {self.dimension} needs axes made {how} projection="3d"')
        self._is_shared = axes.has_data()
        if self._is_shared or not axes.get_autoscale_on():
            plain = _FirstPicture([_Scale()] * self.dimension)
            self._first = _FIRST_PICTURES.get(axes, plain)
            limits = [getattr(axes, f"get_{name}lim")() for name in "xyz"[: self.dimension]]
            ends = (
                [*ours, *(scale.offset + scale.unit * Fraction(float(x)) for x in theirs)]
                for ours, theirs, scale in zip(self.view, limits, self._first.scales)
            )
            self.view = tuple((min(each), max(each)) for each in ends)

    @cached_property
    def axes(self) -> Any:
        if self.dimension == 2:
            return drawing.axes_in(self._place, self._size)
        axes = drawing.axes_in(self._place, self._size, projection="3d", computed_zorder=False)
        if self.is_new:
            axes.set_box_aspect(None, zoom=_ZOOM)
            axes.grid(False)
            axes.locator_params(nbins=5)
            axes.margins(0)
        return axes

    def doubles(self, points: Iterable[Row]) -> np.ndarray:
        """Returns where these homogeneous points are drawn."""
        # The point with the coordinate x / w is drawn at (x·a − w·b) / (w·c).
        factors = []
        for offset, unit in self._first.scales:
            (p, q), (r, s) = offset.as_integer_ratio(), unit.as_integer_ratio()
            factors.append((q * s, p * s, q * r))
        try:
            rows = [
                [(x * a - w * b) / (w * c) for x, (a, b, c) in zip(numerators, factors)]
                for w, *numerators in points
            ]
        except OverflowError:
            raise InputError("a coordinate is too large for the axes that were given") from None
        return np.array(rows).reshape(-1, self.dimension)

    def filled(self, polygons: Iterable[Sequence[Point]], **style: Any) -> PolyCollection:
        """Fills convex polygons in the plane. Each is given by its corners, in any order."""
        corners = (self.doubles(point.homogeneous for point in each) for each in polygons)
        return PolyCollection(list(map(drawing.polygon, corners)), **style)

    def use_one_scale(self) -> None:
        """Draws lengths alike along all axes, unless that would leave the picture too narrow."""
        widths = np.ptp(self._corners(self.view), axis=0)
        units = {scale.unit for scale in self._first.scales}
        if len(units) > 1 or widths.max() > _MOST_STRETCH * widths.min():
            return
        if self.dimension == 2:
            self.axes.set_aspect("equal")
        else:
            self.axes.set_box_aspect(widths / widths.max(), zoom=_ZOOM)

    def _corners(self, box: exact.Box) -> np.ndarray:
        """Returns the lowest and the highest corner of a box, as they are drawn."""
        return self.doubles(integral((1, *corner)) for corner in zip(*box))

    def finish(self, title: str) -> Axes:
        """Brings the view into sight, and writes what the axes' owner has not written yet."""
        axes = self.axes
        # The limits are left to matplotlib, which keeps those that a caller has set.
        if self.dimension == 3:
            # `view` holds the axes' margins, which would grow with each picture if it were data.
            axes.auto_scale_xyz(*self._corners(self._own_view).T, had_data=self._is_shared)
        else:
            axes.update_datalim(corners := self._corners(self.view))
            # Sticky edges keep matplotlib from adding a margin, in which nothing would be drawn.
            edges = axes.add_artist(Line2D([], [])).sticky_edges
            edges.x[:], edges.y[:] = corners.T.tolist()
            axes.autoscale_view()
        for letter, name, scale in zip("xyz", self._names, self._first.scales):
            axis = getattr(axes, f"{letter}axis")
            if scale != _Scale() or not axis.get_label_text():
                axis.set_label_text(scale.label(name))
                if self.dimension == 3:  # matplotlib would turn even a short name on its head.
                    axis.set_rotate_label(scale != _Scale())
                    axis.labelpad = 9
        if self.is_new:
            self._first.title = title
            axes.set_title(title)
        elif self._first.title and axes.get_title() == self._first.title:
            axes.set_title("")  # It would describe only a part of the picture.
        _FIRST_PICTURES[axes] = self._first
        return cast(Axes, axes)
