"""Finds exactly what a picture of a polyhedron shows: its polygons, edges, vertices and arrows."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

from .._geometry import (
    Inequalities,
    Point,
    Row,
    dot,
    in_order,
    independent,
    integral,
    negated,
    taken_exactly,
)
from .._polyhedra import PolyhedronVertices
from .._runs import OutputOptions, RunOptions

Edge = tuple[int, int]  # The positions of two corners, with the lower one first.


class Shape:
    """A polyhedron of at most three dimensions, in both descriptions and without redundancy.

    If it has `lines`, then the `vertices` and `rays` are those of the section orthogonal to them,
    and `dimension` is that of the section.
    """

    def __init__(self, given: Inequalities, jobs: int | None) -> None:
        question = PolyhedronVertices(taken_exactly(given.hyperplanes))
        result = question.choose(RunOptions("cut", jobs), OutputOptions(incidence=True))
        vertices, rays = list(result.points()), result.rays(result.reached).points
        self.vertices = [x.homogeneous for x in vertices]
        self.rays = [x.homogeneous for x in rays]
        self.lines = [x.homogeneous for x in result.lines(len(vertices))]
        self._jobs, self.space = jobs, given.dimension

        # A corner is a vertex or a ray. Corners are numbered with the vertices first.
        corners_on: dict[int, list[int]] = defaultdict(list)
        for number, corner in enumerate(vertices + rays):
            for row in corner.incidence:
                corners_on[row].append(number)
        rows, total = question.formulation.rows, len(vertices) + len(rays)
        zero = [rows[i] for i, corners in corners_on.items() if len(corners) == total]
        self.equations = [zero[i] for i in independent(zero, self.space + 1)]
        self.dimension = self.space - len(self.equations) - len(self.lines) if vertices else -1
        # Any three corners are independent, and a facet needs no more here. So a row holds a facet
        # if it passes through enough corners, one of them a vertex, but not through all.
        facets = {
            tuple(corners): rows[i]
            for i, corners in sorted(corners_on.items())
            if self.dimension <= len(corners) < total and corners[0] < len(vertices)
        }
        self.facets, self.corners_on = list(facets.values()), list(facets)
        self.rows_through = [x.incidence for x in vertices]  # They are numbered as in `given`.

    def within(self, walls: Sequence[Row]) -> "Shape":
        """Returns the part at which no wall is negative. The facets of this shape come first."""
        rows = [*self.facets, *walls, *self.equations]
        linearity = range(len(rows) - len(self.equations) + 1, len(rows) + 1)
        return Shape(Inequalities.of_rows(rows, self.space, linearity), self._jobs)

    def unbounded_edges(self) -> Iterator[tuple[Row, Row]]:
        """Yields the vertex and the ray of each edge that has only one end."""
        first_ray = len(self.vertices)
        shared: Counter[tuple[int, int]] = Counter()
        for corners in self.corners_on:
            rays = [j for j in corners if j >= first_ray]
            shared.update((i, j) for j in rays for i in corners[: len(corners) - len(rays)])
        if self.dimension == 1 and self.rays:  # The shape itself is the edge.
            yield self.vertices[0], self.rays[0]
        for (i, j), facets in shared.items():
            if facets >= self.dimension - 1:
                yield self.vertices[i], self.rays[j - first_ray]


class Outline(NamedTuple):
    """The part of a polyhedron between some walls. Its `corners` are referred to by position."""

    corners: list[Row]
    vertices: list[int]  # The corners that are the polyhedron's own, and not made by a wall.
    edges: list[Edge]  # The polyhedron's own edges, or the visible parts of them.
    cuts: list[Edge]  # The other edges, along which a wall cuts it.
    polygons: list[list[int]]  # Each has its corners in order around it.
    is_cut: list[bool]  # For each polygon, whether it is a wall that cuts through the inside.
    is_solid: bool  # Whether the polygons enclose a volume. They run anticlockwise from outside.


def outline(shape: Shape, walls: Sequence[Row]) -> Outline:
    """Cuts a shape that is not empty down to the polytope within the walls."""
    is_whole = not (shape.rays or shape.lines) and all(
        dot(wall, vertex) >= 0 for wall in walls for vertex in shape.vertices
    )
    part = shape if is_whole else shape.within(walls)
    corners = part.vertices
    # These are the facets of the whole shape through each corner of the part.
    facets: list[set[int]] = [set() for _ in corners]
    if is_whole:
        for number, on_facet in enumerate(shape.corners_on):
            for i in on_facet:
                facets[i].add(number)
    else:
        facets = [{k for k in rows if k < len(shape.facets)} for rows in part.rows_through]

    def spans(dimension: int, *members: int) -> bool:
        """Says whether these corners lie in a face of the shape with at most this dimension."""
        common = set.intersection(*(facets[i] for i in members))
        return len(common) >= shape.dimension + len(shape.lines) - dimension

    polygons = []
    if part.dimension == 3:
        polygons = [_around(corners, *facet) for facet in zip(part.corners_on, part.facets)]
    elif part.dimension == 2:
        normal = part.equations[0] if part.equations else (0, 0, 0, 1)
        polygons = [_around(corners, range(len(corners)), normal)]
    sides = chain.from_iterable(zip(each, each[1:] + each[:1]) for each in polygons)
    pairs = [(0, 1)] if part.dimension == 1 else sorted({(min(x), max(x)) for x in sides})
    return Outline(
        corners,
        vertices=[i for i in range(len(corners)) if spans(0, i)],
        edges=[pair for pair in pairs if spans(1, *pair)],
        cuts=[pair for pair in pairs if not spans(1, *pair)],
        polygons=polygons,
        is_cut=[not spans(2, *polygon) for polygon in polygons],
        is_solid=part.dimension == 3,
    )


def _around(corners: list[Row], members: Sequence[int], row: Row) -> list[int]:
    """Sorts the corners of a polygon anticlockwise, as seen from where its `row` is negative."""
    # The polygon is seen along an axis that is not parallel to it.
    along = next(axis for axis in (1, 2, 3) if row[axis])
    kept = (0, along % 3 + 1, (along + 1) % 3 + 1)
    shadows = {tuple([corners[i][axis] for axis in kept]): i for i in members}
    first, *middle, last = (x.homogeneous for x in in_order(map(Point, shadows)))
    chord = [first[i - 2] * last[i - 1] - first[i - 1] * last[i - 2] for i in range(3)]
    below = [x for x in middle if dot(chord, x) < 0]
    above = [x for x in middle if dot(chord, x) > 0]
    ordered = [shadows[x] for x in (first, *below, last, *reversed(above))]
    return ordered if row[along] < 0 else ordered[::-1]


def arrows(shape: Shape) -> list[tuple[Row, Row]]:
    """Returns a start and a direction for each way in which an edge or a line leaves for ever."""
    both_ways = [*shape.lines, *map(negated, shape.lines)]
    return [*shape.unbounded_edges(), *((x, way) for x in shape.vertices for way in both_ways)]


def tip(start: Row, direction: Row, sizes: Sequence[Fraction], walls: Sequence[Row]) -> Row | None:
    """Returns the end of an arrow, or None if none of it starts within the walls.

    The arrow is as long as `sizes` allow along each axis, unless a wall stops it.
    """
    length = min(size / abs(x) for size, x in zip(sizes, direction[1:]) if x)
    for wall in walls:
        if (level := Fraction(dot(wall, start), start[0])) < 0:
            return None
        if (slope := dot(wall, direction)) < 0:
            length = min(length, level / -slope)
    moved = [x + length * start[0] * y for x, y in zip(start, direction)]
    return integral(moved) if length else None
