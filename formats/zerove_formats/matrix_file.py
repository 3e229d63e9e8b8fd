"""Reads an .ine or an .ext whole, and says which of the two it is."""

from collections.abc import Iterator, Mapping
from math import inf
from typing import Any, BinaryIO, Literal, Protocol

from . import kinds, limits, matrix
from .errors import FormatError, NoBegin
from .numbers import Number
from .objectives import Objective
from .options import with_nonnegativity
from .text import Source

Representation = Literal["H", "V"]


class Store(Protocol):
    """Takes the rows of an .ext as they are read, so that they need not be Python objects."""

    def restart(self, width: int) -> None:
        """Drops all rows so far. Each of the next ones will have `width` entries."""

    def add(self, row: list[Number]) -> None: ...
    def add_lines(self, text: str, at: int, most: int) -> tuple[int, int]:
        """Adds many plain rows at once, as `matrix.TakeRows` describes."""

    def directions(self) -> Mapping[int, Number]:
        """Returns the first entry of each row in which that is not positive, by its number."""


class MatrixFile:
    """The content of a file that must have the representation `wanted`, or else may have either.

    Rows are numbered from 1. They are in `rows`, unless they are points and there is a `store`. A
    file that must list points may have any length, since it is usually a result.
    """

    def __init__(
        self,
        stream: BinaryIO,
        name: str,
        wanted: Representation | None,
        store: Store | None = None,
        *,
        takes_expressions: bool = False,
        takes_parts: bool = False,
        advice_on_points: str = "",
    ) -> None:
        self.name, self._wanted, self._advice = name, wanted, advice_on_points
        source = Source(stream, name, inf if wanted == "V" else limits.BYTES)
        try:
            self._reader = reader = matrix.MatrixReader(
                source,
                limited=wanted != "V",
                takes_expressions=takes_expressions,
                takes_parts=takes_parts,
            )
        except NoBegin as error:
            raise FormatError(kinds.advice(source, str(error), wanted == "V")) from None
        begin, self.dimension = reader.words.line, reader.width - 1
        if excess := limits.excess(0, reader.width):
            raise FormatError(f"{name}: {excess}")
        self._refuse_unwanted_points()
        # The option `hull`, after `end`, can still turn out to say that the rows are points.
        self.is_stored = bool(store is not None and (wanted == "V" or self.has_points))
        reader.takes_expressions &= not self.is_stored  # A store holds only rationals.
        self.rows: list[tuple[Any, ...]] = self._read_rows(store if self.is_stored else None)
        self._refuse_unwanted_points()
        if wanted == "V" and not self.has_points:
            cause = "no 'V-representation' line comes before 'begin', so these are hyperplanes"
            raise reader.words.refusal(f"{cause}; zerove enumerate lists their vertices", begin)

        options, self.remarks = reader.options, reader.words.remarks
        self.linearity, self.skipped = tuple(sorted(options.linearity)), list(options.skipped)
        self.tested_rows, self.kept_columns = options.tested_rows, options.kept_columns
        self.origin, self.is_real = reader.origin, reader.number_type == "real"
        self.has_expressions = reader.has_expressions
        if self.has_points:
            self.skipped += ["nonnegative"] * options.nonnegative  # It applies to inequalities.
            self._check_generators(store if self.is_stored else None)
        elif options.nonnegative:
            self.rows = with_nonnegativity(self.rows, self.dimension)

    @property
    def has_points(self) -> bool:
        return self._reader.options.representation == "V"

    def objective(self) -> Objective | None:
        """Returns what the file asks to optimise. A faulty objective is refused only here."""
        return self._reader.options.objectives.agreed(self.dimension)

    def _read_rows(self, store: Store | None) -> list[tuple[Any, ...]]:
        if store is None:
            return self._reader.rows(lambda rows: list(map(tuple, rows)))

        def collect(rows: Iterator[list[Number]]) -> None:
            store.restart(self._reader.width)
            for row in rows:
                store.add(row)

        self._reader.rows(collect, store.add_lines)
        return []

    def _refuse_unwanted_points(self) -> None:
        if self._wanted == "H" and self.has_points:
            hull = (
                f"for the hyperplanes of their hull, run: zerove facets {kinds.argument(self.name)}"
            )
            raise self._reader.words.refusal(
                "this line makes the file a V-representation, a list of points;"
                f" {self._advice or hull}",
                self._reader.options.representation_line,
            )

    def _check_generators(self, store: Store | None) -> None:
        """Refuses a row that is no point, ray or line. Expressions have no sign yet."""
        if self.has_expressions:
            return
        others = {i: row[0] for i, row in enumerate(self.rows, 1) if row[0] <= 0}
        directions = others if store is None else store.directions()
        if negative := [number for number, first in directions.items() if first]:
            cause = "is neither a point, a ray nor a line, since its first entry is negative"
            raise FormatError(f"{self.name}: row {negative[0]} {cause}")
        if points := set(self.linearity).difference(directions):
            cause = "a point; a line starts with 0"
            raise FormatError(f"{self.name}: linearity names row {min(points)}, {cause}")
