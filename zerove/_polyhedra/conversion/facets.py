"""The question for the facets of a convex hull, and how they are written in doubles."""

import sys
from contextlib import closing
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial

from ..._bridge import Batch, Batches, Numbers, Position, Style, styles
from ..._geometry import Generators, Point, Row, unit
from ..._runs import (
    Answer,
    Description,
    Engine,
    OutputOptions,
    Question,
    RationalCoordinates,
    Result,
    RunOptions,
    Wrapper,
)
from ..._support import InputError, Reading, about, in_default_environment, report
from ..symmetry import choice
from ..symmetry.search import OrbitEngine
from . import methods
from .engines import SAFE_BITS, CornerEngine
from .hull import Hull

_FACETS_IN_A_BATCH = 2000


@dataclass(frozen=True)
class Facets(Question):
    """Asks for the equations and the facets of the hull of some points, rays and lines.

    The whole space has the one row 1 ≥ 0 in place of facets, and the empty set has −1 ≥ 0.
    """

    generators: Generators
    orbits: bool = False  # Whether to take only one facet from each orbit of the symmetries.

    def _choose(self, run: RunOptions, output: OutputOptions) -> Result:
        if uses_symmetry := run.symmetry or self.orbits:
            choice.refuse_other_options(run, output, self.orbits)
        hull, count = Hull(self.generators, run.jobs), len(self.generators.rows)
        on_all = tuple(range(count)) if output.incidence else ()
        description = Description(
            "facet",
            self.generators.dimension,
            Answer(json_key=("orbits" if self.orbits else "facets") if output.json else ""),
            tree=None if run.algo == "cut" else "lex",
            has_other_kinds=True,
            lines=tuple([Point(row, on_all) for row in hull.equations]),
            row_count=count,
        )
        if not count:
            report.warn(about(self.generators.name, "there is no point, so the hull is empty"))

        def forecast() -> methods.Forecast:
            return methods.Forecast.of(hull.lex_search)

        search, streams = None, methods.must_stream(run, output)
        if uses_symmetry:
            cutter = hull.unfinished_cutter if count and not streams else None
            search = choice.orbit_search(self.generators, run, output, self.orbits, cutter)
            description = choice.described(description, search, self.orbits)

        coordinates = _FacetCoordinates()
        engine: Engine = _SortedFacets(hull, output.incidence)
        if search:
            hull.refuse_rounded_without_facets(output.incidence)
            # The row 1 ≥ 0 is a corner if the hull has enough rays, but it is no facet.
            engine = OrbitEngine(search, lambda x: any(x.homogeneous[1:]), coordinates.render)
        elif streams:
            lex = _StreamedFacets(hull, run, output.incidence)
            description = description._replace(part=lex.part)
            engine = methods.adviser(forecast, run, output)(lex)
        elif not run.algo and count:
            streamed = partial(_StreamedFacets, hull, run, output.incidence)
            entries = count * self.generators.dimension
            engine = methods.DefaultEngine(
                hull.unfinished_cutter, engine, streamed, forecast, entries
            )
        if not search and not output.as_list:
            engine = _WithoutStandIns(engine)
        fingerprint = partial(self._fingerprint, hull)
        return Result(
            description, engine, run, output, coordinates=coordinates, fingerprint=fingerprint
        )

    def _fingerprint(self, hull: Hull) -> str:
        head = f"facets {self.generators.dimension} {list(self.generators.linearity)}"
        return self.digest(head, [(map(hex, row) for row in hull.given)])


class _WithoutStandIns(Wrapper):
    """Keeps a count from including a row that only stands in for facets."""

    def batches(self, style: Style, since: Position) -> Batches:
        with closing(self._engine.batches(style, since)) as batches:
            for batch in batches:
                yield batch._replace(found=batch.found - int(sum(batch.tally)), tally=())


class _StreamedFacets(CornerEngine):
    """Gives the facets as reverse search finds them. The tally is that of _SortedFacets."""

    def __init__(self, hull: Hull, run: RunOptions, incidence: bool) -> None:
        hull.refuse_rounded_without_facets(incidence)
        super().__init__(hull.lex_search, run, self._render_long_rows)
        self._stands_in = hull.has_no_row

    @staticmethod
    def _render_long_rows(style: Style, points: list[Point]) -> Batch:
        return _FacetCoordinates().render(style, [Point(row[1:], on) for row, on, _ in points])

    def batches(self, style: Style, since: Position) -> Batches:
        with closing(super().batches(style, since)) as batches:
            for batch in batches:
                yield batch._replace(tally=(batch.found,)) if self._stands_in else batch


class _SortedFacets:
    """Finds the whole hull, and then gives its facets in sorted order.

    The tally counts the rows that only stand in for facets.
    """

    def __init__(self, hull: Hull, incidence: bool) -> None:
        self._hull, self._incidence = hull, incidence

    @cached_property
    def _facets(self) -> list[Point]:
        hull = self._hull
        hull.refuse_rounded(self._incidence)
        if not hull.facets and not hull.equations:  # lrs cannot read a file without rows.
            directions = [i for i, row in enumerate(hull.given) if not row[0]]
            return [Point(unit(len(hull.given[0]) - 1), tuple(directions))]
        on_rows = hull.incidence if self._incidence else {}
        return [Point(row, tuple(on_rows.get(row, ()))) for row in hull.facets]

    def batches(self, style: Style, since: Position) -> Batches:
        for start in range(since.found, len(self._facets), _FACETS_IN_A_BATCH):
            some = self._facets[start : start + _FACETS_IN_A_BATCH]
            stand_ins = int(not any(some[0].homogeneous[1:]))
            yield _FacetCoordinates().render(style, some)._replace(end=[], tally=(stand_ins,))

    def progress(self, reached: Position) -> Reading:
        return reached.found, None


class _FacetCoordinates(RationalCoordinates):
    """Each Point holds a row (b, a1, …), all of whose entries are written."""

    number_type = "integer"

    def render(self, style: Style, points: list[Point]) -> Batch:
        is_exact = style.numbers not in (Numbers.DECIMAL, Numbers.BINARY)
        scaled = [Point((1 if is_exact else _scale(row), *row), on, n) for row, on, n in points]
        return styles.render(style, scaled)


def _scale(row: Row) -> int:
    """Returns the divisor that makes the largest entry of a row's normal ±1.

    It refuses a row that doubles cannot hold in that scale.
    """
    scale = max(map(abs, row[1:])) or abs(row[0]) or 1
    if max(scale, abs(row[0])) >> SAFE_BITS:
        least, most = map(Fraction, (sys.float_info.min, sys.float_info.max))
        for size in [Fraction(abs(x), scale) for x in row if x]:
            if not least <= size <= most:
                raise InputError(
                    f"a row has an entry that is too {'large' if size > 1 else 'small'} for a"
                    " double, beside the largest entry of its normal; take the exact rows"
                )
    return scale


@in_default_environment
def in_doubles(rows: list[Row]) -> list[list[float]]:
    """Returns some rows in the doubles that `facets --float` writes."""
    return [[x / scale for x in row] for row in rows for scale in [_scale(row)]]
