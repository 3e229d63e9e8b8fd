"""The image and the preimage of a polyhedron under y ↦ M·y + t."""

from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple, Self

from ... import _rounding
from ..._bridge import LinearSystem, integer_rows
from ..._geometry import (
    Generators,
    Inequalities,
    Row,
    dot,
    exact,
    identity,
    independent,
    integral,
    interpretation,
    inverse,
    null_space,
    primitive,
    rank,
    unit,
    unsigned,
)
from ..._support import InputError, counted
from .. import projection
from ..extreme_points import ExtremePoints
from ..lazy_descriptions import LazyDescriptions
from . import results


class AffineMap(NamedTuple):
    """The matrix with the rows (1, 0, …, 0) and (t_i, M_i), times a positive number.

    It is in integers, and acts on homogeneous vectors.
    """

    rows: list[Row]
    rank: int
    tolerance: float  # A bound on the relative rounding errors in M and t.

    @classmethod
    def of(cls, M: Any, t: Any, as_written: bool) -> Self:
        """Converts what a caller gives, and refuses a matrix whose rank depends on rounding."""
        given = interpretation.Interpretation(M, [] if t is None else t, as_written=as_written)
        linear = exact.matrix(given.meant(0), "M")
        if not linear or not linear[0]:
            raise InputError("M needs at least one row and one column")
        shift = (0,) * len(linear) if t is None else exact.row_or_column(given.meant(1), "t")
        if len(shift) != len(linear):
            in_M, in_t = counted(len(linear), "row"), counted(len(shift), "entry")
            raise InputError(f"M has {in_M}, and t has {in_t}")
        written = [unit(len(linear[0])), *[(b, *row) for b, row in zip(shift, linear)]]
        tolerance = _rounding.checked_map(written[1:], given.origin)
        entries, width = integral(list(chain(*written))), len(written[0])
        rows = [entries[i : i + width] for i in range(0, len(entries), width)]
        return cls(rows, rank(rows, width), tolerance)

    @property
    def is_injective(self) -> bool:
        return self.rank == len(self.rows[0])

    @property
    def is_surjective(self) -> bool:
        return self.rank == len(self.rows)


def image(polyhedron: LazyDescriptions, by: AffineMap) -> Inequalities | Generators:
    _require_dimension(polyhedron, len(by.rows[0]) - 1, "column")
    sources = _rounding.Sources([polyhedron._checked_operand()], by.tolerance)
    given, jobs = polyhedron._description, polyhedron._run.jobs
    found: Inequalities | Generators
    if isinstance(given, Inequalities):
        found = _image_of_inequalities(given, by, jobs)
    elif by.is_injective:
        found = _pushed_forward(given, by.rows)
    else:
        found = ExtremePoints.of(_pushed_forward(given, by.rows), jobs).generators(len(by.rows) - 1)
    if not by.is_injective:
        sources.check(found)
    return found


def preimage(polyhedron: LazyDescriptions, by: AffineMap) -> Inequalities | Generators:
    _require_dimension(polyhedron, len(by.rows) - 1, "row")
    sources = _rounding.Sources([polyhedron._checked_operand()], by.tolerance)
    given = polyhedron._description
    if isinstance(given, Generators) and by.is_injective and by.is_surjective:
        return _pushed_forward(given, inverse(by.rows))
    if by.is_surjective:
        return _pulled_back(polyhedron._unchecked_inequalities, by.rows)
    rows = _products(polyhedron._system.one_sided_rows, list(zip(*by.rows)))
    return results.reduced(rows, len(by.rows[0]) - 1, sources, polyhedron._run.jobs)


def shadow(
    polyhedron: LazyDescriptions, keep: Sequence[int], jobs: int | None
) -> Inequalities | Generators:
    """Returns the image under the map that keeps these coordinates."""
    given = polyhedron._description
    found: Inequalities | Generators
    if isinstance(given, Inequalities):
        found = projection.shadow(given, keep, jobs)
    else:
        found = projection.of_generators(given, keep)
    if polyhedron._inherited_tolerance and given.origin.is_exact:
        # The projection checks only the user's own numbers.
        _rounding.Sources([polyhedron._operand], of_the_map=0).check(found)
    return found


def translated(given: Inequalities | Generators, point: Row) -> Inequalities | Generators:
    """Adds a homogeneous point to the polyhedron."""
    sign = 1 if isinstance(given, Generators) else -1
    rows = [[point[0] * x for x in axis] for axis in identity(len(point))]
    for row, x in zip(rows[1:], point[1:]):
        row[0] = sign * x
    if isinstance(given, Generators):
        return _pushed_forward(given, rows)
    return _pulled_back(given, rows)


def _require_dimension(polyhedron: LazyDescriptions, size: int, noun: str) -> None:
    if size != (dimension := polyhedron._description.dimension):
        in_M = counted(size, noun)
        raise InputError(f"M has {in_M}, and the polyhedron is in dimension {dimension}")


def _products(vectors: Sequence[Row], matrix: Sequence[Sequence[int]]) -> list[Row]:
    return [primitive([dot(row, vector) for row in matrix]) for vector in vectors]


def _pushed_forward(given: Generators, matrix: Sequence[Sequence[int]]) -> Generators:
    rows = list(integer_rows(given.rows))
    if rows and not any(row[0] for row in rows):  # The directions start at the origin.
        rows.append(unit(given.dimension))
    return Generators(_products(rows, matrix), len(matrix) - 1, given.linearity)


def _pulled_back(given: Inequalities, matrix: Sequence[Sequence[int]]) -> Inequalities:
    rows = _products(integer_rows(given.rows), list(zip(*matrix)))
    return Inequalities.of_rows(rows, len(matrix[0]) - 1, given.linearity)


def _image_of_inequalities(given: Inequalities, by: AffineMap, jobs: int | None) -> Inequalities:
    """Takes the independent rows of the map as the first new coordinates, and projects on those.

    The other coordinates of the image depend on these, and equations say how.
    """
    width, dimension = given.dimension + 1, len(by.rows) - 1
    forms = by.rows + identity(width)
    basis = independent(forms, width)
    changed = _pulled_back(given, inverse([forms[i] for i in basis]))
    if by.rank == 1:  # The map is constant, so it matters only whether there is a point.
        if LinearSystem(given).is_empty:
            return results.empty(dimension)
        changed = Inequalities.of_rows([], 0)
    elif not by.is_injective:
        changed = projection.of_inequalities(changed, range(1, by.rank), jobs)
    axes = identity(dimension + 1)
    spread = _pulled_back(changed, [axes[i] for i in basis[: by.rank]])
    equations = list(map(unsigned, null_space(zip(*by.rows), dimension + 1)))
    count = len(equations)
    linearity = [*range(1, count + 1), *[count + i for i in spread.linearity]]
    return Inequalities.of_rows([*equations, *spread.rows], dimension, linearity)
