"""The questions about an arrangement's regions: their list, their number and their polynomial."""

from dataclasses import dataclass
from functools import partial

from .._bridge import empty_search, region_search
from .._runs import Answer, Description, Engine, OutputOptions, Result, RunOptions, TreeEngine
from .._support import refuse_options
from .choice import formulate, refuse_rounded_hyperplanes, tree_engine
from .formulation import NO_FLAT
from .questions import ArrangementQuestion, ConfinedQuestion
from .rational_formulation import EMPTY_WITHIN, RationalFormulation
from .splitter_or_programs import with_the_faster_engine


@dataclass(frozen=True)
class Regions(ConfinedQuestion):
    """Asks for each region, with its signs and a point inside it."""

    bounded: bool = False

    option = "as_list"

    @property
    def _suffix(self) -> str:
        return "_bounded" if self.bounded else "_regions"

    def _choose(self, run: RunOptions, output: OutputOptions) -> Result:
        refuse_options("{} does not work with `as_list`", json=output.json, symmetry=run.symmetry)
        self.require_rational("listing regions (`as_list`)")
        return self._one_by_one(run, output, Answer())

    def _one_by_one(self, run: RunOptions, output: OutputOptions, answer: Answer) -> Result:
        refuse_rounded_hyperplanes(self)
        formulation = RationalFormulation(self)
        subdivision = with_the_faster_engine(formulation.subdivision(output.walls))
        engine = TreeEngine(subdivision.region_search(self.bounded), run)
        description = Description("region", formulation.dimension, answer, part=engine.part)
        return result_in_regions(formulation, description, engine, run, output, self._suffix)


class RegionCount(Regions):
    """Asks only for the number of regions, which the polynomial gives without listing them."""

    def _choose(self, run: RunOptions, output: OutputOptions) -> Result:
        quantity = "bounded" if self.bounded else "regions"
        if not self.is_confined:
            return _by_the_polynomial(self, run, output, quantity)
        self.refuse_symmetry_if_confined(run)
        self.require_rational(f"counting regions with `{self.confining_option}`")
        return self._one_by_one(run, output, Answer(json_key=quantity if output.json else ""))


class CharacteristicPolynomial(ArrangementQuestion):
    """Asks for the polynomial, which is defined only for the whole space."""

    option = "polynomial"
    uses_of_a_group = "`symmetry`"

    def _choose(self, run: RunOptions, output: OutputOptions) -> Result:
        return _by_the_polynomial(self, run, output, "polynomial")


def _by_the_polynomial(
    question: ArrangementQuestion, run: RunOptions, output: OutputOptions, quantity: str
) -> Result:
    """Returns a result whose tally is the polynomial, and which prints this `quantity` of it."""
    refuse_rounded_hyperplanes(question)
    formulation, d = formulate(question), question.arrangement.dimension
    answer = Answer("json" if output.json else quantity, 0)
    if not (problem := formulation.region_problem):  # The polynomial of an empty flat is 0.
        nothing = TreeEngine(empty_search(d), run)
        return Result(
            Description("region", d, answer, part=nothing.part),
            nothing,
            run,
            output,
            fingerprint=lambda: formulation.fingerprint() + "_regions",
            why_empty=lambda: None if run.shard else question.about(NO_FLAT),
        )

    def why_empty() -> str | None:
        why = quantity == "bounded" and not run.shard and formulation.why_none_is_bounded("region")
        return question.about(why) if why else None

    with_group = partial(region_search, problem)
    engine, group, part = tree_engine(question, region_search(problem), with_group, run, output)
    answer = answer._replace(degree=None if question.essential else problem.dimension)
    description = Description("region", d, answer, group, part=part)
    return Result(
        description, engine, run, output, fingerprint=formulation.fingerprint, why_empty=why_empty
    )


def result_in_regions(
    formulation: RationalFormulation,
    description: Description,
    engine: Engine,
    run: RunOptions,
    output: OutputOptions,
    suffix: str,
) -> Result:
    """Returns the result of an engine that finds regions one by one.

    The `suffix` tells its stored files from those of other searches of the same rows.
    """

    def why_empty() -> str | None:
        why = _why_no_region(formulation, run)
        return why and formulation.question.about(why)

    return Result(
        description,
        engine,
        run,
        output,
        fingerprint=lambda: formulation.fingerprint() + suffix,
        why_empty=why_empty,
    )


def _why_no_region(formulation: RationalFormulation, run: RunOptions) -> str | None:
    """Says why a search found no region. A shard needs no reason for that."""
    question = formulation.question
    if formulation.within and formulation.within.is_empty:
        return EMPTY_WITHIN
    if run.shard:
        return None
    if formulation.flat is None:
        return NO_FLAT
    if isinstance(question, Regions) and question.bounded:
        return formulation.why_none_is_bounded("region")
    if any(low == high for low, high in question.box or ()):
        return "the open box is empty"
    sets = {
        "the open box": question.box,
        "the interior of `within`": question.within,
        "the flat of the linearity rows": formulation.equations,
        "the section of `essential`": formulation.lines,
    }
    return f"{' and '.join(name for name in sets if sets[name])} have no common point"
