"""The questions about an arrangement's regions: their list, their number and their polynomial."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import pairwise

from .._bridge import Subdivision, region_search
from .._geometry import Row
from .._runs import Answer, Description, OutputOptions, Result, RunOptions, TreeEngine
from .._support import InputError
from .choice import formulate, refuse_rounded_hyperplanes, tree_engine
from .formulation import NO_FLAT
from .questions import ArrangementQuestion, ConfinedQuestion
from .rational_formulation import EMPTY_WITHIN, RationalFormulation

_ALWAYS_SPLIT = 4  # Up to this dimension, the splitter lists all regions, unless rows are graded.
_GRADED_BITS = 12  # In graded rows, the two terms of most 2 × 2 minors differ by this many bits.
_ROWS_LOOKED_AT = 50  # Only this many of the first rows decide whether the rows are graded.


@dataclass(frozen=True)
class Regions(ConfinedQuestion):
    """Asks for each region, with its signs and a point inside it."""

    bounded: bool = False

    option = "as_list"

    def _choose(self, run: RunOptions, output: OutputOptions) -> Result:
        if run.symmetry or output.json:
            raise InputError(
                f"`{'json' if output.json else 'symmetry'}` does not work with `as_list`"
            )
        self.require_rational("listing regions (`as_list`)")
        return self._one_by_one(run, output, Answer())

    def _one_by_one(self, run: RunOptions, output: OutputOptions, answer: Answer) -> Result:
        refuse_rounded_hyperplanes(self)
        formulation = RationalFormulation(self)
        subdivision = with_the_faster_engine(formulation.subdivision(output.walls))
        engine = TreeEngine(subdivision.region_search(self.bounded), run)
        suffix = "_bounded" if self.bounded else "_regions"
        return Result(
            Description("region", formulation.dimension, answer, part=engine.part),
            engine,
            run,
            output,
            fingerprint=lambda: formulation.fingerprint() + suffix,
            why_empty=lambda: (why := why_no_region(formulation, run)) and self.about(why),
        )


@dataclass(frozen=True)
class RegionCount(Regions):
    """Asks only for the number of regions, which the polynomial gives without listing them."""

    def _choose(self, run: RunOptions, output: OutputOptions) -> Result:
        quantity = "bounded" if self.bounded else "regions"
        if not self.is_confined:
            return _by_the_polynomial(self, run, output, quantity)
        self.refuse_symmetry_if_confined(run)
        self.require_rational(f"counting regions with `{'box' if self.box else 'within'}`")
        return self._one_by_one(run, output, Answer(json_key=quantity if output.json else ""))


@dataclass(frozen=True)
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
        nothing = TreeEngine(Subdivision.empty(d).region_search(), run)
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


def why_no_region(formulation: RationalFormulation, run: RunOptions) -> str | None:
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


def with_the_faster_engine(subdivision: Subdivision) -> Subdivision:
    return subdivision._replace(by_programs=_are_programs_faster(subdivision))


def _are_programs_faster(subdivision: Subdivision) -> bool:
    """Says whether linear programs would find the regions sooner than the splitter.

    The programs' time for a region grows with the number of rows. The splitter's does not, but it
    doubles with each dimension, and again among guards. It grows faster still on graded rows, whose
    corners doubles cannot hold. The engines give different points inside a region, so only the
    input may decide this.
    """
    problem = subdivision.problem
    if problem.dimension >= _ALWAYS_SPLIT and _are_graded(problem.hyperplanes):
        return len(problem.hyperplanes) <= int(4**problem.dimension)
    rows_of_equal_time = Fraction(3, 4) * 2 ** (problem.dimension + bool(problem.guards))
    return problem.dimension > _ALWAYS_SPLIT and len(problem.hyperplanes) <= rows_of_equal_time


def _are_graded(rows: Sequence[Row]) -> bool:
    """Says whether the entries differ in size by many orders, however rows and columns are scaled.

    It compares the two terms of small minors, since no scaling changes their ratio.
    """
    lengths = [[x.bit_length() for x in row] for row in rows[:_ROWS_LOOKED_AT]]
    gaps = [
        abs(a + d - b - c)
        for upper, lower in pairwise(lengths)
        for (a, c), (b, d) in pairwise(zip(upper, lower))
        if a and b and c and d
    ]
    return 2 * sum(gap >= _GRADED_BITS for gap in gaps) > len(gaps)
