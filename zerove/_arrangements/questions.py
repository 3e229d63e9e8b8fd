"""What all questions about an arrangement share: the flat, and the part of it that is searched."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from .._geometry import (
    Arrangement,
    Inequalities,
    algebraic,
    exact,
    name_of,
    origin_of,
)
from .._runs import Question, RunOptions
from .._support import InputError, about
from .confinement import checked_box, guards_of


@dataclass(frozen=True)
class ArrangementQuestion(Question):
    """A question about the whole space, or about the flat of the arrangement's linearity."""

    arrangement: Arrangement
    essential: bool = False
    ignore_linearity: bool = False

    feasible: ClassVar[bool] = False  # Whether the rows are read as a polyhedron's inequalities.

    # A type of question that takes one of these three options has a field in its place.

    @property
    def box(self) -> exact.Box | None:
        return None

    @property
    def within(self) -> Inequalities | None:
        return None

    @property
    def directions(self) -> bool:
        return False

    @cached_property
    def guards(self) -> list[tuple[Any, ...]]:
        """The rows that may not be negative at a vertex, in the numbers as they were written."""
        return guards_of(self.box, self.within)

    @property
    def is_confined(self) -> bool:
        """Whether only a part of the space is searched."""
        return bool(self.within or self.guards)

    @property
    def linearity(self) -> tuple[int, ...]:
        return () if self.ignore_linearity else self.arrangement.linearity

    @property
    def is_algebraic(self) -> bool:
        """Whether the arrangement or the polyhedron of `within` has an irrational number."""
        within = self.within and algebraic.rows_of(self.within.hyperplanes)
        return bool(within or algebraic.rows_of(self.arrangement))

    def require_rational(self, what: str) -> None:
        """Refuses algebraic input. `what` names the job or the option that cannot take it."""
        algebraic.require_rational(self.arrangement, what)
        if self.within:
            algebraic.require_rational(self.within.hyperplanes, what)

    def about(self, message: str) -> str:
        return about(name_of(self.arrangement), message)


@dataclass(frozen=True)
class ConfinedQuestion(ArrangementQuestion):
    """A question that may be about only a box or a polyhedron."""

    box: Any = None  # It may be given in any form that `exact.box` takes, and is kept as a Box.
    within: Inequalities | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        dimension, origin = self.arrangement.dimension, origin_of(self.arrangement)
        try:
            object.__setattr__(self, "box", checked_box(self.box, self.within, dimension, origin))
        except InputError as error:
            raise InputError(self.about(str(error))) from None

    @property
    def confining_option(self) -> str:
        return "box" if self.box else "within"

    def refuse_if_confined(self, option: str) -> None:
        if self.is_confined:
            raise InputError(f"`{option}` does not work with `{self.confining_option}`")

    def refuse_symmetry_if_confined(self, run: RunOptions) -> None:
        if run.symmetry:
            self.refuse_if_confined("symmetry")
