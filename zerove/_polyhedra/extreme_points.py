"""Finds which of some points and rays are extreme, by linear programs and without any facet."""

from dataclasses import dataclass
from functools import reduce

from .._bridge import integer_rows
from .._geometry import (
    Generators,
    Row,
    moved_along,
    orthogonalised,
    unit,
    unsigned,
)
from . import redundancy


@dataclass(frozen=True)
class ExtremePoints:
    """The fewest generators of a polyhedron, in the form that a search of its inequalities gives.

    The vertices and rays are orthogonal to the lines, and all rows are in coprime integers.
    """

    vertices: list[Row]
    rays: list[Row]
    lines: list[Row]

    @classmethod
    def of(cls, generators: Generators, jobs: int | None) -> "ExtremePoints":
        kept = generators.selected(*redundancy.needed_rows(generators, jobs))
        rows = integer_rows(kept.rows)
        lines = [unsigned(rows[i - 1]) for i in kept.linearity]
        basis = orthogonalised(lines)
        moved = [reduce(moved_along, basis, row) for row in rows]  # A line becomes zero.
        vertices = [row for row in moved if row[0]]
        if rows and not vertices:
            vertices = [unit(generators.dimension)]
        return cls(vertices, sorted(row for row in moved if not row[0] and any(row)), lines)

    def generators(self, dimension: int) -> Generators:
        rows = self.vertices + self.rays + self.lines
        linearity = range(len(rows) - len(self.lines) + 1, len(rows) + 1)
        return Generators(rows, dimension, tuple(linearity))
