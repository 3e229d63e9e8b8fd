"""The questions for an arrangement's flats, which are the intersections of its hyperplanes."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from .._bridge import empty_search, flat_search
from .._runs import Description, Engine, OutputOptions, Result, RunOptions, TreeEngine
from .._support import whole_number
from .choice import formulate, refuse_rounded_hyperplanes, tree_engine
from .formulation import NO_FLAT
from .questions import ArrangementQuestion


@dataclass(frozen=True)
class Flats(ArrangementQuestion):
    """Asks for each flat, or each of one `rank`, with the rows through it and its Möbius value."""

    rank: Any = None  # It may be given as any integer with __index__, and is kept as an int.

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.rank is not None:
            object.__setattr__(self, "rank", whole_number("rank", self.rank, least=0))

    def _choose(self, run: RunOptions, output: OutputOptions) -> Result:
        refuse_rounded_hyperplanes(self)
        formulation, d = formulate(self), self.arrangement.dimension
        engine: Engine
        if problem := formulation.problem:
            with_group = partial(flat_search, problem, self.rank)
            engine, group, part = tree_engine(self, with_group(None), with_group, run, output)
        else:
            nothing = TreeEngine(empty_search(d), run)
            engine, group, part = nothing, None, nothing.part

        def why_empty() -> str | None:
            if not problem:
                return self.about(NO_FLAT)
            most = formulation.rank - (d - problem.dimension)
            if self.rank is None or self.rank <= most:
                return None
            within = " within the flat of the linearity rows" if problem.dimension < d else ""
            return self.about(f"no flat has rank {self.rank}: the greatest rank{within} is {most}")

        return Result(
            Description("flat", d, group=group, are_orbits=self.orbits, part=part),
            engine,
            run,
            output,
            fingerprint=lambda: formulation.fingerprint() + "_flats",
            why_empty=why_empty,
        )


class FlatOrbits(Flats):
    """Asks for one flat from each orbit of the arrangement's symmetries."""

    option = "orbits"
    orbits = True
