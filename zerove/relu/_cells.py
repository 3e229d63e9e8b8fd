"""Convex cells, and how hyperplanes cut them. Points and rows are homogeneous."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from .._geometry import Problem, Row, dot, identity, negated, primitive, unsigned
from ..backends._zero import Search


class Cell(NamedTuple):
    """Pointed, and with an interior."""

    facets: list[Row]  # positive inside; (1, 0, …) is the facet at infinity
    corners: list[Row]  # vertices, and rays with 0 in front


def corners(facets: list[Row], cuts: list[Row], bounded: bool) -> list[Row]:
    """The vertices and rays that the facets and cuts make within the cell."""
    width, rows = len(facets[0]), facets + cuts
    problem: Problem | None
    if bounded:
        problem = Problem.whole(width - 1, rows, facets)
    else:
        # The cone over the cell, sliced where its facets sum to 1, has the rays as vertices too.
        def cone(forms: list[Row]) -> list[Row]:
            return [(0, *row) for row in forms]

        section = (-1, *map(sum, zip(*facets)))
        whole = Problem(width, cone(rows), cone(facets), identity(width + 1))
        problem = whole.within([section])
    assert problem, "a cell is never empty"
    return [primitive(point[-width:]) for point in Search(problem).points()]


def _signs(row: Row, points: list[Row]) -> tuple[int, int]:
    """The points where the row is positive, and negative, as bit sets."""
    above = below = 0
    for i, point in enumerate(points):
        value = dot(row, point)
        if value > 0:
            above |= 1 << i
        elif value < 0:
            below |= 1 << i
    return above, below


class Cut:
    """A cell cut by rows.

    Every corner of every piece is among `points`. So a row crosses a piece just if it has both
    signs on the piece's points, and sets of points are all that splitting needs.
    """

    def __init__(self, cell: Cell, rows: list[Row]) -> None:
        self._cell, self._rows = cell, rows
        on_corners = [_signs(row, cell.corners) for row in rows]
        self._active = [bool(above) for above, _ in on_corners]
        crossing = [i for i, signs in enumerate(on_corners) if all(signs)]
        self.points = cell.corners
        if crossing:
            cuts = list(dict.fromkeys(unsigned(primitive(rows[i])) for i in crossing))
            bounded = all(corner[0] for corner in cell.corners)
            self.points = corners(cell.facets, cuts, bounded)
        self._crossing = {i: _signs(rows[i], self.points) for i in crossing}
        # A piece is the bit set of its points.
        self.pieces = [(1 << len(self.points)) - 1]
        for above, below in self._crossing.values():
            self.pieces = [
                part
                for piece in self.pieces
                for part in (
                    (piece & ~below, piece & ~above)
                    if piece & above and piece & below
                    else (piece,)
                )
            ]

    @cached_property
    def _off_facets(self) -> list[int]:
        return [_signs(facet, self.points)[0] for facet in self._cell.facets]

    def cells(self) -> Iterator[tuple[Cell, list[bool]]]:
        """Each piece, and which rows are positive inside it."""
        for piece in self.pieces:
            active = list(self._active)
            faces = {piece & ~off: row for row, off in zip(self._cell.facets, self._off_facets)}
            for i, (above, below) in self._crossing.items():
                active[i] = bool(piece & above)
                row = self._rows[i] if active[i] else negated(self._rows[i])
                faces.setdefault(piece & ~(above | below), row)
            # A facet is a face that no other face contains.
            largest: list[int] = []
            for face in sorted(faces, key=int.bit_count, reverse=True):
                if not any(face & other == face for other in largest):
                    largest.append(face)
            points = [point for i, point in enumerate(self.points) if piece >> i & 1]
            yield Cell([primitive(faces[face]) for face in largest], points), active
