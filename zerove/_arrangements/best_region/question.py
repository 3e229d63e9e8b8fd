"""The question for a region that is on the positive side of as many rows as possible."""

from ..._runs import Description, OutputOptions, Result, RunOptions
from ..._support import refuse_options
from ..choice import refuse_rounded_hyperplanes
from ..questions import ConfinedQuestion
from ..rational_formulation import RationalFormulation
from ..regions import result_in_regions
from . import methods
from .engine import BestEngine


class BestRegion(ConfinedQuestion):
    """Asks for one region with the fewest negative signs, as a row of the list of regions."""

    option = "best"

    def _choose(self, run: RunOptions, output: OutputOptions) -> Result:
        message = "`best` does not work with {}"
        refuse_options(message, symmetry=run.symmetry, json=output.json, limit=output.limit)
        self.require_rational("finding the best region")
        refuse_rounded_hyperplanes(self)
        formulation = RationalFormulation(self)
        subdivision = formulation.subdivision(output.walls)
        engine = BestEngine(methods.choose(formulation, subdivision), subdivision, run)
        description = Description("region", formulation.dimension, part=engine.part)
        description = description._replace(is_the_best=True)
        return result_in_regions(formulation, description, engine, run, output, "_best")
