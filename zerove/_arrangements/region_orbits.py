"""The question for one region from each orbit of an arrangement's symmetries."""

from dataclasses import replace

from .._bridge import Batches, Group, Position, Style, region_search
from .._geometry import Problem
from .._runs import (
    Answer,
    Description,
    OutputOptions,
    ProgressEstimate,
    Result,
    RunOptions,
    TreeEngine,
    Wrapper,
)
from .._support import InputError, Reading
from .._symmetry import region_group, side_group
from .choice import refuse_rounded_hyperplanes
from .rational_formulation import RationalFormulation
from .regions import RegionCount, Regions, result_in_regions
from .splitter_or_programs import with_the_faster_engine


class RegionOrbits(Regions):
    """Asks for one region of each orbit with the orbit's size, or only for their number."""

    option = "orbits"
    orbits = True

    def __post_init__(self) -> None:
        super().__post_init__()
        self.refuse_if_confined("orbits")

    def _choose(self, run: RunOptions, output: OutputOptions) -> Result:
        if output.as_list and output.json:
            raise InputError("`json` does not work with `as_list`")
        self.require_rational("listing or counting orbits of regions")
        refuse_rounded_hyperplanes(self)
        formulation = RationalFormulation(self)
        subdivision = with_the_faster_engine(formulation.subdivision(output.walls))
        problem, answer = subdivision.problem, Answer(json_key="orbits" if output.json else "")
        group = region_group(self.arrangement, problem, run.group) if formulation.flat else Group()
        sifts = _is_sifting_faster(group.order, len(formulation.hyperplanes))
        if group.order > 1:
            search = subdivision.orbit_search(
                side_group(group, problem, not sifts), sifts, self.bounded
            )
        elif output.as_list:
            search = subdivision.region_search(self.bounded)
        else:
            return self._plain_count(run, output)

        engine = TreeEngine(search, run)
        all_regions = None if self.bounded else formulation.region_problem
        description = Description("region", formulation.dimension, answer, group)
        description = description._replace(are_orbits=True, part=engine.part)
        measured = engine if sifts else _ShareOfRegions(engine, all_regions)
        return result_in_regions(formulation, description, measured, run, output, self._suffix)

    def _plain_count(self, run: RunOptions, output: OutputOptions) -> Result:
        """Each region is an orbit of its own, so the polynomial counts them without a list."""
        question = RegionCount(
            self.arrangement, self.essential, self.ignore_linearity, bounded=self.bounded
        )
        plainly = replace(run, symmetry=False, group=None, gives_advice=False)
        result = question.choose(plainly, replace(output, json=False))
        answer = result.description.answer._replace(json_key="orbits" if output.json else "")
        result.description = result.description._replace(answer=answer)
        return result


class _ShareOfRegions(Wrapper):
    """Measures progress by the orbits' sizes, since samples miss most of the tree of orbits.

    `problem` has all the regions, whose number is estimated. Without it, the share is unknown.
    """

    def __init__(self, engine: TreeEngine, problem: Problem | None) -> None:
        super().__init__(engine)
        self._shards = engine.part.total if engine.part else 1
        self._regions = ProgressEstimate(region_search(problem)) if problem else None

    def batches(self, style: Style, since: Position) -> Batches:
        return self._engine.batches(style, since)

    def progress(self, reached: Position) -> Reading:
        done = int(sum(reached.tally)) * self._shards
        return reached.found, self._regions.share_of_the_tally(done) if self._regions else None


def _is_sifting_faster(order: int, hyperplanes: int) -> bool:
    """Says whether to test each region of the plain search, or to go from orbit to orbit.

    One orbit costs about as much as this many regions. The two ways pick different regions, so
    stored checkpoints and parts depend on this rule.
    """
    return order <= 12 + hyperplanes // 2
