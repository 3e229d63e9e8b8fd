"""Reads the objective of a linear program, which lrs and cdd take from the lines after `end`."""

from typing import NamedTuple

from . import numbers, origins
from .numbers import Number
from .origins import Origin
from .words import Words, is_numeric

SENSES = ("maximize", "minimize")


class Objective(NamedTuple):
    """The affine form (c0, c1, …, cd) that is to be maximised, or else minimised."""

    form: tuple[Number, ...]
    is_maximized: bool
    origin: Origin


class _Written(NamedTuple):
    sense: str
    line: int
    entries: list[str]


class Objectives:
    """Collects the options `maximize` and `minimize`, whose numbers may go on over several lines.

    Nothing is checked before `agreed` is called, since only one command needs the objective.
    """

    def __init__(self, words: Words) -> None:
        self._words = words
        self._written: list[_Written] = []
        self._takes_numbers = False

    def read(self, line: list[str]) -> None:
        for word in line:
            if (sense := word.lower().removesuffix(":")) in SENSES:
                self._written.append(_Written(sense, self._words.line, []))
                self._takes_numbers = True
            elif self._takes_numbers and is_numeric(word):
                self._written[-1].entries.append(word)
            else:
                self._takes_numbers = False

    def agreed(self, dimension: int) -> Objective | None:
        """Returns the objective, if there is one, and refuses two that differ."""
        # Beside an objective, the word without any numbers is part of some remark.
        written = [each for each in self._written if each.entries] or self._written
        found = [self._parsed(each, dimension) for each in written]
        for each, (form, is_maximized, _) in zip(written, found):
            if (form, is_maximized) != (found[0].form, found[0].is_maximized):
                cause = f"{each.sense} contradicts line {written[0].line}; delete one of them"
                raise self._words.refusal(cause, each.line)
        return found[0] if found else None

    def _parsed(self, written: _Written, dimension: int) -> Objective:
        sense, line, entries = written
        try:
            form = tuple([numbers.parse(x, implied=self._words.implied) for x in entries])
        except ValueError as error:
            raise self._words.refusal(f"{sense}: {error}", line) from None
        if len(form) != dimension + 1:
            wanted = f"{dimension + 1} numbers, a constant and then one for each coordinate"
            raise self._words.refusal(f"{sense} needs {wanted}, and has {len(form)}", line)
        origin = Origin.DECIMALS if origins.has_decimal(entries) else Origin.FRACTIONS
        return Objective(form, sense == "maximize", origin)
