"""The steps that all questions about an arrangement share on the way to their engine."""

from collections.abc import Callable
from functools import partial

from .. import _rounding
from .._bridge import Group, TreeSearch
from .._runs import Advised, Engine, OutputOptions, Part, Plan, RunOptions, TreeEngine
from .._support import report
from .._symmetry import GroupChoice, suggest_symmetry_if_long
from .formulation import Formulation
from .questions import ArrangementQuestion
from .rational_formulation import RationalFormulation


def formulate(question: ArrangementQuestion) -> Formulation:
    """Formulates a question in its own kind of numbers."""
    if not question.is_algebraic:
        return RationalFormulation(question)
    from .field_formulation import FieldFormulation  # It imports python-flint.

    return FieldFormulation(question)


def refuse_rounded_hyperplanes(question: ArrangementQuestion) -> None:
    """Raises RoundingError if the answer hangs on a near miss among the hyperplanes."""
    if not question.is_algebraic:
        _rounding.check_hyperplanes(
            question.arrangement,
            ignore_linearity=question.ignore_linearity,
            directions=question.directions,
            box=question.box,
            within=question.within,
        )


def tree_engine(
    question: ArrangementQuestion,
    search: TreeSearch,
    with_group: Callable[[Group], TreeSearch],
    run: RunOptions,
    output: OutputOptions,
    plan: Plan | None = None,
) -> tuple[Engine, Group | None, Part | None]:
    """Returns the engine for a search of the Zero tree, with its group and its shard if any.

    `with_group` makes the same search with symmetry. `plan` is for a shard of the plain search.
    """
    if run.symmetry or question.orbits:
        choice = GroupChoice(question.arrangement, search, run, question.orbits)
        # With the trivial group, each vertex is an orbit of its own.
        engine = TreeEngine(with_group(choice.group) if choice.group.order > 1 else search, run)
        return choice.engine(engine), choice.group, engine.part

    engine = TreeEngine(search, run, plan)
    symmetry_works = not (question.is_confined or output.check)
    if not (symmetry_works and run.gives_advice and report.shows_notes()):
        return engine, None, engine.part
    advise = partial(suggest_symmetry_if_long, question.arrangement, search, run, output)
    return Advised(engine, advise), None, engine.part
