"""The engine for vertices with algebraic coordinates.

The search modulo a prime names some independent rows through each vertex. The engine here solves
those rows in the field, keeps the vertices that are selected, and writes them. For doubles and for
counts, a compiled filter settles nearly all vertices first.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from itertools import count
from typing import Any

from zerove_formats import expressions

from .._bridge import Batch, Batches, Numbers, PathPrinter, Position, Style, styles
from .._fields import NumberField, Vector, linear, symbolic
from .._geometry import Point, Row
from .._runs import Engine, Wrapper
from .._support import in_default_environment

# A limit, a checkpoint or the progress bar waits for at most this many points in the field.
_POINTS_IN_A_BATCH = 256
_FILTERED = (Numbers.NONE, Numbers.DECIMAL, Numbers.BINARY)


class Solver:
    """Finds the point where the rows of a path meet. Paths that share a start share that work.

    `chart` is a basis of the homogeneous vectors among which the points lie.
    """

    def __init__(
        self, field: NumberField, rows: list[Vector], chart: list[Vector], guards: list[Vector]
    ) -> None:
        self.field, self._rows, self.guards = field, rows, guards
        self._path: list[int] = []
        self._bases = [chart]  # Basis k spans the flat of the first k rows of `_path`.

    @in_default_environment
    def path_printer(self, residues: tuple[int, list[Row], list[Vector]] | None) -> PathPrinter:
        """Makes the filter for these points. `residues` has a prime, the rows and the chart."""
        chart = self._bases[0]
        rows, axes, guards = (
            [list(map(self.field.ball, row)) for row in each]
            for each in (self._rows, chart, self.guards)
        )
        return PathPrinter(len(chart[0]), rows, axes, guards, residues)

    def selected(self, paths: list[Point]) -> Iterator[Point]:
        """Yields the points of those paths at which no guard is negative."""
        field, guards = self.field, self.guards
        for path, incidence, orbit_size in paths:
            point = self._point(path[1:])
            if not point[0]:
                point = field.primitive(linear.monic(field, point))
            elif guards:
                outside = -field.sign(point[0])
                if any(field.sign(linear.dot(field, row, point)) == outside for row in guards):
                    continue
            yield Point(tuple(point), incidence, orbit_size)

    def _point(self, path: Sequence[int]) -> Vector:
        """Returns the point in homogeneous coordinates, scaled by a factor of either sign."""
        field, rows, bases = self.field, self._rows, self._bases
        if len(bases[0]) == 1:  # The equations leave one point, and the kernel has added a row.
            return bases[0][0]
        for k, i in enumerate(path[:-1]):
            if self._path[k : k + 1] != [i]:
                self._path[k:] = [i]
                bases[k + 1 :] = [linear.cut(field, bases[k], rows[i])]
        # The last step avoids an inverse, which would cost more than all the rest.
        (u, v), row = bases[-1], rows[path[-1]]
        a, b = linear.dot(field, row, u), linear.dot(field, row, v)
        return [field.reduced(b * x - a * y) for x, y in zip(u, v)]


class FieldEngine(Wrapper):
    """Wraps the engine that searches modulo the prime. Without `make_filter`, it uses no filter."""

    def __init__(
        self,
        engine: Engine,
        solver: Solver,
        incidence: bool,
        are_orbits: bool,
        make_filter: Callable[[], PathPrinter] | None,
    ) -> None:
        super().__init__(engine)
        self._solver, self._incidence, self._make_filter = solver, incidence, make_filter
        self._are_orbits = are_orbits
        self._coordinates = FieldCoordinates(solver.field)

    def batches(self, style: Style, since: Position) -> Batches:
        if style.numbers == Numbers.NONE and not self._solver.guards:
            yield from self._engine.batches(style, since)
            return
        printer = self._make_filter() if self._make_filter and style.numbers in _FILTERED else None
        of_paths = styles.for_points(self._incidence, self._are_orbits)
        with closing(self._engine.batches(of_paths, since)) as batches:
            for batch in batches:
                yield from (
                    self._filtered(style, batch, printer) if printer else self._exact(style, batch)
                )

    def _solved(self, style: Style, paths: list[Point]) -> Batch:
        return self._coordinates.render(style, list(self._solver.selected(paths)))

    def _exact(self, style: Style, batch: Batch) -> Batches:
        paths = list(styles.read_points([batch]))
        for start in range(0, max(len(paths), 1), _POINTS_IN_A_BATCH):
            stop = start + _POINTS_IN_A_BATCH
            part = self._solved(style, paths[start:stop])
            if batch.tally:  # It is the sum of the orbits' sizes.
                part = part._replace(tally=(sum(x.orbit_size for x in paths[start:stop]),))
            yield _part_of(batch, part, paths[stop : stop + 1])

    def _filtered(self, style: Style, batch: Batch, printer: PathPrinter) -> Batches:
        """Lets the filter write all that it can, and solves each path at which it stops."""
        paths, compiled, at = bytes(batch.data), style.compiled(), 0
        data, found = bytearray(), 0
        for solved in count():
            text, vertices, at = printer.print(compiled, paths, at)
            data += text
            found += vertices
            line = paths[at : paths.find(b"\n", at) + 1]
            unsettled = list(styles.read_points([Batch(line, 1)]))
            if not unsettled or (solved + 1) % _POINTS_IN_A_BATCH == 0:
                yield _part_of(batch, Batch(bytes(data), found), unsettled)
                data, found = bytearray(), 0
            if not unsettled:
                return
            exact = self._solved(style, unsettled)
            data += exact.data
            found, at = found + exact.found, at + len(line)


def _part_of(batch: Batch, part: Batch, following: list[Point]) -> Batch:
    """Gives a part of a batch its end. The next path is the place from which a run goes on."""
    end = list(following[0].homogeneous[1:]) if following else batch.end
    return part._replace(end=end, is_checkpoint=batch.is_checkpoint)


class FieldCoordinates:
    """Points whose homogeneous coordinates are elements of a number field."""

    number_type = "algebraic"

    def __init__(self, field: NumberField) -> None:
        self._field = field

    def _normalised(self, vector: Vector) -> Vector:
        """Scales a vertex so that its first entry is 1. A direction stays as it is."""
        return linear.monic(self._field, vector) if vector[0] else vector

    def read_points(self, batches: Iterable[Batch]) -> Iterator[Point]:
        for batch in batches:
            for point in batch.points:
                yield point._replace(homogeneous=tuple(self._normalised(point.homogeneous)))

    def read_values(self, batches: Iterable[Batch]) -> Iterator[Any]:
        for batch in batches:
            for line in bytes(batch.data).decode().splitlines():
                words, has_rows, rows = line.partition(":")
                point = tuple([symbolic.number(expressions.entry(x)) for x in words.split()])
                yield (point, tuple(map(int, rows.split()))) if has_rows else point

    def in_order(self, points: list[Point]) -> list[Point]:
        key = self._field.sort_key
        return sorted(points, key=lambda point: list(map(key, point.homogeneous[1:])))

    def render(self, style: Style, points: list[Point]) -> Batch:
        if style.numbers in (Numbers.NONE, Numbers.HEX):
            return Batch(b"", len(points), points=points)
        if style.numbers != Numbers.EXACT:
            return styles.render(style, nearest_doubles(self._field, points))
        lines = []
        for vector, incidence, orbit_size in points:
            line = style.between.join(map(self._field.text, self._normalised(vector)[1:]))
            if style.before_rows:
                line += style.before_rows + style.between_rows.join([str(i + 1) for i in incidence])
            if style.before_size:
                line += f"{style.before_size}{orbit_size}"
            lines.append(style.open + line + style.close)
        return Batch("".join(lines).encode(), len(points))


@in_default_environment
def nearest_doubles(field: NumberField, points: list[Point]) -> list[Point]:
    """Replaces each point by its nearest doubles, in homogeneous integers."""
    rounded = []
    for vector, incidence, orbit_size in points:
        doubles = field.nearest_doubles([vector[0] or field.one, *vector[1:]])
        ratios = [x.as_integer_ratio() for x in doubles]
        scale = max([bottom for _, bottom in ratios])  # They are all powers of two.
        homogeneous = (scale, *[x * (scale // y) for x, y in ratios])
        rounded.append(Point(homogeneous, incidence, orbit_size))
    return rounded
