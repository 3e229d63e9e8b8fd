"""What a search for the maps of a network's regions takes, and how Python reads its rows.

kernel/subdivision/maps/tree.hpp explains the fields of these types.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple

from .. import _kernel
from .._geometry import Row
from .batches import Batch
from .styles import Numbers, Style


class FieldStyle(NamedTuple):
    """The strings around the numbers of a matrix."""

    open: str = ""
    open_row: str = ""
    between: str = ""
    close_row: str = ""
    between_rows: str = ""
    close: str = ""


class MapStyle(NamedTuple):
    """How the fields are written that follow a region's signs or its point."""

    corners: FieldStyle
    weight: FieldStyle
    bias: FieldStyle
    volume: FieldStyle
    rays: FieldStyle
    infinite_volume: str


class MapSetting(NamedTuple):
    coefficients: Sequence[Row]
    denominator: int
    has_corners: bool
    style: MapStyle


def styles_for_python(exact: bool) -> tuple[Style, MapStyle]:
    """Returns the styles that `read_maps` reads, which kernel/bindings/maps.hpp explains."""
    mark = " " if exact else "d"
    row = FieldStyle(open_row="(" + mark, between=mark, close_row=")")
    matrix, number = row._replace(open="(", close=")"), FieldStyle(open_row=mark)
    fields = MapStyle(matrix, matrix, row, number, matrix._replace(close=")n\n"), "i")
    return Style(Numbers.EXACT if exact else Numbers.BINARY), fields


def read_maps(batches: Iterable[Batch]) -> Iterator[tuple[Any, ...]]:
    """Yields each region's signs, corners, weight, bias, volume and rays, and then None."""
    return chain.from_iterable(_kernel.read_maps(bytes(batch.data)) for batch in batches)
