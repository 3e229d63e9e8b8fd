"""The description that a polyhedron was given, and the forms that are derived from it."""

from functools import cached_property
from typing import Self, SupportsIndex

from .. import _rounding
from .._bridge import LinearSystem, PolyhedronCutter, integer_rows
from .._geometry import Generators, Inequalities, Problem
from .._runs import RunOptions
from .._support import report
from .conversion.hull import Hull
from .extreme_points import ExtremePoints
from .hull_support import HullSupport


class LazyDescriptions:
    """Computes each form on first use. Its names are private, since `Polyhedron` inherits them."""

    _inherited_tolerance = 0.0  # For a result, that of the rounded numbers that it came from.

    def __init__(self, description: Inequalities | Generators, run: RunOptions) -> None:
        self._description, self._run = description, run

    def _run_with(self, jobs: SupportsIndex | None) -> RunOptions:
        """Returns the options for a job on this polyhedron, in which `jobs` overrides its own."""
        return RunOptions(jobs=self._run.jobs if jobs is None else jobs)

    def _derived(
        self,
        description: Inequalities | Generators,
        run: RunOptions | None = None,
        tolerance: float = 0,
    ) -> Self:
        """Makes a result from this polyhedron, and from other numbers of the given `tolerance`."""
        result = type(self)(description, run or self._run_with(None))
        # Rows that are still the user's own show their rounding by their digits.
        own = self._operand.tolerance if description.origin.is_exact else self._inherited_tolerance
        result._inherited_tolerance = max(own, tolerance)
        return result

    @cached_property
    def _operand(self) -> _rounding.Operand:
        return _rounding.Operand(self._description, self._inherited_tolerance)

    def _checked_operand(self) -> _rounding.Operand:
        """Returns the operand, but refuses it if a near miss decides its own faces."""
        self._operand.check()
        return self._operand

    @cached_property
    def _hull(self) -> Hull:
        assert isinstance(self._description, Generators)
        return Hull(self._description, self._run.jobs)

    @cached_property
    def _hull_support(self) -> HullSupport:
        assert isinstance(self._description, Generators)
        return HullSupport(self._description)

    @cached_property
    def _extreme_points(self) -> ExtremePoints:
        assert isinstance(self._description, Generators)
        return ExtremePoints.of(self._description, self._run.jobs)

    @cached_property
    def _inequalities(self) -> Inequalities:
        if isinstance(self._description, Generators) and not self._description.origin.is_exact:
            self._hull.refuse_rounded()
        return self._unchecked_inequalities

    @cached_property
    def _unchecked_inequalities(self) -> Inequalities:
        """The inequalities, without the check for rounding.

        They describe the right set even where rounding has split a facet of a hull in two.
        """
        given = self._description
        return given if isinstance(given, Inequalities) else self._hull.inequalities()

    @cached_property
    def _system(self) -> LinearSystem:
        return LinearSystem(self._unchecked_inequalities)

    def _generators_within(self, most: int) -> HullSupport | None:
        """Returns the generators, or None if the cutter needs more corners than this for them."""
        if isinstance(given := self._description, Generators):
            return self._hull_support
        dimension = given.dimension
        section, lines = Problem.pointed(dimension, integer_rows(given.rows), given.linearity)
        cutter = PolyhedronCutter(section, self._run.jobs)
        with report.progress(cutter.progress):
            if not cutter.advance_within(most):
                return None
        if not cutter.has_vertex:
            return HullSupport(Generators([], dimension))
        linearity = tuple(range(1, len(lines) + 1))
        return HullSupport(Generators(lines + cutter.corners(), dimension, linearity))
