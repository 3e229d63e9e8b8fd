"""The questions about a network: its linear regions, their vertices, and its zero set."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any

from zerove_formats.origins import Origin

from .. import _rounding
from .._arrangements import checked_box
from .._bridge import COUNT, Batches, Position, Style, Tally
from .._geometry import Inequalities, algebraic
from .._models import Perceptron
from .._runs import (
    Description,
    Engine,
    OutputOptions,
    Question,
    Result,
    RunOptions,
    TreeEngine,
    Wrapper,
)
from .._support import InputError, about, report
from ._domain import Domain
from ._input_space import InputSpace, without_fixed_inputs
from ._size import checked_space

_NOTHING_WITHIN = "no input lies in the polyhedron of `within`"


@dataclass(frozen=True)
class NetworkQuestion(Question):
    network: Perceptron
    box: Any = None  # It may be given in any form that `exact.box` takes, and is kept as a Box.
    outputs: bool = False  # Whether the output layer cuts too.
    within: Inequalities | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        try:  # A network's weights stay binary, and so do the floats of its box.
            box = checked_box(self.box, self.within, self.network.dimension, Origin.BINARY)
        except InputError as error:
            raise InputError(self.about(str(error))) from None
        object.__setattr__(self, "box", box)

    @cached_property
    def domain(self) -> Domain:
        if self.within:
            algebraic.require_rational(self.within.hyperplanes, "a network")
            _rounding.check_vertices(self.within, box=self.box)
        return Domain.of(self.network.dimension, self.box, self.within)

    @cached_property
    def space(self) -> InputSpace:
        return checked_space(self.network, self.domain, self.network.hidden + self.outputs)

    def why_empty(self) -> str | None:
        """Explains a result without any region."""
        if not self.domain.is_empty:
            return None
        return self.about(_NOTHING_WITHIN + " and in `box`" * bool(self.box))

    def require_an_input(self) -> None:
        """Refuses an empty domain."""
        if why := self.why_empty():
            raise InputError(why)

    def require_a_plane(self, what: str) -> None:
        """Refuses any number of free inputs but two. `what` names the job that needs a plane."""
        self.require_an_input()
        if (free := len(self.domain.axes)) != 2:
            advice = "; take a `slice`, or fix the others by equal ends in `box`" * (free > 2)
            raise InputError(f"{what} needs two free inputs, not {free}{advice}")

    def fingerprint(self) -> str:
        return self.digest_of(self.space)

    def digest_of(self, space: InputSpace) -> str:
        groups = [(map(hex, row) for row in rows) for rows in space.defining_rows()]
        head = f"network {self.network.dimension}" + " by classes" * space.by_classes
        return self.digest(head, groups)

    def about(self, message: str) -> str:
        return about(self.network.name, message)


class NetworkVertices(NetworkQuestion):
    """Asks for the vertices of the linear regions."""

    def _choose(self, run: RunOptions, output: OutputOptions) -> Result:
        space, d = self.space, self.network.dimension
        tree = TreeEngine(space.subdivision().vertex_search(), run)
        engine: Engine = tree
        if not space.has_vertices:
            subject = "network" if self.network.layers[0].carried else "first layer"
            rank = f"the {subject} has rank {len(space.axes)}, below the {d} inputs"
            if self.within:
                rank = "each region contains a whole line within the polyhedron of `within`"
            report.warn(self.about(f"no vertices: {rank}; take a `slice`, or a `box` for corners"))
            engine = _WithoutRows(tree)
        names = space.row_names()
        rows = sum(map(len, names))
        description = Description("vertex", d, part=tree.part, row_count=rows, row_names=names)
        return Result(
            description, engine, run, output, fingerprint=self.fingerprint, why_empty=self.why_empty
        )

    def totals_by_layer(self, tally: Tally) -> list[tuple[int, int]]:
        """Reads the search's tally as the regions and the vertices after each layer that cuts."""
        regions, new_vertices = tally[: len(tally) // 2], tally[len(tally) // 2 :]
        if not self.space.has_vertices:
            return [(count, 0) for count in regions]
        return list(zip(regions, accumulate(new_vertices)))


class LinearRegions(NetworkQuestion):
    """Asks for each linear region, with its signs and a point inside it."""

    def _choose(self, run: RunOptions, output: OutputOptions) -> Result:
        engine = TreeEngine(self.space.subdivision().region_search(), run)
        description = Description("region", self.network.dimension, part=engine.part)
        return Result(
            description,
            engine,
            run,
            output,
            fingerprint=lambda: self.fingerprint() + "_regions",
            why_empty=self.why_empty,
        )


@dataclass(frozen=True)
class ZeroSet(NetworkQuestion):
    """Asks for the surface at which the one output turns positive, as a polygon for each region."""

    outputs: bool = True

    @cached_property
    def space_of_three_inputs(self) -> InputSpace:
        return without_fixed_inputs(self.space.network, self.domain, self.space.depth)

    def _choose(self, run: RunOptions, output: OutputOptions) -> Result:
        search = self.space_of_three_inputs.subdivision().surface_search()
        return Result(Description("region", 3), TreeEngine(search, run), run, output)


class _WithoutRows(Wrapper):
    """Drops an engine's rows. Its tally still counts the regions of each layer."""

    def batches(self, style: Style, since: Position) -> Batches:
        for batch in self._engine.batches(COUNT, since):
            yield batch._replace(data=b"", found=0)
